use std::time::Duration;

use super::*;
use crate::support::{Cap, Events, Feeds};

#[tokio::test]
async fn progress_and_health_survive_a_restart() {
    let feeds = Feeds::start().await;
    let paths = feeds.list("one", &[Cap::new("A")]);
    let mut server = Server::with_config(&feeds.source("one", "")).await;
    feeds.round("one").await;
    let before = health(&server).await;
    assert!(server.process.terminate().await.success());
    server.restart().await;
    feeds.round("one").await;
    assert_eq!(feeds.requests(&paths[0]).len(), 1);
    assert_eq!(health(&server).await[0]["newest_alert"], before[0]["newest_alert"]);
}

#[tokio::test]
async fn killed_at_random_it_ends_with_each_alert_exactly_once() {
    const KILLS: usize = 12;
    const NEW_IN_A_RUN: usize = 30;
    let (feeds, mut random) = (Feeds::start().await, fastrand::Rng::with_seed(15));
    let caps: Vec<_> = (0..KILLS * NEW_IN_A_RUN).map(|number| Cap::new(&format!("A{number:03}"))).collect();
    let mut server = Server::with_config(&(feeds.source("one", BY_ABSENCE) + &feeds.source("two", ""))).await;
    for run in 1..=KILLS {
        server.process.kill();
        let listed = &caps[..run * NEW_IN_A_RUN];
        feeds.list("one", listed);
        feeds.list("two", &listed.iter().rev().step_by(2).collect::<Vec<_>>());
        // Spares the wait for the last run's silence.
        server.sql("DELETE FROM followers").await;
        server.restart().await;
        server.process.logs("following", 1).await;
        // Mostly in the midst of storing, and sometimes after progress has been saved.
        tokio::time::sleep(Duration::from_millis(random.u64(..if run % 4 == 0 { 3000 } else { 150 }))).await;
    }
    server.restart().await;
    let identifiers: Vec<_> = caps.iter().map(|cap| cap.identifier.as_str()).collect();
    comes_to(&server, &identifiers).await;
    feeds.round("two").await;

    server.add_document(Cap::new("END")).await;
    let (mut events, mut heard) = (Events::after(&server, "0").await, Vec::new());
    while heard.last().is_none_or(|last| last != "END") {
        heard.push(events.next_identifier().await);
    }
    heard.sort();
    assert_eq!(heard, [&identifiers[..], &["END"]].concat());
    assert_eq!(server.count("followed").await, caps.len() as i64);
}

#[tokio::test]
async fn what_is_found_waits_for_a_failing_database() {
    let feeds = Feeds::start().await;
    let server = Server::with_config(&feeds.source("one", "")).await;
    server.sql("ALTER TABLE followed RENAME TO away").await;
    feeds.list("one", &[Cap::new("A"), Cap::new("B")]);
    until("the failure", async || health(&server).await[0]["error"].to_string().contains("cannot be stored")).await;
    server.sql("ALTER TABLE away RENAME TO followed").await;
    comes_to(&server, &["A", "B"]).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn on_postgres_one_server_follows_and_another_takes_over() {
    let (feeds, [a, b, c]) = (Feeds::start().await, ["A", "B", "C"].map(Cap::new));
    let paths = feeds.list("one", &[&a]);
    let config = feeds.source("one", BY_ABSENCE);
    let mut first = Server::launch(&config, Some(Server::new_postgres_database().await)).await;
    first.process.logs("following", 1).await;
    let mut second = Server::launch(&config, Some(first.database.clone())).await;
    comes_to(&second, &["A"]).await;
    until("the other's health", async || health(&second).await[0]["state"] == "ok").await;
    assert!(second.process.logged("following").is_empty());

    // A frozen server is as good as dead, and gives way when it wakes.
    first.process.signal("STOP");
    feeds.list("one", &[&a, &b]);
    comes_to(&second, &["A", "B"]).await;
    assert_eq!(feeds.requests(&paths[0]).len(), 1);
    first.process.signal("CONT");
    first.process.logs("another server has taken", 1).await;

    second.process.kill();
    feeds.list("one", &[&b, &c]);
    comes_to(&first, &["B", "C"]).await;
    assert_eq!(first.count("alerts").await, 3);
}
