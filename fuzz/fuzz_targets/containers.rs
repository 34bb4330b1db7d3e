//! Atom, RSS, EDXL-DE and `<alerts>`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = cap_fuzz::reader(bytes);
    let document = reader.clone().keep_sources().check_document(bytes);
    assert!(!document.alerts().is_empty() || !document.findings().is_empty(), "no alert, and no word why");
    cap_fuzz::assert_document(&document, true);
    // A signature is checked on the source, so that must be the same alert.
    for report in document.alerts().iter().filter(|report| report.conforms()) {
        assert_eq!(reader.read(report.source().expect("it is XML")).ok().as_ref(), report.alert().ok());
    }
});
