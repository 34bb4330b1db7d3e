//! Input past a limit is refused by name, and large input below the limits is read.

use crate::support::*;
use cap_validate::{Input, Level, Limits, Policy, Reader};
use std::io::Read;

fn reader(change: impl FnOnce(&mut Limits)) -> Reader {
    let mut limits = Limits::default();
    change(&mut limits);
    Reader::new().limits(limits)
}

#[test]
fn each_limit_is_exact_and_named() {
    type Setter = fn(&mut Limits, usize);
    let limits: [(Setter, usize, &str); 2] = [
        (|limits, n| limits.alert_bytes = n, CLEAN.len(), "bytes for an alert"),
        (|limits, n| limits.depth = n, 5, "nested elements"),
    ];
    for (set, enough, unit) in limits {
        assert!(reader(|limits| set(limits, enough)).read(CLEAN).is_ok());
        let error = reader(|limits| set(limits, enough - 1)).read(CLEAN).unwrap_err().to_string();
        assert!(error.contains(&format!("limit of {} {unit}", enough - 1)), "{error}");
    }
    assert!(reader(|limits| limits.nodes = 50).read(CLEAN).unwrap_err().to_string().contains("50 XML nodes"));
}

#[test]
fn many_small_parts_count_as_nodes_in_every_format() {
    let xml = CLEAN.after("info", &CLEAN.element("info").repeat(99));
    let alert: cap_validate::Alert = xml.parse().unwrap();
    let (json, protobuf) = (alert.to_json(), alert.to_protobuf());
    for input in [Input::XmlText(&xml), Input::Json(json.as_bytes()), Input::Protobuf(&protobuf)] {
        assert!(reader(|limits| limits.nodes = 20_000).read(input).is_ok());
        assert_eq!(ids(reader(|limits| limits.nodes = 2000).check(input).findings()), ["limit-exceeded"]);
    }
}

#[test]
fn a_feed_has_its_own_limits() {
    let feed = format!("<alerts>{}</alerts>", CLEAN.split_once('\n').unwrap().1.repeat(3));
    assert!(reader(|limits| limits.alert_bytes = CLEAN.len()).check_document(&feed).conforms());
    assert!(
        reader(|limits| limits.feed_bytes = 100).check_document(&feed).findings()[0]
            .message
            .contains("100 bytes for a feed")
    );
    let two = reader(|limits| limits.feed_alerts = 2).check_document(&feed);
    assert_eq!((two.alerts().len(), ids(two.findings())), (2, vec!["limit-exceeded"]));
}

#[test]
fn deep_nesting_is_refused_without_recursion() {
    let nested = "<a>".repeat(100_000) + &"</a>".repeat(100_000);
    let signature = format!("<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'>{nested}</Signature>");
    for xml in [CLEAN.set("event", &nested), CLEAN.after("info", &signature), format!("<alerts>{nested}</alerts>")] {
        let document = Reader::new().check_document(&xml);
        let findings = document.alerts().first().map_or(document.findings(), |report| report.findings());
        assert_eq!(ids(findings), ["limit-exceeded"]);
    }
    assert!(
        Reader::new()
            .read(Input::Json("[".repeat(100_000).as_bytes()))
            .unwrap_err()
            .to_string()
            .contains("limit of 64")
    );
}

#[test]
fn an_endless_stream_is_read_no_further_than_the_limit() {
    let mut limits = Limits::default();
    (limits.alert_bytes, limits.feed_bytes) = (100_000, 300_000);
    assert_eq!(limits.read_to_end(b"<alert>".chain(std::io::repeat(b' '))).unwrap().len(), 100_001);
    assert_eq!(limits.read_to_end(b"<feed>".chain(std::io::repeat(b' '))).unwrap().len(), 300_001);
}

#[test]
fn findings_past_the_limit_are_counted_and_still_decide() {
    let many = CLEAN.after("polygon", &"<polygon/>".repeat(5000));
    let report = check(&many);
    assert_eq!((report.findings().len(), report.omitted(), report.count(Level::Warning)), (1000, 4000, 5000));
    let report = check(&many.add("geocode", "altitude", "high"));
    assert!(!report.conforms());
    assert_eq!(ids(report.alert().unwrap_err().findings()), ["altitude-numeric"]);
}

#[test]
fn a_crossing_is_found_in_a_ring_of_10_000_points() {
    // A comb, whose teeth all span the same longitudes: the worst case for a sweep.
    let mut points: Vec<String> = (0..10_000).map(|i| format!("{},{}", f64::from(i) / 1000.0, 1 + i % 2)).collect();
    points.extend(["10,0".to_owned(), "0,0".to_owned(), "0,1".to_owned()]);
    assert_eq!(check(&CLEAN.set("polygon", &points.join(" "))).findings(), []);
    points.swap(7000, 7004);
    assert_eq!(ids(check(&CLEAN.set("polygon", &points.join(" "))).findings()), ["polygon-self-intersects"]);
}

/// With room for few findings, runs of unknown elements are kept out of the tree. With room for all, they are not.
#[test]
fn a_flood_of_unknown_elements_is_counted_and_hides_nothing() {
    let flood = "<x/>\n<y>text</y><z ></z>".repeat(400);
    let check = |xml: &str, findings| {
        let report = reader(|limits| limits.findings = findings).policy(Policy::Salvage).check(xml);
        let alert = report.alert().cloned().map_err(|error| error.findings()[0].position.clone());
        (report.count(Level::Error), report.findings().first().cloned(), alert)
    };
    let odd = ["", "<x>&</x>", "<x>]]></x>", "<x></y>", "<x>\0</x>", "<p:x/>", "<x a='1' a='2'/>", "<note>n</note>"];
    for (before, odd) in
        ["<status>", "<event>", "</event>", "<areaDesc>"].into_iter().flat_map(|at| odd.map(|odd| (at, odd)))
    {
        let xml = CLEAN.swap(before, &format!("{flood}{odd}{flood}{before}")).swap("?>", "?><!DOCTYPE alert>");
        assert_eq!(check(&xml, 5), check(&xml, usize::MAX), "{odd} before {before}");
    }
    assert_eq!(check(&CLEAN.swap("<event>", &format!("<!--\r-->{flood}<event>")), 5).0, 1200);
}
