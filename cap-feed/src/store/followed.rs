//! Storing what followed sources bring, and what they drop.

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use chrono::Utc;
use sqlx::AnyConnection;

use super::Store;
use super::entry::{Entry, NewAlert};
use super::head::Head;
use super::message::{Message, short_digest};
use super::write::{insert_alert, insert_mentions, overwrite_alert};

/// No turn at writing takes more alerts than this, so that a post waits for little.
const ALERTS_IN_A_TURN: usize = 25;

/// How a followed alert came.
pub struct Provenance {
    pub address: String,
    /// JSON.
    pub findings: String,
    /// `None` if the document is the original.
    pub original: Option<Vec<u8>>,
}

/// One source's copy of an alert.
pub struct Followed {
    source: String,
    alert: NewAlert,
    meaning: String,
    provenance: Provenance,
}

impl Followed {
    pub fn new(source: &str, document: Vec<u8>, alert: cap_validate::Alert, provenance: Provenance) -> Self {
        let meaning = short_digest(&alert.to_protobuf());
        let mut alert = NewAlert::of(document, &Message::new(alert));
        // Its own for each key and list of references, so that other copies share rows and no other alert does.
        alert.digest = alert.digest.map(|_| short_digest(format!("{}{:?}", alert.key, alert.mentions).as_bytes()));
        Self { source: source.to_owned(), alert, meaning, provenance }
    }

    /// When it was sent, if the public may know of it.
    pub fn public_time(&self) -> Option<i64> {
        self.alert.is_public.then_some(self.alert.recency)
    }

    /// How much of one turn at writing it takes, from 0 to 1 and over.
    pub fn weight(&self) -> f64 {
        let bytes = self.alert.document.len() + self.provenance.original.as_ref().map_or(0, Vec::len);
        1.0 / ALERTS_IN_A_TURN as f64 + bytes as f64 / 2e6 + self.alert.mentions.len() as f64 / 500.0
    }

    fn digest(&self) -> &str {
        self.alert.digest.as_deref().unwrap_or_default()
    }
}

impl Store {
    /// Stores these in one commit. Doing so twice changes nothing.
    pub async fn take_in(&self, copies: &[&Followed]) -> Result<()> {
        let mut mentions = Vec::new();
        for copy in copies {
            mentions.push(self.write_ahead(copy.digest(), &copy.alert.mentions).await?);
        }
        let write = async {
            let mut transaction = self.urgent.begin().await?;
            let mut head = Head::hold(&mut transaction).await?;
            for (copy, mentions) in copies.iter().zip(mentions) {
                if take(&mut transaction, &mut head, copy).await? {
                    insert_mentions(&mut transaction, copy.digest(), mentions).await?;
                }
            }
            head.save(&mut transaction).await?;
            Ok(transaction.commit().await?)
        };
        self.in_turn(write).await
    }

    /// Takes `keys` as all that `source` lists now, unless another server than `follower` has taken it over.
    pub async fn relist(&self, source: &str, follower: &str, keys: &HashSet<String>) -> Result<()> {
        let held = sqlx::query_as("SELECT key, seq FROM listings JOIN alerts USING (seq) WHERE source = $1");
        let held: HashMap<String, i64> = held.bind(source).fetch_all(&self.readers).await?.into_iter().collect();
        // After a crash, the follower may not know that one of these had left.
        let back = keys.iter().filter(|key| !held.contains_key(*key)).map(|key| (key, None));
        let gone = held.iter().filter(|(key, _)| !keys.contains(*key)).map(|(key, seq)| (key, Some(*seq)));
        let changes: Vec<_> = back.chain(gone).collect();
        for part in changes.chunks(ALERTS_IN_A_TURN) {
            let write = async {
                let mut transaction = self.urgent.begin().await?;
                let mut head = Head::hold(&mut transaction).await?;
                let is_ours = sqlx::query("SELECT name FROM sources WHERE name = $1 AND follower = $2");
                if is_ours.bind(source).bind(follower).fetch_optional(&mut *transaction).await?.is_none() {
                    return Ok(transaction.rollback().await?);
                }
                for (key, gone) in part {
                    if let Some(seq) = gone {
                        unlist(&mut transaction, &mut head, *seq, source).await?;
                    } else if let Some(row) = Row::of(&mut transaction, key).await? {
                        row.list(&mut transaction, &mut head, source).await?;
                    }
                }
                head.save(&mut transaction).await?;
                Ok(transaction.commit().await?)
            };
            self.in_turn(write).await?;
        }
        Ok(())
    }

    pub async fn provenance(&self, entry: &Entry) -> Result<Option<Provenance>> {
        let query = sqlx::query_as("SELECT address, findings, original FROM followed WHERE seq = $1").bind(entry.seq);
        let row = query.fetch_optional(&self.readers).await?;
        Ok(row.map(|(address, findings, original)| Provenance { address, findings, original }))
    }
}

/// A stored alert that was not posted.
struct Row {
    seq: i64,
    sources: String,
    is_dropped: bool,
    is_public: bool,
    meaning: String,
}

impl Row {
    async fn of(transaction: &mut AnyConnection, key: &str) -> Result<Option<Self>> {
        let sql = "SELECT seq, sources, is_dropped, is_public, meaning FROM alerts JOIN followed USING (seq)
                   WHERE key = $1";
        let row: Option<(_, _, i64, i64, _)> = sqlx::query_as(sql).bind(key).fetch_optional(transaction).await?;
        Ok(row.map(|(seq, sources, is_dropped, is_public, meaning)| Self {
            seq,
            sources,
            is_dropped: is_dropped == 1,
            is_public: is_public == 1,
            meaning,
        }))
    }

    /// Notes that `source` has it too, or has it again.
    async fn list(&self, transaction: &mut AnyConnection, head: &mut Head, source: &str) -> Result<()> {
        add_listing(transaction, self.seq, source).await?;
        let is_known = self.sources.split(' ').any(|own| own == source);
        if !is_known || self.is_dropped {
            let sources = if is_known { self.sources.clone() } else { format!("{} {source}", self.sources) };
            let update = sqlx::query("UPDATE alerts SET sources = $1, is_dropped = 0, changed = $2 WHERE seq = $3");
            update.bind(sources).bind(head.next()).bind(self.seq).execute(transaction).await?;
        }
        Ok(())
    }
}

/// Returns whether this copy is now the stored one. Only the first source may revise an alert, and none a post.
async fn take(transaction: &mut AnyConnection, head: &mut Head, copy: &Followed) -> Result<bool> {
    let Followed { source, alert, meaning, provenance } = copy;
    let seq = if insert_alert(transaction, head, alert, source).await? {
        head.seq
    } else {
        let Some(row) = Row::of(transaction, &alert.key).await? else { return Ok(false) };
        if row.meaning == *meaning || row.sources.split(' ').next() != Some(source) {
            return row.list(transaction, head, source).await.map(|()| false);
        }
        overwrite_alert(transaction, head, row.seq, alert, &row.sources).await?;
        head.upheavals += i64::from(row.is_public != alert.is_public);
        row.seq
    };
    add_listing(transaction, seq, source).await?;
    let keep = sqlx::query(
        "INSERT INTO followed (seq, touched, meaning, address, findings, original) VALUES ($1, $2, $3, $4, $5, $6)
         ON CONFLICT (seq) DO UPDATE SET touched = $2, meaning = $3, address = $4, findings = $5, original = $6",
    );
    let keep = keep.bind(seq).bind(Utc::now().timestamp()).bind(meaning).bind(&provenance.address);
    keep.bind(&provenance.findings).bind(provenance.original.clone()).execute(transaction).await?;
    Ok(true)
}

async fn add_listing(transaction: &mut AnyConnection, seq: i64, source: &str) -> Result<()> {
    let insert = sqlx::query("INSERT INTO listings (seq, source) VALUES ($1, $2) ON CONFLICT DO NOTHING");
    insert.bind(seq).bind(source).execute(transaction).await?;
    Ok(())
}

/// The alert ends once no source that brought it has it any more.
async fn unlist(transaction: &mut AnyConnection, head: &mut Head, seq: i64, source: &str) -> Result<()> {
    let delete = sqlx::query("DELETE FROM listings WHERE seq = $1 AND source = $2");
    delete.bind(seq).bind(source).execute(&mut *transaction).await?;
    let end = sqlx::query(
        "UPDATE alerts SET is_dropped = 1, changed = $1 WHERE seq = $2 AND sources <> '' AND ends >= $3
         AND NOT EXISTS (SELECT 1 FROM listings WHERE seq = $2)",
    );
    let ended = end.bind(head.seq + 1).bind(seq).bind(Utc::now().timestamp()).execute(transaction).await?;
    head.seq += i64::from(ended.rows_affected() > 0);
    Ok(())
}
