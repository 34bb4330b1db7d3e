//! Language, time, place, and the set of current alerts.

use crate::support::*;
use cap_validate::geo::{Point, Polygon};
use cap_validate::v1dot2::Alert;
use cap_validate::{Coverage, CurrentAlerts, DateTime};
use proptest::prelude::*;

fn time(clock: &str) -> DateTime {
    format!("2026-05-06T{clock}+02:00").parse().unwrap()
}

fn point(text: &str) -> Point {
    text.parse().unwrap()
}

#[test]
fn the_best_language_gives_all_its_blocks() {
    let block = |language: &'static str, event: &'static str| {
        move |info: &str| info.set("language", language).set("event", event)
    };
    let alert: Alert = CLEAN
        .second_info(block("es-MX", "c"))
        .second_info(block("es-ES", "b"))
        .second_info(block("ES-es", "a"))
        .parse()
        .unwrap();
    let events =
        |preferred: &[&str]| alert.info_for(preferred).iter().map(|info| info.event.as_str()).collect::<Vec<_>>();
    assert_eq!(events(&["es-mx"]), ["c"]);
    assert_eq!(events(&["de", "es_AR", "en-US"]), ["a", "b"]);
    assert_eq!((events(&["ja"]), events(&[])), (vec!["Gale"], vec!["Gale"]));
}

#[test]
fn in_force_from_effective_until_expires() {
    let at = |xml: &str, clocks: [&str; 4]| clocks.map(|clock| xml.parse::<Alert>().unwrap().is_in_force(time(clock)));
    assert_eq!(at(CLEAN, ["07:08:08", "07:08:09", "18:59:59", "19:00:00"]), [false, true, true, false]);
    let later = CLEAN.add("eventCode", "effective", "2026-05-06T12:00:00+02:00").without("expires");
    assert_eq!(at(&later, ["08:00:00", "11:59:59", "12:00:00", "23:59:59"]), [false, false, true, true]);
    assert_eq!(at(&CLEAN.set("msgType", "Cancel"), ["08:00:00"; 4]), [false; 4]);
}

#[test]
fn an_area_of_codes_adds_doubt_unless_a_sibling_draws_it() {
    let beside = |xml: &str, name, code| {
        let area = format!("<area><areaDesc>Town</areaDesc>{}</area>", pair("geocode", name, code));
        xml.after("area", &area).parse::<Alert>().unwrap().covers(point("9,9"))
    };
    assert_eq!(beside(CLEAN, "WARNCELLID", "803159016"), Coverage::Outside);
    assert_eq!(beside(&CLEAN.set("areaDesc", "Town"), "SAME", "012345"), Coverage::Outside);
    assert_eq!(beside(CLEAN, "SAME", "012345"), Coverage::Unknown);
    assert_eq!(beside(&CLEAN.set("areaDesc", "polygonal event area"), "CELL", "1"), Coverage::Outside);
    assert_eq!(beside(CLEAN, "SAME", "012346"), Coverage::Unknown);
    assert_eq!(beside(&CLEAN.without("polygon"), "WARNCELLID", "803159016"), Coverage::Unknown);
}

#[test]
fn a_geocode_alone_leaves_coverage_unknown() {
    let covers = |xml: &str, place| xml.parse::<Alert>().unwrap().covers(point(place));
    assert_eq!([covers(CLEAN, "1.2,1.8"), covers(CLEAN, "1.8,1.2")], [Coverage::Inside, Coverage::Outside]);
    assert_eq!(covers(&CLEAN.add("polygon", "circle", "0,180 112"), "0,-179"), Coverage::Inside);
    assert_eq!(covers(&CLEAN.without("polygon"), "1.2,1.8"), Coverage::Unknown);
    assert_eq!(covers(&CLEAN.after("area", "<area><areaDesc>Inland</areaDesc></area>"), "9,9"), Coverage::Unknown);
}

#[test]
fn rings_hold_their_edges_and_may_cross_the_antimeridian_or_circle_a_pole() {
    for (ring, inside, outside) in [
        ("0,0 0,4 4,4 2,2 4,0 0,0", ["0,0", "0,2", "2,1"], ["3,2", "2,5", "4,2"]),
        ("0,170 0,-170 9,-170 9,170 0,170", ["5,180", "5,-175", "5,175"], ["5,0", "5,169", "10,180"]),
        ("0,170 0,180 0,-180 0,-170 9,-170 9,170 0,170", ["5,180", "5,-175", "5,175"], ["5,0", "50,0", "10,180"]),
        ("80,0 80,120 80,-120 80,0", ["85,10", "90,0", "81,-179"], ["79,0", "0,0", "-85,0"]),
        ("-90,-180 -90,180 90,180 90,-180 -90,-180", ["0,0", "45,179", "-45,-179"], ["", "", ""]),
    ] {
        let polygon: Polygon = ring.parse().unwrap();
        assert!(inside.iter().all(|place| polygon.contains(point(place))), "{ring}");
        assert!(
            outside.iter().filter(|place| !place.is_empty()).all(|place| !polygon.contains(point(place))),
            "{ring}"
        );
    }
}

fn message(id: &str, kind: &str, clock: &str, earlier: &[&Alert]) -> Alert {
    let mut alert: Alert = CLEAN.set("identifier", id).set("msgType", kind).parse().unwrap();
    (alert.sent, alert.references) = (time(clock), Some(earlier.iter().map(|alert| alert.reference()).collect()));
    alert
}

fn history() -> Vec<Alert> {
    let [a, b, c, d, e] = ["a", "b", "c", "d", "e"].map(|id| message(id, "Alert", "08:00:00", &[]));
    let a2 = message("a2", "Update", "08:10:00", &[&a]);
    let a3 = message("a3", "Update", "08:20:00", &[&a2]);
    let cancel_b = message("b2", "Cancel", "08:10:00", &[&b]);
    let test_cancel =
        Alert { status: cap_validate::v1dot2::Status::Test, ..message("c2", "Cancel", "08:10:00", &[&c]) };
    let acknowledgement = message("c3", "Ack", "08:10:00", &[&c]);
    let same_id_update = message("d", "Update", "08:30:00", &[&d]);
    let cancel_e = message("e2", "Cancel", "08:10:00", &[&e]);
    let e_again = message("e", "Alert", "08:40:00", &[]);
    vec![a.clone(), a, a2, a3, b, cancel_b, c, test_cancel, acknowledgement, d, same_id_update, e, cancel_e, e_again]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn current_alerts_do_not_depend_on_the_order_of_arrival(messages in Just(history()).prop_shuffle()) {
        let current: CurrentAlerts = messages.into_iter().collect();
        let standing: Vec<_> = current.in_force(time("09:00:00")).map(|alert| (alert.identifier.as_str(), alert.sent)).collect();
        prop_assert_eq!(standing, [("a3", time("08:20:00")), ("c", time("08:00:00")), ("d", time("08:30:00")), ("e", time("08:40:00"))]);
    }
}

#[test]
fn pruning_frees_what_has_expired_and_nothing_else() {
    let mut current: CurrentAlerts = history().into_iter().chain([CLEAN.without("expires").parse().unwrap()]).collect();
    current.prune(time("18:00:00"));
    assert_eq!(current.iter().count(), 5);
    current.prune(time("19:00:00"));
    assert_eq!(current.iter().map(|alert| alert.identifier.as_str()).collect::<Vec<_>>(), ["id-1"]);
}

#[test]
fn an_update_refers_to_the_whole_chain_and_keeps_the_audience() {
    let first: Alert = CLEAN.set("scope", "Private").add("scope", "addresses", "ops").parse().unwrap();
    let second = first.update("id-2".parse().unwrap(), time("08:00:00")).build().unwrap();
    let cancel = second.cancel("id-3".parse().unwrap(), time("09:00:00")).build().unwrap();
    assert_eq!(cancel.references.unwrap().into_inner(), [first.reference(), second.reference()]);
    assert_eq!((cancel.scope, cancel.addresses), (first.scope, first.addresses));
}
