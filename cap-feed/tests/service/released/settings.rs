//! The released configuration files are accepted, and mean what they meant.

use cap_validate::signature::Verifier;
use serde_json::json;

use super::{alert_of, answer, assert_keeps, directory_with, document, fixture, text};
use crate::support::{Server, record, repository_file};

async fn configured_by(name: &str) -> Server {
    let mut files = vec![fixture("states.csv"), fixture("regions.csv")];
    files.extend(["ec.key", "ec.crt", "root.crt"].map(|key| repository_file("tests/keys").join(key)));
    Server::launch_in(directory_with(&files), &text(name), None).await
}

#[tokio::test]
async fn the_issuer_texts_tables_and_feed_settings_take_effect() {
    let server = configured_by("every-setting.toml").await;
    for (id, is_event) in [("alert", false), ("event", true), ("third", false)] {
        server.add_record(&record(id, json!({"states": [70], "region": 70101, "is_event": is_event}))).await;
    }
    for id in ["alert", "event"] {
        assert_keeps(&alert_of(&server, id).await, &answer("settings")[id], id);
    }

    let certificate = std::fs::read(repository_file("tests/keys/ec.crt")).unwrap();
    let signed = server.get("/api/v1/cap/alert").await.text();
    assert!(Verifier::pinned(&certificate).unwrap().verify(&signed).is_ok());

    let feed = server.get("/feed.atom").await.text();
    assert!(feed.contains(">Island warnings<") && feed.contains("https://warnings.example.org/feed.atom"), "{feed}");
    assert_eq!(feed.matches("</entry>").count(), 2);
}

#[tokio::test]
async fn the_accept_and_limits_settings_take_effect() {
    let server = configured_by("every-setting.toml").await;
    server.post("/api/v1/cap", document("standing.xml")).await.expect_error(422, "not signed");
    let refusal = server.post("/api/v1/cap", document("signed.xml")).await.expect(422).json();
    let breaks = |rule: &str| refusal["findings"].as_array().unwrap().iter().any(|finding| finding["rule"] == rule);
    // The alert breaks both, and the file allows the second.
    assert!(breaks("ipaws-event-code") && !breaks("ipaws-code"), "{refusal}");

    server.post("/api/v1/cap", " ".repeat(20_001)).await.expect_error(413, "20000 bytes");
    assert!(server.get("/metrics").await.text().contains("\ncap_feed_stream_clients_limit 7\n"));
}

#[tokio::test]
async fn the_authorities_setting_takes_effect() {
    let server = configured_by("authorities.toml").await;
    server.post("/api/v1/cap", document("standing.xml")).await.expect_error(422, "not signed");
    server.post("/api/v1/cap", document("signed.xml")).await.expect(201);
}

#[tokio::test]
async fn the_sasmex_file_gives_the_same_alert() {
    let server = configured_by("sasmex.toml").await;
    server.add_record(&record("Q1", json!({"states": [40, 42]}))).await;
    assert_keeps(&alert_of(&server, "Q1").await, &answer("settings")["sasmex"], "Q1");
}
