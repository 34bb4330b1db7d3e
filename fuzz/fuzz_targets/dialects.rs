//! Issuers' JSON. What follows a `~` is the GeoJSON that NINA publishes beside an alert.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut files = bytes.splitn(2, |byte| *byte == b'~');
    let (json, shapes) = (files.next().unwrap_or_default(), files.next());
    for part in cap_sources::read_with_shapes(&cap_fuzz::reader(bytes), json, || shapes.map(<[u8]>::to_vec)) {
        cap_fuzz::assert_document(&part.document, false);
    }
});
