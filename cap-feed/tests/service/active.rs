//! The alerts in force.

use chrono::{TimeDelta, Utc};

use crate::support::{Cap, Server, until};

async fn in_force(server: &Server, query: &str) -> Vec<String> {
    let reply = server.get(&format!("/api/v1/active{query}")).await.expect(200);
    assert_eq!(reply.header("content-type"), "application/geo+json");
    let features = reply.json()["features"].as_array().unwrap().clone();
    features.iter().map(|feature| feature["properties"]["identifier"].as_str().unwrap().to_owned()).collect()
}

#[tokio::test]
async fn updates_and_cancels_apply_in_any_order_of_arrival() {
    let server = Server::start().await;
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let name = |kind| format!("{kind}{}{}", order[0], order[1]);
        let alert = Cap::new(&name("alert"));
        let update = alert.followed_by("Update", &name("update"));
        let messages = [&alert, &update, &update.followed_by("Cancel", &name("cancel"))];
        let mut posted = [false; 3];
        for next in order {
            server.add_document(messages[next]).await;
            posted[next] = true;
            let standing = (0..2).rev().filter(|&one| posted[one] && !posted[one + 1]);
            let expected: Vec<_> = standing.map(|one| messages[one].identifier.clone()).collect();
            assert_eq!(in_force(&server, "").await, expected, "{order:?}");
        }
    }
}

#[tokio::test]
async fn a_test_message_cannot_cancel_an_actual_alert() {
    let server = Server::start().await;
    let alert = Cap::new("real");
    server.add_document(&alert).await;
    server.add_document(Cap { status: "Test", ..alert.followed_by("Cancel", "drill") }).await;
    server.add_document(alert.followed_by("Ack", "seen")).await;
    assert_eq!(in_force(&server, "").await, ["real"]);
}

#[tokio::test]
async fn time_alone_starts_and_ends_an_alert() {
    let server = Server::start().await;
    let (first, soon) = (Cap::new("first"), Utc::now() + TimeDelta::seconds(3));
    server.add_document(&first).await;
    server.add_document(Cap { expires: soon, ..first.followed_by("Update", "brief") }).await;
    server.add_document(Cap { sent: soon, ..Cap::new("later") }).await;
    server.add_document(Cap { sent: soon + TimeDelta::minutes(30), ..Cap::new("much-later") }).await;
    // The first does not come back when its update expires.
    until("only the later alert to be in force", async || in_force(&server, "").await == ["later"]).await;
}

#[tokio::test]
async fn a_point_selects_the_alerts_that_cover_it() {
    let server = Server::start().await;
    let path = server.add_document(Cap::new("A")).await;
    assert_eq!(in_force(&server, "?lat=41&lon=0.5").await, ["A"]);
    assert!(in_force(&server, "?lat=0.5&lon=41").await.is_empty());
    let feature = &server.get("/api/v1/active").await.json()["features"][0];
    assert_eq!(feature["properties"]["url"], server.url(&path));
    assert!(feature["geometry"]["coordinates"].to_string().contains("[0.2,40.5]"), "{feature}");
    for (query, field) in [("lat=1", "lon"), ("lat=91&lon=0", "lat"), ("lat=NaN&lon=0", "lat"), ("lat=0&lon=x", "lon")]
    {
        server.get(&format!("/api/v1/active?{query}")).await.expect_error(400, field);
    }
}

#[tokio::test]
async fn an_area_with_no_shape_is_not_ruled_out() {
    let server = Server::start().await;
    server.add_document(Cap::new("A").to_string().replace("<polygon>", "<!--").replace("</polygon>", "-->")).await;
    let features = &server.get("/api/v1/active?lat=0&lon=0").await.json()["features"];
    assert_eq!(features[0]["properties"]["coverage"], "unknown");
}
