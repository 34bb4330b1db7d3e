//! XML alerts end to end, and JSON as lines or an array.

use crate::support::*;
use cap_validate::{Alert, Container, Document, Input, Limits, Reader};

fn named(identifier: &str) -> String {
    CLEAN.set("identifier", identifier)
}

fn json(identifier: &str) -> String {
    named(identifier).parse::<Alert>().unwrap().to_json()
}

/// Each alert's identifier, or else the rule that refused it.
fn outcomes(document: &Document) -> Vec<&str> {
    let outcome = document.alerts().iter().map(|report| report.alert());
    outcome
        .map(|alert| alert.map_or_else(|error| error.findings()[0].rule, |alert| alert.identifier().as_str()))
        .collect()
}

#[test]
fn alerts_end_to_end_are_each_read_in_their_own_encoding() {
    let latin: Vec<u8> = named("é2").swap("UTF-8", "ISO-8859-1").chars().map(|c| c as u8).collect();
    let bare = named("é4").split_once('\n').unwrap().1.to_owned();
    let stream =
        [named("é1").as_bytes(), &latin, "\u{FEFF}".as_bytes(), named("é3").as_bytes(), bare.as_bytes()].concat();
    let document = Reader::new().check_document(&stream);
    assert_eq!((document.container(), outcomes(&document)), (Some(Container::Sequence), vec!["é1", "é2", "é3", "é4"]));
    assert!(document.conforms());

    let wide: Vec<u8> =
        format!("\u{FEFF}{}{}", named("a"), named("b")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(outcomes(&Reader::new().check_document(&wide)), ["a", "b"]);
}

#[test]
fn an_alert_that_is_cut_short_hides_no_later_one_and_lines_count_on() {
    let stream = [&named("a")[..300], &named("b"), &named("c").set("status", "actual")].concat();
    let document = Reader::new().check_document(&stream);
    assert_eq!(outcomes(&document), ["xml-well-formed", "b", "c"]);
    let position = document.alerts()[2].findings()[0].position.clone().unwrap();
    assert_eq!(stream.lines().nth(position.line - 1), Some("  <status>actual</status>"));
    assert_eq!(&stream[position.span], "<status>actual</status>");
}

#[test]
fn a_list_may_be_larger_than_an_alert_and_is_held_to_a_feeds_limits() {
    let mut limits = Limits::default();
    (limits.alert_bytes, limits.feed_alerts) = (2 * CLEAN.len(), 4);
    let (xml, lines) = (CLEAN.repeat(5), (json("id-1") + "\n").repeat(5));
    let (xml, lines) = (limits.read_to_end(xml.as_bytes()).unwrap(), limits.read_to_end(lines.as_bytes()).unwrap());
    for input in [Input::Xml(&xml), Input::Json(&lines)] {
        let document = Reader::new().limits(limits).check_document(input);
        assert_eq!((outcomes(&document), ids(document.findings())), (vec!["id-1"; 4], vec!["limit-exceeded"]));
    }
}

#[test]
fn json_is_read_as_lines_or_an_array_and_a_broken_value_hides_no_other() {
    let (a, b) = (json("a"), json("b"));
    for (text, expected) in [
        (format!("{a}\r\n\r\n{b}\r\n"), &["a", "b"][..]),
        (format!("\u{FEFF}[ {a} ,\n {b} ]"), &["a", "b"]),
        (format!("{}\n{b}\n{{]\n{a}", &a[..99]), &["json-form", "b", "json-form", "a"]),
        (format!("[{a},7,{b}"), &["a", "json-form", "b", "json-form"]),
        (format!("{}{}\n{a}", "[".repeat(100_000), "]".repeat(100_000)), &["limit-exceeded", "a"]),
        ("[]".to_owned(), &[]),
    ] {
        let document = Reader::new().check_document(Input::Json(text.as_bytes()));
        assert_eq!((document.container(), &outcomes(&document)[..]), (Some(Container::Json), expected), "{text:.200}");
        assert_eq!(document.is_quiet(), expected.is_empty());
    }
    assert_eq!(Reader::new().check_document(Input::Json(a.as_bytes())).container(), None);
}

#[test]
fn bad_bytes_count_against_their_own_line_only() {
    let bad: Vec<u8> = json("é").chars().map(|c| c as u8).collect();
    let lines = [json("a").as_bytes(), &bad, json("b").as_bytes()].join(&b'\n');
    assert_eq!(outcomes(&Reader::new().check_document(Input::Json(&lines))), ["a", "xml-encoding", "b"]);
}

#[test]
fn a_broken_entry_of_an_array_hides_no_other_however_it_is_laid_out() {
    let (a, b) = (json("a"), json("b"));
    let faults =
        [a.swap("\"Actual\"", "Actual"), a.swap("\"Actual\"", "\"Actual"), a.swap("]", ""), a[..99].to_owned()];
    for broken in faults {
        for gap in [",", ", ", ",\n    ", ",\n"] {
            let text = format!("[{a}{gap}{broken}{gap}{b}{gap}{broken}{gap}{a}]");
            let document = Reader::new().check_document(Input::Json(text.as_bytes()));
            assert_eq!(outcomes(&document), ["a", "json-form", "b", "json-form", "a"], "{text}");
        }
    }
    let unlike = format!("[{{\"x\": y}}, {a} {b}]");
    let document = Reader::new().check_document(Input::Json(unlike.as_bytes()));
    assert_eq!(outcomes(&document), ["json-form", "a", "json-form", "b"]);
}

fn undeclared(alert: &str) -> &str {
    alert.split_once('\n').unwrap().1
}

#[test]
fn an_alert_may_be_cut_short_anywhere() {
    let signature = "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'><SignedInfo/></Signature>";
    let rich = named("x").set("event", "<![CDATA[Gale]]><!-- checked -->").after("info", signature);
    let (a, b) = (named("a"), named("b").set("headline", "<![CDATA[Gale]]><!-- checked -->").after("info", signature));
    for end in ["<?x", "<?xml vers", "?>", "<![CDATA[Ga", "<!-- che", "<SignedInfo/>"] {
        let cut = &rich[..rich.find(end).unwrap() + end.len()];
        for next in [&b, &named("b")] {
            let document = Reader::new().check_document(&format!("{a}{cut}{next}{a}"));
            let found = outcomes(&document);
            assert!(matches!(found[..], ["a", _, "b", "a"]) && !document.conforms(), "{end}: {found:?}");
        }
    }
    let cut = &rich[..rich.find("<SignedInfo/>").unwrap()];
    let bare = [cut, b.as_str(), a.as_str()].map(undeclared).concat();
    assert_eq!(outcomes(&Reader::new().check_document(&bare))[1..], ["b", "a"]);
}

#[test]
fn an_alert_that_a_whole_one_quotes_is_none_of_the_streams() {
    let quoted = named("quoted");
    let with_section = quoted.set("event", "<![CDATA[Gale]]>").replace("]]>", "]]]]><![CDATA[>");
    let object = format!("<Object>{}</Object>", undeclared(&quoted));
    for quoting in [
        named("a").set("description", &format!("<![CDATA[{quoted}]]>")),
        named("a").set("description", &format!("<![CDATA[{with_section}]]>")),
        named("a").after("scope", &format!("<!-- {quoted} -->")),
        named("a")
            .after("info", &format!("<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'>{object}</Signature>")),
    ] {
        let document = Reader::new().check_document(&(quoting + &named("b")));
        assert_eq!(outcomes(&document)[1..], ["b"]);
    }
}
