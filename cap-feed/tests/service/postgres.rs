//! Several servers on one PostgreSQL.

use std::cell::Cell;
use std::process::Command;

use serde_json::json;

use crate::crashes::{assert_each_once, post_all};
use crate::support::{Cap, Events, Server, finish, record, until};

async fn two_servers() -> (Server, Server) {
    let database = Server::new_postgres_database().await;
    let launch = || Server::launch("feed.public_url = 'https://alerts.example.org'", Some(database.clone()));
    // At the same time, so that both try to migrate.
    tokio::join!(launch(), launch())
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn each_server_shows_what_was_posted_to_the_other() {
    let (one, other) = two_servers().await;
    for (id, writer, reader) in [("Q1", &one, &other), ("Q2", &other, &one)] {
        let mut events = Events::from(reader).await;
        reader.get("/feed.atom").await;
        writer.add_record(&record(id, json!({}))).await;
        assert_eq!(events.next_identifier().await, id);
        assert_eq!(reader.get("/api/v1/alerts").await.ids()[0], id);
        for path in ["/feed.atom", "/feed.rss", "/sasmex.xml"] {
            assert_eq!(reader.get(path).await.header("etag"), writer.get(path).await.header("etag"));
        }
        reader.post_record(&record(id, json!({}))).await.expect(200);
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_post_is_announced_and_a_server_that_missed_it_catches_up() {
    let (one, other) = two_servers().await;
    let mut events = Events::from(&other).await;
    other.process.signal("STOP");
    one.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()").await;
    let mut notices = sqlx::postgres::PgListener::connect(&one.database).await.unwrap();
    notices.listen("cap_feed").await.unwrap();
    let alert = Cap::new("missed").to_string();
    until("the post", async || one.post("/api/v1/cap", alert.clone()).await.status < 300).await;
    tokio::time::timeout(crate::support::PATIENCE, notices.recv()).await.unwrap().unwrap();
    other.process.signal("CONT");
    assert_eq!(events.next_identifier().await, "missed");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_server_without_its_database_is_not_ready_and_acknowledges_nothing() {
    let (server, _) = two_servers().await;
    server.add_record(&record("Q1", json!({}))).await;
    server.get("/sasmex.xml").await.expect(200);
    server.sql("ALTER TABLE head RENAME TO away").await;
    server.get("/healthz").await.expect_error(503, "database");
    server.post_record(&record("Q2", json!({}))).await.expect_error(503, "database");
    server.get("/sasmex.xml").await.expect(200);
    server.sql("ALTER TABLE away RENAME TO head").await;
    server.add_record(&record("Q2", json!({}))).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL to itself, and a command that restarts it in CAP_FEED_TEST_RESTART"]
async fn restarting_postgres_under_load_loses_and_repeats_nothing() {
    let restart = std::env::var("CAP_FEED_TEST_RESTART").expect("CAP_FEED_TEST_RESTART must be set");
    let (one, other) = two_servers().await;
    let mut events = Events::from(&other).await;
    let done = Cell::new(0);
    let restarts = async {
        for progress in [100, 300, 500, 700] {
            until("progress", async || done.get() >= progress).await;
            let (code, output) = finish(Command::new("sh").args(["-c", &restart])).await;
            assert_eq!(code, 0, "{output}");
        }
    };
    let subscriber = async {
        for id in 1..=1000 {
            events.next_identifier().await;
            assert_eq!(events.last_id, id.to_string());
        }
    };
    let urls = [&one, &other].map(|server| server.url("/api/v1/new_alert"));
    tokio::join!(post_all(&urls[0], 0..500, &done), post_all(&urls[1], 500..1000, &done), restarts, subscriber);
    for server in [&one, &other] {
        assert!(!server.process.logged("cannot").is_empty(), "the restarts went unnoticed");
        assert_each_once(server, 1000).await;
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn no_post_fails_whatever_the_default_isolation() {
    let (mut one, mut other) = two_servers().await;
    one.sql(&crate::load::set_for_database("default_transaction_isolation", "repeatable read")).await;
    tokio::join!(one.restart(), other.restart());
    let post_many = async |server: &Server, prefix: &str| {
        for number in 0..100 {
            server.add_document(Cap::new(&format!("{prefix}{number}"))).await;
        }
    };
    tokio::join!(post_many(&one, "A"), post_many(&other, "B"));
    for server in [&one, &other] {
        until("every alert", async || crate::active::in_force(server, "").await.len() == 200).await;
    }
    assert_eq!(one.get("/api/v1/active").await.header("etag"), other.get("/api/v1/active").await.header("etag"));
}
