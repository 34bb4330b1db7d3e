//! Starting and stopping the server, and its monitoring routes.

use std::os::unix::fs::PermissionsExt;

use reqwest::Method;
use serde_json::json;
use tempfile::TempDir;

use crate::support::{Cap, Events, Feeds, KEY, Process, Reply, Server, cap_feed, finish, record};

pub const A_LATER_MIGRATION: &str =
    "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
     SELECT 99, description, success, checksum, 0 FROM _sqlx_migrations WHERE version = 1";

#[tokio::test]
async fn with_no_set_up_it_makes_a_database_and_a_private_key_that_post_finds() {
    let directory = TempDir::with_prefix("odd ?#%name").unwrap();
    let command = |name| {
        let mut command = cap_feed(name);
        command.current_dir(&directory).env("CAP_FEED_LOG", "debug");
        command
    };
    std::fs::write(directory.path().join("alert.xml"), Cap::new("A").to_string()).unwrap();
    let key_file = directory.path().join("cap-feed-data/api-key");
    let mut keys = Vec::new();
    for expected in ["published", "already published"] {
        let mut server = Process::spawn(command("serve").env("CAP_FEED_LISTEN", "127.0.0.1:0"));
        let url = format!("http://{}", server.logs("listening", 1).await["address"].as_str().unwrap());
        let (code, output) = finish(command("post").args(["--api", &url, "alert.xml"])).await;
        assert!(code == 0 && output.starts_with(expected), "{output}");
        let key = std::fs::read_to_string(&key_file).unwrap().trim().to_owned();
        assert!(key.len() == 64 && !server.output().contains(&key));
        keys.push(key);
    }
    assert_eq!(keys[0], keys[1]);
    assert_eq!(key_file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert!(directory.path().join("cap-feed-data/alerts.db").exists());
}

#[tokio::test]
async fn every_key_in_the_key_file_works_and_no_other() {
    let mut server = Server::start().await;
    server.process.kill();
    std::fs::write(server.directory.path().join("keys"), "new-key\r\n\r\nold-key\r\n").unwrap();
    server.process = Process::spawn(server.command().args(["--key-file", "keys"]));
    server.process.logs("listening", 1).await;
    for (key, status) in [("new-key", 200), ("old-key", 200), (KEY, 401), ("", 401)] {
        server.get_with("/api/v1/active", "authorization", key).await.expect(status);
    }
}

#[tokio::test]
async fn bad_settings_stop_the_start_and_name_the_cause() {
    let mut server = Server::start().await;
    server.process.kill();
    for (config, cause) in [
        ("version = 2\nfuture = true", "newer cap-feed"),
        ("issuer.sendr = 'x'", "sendr"),
        ("issuer.status = 'Actual'", "issuer.sender"),
        ("issuer.status = 'Real'", "Real"),
        ("issuer.sender = 'two words'", "issuer.sender"),
        ("issuer.identifier_prefix = 'a,b'", "identifier_prefix"),
        ("issuer.utc_offset = '+23:00'", "utc_offset"),
        ("issuer.cap_version = '1.0'", "cap_version"),
        ("feed.public_url = 'javascript:x'", "public_url"),
        ("accept.profile = 'none'", "accept.profile"),
        ("accept.allow = ['none']", "accept.allow"),
        ("limits.request_seconds = 0", "request_seconds"),
        ("seismic.event.headline = '{magnitude}'", "{magnitude}"),
        ("seismic.states = 'missing.csv'", "missing.csv"),
        ("seismic.regions = 'config.toml'", "seismic.regions"),
    ] {
        std::fs::write(server.directory.path().join("config.toml"), config).unwrap();
        let (code, output) = finish(&mut server.command()).await;
        assert!(code == 2 && output.contains(cause), "{config}: {output}");
    }
}

#[tokio::test]
async fn an_empty_key_or_a_bad_database_is_refused_without_showing_secrets() {
    let directory = TempDir::new().unwrap();
    let nobody = format!("postgres://me:hush@{}/x", crate::support::free_address());
    for (variable, value, cause) in [
        ("CAP_FEED_API_KEY", "", "empty"),
        ("CAP_FEED_API_KEY", "hush hush", "no spaces"),
        ("CAP_FEED_DATABASE", "mysql://me:hush@127.0.0.1/x", "postgres://"),
        ("CAP_FEED_DATABASE", &nobody, "refused"),
    ] {
        let (code, output) = finish(cap_feed("serve").current_dir(&directory).env(variable, value)).await;
        assert!(code == 2 && output.contains(cause) && !output.contains("hush"), "{output}");
    }
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused() {
    let mut server = Server::start().await;
    server.process.kill();
    server.sql(A_LATER_MIGRATION).await;
    let (code, output) = finish(&mut server.command()).await;
    assert!(code == 2 && output.contains("newer cap-feed: its version is 99"), "{output}");
}

#[tokio::test]
async fn a_server_whose_database_is_rolled_back_stops_instead_of_going_stale() {
    let mut server = Server::start().await;
    server.add_record(&record("Q1", json!({}))).await;
    server.sql("DELETE FROM documents; DELETE FROM alerts; UPDATE head SET seq = 0").await;
    assert_eq!(server.process.exit_status().await.code(), Some(2));
    assert!(server.process.output().contains("as after a restore"));
}

#[tokio::test]
async fn sigterm_ends_the_streams_and_exits_cleanly() {
    let mut server = Server::start().await;
    let mut events = Events::from(&server).await;
    assert!(server.process.terminate().await.success());
    assert_eq!(events.try_next().await, None);
    assert_eq!(server.process.logged("").len(), server.process.output().lines().count(), "every line is JSON");
    assert!(server.process.logged("closing connections").is_empty());
}

#[tokio::test]
async fn health_and_metrics_tell_the_state() {
    let server = Server::start().await;
    assert_eq!(server.get("/healthz").await.expect(200).json(), json!({"status": "ok"}));
    server.get("/api/v1/alerts/none").await;
    let metrics = server.get("/metrics").await.text();
    assert!(metrics.contains("# TYPE cap_feed_responses_total counter\n"));
    assert!(metrics.contains("\ncap_feed_responses_total{status=\"4xx\"} 1\n"), "{metrics}");
}

#[tokio::test]
async fn the_openapi_document_holds_the_json_schema_and_all_that_it_refers_to() {
    let document = Server::start().await.get("/openapi.json").await.json();
    assert_eq!(document["components"]["schemas"]["Alert"]["oneOf"].as_array().unwrap().len(), 3);
    assert_eq!(document["components"]["schemas"]["ScopeV1dot2"]["enum"], json!(["Public", "Restricted", "Private"]));
    for reference in document.to_string().split("\"$ref\":\"#").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(document.pointer(reference).is_some(), "{reference}");
    }
}

#[tokio::test]
async fn every_operation_in_the_openapi_document_gives_a_status_that_it_lists() {
    let feeds = Feeds::start().await;
    feeds.list("one", &[Cap::new("A")]);
    let server = Server::with_config(&feeds.source("one", "")).await;
    let key = Events::after(&server, "0").await.try_next().await.unwrap()["key"].as_str().unwrap().to_owned();
    server.add_record(&record("Q1", json!({}))).await;
    let document = server.get("/openapi.json").await.json();
    let paths = document["paths"].as_object().unwrap();
    assert_eq!(paths.len(), 22);
    for (template, operations) in paths {
        let samples =
            [("{key}", key.as_str()), ("{id}", "Q1"), ("{date}", "2023-09-13"), ("{name}", "cdmx"), ("{code}", "40")];
        let path = samples.iter().fold(template.clone(), |path, (blank, value)| path.replace(blank, value));
        for (method, operation) in operations.as_object().unwrap() {
            for path in [path.clone(), format!("{path}/")] {
                let (request, status) = match method.as_str() {
                    "get" => (server.request(Method::GET, &path), "200"),
                    _ => (server.request(Method::POST, &path), "401"),
                };
                assert_eq!(request.send().await.unwrap().status().as_str(), status, "{method} {path}");
                assert!(operation["responses"][status].is_object(), "{method} {path}");
            }
        }
    }
    assert!(Reply::to(server.request(Method::HEAD, "/feed.atom")).await.expect(200).body.is_empty());
}
