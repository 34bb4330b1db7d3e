//! The spellings of a time that leave no doubt about the instant.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::text::Quoted;
use crate::values::datetime::DateTime;
use chrono::{FixedOffset, NaiveDate, NaiveDateTime};

rules! {
    STANDARD {
        DATETIME_NO_ZONE_LETTER "datetime-no-zone-letter" Error [section: Some("3.3.2")]
            "From 1.1 on, a time has a numeric offset, not `Z` or a zone's name."
            "Write UTC as `-00:00`.";
        DATETIME_FORM "datetime-form" Error [section: Some("3.3.2")]
            "In 1.2, a time has whole seconds and an offset. In any version it is a real time in the years 1 to 9999."
            "Write it as `2026-05-06T07:08:09+02:00`.";
    }

    LIKELY_MISTAKES {
        DATETIME_NO_OFFSET "datetime-no-offset" Warning
            "A 1.0 or 1.1 time has a UTC offset. Without one it is not read, unless the caller names the offset."
            "Add the offset, such as `+02:00`.";
    }
}

impl std::str::FromStr for DateTime {
    type Err = ValueError;

    #[inline]
    fn from_str(text: &str) -> Result<Self, ValueError> {
        parse_exact(text).map_or_else(|| parse(text, None).map(|parsed| parsed.time), Ok)
    }
}

/// Reads CAP's own form, `2026-05-06T07:08:09+02:00`, and nothing else.
#[inline]
pub(crate) fn parse_exact(text: &str) -> Option<DateTime> {
    let bytes: &[u8; 25] = text.as_bytes().try_into().ok()?;
    if !matches!(
        [bytes[4], bytes[7], bytes[10], bytes[13], bytes[16], bytes[19], bytes[22]],
        [b'-', b'-', b'T', b':', b':', b'+' | b'-', b':']
    ) {
        return None;
    }
    let mut all_digits = true;
    let mut two = |at: usize| {
        let (tens, units) = (bytes[at].wrapping_sub(b'0'), bytes[at + 1].wrapping_sub(b'0'));
        all_digits &= (tens < 10) & (units < 10);
        u32::from(tens) * 10 + u32::from(units)
    };
    let [century, year, month, day, hour, minute, second, hours, minutes] =
        [two(0), two(2), two(5), two(8), two(11), two(14), two(17), two(20), two(23)];
    (all_digits && minutes < 60).then_some(())?;
    let local =
        NaiveDate::from_ymd_opt((century * 100 + year) as i32, month, day)?.and_hms_opt(hour, minute, second)?;
    let offset = (hours * 3600 + minutes * 60) as i32;
    DateTime::from_local(local, if bytes[19] == b'-' { -offset } else { offset })
}

/// A time, and how it was spelled.
pub(crate) struct Parsed {
    pub time: DateTime,
    pub zone: Zone,
    /// Whether a fraction of a second other than zero was dropped.
    pub lost_fraction: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Zone {
    Numeric,
    Letters,
    Assumed,
}

/// Reads any ISO 8601 form of a date and time. `assumed` is the offset of one that has none.
pub(crate) fn parse(text: &str, assumed: Option<FixedOffset>) -> Result<Parsed, ValueError> {
    let text = text.trim();
    let malformed = || {
        invalid!(
            DATETIME_FORM,
            "found {}, expected a real date and time such as `2026-05-06T07:08:09+02:00`",
            Quoted(text)
        )
    };
    let mut rest = text;
    let (local, lost_fraction) = take_local(&mut rest).ok_or_else(malformed)?;
    let (offset, zone) = match (rest.trim_start(), assumed) {
        ("", Some(assumed)) => (assumed.local_minus_utc(), Zone::Assumed),
        ("", None) => {
            return Err(invalid!(DATETIME_NO_OFFSET, "{} has no UTC offset, so the instant is unknown", Quoted(text)));
        }
        ("Z" | "z" | "UTC" | "GMT", _) => (0, Zone::Letters),
        (letters, _) if letters.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            return Err(invalid!(
                DATETIME_NO_ZONE_LETTER,
                "the zone in {} is a name, which may mean several offsets; expected one such as `-05:00`",
                Quoted(text)
            ));
        }
        (numeric, _) => (parse_offset(numeric).ok_or_else(malformed)?, Zone::Numeric),
    };
    Ok(Parsed { time: DateTime::from_local(local, offset).ok_or_else(malformed)?, zone, lost_fraction })
}

/// Takes `separator` if it is there, and then a number of exactly `width` digits.
fn take_number(rest: &mut &str, separator: &[char], width: usize) -> Option<u32> {
    let (digits, after) = rest.strip_prefix(separator).unwrap_or(rest).split_at_checked(width)?;
    *rest = after;
    digits.chars().try_fold(0, |number, digit| Some(number * 10 + digit.to_digit(10)?))
}

fn take_local(rest: &mut &str) -> Option<(NaiveDateTime, bool)> {
    let date = NaiveDate::from_ymd_opt(
        take_number(rest, &[], 4)? as i32,
        take_number(rest, &['-'], 2)?,
        take_number(rest, &['-'], 2)?,
    )?;
    *rest = rest.strip_prefix(['T', 't', ' '])?;
    let (hour, minute) = (take_number(rest, &[], 2)?, take_number(rest, &[':'], 2)?);
    let has_seconds = rest.starts_with(|c: char| c == ':' || c.is_ascii_digit());
    let second = if has_seconds { take_number(rest, &[':'], 2)? } else { 0 };
    let mut lost_fraction = false;
    if let Some(fraction) = rest.strip_prefix(['.', ',']).filter(|_| has_seconds) {
        *rest = fraction.trim_start_matches(|c: char| c.is_ascii_digit());
        lost_fraction = fraction[..fraction.len() - rest.len()].bytes().any(|digit| digit != b'0');
    }
    let local = match (hour, minute, second) {
        (24, 0, 0) => date.succ_opt()?.and_hms_opt(0, 0, 0),
        // A leap second.
        (_, _, 60) => date.and_hms_opt(hour, minute, 59),
        _ => date.and_hms_opt(hour, minute, second),
    };
    Some((local?, lost_fraction))
}

fn parse_offset(text: &str) -> Option<i32> {
    let rest = &mut text.strip_prefix(['+', '-'])?;
    let hours = take_number(rest, &[], 2)?;
    let minutes = if rest.is_empty() { 0 } else { take_number(rest, &[':'], 2)? };
    let seconds = (hours * 3600 + minutes * 60) as i32;
    (rest.is_empty() && minutes < 60).then_some(if text.starts_with('-') { -seconds } else { seconds })
}
