//! `post`, `simulate` and `demo`.

use serde_json::json;
use tempfile::TempDir;

use crate::support::{Cap, Events, KEY, Process, Server, cap_feed, finish, free_address, http, record};

#[tokio::test]
async fn post_tells_success_from_refusal_from_failure() {
    let mut server = Server::start().await;
    let (file, api) = (server.directory.path().join("input"), server.url("/"));
    let post = async |content: String, key: &str| {
        std::fs::write(&file, content).unwrap();
        let mut command = cap_feed("post");
        finish(
            command.args(["--api", &api, "-"]).stdin(std::fs::File::open(&file).unwrap()).env("CAP_FEED_API_KEY", key),
        )
        .await
    };
    let quake = record("Q1", json!({})).to_string();
    for (content, key, expected_code, cause) in [
        (quake.clone(), KEY, 0, "published: http://"),
        (record("Q2", json!({"region": 1})).to_string(), KEY, 1, "region"),
        (Cap::new("A").to_string().replace("Severe", "Dire\u{9b}"), KEY, 1, "line 13: error["),
        (quake.clone(), "wrong", 2, "key is wrong"),
    ] {
        let (code, output) = post(content, key).await;
        assert!(code == expected_code && output.contains(cause) && !output.contains('\u{9b}'), "{code}: {output}");
    }
    server.process.kill();
    let (code, output) = post(quake, KEY).await;
    assert!(code == 2 && output.contains("refused"), "{output}");
}

#[tokio::test]
async fn the_simulator_plays_a_scenario_through_the_generator() {
    let (server, directory, address) = (Server::start().await, TempDir::new().unwrap(), free_address());
    let mut events = Events::from(&server).await;
    // The generator starts first, and must keep trying.
    let mut generate = cap_feed("generate");
    generate.current_dir(&directory).env("CAP_FEED_API_KEY", KEY).args([
        "--source",
        &address,
        "--api",
        &server.url(""),
    ]);
    let mut generator = Process::spawn(&mut generate);
    generator.logs("no link", 2).await;

    let mut simulate = cap_feed("simulate");
    simulate.current_dir(&directory).args(["--listen", &address, "--scenario", "steps"]);
    std::fs::write(directory.path().join("steps"), "# A comment\nsoon 84,3").unwrap();
    let (code, output) = finish(&mut simulate).await;
    assert!(code == 2 && output.contains("line 2"), "{output}");

    std::fs::write(directory.path().join("steps"), "0.1 84,3,1,42,42204,{now},0").unwrap();
    let mut simulator = Process::spawn(&mut simulate);
    assert_eq!(events.try_next().await.unwrap()["record"]["region"], 42204);
    assert!(server.get("/api/v1/active?lat=17&lon=-96.7").await.text().contains("Pinotepa"));
    assert!(simulator.terminate().await.success());
}

#[tokio::test]
async fn the_demo_shows_a_test_alert_and_leaves_nothing_behind() {
    let (directory, address) = (TempDir::new().unwrap(), free_address());
    let mut demo = Process::spawn(
        cap_feed("demo").current_dir(&directory).env("TMPDIR", directory.path()).args(["--listen", &address]),
    );
    demo.logs("listening", 1).await;
    let mut events =
        Events::open(http().get(format!("http://{address}/api/v1/stream")).header("last-event-id", "0")).await;
    assert_eq!(events.try_next().await.unwrap()["status"], "Test");
    let page = http().get(format!("http://{address}/")).send().await.unwrap().text().await.unwrap();
    assert!(page.contains("Acapulco"));
    assert!(demo.terminate().await.success());
    assert!(demo.output().contains(&format!("Open http://{address}")));
    assert_eq!(directory.path().read_dir().unwrap().count(), 0);
}
