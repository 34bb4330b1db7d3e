//! SIGKILL at random moments.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::time::sleep;

use crate::support::{Events, Generator, KEY, Server, http, quake_line, record, until};

const ALERTS: usize = 1000;

/// Posts records until each is acknowledged, and counts them in `done`. One that was
/// acknowledged is never sent again, so its loss would show.
pub async fn post_all(url: &str, numbers: impl Iterator<Item = usize>, done: &Cell<usize>) {
    let client = http();
    for number in numbers {
        let body = record(&format!("Q{number}"), json!({})).to_string();
        until("an acknowledgement", async || match client.post(url).bearer_auth(KEY).body(body.clone()).send().await {
            Ok(response) if response.status().is_success() => true,
            Ok(response) if response.status() != 503 => panic!("Q{number}: {}", response.status()),
            _ => false,
        })
        .await;
        done.set(done.get() + 1);
    }
}

/// The lists and the stream hold `count` records, each once.
pub async fn assert_each_once(server: &Server, count: usize) -> Vec<Value> {
    let records = server.records().await;
    let ids: BTreeSet<_> = records.iter().map(|record| record["id"].as_str().unwrap().to_owned()).collect();
    assert_eq!((records.len(), ids.len()), (count, count));
    let mut events = Events::after(server, "0").await;
    let mut streamed = BTreeSet::new();
    for _ in 0..count {
        streamed.insert(events.next_identifier().await);
    }
    assert_eq!((streamed, events.last_id), (ids, count.to_string()));
    assert_eq!(server.get("/api/v1/alerts").await.json()["count"], count);
    records
}

async fn a_random_moment() {
    sleep(Duration::from_micros(fastrand::u64(0..30_000))).await;
}

#[tokio::test]
async fn killing_the_server_loses_and_repeats_no_acknowledged_alert() {
    let mut server = Server::start().await;
    let (url, done) = (server.url("/api/v1/new_alert"), Cell::new(0));
    let kill = async {
        for kill in 0..25 {
            until("progress", async || done.get() >= kill * ALERTS / 25).await;
            a_random_moment().await;
            server.restart().await;
        }
    };
    tokio::join!(post_all(&url, (0..ALERTS).step_by(2), &done), post_all(&url, (1..ALERTS).step_by(2), &done), kill);
    server.restart().await;
    assert_each_once(&server, ALERTS).await;
}

#[tokio::test]
async fn killing_the_generator_and_the_server_loses_and_repeats_no_queued_line() {
    let mut server = Server::start().await;
    let mut generator = Generator::start(&server.url(""), &["--quake-window", "600"]).await;
    // Quakes an hour apart, of two lines in the same second: an alert and its update.
    let line = |number: usize| quake_line(["1,40", "1,40/41"][number % 2], number as i64 / 2 * 3600);
    let mut queued = 0;
    while queued < ALERTS {
        let before = generator.process.logged("queued").len();
        for number in queued..ALERTS.min(queued + 20) {
            generator.source.send(line(number)).await;
            sleep(Duration::from_micros(fastrand::u64(0..4000))).await;
        }
        if fastrand::bool() {
            server.restart().await;
            a_random_moment().await;
        }
        generator.process.kill();
        // The protocol has no acknowledgement, so the log's "queued" stands for one. The other
        // lines are sent again, though some of them may have reached the outbox.
        queued += generator.process.logged("queued").len() - before;
        generator.restart().await;
    }
    generator.hear("1,49", ALERTS as i64 * 3600).await;
    until("the last line", async || server.get("/api/v1/states/49").await.ids().len() == 1).await;

    let records = assert_each_once(&server, ALERTS + 1).await;
    for pair in records.chunks_exact(2) {
        assert_eq!(json!([pair[0]["states"], pair[0]["references"]]), json!([[40], []]));
        assert_eq!(json!([pair[1]["states"], pair[1]["references"]]), json!([[40, 41], [pair[0]["id"]]]));
    }
}
