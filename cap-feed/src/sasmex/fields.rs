//! The values that a record and a line of the source have in common.

use chrono::{Datelike, NaiveDateTime, Timelike};

/// A state's or a region's number.
pub type Code = u32;

pub fn parse_local_time(text: &str) -> Option<NaiveDateTime> {
    to_the_second(text.replacen(' ', "T", 1).parse().ok()?)
}

/// The years leave out two-digit ones, and any whose alert would expire past CAP's last.
pub fn to_the_second(time: NaiveDateTime) -> Option<NaiveDateTime> {
    time.with_nanosecond(0).filter(|time| (1900..9999).contains(&time.year()))
}
