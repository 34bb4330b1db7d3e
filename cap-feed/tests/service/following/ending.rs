use chrono::{TimeDelta, Utc};

use super::*;
use crate::support::{Cap, Events, Feeds};

#[tokio::test]
async fn a_source_ends_only_what_came_from_it() {
    let (feeds, [a, b, posted]) = (Feeds::start().await, ["A", "B", "P"].map(Cap::new));
    feeds.list("one", &[&a, &b]);
    feeds.list("two", &NONE);
    let mut server = Server::with_config(&(feeds.source("one", "") + &feeds.source("two", BY_ABSENCE))).await;
    server.add_document(&posted).await;
    let again = |cap: &Cap| Cap { sent: Utc::now(), expires: Utc::now(), ..cap.clone() };
    let cancels = [a.followed_by("Cancel", "CA"), posted.followed_by("Cancel", "CP"), again(&b), again(&posted)];
    feeds.list("two", &[&cancels[..], &[Cap { headline: "Forged".into(), ..posted.clone() }]].concat());
    feeds.round("two").await;
    assert_eq!(server.count("alerts").await, 7);
    for _ in 0..2 {
        comes_to(&server, &["A", "B", "P"]).await;
        let page = path_of(&server, &active(&server, "").await[2]).replace("/api/v1/documents", "/alerts");
        let page = server.get(&page).await.expect(200).text();
        assert!(!page.contains("Forged") && !page.contains("id=\"later\""), "{page}");
        server.restart().await;
    }

    // The same Cancel, once its alert's own source has it.
    feeds.list("one", &[&a, &b, &cancels[0]]);
    comes_to(&server, &["B", "P"]).await;
    let ended = server.post("/api/v1/cap", posted.followed_by("Cancel", "C1").to_string()).await.expect(201).json();
    assert_eq!(ended["ended"][0]["identifier"], "P");
    server.add_document(b.followed_by("Cancel", "C2")).await;
    comes_to(&server, &[]).await;
}

#[tokio::test]
async fn a_post_takes_the_place_of_a_followed_copy() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    feeds.list(
        "one",
        &[Cap { headline: "Forged".into(), scope: "Private", ..cap.clone() }, cap.followed_by("Cancel", "C")],
    );
    let server = Server::with_config(&feeds.source("one", BY_ABSENCE)).await;
    feeds.round("one").await;
    let mut events = Events::from(&server).await;

    let path = server.add_document(&cap).await;
    assert_eq!(events.try_next().await.unwrap()["info"][0]["headline"], "Flood warning A");
    feeds.list("one", &NONE);
    feeds.round("one").await;
    assert_eq!(in_force(&server, "source=posted").await, ["A"]);
    assert_eq!(server.get(&path).await.text(), cap.to_string());
    server.get(&format!("{path}/original")).await.expect(404);
    until("the history", async || server.get("/history").await.text().contains("Flood warning A")).await;
}

#[tokio::test]
async fn absence_ends_an_alert_only_where_it_is_set_to() {
    let (feeds, [a, b, both, kept]) = (Feeds::start().await, ["A", "B", "BOTH", "KEPT"].map(Cap::new));
    feeds.list("whole", &[&a, &b, &both]);
    feeds.list("latest", &[&both, &kept]);
    let mut server = Server::with_config(&(feeds.source("whole", BY_ABSENCE) + &feeds.source("latest", ""))).await;
    tokio::join!(feeds.round("whole"), feeds.round("latest"));
    feeds.list("latest", &NONE);

    feeds.fail("whole");
    feeds.round("whole").await;
    feeds.put("whole", "<html><body>Back soon</body></html>");
    until("the error page", async || health(&server).await[0]["error"].to_string().contains("no alert")).await;
    assert_eq!(in_force(&server, "").await, ["A", "B", "BOTH", "KEPT"]);

    feeds.list("whole", &[&b]);
    comes_to(&server, &["B", "BOTH", "KEPT"]).await;
    // One comes back, and another leaves while nobody looks.
    server.process.kill();
    feeds.list("whole", &[&a]);
    server.restart().await;
    comes_to(&server, &["A", "BOTH", "KEPT"]).await;
    assert_eq!(server.count("alerts").await, 4);
}

#[tokio::test]
async fn retention_deletes_only_followed_alerts_that_are_old_and_over() {
    let feeds = Feeds::start().await;
    let expired = |name| Cap { expires: Utc::now() - TimeDelta::minutes(1), ..Cap::new(name) };
    let (gone, unexpired) = (expired("GONE"), Cap::new("UNEXPIRED"));
    let (cancel, needed) = (gone.followed_by("Cancel", "CANCEL"), unexpired.followed_by("Cancel", "NEEDED"));
    let config = format!("feed.entries = 1\n{}", feeds.source("one", ""));
    let mut server = Server::with_config(&config).await;
    for cap in [gone, cancel, unexpired, needed, expired("EXPIRED"), Cap::new("LIVE")] {
        let count = server.count("alerts").await;
        feeds.list("one", &[cap]);
        until("an alert", async || server.count("alerts").await > count).await;
    }
    server.add_document(expired("POSTED")).await;
    server.add_document(Cap { sent: Utc::now(), ..expired("LAST") }).await;
    server.sql("UPDATE followed SET touched = seq").await;
    server.restart().await;
    feeds.round("one").await;
    assert_eq!(server.count("alerts").await, 8, "it is off by default");

    std::fs::write(server.directory.path().join("config.toml"), format!("follow.keep_days = 30\n{config}")).unwrap();
    server.restart().await;
    assert_eq!(server.process.logs("deleted old", 1).await["alerts"], 3);
    server.restart().await;
    assert_eq!(in_force(&server, "").await, ["LIVE"]);
    let mut events = Events::after(&server, "0").await;
    for identifier in ["UNEXPIRED", "NEEDED", "LIVE", "POSTED", "LAST"] {
        assert_eq!(events.next_identifier().await, identifier);
    }
    assert_eq!(server.count("documents").await, 5);
}
