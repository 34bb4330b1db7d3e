//! Queries. Each is written once, in SQL that both databases understand.

use std::sync::LazyLock;

use anyhow::Result;
use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::QueryAs;
use sqlx::{Any, AssertSqlSafe, FromRow, Row, SqlSafeStr, SqlStr};

use super::entry::{Entry, MORE, select_entries};
use super::index::{Listing, PAGE_SIZE};
use super::links::{Link, follow_detours, links};
use super::{Audience, Store};

const NEWEST_FIRST: &str = "sent DESC, seq DESC";

/// An alert with all that decides its state.
pub struct Stored {
    pub entry: Entry,
    pub document: Vec<u8>,
    pub links: Vec<Link>,
}

impl FromRow<'_, AnyRow> for Stored {
    fn from_row(row: &AnyRow) -> Result<Self, sqlx::Error> {
        Ok(Self { entry: Entry::from_row(row)?, document: row.try_get(MORE)?, links: Vec::new() })
    }
}

/// A place in the order of `sent`, from which a long read continues.
pub type Cursor = (i64, i64);

impl Store {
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

    /// Like `by_key` and `document`, for a post, which must not queue behind readers.
    pub async fn document_urgently(&self, key: &str) -> Result<Vec<u8>> {
        let query = sqlx::query_scalar("SELECT bytes FROM alerts JOIN documents USING (seq) WHERE key = $1");
        Ok(query.bind(key).fetch_one(&self.urgent).await?)
    }

    pub async fn newest_with_record(&self) -> Result<Option<Entry>> {
        let sql = select_entries!("WHERE record_id IS NOT NULL ORDER BY recency DESC, seq DESC LIMIT 1");
        Ok(sqlx::query_as(sql).fetch_optional(&self.readers).await?)
    }

    /// What a view starts from: the alerts that have not expired at `now`, the last `arrivals`
    /// Public ones, and the newest Public one.
    pub async fn of_interest(&self, now: i64, arrivals: u16, through: i64) -> Result<Vec<i64>> {
        let sql = "SELECT seq FROM alerts WHERE ends >= $1 AND is_dropped = 0 AND seq + 0 <= $3
            UNION SELECT * FROM (SELECT seq FROM alerts WHERE is_public + 0 = 1 AND seq <= $3
                                 ORDER BY seq DESC LIMIT $2) AS arrivals
            UNION SELECT * FROM (SELECT seq FROM alerts WHERE is_public = 1 AND seq + 0 <= $3
                                 ORDER BY recency DESC, seq DESC LIMIT 1) AS newest";
        let query = sqlx::query_scalar(sql).bind(now).bind(i64::from(arrivals)).bind(through);
        let mut seqs: Vec<i64> = query.fetch_all(&self.urgent).await?;
        seqs.sort_unstable();
        Ok(seqs)
    }

    /// Up to a page of alerts in the log's order, each with what bears on it as far as `through`.
    pub async fn stored(&self, seqs: &[i64], through: i64) -> Result<Vec<Stored>> {
        static SQL: LazyLock<SqlStr> =
            LazyLock::new(|| page_sql(select_entries!(", bytes", "JOIN documents USING (seq)"), "seq"));
        let mut page: Vec<Stored> = bind_page(sqlx::query_as(SQL.clone()), seqs).fetch_all(&self.urgent).await?;
        if page.iter().any(|stored| stored.entry.updated.is_none()) {
            self.name_older_rows().await?;
        }
        let names: Vec<_> = page.iter().map(|stored| stored.entry.summary.name()).collect();
        let links = links(&self.urgent, names.clone(), through).await?;
        for (stored, name) in page.iter_mut().zip(names) {
            stored.links = links.iter().filter(|link| link.name == name).cloned().collect();
            follow_detours(&self.urgent, &stored.entry, &mut stored.links, through).await?;
        }
        Ok(page)
    }

    /// A page's entries, newest first.
    pub async fn entries(&self, seqs: &[i64]) -> Result<Vec<Entry>> {
        static SQL: LazyLock<SqlStr> = LazyLock::new(|| page_sql(select_entries!(""), NEWEST_FIRST));
        let mut entries: Vec<Entry> = bind_page(sqlx::query_as(SQL.clone()), seqs).fetch_all(&self.readers).await?;
        // The index may not have heard yet that one has changed its audience.
        entries.retain(|entry| entry.is_public);
        Ok(entries)
    }

    /// A page's records, newest first.
    pub async fn records(&self, seqs: &[i64]) -> Result<Vec<String>> {
        static SQL: LazyLock<SqlStr> = LazyLock::new(|| page_sql("SELECT record FROM alerts", NEWEST_FIRST));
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

    pub(super) async fn upheavals(&self) -> Result<i64> {
        Ok(sqlx::query_scalar("SELECT upheavals FROM head").fetch_one(&self.readers).await?)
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

/// An alert is in the log where it arrived, where it last changed, and where it last had news.
fn log_query(seq: i64) -> Query<'static, Entry> {
    let sql = concat!(
        "SELECT * FROM (",
        select_entries!("seq", "", "WHERE seq > $1 ORDER BY seq LIMIT 200"),
        ") AS arrivals UNION ALL SELECT * FROM (",
        select_entries!("changed", "", "WHERE changed > $1 ORDER BY changed LIMIT 200"),
        ") AS changes UNION ALL SELECT * FROM (",
        select_entries!("retold", "", "WHERE retold > $1 AND retold < changed ORDER BY retold LIMIT 200"),
        ") AS retellings ORDER BY place LIMIT 200"
    );
    sqlx::query_as(sql).bind(seq)
}

/// Always a full page of parameters, so that there is one statement to prepare.
fn page_sql(select: &str, order: &str) -> SqlStr {
    let parameters: Vec<_> = (1..=PAGE_SIZE).map(|number| format!("${number}")).collect();
    let sql = format!("{select} WHERE seq IN ({}) ORDER BY {order}", parameters.join(", "));
    AssertSqlSafe(std::sync::Arc::<str>::from(sql)).into_sql_str()
}

fn bind_page<'a, T>(query: Query<'a, T>, seqs: &[i64]) -> Query<'a, T> {
    (0..PAGE_SIZE).fold(query, |query, place| query.bind(seqs.get(place).copied().unwrap_or(0)))
}
