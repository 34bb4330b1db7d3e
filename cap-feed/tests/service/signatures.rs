//! Signing what is generated, and demanding a signature on what is posted or followed.

use cap_validate::signature::{Assurance, Signer, Verifier};
use serde_json::json;

use crate::support::{Cap, Feeds, Server, finish, http, until};

fn path(name: &str) -> String {
    format!("{}/../tests/keys/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn read(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

fn signed(name: &str, alert: impl ToString) -> String {
    let signer = Signer::new(&read(&format!("{name}.key")), &read(&format!("{name}.crt"))).unwrap();
    signer.sign(&alert.to_string()).unwrap()
}

#[tokio::test]
async fn generated_alerts_are_signed_in_either_version() {
    for version in ["1.1", "1.2"] {
        let (key, certificate) = (path("ec.key"), path("ec.crt"));
        let config = format!(
            "issuer = {{ cap_version = '{version}', signing_key = '{key}', signing_certificate = '{certificate}' }}"
        );
        let server = Server::with_config(&config).await;
        let record =
            json!({"id": "Q1", "time": "2026-09-19T11:00:00", "region": 41206, "states": [40], "is_event": false});
        server.post_record(&record).await.expect(201);
        let document = http().get(server.url("/api/v1/cap/Q1")).send().await.unwrap().text().await.unwrap();
        let verified = Verifier::authorities(&read("root.crt")).unwrap().verify(&document).unwrap();
        assert!(verified.assurance == Assurance::Trusted && verified.report.conforms());
        let feed = http().get(server.url("/sasmex.xml")).send().await.unwrap().text().await.unwrap();
        let embedded = &feed[feed.find("<alert").unwrap()..feed.find("</content>").unwrap()];
        assert!(Verifier::pinned(&read("ec.crt")).unwrap().verify(embedded).is_ok());
    }
}

#[tokio::test]
async fn a_post_needs_a_trusted_signature_when_so_configured() {
    let alert = Cap::new("A").to_string();
    let signed_by = |name| signed(name, &alert);
    for config in
        [format!("accept.signers = '{}'", path("ec.crt")), format!("accept.authorities = '{}'", path("root.crt"))]
    {
        let server = Server::with_config(&config).await;
        server.post("/api/v1/cap", alert.clone()).await.expect_error(422, "not signed");
        server.post("/api/v1/cap", signed_by("stranger")).await.expect_error(422, "not trusted");
        server.post("/api/v1/cap", signed_by("ec").replace(">A<", ">B<")).await.expect_error(422, "has changed");
        let stored = server.post("/api/v1/cap", signed_by("ec")).await.expect(201);
        let document = http().get(server.url(stored.header("location"))).send().await.unwrap().text().await.unwrap();
        assert!(Verifier::pinned(&read("ec.crt")).unwrap().verify(&document).is_ok());
    }
}

#[tokio::test]
async fn a_new_revocation_list_shuts_a_signer_out_without_a_restart() {
    let authorities = format!("authorities = '{}'\n", path("issuer.crt"));
    let bound = |trust: &str| format!("[[accept.bound]]\nsenders = ['rivers@example.org']\n{trust}");
    let pinned = bound(&format!("signers = '{}'", path("stolen.crt")));
    for trust in [authorities.clone(), bound(&authorities), authorities.clone() + &pinned] {
        let directory = tempfile::TempDir::new().unwrap();
        let file = directory.path().join("lists.crl");
        std::fs::write(&file, read("before.crl")).unwrap();
        let server = Server::launch_in(directory, &format!("[accept]\ncrl = 'lists.crl'\n{trust}"), None).await;
        server.add_document(signed("stolen", Cap::new("A"))).await;
        // A damaged file leaves the earlier lists in force.
        for (identifier, list) in [("B", read("after.crl")), ("C", b"damaged".to_vec())] {
            std::fs::write(&file, list).unwrap();
            server.post("/api/v1/cap", signed("stolen", Cap::new(identifier))).await.expect_error(422, "was revoked");
            server.add_document(signed("kept", Cap::new(identifier))).await;
        }
    }
}

#[tokio::test]
async fn a_source_that_demands_a_signature_stores_and_obeys_nothing_else() {
    let (feeds, [a, b, c]) = (Feeds::start().await, ["A", "B", "C"].map(Cap::new));
    let cancel = a.followed_by("Cancel", "X");
    let compact: String = c.to_string().lines().map(str::trim).collect();
    let composed = signed("kept", compact).replace("><", ">\n<").replace("<alert", "<?xml-stylesheet href='a'?><alert");
    feeds.list("linked", &[signed("kept", &a), composed.clone()]);
    let element = |xml: String| format!("<entry><content>{}</content></entry>", &xml[xml.find("<alert").unwrap()..]);
    let entries = [element(signed("kept", &b)), element(Cap::new("D").to_string())];
    feeds.put("inline", format!("<feed xmlns='http://www.w3.org/2005/Atom'>{}</feed>", entries.concat()));
    feeds.list("composer", &[composed]);
    let pinned = format!("signers = '{}'", path("kept.crt"));
    let config = [
        feeds.source("linked", &format!("authorities = '{}'\ncrl = '{}'", path("issuer.crt"), path("after.crl"))),
        feeds.source("inline", &pinned),
        feeds.source("composer", &format!("{pinned}\nwmo_composer = true")),
    ];
    let server = Server::with_config(&config.concat()).await;
    let in_force = async || server.get("/api/v1/active").await.json()["features"].as_array().unwrap().len();
    let health = async || server.get("/api/v1/sources").await.json()["sources"].take();
    until("three alerts", async || in_force().await == 3).await;

    let json = cancel.to_string().parse::<cap_validate::Alert>().unwrap().to_json();
    let changed = signed("kept", &a).replace("Flood warning", "All clear");
    feeds.list("linked", &[cancel.to_string(), signed("stolen", &cancel), signed("stranger", &cancel), changed, json]);
    until("the refusals", async || health().await[0]["refused"] == 6).await;
    feeds.round("linked").await;
    assert_eq!((in_force().await, server.count("alerts").await), (3, 3));
    assert!(!server.get("/api/v1/active").await.text().contains("All clear"));
    let inline = &health().await[1];
    assert!(inline["refused"] == 1 && inline.to_string().contains("the alert is not signed"), "{inline}");

    feeds.list("linked", &[signed("kept", &cancel)]);
    until("the signed Cancel", async || in_force().await == 2).await;
}

#[tokio::test]
async fn an_unsigned_source_can_neither_forestall_nor_end_a_signed_alert() {
    let (feeds, cap) = (Feeds::start().await, Cap::new("A"));
    feeds.list("open", &[cap.with(&[("Flood warning", "Forged")])]);
    let pinned = format!("signers = '{}'", path("kept.crt"));
    let server = Server::with_config(&(feeds.source("open", "") + &feeds.source("signed", &pinned))).await;
    feeds.round("open").await;
    feeds.list("signed", &[signed("kept", &cap)]);
    let is_shown = async || server.get("/api/v1/active").await.text().contains("Flood warning A");
    until("the signed copy", is_shown).await;
    feeds.list("open", &[&cap, &cap.followed_by("Cancel", "C")]);
    feeds.round("open").await;
    assert!(is_shown().await);
}

#[tokio::test]
async fn settings_that_would_check_nothing_stop_the_start() {
    let (server, source) = (Server::start().await, "[[sources]]\nurl = 'http://127.0.0.1:1/'");
    let (signers, crl) = (format!("signers = '{}'", path("kept.crt")), format!("crl = '{}'", path("after.crl")));
    for (config, cause) in [
        (format!("accept.{crl}"), "accept.crl needs signers"),
        (format!("accept.{signers}\naccept.crl = 'config.toml'"), "found no revocation list"),
        (format!("{source}\n{crl}"), "need signers or authorities"),
        (format!("{source}\n{signers}\nends_when_absent = true"), "nobody signs an absence"),
    ] {
        std::fs::write(server.directory.path().join("config.toml"), config).unwrap();
        let (code, output) = finish(&mut server.command()).await;
        assert!(code == 2 && output.contains(cause), "{output}");
    }
}
