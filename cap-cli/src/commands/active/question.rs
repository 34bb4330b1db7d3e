//! Which of an alert's blocks apply, at a time and perhaps at a place.

use crate::shapes::Unresolved;
use cap_atlas::{Answer, Atlas};
use cap_validate::geo::Point;
use cap_validate::v1dot2::{Alert, Info, Status};
use cap_validate::{Coverage, DateTime, Lifecycle, State};
use clap::Args;
use std::collections::HashSet;

#[derive(Args)]
pub struct Question {
    /// Only the warnings that apply at this place, or may
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    pub at: Option<Point>,
    /// The statuses to list, such as Actual,Exercise
    #[arg(long, value_delimiter = ',', default_value = "Actual")]
    pub status: Vec<Status>,
    /// The languages to prefer, such as es,en
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    language: Vec<String>,
}

/// An alert that applies.
pub struct Warning<'a> {
    pub alert: &'a Alert,
    /// The block to show it under.
    pub lead: Block<'a>,
    pub blocks: Vec<Block<'a>>,
    /// Those that are no translation of another, worst first.
    pub distinct: Vec<Block<'a>>,
}

#[derive(Clone)]
pub struct Block<'a> {
    pub info: &'a Info,
    pub answer: Option<Answer>,
}

impl Question {
    /// With a place to ask about, or with `needs_places`, the codes that have no shape go to `unresolved`.
    pub fn ask<'a>(
        &self,
        alert: &'a Alert,
        lifecycle: &Lifecycle,
        time: DateTime,
        atlas: &Atlas,
        needs_places: bool,
        unresolved: &mut Unresolved,
    ) -> Option<Warning<'a>> {
        let mut blocks = Vec::new();
        for info in alert.info.iter().filter(|info| lifecycle.state(alert, info, time) == State::InForce) {
            let footprint = (needs_places || self.at.is_some()).then(|| atlas.locate(alert, info));
            let answer = footprint.as_ref().zip(self.at).map(|(footprint, point)| footprint.covers(point));
            if answer.as_ref().is_none_or(|answer| answer.coverage != Coverage::Outside) {
                footprint.iter().for_each(|footprint| unresolved.add(footprint));
                blocks.push(Block { info, answer });
            }
        }
        let distinct = distinct(alert, &blocks, &self.language);
        distinct.first().cloned().map(|lead| Warning { alert, lead, blocks, distinct })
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
    distinct.sort_by_key(|block| {
        let coverage = block.answer.as_ref().map(|answer| answer.coverage);
        (block.info.rank(), std::cmp::Reverse(coverage), Some(&block.info.language) != preferred)
    });
    distinct
}
