//! A quake's warning is in force, and is what receivers see, whatever else is wrong.

use cap_validate::v1dot2::{Alert, MessageType};
use chrono::{DateTime, TimeDelta, Utc};
use serde_json::{Value, json};

use crate::support::{Generator, Server, record, until, valid_alert};

const ISSUER: &str = "issuer = { sender = 'quakes.example.org', status = 'Actual' }";

async fn pipeline() -> (Server, Generator) {
    let server = Server::with_config(ISSUER).await;
    let generator = Generator::start(&server.url(""), &[]).await;
    (server, generator)
}

/// The id of the `count`th record that the generator delivers.
async fn delivered(generator: &mut Generator, count: usize) -> String {
    generator.process.logs("delivered", count).await["id"].as_str().unwrap().to_owned()
}

async fn alert_of(server: &Server, id: &str) -> Alert {
    valid_alert(&server.get(&format!("/api/v1/cap/{id}")).await.expect(200).body)
}

async fn is_in_force(server: &Server, id: &str) -> bool {
    let active = server.get("/api/v1/active").await.expect(200).json();
    active["features"].as_array().unwrap().iter().any(|feature| feature["properties"]["identifier"] == id)
}

fn area_names(alert: &Alert) -> Vec<&str> {
    alert.info[0].areas.iter().map(|area| area.area_desc.as_str()).collect()
}

fn in_seconds(seconds: i64) -> DateTime<Utc> {
    Utc::now() + TimeDelta::seconds(seconds)
}

#[tokio::test]
async fn the_minute_counts_from_arrival_however_the_sources_clock_is_set() {
    let (mut server, mut generator) = pipeline().await;
    for (index, skew) in [20, -61, -240, 3600, 400 * 86_400].into_iter().enumerate() {
        let before = Utc::now().timestamp();
        let time = generator.hear_live("1,40", 41203, skew).await;
        let id = delivered(&mut generator, index + 1).await;
        assert!(is_in_force(&server, &id).await, "{skew}");

        let alert = alert_of(&server, &id).await;
        let sent = alert.sent.to_chrono().timestamp();
        assert!((before..=Utc::now().timestamp()).contains(&sent), "{skew}");
        assert_eq!(alert.info[0].expires.unwrap().to_chrono().timestamp(), sent + 60);
        assert_eq!(server.get("/api/v1/last_alert").await.json(), record(&id, json!({"time": time})));
        let logged = server.process.logs("the source's clock is skewed", index + 1).await;
        assert_eq!(logged["skew_seconds"], time.and_utc().timestamp() + 6 * 3600 - sent);
    }
}

#[tokio::test]
async fn a_line_over_five_minutes_old_is_history() {
    let (mut server, mut generator) = pipeline().await;
    let time = generator.hear_live("1,40", 41203, -302).await;
    let id = delivered(&mut generator, 1).await;
    assert!(!is_in_force(&server, &id).await);
    assert_eq!(alert_of(&server, &id).await.sent.to_chrono().naive_local(), time);
    assert_eq!(server.process.logs("an old line", 1).await["id"], id);
}

#[tokio::test]
async fn an_old_line_that_updates_a_fresh_warning_does_not_end_it() {
    let (server, mut generator) = pipeline().await;
    generator.hear_live("1,40", 41203, -270).await;
    generator.hear_live("1,41", 41203, -310).await;
    let update = delivered(&mut generator, 2).await;
    assert!(is_in_force(&server, &update).await);
    assert_eq!(area_names(&alert_of(&server, &update).await), ["Guerrero", "CDMX"]);
}

#[tokio::test]
async fn a_late_delivery_is_not_made_fresh() {
    let (mut server, mut generator) = pipeline().await;
    server.process.kill();
    // With the source ahead, the line's own time will look new when it is delivered.
    generator.hear_live("1,40", 41203, 0).await;
    generator.process.logs("queued", 1).await;
    generator.age_outbox(90).await;
    server.restart().await;
    let id = delivered(&mut generator, 1).await;
    assert!(!is_in_force(&server, &id).await);
    assert!(alert_of(&server, &id).await.sent.to_chrono() <= in_seconds(-89));
}

#[tokio::test]
async fn lines_repeated_after_a_reconnection_warn_nobody_again() {
    let (server, mut generator) = pipeline().await;
    let times = [generator.hear_live("1,40", 41203, -95).await, generator.hear_live("1,40", 41203, -90).await];
    // Once this one is delivered, the outbox has noted what became of the two before.
    generator.hear_live("0,49", 41206, -80).await;
    delivered(&mut generator, 2).await;
    generator.age_outbox(90).await;
    for time in times {
        generator.source.send(format!("84,3,1,40,41203,{},another stamp\r\n", time.format("%Y/%m/%d,%H:%M:%S"))).await;
    }
    generator.process.logs("dropped", 2).await;
    assert_eq!(server.records().await.len(), 2);
}

#[tokio::test]
async fn a_generator_whose_own_clock_is_wrong_still_warns() {
    let server = Server::with_config(ISSUER).await;
    for error in [2, 600, -600] {
        let (id, clock) = (format!("Q{error}"), in_seconds(error));
        let line = record(&id, json!({"time": Utc::now(), "received": clock, "posted": clock}));
        server.add_record(&line).await;
        assert!(is_in_force(&server, &id).await, "{error}");
    }
}

#[tokio::test]
async fn a_second_generator_that_hears_the_same_line_adds_nothing() {
    let (server, mut first) = pipeline().await;
    let mut second = Generator::start(&server.url(""), &[]).await;
    let time = first.hear_live("1,40/99", 41203, 0).await;
    let id = delivered(&mut first, 1).await;
    second.source.send(format!("84,3,1,40/99,41203,{},0\r\n", time.format("%Y/%m/%d,%H:%M:%S"))).await;
    assert_eq!(delivered(&mut second, 1).await, id);
    assert_eq!(server.records().await.len(), 1);
}

#[tokio::test]
async fn the_known_states_are_warned_and_the_rest_is_logged() {
    let (server, mut generator) = pipeline().await;
    generator.hear_live("1,98/40/99", 41203, 0).await;
    let id = delivered(&mut generator, 1).await;
    assert!(is_in_force(&server, &id).await);
    assert_eq!(server.get("/api/v1/last_alert").await.json()["states"], json!([40]));
    let logged = generator.process.logs("posting without unknown codes", 1).await;
    assert!(logged["reason"].as_str().unwrap().ends_with("no state 98 and no state 99"), "{logged}");

    for (count, what) in [(2, "1,40/41"), (3, "0,42")] {
        generator.hear_live(what, 99999, 0).await;
        let id = delivered(&mut generator, count).await;
        assert!(is_in_force(&server, &id).await);
        assert_eq!(server.get("/api/v1/last_alert").await.json()["region"], 99999);
        let alert = alert_of(&server, &id).await;
        assert_eq!(area_names(&alert).join(" "), if count == 2 { "CDMX Guerrero" } else { "Oaxaca" });
        let description = alert.info[0].description.clone().unwrap();
        assert!(description.contains("zona no identificada, a una distancia desconocida"), "{description}");
    }
}

#[tokio::test]
async fn a_line_with_a_field_more_or_less_still_warns() {
    let (server, mut generator) = pipeline().await;
    let lines =
        ["40,41203,{time}", "41,41203,{time},0,new", "42,7,41203,{time},0", "43/x,41203,{time},0", "44,{time},0"];
    for (index, line) in lines.into_iter().enumerate() {
        let time = in_seconds(-6 * 3600).naive_utc();
        let line = line.replace("{time}", &time.format("%Y/%m/%d,%H:%M:%S").to_string());
        generator.source.send(format!("84,3,1,{line}\r\n")).await;
        let id = delivered(&mut generator, index + 1).await;
        assert!(is_in_force(&server, &id).await, "{line}");
        let stored = server.get(&format!("/api/v1/alerts/{id}")).await.json();
        let region = if index < 4 { 41203 } else { 0 };
        assert_eq!(json!([stored["states"], stored["region"]]), json!([[40 + index], region]));
    }
    assert_eq!(generator.process.logged("read an odd line").len(), lines.len());
}

#[tokio::test]
async fn a_second_quake_in_another_region_has_a_minute_of_its_own() {
    let (server, mut generator) = pipeline().await;
    generator.hear_live("1,40", 41203, -50).await;
    generator.hear_live("1,40", 42204, 0).await;
    let id = delivered(&mut generator, 2).await;
    assert!(is_in_force(&server, &id).await);
    assert_eq!(alert_of(&server, &id).await.message_type, MessageType::Alert);

    // A receiver that reads one alert must not lose Mexico City to a third.
    generator.hear_live("1,45", 45201, 0).await;
    delivered(&mut generator, 3).await;
    assert_eq!(area_names(&alert_of(&server, "latest").await), ["Jalisco", "CDMX"]);
}

/// Checks that every route for receivers shows the record `id`.
async fn assert_shown(server: &Server, id: &str) {
    for path in ["/sasmex.xml", "/api/v1/alerts/latest/cap/", "/api/v1/cap/latest"] {
        let text = server.get(path).await.expect(200).text();
        assert!(text.contains(&format!("<identifier>{id}</identifier>")), "{path} lacks {id}: {text}");
    }
}

fn dated(id: &str, seconds: i64, mut changes: Value) -> Value {
    changes["time"] = json!(in_seconds(seconds));
    record(id, changes)
}

#[tokio::test]
async fn receivers_see_the_warning_in_force() {
    let server = Server::with_config(ISSUER).await;
    server.add_record(&dated("first", -5, json!({}))).await;
    assert_shown(&server, "first").await;
    server.add_record(&dated("update", -10, json!({"states": [41], "references": ["first"]}))).await;
    assert_shown(&server, "update").await;
    server.add_record(&dated("weak", 0, json!({"states": [49], "is_event": true}))).await;
    server.add_record(&dated("typo", 86_400, json!({}))).await;
    assert_shown(&server, "update").await;
    assert_eq!(server.get("/api/v1/last_alert").await.json()["id"], "typo");
}

#[tokio::test]
async fn with_no_warning_in_force_receivers_see_the_last_word() {
    let server = Server::with_config(ISSUER).await;
    server.add_record(&dated("first", 0, json!({}))).await;
    server.add_record(&dated("called-off", -10, json!({"is_event": true, "references": ["first"]}))).await;
    assert_shown(&server, "called-off").await;

    server.add_record(&dated("ending", -57, json!({}))).await;
    server.add_record(&dated("weak", 0, json!({"is_event": true}))).await;
    let shows_weak = async || server.get("/sasmex.xml").await.text().contains("<identifier>weak<");
    until("the warning to expire", shows_weak).await;
    assert!(!is_in_force(&server, "ending").await);
}

#[tokio::test]
async fn a_carried_state_lapses_once_its_own_minute_is_over() {
    let (server, mut generator) = pipeline().await;
    for (count, what, region) in [(1, "1,40", 41203), (2, "1,49", 42204), (3, "1,44", 41206)] {
        generator.hear_live(what, region, 0).await;
        let id = delivered(&mut generator, 1).await;
        assert_eq!(area_names(&alert_of(&server, &id).await).contains(&"CDMX"), count < 3);
        assert_eq!(area_names(&alert_of(&server, &id).await).len(), count.min(2));
        // Once this is dropped, the outbox has noted the delivery.
        generator.hear_live(&what.replacen('1', "0", 1), region, 0).await;
        generator.process.logs("dropped", 1).await;
        generator.age_outbox(40).await;
    }
}
