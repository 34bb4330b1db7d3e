//! Posting the outbox's lines, in order.

use std::convert::Infallible;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use chrono::{DateTime, Utc};

use super::outbox::{Outbox, Outcome};
use super::quake::{self, Heard, Plan};
use super::status::Status;
use crate::client::{Answer, Client, Refusal};
use crate::files::{self, Readers};
use crate::retry;
use crate::sasmex::record::{Posting, Record};

pub struct Courier<'a> {
    pub outbox: &'a Outbox,
    pub client: &'a Client,
    pub status: &'a Status,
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
            // Repeated after a reconnection, a dropped line would otherwise pass for a new quake.
            let is_repeat = self.outbox.has_dropped(&next.line).await?;
            let plan = if is_repeat { Plan::Drop } else { quake::plan(&next, &earlier, self.quake_window) };
            let outcome = match plan {
                Plan::Post { quake, references } => self.post(&next, quake, references).await?,
                Plan::Drop => {
                    tracing::info!(line = ?next.line, "dropped a line that adds nothing");
                    Outcome::Dropped
                }
            };
            let counter = match outcome {
                Outcome::Delivered { .. } => &self.status.delivered,
                Outcome::Dropped => &self.status.dropped,
                Outcome::Refused => &self.status.refused,
            };
            self.outbox.settle(next.position, outcome).await?;
            counter.add_one();
        }
        Ok(())
    }

    async fn post(&self, heard: &Heard, quake: i64, references: Vec<String>) -> Result<Outcome> {
        let line = &heard.line;
        let plain_id = line.time.format("%Y%m%d%H%M%S").to_string();
        let record = Record {
            time: line.time,
            states: line.states.clone(),
            region: line.region,
            is_event: line.is_event,
            id: plain_id.clone(),
            references,
        };
        let received = DateTime::from_timestamp_millis(heard.arrived_ms);
        let mut posting = Posting { record, received, posted: None, skip_unknown: false };
        let mut suffix = 1;
        loop {
            if !self.outbox.has_delivered(&posting.record.id).await? {
                match self.offer(&mut posting).await? {
                    None => {
                        let Record { id, references, .. } = posting.record;
                        tracing::info!(id, ?references, "delivered");
                        return Ok(Outcome::Delivered { quake, record_id: id });
                    }
                    Some(refusal) if refusal.is_conflict() => {}
                    Some(refusal) => {
                        // Without `posted`, a later post of the file is as late as it is.
                        self.set_aside(heard.position, &Posting { posted: None, ..posting }, &refusal);
                        return Ok(Outcome::Refused);
                    }
                }
            }
            suffix += 1;
            posting.record.id = format!("{plain_id}-{suffix}");
        }
    }

    /// Posts, giving up whatever part the server cannot take. Returns its refusal if that is not enough.
    async fn offer(&self, posting: &mut Posting) -> Result<Option<Refusal>> {
        loop {
            posting.posted = Some(Utc::now());
            let refusal = match self.client.post_record(serde_json::to_vec(&*posting)?).await? {
                Answer::Stored { .. } => return Ok(None),
                Answer::Refused(refusal) => refusal,
            };
            match refusal.field.as_deref() {
                // The server has lost the earlier records, as after a restore. Warn anyway.
                Some("references") if !posting.record.references.is_empty() => {
                    tracing::warn!(id = posting.record.id, reason = refusal.message, "posting without references");
                    posting.record.references.clear();
                }
                // Only the server has the tables. It is asked strictly first, so that this log names the codes too.
                Some("states" | "region") if !posting.skip_unknown => {
                    tracing::warn!(id = posting.record.id, reason = refusal.message, "posting without unknown codes");
                    self.status.repairs.add_one();
                    posting.skip_unknown = true;
                }
                _ => return Ok(Some(refusal)),
            }
        }
    }

    /// Leaves a file for `cap-feed post`. The outbox keeps the line even if this fails.
    fn set_aside(&self, position: i64, posting: &Posting, refusal: &Refusal) {
        let record = &posting.record;
        let file = self.refused_dir.join(format!("{position}-{}.json", record.id));
        let write = || {
            files::create_private_dir(&self.refused_dir)?;
            files::write_once(&file, &serde_json::to_vec(posting)?, Readers::Anyone)
        };
        if let Err(error) = write() {
            tracing::error!(error = format!("{error:#}"), ?record, "cannot keep a refused record");
        }
        tracing::error!(id = record.id, reason = refusal.message, ?file, "set aside a refused record");
    }
}
