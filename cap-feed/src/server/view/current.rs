//! The alerts that matter now, by place, by time and by gravity. It changes one alert at a time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, OnceLock};

use anyhow::Result;
use cap_atlas::{Answer, Index};
use cap_validate::State;
use cap_validate::geo::{Bounds, Point};
use cap_validate::v1dot2::Status;
use chrono::TimeDelta;

use super::fate::Fate;
use super::standing::{Held, Standing};
use crate::store::{Audience, Link};

/// `sent` and `seq`.
type Newest = Reverse<(i64, i64)>;
/// Whether it is not Actual, and its worst block's rank.
type Gravity = (bool, [usize; 3], Newest);

pub fn newest(standing: &Standing) -> Newest {
    Reverse((standing.entry().summary.sent.timestamp(), standing.entry().seq))
}

fn gravity(standing: &Standing) -> Option<Gravity> {
    let blocks = standing.alert().info.iter().zip(&standing.public);
    let worst = blocks.filter(|(_, state)| **state == State::InForce).map(|(info, _)| info.rank()).min()?;
    Some((standing.alert().status != Status::Actual, worst, newest(standing)))
}

fn named(index: &BTreeSet<(String, i64)>, name: &str) -> Vec<i64> {
    index.range((name.to_owned(), 0)..).take_while(|(own, _)| own == name).map(|(_, seq)| *seq).collect()
}

/// A hash that is the same on every server.
pub fn stable_hash(value: impl std::hash::Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// An alert, read and placed, that the view has yet to take.
pub(super) struct Arrival {
    pub held: Arc<Held>,
    pub fate: Fate,
    /// How it bears on others: by its own name, and by its references.
    pub links: Vec<Link>,
    /// Whether it has been in the log before.
    pub is_change: bool,
}

struct Slot {
    standing: Arc<Standing>,
    name: String,
    fate: Fate,
    next_change: Option<i64>,
}

#[derive(Default)]
pub struct Current {
    max_age: Option<TimeDelta>,
    most_recent: usize,

    /// By `seq`: the live alerts, the recent arrivals and the latest.
    slots: HashMap<i64, Slot>,
    by_name: BTreeSet<(String, i64)>,
    /// Public alerts, by the names of the hidden Updates that replaced them.
    by_detour: BTreeSet<(String, i64)>,
    timers: BTreeSet<(i64, i64)>,
    /// Every block of the live alerts.
    places: Index<(i64, usize)>,
    live: BTreeMap<Newest, Arc<Standing>>,
    /// `live` as one list, which its readers share.
    list: OnceLock<Arc<[Arc<Standing>]>>,
    warnings: BTreeMap<Gravity, Arc<Standing>>,
    recent: VecDeque<i64>,
    /// `recency` and `seq`.
    latest: Option<(i64, i64)>,

    updated: i64,
    version: u64,
    /// Of what the public, and a key holder, see of `live`.
    digests: [u64; 2],
}

impl Current {
    pub(super) fn new(max_age: Option<TimeDelta>, most_recent: usize) -> Self {
        Self { max_age, most_recent, ..Self::default() }
    }

    /// Grows with every change.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// Changes with what `audience` can see of the live alerts, and is the same on every server.
    pub fn digest(&self, audience: Audience) -> u64 {
        self.digests[usize::from(audience != Audience::Public)]
    }

    /// When the last Public alert changed the feeds.
    pub fn updated(&self) -> i64 {
        self.updated
    }

    /// When the clock alone may next change something.
    pub fn next_change(&self) -> Option<i64> {
        self.timers.first().map(|(moment, _)| *moment)
    }

    /// The Public alerts in force: Actual ones first, then the worst, then the newest.
    pub fn warnings(&self) -> impl ExactSizeIterator<Item = &Arc<Standing>> {
        self.warnings.values()
    }

    /// The last Public alerts to arrive, less those that were withdrawn out of the public's sight.
    pub fn recent(&self) -> Vec<Arc<Standing>> {
        let mut recent: Vec<_> = self.recent.iter().filter_map(|seq| self.get(*seq)).collect();
        recent.sort_by_key(|standing| newest(standing));
        // What a withdrawn Update replaced would otherwise pass for the last word.
        let mut replaced = HashSet::new();
        recent.retain(|standing| {
            let alert = standing.alert();
            let is_replaced = standing.public.contains(&State::Replaced);
            let is_gone =
                standing.is_withdrawn || (is_replaced && replaced.contains(&(&alert.sender, &alert.identifier)));
            if is_gone {
                replaced.extend(alert.references.iter().flatten().map(|other| (&other.sender, &other.identifier)));
            }
            standing.entry().is_public && !is_gone
        });
        recent.into_iter().cloned().collect()
    }

    /// The newest Public message.
    pub fn latest(&self) -> Option<&Arc<Standing>> {
        self.get(self.latest?.1).filter(|standing| standing.entry().is_public)
    }

    /// Every alert with a block that is, or will be, a warning or an all-clear, newest first.
    pub fn live(&self) -> Arc<[Arc<Standing>]> {
        self.list.get_or_init(|| self.live.values().cloned().collect()).clone()
    }

    /// The blocks of live alerts that cover a point, or may.
    pub fn at(&self, point: Point) -> impl Iterator<Item = (&Arc<Standing>, usize, Answer)> {
        self.places.at(point).filter_map(|((seq, block), answer)| Some((self.get(*seq)?, *block, answer)))
    }

    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = (&Arc<Standing>, usize)> {
        self.places.within(bounds).filter_map(|(seq, block)| Some((self.get(*seq)?, *block)))
    }

    /// Whether the alert is live, or is shown as a recent one.
    pub fn holds(&self, seq: i64) -> bool {
        self.slots.contains_key(&seq)
    }

    fn get(&self, seq: i64) -> Option<&Arc<Standing>> {
        self.slots.get(&seq).map(|slot| &slot.standing)
    }

    /// Alerts must come in the order of the log. Returns those to read again, since a chain from them
    /// through a hidden Update has grown.
    pub(super) fn add(&mut self, Arrival { held, fate, links, is_change }: Arrival, now: i64) -> Result<Vec<i64>> {
        if let Some(earlier) = self.forget(held.entry.seq) {
            self.refile(&earlier, Standing::unknown(earlier.held.clone()));
        }
        let mut doubtful = Vec::new();
        for link in &links {
            doubtful.extend(named(&self.by_detour, &link.name));
            for seq in named(&self.by_name, &link.name) {
                if let Some(slot) = self.slots.get_mut(&seq) {
                    doubtful.extend((slot.standing.entry().is_public && link.is_hidden_update()).then_some(seq));
                    slot.fate.record(slot.standing.entry(), slot.standing.alert(), link)?;
                }
                self.review(seq, now);
            }
        }

        let entry = held.entry.clone();
        let (seq, name) = (entry.seq, entry.summary.name());
        self.by_name.insert((name.clone(), seq));
        self.by_detour.extend(fate.detours.iter().map(|name| (name.clone(), seq)));
        self.slots.insert(seq, Slot { standing: Standing::unknown(held), name, fate, next_change: None });
        let mut displaced = [None; 2];
        if entry.is_public {
            self.updated = self.updated.max(entry.updated.unwrap_or(entry.recency));
        }
        if entry.is_public && !is_change {
            self.recent.push_back(seq);
            displaced[0] = (self.recent.len() > self.most_recent).then(|| self.recent.pop_front()).flatten();
            if self.latest < Some((entry.recency, seq)) {
                displaced[1] = self.latest.replace((entry.recency, seq)).map(|(_, seq)| seq);
            }
        }
        self.review(seq, now);
        displaced.into_iter().flatten().for_each(|seq| self.forget_if_over(seq));
        self.version += 1;
        Ok(doubtful)
    }

    /// Applies what the clock has done.
    pub(super) fn advance(&mut self, now: i64) {
        while let Some(&(_, seq)) = self.timers.first().filter(|(moment, _)| *moment <= now) {
            self.timers.pop_first();
            self.review(seq, now);
        }
    }

    /// Works out an alert's states afresh, and files it accordingly.
    fn review(&mut self, seq: i64, now: i64) {
        let Some(slot) = self.slots.get_mut(&seq) else { return };
        let before = slot.standing.clone();
        let states = |audience| slot.fate.states(before.alert(), audience, now, self.max_age);
        let public = if before.entry().is_public { states(Audience::Public) } else { [].into() };
        let is_withdrawn = slot.fate.has_hidden_cancel() && public.contains(&State::Cancelled);
        let (held, all) = (before.held.clone(), states(Audience::KeyHolder));
        let after = Arc::new(Standing { held, public, all, is_withdrawn, lead: OnceLock::new() });

        if let Some(moment) = slot.next_change {
            self.timers.remove(&(moment, seq));
        }
        slot.next_change = slot.fate.next_change(after.alert(), now, self.max_age);
        self.timers.extend(slot.next_change.map(|moment| (moment, seq)));
        if (&before.public, &before.all) != (&after.public, &after.all) {
            slot.standing = after.clone();
            self.refile(&before, after);
        }
        self.forget_if_over(seq);
    }

    fn refile(&mut self, before: &Standing, after: Arc<Standing>) {
        let seq = after.entry().seq;
        for standing in [before, &after].into_iter().filter(|standing| standing.is_live()) {
            for (digest, states) in self.digests.iter_mut().zip([&standing.public, &standing.all]) {
                if !states.is_empty() {
                    *digest ^= stable_hash((standing.identity(), states));
                }
            }
        }
        for (block, footprint) in after.held.footprints.iter().enumerate() {
            match (before.is_live(), after.is_live()) {
                (false, true) => drop(self.places.insert((seq, block), footprint.clone())),
                (true, false) => drop(self.places.remove(&(seq, block))),
                _ => {}
            }
        }
        if let Some(gravity) = gravity(before) {
            self.warnings.remove(&gravity);
        }
        let in_force = after.alert().info.iter().zip(&after.public).filter(|(_, state)| **state == State::InForce);
        // A warning that was given ahead enters the feeds when it takes effect.
        let starts = in_force.filter_map(|(info, _)| info.effective).map(|time| time.to_chrono().timestamp());
        self.updated = starts.fold(self.updated, i64::max);
        self.warnings.extend(gravity(&after).map(|gravity| (gravity, after.clone())));
        if after.is_live() {
            self.live.insert(newest(&after), after);
        } else {
            self.live.remove(&newest(&after));
        }
        self.list.take();
        self.version += 1;
    }

    fn forget_if_over(&mut self, seq: i64) {
        let is_shown = self.recent.binary_search(&seq).is_ok() || self.latest.is_some_and(|latest| latest.1 == seq);
        if !is_shown && self.get(seq).is_some_and(|standing| !standing.is_live()) {
            self.forget(seq);
        }
    }

    fn forget(&mut self, seq: i64) -> Option<Arc<Standing>> {
        let slot = self.slots.remove(&seq)?;
        self.by_name.remove(&(slot.name, seq));
        slot.fate.detours.into_iter().for_each(|name| _ = self.by_detour.remove(&(name, seq)));
        self.timers.remove(&(slot.next_change.unwrap_or_default(), seq));
        Some(slot.standing)
    }
}
