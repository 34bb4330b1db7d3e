//! What is kept about an alert beside its document.

use std::collections::BTreeSet;

use anyhow::Result;
use cap_validate::v1dot2::{Alert, MessageType, Scope};
use chrono::{DateTime, FixedOffset, Utc};
use ring::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};
use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

/// A stored alert, without its document.
#[derive(Clone)]
pub struct Entry {
    pub seq: i64,
    pub key: String,
    pub is_public: bool,
    pub labels: String,
    pub summary: Summary,
    /// The JSON record that it was generated from.
    pub record: Option<String>,
}

/// Enough for a list or a stream event. This is stored, and sent, as JSON.
#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    pub sender: String,
    pub identifier: String,
    pub sent: DateTime<FixedOffset>,
    pub status: String,
    pub message_type: String,
    pub scope: String,
    pub info: Vec<InfoSummary>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct InfoSummary {
    pub language: String,
    pub event: String,
    pub headline: Option<String>,
    pub severity: String,
    pub expires: Option<DateTime<FixedOffset>>,
}

/// The record behind a generated alert. The store does not look inside it.
pub struct Origin {
    pub record_id: String,
    pub record: String,
    pub labels: Vec<String>,
}

pub struct NewAlert {
    pub key: String,
    pub is_public: bool,
    /// Orders "newest". It is never after arrival, so that an alert dated in the
    /// future by mistake cannot hide the ones that follow.
    pub recency: i64,
    pub ends: i64,
    pub summary: Summary,
    pub replaced_keys: BTreeSet<String>,
    pub document: Vec<u8>,
    pub origin: Option<Origin>,
}

/// Names an alert by the three things that a CAP reference holds.
pub fn key_of(sender: &str, identifier: &str, sent: cap_validate::DateTime) -> String {
    let reference = format!("{sender},{identifier},{}", sent.to_chrono().timestamp());
    hex::encode(&digest(&SHA256, reference.as_bytes()).as_ref()[..16])
}

impl NewAlert {
    /// `alert` is what `document` says.
    pub fn new(document: Vec<u8>, alert: &Alert, origin: Option<Origin>) -> Self {
        let mut info: Vec<_> = alert
            .info
            .iter()
            .map(|info| InfoSummary {
                language: info.language.to_string(),
                event: info.event.clone(),
                headline: info.headline.clone(),
                severity: info.severity.to_string(),
                expires: info.expires.map(cap_validate::DateTime::to_chrono),
            })
            .collect();
        info.dedup();
        let sent = alert.sent.to_chrono();
        let can_be_in_force = matches!(alert.message_type, MessageType::Alert | MessageType::Update);
        let ends = info.iter().map(|info| info.expires.map_or(i64::MAX, |time| time.timestamp())).max();
        let replaces = matches!(alert.message_type, MessageType::Update | MessageType::Cancel);
        let key = key_of(&alert.sender, &alert.identifier, alert.sent);
        let references = alert.references.iter().flat_map(|references| references.iter());
        let replaced_keys = references
            .map(|earlier| key_of(&earlier.sender, &earlier.identifier, earlier.sent))
            .filter(|earlier| replaces && *earlier != key)
            .collect();
        Self {
            key,
            is_public: alert.scope == Scope::Public,
            recency: sent.timestamp().min(Utc::now().timestamp()),
            ends: ends.filter(|_| can_be_in_force).unwrap_or(i64::MIN),
            summary: Summary {
                sender: alert.sender.to_string(),
                identifier: alert.identifier.to_string(),
                sent,
                status: alert.status.to_string(),
                message_type: alert.message_type.to_string(),
                scope: alert.scope.to_string(),
                info,
            },
            replaced_keys,
            document,
            origin,
        }
    }
}

impl InfoSummary {
    pub fn title(&self) -> &str {
        self.headline.as_deref().filter(|headline| !headline.trim().is_empty()).unwrap_or(&self.event)
    }
}

/// Starts a query for entries: `select_entries!("WHERE ...")`.
macro_rules! select_entries {
    ($rest:literal) => {
        concat!("SELECT seq, key, is_public, labels, summary, record FROM alerts ", $rest)
    };
}
pub(super) use select_entries;

impl FromRow<'_, AnyRow> for Entry {
    fn from_row(row: &AnyRow) -> Result<Self, sqlx::Error> {
        let summary = serde_json::from_str(&row.try_get::<String, _>(4)?);
        Ok(Self {
            seq: row.try_get(0)?,
            key: row.try_get(1)?,
            is_public: row.try_get::<i64, _>(2)? == 1,
            labels: row.try_get(3)?,
            summary: summary.map_err(|error| sqlx::Error::Decode(error.into()))?,
            record: row.try_get(5)?,
        })
    }
}
