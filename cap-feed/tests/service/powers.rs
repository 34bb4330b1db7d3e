//! Who may publish as whom, and who sees a password.

use cap_validate::signature::Signer;
use reqwest::Method;
use serde_json::json;

use crate::active::in_force;
use crate::support::{Cap, KEY, Process, Reply, Server, finish, record, repository_file};

async fn with_keys(keys: &str) -> Server {
    let mut server = Server::start().await;
    server.process.kill();
    std::fs::write(server.directory.path().join("keys"), keys).unwrap();
    server.process = Process::spawn(server.command().args(["--key-file", "keys"]));
    server.process.logs("listening", 1).await;
    server
}

async fn post(server: &Server, key: &str, path: &str, body: impl ToString) -> Reply {
    Reply::to(server.request(Method::POST, path).bearer_auth(key).body(body.to_string())).await
}

fn from_coast(cap: &Cap) -> String {
    cap.with(&[("<sender>rivers@", "<sender>coast@")])
}

#[tokio::test]
async fn a_bound_key_publishes_and_cancels_only_as_its_senders() {
    let server = with_keys(&format!("{KEY}\ncoast-key sender=coast@example.org  sender=tide@example.org\n")).await;
    let alert = Cap::new("A");
    server.add_document(&alert).await;
    let cancel = alert.followed_by("Cancel", "B");
    let old = Cap { references: "<references>A/rivers@example.org</references>".into(), ..cancel.clone() };
    let old = old.as_1_0().replace("<sender>rivers@", "<sender>coast@");
    for document in [Cap::new("C").to_string(), cancel.to_string(), from_coast(&cancel), old] {
        post(&server, "coast-key", "/api/v1/cap", document).await.expect_error(403, "rivers@example.org");
    }
    post(&server, "coast-key", "/api/v1/new_alert", record("Q1", json!({}))).await.expect(403);
    post(&server, "coast-key", "/api/v1/cap", from_coast(&Cap::new("D"))).await.expect(201);
    assert_eq!(in_force(&server, "").await, ["D", "A"]);
    server.add_document(from_coast(&cancel)).await;
    assert_eq!(in_force(&server, "").await, ["D"]);
}

#[tokio::test]
async fn a_read_only_key_reads_everything_and_posts_nothing() {
    let server = with_keys(&format!("reader read-only\n{KEY}\n")).await;
    let path = server.add_document(Cap { scope: "Private", ..Cap::new("A") }).await;
    server.get_with(&path, "authorization", "Bearer reader").await.expect(200);
    post(&server, "reader", "/api/v1/cap", Cap::new("B")).await.expect_error(403, "read-only");
    post(&server, "reader", "/api/v1/new_alert", record("Q1", json!({}))).await.expect_error(403, "read-only");
}

#[tokio::test]
async fn a_doubtful_key_file_stops_the_start_without_showing_a_key() {
    let server = Server::start().await;
    for keys in ["hunter2 readonly", "a hunter2", "hunter2 read-only sender=a", "hunter2\nhunter2 sender=a"] {
        std::fs::write(server.directory.path().join("keys"), keys).unwrap();
        let (code, output) = finish(server.command().args(["--key-file", "keys"])).await;
        assert!(code == 2 && output.contains("API key") && !output.contains("hunter2"), "{output}");
    }
}

#[tokio::test]
async fn a_bound_signer_stays_bound_although_an_authority_vouches_for_it() {
    let file = |name: &str| repository_file("tests/keys").join(name);
    let signed = |name: &str, document: String| {
        let [key, certificate] = ["key", "crt"].map(|kind| std::fs::read(file(&format!("{name}.{kind}"))).unwrap());
        Signer::new(&key, &certificate).unwrap().sign(&document).unwrap()
    };
    let bound = format!("[[accept.bound]]\nsigners = {:?}\nsenders = ['coast@example.org']", file("ec.crt"));
    for config in [bound.clone(), format!("[accept]\nauthorities = {:?}\n{bound}", file("root.crt"))] {
        let (server, alert) = (Server::with_config(&config).await, Cap::new("A"));
        server.add_document(signed("ec", from_coast(&alert))).await;
        for document in [alert.to_string(), from_coast(&alert.followed_by("Cancel", "B"))] {
            server.post("/api/v1/cap", signed("ec", document)).await.expect_error(403, "signer");
        }
        server.post("/api/v1/cap", signed("stranger", from_coast(&alert))).await.expect_error(422, "not trusted");
        server.post("/api/v1/cap", from_coast(&alert)).await.expect_error(422, "not signed");
    }
}

#[tokio::test]
async fn a_password_is_only_for_readers_with_a_key() {
    let server = Server::with_config("accept.policy = 'lenient'").await;
    let secret = |identifier| Cap::new(identifier).as_1_0().replace("<scope>", "<password>hunter2</password><scope>");
    let wide = secret("B").replace("UTF-8", "UTF-16");
    let wide: Vec<u8> = [0xfeff].into_iter().chain(wide.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for document in [secret("A").into_bytes(), wide] {
        let path = server.post("/api/v1/cap", document.clone()).await.expect(201).header("location").to_owned();
        assert!(server.get_with(&path, "authorization", KEY).await.body == document);
        let public = server.get(&path).await.expect(200).text();
        assert!(public.contains("Flood warning") && !public.contains("hunter2") && !public.contains("password"));
    }
    let advice = Cap { headline: "Change your password".into(), ..Cap::new("C") }.to_string();
    assert_eq!(server.get(&server.add_document(&advice).await).await.text(), advice);
}
