//! Whether a line is a new quake, an update or nothing new.

use std::time::Duration;

use super::line::{Line, NO_REGION};
use crate::sasmex::timing::{HISTORY_SECONDS, LIFETIME};

/// A line with its place in the outbox.
pub struct Heard {
    pub position: i64,
    pub arrived_ms: i64,
    pub line: Line,
}

pub struct Delivered {
    pub heard: Heard,
    /// The position of its quake's first line.
    pub quake: i64,
    pub record_id: String,
}

#[derive(Debug, PartialEq)]
pub enum Plan {
    Drop,
    Post { quake: i64, references: Vec<String> },
}

/// Decides on `next`, given the latest delivered lines, oldest first.
pub fn plan(next: &Heard, earlier: &[Delivered], window: Duration) -> Plan {
    // A source may repeat itself after a reconnection, however much later.
    if earlier.iter().any(|sent| sent.heard.line == next.line) {
        return Plan::Drop;
    }
    // With no region, nothing shows that it is the same quake.
    let own = earlier.iter().rfind(|first| {
        let is_same_region = first.heard.line.region == next.line.region && next.line.region != NO_REGION;
        first.quake == first.heard.position && is_same_region && is_within(window, &first.heard, next)
    });
    let quake = own.map_or(next.position, |first| first.quake);

    // Only alerts make an alert redundant. And an event must not reference an
    // alert: as an Update it would replace a warning that is still in force.
    let same_quake = earlier.iter().filter(|sent| sent.quake == quake);
    let is_covered = |state| {
        let mut lines = same_quake.clone().map(|sent| &sent.heard.line);
        lines.any(|line| line.states.contains(state) && (next.line.is_event || !line.is_event))
    };
    if next.line.states.iter().all(is_covered) {
        return Plan::Drop;
    }
    let hidden = hidden_quakes(next, quake, earlier, window);
    let replaced = earlier.iter().filter(|sent| match sent.heard.line.is_event {
        true => sent.quake == quake,
        false => !next.line.is_event && (sent.quake == quake || hidden.contains(&sent.quake)),
    });
    Plan::Post { quake, references: replaced.map(|sent| sent.record_id.clone()).collect() }
}

/// The other quakes whose warnings are in force, if they may warn a state that `next` lacks.
/// Many receivers read only the newest warning, so it must carry those states on.
fn hidden_quakes(next: &Heard, quake: i64, earlier: &[Delivered], window: Duration) -> Vec<i64> {
    let warnings = |lifetimes: u64| {
        earlier.iter().filter(move |Delivered { heard, quake: other, .. }| {
            let by_source = (next.line.time - heard.line.time).num_seconds().unsigned_abs();
            // A line from long before is history, and must neither be made fresh nor make another so.
            let apart = if heard.line.region == next.line.region { window.as_secs() } else { HISTORY_SECONDS as u64 };
            let is_recent =
                next.arrived_ms.abs_diff(heard.arrived_ms) <= lifetimes * LIFETIME.num_milliseconds() as u64;
            *other != quake && !heard.line.is_event && is_recent && by_source < lifetimes * apart
        })
    };
    let live: Vec<_> = warnings(1).map(|sent| sent.quake).collect();
    // A warning in force may itself carry the states of one from the minute before.
    let mut shown = warnings(2).chain(earlier.iter().filter(|sent| live.contains(&sent.quake)));
    let would_hide = shown.any(|sent| sent.heard.line.states.iter().any(|state| !next.line.states.contains(state)));
    if would_hide { live } else { Vec::new() }
}

/// Both clocks must agree, so that a fault in one cannot hide a new quake.
fn is_within(window: Duration, first: &Heard, next: &Heard) -> bool {
    let by_source = (next.line.time - first.line.time).num_milliseconds().unsigned_abs();
    let by_arrival = next.arrived_ms.abs_diff(first.arrived_ms);
    Duration::from_millis(by_source.max(by_arrival)) <= window
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Plays (kind, states and perhaps region, source's second, arrival second), and gives for
    /// each line the positions that it references, or "drop".
    fn play(lines: &[(&str, u32, i64)]) -> Vec<String> {
        let mut delivered = Vec::new();
        let mut results = Vec::new();
        for (position, (what, second, arrival)) in (1..).zip(lines) {
            let region = if what.split(',').count() == 2 { ",41203" } else { "" };
            let text = format!("84,3,{what}{region},2023/03/22,14:{:02}:{:02},0", second / 60, second % 60);
            let heard = Heard { position, arrived_ms: arrival * 1000, line: text.parse().unwrap() };
            match plan(&heard, &delivered, Duration::from_secs(60)) {
                Plan::Drop => results.push("drop".to_owned()),
                Plan::Post { quake, references } => {
                    results.push(references.join(" "));
                    delivered.push(Delivered { heard, quake, record_id: position.to_string() });
                }
            }
        }
        results
    }

    #[test]
    fn a_new_state_updates_and_a_known_one_is_dropped() {
        let lines = [("1,40", 0, 0), ("1,40/41", 1, 1), ("1,41", 2, 2), ("1,42", 3, 3)];
        assert_eq!(play(&lines), ["", "1", "drop", "1 2"]);
    }

    #[test]
    fn an_alert_raises_an_event_but_an_event_never_replaces_an_alert() {
        let lines = [("0,40", 0, 0), ("1,40", 1, 1), ("0,40", 2, 2), ("0,41", 3, 3)];
        assert_eq!(play(&lines), ["", "1", "drop", "1"]);
    }

    #[test]
    fn the_window_runs_from_the_first_line() {
        let lines = [("1,40", 0, 0), ("1,41", 60, 60), ("1,40/41", 61, 61)];
        assert_eq!(play(&lines), ["", "1", ""]);
    }

    #[test]
    fn a_warning_is_carried_on_for_as_long_as_it_is_in_force() {
        let updated = [("1,41", 0, 0), ("1,41/40", 50, 50), ("1,49,42204", 63, 63)];
        assert_eq!(play(&updated), ["", "1", "1 2"]);
        let carried = [("1,40", 0, 0), ("1,41,42204", 55, 55), ("1,41,41206", 63, 63)];
        assert_eq!(play(&carried), ["", "1", "2"]);
        let skewed = [("1,40", 100, 0), ("1,49,42204", 33, 3)];
        assert_eq!(play(&skewed), ["", "1"]);
    }

    #[test]
    fn lines_with_no_region_are_never_one_quake() {
        assert_eq!(play(&[("1,40,x", 0, 0), ("1,40,x", 57, 57)]), ["", ""]);
    }

    #[test]
    fn another_region_is_another_quake_with_its_own_window() {
        let lines = [("1,40", 0, 0), ("1,40,42204", 57, 57), ("1,40,42204", 58, 58), ("1,41,42204", 70, 70)];
        assert_eq!(play(&lines), ["", "", "drop", "2"]);
    }

    #[test]
    fn a_second_quake_carries_on_a_warning_that_it_would_hide() {
        let lines = [("1,40/41", 0, 0), ("0,42,42204", 1, 1), ("1,41,41206", 2, 2), ("1,45,45201", 90, 90)];
        assert_eq!(play(&lines), ["", "", "1", ""]);
    }

    #[test]
    fn either_clock_can_start_a_new_quake() {
        assert_eq!(play(&[("1,40", 0, 0), ("1,40", 90, 1)]), ["", ""]);
        assert_eq!(play(&[("1,40", 0, 0), ("1,40", 1, 90)]), ["", ""]);
    }

    #[test]
    fn a_stray_old_line_does_not_split_a_quake() {
        let lines = [("1,40", 600, 0), ("1,45", 0, 1), ("1,41", 602, 2)];
        assert_eq!(play(&lines), ["", "", "1"]);
    }

    #[test]
    fn an_exact_repeat_is_dropped_however_late() {
        assert_eq!(play(&[("1,40", 0, 0), ("1,40", 0, 900)]), ["", "drop"]);
    }
}
