//! Requests that ask for far more than they bring.

use std::time::Duration;

use reqwest::Method;
use serde_json::{Value, json};

use crate::active::in_force;
use crate::pages::{form, submit};
use crate::support::{Cap, POLYGON, Server, record, until};

/// Its GeoJSON is `areas` times its description.
fn repetitive(identifier: &str, description: usize, areas: usize) -> String {
    let text = format!("</headline><description>{}</description>", "x".repeat(description));
    let more: String = (1..areas).map(|number| format!("<area><areaDesc>{number}</areaDesc></area>")).collect();
    Cap::new(identifier).with(&[("</headline>", &text), ("</info>", &format!("{more}</info>"))])
}

#[tokio::test]
async fn four_gigabytes_of_geojson_are_made_only_as_they_are_read() {
    let server = Server::start().await;
    let document = repetitive("A", 400_000, 10_000);
    server.add_document(&document).await;
    let download = form(&server, &[("file", document.as_bytes()), ("download", b"0:geojson")]);
    let mut unfinished = Vec::new();
    for request in [download, server.request(Method::GET, "/api/v1/active")] {
        let (mut response, mut bytes) = (request.send().await.unwrap(), 0);
        while bytes < 5_000_000 {
            bytes += response.chunk().await.unwrap().expect("there is more").len();
        }
        unfinished.push(response);
    }
    server.add_record(&record("Q1", json!({}))).await;
    assert!(!cfg!(target_os = "linux") || server.process.peak_megabytes() < 400.0);
}

#[tokio::test]
async fn a_streamed_collection_is_the_librarys() {
    let server = Server::start().await;
    let document = repetitive("A", 5_000, 100);
    let whole = cap_validate::Alert::from_bytes(document.as_bytes()).unwrap().into_latest().to_geojson();
    let download = async |document: &str| -> Value {
        submit(&server, &[("file", document.as_bytes()), ("download", b"0:geojson")]).await.expect(200).json()
    };
    assert_eq!(download(&document).await, whole);

    let circles: String = (0..450).map(|step| format!("<circle>10,{} 1</circle>", f64::from(step) / 10.0)).collect();
    let features = download(&Cap::new("A").with(&[(POLYGON, &circles)])).await["features"].take();
    let rings = features.as_array().unwrap().iter().map(|one| one["geometry"]["coordinates"].as_array().unwrap().len());
    assert_eq!(rings.collect::<Vec<_>>(), [200, 200, 50]);
}

#[tokio::test]
async fn a_quake_is_stored_while_a_long_cancel_is_still_being_written() {
    let (mut server, alert) = (Server::with_config("limits.request_seconds = 100").await, Cap::new("A"));
    server.add_document(&alert).await;
    let strays: String = (0..30_000).map(|number| format!(" a,{number},2020-01-01T00:00:00-00:00")).collect();
    let cancel = alert.followed_by("Cancel", "B").with(&[("</references>", &format!("{strays}</references>"))]);
    let quake = async {
        until("the first references", async || server.count("mentions").await > 0).await;
        server.add_record(&record("Q1", json!({}))).await;
        // The order of the log, and not a clock, shows that it did not wait.
        assert_eq!(server.count("alerts WHERE seq = 2 AND record_id = 'Q1'").await, 1);
    };
    let (answer, ()) = tokio::join!(server.post("/api/v1/cap", cancel), quake);
    let answer = answer.expect(201).json();
    assert_eq!([&answer["ended"], &answer["unmatched"]].map(|list| list.as_array().unwrap().len()), [1, 30_000]);
    server.restart().await;
    assert!(in_force(&server, "").await.is_empty());
}

#[tokio::test]
async fn a_refused_long_cancel_ends_nothing() {
    let (mut server, alert) = (Server::start().await, Cap::new("A"));
    server.add_document(&alert).await;
    let cancel = alert.followed_by("Cancel", "B");
    server.add_document(Cap { references: cancel.references.replace(",A,", ",other,"), ..cancel.clone() }).await;
    let strays: String = (0..3_000).map(|number| format!(" a,{number},2020-01-01T00:00:00-00:00")).collect();
    server.post("/api/v1/cap", cancel.with(&[("</references>", &format!("{strays}</references>"))])).await.expect(409);
    server.restart().await;
    assert_eq!(in_force(&server, "").await, ["A"]);
}

#[tokio::test]
async fn the_front_page_and_the_feeds_outlast_the_database() {
    let server = Server::start().await;
    server.add_document(Cap::new("A")).await;
    server.get("/healthz").await.expect(200);
    server.sql("ALTER TABLE alerts RENAME TO away").await;
    for path in ["/", "/feed.atom", "/api/v1/active?lat=41&lon=0.5"] {
        assert!(server.get(path).await.expect(200).text().contains("Flood warning A"), "{path}");
    }
}

#[tokio::test]
async fn a_server_that_cannot_write_is_not_ready() {
    let server = Server::start().await;
    let (lock, unlock) = match server.database.starts_with("sqlite") {
        true => (
            "CREATE TRIGGER locked BEFORE UPDATE ON head BEGIN SELECT RAISE(ABORT, 'read-only'); END".to_owned(),
            "DROP TRIGGER locked".to_owned(),
        ),
        false => ["on", "off"].map(|value| set_for_database("default_transaction_read_only", value)).into(),
    };
    server.sql(&lock).await;
    until("a failing check", async || server.get("/healthz").await.status == 503).await;
    server.post("/api/v1/cap", Cap::new("A").to_string()).await.expect(503);
    tokio::time::sleep(Duration::from_millis(300)).await;
    server.get("/healthz").await.expect_error(503, "writing");
    server.sql(&unlock).await;
    until("a passing check", async || server.get("/healthz").await.status == 200).await;
}

/// SQL that changes a default of this PostgreSQL database, and makes every client connect again.
pub fn set_for_database(setting: &str, value: &str) -> String {
    format!(
        "BEGIN READ WRITE;
         DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET {setting} = %L', current_database(), '{value}'); END $$;
         COMMIT;
         SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
    )
}
