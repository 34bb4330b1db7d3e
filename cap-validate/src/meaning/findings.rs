use crate::findings::finding::Level;
use crate::findings::log::{Cost, Detail, Log};
use crate::findings::path::Path;
use crate::findings::rule::Rule;
use crate::meaning::damage::Damage;
use crate::version::Version;
use cap_generated::Element;
use std::collections::BTreeSet;
use std::fmt::Display;

/// Where a [`Profile`](crate::profile::Profile) reports.
///
/// Paths index the alert that the profile was given. They are translated to the document's own
/// numbering, and nothing is reported about a value that was already found unusable.
pub struct Findings<'a> {
    sink: &'a mut dyn Sink,
    damage: Damage,
    version: Version,
    /// Profiles share rules, and replace general ones, so a finding may be offered twice.
    seen: Option<BTreeSet<(Path, &'static str)>>,
}

/// Hides the log's lifetime from the public type.
trait Sink {
    fn add(&mut self, rule: &'static Rule, level: Level, path: Path, message: &dyn Display);
}

impl Sink for Log<'_> {
    fn add(&mut self, rule: &'static Rule, level: Level, path: Path, message: &dyn Display) {
        self.add_at_level(rule, level, Cost::Free, || Detail::new(path, message));
    }
}

impl<'a> Findings<'a> {
    pub(super) fn new(log: &'a mut Log<'_>, damage: Damage, version: Version, has_profiles: bool) -> Self {
        Self { seen: has_profiles.then(BTreeSet::new), sink: log, damage, version }
    }

    /// The version of the document. The alert that a profile sees is upgraded to 1.2.
    pub fn version(&self) -> Version {
        self.version
    }

    /// Whether the element was unusable, so that the alert lacks it or holds a stand-in.
    /// For an element that repeats, whether any of them was.
    pub fn is_unusable(&self, path: Path) -> bool {
        self.damage.is_lost(path)
    }

    /// Reports that the element at `path` breaks `rule`.
    pub fn report(&mut self, rule: &'static Rule, path: Path, message: impl Display) {
        self.report_at(rule.level, rule, path, message);
    }

    /// Reports that `parent` lacks `element`, unless it had one that was unusable.
    pub fn report_missing(&mut self, rule: &'static Rule, parent: Path, element: Element) {
        self.report_absence(rule.level, rule, parent.child(element), format_args!("there is no `{}`", element.name()));
    }

    pub(crate) fn report_absence(&mut self, level: Level, rule: &'static Rule, path: Path, message: impl Display) {
        if !self.is_unusable(path) {
            self.report_at(level, rule, path, message);
        }
    }

    pub(crate) fn report_at(&mut self, level: Level, rule: &'static Rule, path: Path, message: impl Display) {
        let is_single = path.steps().last().is_some_and(|(element, _)| !element.repeats());
        if is_single && self.is_unusable(path) {
            return;
        }
        if let Some(seen) = &mut self.seen {
            seen.extend(rule.replaces.map(|general| (path, general.id)));
            if !seen.insert((path, rule.id)) {
                return;
            }
        }
        self.sink.add(rule, level, self.damage.source_path(path), &message);
    }
}
