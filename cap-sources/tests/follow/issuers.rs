//! The forms, and the issuers with a protocol of their own.

use crate::mock::{SENT, alert, answer, atom, embed};
use crate::*;
use cap_validate::DateTime;
use serde_json::{Value, json};
use std::io::Write;

fn minutes_ago(time: &str) -> i64 {
    (DateTime::now().to_chrono() - time.replace("%3A", ":").parse::<DateTime>().unwrap().to_chrono()).num_minutes()
}

#[tokio::test]
async fn archives_and_packed_answers_are_read() {
    let zip = |identifiers: &[&str]| {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for identifier in identifiers {
            zip.start_file(*identifier, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(alert(identifier).as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    };
    let (mock, url) = serving(zip(&["a", "b"]));
    let mut follower = follow_absences(&url);
    round(&mut follower).await.gave(&["a", "b"]).lists(&["a", "b"]);
    let whole = zip(&["a", "b"]);
    mock.put("/feed", &whole[..whole.len() / 2]);
    round(&mut follower).await.failed("zip");
    mock.put("/feed", zip(&[]));
    round(&mut follower).await.gave(&NONE).lists(&NONE);

    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(atom(&[embed(&alert("c"))]).as_bytes()).unwrap();
    mock.reply("/feed", answer(200, "Content-Encoding: gzip\r\n", gzip.finish().unwrap()));
    round(&mut follower).await.gave(&["c"]).lists(&["c"]);
}

#[tokio::test]
async fn the_time_of_ipaws_moves_only_after_a_whole_answer() {
    let (mock, path) = (Mock::new(), "/service/rest/public/recent/");
    let whole = format!("<alerts xmlns='http://gov.fema.ipaws.services/feed'>{}</alerts>", alert("a"));
    mock.put("*", whole.replace("</alerts>", ""));
    let url = mock.url(&format!("{path}?pin=1234"));
    let mut follower = follow(&url);
    assert_eq!(round(&mut follower).await.failed("only part").identifiers(), ["a"]);
    mock.put("*", whole);
    round(&mut follower).await.gave(&NONE);
    let progress = follower.progress();
    assert!(!round(&mut follower).await.is_changed && follower.progress() == progress);
    round(&mut Follower::new(&client(), source(&url), Some(&progress)).unwrap()).await.gave(&NONE);
    let asked = |request: &mock::Request| minutes_ago(request.target[path.len()..].strip_suffix("?pin=1234").unwrap());
    assert_eq!(mock.requests(path).iter().map(asked).collect::<Vec<_>>(), [60, 60, 15, 15]);

    round(&mut follow(&mock.url("/old/recent/2026-03-01T00:00:00Z"))).await.gave(&["a"]);
    round(&mut follow(&mock.url("/plain/recent/"))).await.gave(&["a"]);
    assert_eq!(
        (mock.requests("/old/recent/2026-03-01T00:00:00Z").len(), &*mock.requests("/plain")[0].target),
        (1, "/plain/recent/")
    );
    let mut absent = source(&url);
    absent.ends_when_absent = true;
    assert!(Follower::new(&client(), absent, None).is_err());
}

fn feature(id: &str, kind: &str) -> Value {
    json!({"geometry": null, "properties": {"id": id, "sender": "duty@example.org", "sent": SENT, "status": "Actual",
        "messageType": kind, "scope": "Public", "category": "Met", "event": "Flood", "urgency": "Expected",
        "severity": "Severe", "certainty": "Likely", "areaDesc": "Valley"}})
}

#[tokio::test]
async fn the_nws_is_asked_for_its_cancels() {
    let mock = Mock::new();
    mock.put("/alerts/active/area/KS", json!({"features": [feature("a", "Alert"), feature("b", "Alert")]}).to_string());
    let mut follower = follow_absences(&mock.url("/alerts/active/area/KS?status=actual&message_type=alert"));
    let first = round(&mut follower).await;
    assert_eq!(first.failed("404").identifiers(), ["a", "b"]);
    assert_eq!(first.found[0].original, Some(feature("a", "Alert").to_string().into()));

    mock.put(
        "/alerts",
        json!({"features": [feature("c", "Cancel")], "pagination": {"next": mock.url("/more")}}).to_string(),
    );
    mock.put("/more", json!({"features": [], "pagination": {"next": mock.url("/more")}}).to_string());
    round(&mut follower).await.gave(&["c"]).lists(&["a", "b"]);
    assert!(!round(&mut follower).await.gave(&NONE).is_changed);
    let start = "/alerts?message_type=cancel&status=actual&area=KS&start=";
    let asked: Vec<_> =
        mock.requests(start).iter().map(|request| minutes_ago(&request.target[start.len()..])).collect();
    assert_eq!(asked, [360, 360, 15]);

    let whole = json!({"features": [feature("a", "Alert"), feature("b", "Alert")]}).to_string();
    mock.put("/alerts/active/area/KS", &whole[..whole.len() - 50]);
    round(&mut follower).await.failed("cut short");
}

#[tokio::test]
async fn another_issuer_with_the_same_path_needs_no_query_for_cancels() {
    let mock = Mock::new();
    mock.put("/alerts/active", atom(&[embed(&alert("a"))]));
    round(&mut follow_absences(&mock.url("/alerts/active"))).await.gave(&["a"]).lists(&["a"]);
}

#[tokio::test]
async fn a_nina_alert_does_not_wait_for_shapes_that_fail() {
    let index = |version: u32| json!([{"id": "mow.1", "version": version, "i18nTitle": {"de": "Rauch"}}]).to_string();
    let warning = json!({"identifier": "mow.1", "sender": "DE-1", "sent": SENT, "status": "Actual", "msgType": "Alert",
        "scope": "Public", "info": [{"language": "de", "category": ["Fire"], "event": "Rauch", "urgency": "Immediate",
        "severity": "Minor", "certainty": "Observed", "area": [{"areaDesc": "Stadt"}]}]})
    .to_string();
    let shapes = json!({"type": "FeatureCollection", "features": [{"properties": {"warnId": "mow.1"},
        "geometry": {"type": "Polygon", "coordinates": [[[9, 51], [10, 51], [10, 52], [9, 51]]]}}]});
    let mock = Mock::new();
    mock.put("/api/mowas/mapData.json", index(1));
    mock.put("/api/warnings/mow.1.json", &warning);
    let mut follower = follow_absences(&mock.url("/api/mowas/mapData.json"));
    let first = round(&mut follower).await;
    assert!(first.error.contains(".geojson") && first.first().info[0].areas[0].polygons.is_empty());
    first.lists(&["mow.1"]);

    mock.put("/api/warnings/mow.1.geojson", shapes.to_string());
    let second = round(&mut follower).await;
    assert_eq!(second.gave(&["mow.1"]).first().info[0].areas[0].polygons.len(), 1);
    assert_eq!(second.found[0].original, Some(warning.clone().into()));
    mock.put("/api/warnings/mow.1.json", warning.replace("Minor", "Severe"));
    round(&mut follower).await.gave(&NONE);
    mock.put("/api/mowas/mapData.json", index(2));
    round(&mut follower).await.gave(&["mow.1"]);
    mock.put("/api/mowas/mapData.json", "[]");
    round(&mut follower).await.lists(&NONE);
}
