//! The health of the followed sources. A part writes it, and the API, the metrics and the pages read it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::config::Source;
use super::error::{ApiError, ApiResult};
use crate::store::POSTED;

/// What has been seen of one source. This is stored, and sent, as JSON.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Record {
    /// Of the last attempt.
    pub error: Option<String>,
    pub first_attempt: Option<DateTime<Utc>>,
    pub last_attempt: Option<DateTime<Utc>>,
    pub last_success: Option<DateTime<Utc>>,
    pub newest_alert: Option<DateTime<Utc>>,
    pub refused: i64,
    pub last_refusal: Option<String>,
}

#[derive(Serialize)]
pub struct Health<'a> {
    pub name: &'a str,
    #[serde(rename = "url")]
    pub address: &'a str,
    pub state: &'static str,
    #[serde(flatten)]
    pub record: Record,
}

/// In the order of the configuration.
pub struct Sources {
    all: Vec<(Source, Mutex<Record>)>,
}

impl Sources {
    pub fn new(sources: &[Source]) -> Self {
        Self { all: sources.iter().map(|source| (source.clone(), Mutex::default())).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|(source, _)| source.name.as_str())
    }

    /// For a filter, since a misspelt name would look like calm weather.
    pub fn check(&self, name: &str) -> ApiResult<()> {
        if name == POSTED || self.names().any(|own| own == name) {
            return Ok(());
        }
        let problem = format!("there is no source {name:?}, only {POSTED:?} and those in /api/v1/sources");
        Err(ApiError::bad_field("source", problem))
    }

    pub fn record(&self, number: usize) -> MutexGuard<'_, Record> {
        self.all[number].1.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn health(&self) -> Vec<Health<'_>> {
        let now = Utc::now();
        let health = |number: usize| {
            let (source, record) = (&self.all[number].0, self.record(number).clone());
            Health { name: &source.name, address: &source.address, state: state(source, &record, now), record }
        };
        (0..self.all.len()).map(health).collect()
    }

    /// How many are failing or stale.
    pub fn failing(&self) -> usize {
        let now = Utc::now();
        let states = self.all.iter().enumerate().map(|(number, (source, _))| state(source, &self.record(number), now));
        states.filter(|state| matches!(*state, "failing" | "stale")).count()
    }
}

fn state(source: &Source, record: &Record, now: DateTime<Utc>) -> &'static str {
    let last_news = record.newest_alert.or(record.first_attempt);
    let is_quiet = source.longest_quiet.zip(last_news).is_some_and(|(longest, last)| now - last > longest);
    match record.last_attempt {
        _ if record.error.is_some() => "failing",
        None => "waiting",
        Some(last) if is_quiet || now - last > source.longest_unseen => "stale",
        Some(_) => "ok",
    }
}
