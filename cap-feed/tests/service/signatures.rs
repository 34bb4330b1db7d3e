//! Signing what is generated, and demanding a signature on what is posted.

use cap_validate::signature::{Assurance, Signer, Verifier};
use serde_json::json;

use crate::support::{Cap, Server, http};

fn path(name: &str) -> String {
    format!("{}/../tests/keys/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn read(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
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
    let signed_by =
        |name| Signer::new(&read(&format!("{name}.key")), &read(&format!("{name}.crt"))).unwrap().sign(&alert).unwrap();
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
