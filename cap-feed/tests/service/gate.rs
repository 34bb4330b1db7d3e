//! What is accepted, and what a refusal says.

use crate::active::in_force;
use crate::pages::submit;
use crate::support::{Cap, Server};

fn in_utc() -> String {
    Cap::new("A").to_string().replace("-00:00", "+00:00")
}

#[tokio::test]
async fn the_lenient_policy_is_named_and_takes_what_is_clear() {
    let (strict, lenient) = (Server::start().await, Server::with_config("accept.policy = 'lenient'").await);
    strict.post("/api/v1/cap", in_utc()).await.expect_error(422, r#"accept.policy = "lenient""#);
    let path = lenient.add_document(in_utc()).await;
    assert!(lenient.get(&path).await.text().contains("+00:00"));
    assert_eq!(in_force(&lenient, "").await, ["A"]);
    for server in [strict, lenient] {
        let refusal = server.post("/api/v1/cap", Cap::new("B").with(&[("Severe", "Dire")])).await.expect(422).json();
        assert!(!refusal["message"].as_str().unwrap().contains("lenient") && refusal["findings"][0].is_object());
    }
}

#[tokio::test]
async fn the_lenient_policy_still_demands_the_profile() {
    let server = Server::with_config("accept = { policy = 'lenient', profile = 'ipaws' }").await;
    assert!(server.post("/api/v1/cap", in_utc()).await.expect(422).text().contains("ipaws-"));
}

#[tokio::test]
async fn a_refusal_for_an_allowed_rule_has_its_finding() {
    let document = Cap::new("A").with(&[("Severe", "Dire")]);
    let rule = Server::start().await.post("/api/v1/cap", document.clone()).await.json()["findings"][0]["rule"].take();
    let server = Server::with_config(&format!("accept.allow = [{rule}]")).await;
    let refusal = server.post("/api/v1/cap", document).await.expect(422).json();
    assert!(refusal["findings"][0]["rule"] == rule && refusal["message"].as_str().unwrap().contains("accept.allow"));
}

#[tokio::test]
async fn the_validator_says_whether_this_server_would_accept() {
    for (config, verdict) in [("", "would refuse"), ("accept.policy = 'lenient'", "would accept")] {
        let page = submit(&Server::with_config(config).await, &[("text", in_utc().as_bytes())]).await.text();
        assert!(page.contains("does not conform") && page.contains(verdict), "{config}");
    }
    let server = Server::with_config("accept.profile = 'ipaws'").await;
    let page = submit(&server, &[("text", Cap::new("A").to_string().as_bytes())]).await.text();
    assert!(page.contains("The document conforms") && page.contains("would refuse"));
}
