//! JSON to an alert.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cap_fuzz::assert_input(&cap_fuzz::reader(bytes), cap_validate::Input::Json(bytes));
});
