//! `cap active`, and shapes for geocodes.

use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;

const NOON: &str = "2026-03-01T12:00:00Z";
const TOPEKA: &str = "39.05,-95.68";

fn alert(identifier: &str, severity: &str, area: Value) -> Value {
    json!({"version": "1.2", "identifier": identifier, "sender": "duty@example.org", "sent": "2026-03-01T10:00:00-00:00",
        "status": "Actual", "msgType": "Alert", "scope": "Public",
        "info": [{"language": "en", "category": ["Met"], "event": "Flood\u{9B}", "urgency": "Expected", "severity": severity,
            "certainty": "Likely", "expires": "2026-03-02T10:00:00-00:00", "area": [area]}]})
}

fn coded(scheme: &str, code: &str) -> Value {
    json!({"areaDesc": "Somewhere", "geocode": [{"valueName": scheme, "value": code}]})
}

fn traffic() -> tempfile::TempDir {
    let drawn = json!({"areaDesc": "South", "circle": ["-33.9,151.2 20"]});
    let [mut cancel, mut test, mut over] = [(); 3].map(|()| alert("", "Extreme", coded("SAME", "020177")));
    (cancel["identifier"], cancel["msgType"], cancel["sent"]) =
        ("cancel".into(), "Cancel".into(), "2026-03-01T13:00:00-00:00".into());
    cancel["references"] = "duty@example.org,county,2026-03-01T00:00:00-00:00".into();
    (test["identifier"], test["status"]) = ("test".into(), "Test".into());
    (over["identifier"], over["info"][0]["responseType"]) = ("over".into(), json!(["AllClear"]));
    let county = alert("county", "Minor", coded("SAME", "020177"));
    let lines = [
        &cancel,
        &test,
        &over,
        &county,
        &county,
        &alert("zone", "Severe", coded("UGC", "KSZ039")),
        &alert("circle", "Moderate", drawn),
    ];
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("alerts"), lines.map(Value::to_string).join("\n")).unwrap();
    let zone = json!({"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"mine": "KSZ039"},
        "geometry": {"type": "Polygon", "coordinates": [[[-96, 39], [-95, 39], [-95, 40], [-96, 40], [-96, 39]]]}}]});
    std::fs::write(directory.path().join("zones"), zone.to_string()).unwrap();
    directory
}

/// The status, standard output and standard error.
fn cap(directory: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_cap")).current_dir(directory).args(arguments).arg("alerts").output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn listed(directory: &Path, time: &str, arguments: &[&str]) -> Vec<String> {
    let (status, out, err) = cap(directory, &[&["active", "--format", "json", "--time", time], arguments].concat());
    assert_eq!(status, 0, "{err}");
    let name =
        |line: Value| format!("{} {}", line["identifier"].as_str().unwrap(), line["coverage"].as_str().unwrap_or("-"));
    out.lines().map(|line| name(serde_json::from_str(line).unwrap())).collect()
}

#[test]
fn warnings_are_listed_once_each_and_worst_first() {
    let directory = traffic();
    let listed = |time, arguments: &[&str]| listed(directory.path(), time, arguments);
    assert_eq!(listed(NOON, &[]), ["zone -", "circle -", "county -"]);
    assert_eq!(listed("2026-03-01T13:00:00Z", &[]), ["zone -", "circle -"]);
    assert_eq!(listed("2026-03-02T10:00:00Z", &[]), [""; 0]);
    assert_eq!(listed(NOON, &["--status", "test"]), ["test -"]);
}

#[test]
fn a_place_gets_what_applies_there_or_may() {
    let directory = traffic();
    let listed = |arguments: &[&str]| listed(directory.path(), NOON, arguments);
    assert_eq!(listed(&["--at", TOPEKA]), ["zone unknown", "county inside"]);
    assert_eq!(listed(&["--at", TOPEKA, "--shapes", "UGC=zones#mine"]), ["zone inside", "county inside"]);
    assert_eq!(listed(&["--at", "-33.9,151.2"]), ["circle inside"]);
    assert_eq!(listed(&["--at", "48.86,2.35"]), [""; 0]);

    let (_, out, err) = cap(directory.path(), &["active", "--time", NOON, "--at", TOPEKA]);
    assert!(
        out.contains("inside, by its SAME codes") && out.contains("2 warnings in force") && !out.contains('\u{9B}'),
        "{out}"
    );
    assert!(err.contains("1 UGC code") && err.contains("docs/places.md"), "{err}");
    let (status, _, err) = cap(directory.path(), &["active", "--shapes", "UGC=missing"]);
    assert!(status == 2 && err.contains("missing"), "{err}");
}

#[test]
fn geojson_gets_the_ground_of_codes() {
    let directory = traffic();
    let schemes = |arguments: &[&str]| {
        let (status, out, err) = cap(directory.path(), arguments);
        assert!(status == 0 && !out.contains('\u{9B}'), "{err}");
        let collection: Value = serde_json::from_str(&out).unwrap();
        let scheme = |feature: &Value| match feature["geometry"].is_null() {
            true => "none".to_owned(),
            false => feature["properties"]["shapeFrom"].as_str().unwrap_or("own").to_owned(),
        };
        collection["features"].as_array().unwrap().iter().map(scheme).collect::<Vec<_>>()
    };
    assert_eq!(schemes(&["convert", "--to", "geojson"])[4..], ["none", "none", "own"]);
    assert_eq!(
        schemes(&["convert", "--to", "geojson", "--shapes", "builtin", "--per-block"])[4..],
        ["SAME", "none", "own"]
    );
    assert_eq!(
        schemes(&["active", "--format", "geojson", "--time", NOON, "--shapes", "UGC=zones#mine"]),
        ["UGC", "own", "SAME"]
    );
    assert_eq!(cap(directory.path(), &["convert", "--to", "xml", "--shapes", "builtin"]).0, 2);
}

#[test]
fn no_block_that_applies_is_hidden_by_a_worse_one() {
    let mut two = alert("two", "Severe", coded("UGC", "KSZ039"));
    let mut tornado = alert("", "Minor", coded("SAME", "020177"))["info"][0].take();
    tornado["event"] = "Tornado".into();
    two["info"].as_array_mut().unwrap().push(tornado);
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("alerts"), two.to_string()).unwrap();
    assert_eq!(listed(directory.path(), NOON, &["--at", TOPEKA]), ["two inside"]);
    let (_, out, _) = cap(directory.path(), &["active", "--time", NOON, "--at", TOPEKA]);
    assert!(out.contains("Severe: Flood") && out.contains("Also Minor: Tornado (inside)"), "{out}");
}

#[test]
fn a_mere_point_leaves_its_county_in_doubt_and_a_loop_is_no_hole() {
    let mut marked = coded("SAME", "020177");
    marked["circle"] = json!(["39,-95.7 0"]);
    let lines = [alert("point", "Severe", marked), alert("loop", "Minor", coded("OURS", "1"))];
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("alerts"), lines.map(|line| line.to_string()).join("\n")).unwrap();
    let twice_round = json!([[[0, 0], [4, 0], [4, 4], [1, 4], [1, 1], [3, 1], [3, 3], [0, 3], [0, 0]]]);
    let shape = json!({"type": "Feature", "properties": {"mine": "1"},
        "geometry": {"type": "Polygon", "coordinates": twice_round}});
    std::fs::write(directory.path().join("shape"), shape.to_string()).unwrap();
    let at = |place| listed(directory.path(), NOON, &["--shapes", "OURS=shape#mine", "--at", place]);
    assert_eq!([at(TOPEKA), at("39,-95.7"), at("2,2")], [["point unknown"], ["point inside"], ["loop inside"]]);
    assert!(at("37.7,-97.3").is_empty());
}
