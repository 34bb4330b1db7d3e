//! The text of each value type.
#![no_main]

use cap_validate::geo::{Circle, Point, Polygon};
use cap_validate::{DateTime, EmbeddedContent, Uri, Url, delimited_items, digest, id, language, references, v1dot0};
use std::fmt::{Debug, Display};
use std::str::FromStr;

fn round_trip<T: FromStr<Err: Debug> + Display + PartialEq + Debug>(text: &str) {
    if let Ok(value) = text.parse::<T>() {
        let again: T = value.to_string().parse().expect("what was written is read");
        assert_eq!((again.to_string(), &again), (value.to_string(), &value));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    round_trip::<DateTime>(text);
    round_trip::<Point>(text);
    round_trip::<Polygon>(text);
    round_trip::<Circle>(text);
    round_trip::<Uri>(text);
    round_trip::<Url>(text);
    round_trip::<EmbeddedContent>(text);
    round_trip::<id::Id>(text);
    round_trip::<language::Language>(text);
    round_trip::<digest::Sha1>(text);
    round_trip::<delimited_items::Items>(text);
    round_trip::<references::References>(text);
    round_trip::<v1dot0::References>(text);
    // The fast path for coordinates gives the same bits as the standard library.
    if let Ok(polygon) = format!("{text},{text} 1,1 2,2 {text},{text}").parse::<Polygon>()
        && let Ok(expected) = text.trim().parse::<f64>()
    {
        assert_eq!(polygon.points()[0].latitude().to_bits(), expected.to_bits());
    }
});
