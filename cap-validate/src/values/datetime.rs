use chrono::{Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeZone, Timelike, Utc};
use std::fmt;

const MAX_OFFSET_SECONDS: i32 = 14 * 3600;

/// An instant, to the second, and the UTC offset in which it was given.
///
/// It compares and hashes by instant, and always prints as 25 characters, with UTC as `-00:00`.
///
/// ```
/// use cap_validate::DateTime;
/// use cap_validate::chrono::{TimeDelta, TimeZone, Utc};
///
/// let time: DateTime = "2026-05-06T07:08:09.75Z".parse()?;
/// assert_eq!(time.to_string(), "2026-05-06T07:08:09-00:00");
/// assert_eq!(time, "2026-05-06T09:08:09+02:00".parse::<DateTime>()?);
/// assert!("2026-05-06T07:08:09".parse::<DateTime>().is_err());
///
/// let precise = Utc.with_ymd_and_hms(2026, 5, 6, 7, 8, 9).unwrap() + TimeDelta::milliseconds(5);
/// assert!(time == precise && precise == time);
/// assert_eq!(DateTime::from(precise), time);
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
///
/// Conversion from chrono cannot fail. An offset that XML Schema cannot spell (past 14 hours,
/// or not whole minutes) becomes UTC, and a time outside the years 1 to 9999 becomes the
/// nearest inside them.
///
/// ```
/// # use cap_validate::{DateTime, chrono::{TimeZone, Utc}};
/// let far = Utc.with_ymd_and_hms(10_000, 1, 1, 0, 0, 0).unwrap();
/// assert_eq!(DateTime::from(far).to_string(), "9999-12-31T23:59:59-00:00");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime(chrono::DateTime<FixedOffset>);

impl DateTime {
    /// Stands in for an unusable one while the rest of an alert is checked.
    pub(crate) const PLACEHOLDER: Self = match FixedOffset::east_opt(0) {
        Some(utc) => Self(chrono::DateTime::from_naive_utc_and_offset(chrono::DateTime::UNIX_EPOCH.naive_utc(), utc)),
        None => unreachable!(),
    };

    /// The present, in UTC.
    pub fn now() -> Self {
        Utc::now().into()
    }

    /// The time as chrono's type, for arithmetic and formatting.
    pub fn to_chrono(self) -> chrono::DateTime<FixedOffset> {
        self.0
    }

    #[inline]
    pub(crate) fn from_local(local: NaiveDateTime, offset_seconds: i32) -> Option<Self> {
        let offset = FixedOffset::east_opt(offset_seconds).filter(|_| can_spell(offset_seconds))?;
        let utc = local.checked_sub_offset(offset).filter(|_| (1..=9999).contains(&local.year()))?;
        Some(Self(chrono::DateTime::from_naive_utc_and_offset(utc, offset)))
    }

    #[inline]
    pub(crate) fn to_ascii(self) -> [u8; 25] {
        let (local, offset) = (self.0.naive_local(), self.0.offset().local_minus_utc());
        let (year, minutes) = (local.year().unsigned_abs(), offset.unsigned_abs() / 60);
        let mut text = *b"0000-00-00T00:00:00-00:00";
        let fields = [
            (0, year / 100),
            (2, year),
            (5, local.month()),
            (8, local.day()),
            (11, local.hour()),
            (14, local.minute()),
            (17, local.second()),
            (20, minutes / 60),
            (23, minutes % 60),
        ];
        for (at, value) in fields {
            text[at] += (value / 10 % 10) as u8;
            text[at + 1] += (value % 10) as u8;
        }
        if offset > 0 {
            text[19] = b'+';
        }
        text
    }
}

fn can_spell(offset_seconds: i32) -> bool {
    offset_seconds.abs() <= MAX_OFFSET_SECONDS && offset_seconds % 60 == 0
}

impl<Tz: TimeZone> From<chrono::DateTime<Tz>> for DateTime {
    fn from(time: chrono::DateTime<Tz>) -> Self {
        let utc = chrono::DateTime::from_timestamp(time.timestamp(), 0).unwrap_or_default().naive_utc();
        let offset = time.offset().fix();
        let nearest = || {
            let (date, time) = if utc.year() < 1 { ((1, 1, 1), 0) } else { ((9999, 12, 31), 86_399) };
            let date = NaiveDate::from_ymd_opt(date.0, date.1, date.2)?;
            Self::from_local(date.and_time(NaiveTime::from_num_seconds_from_midnight_opt(time, 0)?), 0)
        };
        let as_given =
            utc.checked_add_offset(offset).and_then(|local| Self::from_local(local, offset.local_minus_utc()));
        as_given.or_else(|| Self::from_local(utc, 0)).or_else(nearest).unwrap_or(Self::PLACEHOLDER)
    }
}

impl From<DateTime> for chrono::DateTime<FixedOffset> {
    fn from(time: DateTime) -> Self {
        time.0
    }
}

impl From<DateTime> for chrono::DateTime<Utc> {
    fn from(time: DateTime) -> Self {
        time.0.to_utc()
    }
}

impl<Tz: TimeZone> PartialEq<chrono::DateTime<Tz>> for DateTime {
    fn eq(&self, other: &chrono::DateTime<Tz>) -> bool {
        self.0.timestamp() == other.timestamp()
    }
}

impl<Tz: TimeZone> PartialEq<DateTime> for chrono::DateTime<Tz> {
    fn eq(&self, other: &DateTime) -> bool {
        other == self
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(str::from_utf8(&self.to_ascii()).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
