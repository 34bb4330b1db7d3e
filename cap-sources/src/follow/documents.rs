//! The documents that a listing links to: which are in, which are owed, and when to try again.

use crate::follow::error::{Error, Kind};
use crate::follow::event::Found;
use crate::follow::fetch::{FOR_A_SOURCE, Fetcher};
use crate::follow::mark::{self, Mark};
use crate::follow::progress::Held;
use crate::follow::reading::{Body, Flaw, Link, Reading};
use cap_validate::references::Reference;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;

/// A document that failed is tried in each of this many rounds, and then ever more rarely.
const EAGER_TRIES: u32 = 3;
const MOST_ROUNDS_SKIPPED: u32 = 15;
/// A feed of the latest few alerts may drop an entry before its document is in.
const TRIES_WHEN_UNLISTED: u32 = 10;

/// A document that is still to be fetched.
struct Owed {
    link: Link,
    is_listed: bool,
    is_under_way: bool,
    failures: u32,
    rounds_to_skip: u32,
    error: Option<Error>,
}

#[derive(Default)]
pub struct Documents {
    /// Both by the mark of the link.
    pub held: BTreeMap<Mark, Held>,
    owed: BTreeMap<Mark, Owed>,
    queue: VecDeque<Mark>,
    in_flight: usize,
}

fn key(link: &Link) -> Mark {
    mark::of(&[link.url.as_str().as_bytes()])
}

/// Each link once, with a mark for all its entries.
pub fn merge<'a>(links: impl Iterator<Item = &'a Link>) -> Vec<(Mark, Link)> {
    let (mut merged, mut places) = (Vec::<(Mark, Link)>::new(), HashMap::new());
    for link in links {
        let key = key(link);
        let place = *places.entry(key).or_insert(merged.len());
        match merged.get_mut(place) {
            Some((_, first)) => first.mark = first.mark.wrapping_add(link.mark),
            None => merged.push((key, link.clone())),
        }
    }
    merged
}

impl Documents {
    pub fn resume(held: BTreeMap<Mark, Held>) -> Self {
        Self { held, ..Self::default() }
    }

    /// Owes each document whose entry is new or has changed. These go before any older debt.
    pub fn want(&mut self, links: impl DoubleEndedIterator<Item = (Mark, Link)>) {
        for (key, link) in links.rev() {
            let mark = link.mark;
            if let Some(owed) = self.owed.get_mut(&key) {
                owed.rounds_to_skip *= u32::from(owed.link.mark == mark);
                (owed.link, owed.is_listed) = (link, true);
            } else if self.held.get(&key).is_none_or(|held| held.entry != Some(mark)) {
                let owed =
                    Owed { link, is_listed: true, is_under_way: true, failures: 0, rounds_to_skip: 0, error: None };
                self.owed.insert(key, owed);
                self.queue.push_front(key);
            }
        }
    }

    pub fn count(&self) -> usize {
        self.held.len() + self.owed.len()
    }

    pub fn knows(&self, key: Mark) -> bool {
        self.held.contains_key(&key) || self.owed.contains_key(&key)
    }

    /// Forgets what is not listed. With `keeps_debts`, what was never fetched gets a few more tries.
    pub fn retain(&mut self, is_listed: impl Fn(&Mark) -> bool, keeps_debts: bool) {
        self.held.retain(|key, _| is_listed(key));
        self.owed.retain(|key, owed| {
            owed.is_listed = is_listed(key);
            owed.is_listed || keeps_debts
        });
    }

    /// Once in a round: queues the failed documents whose turn it is.
    pub fn retry(&mut self) {
        self.owed.retain(|_, owed| {
            let is_gone = owed.error.as_ref().is_some_and(|error| error.kind == Kind::Missing);
            owed.is_listed || owed.is_under_way || (owed.failures < TRIES_WHEN_UNLISTED && !is_gone)
        });
        for (key, owed) in self.owed.iter_mut().filter(|(_, owed)| !owed.is_under_way) {
            match owed.rounds_to_skip.checked_sub(1) {
                Some(rounds) => owed.rounds_to_skip = rounds,
                None => {
                    owed.is_under_way = true;
                    self.queue.push_back(*key);
                }
            }
        }
    }

    /// The next fetch, if there is room for one. It gives the marks of the link and of its entry.
    pub fn start(
        &mut self,
        fetcher: &Arc<Fetcher>,
    ) -> Option<impl Future<Output = (Mark, Mark, Result<Reading, Error>)> + use<>> {
        (self.in_flight < FOR_A_SOURCE.1).then_some(())?;
        let mut queued = std::iter::from_fn(|| self.queue.pop_front());
        let (key, link) = queued.find_map(|key| Some((key, self.owed.get(&key)?.link.clone())))?;
        let known = self.held.get(&key).into_iter().flat_map(|held| held.alerts.iter().copied()).collect();
        let fetcher = fetcher.clone();
        self.in_flight += 1;
        Some(async move {
            let reading = async {
                let request = fetcher.document(link.url.clone(), link.reach);
                let body = fetcher.documents.pass(Body::fetch(&fetcher, request)).await?;
                let mut reading = body.read(&fetcher, Arc::new(known)).await?;
                if reading.marks.is_empty() {
                    reading.note(Flaw::Useless, || Error::at(&link.url, "the answer holds no alert"));
                }
                Ok(reading)
            };
            (key, link.mark, reading.await)
        })
    }

    /// Takes in what a fetch gave, and says whether that settled the document.
    pub fn take(&mut self, key: Mark, entry: Mark, reading: Result<Reading, Error>, found: &mut Vec<Found>) -> bool {
        self.in_flight -= 1;
        let Some(owed) = self.owed.get_mut(&key) else { return false };
        let flaw = match reading {
            Ok(reading) if !reading.marks.is_empty() => {
                let is_named = reading.references.len() == reading.marks.len() && !reading.has(Flaw::Damaged);
                let references = is_named.then(|| reading.references.iter().map(Reference::to_string).collect());
                let entry = (!reading.has(Flaw::Shapeless)).then_some(entry);
                self.held.insert(key, Held { entry, alerts: reading.marks, references });
                found.extend(reading.found.into_iter().map(|(_, found)| found));
                reading.flaw.filter(|_| entry.is_none()).map(|(_, error)| error)
            }
            Ok(reading) => reading.flaw.map(|(_, error)| error),
            Err(error) => Some(error),
        };
        let is_settled = flaw.is_none();
        if owed.link.mark != entry {
            // Its entry changed meanwhile.
            self.queue.push_front(key);
        } else if let Some(error) = flaw {
            owed.failures += u32::from(error.kind != Kind::Deferred);
            let doublings = owed.failures.saturating_sub(EAGER_TRIES);
            owed.rounds_to_skip = (2_u32.saturating_pow(doublings) - 1).min(MOST_ROUNDS_SKIPPED);
            (owed.error, owed.is_under_way) = (Some(error), false);
        } else {
            self.owed.remove(&key);
        }
        is_settled
    }

    pub fn is_busy(&self) -> bool {
        self.in_flight > 0 || !self.queue.is_empty()
    }

    /// Why some listed documents are not in.
    pub fn fault(&self) -> Option<Error> {
        let listed = || self.owed.values().filter(|owed| owed.is_listed);
        let failed = listed().filter_map(|owed| owed.error.clone()).min_by_key(|error| error.kind == Kind::Deferred);
        let first = failed.or_else(|| listed().next().map(|owed| Error::at(&owed.link.url, "it has not come yet")))?;
        Some(first.among(listed().count()))
    }

    /// The alerts behind a link, as last read.
    pub fn references(&self, link: &Link) -> Result<Vec<Reference>, Error> {
        let written = self.held.get(&key(link)).and_then(|held| held.references.as_ref());
        let references = written.and_then(|written| written.iter().map(|text| text.parse().ok()).collect());
        references.ok_or_else(|| Error::at(&link.url, "its alert cannot be read"))
    }
}
