//! What is kept about an alert beside its document.

use anyhow::Result;
use cap_validate::v1dot2::{Alert, Scope};
use chrono::{DateTime, FixedOffset, Utc};
use serde::{Deserialize, Serialize};
use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use super::message::{Message, key_of, name_of, short_digest};

/// The source of the alerts that were posted to this server.
pub const POSTED: &str = "posted";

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
    pub recency: i64,
    /// The feeds' `updated` once it had arrived. Version 1 did not keep that.
    pub updated: Option<i64>,
    /// The followed sources that brought it, separated by spaces. None if it was posted.
    sources: String,
    /// Whether they have all ended it by its absence.
    pub is_dropped: bool,
    retold: Option<i64>,
    /// Its last place in the log: `seq`, until it changes. Read from the log, it is the place that was read.
    pub place: i64,
}

impl Entry {
    pub fn is_posted(&self) -> bool {
        self.sources.is_empty()
    }

    /// Whether it arrived at this place in the log, or came to say something else there.
    pub fn is_news(&self) -> bool {
        self.place == self.seq || Some(self.place) == self.retold
    }

    /// The followed source whose copy this is.
    pub fn source(&self) -> Option<&str> {
        self.sources.split_whitespace().next()
    }

    pub fn came_from(&self, source: &str) -> bool {
        if self.is_posted() { source == POSTED } else { self.sources.split(' ').any(|own| own == source) }
    }

    /// A source can end only the alerts that came from it.
    pub fn may_end(&self, other: &Self) -> bool {
        self.is_posted() || self.sources.split(' ').any(|source| other.came_from(source))
    }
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
    /// Version 1 did not keep this.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub all_clear: bool,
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
    pub name: String,
    pub mentions: Vec<(String, i64)>,
    /// Of the document, if it has mentions.
    pub digest: Option<String>,
    pub document: Vec<u8>,
    pub origin: Option<Origin>,
}

impl NewAlert {
    /// `alert` is what `document` says.
    pub fn new(document: Vec<u8>, alert: &Alert, origin: Option<Origin>) -> Self {
        Self { origin, ..Self::of(document, &Message::new(alert.clone().into())) }
    }

    pub fn of(document: Vec<u8>, message: &Message) -> Self {
        let alert = &message.alert;
        let mut info: Vec<_> = alert
            .info
            .iter()
            .map(|info| InfoSummary {
                language: info.language.to_string(),
                event: info.event.clone(),
                headline: info.headline.clone(),
                severity: info.severity.to_string(),
                expires: info.expires.map(cap_validate::DateTime::to_chrono),
                all_clear: info.is_all_clear(),
            })
            .collect();
        info.dedup();
        let sent = alert.sent.to_chrono();
        let mentions = message.mentions();
        Self {
            key: key_of(&alert.sender, &alert.identifier, alert.sent),
            is_public: alert.scope == Scope::Public,
            recency: sent.timestamp().min(Utc::now().timestamp()),
            ends: message.ends(),
            summary: Summary {
                sender: alert.sender.to_string(),
                identifier: alert.identifier.to_string(),
                sent,
                status: alert.status.to_string(),
                message_type: alert.message_type.to_string(),
                scope: alert.scope.to_string(),
                info,
            },
            name: message.name(),
            digest: (!mentions.is_empty()).then(|| short_digest(&document)),
            mentions,
            document,
            origin: None,
        }
    }
}

impl Summary {
    /// What a subscriber would want to hear of again. Some sources move `expires` at every look.
    pub(super) fn gist(&self) -> impl PartialEq + use<'_> {
        let blocks: Vec<_> = self.info.iter().map(|info| (&info.event, &info.severity, info.all_clear)).collect();
        (&self.status, &self.message_type, &self.scope, blocks)
    }

    pub fn name(&self) -> String {
        name_of(&self.status, &self.sender, &self.identifier)
    }
}

impl InfoSummary {
    pub fn title(&self) -> &str {
        self.headline.as_deref().filter(|headline| !headline.trim().is_empty()).unwrap_or(&self.event)
    }
}

/// Starts a query for entries, perhaps with more columns: `select_entries!("WHERE ...")`.
macro_rules! select_entries {
    ($rest:literal) => {
        select_entries!("", $rest)
    };
    ($more:literal, $rest:literal) => {
        select_entries!("coalesce(changed, seq)", $more, $rest)
    };
    ($place:literal, $more:literal, $rest:literal) => {
        concat!(
            "SELECT seq, key, is_public, labels, summary, record, recency, updated, sources, is_dropped, retold, ",
            $place,
            " AS place",
            $more,
            " FROM alerts ",
            $rest
        )
    };
}
pub(super) use select_entries;

/// The number of the first of those further columns.
pub(super) const MORE: usize = 12;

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
            recency: row.try_get(6)?,
            updated: row.try_get(7)?,
            sources: row.try_get(8)?,
            is_dropped: row.try_get::<i64, _>(9)? == 1,
            retold: row.try_get(10)?,
            place: row.try_get(11)?,
        })
    }
}
