//! Atom, RSS, EDXL-DE and `<alerts>`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let document = cap_fuzz::reader(bytes).check_document(bytes);
    assert!(!document.alerts().is_empty() || !document.findings().is_empty(), "no alert, and no word why");
    cap_fuzz::assert_document(&document, true);
});
