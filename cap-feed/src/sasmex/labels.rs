//! The labels that a record's alert is stored with. Their spelling is part of the database's format.

use std::collections::BTreeSet;

use super::fields::Code;
use super::record::Record;

const ALERT: &str = "alert";

pub fn kind(is_event: bool) -> String {
    if is_event { "event" } else { ALERT }.to_owned()
}

pub fn state(code: Code) -> String {
    format!("s{code}")
}

pub fn region(code: Code) -> String {
    format!("r{code}")
}

/// `warned` are the states in the alert's area, which an update of it inherits.
pub fn of(record: &Record, warned: &[Code]) -> Vec<String> {
    let states = record.states.iter().map(|&code| state(code));
    let warned = warned.iter().map(|code| format!("w{code}"));
    let labels: BTreeSet<_> = states.chain(warned).chain([kind(record.is_event), region(record.region)]).collect();
    labels.into_iter().collect()
}

pub fn is_alert(labels: &str) -> bool {
    labels.split(' ').any(|label| label == ALERT)
}

pub fn warned_states(labels: &str) -> impl Iterator<Item = Code> {
    labels.split(' ').filter_map(|label| label.strip_prefix('w')?.parse().ok())
}

pub fn region_of(labels: &str) -> Option<Code> {
    labels.split(' ').find_map(|label| label.strip_prefix('r')?.parse().ok())
}
