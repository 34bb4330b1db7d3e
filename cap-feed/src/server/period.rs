//! The days and the page that a list of alerts is asked for.

use std::ops::RangeInclusive;

use chrono::{Datelike, FixedOffset, NaiveDate, NaiveTime};
use serde::Deserialize;

use super::error::{ApiError, ApiResult};

const DAY_SECONDS: i64 = 24 * 3600;

/// An empty field is no filter, which is how a form sends it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Period {
    pub start_date: String,
    pub end_date: String,
    page: String,
}

impl Period {
    pub fn page_number(&self) -> ApiResult<usize> {
        match self.page.parse() {
            Ok(number @ 1..) => Ok(number),
            _ if self.page.is_empty() => Ok(1),
            _ => Err(ApiError::bad_field("page", format!("{:?} is not a number from 1 up", self.page))),
        }
    }

    pub fn seconds(&self, offset: FixedOffset) -> ApiResult<RangeInclusive<i64>> {
        days(("start_date", &self.start_date), ("end_date", &self.end_date), offset)
    }
}

/// A parameter's name and text.
type Field<'a> = (&'static str, &'a str);

/// The seconds of a range of local days. A first day alone means that day.
pub fn days(first: Field, last: Field, offset: FixedOffset) -> ApiResult<RangeInclusive<i64>> {
    let (start, last_midnight) = (midnight(first, offset)?, midnight(last, offset)?);
    let end = last_midnight.or(start).map_or(i64::MAX, |midnight| midnight + DAY_SECONDS - 1);
    let seconds = start.unwrap_or(i64::MIN)..=end;
    if seconds.is_empty() {
        return Err(ApiError::bad_field(last.0, format!("is before {}", first.0)));
    }
    Ok(seconds)
}

fn midnight((name, text): Field, offset: FixedOffset) -> ApiResult<Option<i64>> {
    if text.is_empty() {
        return Ok(None);
    }
    let date = text.parse::<NaiveDate>().ok().filter(|date| (1000..=9999).contains(&date.year()));
    let date = date.ok_or_else(|| ApiError::bad_field(name, format!("{text:?} is not a date like 2023-09-13")))?;
    Ok(Some(date.and_time(NaiveTime::MIN).and_utc().timestamp() - i64::from(offset.local_minus_utc())))
}
