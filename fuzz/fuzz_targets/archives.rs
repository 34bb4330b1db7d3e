//! Zip and gzip, under limits that a small input can reach.
#![no_main]

use cap_validate::Limits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.alert_bytes, limits.feed_bytes, limits.feed_alerts) = (4_000, 16_000, 8);
    let parts = cap_sources::read(&cap_fuzz::reader(bytes).limits(limits), bytes);
    assert!(!parts.is_empty(), "no member, and no word why");
    parts.iter().for_each(|part| cap_fuzz::assert_document(&part.document, false));
});
