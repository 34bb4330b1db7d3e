//! Queries. Each is written once, in SQL that both databases understand.

use std::sync::LazyLock;

use anyhow::{Context, Result};
use sqlx::any::AnyArguments;
use sqlx::query::QueryAs;
use sqlx::{Any, AssertSqlSafe, SqlSafeStr, SqlStr};

use super::entry::{Entry, select_entries};
use super::index::{Listing, PAGE_SIZE};
use super::{Audience, Store};

/// A place in the order of `sent`, from which a long read continues.
pub type Cursor = (i64, i64);

impl Store {
    pub async fn ping(&self) -> Result<()> {
        sqlx::query("SELECT seq FROM head").fetch_one(&self.readers).await?;
        Ok(())
    }

    pub async fn by_key(&self, key: &str, audience: Audience) -> Result<Option<Entry>> {
        if !key.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Ok(None);
        }
        let query = sqlx::query_as(select_entries!("WHERE key = $1")).bind(key);
        Ok(query.fetch_optional(&self.readers).await?.filter(|entry| audience.may_see(entry)))
    }

    pub async fn by_record_id(&self, id: &str) -> Result<Option<Entry>> {
        Ok(record_query(id).fetch_optional(&self.readers).await?)
    }

    /// Like `by_record_id`, for a post, which must not queue behind readers.
    pub async fn by_record_id_urgently(&self, id: &str) -> Result<Option<Entry>> {
        Ok(record_query(id).fetch_optional(&self.urgent).await?)
    }

    pub async fn document(&self, entry: &Entry) -> Result<Vec<u8>> {
        let query = sqlx::query_scalar("SELECT bytes FROM documents WHERE seq = $1");
        Ok(query.bind(entry.seq).fetch_one(&self.readers).await?)
    }

    pub async fn alert(&self, entry: &Entry) -> Result<cap_validate::v1dot2::Alert> {
        // Salvage, so that no rule added since it was accepted can hide an alert.
        let reader = cap_validate::Reader::new().policy(cap_validate::Policy::Salvage);
        let alert = reader.read(&self.document(entry).await?);
        Ok(alert.with_context(|| format!("the stored document {} cannot be read", entry.key))?.into_latest())
    }

    /// Public alerts, newest first.
    pub async fn newest(&self, limit: u16) -> Result<Vec<Entry>> {
        let query = sqlx::query_as(select_entries!("WHERE is_public = 1 ORDER BY recency DESC, seq DESC LIMIT $1"));
        Ok(query.bind(i64::from(limit)).fetch_all(&self.readers).await?)
    }

    pub async fn newest_with_record(&self) -> Result<Option<Entry>> {
        let sql = select_entries!("WHERE record_id IS NOT NULL ORDER BY recency DESC, seq DESC LIMIT 1");
        Ok(sqlx::query_as(sql).fetch_optional(&self.readers).await?)
    }

    /// Alerts that have not expired at `now` and that nothing has replaced, newest first.
    ///
    /// Only a message of the same status replaces one, so a test cannot cancel a
    /// warning; and only one that the audience may see.
    pub async fn standing(&self, now: i64, audience: Audience) -> Result<Vec<Entry>> {
        let sql = select_entries!(
            "WHERE ends >= $1 AND NOT EXISTS (
                SELECT 1 FROM replacements JOIN alerts AS later ON later.seq = replacements.seq
                WHERE replaced_key = alerts.key AND later.status = alerts.status AND later.is_public >= $2)"
        );
        let query = sqlx::query_as(sql).bind(now).bind(i64::from(audience == Audience::Public));
        let mut entries: Vec<Entry> = query.fetch_all(&self.readers).await?;
        entries.retain(|entry| audience.may_see(entry));
        entries.sort_by_key(|entry| std::cmp::Reverse((entry.summary.sent, entry.seq)));
        Ok(entries)
    }

    /// The Public messages that update or cancel `entry`, and those that do so to them, oldest first.
    pub async fn successors(&self, entry: &Entry) -> Result<Vec<Entry>> {
        let sql = select_entries!(
            "WHERE seq IN (
                WITH RECURSIVE chain (seq, key) AS (
                    SELECT seq, key FROM alerts WHERE seq = $1
                    UNION SELECT later.seq, later.key FROM chain
                    JOIN replacements ON replaced_key = chain.key
                    JOIN alerts AS later ON later.seq = replacements.seq
                    WHERE later.is_public = 1 AND later.status = $2)
                SELECT seq FROM chain WHERE seq <> $1 LIMIT 200)
            ORDER BY sent, seq"
        );
        Ok(sqlx::query_as(sql).bind(entry.seq).bind(&entry.summary.status).fetch_all(&self.readers).await?)
    }

    /// A page's entries, newest first.
    pub async fn entries(&self, seqs: &[i64]) -> Result<Vec<Entry>> {
        static SQL: LazyLock<SqlStr> = LazyLock::new(|| page_sql(select_entries!("")));
        Ok(bind_page(sqlx::query_as(SQL.clone()), seqs).fetch_all(&self.readers).await?)
    }

    /// A page's records, newest first.
    pub async fn records(&self, seqs: &[i64]) -> Result<Vec<String>> {
        static SQL: LazyLock<SqlStr> = LazyLock::new(|| page_sql("SELECT record FROM alerts"));
        let rows = bind_page(sqlx::query_as(SQL.clone()), seqs).fetch_all(&self.readers).await?;
        Ok(rows.into_iter().map(|(record,)| record).collect())
    }

    /// The next few records after `cursor` and sent by `until`, oldest first.
    pub async fn records_after(&self, cursor: Cursor, until: i64) -> Result<Vec<(i64, i64, String)>> {
        let sql = "SELECT sent, seq, record FROM alerts
                   WHERE is_public = 1 AND (sent, seq) > ($1, $2) AND sent <= $3 AND record IS NOT NULL
                   ORDER BY sent, seq LIMIT 500";
        Ok(sqlx::query_as(sql).bind(cursor.0).bind(cursor.1).bind(until).fetch_all(&self.readers).await?)
    }

    /// The next few entries of the log after `seq`, for a subscriber that is behind.
    pub async fn log_after(&self, seq: i64) -> Result<Vec<Entry>> {
        Ok(log_query(seq).fetch_all(&self.readers).await?)
    }

    pub(super) async fn log_after_urgently(&self, seq: i64) -> Result<Vec<Entry>> {
        Ok(log_query(seq).fetch_all(&self.urgent).await?)
    }

    pub(super) async fn head(&self) -> Result<i64> {
        Ok(sqlx::query_scalar("SELECT seq FROM head").fetch_one(&self.urgent).await?)
    }

    /// The next few Public alerts after `cursor`, in the order of `sent`, among those up to `head`.
    pub(super) async fn listings_after(&self, cursor: Cursor, head: i64) -> Result<Vec<Listing>> {
        let sql =
            "SELECT sent, seq, labels FROM alerts WHERE is_public = 1 AND (sent, seq) > ($1, $2) AND seq + 0 <= $3
                   ORDER BY sent, seq LIMIT 5000";
        Ok(sqlx::query_as(sql).bind(cursor.0).bind(cursor.1).bind(head).fetch_all(&self.readers).await?)
    }
}

type Query<'a, T> = QueryAs<'a, Any, T, AnyArguments>;

fn record_query(id: &str) -> Query<'_, Entry> {
    sqlx::query_as(select_entries!("WHERE record_id = $1")).bind(id)
}

fn log_query(seq: i64) -> Query<'static, Entry> {
    sqlx::query_as(select_entries!("WHERE seq > $1 ORDER BY seq LIMIT 200")).bind(seq)
}

/// Always a full page of parameters, so that there is one statement to prepare.
fn page_sql(select: &str) -> SqlStr {
    let parameters: Vec<_> = (1..=PAGE_SIZE).map(|number| format!("${number}")).collect();
    let sql = format!("{select} WHERE seq IN ({}) ORDER BY sent DESC, seq DESC", parameters.join(", "));
    AssertSqlSafe(std::sync::Arc::<str>::from(sql)).into_sql_str()
}

fn bind_page<'a, T>(query: Query<'a, T>, seqs: &[i64]) -> Query<'a, T> {
    (0..PAGE_SIZE).fold(query, |query, place| query.bind(seqs.get(place).copied().unwrap_or(0)))
}
