//! Carrying records over from the old service.

use serde_json::{Value, json};

use crate::support::{KEY, Server, cap_feed, finish, record};

async fn import(server: &Server, from: &str) -> (i32, String) {
    let mut command = cap_feed("import");
    command.current_dir(&server.directory).env("CAP_FEED_API_KEY", KEY);
    finish(command.args([from, "--api", &server.url("")])).await
}

fn at(id: &str, second: u32, references: Value) -> Value {
    record(id, json!({"time": format!("2023-09-13T15:36:{second:02}"), "references": references}))
}

#[tokio::test]
async fn a_post_may_give_its_references_as_nested_records() {
    let server = Server::start().await;
    let first = at("Q1", 1, json!([]));
    server.add_record(&first).await;
    let reply = server.post_record(&at("Q2", 2, json!([first]))).await.expect(201);
    assert_eq!(reply.json(), at("Q2", 2, json!(["Q1"])));
    server.post_record(&reply.json()).await.expect(200);
}

#[tokio::test]
async fn a_file_of_the_old_services_pages_is_imported_in_an_order_that_works() {
    let server = Server::start().await;
    // Q1 is on no page, and Q3 is dated before what it updates.
    let second = at("Q2", 5, json!([at("Q1", 4, json!([]))]));
    let third = at("Q3", 3, json!([second]));
    let pages = [json!({"alerts": [second, third], "next": 2}), json!({"alerts": [at("Q0", 0, json!([]))]})];
    std::fs::write(server.directory.path().join("old.json"), format!("{}\n{}", pages[0], pages[1])).unwrap();

    assert_eq!(import(&server, "old.json").await, (0, "4 imported, 0 already there, 0 refused\n".to_owned()));
    let expected =
        [at("Q0", 0, json!([])), at("Q3", 3, json!(["Q2"])), at("Q1", 4, json!([])), at("Q2", 5, json!(["Q1"]))];
    assert_eq!(server.records().await, expected);
    assert_eq!(import(&server, "old.json").await, (0, "0 imported, 4 already there, 0 refused\n".to_owned()));
}

#[tokio::test]
async fn every_page_of_a_running_service_is_imported() {
    let (old, new) = (Server::start().await, Server::start().await);
    old.add_record(&at("Q0", 0, json!([]))).await;
    for number in 1..45 {
        old.add_record(&at(&format!("Q{number}"), number, json!([format!("Q{}", number - 1)]))).await;
    }
    let (code, output) = import(&new, &old.url("/api/v1/")).await;
    assert_eq!(code, 0, "{output}");
    assert_eq!(new.records().await, old.records().await);

    let (code, output) = import(&new, &old.url("/elsewhere")).await;
    assert!(code == 2 && output.contains("404"), "{output}");
}

#[tokio::test]
async fn a_refused_record_is_named_and_stops_no_other() {
    let server = Server::start().await;
    let file = server.directory.path().join("old.json");
    let records = json!([at("bad id", 0, json!([])), at("orphan", 1, json!(["none"])), 7, at("Q1", 2, json!([]))]);
    std::fs::write(&file, records.to_string()).unwrap();
    let (code, output) = import(&server, "old.json").await;
    assert_eq!(code, 1, "{output}");
    for text in ["bad id", "orphan", "1 imported, 0 already there, 3 refused"] {
        assert!(output.contains(text), "{output}");
    }

    std::fs::write(&file, "[{").unwrap();
    let (code, output) = import(&server, "old.json").await;
    assert!(code == 2 && output.contains("is not JSON"), "{output}");
}
