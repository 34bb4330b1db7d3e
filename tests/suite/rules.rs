//! Each rule fires, alone, on a document with its one mistake, and not on the document without it.

use crate::support::*;
use cap_validate::{Input, Level, Reader, Rule, Version};
use std::collections::BTreeSet;

const SIGNATURE: &str = "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'>\
    <Transform Algorithm='http://www.w3.org/2000/09/xmldsig#enveloped-signature'/></Signature>";

/// The rule, the path after `/alert`, a document that keeps it, and one that breaks it.
fn cases() -> Vec<(&'static str, &'static str, String, String)> {
    let (v10, v11) = (clean(Version::V1dot0), clean(Version::V1dot1));
    let broken = |rule, path, document: String| (rule, path, CLEAN.to_owned(), document);
    let update = CLEAN.set("msgType", "Update").add("scope", "references", EARLIER);
    let embedded = CLEAN.add("uri", "derefUri", "YWJj");
    let hashed = embedded.add("derefUri", "digest", "a9993e364706816aba3e25717850c26c9cd0d89d");
    let heights = CLEAN.add("geocode", "altitude", "-10").add("altitude", "ceiling", "20.5");
    let circle = CLEAN.add("polygon", "circle", "1,1 0");
    let french = CLEAN.second_info(|info| {
        info.set("language", "fr")
            .set("event", "Vent")
            .set("headline", "Vent ce soir")
            .set("description", "Rafales.")
            .set("instruction", "Rentrez.")
    });
    let with = |rule, path, good: &str, name: &str, text: &str| (rule, path, good.to_owned(), good.set(name, text));
    let lacking = |rule, path, good: String, name: &str| (rule, path, good.clone(), good.without(name));
    const POLYGON: &str = "/info[1]/area[1]/polygon[1]";
    vec![
        broken("xml-well-formed", "/info[1]/event", CLEAN.swap("</event>", "</Event>")),
        broken("xml-stray-content", "", format!("\n{CLEAN}")),
        (
            "xml-dtd",
            "",
            CLEAN.swap("<alert", "<!DOCTYPE alert><alert"),
            CLEAN.swap("<alert", "<!DOCTYPE alert [<!ENTITY a 'b'>]><alert"),
        ),
        broken("not-cap", "", "<html><body>Not found</body></html>".to_owned()),
        broken("limit-exceeded", "/info[1]/event/b/b/b/b/b", CLEAN.set("event", &"<b>".repeat(70))),
        broken("schema-missing", "/info[1]/urgency", CLEAN.without("urgency")),
        broken("schema-repeated", "/info[1]/event[2]", CLEAN.add("event", "event", "Storm")),
        broken("schema-order", "/info[1]/contact", CLEAN.without("contact").add("language", "contact", "x")),
        broken("schema-unknown-element", "/info[1]/urgancy", CLEAN.replace("urgency>", "urgancy>")),
        broken("schema-attribute", "/info[1]/event", CLEAN.swap("<event>", "<event xml:lang='en'>")),
        broken("schema-content", "/info[1]/event", CLEAN.set("event", "<b>Gale</b>")),
        with("schema-enum", "/info[1]/severity", CLEAN, "severity", "Bad"),
        with("schema-type", "/info[1]/web", CLEAN, "web", "https://example.org/100%"),
        broken("alert-namespace", "/", CLEAN.swap(r#" xmlns="urn:oasis:names:tc:emergency:cap:1.2""#, "")),
        with("identifier-chars", "/identifier", CLEAN, "identifier", "a,b"),
        with("sender-chars", "/sender", CLEAN, "sender", "Weather Office"),
        (
            "datetime-no-zone-letter",
            "/sent",
            v10.set("sent", "2026-05-06T05:08:09Z"),
            v11.set("sent", "2026-05-06T05:08:09Z"),
        ),
        (
            "datetime-utc-sign",
            "/sent",
            v11.set("sent", "2026-05-06T05:08:09+00:00"),
            CLEAN.set("sent", "2026-05-06T05:08:09+00:00"),
        ),
        (
            "datetime-form",
            "/sent",
            v11.set("sent", "2026-05-06T07:08:09.0+02:00"),
            CLEAN.set("sent", "2026-05-06T07:08:09.0+02:00"),
        ),
        lacking("exercise-note", "/note", CLEAN.set("status", "Exercise").add("scope", "note", "Drill 4"), "note"),
        lacking("error-note", "/note", update.set("msgType", "Error").add("scope", "note", "Unreadable"), "note"),
        lacking("references-expected", "/references", update.clone(), "references"),
        with("references-form", "/references", &update, "references", "id-0"),
        with(
            "references-form-v10",
            "/references",
            &v10.add("scope", "references", "id-0/alerts@example.org"),
            "references",
            "id-0",
        ),
        with("references-separator", "/references", &update, "references", &format!("{EARLIER},{EARLIER}")),
        lacking(
            "restriction-expected",
            "/restriction",
            CLEAN.set("scope", "Restricted").add("scope", "restriction", "Police"),
            "restriction",
        ),
        (
            "restriction-unexpected",
            "/restriction",
            CLEAN.add("scope", "restriction", ""),
            CLEAN.add("scope", "restriction", "Police"),
        ),
        lacking(
            "addresses-required",
            "/addresses",
            CLEAN.set("scope", "Private").add("scope", "addresses", "ops"),
            "addresses",
        ),
        with("addresses-quoting", "/addresses", &CLEAN.add("scope", "addresses", r#""a b""#), "addresses", r#""a b"#),
        with("incidents-quoting", "/incidents", &CLEAN.add("scope", "incidents", r#""a b""#), "incidents", r#""a b"#),
        ("alert-info-expected", "/info[1]", update.without("info"), CLEAN.without("info")),
        with("language-tag", "/info[1]/language", CLEAN, "language", "English (US)"),
        (
            "certainty-very-likely",
            "/info[1]/certainty",
            v10.set("certainty", "Very Likely"),
            CLEAN.set("certainty", "Very Likely"),
        ),
        with("response-assess-public", "/info[1]/responseType[1]", CLEAN, "responseType", "Assess"),
        (
            "response-needs-instruction",
            "/info[1]/instruction",
            CLEAN.set("responseType", "None").without("instruction"),
            CLEAN.without("instruction"),
        ),
        with("value-name-acronym", "/info[1]/eventCode[1]/valueName", CLEAN, "valueName", "S.A.M.E."),
        with("pair-form-v10", "/info[1]/area[1]/geocode[1]", &v10, "geocode", "012345"),
        with(
            "headline-length",
            "/info[1]/headline",
            &CLEAN.set("headline", &"é".repeat(160)),
            "headline",
            &"é".repeat(161),
        ),
        with("web-absolute", "/info[1]/web", CLEAN, "web", "/gale"),
        with(
            "mime-type-form",
            "/info[1]/resource[1]/mimeType",
            &CLEAN.set("mimeType", "font/ttf; a=b"),
            "mimeType",
            "png",
        ),
        ("size-expected", "/info[1]/resource[1]/size", v11.without("size"), CLEAN.without("size")),
        with("size-non-negative", "/info[1]/resource[1]/size", CLEAN, "size", "-1"),
        lacking("uri-absolute", "/info[1]/resource[1]/uri", embedded.set("uri", "map.png"), "derefUri"),
        with(
            "deref-uri-base64",
            "/info[1]/resource[1]/derefUri",
            &hashed.set("uri", "map.png"),
            "derefUri",
            "https://example.org/map.png",
        ),
        with(
            "digest-sha1",
            "/info[1]/resource[1]/digest",
            &hashed.set("digest", "qZk+NkcGgWq6PiVxeFDCbJzQ2J0="),
            "digest",
            "a9993e",
        ),
        with("digest-mismatch", "/info[1]/resource[1]/digest", &hashed, "derefUri", "YWJk"),
        with("coordinate-form", POLYGON, CLEAN, "polygon", "1N,1E 1,2 2,2 1,1"),
        with(
            "coordinate-range",
            POLYGON,
            &CLEAN.set("polygon", "90,180 0,180 0,170 90,180"),
            "polygon",
            "91,1 1,2 2,2 91,1",
        ),
        with("polygon-form", POLYGON, &CLEAN.set("polygon", "1,1\n1,2\t2,2  1,1"), "polygon", "1,1,1,2,2,2,1,1"),
        with("polygon-closed", POLYGON, &CLEAN.set("polygon", "1,1 1,2 2,2 1.0,1.00"), "polygon", "1,1 1,2 2,2 2,1"),
        with("polygon-min-points", POLYGON, CLEAN, "polygon", "1,1 1,2 1,1"),
        with("circle-form", "/info[1]/area[1]/circle[1]", &circle, "circle", "1,1 -5"),
        broken("geocode-with-shape", "/info[1]/area[1]", CLEAN.without("polygon")),
        lacking("ceiling-needs-altitude", "/info[1]/area[1]/ceiling", heights.clone(), "altitude"),
        with("altitude-ceiling-order", "/info[1]/area[1]/ceiling", &heights, "altitude", "21"),
        with("altitude-numeric", "/info[1]/area[1]/altitude", &heights, "altitude", "10 m"),
        with(
            "entity-references",
            "/info[1]/description",
            &CLEAN.set("description", "R&amp;D; rain"),
            "description",
            "100&amp;nbsp;km/h",
        ),
        (
            "signature-enveloped",
            "/Signature[1]",
            CLEAN.after("info", SIGNATURE),
            CLEAN.after("info", &SIGNATURE.swap("enveloped-signature", "base64")),
        ),
        with(
            "polygon-self-intersects",
            POLYGON,
            &CLEAN.set("polygon", "0,179 0,-179 1,-179 1,179 0,179"),
            "polygon",
            "0,0 1,1 0,1 1,0 0,0",
        ),
        broken("polygon-empty", "/info[1]/area[1]/polygon[2]", CLEAN.after("polygon", "<polygon/>")),
        with("references-self", "/references", &update, "identifier", "id-0"),
        with("references-postdated", "/references", &update, "sent", "2026-05-06T05:00:00+02:00"),
        with(
            "text-html",
            "/info[1]/description",
            &CLEAN.set("description", "wind &lt;a few knots, p &lt; 5"),
            "description",
            "&lt;b>Gusts",
        ),
        ("same-text-different-language", "/info[2]/event", french.clone(), french.swap(">Vent<", ">Gale<")),
        with("expires-before-effective", "/info[1]/expires", CLEAN, "expires", "2026-05-06T07:00:00+02:00"),
        with("expired-when-sent", "/info[1]/expires", CLEAN, "expires", SENT),
        with(
            "onset-after-expires",
            "/info[1]/onset",
            &CLEAN.add("eventCode", "onset", "2026-05-06T19:00:00+02:00"),
            "onset",
            "2026-05-06T19:00:01+02:00",
        ),
        (
            "oet-code-name",
            "/info[1]/eventCode[2]",
            CLEAN.add_pair("eventCode", "OET:v1.2", "OET-218"),
            CLEAN.add_pair("eventCode", "wind", "OET-218"),
        ),
        with("required-text-empty", "/info[1]/area[1]/areaDesc", CLEAN, "areaDesc", " "),
        with("datetime-no-offset", "/sent", &v11, "sent", "2026-05-06T07:08:09"),
        with("datetime-fraction", "/sent", &v11, "sent", "2026-05-06T07:08:09.5+02:00"),
        with("datetime-year", "/sent", CLEAN, "sent", "2569-05-06T07:08:09+07:00"),
    ]
}

#[test]
fn each_rule_fires_alone_and_only_on_its_mistake() {
    for (rule, path, good, bad) in cases() {
        assert_eq!(check(&good).findings(), [], "{rule}");
        let report = check(&bad);
        assert_eq!(ids(report.findings()), [rule], "{:#?}", report.findings());
        let expected = if path.is_empty() { "/".to_owned() } else { format!("/alert{}", path.trim_end_matches('/')) };
        assert_eq!(
            (report.findings()[0].path.as_str(), report.findings()[0].level),
            (expected.as_str(), Rule::find(rule).unwrap().level)
        );
        assert!(report.findings()[0].position.is_some() && report.findings()[0].hint.is_some(), "{rule}");
    }
}

/// Rules that need another kind of input or reader: the rule, and a report with it and without.
fn other_cases() -> Vec<(&'static str, [cap_validate::Report; 2])> {
    let (reader, alert) = (Reader::new(), CLEAN.parse::<cap_validate::Alert>().unwrap());
    let latin1 = CLEAN.swap("UTF-8", "ISO-8859-1").set("event", "Tempête");
    let as_latin1 = |text: &str| text.chars().map(|character| character as u8).collect::<Vec<u8>>();
    let (json, protobuf) = (alert.to_json(), alert.to_protobuf());
    vec![
        (
            "xml-encoding",
            [reader.check(&as_latin1(&latin1.swap("ISO-8859-1", "UTF-8"))), reader.check(&as_latin1(&latin1))],
        ),
        ("xml-encoding-suspect", [reader.check(latin1.as_bytes()), reader.check(&as_latin1(&latin1))]),
        ("json-form", [&json[1..], &json].map(|json| reader.check(Input::Json(json.as_bytes())))),
        ("protobuf-form", [&protobuf[..44], &protobuf].map(|bytes| reader.check(Input::Protobuf(bytes)))),
        (
            "schema-pattern",
            [&CLEAN.set("sent", "2026-05-06T05:08:09Z"), CLEAN].map(|xml| Reader::new().schema_only().check(xml)),
        ),
    ]
}

#[test]
fn the_rules_of_other_inputs_fire_and_do_not() {
    for (rule, [bad, good]) in other_cases() {
        assert_eq!((ids(bad.findings()), ids(good.findings())), (vec![rule], vec![]));
    }
}

#[test]
fn every_checked_rule_has_a_case() {
    let tested = cases().into_iter().map(|case| case.0).chain(other_cases().into_iter().map(|case| case.0));
    let tested: BTreeSet<_> = tested.chain(crate::profile_rules::tested()).chain(crate::feeds::tested()).collect();
    let checked: Vec<_> = Rule::all().filter(|rule| rule.is_checked).map(|rule| rule.id).collect();
    assert_eq!(checked.iter().filter(|id| !tested.contains(*id)).collect::<Vec<_>>(), [&""; 0]);
    assert_eq!(checked.len(), tested.len(), "an id is listed twice");
}

#[test]
fn older_versions_only_warn_where_their_text_asks_less() {
    let v11 = clean(Version::V1dot1);
    for xml in [v11.set("polygon", "1,1 1,2 1,1"), v11.set("scope", "Private")] {
        let report = check(&xml);
        assert_eq!((report.findings()[0].level, report.findings()[0].section), (Level::Warning, None));
    }
}

#[test]
fn only_a_warning_must_outlast_its_sending() {
    let late = CLEAN.set("expires", "2026-05-06T07:00:00+02:00");
    assert_eq!(ids(check(&late).findings()), ["expires-before-effective"]);
    let late = late.add("eventCode", "effective", "2026-05-06T01:00:00+02:00");
    for xml in [late, CLEAN.set("expires", SENT)] {
        let follow_up = |kind: &str| xml.set("msgType", kind).add("scope", "references", EARLIER);
        assert_eq!(ids(check(&xml).findings()), ["expired-when-sent"]);
        assert_eq!(ids(check(&follow_up("Update")).findings()), ["expired-when-sent"]);
        for ended in [follow_up("Cancel"), xml.set("urgency", "Past"), xml.set("responseType", "AllClear")] {
            assert_eq!(check(&ended).findings(), [], "{ended}");
        }
    }
}

#[test]
fn an_onset_after_expiry_is_only_a_remark() {
    let report = check(&CLEAN.add("eventCode", "onset", "2026-05-08T00:00:00+02:00"));
    assert_eq!(report.findings().iter().map(|finding| finding.level).collect::<Vec<_>>(), [Level::Info]);
}

#[test]
fn an_event_term_goes_with_any_version_of_its_list() {
    let found = |name: &str, value: &str| ids(check(&CLEAN.add_pair("eventCode", name, value)).findings());
    for (name, value) in [("OET:v1.0", "OET-221"), (" OET:v1.2 ", " OET-218 "), ("local", "OETZ"), ("local", "aéé")] {
        assert!(found(name, value).is_empty(), "{name} {value}");
    }
    for (name, value) in [("OET", "OET-218"), ("OET:v", "OET-218"), ("wind", " oet-218"), ("OET:v1.2", "wind")] {
        assert_eq!(found(name, value), ["oet-code-name"], "{name} {value}");
    }
}

#[test]
fn the_texts_of_the_alert_itself_are_plain() {
    for (text, rule) in [("&lt;b>Police&lt;/b>", "text-html"), ("Police&amp;nbsp;only", "entity-references")] {
        for xml in [
            CLEAN.add("msgType", "source", text),
            CLEAN.set("scope", "Restricted").add("scope", "restriction", text),
            CLEAN.add("scope", "note", text),
        ] {
            assert_eq!(ids(check(&xml).findings()), [rule], "{xml}");
        }
    }
}

#[test]
fn a_system_message_needs_no_info() {
    assert_eq!(check(&CLEAN.without("info").set("status", "System")).findings(), []);
}

#[test]
fn a_signature_in_1_1_conforms_but_fails_the_schema() {
    let signed = clean(Version::V1dot1).after("info", SIGNATURE);
    assert!(check(&signed).findings().is_empty() && check(&signed).is_signed());
    assert!(!Reader::new().schema_only().check(&signed).conforms());
}

#[test]
fn findings_point_at_the_exact_element_past_those_that_were_dropped() {
    let rings =
        format!("<polygon/>\n<polygon>9,9</polygon>\n<x:polygon xmlns:x='urn:x'/><polygon>{RING}</polygon>\né<!---->");
    let xml = CLEAN
        .swap("<info>", "<info/><info>")
        .swap(&CLEAN.element("polygon"), &(rings.replace('é', "<!--é-->") + "<polygon>0,0 1,1 0,1 1,0 0,0</polygon>"));
    let report = check(&xml);
    let crossing = report.findings().last().unwrap();
    assert_eq!(
        (crossing.rule, crossing.path.as_str()),
        ("polygon-self-intersects", "/alert/info[2]/area[1]/polygon[4]")
    );
    let position = crossing.position.as_ref().unwrap();
    assert_eq!((position.line, position.column), (37, 16));
    assert_eq!(&xml[position.span.clone()], "<polygon>0,0 1,1 0,1 1,0 0,0</polygon>");
    assert_eq!(&position.excerpt[position.highlight.clone()], &xml[position.span.clone()]);
}

#[test]
fn positions_hold_after_repairs_to_the_text() {
    let xml = format!(
        "WXUS01 <header>\r\n{}",
        CLEAN.set("event", "R&D &nbsp;").without("urgency").add("severity", "urgency", "Past").replace('\n', "\r\n")
    );
    let report = check(&xml);
    assert_eq!(ids(report.findings()), ["xml-stray-content", "xml-well-formed", "entity-references", "schema-order"]);
    let shown: Vec<_> =
        report.findings()[1..].iter().map(|finding| &xml[finding.position.clone().unwrap().span]).collect();
    assert_eq!(shown, ["&", "&nbsp;", "<severity>Severe</severity>"]);
}

#[test]
fn all_findings_come_at_once_even_without_a_sender() {
    let xml = CLEAN
        .without("sender")
        .set("severity", "Bad")
        .set("polygon", "1,1 2,2")
        .set("expires", "2020-01-01T00:00:00+02:00");
    assert_eq!(
        ids(check(&xml).findings()),
        ["schema-missing", "schema-enum", "expires-before-effective", "polygon-closed"]
    );
}

#[test]
fn messages_say_how_to_fix_it() {
    let first = |xml: String| check(&xml).findings()[0].clone();
    assert_eq!(first(CLEAN.replace("headline>", "headLine>")).hint.unwrap(), "Did you mean `headline`?");
    assert_eq!(first(CLEAN.add("scope", "expires", SENT)).hint.unwrap(), "It belongs in `info`.");
    assert!(
        first(CLEAN.without("contact").add("language", "contact", "x"))
            .message
            .ends_with("after `web` and before `parameter`")
    );
    assert!(first(CLEAN.set("polygon", "99,9 99,8 98,8 99,9")).message.contains("swapped"));
    assert!(first(CLEAN.set("sent", "2569-05-06T07:08:09+07:00")).message.contains("Buddhist era it would be 2026"));
    assert!(first(CLEAN.set("severity", "Bad")).message.contains("`Bad`, expected one of Extreme, Severe"));
}
