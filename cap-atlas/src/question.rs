//! Which warnings apply at a time, and perhaps at a place.

use crate::answer::Answer;
use crate::atlas::Atlas;
use crate::footprint::Footprint;
use cap_validate::geo::Point;
use cap_validate::id::Id;
use cap_validate::v1dot2::{Alert, Info, Status};
use cap_validate::{Coverage, DateTime, Lifecycle, State};
use std::borrow::Borrow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

/// "What applies here, now?"
///
/// ```
/// use cap_atlas::{Atlas, Candidates, Question};
/// use cap_validate::{DateTime, Lifecycle, v1dot2::*};
///
/// let info = Info::builder(Category::Met, "Flood", Urgency::Expected, Severity::Severe, Certainty::Likely)
///     .area(Area::builder("Shawnee County").geocode("SAME", "020177").build());
/// let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Actual, Scope::Public)
///     .info(info.build())
///     .build()?;
/// let (mut lifecycle, mut candidates) = (Lifecycle::new(), Candidates::new());
/// lifecycle.record(&alert.clone().into());
/// candidates.add(alert);
///
/// let mut question = Question::new(DateTime::now());
/// question.place = Some(Point::new(39.05, -95.68)?);
/// let warnings = question.ask_all(&candidates, &lifecycle, &Atlas::builtin());
/// assert_eq!(warnings[0].1.lead.info.event, "Flood");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// When.
    pub time: DateTime,
    /// Where, or `None` for anywhere.
    pub place: Option<Point>,
    /// The statuses that count.
    pub statuses: Vec<Status>,
    /// The languages to prefer, in order.
    pub languages: Vec<String>,
}

/// An alert that applies, or may.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Warning<'a> {
    /// The message.
    pub alert: &'a Alert,
    /// The block to show it under: the first of `distinct`.
    pub lead: Block<'a>,
    /// The blocks that apply, in the alert's order.
    pub blocks: Vec<Block<'a>>,
    /// Those that are no translation of another, worst first.
    pub distinct: Vec<Block<'a>>,
}

/// A block of a [`Warning`]. Its answer and footprint are there if the question has a place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block<'a> {
    /// What it says.
    pub info: &'a Info,
    /// `Inside` or `Unknown`, and why.
    pub answer: Option<Answer>,
    /// What gave that answer.
    pub footprint: Option<Footprint>,
}

/// One copy of each message, the best of those that were added. `A` is an alert or a handle to one.
#[derive(Clone, Debug)]
pub struct Candidates<A>(BTreeMap<(Id, Id, DateTime, &'static str), A>);

impl<A: Borrow<Alert>> Candidates<A> {
    /// None yet.
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Keeps this copy, unless there is [a better one](Alert::is_better_copy_than).
    pub fn add(&mut self, copy: A) {
        let alert = copy.borrow();
        let key = (alert.sender.clone(), alert.identifier.clone(), alert.sent, alert.status.name());
        if self.0.get(&key).is_none_or(|held| alert.is_better_copy_than(held.borrow())) {
            self.0.insert(key, copy);
        }
    }
}

impl<A: Borrow<Alert>> Default for Candidates<A> {
    fn default() -> Self {
        Self::new()
    }
}

impl Question {
    /// Asks for the Actual warnings that are in force anywhere at `time`.
    pub fn new(time: impl Into<DateTime>) -> Self {
        Self { time: time.into(), place: None, statuses: vec![Status::Actual], languages: Vec::new() }
    }

    /// What applies of one alert. `lifecycle` should have recorded every message.
    pub fn ask<'a>(&self, alert: &'a Alert, lifecycle: &Lifecycle, atlas: &Atlas) -> Option<Warning<'a>> {
        self.statuses.contains(&alert.status).then_some(())?;
        let block = |info| {
            let footprint = self.place.map(|_| atlas.locate(alert, info));
            let answer = footprint.as_ref().zip(self.place).map(|(footprint, place)| footprint.covers(place));
            Block { info, answer, footprint }
        };
        let in_force = alert.info.iter().filter(|info| lifecycle.state(alert, info, self.time) == State::InForce);
        let blocks: Vec<_> = in_force.map(block).filter(|block| block.coverage() != Some(Coverage::Outside)).collect();
        let distinct = distinct(alert, &blocks, &self.languages);
        distinct.first().cloned().map(|lead| Warning { alert, lead, blocks, distinct })
    }

    /// The candidates that apply, the worst first and of equals the latest.
    pub fn ask_all<'a, A: Borrow<Alert>>(
        &self,
        candidates: &'a Candidates<A>,
        lifecycle: &Lifecycle,
        atlas: &Atlas,
    ) -> Vec<(&'a A, Warning<'a>)> {
        let ask = |copy: &'a A| Some((copy, self.ask(copy.borrow(), lifecycle, atlas)?));
        let mut warnings: Vec<_> = candidates.0.values().filter_map(ask).collect();
        warnings.sort_by_key(|(_, warning)| (warning.lead.info.rank(), Reverse(warning.alert.sent)));
        warnings
    }
}

impl Warning<'_> {
    /// The surest answer of any distinct block.
    pub fn answer(&self) -> Option<&Answer> {
        self.distinct.iter().rev().filter_map(|block| block.answer.as_ref()).max_by_key(|answer| answer.coverage)
    }
}

impl Block<'_> {
    fn coverage(&self) -> Option<Coverage> {
        self.answer.as_ref().map(|answer| answer.coverage)
    }
}

/// The worst first; of equals, the surest to apply, and then the one in the reader's language.
fn distinct<'a>(alert: &Alert, blocks: &[Block<'a>], languages: &[String]) -> Vec<Block<'a>> {
    let preferred = alert.info_for(languages).first().map(|info| &info.language);
    let shown: HashSet<_> = alert.info_to_show(languages).into_iter().map(std::ptr::from_ref).collect();
    let mut distinct = blocks.to_vec();
    // Translations can differ in their ground after all, as where only one names a fire weather event.
    if blocks.iter().any(|block| shown.contains(&std::ptr::from_ref(block.info))) {
        distinct.retain(|block| shown.contains(&std::ptr::from_ref(block.info)));
    }
    distinct
        .sort_by_key(|block| (block.info.rank(), Reverse(block.coverage()), Some(&block.info.language) != preferred));
    distinct
}
