//! A seismic record, as it is posted and returned.

use axum::http::StatusCode;
use chrono::{DateTime, FixedOffset, NaiveDateTime};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::fields::{Code, parse_local_time, to_the_second};
use crate::server::error::{ApiError, ApiResult};

/// The id that means the newest record.
pub const LATEST: &str = "latest";
const MAX_ID_LENGTH: usize = 64;

#[derive(Debug, Serialize)]
pub struct Record {
    /// Local time.
    pub time: NaiveDateTime,
    pub states: Vec<Code>,
    pub region: Code,
    /// A quake too weak for an alert.
    pub is_event: bool,
    pub id: String,
    pub references: Vec<String>,
}

impl Record {
    /// Reads field by field, so that an error names its field.
    pub fn from_json(json: &[u8], offset: FixedOffset) -> ApiResult<Self> {
        let mut fields: Map<String, Value> = serde_json::from_slice(json).map_err(|error| {
            ApiError::new(StatusCode::BAD_REQUEST, format!("the body is not a JSON object: {error}"))
        })?;
        let time: String = take(&mut fields, "time")?;
        let local_time = match DateTime::parse_from_rfc3339(&time) {
            Ok(time) => to_the_second(time.with_timezone(&offset).naive_local()),
            Err(_) => parse_local_time(&time),
        };
        let has_references = fields.get("references").is_some_and(|references| !references.is_null());
        let record = Self {
            time: local_time.ok_or_else(|| {
                ApiError::bad_field("time", format!("{time:?} is not a time like 2023-09-13T15:36:41"))
            })?,
            states: take(&mut fields, "states")?,
            region: take(&mut fields, "region")?,
            is_event: take(&mut fields, "is_event")?,
            id: take(&mut fields, "id")?,
            references: if has_references { take(&mut fields, "references")? } else { Vec::new() },
        };
        if !is_id(&record.id) {
            let form =
                format!("1 to {MAX_ID_LENGTH} letters, digits, '-', '_', '.' or ':', starting with a letter or digit");
            return Err(ApiError::bad_field("id", format!("expected {form}, other than \"latest\" and \"dates\"")));
        }
        if record.states.is_empty() {
            return Err(ApiError::bad_field("states", "expected at least one state"));
        }
        Ok(record)
    }
}

fn take<T: DeserializeOwned>(fields: &mut Map<String, Value>, name: &'static str) -> ApiResult<T> {
    let value = fields.remove(name).ok_or_else(|| ApiError::bad_field(name, "is missing"))?;
    serde_json::from_value(value).map_err(|error| ApiError::bad_field(name, error))
}

/// An id must be safe in a URL, a file name and a CAP identifier, and be no route's word.
pub fn is_id(text: &str) -> bool {
    text.len() <= MAX_ID_LENGTH
        && text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.:".contains(&byte))
        && !matches!(text, LATEST | "dates")
}
