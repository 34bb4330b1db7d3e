//! The partial orders of times and of durations.

use crate::xml::Builtin;
use std::cmp::Ordering;

const DAY: i128 = 86_400;
/// How far from UTC a time without a zone may be.
const WIDEST_ZONE: i128 = 14 * 3600;

pub(super) fn date_as_date_time(date: &str) -> Option<String> {
    let year_end = date.get(1..)?.find('-')? + 1;
    let (day, zone) = date.split_at_checked(year_end + "-01-01".len())?;
    (!zone.starts_with('.')).then(|| format!("{day}T00:00:00{zone}"))
}

/// Midnight has two spellings, which are one time of day.
pub(super) fn time_as_date_time(time: &str) -> String {
    format!("2000-01-{}T{time}", if time.starts_with("24") { "01" } else { "02" })
}

/// The days from a fixed one to the first of a month, which is counted from January of the year 0.
fn days_before(month: i128) -> i128 {
    // A year that starts in March has its leap day last.
    let (year, month) = ((month - 2).div_euclid(12), (month - 2).rem_euclid(12));
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5
}

struct Instant<'a> {
    seconds: i128,
    fraction: &'a str,
    has_zone: bool,
}

impl<'a> Instant<'a> {
    fn new(text: &'a str) -> Option<Self> {
        let (date, time) = text.split_once('T')?;
        let (clock, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
        let (clock, fraction) = clock.split_once('.').unwrap_or((clock, ""));
        let sexagesimal =
            |text: &str| text.split(':').try_fold(0, |sum, part| Some(sum * 60 + part.parse::<i128>().ok()?));
        let offset = match zone.split_at_checked(1) {
            Some(("+", offset)) => sexagesimal(offset)? * 60,
            Some(("-", offset)) => sexagesimal(offset)? * -60,
            _ => 0,
        };
        let mut fields = date.rsplitn(3, '-').map(|field| field.parse::<i64>().ok().map(i128::from));
        let (day, month, year) = (fields.next()??, fields.next()??, fields.next()??);
        let seconds = (days_before(year * 12 + month - 1) + day) * DAY + sexagesimal(clock)? - offset;
        Some(Self { seconds, fraction: fraction.trim_end_matches('0'), has_zone: !zone.is_empty() })
    }
}

/// Compares two `dateTime`s. One without a zone is before or after another only if it is in every zone.
pub(super) fn compare(a: &str, b: &str) -> Option<Ordering> {
    let (a, b) = (Instant::new(a)?, Instant::new(b)?);
    let doubt = if a.has_zone == b.has_zone { 0 } else { WIDEST_ZONE };
    unanimous([-doubt, doubt].map(|shift| (a.seconds + shift, a.fraction).cmp(&(b.seconds, b.fraction))))
}

fn unanimous<const N: usize>(orders: [Ordering; N]) -> Option<Ordering> {
    orders.first().copied().filter(|first| orders.iter().all(|order| order == first))
}

pub(super) struct Duration<'a> {
    sign: i128,
    months: i128,
    seconds: i128,
    fraction: &'a str,
}

impl<'a> Duration<'a> {
    pub(super) fn new(text: &'a str) -> Option<Self> {
        let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let fields = text.strip_prefix('P').filter(|fields| !fields.is_empty() && !fields.ends_with('T'))?;
        let (mut date, mut time) = fields.split_once('T').unwrap_or((fields, ""));
        let months = field(&mut date, 'Y')? * 12 + field(&mut date, 'M')?;
        let mut seconds = field(&mut date, 'D')? * DAY + field(&mut time, 'H')? * 3600 + field(&mut time, 'M')? * 60;
        let mut fraction = "";
        if !time.is_empty() {
            let number = time.strip_suffix('S').filter(|number| !number.starts_with(['+', '-']))?;
            Builtin::Decimal.accepts(number).then_some(())?;
            let whole;
            (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
            seconds += count(whole);
        }
        date.is_empty().then(|| Self { sign, months, seconds, fraction: fraction.trim_end_matches('0') })
    }

    /// Months differ in length, so XML Schema names four to start from, and all must agree.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        unanimous([(1696, 8), (1697, 1), (1903, 2), (1903, 6)].map(|(year, month)| {
            let start = year * 12 + month;
            let end = |by: &Self| days_before(start + by.sign * by.months) * DAY + by.sign * by.seconds;
            let direction = |by: &Self| if by.fraction.is_empty() { 0 } else { by.sign };
            let fractions = self.fraction.cmp(other.fraction);
            (end(self), direction(self)).cmp(&(end(other), direction(other))).then(if self.sign < 0 {
                fractions.reverse()
            } else {
                fractions
            })
        }))
    }
}

/// Takes digits and their `designator` from the front of `rest`, if it has that designator.
fn field(rest: &mut &str, designator: char) -> Option<i128> {
    let Some((digits, after)) = rest.split_once(designator) else { return Some(0) };
    *rest = after;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| count(digits))
}

/// Stops growing far beyond any bound that a schema would set.
fn count(digits: &str) -> i128 {
    digits.bytes().fold(0_u64, |sum, digit| sum.saturating_mul(10).saturating_add(u64::from(digit - b'0'))).into()
}

#[test]
fn times_and_durations_are_ordered_only_where_every_reading_agrees() {
    use Ordering::{Equal, Greater, Less};
    for (a, b, order) in [
        ("2000-03-01T00:30:00+01:00", "2000-02-29T23:30:00Z", Some(Equal)),
        ("1999-12-31T24:00:00", "2000-01-01T00:00:00.0", Some(Equal)),
        ("2000-01-01T00:00:00.25Z", "2000-01-01T00:00:00.3Z", Some(Less)),
        ("2000-01-01T00:00:00", "2000-01-01T14:00:00Z", None),
        ("2000-01-01T00:00:00", "2000-01-01T14:00:01Z", Some(Less)),
        ("10000-01-01T00:00:00Z", "-0001-01-01T00:00:00Z", Some(Greater)),
    ] {
        assert_eq!(compare(a, b), order, "{a} {b}");
    }
    for (a, b, order) in [
        ("P1M", "P27D", Some(Greater)),
        ("P1M", "P28D", None),
        ("P1M", "P32D", Some(Less)),
        ("P1Y", "P12M", Some(Equal)),
        ("PT36H", "P1DT720M", Some(Equal)),
        ("-PT1.5S", "-PT1.25S", Some(Less)),
        ("-PT0.5S", "PT0S", Some(Less)),
    ] {
        assert_eq!(Duration::new(a).unwrap().compare(&Duration::new(b).unwrap()), order, "{a} {b}");
    }
}
