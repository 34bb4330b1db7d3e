use chrono::TimeDelta;
use reqwest::Method;

use super::*;
use crate::support::{Cap, Events, Feeds, KEY, POLYGON, Reply, eventually, valid_alert};

#[tokio::test]
async fn a_followed_alert_goes_out_as_a_posted_one_does() {
    let feeds = Feeds::start().await;
    let server = Server::with_config(&feeds.source("rivers", "")).await;
    let (mut events, cap) = (Events::from(&server).await, Cap::new("A"));
    let paths = feeds.list("rivers", &[&cap]);
    let event = events.try_next().await.unwrap();
    assert_eq!((&event["identifier"], &event["source"]), (&"A".into(), &"rivers".into()));
    server.add_document(Cap::new("P")).await;

    assert_eq!(in_force(&server, "lat=41&lon=0.5").await, ["A", "P"]);
    assert_eq!(in_force(&server, "source=rivers").await, ["A"]);
    assert_eq!(in_force(&server, "source=posted").await, ["P"]);
    server.get("/api/v1/active?source=river").await.expect_error(400, "no source");
    for path in ["/feed.atom", "/feed.rss", "/", "/?source=rivers", "/history"] {
        assert!(server.get(path).await.expect(200).text().contains("Flood warning A"), "{path}");
    }
    let path = path_of(&server, &event);
    for path in [path.clone(), format!("{path}/original")] {
        assert_eq!(server.get(&path).await.expect(200).text(), cap.to_string());
    }
    feeds.round("rivers").await;
    assert_eq!(feeds.requests(&paths[0]).len(), 1);
}

#[tokio::test]
async fn a_faulty_alert_is_mended_and_keeps_its_original_and_findings() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    let faulty = cap.with(&[(POLYGON, "<polygon>40.5,0.2 41.5,0.2 41.5,1.0 40.5,1.0</polygon>")]);
    let paths = feeds.list("xml", &[&faulty]);
    let json = serde_json::to_string(&cap_validate::Alert::from(valid_alert(Cap::new("J").to_string().as_bytes())));
    let json = json.unwrap();
    feeds.put("json", format!("[{json}]"));
    let server = Server::with_config(&(feeds.source("xml", "") + &feeds.source("json", ""))).await;
    comes_to(&server, &["A", "J"]).await;

    for (alert, original) in active(&server, "").await.iter().zip([faulty, json]) {
        let path = path_of(&server, alert);
        valid_alert(&server.get(&path).await.expect(200).body);
        assert_eq!(server.get(&format!("{path}/original")).await.expect(200).text(), original);
    }
    let found = server.get(&(path_of(&server, &active(&server, "").await[0]) + "/findings")).await.expect(200).json();
    assert_eq!((&found["source"], &found["url"]), (&"xml".into(), &feeds.url(&paths[0]).into()));
    assert!(found["findings"].to_string().contains("polygon-closed"), "{found}");
}

#[tokio::test]
async fn one_alert_from_two_sources_or_in_other_bytes_is_one_alert() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    feeds.list("one", &[&cap]);
    feeds.list("two", &NONE);
    let server = Server::with_config(&(feeds.source("one", "") + &feeds.source("two", ""))).await;
    comes_to(&server, &["A"]).await;
    feeds.list("one", &[cap.with(&[("<sender>", "\n<sender>")])]);
    feeds.list("two", &[cap.with(&[("Flood warning", "Nothing to see")])]);
    tokio::join!(feeds.round("one"), feeds.round("two"));

    assert_eq!(in_force(&server, "source=two").await, ["A"]);
    assert_eq!(server.get(&path_of(&server, &active(&server, "").await[0])).await.text(), cap.to_string());
    server.add_document(Cap::new("P")).await;
    let mut events = Events::after(&server, "0").await;
    assert_eq!([events.next_identifier().await, events.next_identifier().await], ["A", "P"]);
}

#[tokio::test]
async fn its_first_source_may_revise_an_alert() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    feeds.list("one", &[cap.with(&[(POLYGON, "<circle>10,10 5</circle>")])]);
    let server = Server::with_config(&feeds.source("one", "")).await;
    comes_to(&server, &["A"]).await;
    let etag = server.get("/api/v1/active").await.header("etag").to_owned();
    let mut changes = Events::open(server.request(Method::GET, "/api/v1/stream?changes=true")).await;

    feeds.list("one", &[&cap]);
    assert_eq!(changes.try_next().await.unwrap()["dropped"], false);
    assert_eq!(in_force(&server, "lat=41&lon=0.5").await, ["A"]);
    assert_eq!(in_force(&server, "lat=10&lon=10").await, NONE);
    server.get_with("/api/v1/active", "if-none-match", &etag).await.expect(200);
    assert_eq!(server.count("alerts").await, 1);

    feeds.list("one", &[Cap { scope: "Private", ..cap }]);
    comes_to(&server, &[]).await;
    for path in ["/feed.atom", "/", "/history"] {
        assert!(!server.get(path).await.expect(200).text().contains("Flood warning"), "{path}");
    }
}

#[tokio::test]
async fn private_alerts_and_passwords_need_the_key() {
    let feeds = Feeds::start().await;
    let old = Cap::new("O").as_1_0().replace("<sent>", "<password>hunter2</password><sent>");
    feeds.list("one", &[Cap { scope: "Private", ..Cap::new("S") }.to_string(), old]);
    let server = Server::with_config(&feeds.source("one", "")).await;
    let all = eventually("both", async || {
        let features = server.get_with("/api/v1/active", "authorization", KEY).await.json()["features"].take();
        features.as_array().filter(|all| all.len() == 2).cloned()
    })
    .await;
    assert_eq!(in_force(&server, "").await, ["O"]);
    for alert in all.iter().map(|feature| &feature["properties"]) {
        let path = path_of(&server, alert);
        assert!(!server.get(&path).await.text().contains("hunter2"));
        for path in [format!("{path}/original"), format!("{path}/findings")] {
            server.get(&path).await.expect(if alert["identifier"] == "S" { 404 } else { 401 });
            server.get_with(&path, "authorization", KEY).await.expect(200);
        }
    }
}

#[tokio::test]
async fn a_sources_country_bounds_what_has_no_place() {
    let feeds = Feeds::start().await;
    feeds.list("spain", &[Cap::new("A").with(&[(POLYGON, "")])]);
    let server =
        Server::with_config(&format!("places.country = 'MX'\n{}", feeds.source("spain", "country = 'ES'"))).await;
    comes_to(&server, &["A"]).await;
    assert_eq!(in_force(&server, "lat=40.4&lon=-3.7").await, ["A"]);
    assert_eq!(in_force(&server, "lat=19.4&lon=-99.1").await, NONE);
}

#[tokio::test]
async fn composers_webhook_is_a_post() {
    let (server, cap) = (Server::start().await, Cap::new("A"));
    for (secret, status) in [("wrong", 401), (KEY, 201), (KEY, 200)] {
        let hook = server.request(Method::POST, "/api/v1/cap").header("content-type", "application/xml");
        let hook = hook.header("CAP-Webhook-Request-Timestamp", "1700000000").header("CAP-Webhook-Auth", secret);
        Reply::to(hook.body(cap.to_string())).await.expect(status);
    }
    assert_eq!(in_force(&server, "").await, ["A"]);
}

#[tokio::test]
async fn a_copy_from_another_source_hides_no_warning_and_gains_no_rights() {
    let (feeds, [a, b, x]) = (Feeds::start().await, ["A", "B", "X"].map(Cap::new));
    let decoy = x.followed_by("Cancel", "C");
    let stale = Cap { expires: b.sent + TimeDelta::minutes(1), ..b.clone() };
    feeds.list("first", &[Cap { scope: "Private", ..a.clone() }, stale, decoy.clone()]);
    feeds.list("true", &NONE);
    let server = Server::with_config(&(feeds.source("first", "") + &feeds.source("true", ""))).await;
    feeds.round("first").await;
    let mut events = Events::from(&server).await;

    feeds.list("true", &[a, b, x, Cap { sent: decoy.sent, ..Cap::new("C") }]);
    feeds.round("true").await;
    assert_eq!(in_force(&server, "").await, ["A", "B", "X"]);
    let mut heard = [events.next_identifier().await, events.next_identifier().await, events.next_identifier().await];
    heard.sort();
    assert_eq!(heard, ["A", "B", "X"]);
    assert!(health(&server).await[1]["last_refusal"].as_str().unwrap().contains("contradicts"));
}

#[tokio::test]
async fn a_revision_keeps_its_shapes_and_is_told_again_if_it_is_graver() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    feeds.list("one", &[&cap]);
    let server = Server::with_config(&feeds.source("one", "")).await;
    feeds.round("one").await;
    feeds.list("one", &[cap.with(&[(POLYGON, "")])]);
    feeds.round("one").await;
    assert_eq!(in_force(&server, "lat=10&lon=10").await, NONE);

    for headline in ["Flood warning", "Other words"] {
        feeds.list("one", &[cap.with(&[("Severe", "Extreme"), ("Flood warning", headline)])]);
        feeds.round("one").await;
    }
    server.add_document(Cap::new("P")).await;
    let mut events = Events::after(&server, "1").await;
    assert_eq!(events.try_next().await.unwrap()["info"][0]["severity"], "Extreme");
    assert_eq!(events.next_identifier().await, "P");
}

#[tokio::test]
async fn doubtful_documents_are_refused_without_being_quoted() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    feeds.put("twins", format!("{cap}{}", cap.with(&[(POLYGON, "<circle>10,10 5</circle>")])));
    let two_scopes = Cap::new("S").with(&[("</scope>", "</scope><scope>Private</scope>")]);
    feeds.list("bad", &[two_scopes, Cap::new("T").with(&[("<sent>", "<sent>hunter2")])]);
    let server = Server::with_config(&(feeds.source("twins", "") + &feeds.source("bad", ""))).await;
    tokio::join!(feeds.round("twins"), feeds.round("bad"));
    assert_eq!(in_force(&server, "lat=41&lon=0.5").await, ["A"]);
    let [twins, bad] = &health(&server).await[..] else { panic!() };
    assert!(twins["last_refusal"].as_str().unwrap().contains("two alerts of one identity"), "{twins}");
    assert!(bad["refused"] == 2 && bad["state"] == "failing", "{bad}");
    assert!(!(bad.to_string() + &server.process.output()).contains("hunter2"));
}
