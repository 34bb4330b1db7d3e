//! The warnings that have been shown, and how they differ from those that apply now.

use crate::commands::active::listing;
use crate::commands::active::question::Question;
use crate::output;
use crate::shapes::Unresolved;
use cap_atlas::{Atlas, Warning};
use cap_validate::chrono::TimeDelta;
use cap_validate::references::Reference;
use cap_validate::v1dot2::Alert;
use cap_validate::{DateTime, Lifecycle, State};
use std::collections::{BTreeSet, HashMap, HashSet};

/// Longer than any source repeats an alert that has ended.
const DAYS_REMEMBERED: i64 = 90;

/// A message, and the name of its status.
type Key = (Reference, &'static str);

struct Held {
    alert: Alert,
    /// The sources that have given it, and not dropped it since.
    sources: BTreeSet<usize>,
    /// Its blocks' states when it was last looked at. Empty if it has changed since.
    states: Vec<State>,
}

struct Shown {
    gist: String,
    text: String,
    json: String,
    /// The latest message to have taken its place.
    successor: Option<Key>,
}

pub struct Change {
    pub kind: &'static str,
    pub time: DateTime,
    /// Why it ended.
    pub reason: Option<String>,
    /// The identifiers of the warnings that an update stands for.
    pub replaces: Vec<String>,
    pub text: String,
    pub json: String,
}

pub struct Board<'a> {
    question: &'a Question,
    atlas: Atlas,
    unresolved: Unresolved,
    lifecycle: Lifecycle,
    pruned: DateTime,
    held: HashMap<Key, Held>,
    shown: HashMap<Key, Shown>,
}

/// What a reader would want to hear of again. Some sources move `expires` at every look.
fn gist(warning: &Warning<'_>) -> String {
    let blocks = warning.distinct.iter().map(|block| {
        let (info, coverage) = (block.info, block.answer.as_ref().map(listing::coverage));
        let areas: Vec<_> = info.areas.iter().map(|area| &area.area_desc).collect();
        format!("{:?}", (info.rank(), &info.event, &info.headline, &info.instruction, areas, coverage))
    });
    blocks.collect()
}

impl<'a> Board<'a> {
    pub fn new(question: &'a Question, atlas: Atlas) -> Self {
        let (unresolved, lifecycle, pruned) = (Unresolved::default(), Lifecycle::new(), DateTime::now());
        Self { question, atlas, unresolved, lifecycle, pruned, held: HashMap::new(), shown: HashMap::new() }
    }

    pub fn add(&mut self, source: usize, alert: cap_validate::Alert) {
        let ended = self.lifecycle.record(&alert).ended;
        let alert = alert.into_latest();
        let key = (alert.reference(), alert.status.name());
        for ended in ended.into_iter().map(|ended| (ended, key.1)) {
            let succeeded =
                self.shown.iter_mut().filter(|(own, shown)| *shown.successor.as_ref().unwrap_or(own) == ended);
            succeeded.for_each(|(_, shown)| shown.successor = Some(key.clone()));
        }
        if !self.question.status.contains(&alert.status) {
            return;
        }
        match self.held.get_mut(&key) {
            Some(held) => {
                // A source's own later word stands, unless its shapes failed to come. Between sources, the library chooses.
                let has_shape =
                    |alert: &Alert| alert.info.iter().flat_map(|info| &info.areas).any(|area| area.has_shape());
                let is_revision = held.sources.contains(&source) && (has_shape(&alert) || !has_shape(&held.alert));
                if is_revision || alert.is_better_copy_than(&held.alert) {
                    held.alert = alert;
                }
                held.sources.insert(source);
                held.states.clear();
            }
            None => _ = self.held.insert(key, Held { alert, sources: [source].into(), states: Vec::new() }),
        }
    }

    pub fn keep_only(&mut self, source: usize, listed: &[Reference]) {
        let listed: HashSet<_> = listed.iter().collect();
        for (_, held) in self.held.iter_mut().filter(|(key, _)| !listed.contains(&key.0)) {
            held.sources.remove(&source);
        }
    }

    /// What has changed since the last call: the new and updated, worst first, and then the ended.
    pub fn changes(&mut self, time: DateTime) -> Vec<Change> {
        let (mut starts, mut ends, schemes) = (Vec::new(), Vec::new(), self.unresolved.schemes());
        let question = self.question.as_of(time);
        self.held.retain(|key, Held { alert, sources, states }| {
            let now: Vec<_> = alert.info.iter().map(|info| self.lifecycle.state(alert, info, time)).collect();
            if now != *states || sources.is_empty() || now.is_empty() {
                let warning = question.ask(alert, &self.lifecycle, &self.atlas);
                let blocks = warning.iter().flat_map(|warning| &warning.blocks);
                blocks.flat_map(|block| &block.footprint).for_each(|footprint| self.unresolved.add(footprint));
                match warning.filter(|_| !sources.is_empty()) {
                    Some(warning) => {
                        let (text, json) =
                            (listing::paragraph(&warning, time, output::width()), listing::json(&warning));
                        let shown = Shown { gist: gist(&warning), text, json, successor: None };
                        starts.push(((warning.lead.info.rank(), std::cmp::Reverse(alert.sent)), key.clone(), shown));
                    }
                    None => ends.extend(self.shown.remove_entry(key).map(|ended| (ended, reason(&now, sources)))),
                }
                *states = now;
            }
            !sources.is_empty() && states.iter().any(|state| matches!(state, State::Upcoming | State::InForce))
        });
        starts.sort_by(|a, b| (a.0, &a.1.0.identifier).cmp(&(b.0, &b.1.0.identifier)));
        ends.sort_by(|((a, _), _), ((b, _), _)| a.0.identifier.cmp(&b.0.identifier));

        let mut changes = Vec::new();
        for (_, key, mut shown) in starts {
            let replaced = ends.extract_if(.., |((_, old), _)| old.successor.as_ref() == Some(&key));
            let replaces: Vec<_> = replaced.map(|((old, _), _)| old.0.identifier.to_string()).collect();
            let old = self.shown.remove(&key);
            if !replaces.is_empty() || old.as_ref().is_none_or(|old| old.gist != shown.gist) {
                let kind = if old.is_none() && replaces.is_empty() { "new" } else { "updated" };
                changes.push(Change {
                    kind,
                    time,
                    reason: None,
                    replaces,
                    text: shown.text.clone(),
                    json: shown.json.clone(),
                });
            }
            shown.successor = old.and_then(|old| old.successor);
            self.shown.insert(key, shown);
        }
        for ((_, Shown { text, json, .. }), reason) in ends {
            changes.push(Change { kind: "ended", time, reason: Some(reason), replaces: Vec::new(), text, json });
        }
        if self.unresolved.schemes() > schemes {
            self.unresolved.report(&self.atlas);
        }
        if time.to_chrono() - self.pruned.to_chrono() > TimeDelta::days(1) {
            self.lifecycle.prune(time.to_chrono() - TimeDelta::days(DAYS_REMEMBERED));
            self.pruned = time;
        }
        changes
    }
}

fn reason(states: &[State], sources: &BTreeSet<usize>) -> String {
    let ends = [State::Cancelled, State::Replaced, State::Expired, State::AllClear];
    // Otherwise a better copy has shown that it does not reach the place.
    let other = if sources.is_empty() { "absent" } else { "outside" };
    ends.iter().find(|end| states.contains(end)).map_or(other.to_owned(), State::to_string)
}
