//! Posting and fetching seismic records.

use futures_util::future::join_all;
use serde_json::json;

use crate::support::{Cap, Server, record, valid_alert};

#[tokio::test]
async fn both_routes_take_a_record_and_ignore_save_path() {
    let server = Server::start().await;
    let save = format!("/api/v1/alerts/?save_path={}", server.directory.path().display());
    for (number, path) in ["/api/v1/new_alert", "/api/v1/new_alert/", "/api/v1/alerts", &save].iter().enumerate() {
        let quake = record(&format!("Q{number}"), json!({"states": [41, 40]}));
        let reply = server.post(path, quake.to_string()).await.expect(201);
        assert_eq!(reply.json(), quake);
        assert_eq!(server.get(reply.header("location")).await.json(), quake);
    }
    assert!(
        server.directory.path().read_dir().unwrap().all(|file| !file
            .unwrap()
            .file_name()
            .to_string_lossy()
            .contains("Q3"))
    );
}

#[tokio::test]
async fn a_time_with_an_offset_becomes_local() {
    let server = Server::start().await;
    server.add_record(&record("Q1", json!({}))).await;
    for time in
        ["2023-09-13T21:36:41Z", "2023-09-14T06:36:41+09:00", "2023-09-13T15:36:41.987654", "2023-09-13 15:36:41"]
    {
        let reply = server.post_record(&record("Q1", json!({"time": time, "references": null}))).await;
        assert_eq!(reply.expect(200).json(), record("Q1", json!({})));
    }
}

#[tokio::test]
async fn an_id_is_given_out_once_even_in_a_race() {
    let server = Server::start().await;
    let quakes =
        [40, 41].repeat(8).into_iter().map(|state| record("Q1", json!({"states": [state]}))).collect::<Vec<_>>();
    let mut statuses: Vec<_> =
        join_all(quakes.iter().map(|quake| server.post_record(quake))).await.iter().map(|reply| reply.status).collect();
    statuses.sort_unstable();
    assert_eq!(statuses, [&[200; 7][..], &[201], &[409; 8]].concat());
    server.post_record(&record("Q1", json!({"time": "2024-01-01T00:00:00"}))).await.expect_error(409, "Q1");
    assert_eq!(server.records().await.len(), 1);
}

#[tokio::test]
async fn a_bad_record_is_400_naming_the_field() {
    let server = Server::start().await;
    let times =
        json!(["yesterday", "2023-02-30T00:00:00", "2023-09-13", "9999-12-31T23:59:59", "23-09-13T15:36:41", 5, null]);
    let ids = json!(["", "a b", "a,b", "../x", "a\"\r\n", "<b>", "latest", "dates", "x".repeat(65), "a\0", 7]);
    for (field, values) in [
        ("time", times),
        ("id", ids),
        ("states", json!([[], [39], [40, 99], ["40"], [-1], 40])),
        ("region", json!([1, "41203", 1e30])),
        ("is_event", json!(["no", 0, null])),
        ("references", json!([["none"], ["latest"], ["Q1"], ["\0"], "Q0", [7], [{}], [{"id": "none"}]])),
        ("received", json!(["now", "2023-09-13T15:36:41", "0001-01-01T00:00:00Z", 5])),
        ("posted", json!(["now"])),
        ("skip_unknown", json!(["yes"])),
    ] {
        for value in values.as_array().unwrap() {
            server.post_record(&record("Q1", json!({ field: value }))).await.expect_error(400, &format!("{field}: "));
        }
    }
    server.post("/api/v1/new_alert", "{}").await.expect_error(400, "time: is missing");
    for body in ["", "[]", "{", &"[".repeat(5000)] {
        server.post("/api/v1/new_alert", body.to_owned()).await.expect_error(400, "JSON");
    }
    assert!(server.records().await.is_empty());
}

#[tokio::test]
async fn latest_means_the_newest_record_on_every_route() {
    let server = Server::start().await;
    let routes = ["/api/v1/alerts/{}", "/api/v1/cap/{}", "/api/v1/alerts/{}/cap"];
    for path in routes
        .map(|route| route.replace("{}", "latest"))
        .iter()
        .map(String::as_str)
        .chain(["/api/v1/last_alert", "/sasmex.xml"])
    {
        server.get(path).await.expect_error(404, "no records");
    }
    server.add_record(&record("new", json!({}))).await;
    server.add_record(&record("old", json!({"time": "2020-01-01T00:00:00"}))).await;
    server.add_document(Cap::new("not-seismic")).await;
    for route in routes {
        let by_id = server.get(&route.replace("{}", "new")).await.expect(200).body;
        for alias in [route.replace("{}", "latest"), route.replace("{}", "latest") + "/"] {
            assert_eq!(server.get(&alias).await.expect(200).body, by_id);
        }
        for unknown in ["none", "%00"] {
            server.get(&route.replace("{}", unknown)).await.expect_error(404, "no record");
        }
    }
    assert_eq!(server.get("/api/v1/last_alert/").await.json()["id"], "new");
    assert_eq!(server.get("/sasmex.xml").await.body, server.get("/api/v1/alerts/new/cap/").await.body);
    assert_eq!(
        server.get("/api/v1/cap/latest").await.header("content-disposition"),
        "attachment; filename=\"new.cap\""
    );
}

#[tokio::test]
async fn a_record_dated_in_the_future_does_not_hide_the_next() {
    let server = Server::start().await;
    server.add_record(&record("typo", json!({"time": "2923-09-13T15:36:41"}))).await;
    server.add_record(&record("real", json!({"time": chrono::Utc::now().to_rfc3339()}))).await;
    assert_eq!(server.get("/api/v1/last_alert").await.json()["id"], "real");
}

#[tokio::test]
async fn the_receivers_feed_holds_the_alert_itself() {
    let server = Server::start().await;
    server.add_record(&record("Q1", json!({}))).await;
    let text = server.get("/sasmex.xml").await.text();
    let feed = roxmltree::Document::parse(&text).unwrap();
    let contents: Vec<_> = feed.descendants().filter(|node| node.has_tag_name("content")).collect();
    assert_eq!((contents.len(), contents[0].attribute("type")), (1, Some("text/xml")));
    let embedded = &text[contents[0].first_element_child().unwrap().range()];
    assert_eq!(valid_alert(embedded.as_bytes()), valid_alert(&server.get("/api/v1/cap/Q1").await.body));
}
