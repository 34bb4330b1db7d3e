//! Puts the repeats of a finding together, for a person to read.

use crate::render::plural;
use cap_validate::{Document, Finding};
use std::collections::HashMap;

const MOST_PLACES: usize = 3;

/// A finding, with the number of its alert if it is one of several.
pub type Found<'a> = (Option<usize>, &'a Finding);

/// Findings that differ only in where they are.
pub struct Repeats<'a> {
    pub first: &'a Finding,
    pub alert: Option<usize>,
    count: usize,
    next_places: Vec<String>,
}

/// Each finding of a document's alerts.
pub fn of_alerts(document: &Document) -> impl Iterator<Item = Found<'_>> {
    let is_feed = document.container().is_some();
    let reports = document.alerts().iter().zip(1..);
    reports.flat_map(move |(report, number)| {
        report.findings().iter().map(move |finding| (is_feed.then_some(number), finding))
    })
}

/// In the order of their first occurrence.
pub fn fold<'a>(findings: impl Iterator<Item = Found<'a>>) -> Vec<Repeats<'a>> {
    let (mut folded, mut slots) = (Vec::<Repeats<'a>>::new(), HashMap::new());
    for (alert, finding) in findings {
        let slot = *slots.entry((finding.rule, finding.level, &finding.message)).or_insert(folded.len());
        let Some(repeats) = folded.get_mut(slot) else {
            folded.push(Repeats { first: finding, alert, count: 1, next_places: Vec::new() });
            continue;
        };
        repeats.count += 1;
        if repeats.next_places.len() < MOST_PLACES {
            let place = match (&finding.position, alert) {
                (Some(at), _) => format!("line {}", at.line),
                (None, Some(number)) if alert != repeats.alert => format!("alert {number}"),
                (None, _) => finding.path.clone(),
            };
            repeats.next_places.extend((repeats.next_places.last() != Some(&place)).then_some(place));
        }
    }
    folded
}

impl Repeats<'_> {
    /// How often it occurs and where, if more than once.
    pub fn others(&self) -> Option<String> {
        let more = if self.count - 1 > self.next_places.len() { ", …" } else { "" };
        (self.count > 1)
            .then(|| format!("{} in all; also at {}{more}", plural(self.count, "time"), self.next_places.join(", ")))
    }
}
