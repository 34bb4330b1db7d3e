//! Posting and fetching CAP documents, and who may do either.

use base64::prelude::{BASE64_STANDARD, Engine};
use reqwest::Method;
use serde_json::json;

use crate::support::{Cap, Events, KEY, Reply, Server, record};

#[tokio::test]
async fn a_document_comes_back_byte_for_byte() {
    let server = Server::start().await;
    let text = Cap::new("A")
        .to_string()
        .replace("UTF-8", "ISO-8859-1")
        .replace('\n', "\r\n")
        .replace("Ebro", "Ebro, Aragón<!-- x -->");
    let latin1: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    let posted = server.post("/api/v1/cap", latin1.clone()).await.expect(201);
    assert_eq!(posted.json()["url"], server.url(posted.header("location")));

    let fetched = server.get(posted.header("location")).await.expect(200);
    assert_eq!(fetched.body, latin1);
    assert_eq!(fetched.header("content-type"), "application/cap+xml");
    assert!(fetched.header("content-security-policy").contains("sandbox"));
    for key in ["0123", "%00", "'"] {
        server.get(&format!("/api/v1/documents/{key}")).await.expect_error(404, "no document");
    }
}

#[tokio::test]
async fn a_repeat_is_200_and_other_content_is_409() {
    let server = Server::start().await;
    let alert = Cap::new("A");
    let path = server.add_document(&alert).await;
    assert_eq!(server.post("/api/v1/cap", alert.to_string()).await.expect(200).header("location"), path);
    let changed = Cap { headline: "Other".into(), ..alert.clone() };
    server.post("/api/v1/cap", changed.to_string()).await.expect_error(409, "Update");
    assert_eq!(server.get(&path).await.text(), alert.to_string());
    assert!(server.get("/metrics").await.text().contains("\ncap_feed_alerts 1\n"));
}

#[tokio::test]
async fn a_document_that_does_not_conform_gets_its_findings() {
    let server = Server::start().await;
    let broken = Cap::new("A").to_string().replace("Severe", "Dire");
    let findings = server.post("/api/v1/cap", broken).await.expect(422).json();
    assert_eq!(findings["findings"][0]["line"], 13, "{findings}");
    assert!(findings["findings"][0]["message"].as_str().unwrap().contains("Dire"));
    for junk in [&b""[..], b"{}", b"<a/>", b"\xff\xfe\x00", server.get("/feed.atom").await.body.as_slice()] {
        server.post("/api/v1/cap", junk.to_vec()).await.expect_error(422, "conform");
    }
    assert!(!server.get("/feed.atom").await.text().contains("<entry>"));
}

#[tokio::test]
async fn configuration_adds_a_profile_and_allows_its_rules() {
    let alert = Cap::new("A").to_string();
    let strict = Server::with_config("accept.profile = 'ipaws'").await;
    let findings = strict.post("/api/v1/cap", alert.clone()).await.expect(422).json();
    let rules: Vec<_> =
        findings["findings"].as_array().unwrap().iter().map(|finding| finding["rule"].clone()).collect();
    assert!(rules.contains(&json!("ipaws-code")));
    let lenient = Server::with_config(&format!("accept = {{ profile = 'ipaws', allow = {} }}", json!(rules))).await;
    lenient.add_document(alert).await;
}

#[tokio::test]
async fn every_post_needs_the_key_in_one_of_three_forms() {
    let server = Server::start().await;
    let basic = |text: &str| format!("Basic {}", BASE64_STANDARD.encode(text));
    for path in ["/api/v1/cap", "/api/v1/new_alert", "/api/v1/alerts/"] {
        let post = || server.request(Method::POST, path).body("{}");
        let refused = Reply::to(post()).await;
        assert!(refused.header("www-authenticate").contains("Bearer"));
        refused.expect_error(401, "Authorization");
        for wrong in [
            "",
            "Bearer",
            "Bearer x",
            &KEY[1..],
            &format!("{KEY}x"),
            &basic(KEY),
            &basic(&format!("{KEY}:")),
            "Basic !",
        ] {
            Reply::to(post().header("authorization", wrong)).await.expect_error(401, "wrong");
        }
    }
    let forms = [KEY.to_owned(), format!("Bearer {KEY}"), format!("bearer {KEY}"), basic(&format!("anyone:{KEY}"))];
    for (number, form) in forms.iter().enumerate() {
        let body = record(&format!("Q{number}"), json!({})).to_string();
        Reply::to(server.request(Method::POST, "/api/v1/alerts").header("authorization", form).body(body))
            .await
            .expect(201);
    }
}

#[tokio::test]
async fn restricted_and_private_alerts_appear_nowhere_without_the_key() {
    let mut server = Server::start().await;
    let mut public_stream = Events::from(&server).await;
    let mut keyed_stream = Events::open(server.request(Method::GET, "/api/v1/stream").bearer_auth(KEY)).await;
    let open = Cap::new("open");
    let open_page = server.add_document(&open).await.replace("/api/v1/documents", "/alerts");
    let mut paths = Vec::new();
    for scope in ["Restricted", "Private"] {
        paths.push(server.add_document(Cap { scope, ..open.followed_by("Update", &format!("secret-{scope}")) }).await);
    }
    server.add_document(Cap::new("last")).await;

    for expected in ["open", "secret-Restricted", "secret-Private", "last"] {
        assert_eq!(keyed_stream.next_identifier().await, expected);
    }
    assert_eq!([public_stream.next_identifier().await, public_stream.next_identifier().await], ["open", "last"]);

    // Once from memory, and once from the database alone.
    for _ in 0..2 {
        let keyed = server.get_with("/api/v1/active", "authorization", KEY).await;
        assert!(keyed.text().contains("secret-Private"));
        assert_eq!(keyed.header("cache-control"), "no-store");
        for path in ["/feed.atom", "/feed.rss", "/api/v1/active", "/", "/history", &open_page] {
            let text = server.get(path).await.expect(200).text();
            assert!(text.contains("warning open") && !text.contains("secret"), "{path}");
        }
        for path in &paths {
            server.get(path).await.expect(404);
            server.get(&path.replace("/api/v1/documents", "/alerts")).await.expect(404);
            server.get_with(path, "authorization", "wrong").await.expect(401);
            server.get_with(path, "authorization", KEY).await.expect(200);
        }
        assert_eq!(Events::after(&server, "1").await.next_identifier().await, "last");
        server.restart().await;
    }
}

#[tokio::test]
async fn any_origin_may_read_but_not_post() {
    let server = Server::start().await;
    for path in ["/feed.atom", "/api/v1/active", "/api/v1/alerts", "/api/v1/alerts/none"] {
        assert_eq!(server.get(path).await.header("access-control-allow-origin"), "*");
    }
    let preflight = Reply::to(server.request(Method::OPTIONS, "/api/v1/stream")).await.expect(204);
    assert!(preflight.header("access-control-allow-headers").contains("last-event-id"));
    assert!(!server.post("/api/v1/cap", "").await.headers.contains_key("access-control-allow-origin"));
}
