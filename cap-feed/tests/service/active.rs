//! The alerts in force.

use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};

use crate::support::{ALL_CLEAR, Cap, POLYGON, Server, until};

pub async fn in_force(server: &Server, query: &str) -> Vec<String> {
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

fn coded(identifier: &str, scheme: &str, code: &str) -> String {
    let geocode = format!("<geocode><valueName>{scheme}</valueName><value>{code}</value></geocode>");
    Cap::new(identifier).with(&[(POLYGON, &geocode)])
}

#[tokio::test]
async fn geocodes_place_an_alert_and_the_answer_says_how() {
    let directory = tempfile::tempdir().unwrap();
    let zone = json!({"type": "Feature", "id": "KSZ083", "properties": {}, "geometry": {"type": "Polygon",
        "coordinates": [[[-98, 37], [-97, 37], [-97, 38], [-98, 38], [-98, 37]]]}});
    std::fs::write(directory.path().join("zones.geojson"), zone.to_string()).unwrap();
    let config = "places = { country = 'US', shapes = [{ path = 'zones.geojson', scheme = 'UGC' }] }";
    let server = Server::launch_in(directory, config, None).await;
    for (identifier, scheme, code) in
        [("county", "SAME", "020177"), ("zone", "UGC", "KSZ083"), ("vague", "UGC", "KSZ001"), ("odd", "OURS", "1")]
    {
        server.add_document(coded(identifier, scheme, code)).await;
    }
    let answers = async |place: &str| {
        let features = server.get(&format!("/api/v1/active?{place}")).await.json()["features"].take();
        let answer = |feature: &Value| {
            ["identifier", "coverage"].map(|key| feature["properties"][key].as_str().unwrap()).join(" ")
        };
        features.as_array().unwrap().iter().map(answer).collect::<Vec<_>>()
    };
    assert_eq!(answers("lat=39.05&lon=-95.68").await, ["odd unknown", "vague unknown", "county inside"]);
    assert_eq!(answers("lat=37.5&lon=-97.5").await, ["odd unknown", "vague unknown", "zone inside"]);
    assert!(answers("lat=48.86&lon=2.35").await.is_empty());
    assert!(server.get("/api/v1/active?lat=39.05&lon=-95.68").await.text().contains("inside, by its SAME codes"));
}

#[tokio::test]
async fn each_filter_selects_with_and_without_a_point() {
    let server = Server::start().await;
    let fiji = "<polygon>-16,178 -16,-179 -19,-179 -19,178 -16,178</polygon>";
    for document in [
        Cap::new("severe").to_string(),
        Cap::new("minor").with(&[("Severe", "Minor")]),
        Cap { status: "Test", ..Cap::new("test") }.to_string(),
        Cap::new("clear").with(&[ALL_CLEAR]),
        Cap { sent: Utc::now() + TimeDelta::minutes(30), ..Cap::new("soon") }.to_string(),
    ] {
        server.add_document(document).await;
    }
    for place in ["", "&lat=41&lon=0.5", "&bbox=0,40,1,41", "&bbox=-90,-80,90,80"] {
        for (filter, expected) in [
            ("status=&source=posted", &["test", "minor", "severe"][..]),
            ("status=Actual", &["minor", "severe"]),
            ("status=Test,Exercise", &["test"]),
            ("severity=Moderate", &["test", "severe"]),
            ("severity=Extreme", &[]),
            ("include=all-clear&status=Actual", &["clear", "minor", "severe"]),
            ("include=all-clear,upcoming&severity=Severe&status=Actual", &["soon", "clear", "severe"]),
        ] {
            assert_eq!(in_force(&server, &format!("?{filter}{place}")).await, expected, "{filter}{place}");
        }
    }
    server.add_document(Cap::new("fiji").with(&[(POLYGON, fiji)])).await;
    for seam in ["179,-18,-179.5,-17", "100,-60,-100,0"] {
        assert_eq!(in_force(&server, &format!("?bbox={seam}")).await, ["fiji"]);
    }
    for query in ["status=Real", "severity=Bad", "bbox=1,2,3", "bbox=0,5,1,4", "include=expired", "source=nws"] {
        let field = query.split('=').next().unwrap();
        server.get(&format!("/api/v1/active?{query}")).await.expect_error(400, field);
    }
}

#[tokio::test]
async fn a_language_drops_translations_and_no_warning() {
    let (server, alert) = (Server::start().await, Cap::new("A"));
    let block = |language| alert.block().replace("<info>", &format!("<info><language>{language}</language>"));
    server.add_document(alert.with_blocks(&[block("en"), block("fr"), block("de").replace("41.5", "42.5")])).await;
    for place in ["", "&lat=41&lon=0.5"] {
        let features = server.get(&format!("/api/v1/active?language=fr-CA{place}")).await.json()["features"].take();
        let languages: Vec<_> = features.as_array().unwrap().iter().map(|one| &one["properties"]["language"]).collect();
        assert_eq!(languages, ["fr", "de"]);
    }
}

#[tokio::test]
async fn an_etag_holds_until_the_answer_changes() {
    let mut server = Server::start().await;
    let alert = Cap::new("A");
    server.add_document(&alert).await;
    let paths = ["/api/v1/active", "/api/v1/active?lat=41&lon=0.5"];
    let tags = [server.get(paths[0]).await, server.get(paths[1]).await].map(|reply| reply.header("etag").to_owned());
    let statuses = async |server: &Server| {
        let ask = async |one: usize| server.get_with(paths[one], "if-none-match", &tags[one]).await.status;
        [ask(0).await, ask(1).await]
    };
    server.add_document(Cap { scope: "Restricted", ..Cap::new("secret") }).await;
    server.restart().await;
    assert_eq!(statuses(&server).await, [304, 304]);
    server.add_document(coded("far", "SAME", "020177")).await;
    assert_eq!(statuses(&server).await, [200, 304]);
    server.add_document(alert.followed_by("Cancel", "B")).await;
    assert_eq!(statuses(&server).await, [200, 200]);
}
