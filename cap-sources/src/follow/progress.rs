//! What a follower keeps over a restart. It holds marks in place of URLs, which may have secrets.
//!
//! It has no validators: the first listing after a restart is fetched whole, and shows what is still owed.

use crate::follow::mark::{self, Mark};
use crate::follow::source::Source;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const VERSION: u32 = 1;

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Progress {
    version: u32,
    source: Mark,
    /// The time in the next question, in Unix seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub since: Option<i64>,
    /// The alerts that the listing embeds.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alerts: Vec<Mark>,
    /// By the mark of the link.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub documents: BTreeMap<Mark, Held>,
    /// A stream's latest alerts: the marks of each one's name and content.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub streamed: Vec<(Mark, Mark)>,
    /// The references that a stream has yet to recover.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missed: Vec<String>,
}

/// What is known of a linked document.
#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Held {
    /// The mark of its entry, when it was last fetched for good.
    pub entry: Option<Mark>,
    pub alerts: Vec<Mark>,
    /// Its alerts, if all could be read and their absence would end them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub references: Option<Vec<String>>,
}

fn mark_of(source: &Source) -> Mark {
    mark::of(&[source.address().as_bytes(), &[source.ends_when_absent.into()]])
}

impl Progress {
    /// Empty, unless `json` is this version's and this source's.
    pub fn read(json: Option<&str>, source: &Source) -> Self {
        let progress = json.and_then(|json| serde_json::from_str::<Self>(json).ok());
        progress
            .filter(|progress| (progress.version, progress.source) == (VERSION, mark_of(source)))
            .unwrap_or_default()
    }

    pub fn write(self, source: &Source) -> String {
        // Numbers and strings are always JSON.
        serde_json::to_string(&Self { version: VERSION, source: mark_of(source), ..self }).unwrap_or_default()
    }
}
