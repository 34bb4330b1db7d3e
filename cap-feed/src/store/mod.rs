//! The alerts: an append-only log in the database, numbered without gaps.

pub mod database;
mod entry;
mod index;
mod live;
mod read;

use std::time::Duration;

use anyhow::{Context, Result};
use sqlx::AnyPool;
use tokio::sync::Mutex;

use database::Database;
pub use entry::{Entry, NewAlert, Origin, Summary, key_of};
pub use index::Filter;
pub use live::Live;

const SQLITE_MIGRATIONS: &[&str] = &[include_str!("../../migrations/1-sqlite.sql")];
const POSTGRES_MIGRATIONS: &[&str] = &[include_str!("../../migrations/1-postgres.sql")];

/// Bounds the wait on a connection that has gone dead without closing.
const DATABASE_PATIENCE: Duration = Duration::from_secs(8);

pub struct Store {
    /// For writing and for following the log, so that no crowd of readers delays an alert.
    urgent: AnyPool,
    readers: AnyPool,
    write_turn: Mutex<()>,
}

/// Who is asking: Restricted and Private alerts need the key.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    Public,
    KeyHolder,
}

impl Audience {
    pub fn may_see(self, entry: &Entry) -> bool {
        entry.is_public || self == Self::KeyHolder
    }
}

impl Store {
    pub async fn open(database: &Database) -> Result<Self> {
        let urgent = database.connect(2).await?;
        let migrations = if database.postgres_url().is_some() { POSTGRES_MIGRATIONS } else { SQLITE_MIGRATIONS };
        database::migrate(&urgent, "database", migrations).await?;
        Ok(Self { urgent, readers: database.connect(4).await?, write_turn: Mutex::new(()) })
    }

    pub async fn close(&self) {
        tokio::join!(self.readers.close(), self.urgent.close());
    }

    /// Returns `true` once the alert is on disk, or `false` if its key or record id is taken.
    pub async fn append(&self, alert: &NewAlert) -> Result<bool> {
        let append = async {
            let _turn = self.write_turn.lock().await;
            self.insert(alert).await
        };
        tokio::time::timeout(DATABASE_PATIENCE, append).await.context("the database did not answer")?
    }

    async fn insert(&self, alert: &NewAlert) -> Result<bool> {
        let mut transaction = self.urgent.begin().await?;
        let next_seq = sqlx::query_scalar("UPDATE head SET seq = seq + 1 RETURNING seq");
        let seq: i64 = next_seq.fetch_one(&mut *transaction).await?;
        let origin = alert.origin.as_ref();
        let inserted = sqlx::query(
            "INSERT INTO alerts (seq, key, is_public, status, sent, recency, ends, labels, summary, record_id, record)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT DO NOTHING",
        )
        .bind(seq)
        .bind(&alert.key)
        .bind(i64::from(alert.is_public))
        .bind(&alert.summary.status)
        .bind(alert.summary.sent.timestamp())
        .bind(alert.recency)
        .bind(alert.ends)
        .bind(origin.map_or(String::new(), |origin| origin.labels.join(" ")))
        .bind(serde_json::to_string(&alert.summary)?)
        .bind(origin.map(|origin| origin.record_id.clone()))
        .bind(origin.map(|origin| origin.record.clone()));
        if inserted.execute(&mut *transaction).await?.rows_affected() == 0 {
            transaction.rollback().await?;
            return Ok(false);
        }
        let document = sqlx::query("INSERT INTO documents (seq, bytes) VALUES ($1, $2)");
        document.bind(seq).bind(&alert.document).execute(&mut *transaction).await?;
        for key in &alert.replaced_keys {
            let replacement = sqlx::query("INSERT INTO replacements (replaced_key, seq) VALUES ($1, $2)");
            replacement.bind(key).bind(seq).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        Ok(true)
    }
}
