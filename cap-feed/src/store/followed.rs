//! Storing what followed sources bring, and what they drop.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use anyhow::Result;
use chrono::Utc;
use sqlx::AnyConnection;

use super::Store;
use super::entry::{Entry, NewAlert, Summary};
use super::head::Head;
use super::message::{Message, short_digest};
use super::write::{forget_sources, insert_alert, insert_mentions, overwrite_alert};

/// No turn at writing takes more alerts than this, so that a post waits for little.
const ALERTS_IN_A_TURN: usize = 25;

const SHAPED: i64 = 1;
const VOUCHED: i64 = 2;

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
    /// Of `SHAPED` and `VOUCHED`.
    standing: i64,
    provenance: Provenance,
}

impl Followed {
    /// `is_vouched` says that a trusted signature was demanded and found.
    pub fn new(
        source: &str,
        document: Vec<u8>,
        alert: cap_validate::Alert,
        is_vouched: bool,
        provenance: Provenance,
    ) -> Self {
        let (meaning, message) = (short_digest(&alert.to_protobuf()), Message::new(alert));
        let has_shape = message.alert.info.iter().flat_map(|info| &info.areas).any(|area| area.has_shape());
        let standing = SHAPED * i64::from(has_shape) + VOUCHED * i64::from(is_vouched);
        let mut alert = NewAlert::of(document, &message);
        // Its own for each key and list of references, so that other copies share rows and no other alert does.
        alert.digest = alert.digest.map(|_| short_digest(format!("{}{:?}", alert.key, alert.mentions).as_bytes()));
        Self { source: source.to_owned(), alert, meaning, standing, provenance }
    }

    /// Its key, and a digest of what it says.
    pub fn identity(&self) -> (&str, &str) {
        (&self.alert.key, &self.meaning)
    }

    pub fn address(&self) -> &str {
        &self.provenance.address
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
    /// Stores these in one commit. Doing so twice changes nothing. Says of each whether it was
    /// refused for contradicting a stored alert.
    pub async fn take_in(&self, copies: &[&Followed]) -> Result<Vec<bool>> {
        let mut mentions = Vec::new();
        for copy in copies {
            mentions.push(self.write_ahead(copy.digest(), &copy.alert.mentions).await?);
        }
        let write = async {
            let mut transaction = self.urgent.begin().await?;
            let mut head = Head::hold(&mut transaction).await?;
            let mut conflicts = Vec::new();
            for (copy, mentions) in copies.iter().zip(mentions) {
                let verdict = take(&mut transaction, &mut head, copy).await?;
                if verdict == Verdict::Store {
                    insert_mentions(&mut transaction, copy.digest(), mentions).await?;
                }
                conflicts.push(verdict == Verdict::Conflict);
            }
            head.save(&mut transaction).await?;
            transaction.commit().await?;
            Ok(conflicts)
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
                    } else if let Some(row) = Row::of(&mut transaction, key).await?.filter(|row| row.came_from(source))
                    {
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
    ends: i64,
    summary: Summary,
    digest: Option<String>,
    meaning: String,
    standing: i64,
}

/// What to do with a copy whose key is stored already.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Store,
    /// Store it, as the only source's: it is no copy of what the others brought.
    Supersede,
    /// Note only that its source has the alert too.
    Join,
    Ignore,
    Conflict,
}

fn is_a_public_warning(summary: &Summary, ends: i64) -> bool {
    summary.scope == "Public" && summary.status == "Actual" && ends >= Utc::now().timestamp()
}

impl Row {
    async fn of(transaction: &mut AnyConnection, key: &str) -> Result<Option<Self>> {
        let sql = "SELECT seq, sources, is_dropped, ends, summary, digest, meaning, standing
                   FROM alerts JOIN followed USING (seq) WHERE key = $1";
        let row: Option<(_, _, i64, _, String, _, _, _)> =
            sqlx::query_as(sql).bind(key).fetch_optional(transaction).await?;
        let Some((seq, sources, is_dropped, ends, summary, digest, meaning, standing)) = row else { return Ok(None) };
        let (is_dropped, summary) = (is_dropped == 1, serde_json::from_str(&summary)?);
        Ok(Some(Self { seq, sources, is_dropped, ends, summary, digest, meaning, standing }))
    }

    fn came_from(&self, source: &str) -> bool {
        self.sources.split(' ').any(|own| own == source)
    }

    fn judge(&self, Followed { source, alert, meaning, standing, .. }: &Followed) -> Verdict {
        let outline = |of: &'_ Summary| (of.status.clone(), of.message_type.clone(), of.scope.clone());
        let is_alike = outline(&self.summary) == outline(&alert.summary) && self.digest == alert.digest;
        let is_graver =
            is_a_public_warning(&alert.summary, alert.ends) && !is_a_public_warning(&self.summary, self.ends);
        let is_first = self.sources.split(' ').next() == Some(source);
        match (standing & VOUCHED).cmp(&(self.standing & VOUCHED)) {
            Ordering::Greater => Verdict::Supersede,
            // Joining would let it end a signed alert with an unsigned message.
            Ordering::Less if !is_first => Verdict::Ignore,
            _ if *meaning == self.meaning => Verdict::Join,
            // What it has ended stays ended.
            _ if self.digest.is_some() && self.digest != alert.digest => Verdict::Conflict,
            // Shapes that come apart may fail to come.
            _ if is_alike && !is_graver && standing & SHAPED < self.standing & SHAPED => Verdict::Join,
            _ if is_first && is_alike => Verdict::Store,
            _ if is_first || is_graver => Verdict::Supersede,
            _ if is_alike => Verdict::Join,
            _ => Verdict::Conflict,
        }
    }

    /// Notes that `source` has it too, or has it again.
    async fn list(&self, transaction: &mut AnyConnection, head: &mut Head, source: &str) -> Result<()> {
        add_listing(transaction, self.seq, source).await?;
        let is_known = self.came_from(source);
        if !is_known || self.is_dropped {
            let sources = if is_known { self.sources.clone() } else { format!("{} {source}", self.sources) };
            let update = sqlx::query("UPDATE alerts SET sources = $1, is_dropped = 0, changed = $2 WHERE seq = $3");
            update.bind(sources).bind(head.next()).bind(self.seq).execute(transaction).await?;
        }
        Ok(())
    }
}

/// Gives `Store` if this copy is now the stored one. No copy changes a post.
async fn take(transaction: &mut AnyConnection, head: &mut Head, copy: &Followed) -> Result<Verdict> {
    let Followed { source, alert, meaning, standing, provenance } = copy;
    let seq = if insert_alert(transaction, head, alert, source).await? {
        head.seq
    } else {
        let Some(row) = Row::of(transaction, &alert.key).await? else { return Ok(Verdict::Ignore) };
        let sources = match row.judge(copy) {
            Verdict::Store => &row.sources,
            Verdict::Supersede => forget_sources(transaction, row.seq).await.map(|()| source)?,
            Verdict::Join => return row.list(transaction, head, source).await.map(|()| Verdict::Join),
            verdict => return Ok(verdict),
        };
        let now = Utc::now().timestamp();
        let is_news = row.summary.gist() != alert.summary.gist() || (row.ends < now && now <= alert.ends);
        overwrite_alert(transaction, head, row.seq, alert, sources, is_news).await?;
        head.upheavals += i64::from(row.summary.scope != alert.summary.scope);
        row.seq
    };
    add_listing(transaction, seq, source).await?;
    let keep = sqlx::query(
        "INSERT INTO followed (seq, touched, meaning, address, findings, original, standing)
         VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (seq) DO UPDATE
         SET touched = $2, meaning = $3, address = $4, findings = $5, original = $6, standing = $7",
    );
    let keep = keep.bind(seq).bind(Utc::now().timestamp()).bind(meaning).bind(&provenance.address);
    keep.bind(&provenance.findings).bind(provenance.original.clone()).bind(standing).execute(transaction).await?;
    Ok(Verdict::Store)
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
