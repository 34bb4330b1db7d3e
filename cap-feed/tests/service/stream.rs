//! The live stream.

use reqwest::Method;
use serde_json::json;

use crate::support::{Cap, Events, Server, record, until};

#[tokio::test]
async fn a_subscriber_gets_what_is_posted_after_it_came() {
    let server = Server::start().await;
    server.add_document(Cap::new("before")).await;
    let mut events = Events::from(&server).await;
    let quake = record("Q1", json!({}));
    server.add_record(&quake).await;
    let path = server.add_document(Cap { headline: "one\n\ndata: two".into(), ..Cap::new("A") }).await;

    let event = events.try_next().await.unwrap();
    assert_eq!((&event["record"], &event["status"]), (&quake, &json!("Test")));
    let event = events.try_next().await.unwrap();
    assert_eq!((&event["url"], &event["info"][0]["headline"]), (&json!(server.url(&path)), &json!("one\n\ndata: two")));
}

#[tokio::test]
async fn it_resumes_with_no_gap_across_a_restart_and_while_posts_go_on() {
    let mut server = Server::start().await;
    server.add_document(Cap::new("before")).await;
    let last_id = Events::from(&server).await.last_id;
    let post = async |server: &Server, numbers: std::ops::Range<u32>| {
        for number in numbers {
            server.add_record(&record(&format!("Q{number}"), json!({}))).await;
        }
    };
    post(&server, 0..300).await;
    server.restart().await;
    let read = async {
        let mut events = Events::after(&server, &last_id).await;
        for number in 0..350 {
            assert_eq!(events.next_identifier().await, format!("Q{number}"));
            if number % 70 == 69 {
                events = Events::after(&server, &events.last_id).await;
            }
        }
    };
    tokio::join!(read, post(&server, 300..350));
}

#[tokio::test]
async fn an_id_from_before_a_restore_replays_and_a_bad_one_is_refused() {
    let server = Server::start().await;
    server.add_document(Cap::new("A")).await;
    assert_eq!(Events::after(&server, "900").await.next_identifier().await, "A");
    for id in ["x", "-1", "99999999999999999999"] {
        server.get_with("/api/v1/stream", "last-event-id", id).await.expect_error(400, "Last-Event-ID");
    }
}

#[tokio::test]
async fn a_subscriber_that_does_not_read_holds_up_nobody_and_misses_nothing() {
    let server = Server::start().await;
    let (mut stalled, mut prompt) = (Events::from(&server).await, Events::from(&server).await);
    // First more bytes than the sockets hold, then more events than the server keeps in memory.
    for number in 0..320 {
        let headline = "x".repeat(if number < 40 { 400_000 } else { 1 });
        server.add_document(Cap { headline, ..Cap::new(&number.to_string()) }).await;
        assert_eq!(prompt.next_identifier().await, number.to_string());
    }
    for number in 0..320 {
        assert_eq!(stalled.next_identifier().await, number.to_string());
    }
}

#[tokio::test]
async fn a_full_stream_says_so_and_frees_the_places_of_those_who_leave() {
    let server = Server::with_config("limits.stream_clients = 2").await;
    let (first, _second) = (Events::from(&server).await, Events::from(&server).await);
    server.get("/api/v1/stream").await.expect_error(503, "limit of 2 clients");
    assert!(server.get("/metrics").await.text().contains("\ncap_feed_stream_clients 2\n"));
    drop(first);
    until("a free place", async || server.request(Method::GET, "/api/v1/stream").send().await.unwrap().status() == 200)
        .await;
}
