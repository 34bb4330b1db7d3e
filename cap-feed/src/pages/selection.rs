//! Which alerts the front page shows, and in what order.

use std::collections::HashMap;
use std::sync::Arc;

use cap_atlas::{Answer, Basis};
use cap_validate::Coverage;
use cap_validate::geo::Point;
use cap_validate::v1dot2::{Info, Severity, Status, Urgency};

use super::filters::Filters;
use super::languages;
use crate::server::view::{Current, Standing};

/// What a page needs of the view, so that drawing holds no lock.
pub struct Snapshot {
    /// Actual ones first, then the worst, then the newest.
    pub warnings: Vec<Arc<Standing>>,
    pub latest: Option<Arc<Standing>>,
    /// By `seq` and block, for those that cover the chosen place or may.
    answers: HashMap<(i64, usize), Answer>,
}

/// An alert, and its blocks that pass the filters.
pub struct Match<'a> {
    pub standing: &'a Standing,
    pub blocks: Vec<usize>,
}

/// An alert, under the block that matters most to the reader.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub standing: &'a Standing,
    pub info: &'a Info,
    pub answer: Option<&'a Answer>,
}

impl Snapshot {
    pub fn new(current: &Current, point: Option<Point>) -> Self {
        let mut answers = HashMap::new();
        if let Some(point) = point {
            answers.extend(current.at(point).map(|(standing, block, answer)| ((standing.entry().seq, block), answer)));
        }
        Self { warnings: current.warnings().cloned().collect(), latest: current.latest().cloned(), answers }
    }

    pub fn matches(&self, filters: &Filters) -> Vec<Match<'_>> {
        let all = self.warnings.iter().map(|standing| Match { standing, blocks: filters.blocks(standing) });
        all.filter(|one| !one.blocks.is_empty()).collect()
    }

    /// Those of `matches` that apply at the chosen place or may, worst first.
    pub fn here<'a>(&'a self, matches: &[Match<'a>], languages: &[String]) -> Vec<Found<'a>> {
        let mut found = Vec::new();
        for one in matches {
            let standing: &'a Standing = one.standing;
            let blocks = one.blocks.iter().filter_map(|&block| {
                let answer = self.answers.get(&(standing.entry().seq, block))?;
                Some(Found { standing, info: standing.alert().info.get(block)?, answer: Some(answer) })
            });
            found.extend(lead(blocks, languages));
        }
        // Alerts that could be anywhere turn up at every place, and must not push out those that are near.
        found.sort_by_cached_key(|one| (!one.is_actual(), one.is_anywhere(), one.order()));
        found
    }
}

/// All of `matches`, worst first.
pub fn everywhere<'a>(matches: &[Match<'a>], languages: &[String]) -> Vec<Found<'a>> {
    let mut found = Vec::new();
    for one in matches {
        let standing: &'a Standing = one.standing;
        let blocks = one.blocks.iter().filter_map(|&block| standing.alert().info.get(block));
        found.extend(lead(blocks.map(|info| Found { standing, info, answer: None }), languages));
    }
    // A search may have passed over an alert's worst block.
    found.sort_by_cached_key(|one| (!one.is_actual(), one.order()));
    found
}

fn lead<'a>(blocks: impl Iterator<Item = Found<'a>>, wanted: &[String]) -> Option<Found<'a>> {
    let wish = |one: &Found<'a>| {
        wanted.iter().position(|tag| languages::is_same(tag, &one.info.language)).unwrap_or(usize::MAX)
    };
    blocks.min_by(|a, b| a.order().cmp(&b.order()).then_with(|| wish(a).cmp(&wish(b))))
}

impl Found<'_> {
    pub fn is_actual(&self) -> bool {
        self.standing.alert().status == Status::Actual
    }

    /// Whether it belongs above the map, however many others are in force.
    pub fn is_pressing(&self) -> bool {
        let (severity, urgency) = (self.info.severity, self.info.urgency);
        self.is_actual()
            && (severity == Severity::Extreme || (severity == Severity::Severe && urgency == Urgency::Immediate))
    }

    pub fn is_inside(&self) -> bool {
        self.answer.is_some_and(|answer| answer.coverage == Coverage::Inside)
    }

    fn is_anywhere(&self) -> bool {
        self.answer.is_some_and(|answer| answer.basis == Basis::Nothing)
    }

    fn order(&self) -> ([usize; 3], bool) {
        (self.info.rank(), !self.is_inside())
    }
}
