//! What ends an alert, and what a post is told about that.

use chrono::{TimeDelta, Utc};
use reqwest::Method;
use serde_json::json;

use crate::active::in_force;
use crate::pages::page_of;
use crate::support::{ALL_CLEAR, Cap, Events, KEY, Server, until};

#[tokio::test]
async fn a_reference_needs_no_right_time_and_may_be_in_the_form_of_1_0() {
    let mut server = Server::start().await;
    for is_cancel_first in [false, true] {
        let (one, other) = (Cap::new(&format!("A{is_cancel_first}")), Cap::new(&format!("B{is_cancel_first}")));
        let mistimed = Cap { sent: one.sent + TimeDelta::seconds(7), ..one.clone() }.followed_by("Cancel", "C");
        let references = format!("<references>{}/rivers@example.org</references>", other.identifier);
        let old = Cap { references, ..other.followed_by("Cancel", "D") };
        let rename = |cap: Cap| Cap { identifier: format!("{}{is_cancel_first}", cap.identifier), ..cap };
        let mut documents = [one.to_string(), other.to_string(), rename(mistimed).to_string(), rename(old).as_1_0()];
        documents.rotate_left(if is_cancel_first { 2 } else { 0 });
        for document in documents {
            server.add_document(document).await;
        }
        assert!(in_force(&server, "").await.is_empty());
    }
    server.restart().await;
    assert!(in_force(&server, "").await.is_empty());
}

#[tokio::test]
async fn a_post_is_told_what_it_ended_and_what_matched_nothing() {
    let (server, alert) = (Server::start().await, Cap::new("A"));
    let first = server.post("/api/v1/cap", alert.to_string()).await.json();
    assert_eq!((&first["ended"], &first["unmatched"]), (&json!([]), &json!([])));
    let stray = "rivers@example.org,none,2020-01-01T00:00:00-00:00";
    let cancel = alert.followed_by("Cancel", "B").with(&[("</references>", &format!(" {stray}</references>"))]);
    for status in [201, 200] {
        let answer = server.post("/api/v1/cap", cancel.clone()).await.expect(status).json();
        assert_eq!((&answer["ended"][0]["key"], &answer["ended"][0]["identifier"]), (&first["key"], &json!("A")));
        assert_eq!((answer["ended"].as_array().unwrap().len(), &answer["unmatched"]), (1, &json!([stray])));
    }
    let again = server.post("/api/v1/cap", alert.followed_by("Cancel", "C").to_string()).await.json();
    assert_eq!((&again["ended"], &again["unmatched"]), (&json!([]), &json!([])));
}

#[tokio::test]
async fn an_identifier_used_again_replaces_its_earlier_message() {
    let (mut server, first) = (Server::start().await, Cap::new("A"));
    server.add_document(&first).await;
    let second = Cap { sent: first.sent + TimeDelta::minutes(1), ..first.clone() };
    assert_eq!(server.post("/api/v1/cap", second.to_string()).await.json()["ended"][0]["identifier"], "A");
    assert_eq!(in_force(&server, "").await, ["A"]);
    server.restart().await;
    assert_eq!(in_force(&server, "").await, ["A"]);
}

#[tokio::test]
async fn an_all_clear_is_no_warning() {
    let (server, alert) = (Server::start().await, Cap::new("A"));
    server.add_document(&alert).await;
    let page = page_of(&server.add_document(alert.followed_by("Update", "B").with(&[ALL_CLEAR])).await);
    assert!(in_force(&server, "").await.is_empty());
    for path in ["/", &page] {
        let page = server.get(path).await.text();
        assert!(page.contains(">All clear<") && !page.contains("severity-") && !page.contains(">In force<"));
    }
    assert!(server.get("/feed.atom").await.text().contains("<title>[All clear] Flood warning B"));
}

#[tokio::test]
async fn a_restricted_cancel_ends_a_public_alert_without_showing_itself() {
    let (mut server, alert) = (Server::start().await, Cap::new("A"));
    let page = page_of(&server.add_document(&alert).await);
    let mut events = Events::from(&server).await;
    let mut changes = Events::open(server.request(Method::GET, "/api/v1/stream?changes=true")).await;
    server.add_document(Cap { scope: "Restricted", ..alert.followed_by("Cancel", "hush") }).await;
    server.add_document(Cap::new("next")).await;
    assert_eq!(events.next_identifier().await, "next");
    assert_eq!(changes.try_next().await, Some(json!({})));
    for _ in 0..2 {
        assert_eq!(in_force(&server, "").await, ["next"]);
        assert!(server.get(&page).await.text().contains("Cancelled"));
        assert!(!server.get("/feed.atom").await.text().contains("warning A"));
        for path in ["/", "/history", "/feed.rss", &page] {
            assert!(!server.get(path).await.text().contains("hush"), "{path}");
        }
        server.restart().await;
    }
}

#[tokio::test]
async fn a_restricted_update_leaves_the_public_their_warning() {
    let (server, alert) = (Server::start().await, Cap::new("A"));
    server.add_document(&alert).await;
    server.add_document(Cap { scope: "Restricted", ..alert.followed_by("Update", "B") }).await;
    assert_eq!(in_force(&server, "").await, ["A"]);
    let features = server.get_with("/api/v1/active", "authorization", KEY).await.json()["features"].take();
    assert_eq!((features.as_array().unwrap().len(), &features[0]["properties"]["identifier"]), (1, &json!("B")));
}

#[tokio::test]
async fn an_alert_with_no_expiry_lasts_for_the_maximum_age() {
    let endless = |identifier, age| {
        Cap { sent: Utc::now() - age, ..Cap::new(identifier) }.with(&[("<expires>", "<!--"), ("</expires>", "-->")])
    };
    let (limited, plain) = (Server::with_config("feed.max_age_hours = 2").await, Server::start().await);
    for server in [&limited, &plain] {
        server.add_document(endless("old", TimeDelta::hours(3))).await;
        server.add_document(endless("ageing", TimeDelta::seconds(7197))).await;
        server.add_document(endless("young", TimeDelta::hours(1))).await;
        server.add_document(Cap { sent: Utc::now() - TimeDelta::days(1), ..Cap::new("dated") }).await;
    }
    until("the older ones to end", async || in_force(&limited, "").await == ["young", "dated"]).await;
    assert_eq!(in_force(&plain, "").await, ["young", "ageing", "old", "dated"]);
}

#[tokio::test]
async fn a_cancel_stored_as_the_release_stored_it_takes_effect() {
    let (mut server, alert) = (Server::start().await, Cap::new("A"));
    server.add_document(&alert).await;
    server.add_document(alert.followed_by("Cancel", "B")).await;
    server.process.kill();
    let forget = "DELETE FROM mentions; UPDATE alerts SET name = NULL, digest = NULL, updated = NULL";
    server.sql(forget).await;
    server.restart().await;
    assert!(in_force(&server, "").await.is_empty());
}

#[tokio::test]
async fn what_ends_a_hidden_update_ends_the_public_alert_behind_it_in_any_order() {
    let mut server = Server::start().await;
    for (number, order) in [[0, 1, 2], [0, 2, 1], [2, 1, 0]].into_iter().enumerate() {
        let alert = Cap::new(&format!("A{number}"));
        let update = Cap { scope: "Restricted", ..alert.followed_by("Update", &format!("U{number}")) };
        let chain = [alert, update.clone(), update.followed_by("Cancel", &format!("C{number}"))];
        for place in order {
            server.add_document(&chain[place]).await;
        }
        assert_eq!(server.get("/api/v1/active").await.json()["features"], json!([]), "{order:?}");
    }
    server.restart().await;
    assert_eq!(server.get("/api/v1/active").await.json()["features"], json!([]));
}

#[tokio::test]
async fn a_hidden_cancel_takes_the_whole_chain_out_of_the_feeds() {
    let (server, alert) = (Server::start().await, Cap::new("A"));
    let update = alert.followed_by("Update", "U");
    for cap in [alert, update.clone(), Cap { scope: "Restricted", ..update.followed_by("Cancel", "C") }] {
        server.add_document(cap).await;
    }
    assert!(!server.get("/feed.atom").await.expect(200).text().contains("<entry>"));
}

#[tokio::test]
async fn the_history_marks_an_all_clear() {
    let server = Server::start().await;
    server.add_document(Cap::new("A").with(&[ALL_CLEAR])).await;
    assert!(server.get_with("/history", "accept-language", "en").await.text().contains(">All clear<"));
}
