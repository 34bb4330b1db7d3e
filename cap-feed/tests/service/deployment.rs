//! The files in `deploy/`, and the backups that the operations page describes.

use std::fs;
use std::net::{IpAddr, TcpListener};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use cap_validate::v1dot2::Status;
use reqwest::{Certificate, Client};
use serde_json::json;
use tempfile::TempDir;

use crate::support::{
    Cap, Events, Generator, KEY, Process, Reply, Server, finish, http, record, repository_file, until, valid_alert,
};

fn deploy_file(name: &str) -> String {
    fs::read_to_string(repository_file("deploy").join(name)).unwrap()
}

async fn shell(directory: &Path, script: &str) -> String {
    let (code, output) = finish(Command::new("sh").current_dir(directory).args(["-ec", script])).await;
    assert_eq!(code, 0, "{script}: {output}");
    output
}

#[tokio::test]
async fn the_sasmex_settings_give_its_alerts() {
    let server = Server::with_config(&deploy_file("sasmex.toml")).await;
    server.add_record(&record("Q1", json!({}))).await;
    let document = server.get("/api/v1/cap/Q1").await;
    let alert = valid_alert(&document.body);
    assert_eq!((alert.status, &*alert.sender, &*alert.identifier), (Status::Actual, "cires.org.mx", "CIRESQ1"));
    for text in ["emergency:cap:1.1", "<senderName>SASMEX - CIRES<", "<web>https://rss.sasmex.net<"] {
        assert!(document.text().contains(text), "{text}");
    }
    let latest = server.get("/api/v1/cap/latest").await.expect(200);
    assert_eq!(latest.body, server.get("/sasmex.xml").await.body);
    assert!(latest.text().contains("<title>SASMEX-CIRES RSS Feed</title>"));
    assert_eq!(latest.header("content-disposition"), "attachment; filename=\"sasmex.cap\"");
}

#[tokio::test]
#[ignore = "needs systemd-analyze"]
async fn the_units_pass_systemd_analyze() {
    let directory = TempDir::new().unwrap();
    for name in ["cap-feed.service", "cap-feed-generator.service"] {
        let unit = deploy_file(name).replace("/usr/local/bin/cap-feed", env!("CARGO_BIN_EXE_cap-feed"));
        fs::write(directory.path().join(name), unit).unwrap();
        // It only warns of an unknown setting, so it must also say nothing of this unit.
        let output = shell(directory.path(), &format!("systemd-analyze verify ./{name}")).await;
        assert!(!output.contains(name), "{output}");
    }
}

/// The site as shipped, but for its addresses and paths.
struct Nginx {
    process: Process,
    directory: TempDir,
    https: String,
    http: String,
}

impl Nginx {
    async fn before(server: &Server) -> Self {
        let directory = TempDir::new().unwrap();
        fs::set_permissions(&directory, fs::Permissions::from_mode(0o755)).unwrap();
        let certificate = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -keyout privkey.pem -out fullchain.pem \
                           -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
        shell(directory.path(), certificate).await;
        let [https, http] =
            [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap()).map(|port| port.local_addr().unwrap());
        let site = deploy_file("nginx.conf")
            .replace("127.0.0.1:8080", &server.address)
            .replace("listen [::]", "# ")
            .replace("listen 443", &format!("listen {https}"))
            .replace("listen 80", &format!("listen {http}"))
            .replace("/etc/ssl/cap-feed/", "");
        let paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|kind| format!("{kind}_temp_path {kind};"))
            .concat();
        let config =
            format!("daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {paths}\n{site} }}");
        fs::write(directory.path().join("nginx.conf"), config).unwrap();
        let process = Process::spawn(Command::new("nginx").arg("-p").arg(directory.path()).args([
            "-c",
            "nginx.conf",
            "-e",
            "stderr",
        ]));
        until("nginx", async || std::net::TcpStream::connect(https).is_ok()).await;
        Self { process, directory, https: format!("https://{https}"), http: format!("http://{http}") }
    }
}

#[tokio::test]
#[ignore = "needs nginx and openssl"]
async fn a_quake_passes_through_nginx_over_tls_to_an_unbuffered_stream() {
    let server = Server::start().await;
    let nginx = Nginx::before(&server).await;
    let certificate = nginx.directory.path().join("fullchain.pem");
    let trusted = Certificate::from_pem(&fs::read(&certificate).unwrap()).unwrap();
    let client = Client::builder().no_proxy().tls_certs_only([trusted]).build().unwrap();
    let url = |path| format!("{}{path}", nginx.https);
    let mut events = Events::open(client.get(url("/api/v1/stream")).header("accept-encoding", "gzip")).await;

    let mut distrustful = Generator::start(&nginx.https, &[]).await;
    distrustful.hear("1,49", 0).await;
    assert!(distrustful.process.logs("cannot deliver", 1).await["error"].as_str().unwrap().contains("certificate"));
    let mut generator = Generator::start(&nginx.https, &["--ca-cert", certificate.to_str().unwrap()]).await;
    generator.hear("1,40", 1).await;
    assert_eq!(events.next_identifier().await, "20230322140001");

    let large = Cap::new("large").to_string() + &" ".repeat(3_000_000);
    Reply::to(client.post(url("/api/v1/cap")).bearer_auth(KEY).body(large)).await.expect(201);
    let feed = || client.get(url("/feed.atom")).header("accept-encoding", "gzip");
    let compressed = Reply::to(feed()).await.expect(200);
    assert_eq!(compressed.header("content-encoding"), "gzip");
    Reply::to(feed().header("if-none-match", compressed.header("etag"))).await.expect(304);
    Reply::to(client.get(url("/validate"))).await.expect(200);
    Reply::to(client.get(url("/metrics"))).await.expect(404);
    assert!(Reply::to(http().get(&nginx.http)).await.expect(308).header("location").starts_with("https://"));
    assert!(!nginx.process.output().contains("[error]"), "{}", nginx.process.output());
}

#[tokio::test]
#[ignore = "needs nginx and openssl"]
async fn nginx_lets_no_client_take_every_stream_place() {
    let server = Server::with_config("limits.stream_clients = 60").await;
    let nginx = Nginx::before(&server).await;
    let trusted = Certificate::from_pem(&fs::read(nginx.directory.path().join("fullchain.pem")).unwrap()).unwrap();
    let stream_from = |host: u8| {
        let client = Client::builder().no_proxy().tls_certs_only([trusted.clone()]);
        let client = client.local_address(IpAddr::from([127, 0, 0, host])).build().unwrap();
        client.get(format!("{}/api/v1/stream", nginx.https))
    };
    let mut held = Vec::new();
    for _ in 0..50 {
        held.push(Events::open(stream_from(1)).await);
    }
    assert_eq!(stream_from(1).send().await.unwrap().status(), 429);
    held.push(Events::open(stream_from(2)).await);
    server.add_record(&record("Q1", json!({}))).await;
    for events in &mut held {
        assert_eq!(events.next_identifier().await, "Q1");
    }
}

/// Backs up a running server with `copy`, and starts another on the result.
async fn assert_restores(server: Server, copy: &str, restored_database: String) {
    server.add_record(&record("Q1", json!({}))).await;
    let path = server.add_document(Cap::new("A")).await;
    shell(server.directory.path(), copy).await;
    server.add_record(&record("after-the-backup", json!({}))).await;

    let restored = Server::launch("", Some(restored_database)).await;
    for path in [&path, "/api/v1/cap/Q1"] {
        assert_eq!(restored.get(path).await.expect(200).body, server.get(path).await.body);
    }
    restored.add_record(&record("Q2", json!({"references": ["Q1"]}))).await;
    assert_eq!(restored.get("/api/v1/alerts").await.ids(), ["Q2", "Q1"]);
}

#[tokio::test]
#[ignore = "needs sqlite3"]
async fn a_sqlite_backup_restores() {
    let server = Server::start().await;
    let restored = format!("sqlite:{}", server.directory.path().join("backup.db").display());
    assert_restores(server, "sqlite3 alerts.db \"VACUUM INTO 'backup.db'\"", restored).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_postgres_backup_restores() {
    let (server, restored) = (Server::start().await, Server::new_postgres_database().await);
    let copy = format!(
        "pg_dump --format=custom --file=backup.dump '{}'; pg_restore --single-transaction --dbname='{restored}' backup.dump",
        server.database
    );
    assert_restores(server, &copy, restored).await;
}
