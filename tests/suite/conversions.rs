//! Between versions, and to and from JSON and protobuf.

use crate::support::*;
use cap_validate::ChangeKind::{self, *};
use cap_validate::prost::Message;
use cap_validate::{Alert, Input, Policy, Reader, Version, protobuf, v1dot0, v1dot1, v1dot2};

fn convert(xml: &str, version: Version) -> (String, Vec<(ChangeKind, String)>) {
    let conversion = xml.parse::<Alert>().unwrap().into_version(version).unwrap();
    assert_eq!(conversion.alert.version(), version);
    assert_schema_valid(&conversion.alert.to_string());
    (
        conversion.alert.to_string(),
        conversion.changes.into_iter().map(|change| (change.kind, change.path.replace("/alert/", ""))).collect(),
    )
}

fn changes<const N: usize>(expected: [(ChangeKind, &str); N]) -> Vec<(ChangeKind, String)> {
    expected.map(|(kind, path)| (kind, path.to_owned())).into()
}

#[test]
fn an_upgrade_reports_each_default_and_loss() {
    let old =
        clean(Version::V1dot0).add("msgType", "password", "x").add("scope", "references", &format!("a/b {EARLIER}"));
    let old = old
        .without("scope")
        .without("category")
        .without("mimeType")
        .set("certainty", "Very Likely")
        .set("parameter", "a=b=c")
        .set("geocode", "012345");
    let (new, changed) = convert(&old, Version::V1dot2);
    let expected = CLEAN
        .add("scope", "references", EARLIER)
        .set("category", "Other")
        .without("responseType")
        .set("mimeType", "application/octet-stream");
    let expected = expected
        .swap("EAS-ORG", "a")
        .swap("WXR", "b=c")
        .swap(&CLEAN.element("geocode"), &pair("geocode", "", "012345"));
    assert_eq!(new, expected.parse::<Alert>().unwrap().to_string());
    assert_eq!(
        changed,
        changes([
            (Lost, "password"),
            (Defaulted, "scope"),
            (Lost, "references"),
            (Defaulted, "info[1]/category[1]"),
            (Defaulted, "info[1]/area[1]/geocode[1]"),
            (Lost, "info[1]/certainty"),
            (Defaulted, "info[1]/resource[1]/mimeType"),
        ])
    );
}

#[test]
fn a_missing_scope_never_widens_the_audience() {
    for (element, scope) in [("addresses", "Private"), ("restriction", "Restricted")] {
        let old = clean(Version::V1dot0).add("scope", element, "police").without("scope");
        assert!(convert(&old, Version::V1dot1).0.contains(&format!("<scope>{scope}</scope>")));
    }
    assert_eq!(
        convert(&clean(Version::V1dot1).set("scope", "Private"), Version::V1dot2).1,
        changes([(NeedsReview, "addresses")])
    );
}

#[test]
fn a_downgrade_reports_each_loss() {
    let new = CLEAN.add("responseType", "responseType", "AllClear").add("responseType", "responseType", "Avoid");
    let (v11, changed) = convert(&new, Version::V1dot1);
    assert_eq!(
        (v11, changed),
        (
            clean(Version::V1dot1),
            changes([(Lost, "info[1]/responseType[2]"), (NeedsReview, "info[1]/responseType[3]")])
        )
    );

    let slashed = EARLIER.swap("id-0", "a/b");
    let new = CLEAN
        .add("scope", "references", &format!("{EARLIER} {slashed}"))
        .set("category", "CBRNE")
        .set("certainty", "Observed");
    let (v10, changed) =
        convert(&new.set("uri", "map.png").add("uri", "derefUri", "YWJj").swap("EAS-ORG", "a=b"), Version::V1dot0);
    let expected = clean(Version::V1dot0).add("scope", "references", &format!("id-0/alerts@example.org {slashed}"));
    let expected =
        expected.set("category", "Other").set("certainty", "Very Likely").without("uri").set("parameter", "a%3Db=WXR");
    assert_eq!(v10, expected.parse::<Alert>().unwrap().to_string());
    let lost = [
        "references",
        "info[1]/parameter[1]",
        "info[1]/responseType[1]",
        "info[1]/category[1]",
        "info[1]/certainty",
        "info[1]/resource[1]/derefUri",
        "info[1]/resource[1]/uri",
    ];
    assert_eq!(changed, changes(lost.map(|path| (Lost, path))));
}

#[test]
fn a_draft_never_reaches_1_0() {
    let draft: Alert = CLEAN.set("status", "Draft").parse().unwrap();
    assert!(draft.into_version(Version::V1dot0).unwrap_err().to_string().contains("Draft"));
}

#[test]
fn a_versioned_type_parses_older_documents_and_refuses_newer_ones() {
    assert!(clean(Version::V1dot0).parse::<v1dot2::Alert>().unwrap().to_string().contains("cap:1.2"));
    assert!(CLEAN.parse::<v1dot1::Alert>().unwrap_err().to_string().contains("the alert is CAP 1.2"));
}

#[test]
fn what_the_schema_cannot_hold_has_one_spelling_in_every_format() {
    let mut alert: v1dot2::Alert = CLEAN.parse().unwrap();
    alert.info[0].categories.clear();
    alert.info[0].resources[0].size = Some(u64::MAX);
    let expected: Alert = CLEAN.set("category", "Other").set("size", &i64::MAX.to_string()).parse().unwrap();
    assert_eq!(Alert::from_protobuf(&Alert::from(alert.clone()).to_protobuf()).unwrap(), expected);

    alert.info[0].event = "a\0\u{FFFF}\r\n]]>".to_owned();
    let expected: Alert = expected.to_string().set("event", "a\u{FFFD}\u{FFFD}&#13;\n]]&gt;").parse().unwrap();
    assert_eq!(alert.to_string(), expected.to_string());
    assert_eq!(Alert::from_json(Alert::from(alert).to_json()).unwrap(), expected);

    let reference = v1dot0::Reference { sender: "s".parse().unwrap(), identifier: "a/b".parse().unwrap(), sent: None };
    assert_eq!(reference.to_string(), "a%2Fb/s");
}

#[test]
fn json_uses_element_names_and_takes_its_keys_in_any_order() {
    let alert: Alert = CLEAN.add("geocode", "altitude", "-0.5").parse().unwrap();
    let mut json = serde_json::to_value(&alert).unwrap();
    assert_eq!(
        json["info"][0]["area"][0],
        serde_json::json!({
            "areaDesc": "Coast", "polygon": [RING], "geocode": [{"valueName": "SAME", "value": "012345"}], "altitude": -0.5
        })
    );
    json["note"] = serde_json::Value::Null;
    json["info"][0]["category"] = "Met".into();
    assert_eq!(serde_json::from_value::<Alert>(json).unwrap(), alert);
}

#[test]
fn json_gets_the_same_findings_and_policies() {
    let json = CLEAN.parse::<Alert>().unwrap().to_json();
    let open = json.swap("2,2 1,1", "2,2");
    let error = Alert::from_json(&open).unwrap_err();
    assert_eq!(
        (error.findings()[0].path.as_str(), &error.findings()[0].position),
        ("/alert/info[1]/area[1]/polygon[1]", &None)
    );
    assert_eq!(Reader::new().policy(Policy::Salvage).read(Input::Json(open.as_bytes())).unwrap().to_json(), json);
    for (bad, cause) in [
        (json.swap(r#""version":"1.2","#, ""), "`version`"),
        (json.swap(r#""status""#, r#""status":"Test","status""#), "schema-repeated"),
        (json.swap(r#""scope""#, r#""a><b":1,"scope""#), "not an element's name"),
        (json.swap("Gale", r"\u0007"), "U+0007"),
    ] {
        assert!(Alert::from_json(bad).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn protobuf_is_held_to_the_rules_of_cap() {
    type Mistake = fn(&mut protobuf::Alert);
    let cases: [(Mistake, &str); 10] = [
        (|message| message.status = 99, "/alert/status"),
        (|message| message.info[0].severity = -1, "/alert/info[1]/severity"),
        (|message| message.scope = None, "/alert/scope"),
        (|message| message.sent.truncate(19), "/alert/sent"),
        (|message| message.xmlns.clear(), "/alert"),
        (|message| message.info[0].category.clear(), "/alert/info[1]/category[1]"),
        (|message| message.info[0].area[0].polygon[0].point.truncate(3), "/alert/info[1]/area[1]/polygon[1]"),
        (
            |message| message.info[0].area[0].polygon[0].point[1].latitude = f64::NAN,
            "/alert/info[1]/area[1]/polygon[1]",
        ),
        (|message| message.info[0].area[0].ceiling = Some(1.0), "/alert/info[1]/area[1]/ceiling"),
        (|message| message.xmlns = Version::V1dot0.xml_namespace().into(), "/alert/info[1]/responseType[1]"),
    ];
    for (mistake, path) in cases {
        let mut message = protobuf::Alert::from(CLEAN.parse::<Alert>().unwrap());
        mistake(&mut message);
        let error = Alert::from_protobuf(&message.encode_to_vec()).unwrap_err();
        assert_eq!(error.findings().iter().map(|finding| finding.path.as_str()).collect::<Vec<_>>(), [path]);
        assert_eq!(Alert::try_from(message).unwrap_err(), error);
    }
}

#[test]
fn a_missing_status_in_protobuf_is_not_taken_for_actual() {
    let mut bytes = CLEAN.set("status", "Test").parse::<Alert>().unwrap().to_protobuf();
    let at = bytes.windows(4).position(|fields| fields == [6 << 3, 3, 7 << 3, 0]).unwrap();
    bytes.drain(at..at + 2);
    assert!(Alert::from_protobuf(&bytes).unwrap_err().to_string().contains("`status` is missing"));
}
