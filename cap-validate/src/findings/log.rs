//! Collects findings while a document is read, and decides whether the policy gives an alert.

use crate::findings::error::Error;
use crate::findings::finding::{Finding, Level, Position, Tally};
use crate::findings::limits::LIMIT_EXCEEDED;
use crate::findings::rule::Rule;
use crate::findings::settings::{Policy, Settings};
use crate::text::printable;
use crate::version::Version;
use std::fmt::{Display, Write};
use std::ops::Range;

/// What it takes to read past a finding.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cost {
    /// Nothing is guessed or dropped.
    Free,
    /// Something is.
    Salvage,
    /// There is no reading past it.
    Fatal,
}

/// The words of a finding, which are only made if it is kept.
#[derive(Clone)]
pub(crate) struct Detail {
    path: String,
    message: String,
    span: Option<Range<usize>>,
    hint: Option<String>,
    repair: Option<String>,
}

impl Detail {
    pub(crate) fn new(path: impl Display, message: impl Display) -> Self {
        Self { path: written(path, 48), message: written(message, 96), span: None, hint: None, repair: None }
    }

    /// Without a span, the element is looked up by its path.
    pub(crate) fn at(mut self, span: Range<usize>) -> Self {
        self.span = Some(span);
        self
    }

    /// Without a hint, the rule's general advice is given.
    pub(crate) fn hint(mut self, hint: impl Display) -> Self {
        self.hint = Some(hint.to_string());
        self
    }

    pub(crate) fn repair(mut self, repair: impl Display) -> Self {
        self.repair = Some(repair.to_string());
        self
    }
}

#[derive(Clone)]
struct Entry {
    rule: &'static Rule,
    level: Level,
    cost: Cost,
    /// Kept out of the report, but still the reason if the alert is refused.
    hidden: bool,
    detail: Detail,
    position: Option<Position>,
}

#[derive(Clone)]
pub(crate) struct Log<'r> {
    pub settings: &'r Settings,
    /// If false, only the worst cost is tracked.
    pub verbose: bool,
    words_refusals: bool,
    /// Whether the findings now being added are beyond what the caller asked for.
    pub muted: bool,
    /// Whether the conversion has met something that the schema does not allow.
    pub breaks_schema: bool,
    pub room: usize,
    pub version: Option<Version>,
    pub signatures: usize,
    /// Where the elements start that have a CAP name but were skipped as foreign.
    pub foreign: Vec<usize>,
    /// Where an unknown element starts, and how many after it were taken out of the text, in order.
    pub folded: Vec<(usize, usize)>,
    /// Where, in the decoded text, bytes were not in the encoding: the first of each cluster.
    pub bad_bytes: Vec<usize>,
    entries: Vec<Entry>,
    counts: [usize; 3],
    worst: Cost,
}

/// What a reading comes to.
#[derive(Clone, Debug)]
pub(crate) struct Outcome<A> {
    pub alert: Result<A, Error>,
    pub version: Option<Version>,
    pub findings: Tally,
    pub signed: bool,
}

impl<'r> Log<'r> {
    /// Reads quietly, and only in case of a refusal once more, to word its findings.
    #[inline]
    pub(crate) fn read<A>(settings: &Settings, examine: impl Fn(&mut Log<'_>) -> Option<A>) -> Result<A, Error> {
        if settings.policy != Policy::Strict {
            let mut log = Log::quiet(settings);
            if let Some(alert) = examine(&mut log)
                && !log.refuses()
            {
                return Ok(alert);
            }
        }
        let mut log = Log::new(settings);
        let alert = examine(&mut log);
        log.close(alert).alert
    }

    pub(crate) fn new(settings: &'r Settings) -> Self {
        Self { verbose: true, ..Self::quiet(settings) }
    }

    /// For input that cannot be read a second time: quiet, but for what stands in the way.
    #[cfg(feature = "prost")]
    pub(crate) fn refusals_only(settings: &'r Settings) -> Self {
        Self { words_refusals: true, ..Self::quiet(settings) }
    }

    #[inline]
    pub(crate) fn quiet(settings: &'r Settings) -> Self {
        Self {
            settings,
            verbose: false,
            words_refusals: false,
            muted: false,
            breaks_schema: false,
            room: settings.limits.findings.max(1),
            version: None,
            signatures: 0,
            foreign: Vec::new(),
            folded: Vec::new(),
            bad_bytes: Vec::new(),
            entries: Vec::new(),
            counts: [0; 3],
            worst: Cost::Free,
        }
    }

    pub(crate) fn add(&mut self, rule: &'static Rule, cost: Cost, detail: impl FnOnce() -> Detail) {
        self.add_at_level(rule, rule.level, cost, detail);
    }

    pub(crate) fn add_at_level(
        &mut self,
        rule: &'static Rule,
        level: Level,
        cost: Cost,
        detail: impl FnOnce() -> Detail,
    ) {
        let is_worst = cost > self.worst;
        self.worst = self.worst.max(cost);
        if !self.verbose && (!self.words_refusals || cost == Cost::Free) {
            return;
        }
        let hidden = self.hides(rule);
        // Even a full log keeps what decides the verdict.
        let is_decisive = is_worst || (!hidden && level == Level::Error && self.counts[level as usize] == 0);
        self.counts[level as usize] += usize::from(!hidden);
        if is_decisive || (!hidden && self.room > 0) {
            self.room = self.room.saturating_sub(usize::from(!hidden));
            self.entries.push(Entry { rule, level, cost, hidden, detail: detail(), position: None });
        }
    }

    /// Counts findings for which there is no room in any case.
    pub(crate) fn count(&mut self, rule: &'static Rule, count: usize) {
        if self.verbose && !self.hides(rule) {
            self.counts[rule.level as usize] += count;
        }
    }

    fn hides(&self, rule: &Rule) -> bool {
        self.muted || self.settings.allowed.iter().any(|allowed| allowed == rule.id)
    }

    /// Adds each of `findings` whose element has no error yet.
    pub(crate) fn add_unless_covered(&mut self, findings: Vec<(&'static Rule, Detail)>) {
        for (rule, detail) in findings {
            if !self.entries.iter().any(|entry| entry.level == Level::Error && entry.detail.path == detail.path) {
                self.add(rule, Cost::Free, || detail);
            }
        }
    }

    /// Adds a finding that ends the reading.
    pub(crate) fn fail<T>(&mut self, rule: &'static Rule, detail: impl FnOnce() -> Detail) -> Option<T> {
        self.add(rule, Cost::Fatal, detail);
        None
    }

    #[inline]
    pub(crate) fn within_limit(&mut self, amount: usize, limit: usize, unit: &str) -> Option<()> {
        if amount <= limit {
            Some(())
        } else {
            self.fail(&LIMIT_EXCEEDED, || Detail::new("/", over_limit(limit, unit)))
        }
    }

    #[inline]
    pub(crate) fn within_alert_size(&mut self, bytes: usize) -> Option<()> {
        self.within_limit(bytes, self.settings.limits.alert_bytes, "bytes for an alert")
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Changes the spans of the entries from `first` on.
    pub(crate) fn move_spans(&mut self, first: usize, to: impl Fn(usize) -> usize) {
        for span in self.entries.iter_mut().skip(first).filter_map(|entry| entry.detail.span.as_mut()) {
            *span = to(span.start)..to(span.end);
        }
    }

    /// For an alert that has no positions of its own in the source.
    pub(crate) fn point_all_at_start(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.detail.span = Some(0..1));
    }

    /// Rewrites the paths of the entries from `first` on.
    pub(crate) fn rewrite_paths(&mut self, first: usize, to: impl Fn(&str) -> String) {
        self.entries.iter_mut().skip(first).for_each(|entry| entry.detail.path = to(&entry.detail.path));
    }

    /// Gives a span to each entry that has only a path.
    pub(crate) fn find_spans(&mut self, find: impl FnOnce(&[&str]) -> Vec<Option<Range<usize>>>) {
        let mut wanted: Vec<_> =
            self.entries.iter_mut().map(|entry| &mut entry.detail).filter(|detail| detail.span.is_none()).collect();
        let spans = find(&wanted.iter().map(|detail| detail.path.as_str()).collect::<Vec<_>>());
        wanted.iter_mut().zip(spans).for_each(|(detail, span)| detail.span = span);
    }

    /// Puts the entries in document order, and asks for their positions in that order.
    pub(crate) fn place(&mut self, mut position: impl FnMut(Range<usize>) -> Position) {
        self.entries.sort_by_key(|entry| entry.detail.span.as_ref().map(|span| span.start));
        self.entries.iter_mut().for_each(|entry| entry.position = entry.detail.span.clone().map(&mut position));
    }

    pub(crate) fn positions(&mut self) -> impl Iterator<Item = &mut Position> {
        self.entries.iter_mut().filter_map(|entry| entry.position.as_mut())
    }

    pub(crate) fn forget_positions(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.position = None);
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.worst == Cost::Fatal
    }

    fn blocks(&self, level: Level, cost: Cost) -> bool {
        match self.settings.policy {
            Policy::Strict => cost > Cost::Free || level == Level::Error,
            Policy::Lenient => cost > Cost::Free,
            Policy::Salvage => cost > Cost::Salvage,
        }
    }

    #[inline]
    pub(crate) fn refuses(&self) -> bool {
        self.blocks(if self.counts[Level::Error as usize] > 0 { Level::Error } else { Level::Info }, self.worst)
    }

    pub(crate) fn close<A>(mut self, alert: Option<A>) -> Outcome<A> {
        let alert = alert.filter(|_| !self.refuses());
        let (mut kept, mut blockers) = (Vec::with_capacity(self.entries.len()), Vec::new());
        for Entry { rule, level, cost, hidden, detail, position } in std::mem::take(&mut self.entries) {
            let finding = Finding {
                rule: rule.id,
                level,
                message: printable(detail.message),
                path: printable(detail.path),
                position,
                section: rule.section.filter(|_| self.version == Some(Version::V1dot2)),
                hint: detail.hint.or_else(|| (!rule.fix.is_empty()).then(|| rule.fix.to_owned())).map(printable),
                repair: detail.repair.filter(|_| alert.is_some()).map(printable),
            };
            if self.blocks(level, cost) {
                blockers.push(finding.clone());
            }
            if !hidden {
                kept.push(finding);
            }
        }
        Outcome {
            alert: alert.ok_or(Error { findings: blockers, salvageable: self.worst < Cost::Fatal }),
            version: self.version,
            findings: Tally { kept, counts: self.counts },
            signed: self.signatures > 0,
        }
    }
}

/// `to_string` would grow its text several times over.
fn written(text: impl Display, likely_length: usize) -> String {
    let mut written = String::with_capacity(likely_length);
    // Writing to a string cannot fail.
    let _ = write!(written, "{text}");
    written
}

pub(crate) fn over_limit(limit: usize, unit: &str) -> String {
    format!("the input is over the limit of {limit} {unit}")
}
