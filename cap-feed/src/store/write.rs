//! Appending to the log.

use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};
use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, AnyConnection, AssertSqlSafe};

use super::entry::{Entry, NewAlert, select_entries};
use super::head::Head;
use super::message::{Message, short_digest};
use super::{DATABASE_PATIENCE, Store};

/// No turn at writing takes more than this many mentions, so that a long list holds up no other alert.
const MENTIONS_IN_A_TURN: usize = 250;

impl Store {
    /// Returns `true` once the alert is on disk, or `false` if an earlier post has its key or record id.
    pub async fn append(&self, alert: &NewAlert) -> Result<bool> {
        let append = async {
            let digest = alert.digest.as_deref().unwrap_or_default();
            let last = self.write_ahead(digest, &alert.mentions).await?;
            self.in_turn(self.insert(alert, last)).await
        };
        let outcome = append.await;
        self.has_failed.store(outcome.is_err(), Relaxed);
        outcome
    }

    /// Fails unless an alert could be stored now.
    pub async fn try_writing(&self) -> Result<()> {
        let attempt = async {
            let mut transaction = self.urgent.begin().await?;
            let rehearsal = "UPDATE head SET seq = seq;
                INSERT INTO alerts SELECT * FROM alerts WHERE 1 = 0;
                INSERT INTO documents SELECT * FROM documents WHERE 1 = 0;
                INSERT INTO mentions SELECT * FROM mentions WHERE 1 = 0";
            sqlx::raw_sql(rehearsal).execute(&mut *transaction).await?;
            if !self.has_failed.load(Relaxed) {
                return Ok(transaction.rollback().await?);
            }
            // Only a commit shows a full disk, but it would keep a post waiting, so it is not the rule.
            let change = "UPDATE head SET updated = updated + 1; UPDATE head SET updated = updated - 1";
            sqlx::raw_sql(change).execute(&mut *transaction).await?;
            transaction.commit().await?;
            self.has_failed.store(false, Relaxed);
            Ok(())
        };
        self.in_turn(attempt).await
    }

    pub(super) async fn in_turn<T>(&self, write: impl Future<Output = Result<T>>) -> Result<T> {
        let write = async {
            let _turn = self.write_turn.lock().await;
            write.await
        };
        tokio::time::timeout(DATABASE_PATIENCE, write).await.context("the database did not answer")?
    }

    /// Writes all but the last turn's worth, and returns that.
    pub(super) async fn write_ahead<'a>(
        &self,
        digest: &str,
        mentions: &'a [(String, i64)],
    ) -> Result<&'a [(String, i64)]> {
        let mut parts = mentions.chunks(MENTIONS_IN_A_TURN);
        let last = parts.next_back().unwrap_or_default();
        for part in parts {
            self.in_turn(async { insert_mentions(&mut *self.urgent.acquire().await?, digest, part).await }).await?;
        }
        Ok(last)
    }

    async fn insert(&self, alert: &NewAlert, mentions: &[(String, i64)]) -> Result<bool> {
        let mut transaction = self.urgent.begin().await?;
        let mut head = Head::hold(&mut transaction).await?;
        if !insert_alert(&mut transaction, &mut head, alert, "").await? {
            // A followed source must not keep a post out by bringing its key first.
            let followed = sqlx::query_scalar(
                "SELECT seq FROM alerts WHERE key = $1 AND sources <> ''
                 AND NOT EXISTS (SELECT 1 FROM alerts WHERE record_id = $2)",
            );
            let followed = followed.bind(&alert.key).bind(alert.origin.as_ref().map(|origin| origin.record_id.clone()));
            let Some(seq) = followed.fetch_optional(&mut *transaction).await? else {
                transaction.rollback().await?;
                return Ok(false);
            };
            forget_sources(&mut transaction, seq).await?;
            overwrite_alert(&mut transaction, &mut head, seq, alert, "", true).await?;
            head.upheavals += 1;
        }
        head.save(&mut transaction).await?;
        insert_mentions(&mut transaction, alert.digest.as_deref().unwrap_or_default(), mentions).await?;
        transaction.commit().await?;
        Ok(true)
    }

    /// Completes the rows that version 1 wrote: before the upgrade, or on a server that it has not reached.
    pub(super) async fn name_older_rows(&self) -> Result<()> {
        loop {
            let unnamed = sqlx::query_as(select_entries!("WHERE name IS NULL LIMIT 200"));
            let entries: Vec<Entry> = unnamed.fetch_all(&self.urgent).await?;
            if entries.is_empty() {
                return Ok(());
            }
            let mut rows = Vec::new();
            for entry in entries {
                let may_end_others = matches!(entry.summary.message_type.as_str(), "Update" | "Cancel");
                rows.push((if may_end_others { self.reread(&entry).await? } else { Reread::default() }, entry));
            }
            // In one order on every server, so that two at this work cannot deadlock.
            rows.sort_by_key(|(_, entry)| entry.seq);
            let complete = async {
                let mut transaction = self.urgent.begin().await?;
                for (Reread { digest, ends, mentions }, entry) in &rows {
                    let sql = "UPDATE alerts SET name = $1, digest = $2, ends = coalesce($3, ends) WHERE seq = $4";
                    let update = sqlx::query(sql).bind(entry.summary.name()).bind(digest.clone()).bind(*ends);
                    update.bind(entry.seq).execute(&mut *transaction).await?;
                    insert_mentions(&mut transaction, digest.as_deref().unwrap_or_default(), mentions).await?;
                }
                Ok(transaction.commit().await?)
            };
            self.in_turn(complete).await?;
        }
    }

    async fn reread(&self, entry: &Entry) -> Result<Reread> {
        let document = self.document(entry).await?;
        let message = match Message::read(&entry.key, &document) {
            Ok(message) => message,
            Err(error) => {
                tracing::error!(error = format!("{error:#}"), "a stored message can end no other");
                return Ok(Reread::default());
            }
        };
        let digest = short_digest(&document);
        let mentions = self.write_ahead(&digest, &message.mentions()).await?.to_vec();
        Ok(Reread { digest: Some(digest), ends: Some(message.ends()), mentions })
    }
}

/// What only the document of an older Update or Cancel can tell.
#[derive(Default)]
struct Reread {
    digest: Option<String>,
    ends: Option<i64>,
    /// Those not yet written.
    mentions: Vec<(String, i64)>,
}

/// Returns `false` if its key or record id is taken.
pub(super) async fn insert_alert(
    transaction: &mut AnyConnection,
    head: &mut Head,
    alert: &NewAlert,
    sources: &str,
) -> Result<bool> {
    let sql = "INSERT INTO alerts (seq, updated, sources, key, is_public, status, sent, recency, ends, labels, summary,
                                   record_id, record, name, digest)
               VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15) ON CONFLICT DO NOTHING";
    let mut after = Head { ..*head };
    after.next_for(alert);
    if bind_alert(sql, &after, alert, sources)?.execute(&mut *transaction).await?.rows_affected() == 0 {
        return Ok(false);
    }
    *head = after;
    let document = sqlx::query("INSERT INTO documents (seq, bytes) VALUES ($1, $2)");
    document.bind(head.seq).bind(&alert.document).execute(transaction).await?;
    Ok(true)
}

/// Puts `alert` in the place of the followed copy at `seq`, which has the same key.
pub(super) async fn overwrite_alert(
    transaction: &mut AnyConnection,
    head: &mut Head,
    seq: i64,
    alert: &NewAlert,
    sources: &str,
    is_news: bool,
) -> Result<()> {
    let stale = "DELETE FROM mentions WHERE digest = (SELECT digest FROM alerts WHERE seq = $1) AND digest <> $2";
    sqlx::query(stale).bind(seq).bind(alert.digest.as_deref().unwrap_or_default()).execute(&mut *transaction).await?;
    let sql = "UPDATE alerts SET changed = $1, updated = $2, sources = $3, is_public = $5, status = $6, sent = $7,
                   recency = CASE WHEN $8 < recency THEN $8 ELSE recency END, ends = $9, labels = $10, summary = $11,
                   record_id = $12, record = $13, name = $14, digest = $15, is_dropped = 0,
                   retold = coalesce($16, retold)
               WHERE key = $4";
    head.next_for(alert);
    bind_alert(sql, head, alert, sources)?.bind(is_news.then_some(head.seq)).execute(&mut *transaction).await?;
    let document = sqlx::query("UPDATE documents SET bytes = $1 WHERE seq = $2");
    document.bind(&alert.document).bind(seq).execute(transaction).await?;
    Ok(())
}

fn bind_alert<'a>(
    sql: &'static str,
    head: &Head,
    alert: &'a NewAlert,
    sources: &'a str,
) -> Result<Query<'a, Any, AnyArguments>> {
    let origin = alert.origin.as_ref();
    Ok(sqlx::query(sql)
        .bind(head.seq)
        .bind(head.updated)
        .bind(sources)
        .bind(&alert.key)
        .bind(i64::from(alert.is_public))
        .bind(&alert.summary.status)
        .bind(alert.summary.sent.timestamp())
        .bind(alert.recency)
        .bind(alert.ends)
        .bind(origin.map_or(String::new(), |origin| origin.labels.join(" ")))
        .bind(serde_json::to_string(&alert.summary)?)
        .bind(origin.map(|origin| origin.record_id.clone()))
        .bind(origin.map(|origin| origin.record.clone()))
        .bind(&alert.name)
        .bind(alert.digest.clone()))
}

pub(super) async fn forget_sources(transaction: &mut AnyConnection, seq: i64) -> Result<()> {
    for sql in ["DELETE FROM followed WHERE seq = $1", "DELETE FROM listings WHERE seq = $1"] {
        sqlx::query(sql).bind(seq).execute(&mut *transaction).await?;
    }
    Ok(())
}

pub(super) async fn insert_mentions(
    connection: &mut AnyConnection,
    digest: &str,
    mentions: &[(String, i64)],
) -> Result<()> {
    if mentions.is_empty() {
        return Ok(());
    }
    let rows: Vec<_> = (1..=mentions.len()).map(|row| format!("($1, ${}, ${})", 2 * row, 2 * row + 1)).collect();
    let sql = format!("INSERT INTO mentions (digest, name, up_to) VALUES {} ON CONFLICT DO NOTHING", rows.join(", "));
    let query = sqlx::query(AssertSqlSafe(sql)).bind(digest);
    mentions.iter().fold(query, |query, (name, up_to)| query.bind(name).bind(up_to)).execute(connection).await?;
    Ok(())
}
