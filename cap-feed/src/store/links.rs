//! The stored messages that bear on an alert. The library's `Lifecycle` decides what they do to it.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use anyhow::{Context, Result};
use cap_validate::references::Reference;
use cap_validate::v1dot2::{Alert, Scope};
use cap_validate::{Effect, Lifecycle};
use sqlx::any::AnyRow;
use sqlx::{AnyPool, AssertSqlSafe, FromRow, Row};

use super::Store;
use super::entry::{Entry, MORE, Summary, select_entries};
use super::message::Message;

/// Few sizes, so that there are few statements to prepare.
const NAMES_IN_A_QUERY: [usize; 3] = [1, 20, 200];
/// Of a name that is used over and over, only the latest messages are read.
const MOST_LINKS: usize = 1000;
const MOST_SUCCESSORS: usize = 200;

/// A stored message that has some name, or references it.
#[derive(Clone)]
pub struct Link {
    pub entry: Arc<Entry>,
    pub name: String,
    /// The time in its reference, if it is linked by one.
    pub up_to: Option<i64>,
}

impl FromRow<'_, AnyRow> for Link {
    fn from_row(row: &AnyRow) -> Result<Self, sqlx::Error> {
        Ok(Self { entry: Arc::new(Entry::from_row(row)?), name: row.try_get(MORE)?, up_to: row.try_get(MORE + 1)? })
    }
}

impl Link {
    /// Tells `lifecycle` of it, without reading its document. `named` is the sender and identifier behind the name.
    pub fn record(&self, named: (&str, &str), lifecycle: &mut Lifecycle) -> Result<Effect> {
        let mut alert = outline(&self.entry.summary)?;
        if let Some(up_to) = self.up_to {
            let sent = chrono::DateTime::from_timestamp(up_to, 0).context("a stored time is out of range")?.into();
            let reference = Reference { sender: named.0.parse()?, identifier: named.1.parse()?, sent };
            alert.references = Some([reference].into_iter().collect());
        }
        Ok(lifecycle.record(&alert.into()))
    }

    pub fn is_hidden_update(&self) -> bool {
        !self.entry.is_public && self.entry.summary.message_type == "Update"
    }

    fn ends(&self, earlier: &Summary) -> Result<bool> {
        let mut lifecycle = Lifecycle::new();
        lifecycle.record(&outline(earlier)?.into());
        Ok(!self.record((&earlier.sender, &earlier.identifier), &mut lifecycle)?.ended.is_empty())
    }
}

/// As much of a message as a `Lifecycle` looks at, apart from its references.
fn outline(summary: &Summary) -> Result<Alert> {
    let Summary { identifier, sender, sent, status, message_type, .. } = summary;
    let alert = Alert::builder(identifier.parse()?, sender.parse()?, *sent, status.parse()?, Scope::Public).build()?;
    Ok(Alert { message_type: message_type.parse()?, ..alert })
}

impl Store {
    pub async fn links_to(&self, entry: &Entry) -> Result<Vec<Link>> {
        let mut links = links(&self.readers, [entry.summary.name()], i64::MAX).await?;
        follow_detours(&self.readers, entry, &mut links, i64::MAX).await?;
        links.retain(|link| link.entry.may_end(entry));
        Ok(links)
    }

    /// The stored alerts that `message` references, whatever time it gives them, oldest first.
    pub async fn predecessors(&self, message: &Message, most: usize) -> Result<Vec<Entry>> {
        let names = message.targets.iter().take(most).map(|target| message.name_of(target));
        let found = links(&self.readers, names, i64::MAX).await?.into_iter().filter(|link| link.up_to.is_none());
        let mut entries: Vec<_> = found.map(|link| Arc::unwrap_or_clone(link.entry)).collect();
        entries.sort_by_key(|entry| (entry.summary.sent, entry.seq));
        Ok(entries)
    }

    /// The Public messages that update or cancel `entry`, and those that do so to them, oldest first.
    pub async fn successors(&self, entry: &Entry) -> Result<Vec<Entry>> {
        let (mut chain, mut seen) = (vec![entry.clone()], HashSet::from([entry.seq]));
        for place in 0..MOST_SUCCESSORS {
            let Some(earlier) = chain.get(place).cloned().filter(|_| chain.len() <= MOST_SUCCESSORS) else { break };
            for link in self.links_to(&earlier).await? {
                if link.entry.is_public && link.ends(&earlier.summary)? && seen.insert(link.entry.seq) {
                    chain.push(Arc::unwrap_or_clone(link.entry));
                }
            }
        }
        chain.remove(0);
        chain.sort_by_key(|entry| (entry.summary.sent, entry.seq));
        chain.truncate(MOST_SUCCESSORS);
        Ok(chain)
    }

    /// What the stored message with this key did when it arrived.
    pub async fn effect(&self, key: &str, message: &Message) -> Result<Effect> {
        let _turn = self.effect_turn.lock().await;
        let seq = sqlx::query_scalar("SELECT coalesce(changed, seq) FROM alerts WHERE key = $1").bind(key);
        let seq: i64 = seq.fetch_one(&self.urgent).await?;
        let own = outline_of(message)?;
        let mut effect = Effect::default();
        // In parts, so that a long list keeps no thread for long. The last has the message's own name.
        for targets in message.targets.chunks(NAMES_IN_A_QUERY[2]).chain([&[][..]]) {
            let mut named: HashMap<String, (&str, &str)> = targets
                .iter()
                .map(|target| (message.name_of(target), (&*target.sender, &*target.identifier)))
                .collect();
            if targets.is_empty() {
                named.insert(message.name(), (&own.sender, &own.identifier));
            }
            let mut lifecycle = Lifecycle::new();
            let links = links(&self.urgent, named.keys().cloned(), seq - 1).await?;
            let posted = links.iter().filter(|link| link.up_to.is_none() && link.entry.is_posted());
            let posted: HashSet<_> = posted.map(|link| &link.name).collect();
            // No followed message has ended a posted one.
            let counts =
                |link: &&Link| link.entry.key != key && (link.entry.is_posted() || !posted.contains(&link.name));
            for link in links.iter().filter(counts) {
                link.record(*named.get(&link.name).context("a link has another name")?, &mut lifecycle)?;
            }
            let timed = |target: &cap_validate::v1dot0::Reference| Reference {
                sender: target.sender.clone(),
                identifier: target.identifier.clone(),
                sent: target.sent.unwrap_or(own.sent),
            };
            let part = Alert { references: Some(targets.iter().map(timed).collect()), ..own.clone() };
            let Effect { ended, unmatched, .. } = lifecycle.record(&part.into());
            let is_unmatched = |target: &&cap_validate::v1dot0::Reference| {
                unmatched.iter().any(|other| other.identifier == target.identifier && other.sender == target.sender)
            };
            effect.unmatched.extend(targets.iter().filter(is_unmatched).cloned());
            effect.ended.extend(ended);
        }
        let mut seen = HashSet::new();
        effect.ended.retain(|ended| seen.insert((ended.sender.clone(), ended.identifier.clone(), ended.sent)));
        Ok(effect)
    }
}

fn outline_of(Message { alert, .. }: &Message) -> Result<Alert> {
    let bare = Alert::builder(alert.identifier.clone(), alert.sender.clone(), alert.sent, alert.status, Scope::Public);
    Ok(Alert { message_type: alert.message_type, ..bare.build()? })
}

/// An Update that the public cannot see leaves them the alert that it replaced. So whatever ends that Update
/// is added to the alert's `links`, as if it referenced the alert too.
pub(super) async fn follow_detours(pool: &AnyPool, entry: &Entry, found: &mut Vec<Link>, through: i64) -> Result<()> {
    let mut seen = HashSet::from([entry.seq]);
    let mut place = 0;
    while let Some(link) = found.get(place).filter(|_| entry.is_public && seen.len() <= MOST_SUCCESSORS).cloned() {
        place += 1;
        let is_detour = link.is_hidden_update() && link.entry.may_end(entry) && link.ends(&entry.summary)?;
        if is_detour && seen.insert(link.entry.seq) {
            for next in links(pool, [link.entry.summary.name()], through).await? {
                if next.entry.may_end(&link.entry) && next.ends(&link.entry.summary)? {
                    let up_to = Some(next.entry.summary.sent.timestamp());
                    found.push(Link { entry: next.entry, name: link.name.clone(), up_to });
                }
            }
        }
    }
    Ok(())
}

/// The messages, up to `through` in the log, that have one of these names or reference it.
pub(super) async fn links(pool: &AnyPool, names: impl IntoIterator<Item = String>, through: i64) -> Result<Vec<Link>> {
    let names = Vec::from_iter(BTreeSet::from_iter(names));
    let mut parts: Vec<_> = names.chunks(NAMES_IN_A_QUERY[2]).collect();
    let mut found = Vec::new();
    while let Some(part) = parts.pop() {
        let links = query(pool, part, through).await?;
        if links.len() < MOST_LINKS || part.len() == 1 {
            found.extend(links);
        } else {
            // One busy name must not crowd out the others.
            parts.extend(part.chunks(part.len().div_ceil(2)));
        }
    }
    Ok(found)
}

async fn query(pool: &AnyPool, names: &[String], through: i64) -> Result<Vec<Link>> {
    let size = NAMES_IN_A_QUERY.into_iter().find(|size| *size >= names.len()).unwrap_or(names.len());
    let list = (2..size + 2).map(|number| format!("${number}")).collect::<Vec<_>>().join(", ");
    let namesakes = select_entries!(", name, CAST(NULL AS BIGINT) AS up_to", "");
    let referrers = select_entries!(", mentions.name, up_to", "JOIN mentions ON mentions.digest = alerts.digest");
    // `+ 0` keeps the planner on the names' indexes.
    let sql = format!(
        "SELECT * FROM ({namesakes} WHERE name IN ({list}) AND seq + 0 <= $1 ORDER BY sent DESC LIMIT {MOST_LINKS}) AS a
         UNION ALL
         SELECT * FROM ({referrers} WHERE mentions.name IN ({list}) AND seq + 0 <= $1
                        ORDER BY up_to DESC LIMIT {MOST_LINKS}) AS b"
    );
    let query = sqlx::query_as(AssertSqlSafe(sql)).bind(through);
    let query = (0..size).fold(query, |query, place| query.bind(names.get(place).map_or("-", String::as_str)));
    Ok(query.fetch_all(pool).await?)
}
