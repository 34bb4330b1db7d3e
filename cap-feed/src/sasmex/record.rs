//! A seismic record, as it is posted and returned.

use axum::http::StatusCode;
use chrono::{DateTime, FixedOffset, NaiveDateTime, Utc};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::fields::{Code, parse_local_time, to_the_second};
use crate::server::error::{ApiError, ApiResult};

/// The id that means the newest record.
pub const LATEST: &str = "latest";
const MAX_ID_LENGTH: usize = 64;

#[derive(Clone, Debug, Serialize)]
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

/// A record, with what a generator says of its delivery. Only the record is stored.
#[derive(Debug, Serialize)]
pub struct Posting {
    #[serde(flatten)]
    pub record: Record,
    /// When the source's line arrived, by the generator's clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub received: Option<DateTime<Utc>>,
    /// When this request was made, by the same clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub posted: Option<DateTime<Utc>>,
    /// Publish what the tables allow, instead of refusing an unknown code.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub skip_unknown: bool,
}

impl Posting {
    /// Reads field by field, so that an error names its field.
    pub fn from_json(json: &[u8], offset: FixedOffset) -> ApiResult<Self> {
        let mut fields: Map<String, Value> = serde_json::from_slice(json).map_err(|error| {
            ApiError::new(StatusCode::BAD_REQUEST, format!("the body is not a JSON object: {error}"))
        })?;
        Ok(Self {
            record: Record::take_from(&mut fields, offset)?,
            received: take_optional(&mut fields, "received")?,
            posted: take_optional(&mut fields, "posted")?,
            skip_unknown: take_optional(&mut fields, "skip_unknown")?.unwrap_or(false),
        })
    }
}

impl Record {
    fn take_from(fields: &mut Map<String, Value>, offset: FixedOffset) -> ApiResult<Self> {
        let time: String = take(fields, "time")?;
        let local_time = match DateTime::parse_from_rfc3339(&time) {
            Ok(time) => to_the_second(time.with_timezone(&offset).naive_local()),
            Err(_) => parse_local_time(&time),
        };
        let record = Self {
            time: local_time.ok_or_else(|| {
                ApiError::bad_field("time", format!("{time:?} is not a time like 2023-09-13T15:36:41"))
            })?,
            states: take(fields, "states")?,
            region: take(fields, "region")?,
            is_event: take(fields, "is_event")?,
            id: take(fields, "id")?,
            references: take_references(fields)?,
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

fn take_optional<T: DeserializeOwned>(fields: &mut Map<String, Value>, name: &'static str) -> ApiResult<Option<T>> {
    if fields.contains_key(name) { take(fields, name) } else { Ok(None) }
}

/// The old service gives each reference as a whole record.
fn take_references(fields: &mut Map<String, Value>) -> ApiResult<Vec<String>> {
    let references: Vec<Value> = take_optional(fields, "references")?.unwrap_or_default();
    let ids = references.iter().map(|reference| reference.get("id").unwrap_or(reference).as_str().map(str::to_owned));
    let ids: Option<Vec<String>> = ids.collect();
    ids.ok_or_else(|| ApiError::bad_field("references", "expected ids, or records that have one"))
}

/// An id must be safe in a URL, a file name and a CAP identifier, and be no route's word.
pub fn is_id(text: &str) -> bool {
    text.len() <= MAX_ID_LENGTH
        && text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.:".contains(&byte))
        && !matches!(text, LATEST | "dates")
}
