//! Lists of records.

use serde_json::json;

use crate::support::{Cap, Server, record};

#[tokio::test]
async fn pages_hold_twenty_newest_first() {
    let server = Server::start().await;
    assert_eq!(
        server.get("/api/v1/alerts/").await.json(),
        json!({"alerts": [], "prev": null, "next": null, "count": 0})
    );
    server.add_document(Cap::new("not-seismic")).await;
    for minute in (0..45).map(|step| step * 7 % 45) {
        server.add_record(&record(&minute.to_string(), json!({"time": format!("2023-09-13T15:{minute:02}:00")}))).await;
    }
    for route in ["alerts", "states/40", "regions/atoyacgro/"] {
        for (page, minutes, prev, next) in [
            (1, 25..45, None, Some(2)),
            (2, 5..25, Some(1), Some(3)),
            (3, 0..5, Some(2), None),
            (4, 0..0, Some(3), None),
        ] {
            let reply = server.get(&format!("/api/v1/{route}?page={page}")).await;
            assert_eq!(reply.ids(), minutes.rev().map(|minute| minute.to_string()).collect::<Vec<_>>());
            let body = reply.json();
            assert_eq!(json!([body["prev"], body["next"], body["count"]]), json!([prev, next, 45]));
        }
    }
    assert!(server.get(&format!("/api/v1/alerts?page={}", usize::MAX)).await.ids().is_empty());
}

#[tokio::test]
async fn filters_combine_and_days_are_local() {
    let mut server = Server::start().await;
    for (id, time, states, region, is_event) in [
        ("d", "2023-09-15T00:00:00", vec![41], 41204, false),
        ("a", "2023-09-12T23:59:59", vec![40], 41218, false),
        ("b", "2023-09-13T00:00:00", vec![40, 41], 41101, true),
        ("c", "2023-09-13T23:59:59", vec![41, 42], 41218, false),
    ] {
        server
            .add_record(&record(id, json!({"time": time, "states": states, "region": region, "is_event": is_event})))
            .await;
    }
    // The second round uses the index as it is loaded at a start.
    for _ in 0..2 {
        for (path, expected) in [
            ("alerts?type=all&state=&region=&start_date=", "dcba"),
            ("alerts?type=alert", "dca"),
            ("alerts?type=event", "b"),
            ("alerts?start_date=2023-09-13", "cb"),
            ("alerts?end_date=2023-09-13", "cba"),
            ("alerts?start_date=2023-09-13&end_date=2023-09-15", "dcb"),
            ("alerts?state=41&type=alert&region=costagro-mich&start_date=2023-09-12&end_date=2023-09-14", "c"),
            ("alerts?state=49", ""),
            ("alerts?region=41204", "d"),
            ("states/40/", "ba"),
            ("states/41?type=event", "b"),
            ("regions/guerrero", "db"),
            ("regions/Costa%20Gro-Mich", "ca"),
            ("regions/Guerr%C3%A9ro/", "db"),
            ("alerts/dates/2023-09-13/", "bc"),
            ("alerts/dates/2023-09-12?end=2023-09-15", "abcd"),
            ("alerts/dates/2023-09-14", ""),
        ] {
            assert_eq!(server.get(&format!("/api/v1/{path}")).await.expect(200).ids().concat(), expected, "{path}");
        }
        server.restart().await;
    }
}

#[tokio::test]
async fn a_page_can_hold_records_of_the_same_second() {
    let server = Server::start().await;
    for id in ["a", "b", "c"] {
        server.add_record(&record(id, json!({}))).await;
    }
    assert_eq!(server.get("/api/v1/alerts").await.ids(), ["c", "b", "a"]);
}

#[tokio::test]
async fn a_bad_filter_is_named() {
    let server = Server::start().await;
    for (path, status, cause) in [
        ("alerts?page=0", 400, "page"),
        ("alerts?page=x", 400, "page"),
        ("alerts?page=1&page=2", 400, "page"),
        ("alerts?type=quake", 400, "type"),
        ("alerts?start_date=13/09/2023", 400, "start_date"),
        ("alerts?start_date=2023-09-13&end_date=2023-09-12", 400, "end_date"),
        ("alerts/dates/2023-02-30", 400, "date"),
        ("alerts/dates/2023-02-01?end=x", 400, "end"),
        ("alerts?state=7", 404, "state"),
        ("states/x", 404, "state"),
        ("regions/atlantis", 404, "region"),
        ("regions/%ff", 400, "UTF-8"),
        ("nothing", 404, "route"),
        ("new_alert", 405, "GET"),
    ] {
        server.get(&format!("/api/v1/{path}")).await.expect_error(status, cause);
    }
    assert_eq!(server.get("/api/v1/states/7").await.json()["error"], "not found");
}
