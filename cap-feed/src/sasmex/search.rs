//! The filters of a list of records, as the API and the history page take them.

use std::ops::RangeInclusive;

use chrono::{Datelike, FixedOffset, NaiveDate, NaiveTime};
use serde::{Deserialize, Serialize};

use super::labels;
use crate::server::App;
use crate::server::error::{ApiError, ApiResult};
use crate::store::Filter;

const DAY_SECONDS: i64 = 24 * 3600;

/// An empty field is no filter, which is how a form sends it.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Search {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub start_date: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub end_date: String,
    #[serde(rename = "type", skip_serializing_if = "String::is_empty")]
    pub kind: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub state: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub region: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub page: String,
}

impl Search {
    pub fn page_number(&self) -> ApiResult<usize> {
        match self.page.parse() {
            Ok(number @ 1..) => Ok(number),
            _ if self.page.is_empty() => Ok(1),
            _ => Err(ApiError::bad_field("page", format!("{:?} is not a number from 1 up", self.page))),
        }
    }

    /// With no type, state or region, this also matches alerts that have no record.
    pub fn filter(&self, app: &App) -> ApiResult<Filter> {
        let tables = &app.sasmex.tables;
        let mut label_groups = Vec::new();
        match self.kind.as_str() {
            "" | "all" => {}
            kind @ ("alert" | "event") => label_groups.push(vec![labels::kind(kind == "event")]),
            other => return Err(ApiError::bad_field("type", format!("{other:?} is not alert, event or all"))),
        }
        if !self.state.is_empty() {
            let code = self.state.parse().ok().filter(|code| tables.states.contains_key(code));
            let code = code.ok_or_else(|| ApiError::not_found(format!("there is no state {:?}", self.state)))?;
            label_groups.push(vec![labels::state(code)]);
        }
        if !self.region.is_empty() {
            let codes = tables.regions_called(&self.region);
            if codes.is_empty() {
                return Err(ApiError::not_found(format!("there is no region {:?}", self.region)));
            }
            label_groups.push(codes.into_iter().map(labels::region).collect());
        }
        let sent = days(("start_date", &self.start_date), ("end_date", &self.end_date), app.config.issuer.utc_offset)?;
        Ok(Filter { sent, label_groups })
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
