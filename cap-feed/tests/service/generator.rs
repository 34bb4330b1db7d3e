//! From the source's lines to stored records.

use serde_json::{Value, json};
use tokio::io::AsyncReadExt;

use crate::support::{
    Generator, Process, Reply, Server, cap_feed, eventually, finish, http, quake_line, record, until,
};

async fn pipeline(arguments: &[&str]) -> (Server, Generator) {
    let server = Server::start().await;
    let generator = Generator::start(&server.url(""), arguments).await;
    (server, generator)
}

/// Waits for `count` records, and gives each as [end of id, states, ends of references].
async fn posted(server: &Server, count: usize) -> Value {
    let records =
        eventually("records", async || Some(server.records().await).filter(|records| records.len() >= count)).await;
    let outline: Value =
        records.iter().map(|record| json!([record["id"], record["states"], record["references"]])).collect();
    serde_json::from_str(&outline.to_string().replace("2023032214", "")).unwrap()
}

#[tokio::test]
async fn a_line_becomes_a_record_and_an_archived_file() {
    let (server, mut generator) = pipeline(&["--archive", "archive"]).await;
    generator.source.send("84,3,1,41/42,41203,2023/03/22,14:04:33,46237.1234567890\r\n").await;
    let file = generator.directory.path().join("archive/20230322140433.cap");
    until("the archive", async || file.exists()).await;
    assert_eq!(
        server.records().await,
        [record("20230322140433", json!({"time": "2023-03-22T14:04:33", "states": [41, 42]}))]
    );
    assert_eq!(std::fs::read(file).unwrap(), server.get("/api/v1/cap/latest").await.body);
    assert!(generator.process.terminate().await.success());
}

#[tokio::test]
async fn old_fault_a_known_state_does_not_hide_a_new_one() {
    let (server, mut generator) = pipeline(&[]).await;
    for (line, second) in [("1,40", 0), ("1,40/41", 1), ("1,41", 2), ("1,41", 61)] {
        generator.hear(line, second).await;
    }
    assert_eq!(posted(&server, 3).await, json!([["0000", [40], []], ["0001", [40, 41], ["0000"]], ["0101", [41], []]]));
}

#[tokio::test]
async fn old_fault_an_alert_after_an_event_is_sent() {
    let (server, mut generator) = pipeline(&[]).await;
    generator.hear("0,40", 0).await;
    generator.hear("1,40", 1).await;
    assert_eq!(posted(&server, 2).await, json!([["0000", [40], []], ["0001", [40], ["0000"]]]));
    assert_eq!(server.get("/api/v1/last_alert").await.json()["is_event"], false);
}

#[tokio::test]
async fn a_line_dated_before_the_first_of_its_quake_still_warns() {
    let (server, mut generator) = pipeline(&[]).await;
    generator.hear("1,40", 5).await;
    generator.hear("1,41", 2).await;
    assert_eq!(posted(&server, 2).await, json!([["0002", [41], ["0005"]], ["0005", [40], []]]));
}

#[tokio::test]
async fn old_fault_alerts_wait_for_the_api_and_arrive_in_order() {
    let (mut server, mut generator) = pipeline(&[]).await;
    server.process.kill();
    generator.hear("1,40", 0).await;
    generator.hear("1,41", 1).await;
    generator.process.logs("queued", 2).await;
    generator.process.logs("cannot deliver", 2).await;
    generator.restart().await;
    server.restart().await;
    assert_eq!(posted(&server, 2).await, json!([["0000", [40], []], ["0001", [41], ["0000"]]]));
}

#[tokio::test]
async fn old_fault_a_bad_line_is_logged_and_skipped() {
    let (server, mut generator) = pipeline(&[]).await;
    generator.source.send(b"84,3,\r\n84,3,1,\xff\x1b[2J\r\n84,1,other\r\n\r\n").await;
    generator.source.send("x".repeat(3_000_000) + &quake_line("1,49", 0)).await;
    generator.hear("1,40", 1).await;
    assert_eq!(posted(&server, 1).await, json!([["0001", [40], []]]));
    assert_eq!(generator.process.logged("skipped").len(), 3);
    assert!(!generator.process.output().contains('\x1b'));
}

#[tokio::test]
async fn old_fault_two_alerts_in_one_second_get_different_ids() {
    let (server, mut generator) = pipeline(&[]).await;
    // Taken at the server, which the outbox cannot know.
    server.add_record(&record("20230322140000-2", json!({}))).await;
    generator.hear("1,41", 0).await;
    generator.hear("1,42", 0).await;
    assert_eq!(posted(&server, 3).await, json!([["0000", [41], []], ["0000-3", [42], ["0000"]], ["0000-2", [40], []]]));
}

#[tokio::test]
async fn a_refused_record_is_set_aside_and_counts_for_nothing() {
    let (server, mut generator) = pipeline(&[]).await;
    generator.source.send(quake_line("1,99", 0) + &quake_line("1,40", 1)).await;
    assert_eq!(posted(&server, 1).await, json!([["0001", [40], []]]));
    assert!(generator.process.logs("set aside", 1).await["reason"].as_str().unwrap().contains("no state 99"));
    let kept = std::fs::read(generator.directory.path().join("refused/1-20230322140000.json")).unwrap();
    let mut kept: Value = serde_json::from_slice(&kept).unwrap();
    assert_eq!(kept["states"], json!([99]));
    assert!(kept["received"].is_string() && kept.get("posted").is_none(), "{kept}");
    kept["states"] = json!([41]);
    server.add_record(&kept).await;
}

#[tokio::test]
async fn a_wrong_key_or_address_loses_nothing() {
    let server = Server::start().await;
    let mut generator = Generator::start(&server.url("/elsewhere"), &[]).await;
    generator.hear("1,40", 0).await;
    assert!(generator.process.logs("cannot deliver", 1).await["error"].as_str().unwrap().contains("404"));
    generator.process.kill();
    for (key, message) in [("wrong", "cannot deliver"), (crate::support::KEY, "delivered")] {
        let mut command = cap_feed("generate");
        command.args(["--source", &generator.source.address(), "--api", &server.url("")]);
        Process::spawn(command.env("CAP_FEED_DATA_DIR", generator.directory.path()).env("CAP_FEED_API_KEY", key))
            .logs(message, 1)
            .await;
    }
    assert_eq!(posted(&server, 1).await, json!([["0000", [40], []]]));
}

#[tokio::test]
async fn after_a_restart_in_mid_quake_it_updates_instead_of_repeating() {
    let (server, mut generator) = pipeline(&[]).await;
    generator.hear("1,40", 0).await;
    posted(&server, 1).await;
    generator.restart().await;
    generator.hear("1,40", 1).await;
    generator.hear("1,40/41", 2).await;
    assert_eq!(posted(&server, 2).await, json!([["0000", [40], []], ["0002", [40, 41], ["0000"]]]));
}

#[tokio::test]
async fn an_update_still_warns_when_the_server_has_lost_what_it_references() {
    let (mut server, mut generator) = pipeline(&[]).await;
    generator.hear("1,40", 0).await;
    generator.process.logs("delivered", 1).await;
    server.process.kill();
    server.sql("DELETE FROM documents; DELETE FROM alerts; UPDATE head SET seq = 0").await;
    server.restart().await;
    generator.hear("1,41", 1).await;
    assert_eq!(posted(&server, 1).await, json!([["0001", [41], []]]));
}

#[tokio::test]
async fn it_sends_heartbeats_and_reconnects_after_a_hang_up() {
    let (server, mut generator) = pipeline(&["--heartbeat", "0.05"]).await;
    let mut heard = [0; 21];
    generator.source.link.as_mut().unwrap().read_exact(&mut heard).await.unwrap();
    assert_eq!(&heard, b"ALIVE\r\nALIVE\r\nALIVE\r\n");
    generator.source.send(quake_line("1,40", 0).trim_end()).await;
    generator.source.link = None;
    generator.source.accept().await;
    generator.hear("1,41", 1).await;
    assert_eq!(posted(&server, 2).await, json!([["0000", [40], []], ["0001", [41], ["0000"]]]));
}

#[tokio::test]
async fn it_leaves_a_source_that_has_gone_silent() {
    let (_server, mut generator) = pipeline(&["--silence-timeout", "0.2"]).await;
    generator.source.accept().await;
    assert!(generator.process.logs("no link", 1).await["error"].as_str().unwrap().contains("silent"));
}

#[tokio::test]
async fn an_outbox_in_use_or_from_a_newer_version_is_refused() {
    let (mut server, mut generator) = pipeline(&[]).await;
    let (code, output) = finish(&mut generator.command).await;
    assert!(code == 2 && output.contains("another generator"), "{output}");
    generator.process.kill();
    server.database = format!("sqlite:{}", generator.directory.path().join("outbox.db").display());
    server.sql(crate::startup::A_LATER_MIGRATION).await;
    let (code, output) = finish(&mut generator.command).await;
    assert!(code == 2 && output.contains("outbox was written by a newer cap-feed"), "{output}");
}

#[tokio::test]
async fn the_health_check_and_the_metrics_show_a_stuck_outbox_and_a_dead_link() {
    let (mut server, mut generator) = pipeline(&["--monitor", "127.0.0.1:0"]).await;
    let address = generator.process.logs("listening", 1).await["address"].as_str().unwrap().to_owned();
    let get = async |path: &str| Reply::to(http().get(format!("http://{address}{path}"))).await;
    let has_metric =
        async |line: &str| get("/metrics").await.text().contains(&format!("\ncap_feed_generator_{line}\n"));
    until("health", async || get("/healthz").await.status == 200).await;
    assert!(has_metric("source_connected 1").await && has_metric("outbox_waiting 0").await);

    server.process.kill();
    generator.source.send("84,3,nonsense\r\n").await;
    generator.hear("1,40/99", 0).await;
    until("a fault", async || get("/healthz").await.status != 200).await;
    get("/healthz").await.expect_error(503, "the outbox is stuck");
    assert!(has_metric("outbox_waiting 1").await && has_metric("lines_total{outcome=\"skipped\"} 1").await);

    server.restart().await;
    until("the delivery", async || has_metric("lines_total{outcome=\"delivered\"} 1").await).await;
    get("/healthz").await.expect(200);
    assert!(has_metric("repairs_total 1").await);

    drop(generator.source);
    until("a dead link", async || has_metric("source_connected 0").await).await;
    until("a fault", async || get("/healthz").await.text().contains("no link to the source")).await;
}
