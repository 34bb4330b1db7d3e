//! The generator's journal on disk: each quake line, and what became of it.

use std::fs::{File, TryLockError};
use std::path::Path;

use anyhow::{Context, Result, bail};
use chrono::Utc;
use sqlx::AnyPool;
use tokio::sync::Notify;

use super::line::Line;
use super::quake::{Delivered, Heard};
use crate::files;
use crate::store::database::{self, Database};

const MIGRATIONS: &[&str] = &[include_str!("../data/1-outbox.sql")];

/// Far more than one quake can have, which is two lines for each state.
const REMEMBERED_LINES: i64 = 100;
/// A source may say the same every second for as long as a quake lasts.
const REMEMBERED_DROPS: i64 = 1000;

pub struct Outbox {
    pool: AnyPool,
    pub line_added: Notify,
    pub line_delivered: Notify,
    _lock: File,
}

pub enum Outcome {
    Delivered { quake: i64, record_id: String },
    Dropped,
    Refused,
}

impl Outbox {
    pub async fn open(data_dir: &Path) -> Result<Self> {
        files::create_private_dir(data_dir)?;
        let lock_file = data_dir.join("outbox.lock");
        let lock = File::create(&lock_file).with_context(|| format!("cannot create {lock_file:?}"))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => bail!("another generator is using {data_dir:?}"),
            result => result.with_context(|| format!("cannot lock {lock_file:?}"))?,
        }
        let pool = Database::sqlite(&data_dir.join("outbox.db"))?.connect(1).await?;
        database::migrate(&pool, "outbox", MIGRATIONS).await?;
        Ok(Self { pool, line_added: Notify::new(), line_delivered: Notify::new(), _lock: lock })
    }

    /// Returns once the lines are on disk.
    pub async fn add(&self, lines: &[String], arrived_ms: i64) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        for line in lines {
            let insert = sqlx::query("INSERT INTO lines (arrived, line) VALUES ($1, $2)");
            insert.bind(arrived_ms).bind(line).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        self.line_added.notify_one();
        Ok(())
    }

    pub async fn oldest_waiting(&self) -> Result<Option<Heard>> {
        let sql = "SELECT position, arrived, line FROM lines WHERE outcome = 'waiting' ORDER BY position LIMIT 1";
        sqlx::query_as(sql).fetch_optional(&self.pool).await?.map(heard).transpose()
    }

    /// How many lines are waiting, and for how many seconds the oldest has.
    pub async fn backlog(&self) -> Result<(i64, i64)> {
        let now = Utc::now().timestamp_millis();
        let sql = "SELECT count(*), coalesce(min(arrived), $1) FROM lines WHERE outcome = 'waiting'";
        let (lines, oldest): (i64, i64) = sqlx::query_as(sql).bind(now).fetch_one(&self.pool).await?;
        Ok((lines, now.saturating_sub(oldest).max(0) / 1000))
    }

    /// The latest delivered lines, oldest first.
    pub async fn recently_delivered(&self) -> Result<Vec<Delivered>> {
        let sql = "SELECT position, arrived, line, quake, record_id FROM lines
                   WHERE outcome = 'delivered' ORDER BY position DESC LIMIT $1";
        let rows = sqlx::query_as(sql).bind(REMEMBERED_LINES).fetch_all(&self.pool).await?;
        let delivered = |(position, arrived, line, quake, record_id)| {
            Ok(Delivered { heard: heard((position, arrived, line))?, quake, record_id })
        };
        rows.into_iter().rev().map(delivered).collect()
    }

    /// Whether one of the latest dropped lines says the same. Its text may differ in the send stamp.
    pub async fn has_dropped(&self, line: &Line) -> Result<bool> {
        let sql = "SELECT line FROM (SELECT line FROM lines WHERE outcome = 'dropped' ORDER BY position DESC LIMIT $1)
                   WHERE instr(line, $2) > 0";
        let query = sqlx::query_scalar(sql).bind(REMEMBERED_DROPS).bind(line.time.format("%M:%S").to_string());
        let alike: Vec<String> = query.fetch_all(&self.pool).await?;
        Ok(alike.iter().any(|text| text.parse::<Line>().is_ok_and(|dropped| dropped == *line)))
    }

    pub async fn has_delivered(&self, record_id: &str) -> Result<bool> {
        let query = sqlx::query("SELECT position FROM lines WHERE record_id = $1").bind(record_id);
        Ok(query.fetch_optional(&self.pool).await?.is_some())
    }

    pub async fn settle(&self, position: i64, outcome: Outcome) -> Result<()> {
        let (name, quake, record_id) = match outcome {
            Outcome::Delivered { quake, record_id } => ("delivered", Some(quake), Some(record_id)),
            Outcome::Dropped => ("dropped", None, None),
            Outcome::Refused => ("refused", None, None),
        };
        let update = sqlx::query("UPDATE lines SET outcome = $1, quake = $2, record_id = $3 WHERE position = $4");
        update.bind(name).bind(quake).bind(record_id).bind(position).execute(&self.pool).await?;
        self.line_delivered.notify_one();
        Ok(())
    }

    pub async fn oldest_unarchived(&self) -> Result<Option<String>> {
        let sql = "SELECT record_id FROM lines WHERE record_id IS NOT NULL AND archived = 0 ORDER BY position LIMIT 1";
        Ok(sqlx::query_scalar(sql).fetch_optional(&self.pool).await?)
    }

    pub async fn mark_archived(&self, record_id: &str) -> Result<()> {
        let update = sqlx::query("UPDATE lines SET archived = 1 WHERE record_id = $1");
        update.bind(record_id).execute(&self.pool).await?;
        Ok(())
    }
}

fn heard((position, arrived_ms, line): (i64, i64, String)) -> Result<Heard> {
    let line = line.parse().with_context(|| format!("line {position} of the outbox is damaged"))?;
    Ok(Heard { position, arrived_ms, line })
}
