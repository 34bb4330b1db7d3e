//! Each block's state at a time, and what a message ends.

use crate::support::*;
use cap_validate::State::*;
use cap_validate::{Alert, DateTime, Lifecycle, State, Version};

fn at(clock: &str) -> String {
    format!("2026-05-06T{clock}:00+02:00")
}

fn message(kind: &str, identifier: &str, clock: &str, references: &str) -> String {
    CLEAN.set("msgType", kind).set("identifier", identifier).set("sent", &at(clock)).add(
        "scope",
        "references",
        references,
    )
}

fn to(identifier: &str, clock: &str) -> String {
    format!("alerts@example.org,{identifier},{}", at(clock))
}

/// The state of the first message's first block, which must not depend on the order of recording.
fn state(messages: &[&str], clock: &str) -> State {
    let alerts: Vec<Alert> = messages.iter().map(|xml| xml.parse().unwrap()).collect();
    let (first, time) = (alerts[0].clone().into_latest(), at(clock).parse::<DateTime>().unwrap());
    let (mut forwards, mut backwards) = (Lifecycle::new(), Lifecycle::new());
    alerts.iter().for_each(|alert| drop(forwards.record(alert)));
    alerts.iter().rev().chain(&alerts).for_each(|alert| drop(backwards.record(alert)));
    assert_eq!(forwards.state(&first, &first.info[0], time), backwards.state(&first, &first.info[0], time));
    forwards.state(&first, &first.info[0], time)
}

#[test]
fn a_warning_is_upcoming_then_in_force_then_expired() {
    assert_eq!(["07:00", "08:00", "19:00"].map(|clock| state(&[CLEAN], clock)), [Upcoming, InForce, Expired]);
    assert_eq!(state(&[&CLEAN.add("eventCode", "onset", &at("18:00"))], "08:00"), InForce);
}

#[test]
fn a_reference_ends_its_message_from_when_it_was_sent_whatever_time_it_gives() {
    for (kind, ended) in [("Update", Replaced), ("Cancel", Cancelled), ("Ack", InForce), ("Alert", InForce)] {
        let later = message(kind, "id-2", "12:00", &to("id-1", "00:00"));
        assert_eq!(["11:59", "12:00"].map(|clock| state(&[CLEAN, &later], clock)), [InForce, ended]);
        assert_eq!(state(&[CLEAN, &later.set("status", "Test")], "13:00"), InForce);
        assert_eq!(state(&[CLEAN, &later.swap("<references>alerts@", "<references>other@")], "13:00"), InForce);
    }
    let cancel = message("Cancel", "id-2", "12:00", &to("id-1", "07:00")).parse::<Alert>().unwrap();
    let old = cancel.into_version(Version::V1dot0).unwrap().alert.to_string();
    assert!(old.contains(">id-1/alerts@example.org<"));
    assert_eq!(state(&[CLEAN, &old], "13:00"), Cancelled);
}

#[test]
fn an_identifier_may_be_used_again() {
    let (cancel, again) =
        (message("Cancel", "id-2", "12:00", &to("id-1", "07:00")), message("Alert", "id-1", "14:00", ""));
    assert_eq!(state(&[&again, CLEAN, &cancel], "15:00"), InForce);
    assert_eq!(["13:00", "15:00"].map(|clock| state(&[CLEAN, &again], clock)), [InForce, Replaced]);
    assert_eq!(state(&[&message("Update", "id-1", "14:00", &to("id-1", "07:00")), CLEAN], "15:00"), InForce);
}

#[test]
fn an_all_clear_is_no_warning() {
    let all_clear = CLEAN.set("responseType", "AllClear");
    let marked = |name, value| CLEAN.add_pair("parameter", name, value);
    let canadian = "layer:EC-MSC-SMC:1.1:Alert_Location_Status";
    for (xml, expected) in [
        (all_clear.set("msgType", "Cancel"), AllClear),
        (CLEAN.set("msgType", "Cancel"), Cancelled),
        (marked(canadian, "transitioned_out"), AllClear),
        (marked(canadian, "active"), InForce),
        (marked("awareness_level", "1; green; Minor"), AllClear),
        (marked("awareness_level", "2; yellow; Moderate"), InForce),
        (marked("awareness_type", "1; Wind"), InForce),
    ] {
        assert_eq!(state(&[&xml], "08:00"), expected, "{xml}");
    }
    assert_eq!(["07:00", "08:00", "19:00"].map(|clock| state(&[&all_clear], clock)), [AllClear, AllClear, Expired]);
}

#[test]
fn recording_says_what_ended_and_what_matched_nothing() {
    let mut lifecycle = Lifecycle::new();
    let mut record = |xml: &str| {
        let effect = lifecycle.record(&xml.parse().unwrap());
        let ended: Vec<_> = effect.ended.iter().map(ToString::to_string).collect();
        (ended, effect.unmatched.iter().map(|to| to.identifier.to_string()).collect::<Vec<_>>())
    };
    let cancel = message("Cancel", "id-2", "12:00", &format!("{} {}", to("id-1", "00:00"), to("id-9", "00:00")));
    assert_eq!(record(CLEAN), (vec![], vec![]));
    assert_eq!(record(&cancel), (vec![format!("alerts@example.org,id-1,{SENT}")], vec!["id-9".to_owned()]));
    assert_eq!(record(&cancel), (vec![], vec!["id-9".to_owned()]));
}
