//! Posting the outbox's lines, in order.

use std::convert::Infallible;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::outbox::{Outbox, Outcome};
use super::quake::{self, Heard, Plan};
use crate::client::{Answer, Client, Refusal};
use crate::files::{self, Readers};
use crate::retry;
use crate::sasmex::record::Record;

pub struct Courier<'a> {
    pub outbox: &'a Outbox,
    pub client: &'a Client,
    pub quake_window: Duration,
    pub refused_dir: PathBuf,
}

impl Courier<'_> {
    pub async fn run(&self) -> Infallible {
        loop {
            retry::until_ok("deliver", || self.empty_the_outbox()).await;
            self.outbox.line_added.notified().await;
        }
    }

    async fn empty_the_outbox(&self) -> Result<()> {
        while let Some(next) = self.outbox.oldest_waiting().await? {
            let earlier = self.outbox.recently_delivered().await?;
            let outcome = match quake::plan(&next, &earlier, self.quake_window) {
                Plan::Post { quake, references } => self.post(&next, quake, references).await?,
                Plan::Drop => {
                    tracing::info!(line = ?next.line, "dropped a line that adds nothing");
                    Outcome::Dropped
                }
            };
            self.outbox.settle(next.position, outcome).await?;
        }
        Ok(())
    }

    async fn post(&self, heard: &Heard, quake: i64, references: Vec<String>) -> Result<Outcome> {
        let line = &heard.line;
        let plain_id = line.time.format("%Y%m%d%H%M%S").to_string();
        let mut record = Record {
            time: line.time,
            states: line.states.clone(),
            region: line.region,
            is_event: line.is_event,
            id: plain_id.clone(),
            references,
        };
        let mut suffix = 1;
        loop {
            if !self.outbox.has_delivered(&record.id).await? {
                match self.client.post_record(serde_json::to_vec(&record)?).await? {
                    Answer::Stored { .. } => {
                        tracing::info!(id = record.id, references = ?record.references, "delivered");
                        return Ok(Outcome::Delivered { quake, record_id: record.id });
                    }
                    Answer::Refused(refusal) if refusal.is_conflict() => {}
                    // The server has lost the earlier records, as after a restore. Warn anyway.
                    Answer::Refused(refusal)
                        if refusal.field.as_deref() == Some("references") && !record.references.is_empty() =>
                    {
                        tracing::warn!(id = record.id, reason = refusal.message, "posting without references");
                        record.references.clear();
                        continue;
                    }
                    Answer::Refused(refusal) => {
                        self.set_aside(heard.position, &record, &refusal);
                        return Ok(Outcome::Refused);
                    }
                }
            }
            suffix += 1;
            record.id = format!("{plain_id}-{suffix}");
        }
    }

    /// Leaves a file for `cap-feed post`. The outbox keeps the line even if this fails.
    fn set_aside(&self, position: i64, record: &Record, refusal: &Refusal) {
        let file = self.refused_dir.join(format!("{position}-{}.json", record.id));
        let write = || {
            files::create_private_dir(&self.refused_dir)?;
            files::write_once(&file, &serde_json::to_vec(record)?, Readers::Anyone)
        };
        if let Err(error) = write() {
            tracing::error!(error = format!("{error:#}"), ?record, "cannot keep a refused record");
        }
        tracing::error!(id = record.id, reason = refusal.message, ?file, "set aside a refused record");
    }
}
