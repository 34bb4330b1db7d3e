//! The end of the log, which one writer holds at a time.

use anyhow::Result;
use chrono::Utc;
use sqlx::AnyConnection;

use super::entry::NewAlert;

pub(super) struct Head {
    pub seq: i64,
    /// The feeds' time.
    pub updated: i64,
    pub upheavals: i64,
}

impl Head {
    /// Waits for any other writer. `transaction` then holds the head until it ends.
    pub async fn hold(transaction: &mut AnyConnection) -> Result<Self> {
        let hold = sqlx::query_as("UPDATE head SET seq = seq RETURNING seq, updated, upheavals");
        let (seq, updated, upheavals) = hold.fetch_one(transaction).await?;
        Ok(Self { seq, updated, upheavals })
    }

    pub fn next(&mut self) -> i64 {
        self.seq += 1;
        self.seq
    }

    /// The feeds' time never goes back, and moves on for an alert that comes late.
    pub fn next_for(&mut self, alert: &NewAlert) -> i64 {
        if alert.is_public {
            let times = [alert.recency, Utc::now().timestamp()];
            self.updated = times.into_iter().find(|time| *time > self.updated).unwrap_or(self.updated);
        }
        self.next()
    }

    pub async fn save(self, transaction: &mut AnyConnection) -> Result<()> {
        let save = sqlx::query("UPDATE head SET seq = $1, updated = $2, upheavals = $3");
        save.bind(self.seq).bind(self.updated).bind(self.upheavals).execute(transaction).await?;
        Ok(())
    }
}
