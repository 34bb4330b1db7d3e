//! Bytes to an alert, by the fast reader and by the general one.
#![no_main]

use cap_validate::Input;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = cap_fuzz::reader(bytes);
    let fast = cap_fuzz::assert_input(&reader, Input::Xml(bytes));
    let general = reader.general_only().check(bytes);
    assert_eq!(
        (fast.alert(), fast.findings(), fast.is_signed()),
        (general.alert(), general.findings(), general.is_signed())
    );
});
