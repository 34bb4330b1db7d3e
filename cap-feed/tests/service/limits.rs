//! Bodies that are too large, and clients that are too slow.

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::{Cap, KEY, PATIENCE, Server};

async fn raw_exchange(server: &Server, request: &str) -> String {
    let mut stream = TcpStream::connect(&server.address).await.unwrap();
    stream.write_all(request.as_bytes()).await.unwrap();
    let mut answer = String::new();
    tokio::time::timeout(PATIENCE, stream.read_to_string(&mut answer)).await.unwrap().unwrap();
    answer
}

#[tokio::test]
async fn a_body_over_the_limit_is_413_with_the_limit() {
    let server = Server::with_config("limits.body_bytes = 2000").await;
    let padded = |length: usize| format!("{:length$}", Cap::new("A").to_string());
    for path in ["/api/v1/cap", "/api/v1/new_alert"] {
        server.post(path, padded(2001)).await.expect_error(413, "2000 bytes");
        let refusal = server.post(path, " ".repeat(300_000)).await;
        assert_eq!(refusal.header("connection"), "close");
        refusal.expect_error(413, "2000 bytes");
    }
    server.add_document(padded(2000)).await;
}

#[tokio::test]
async fn a_request_that_never_ends_is_cut_off() {
    let server = Server::with_config("limits.request_seconds = 1").await;
    let head = format!("POST /api/v1/cap HTTP/1.1\r\nHost: x\r\nAuthorization: {KEY}\r\nContent-Length: 100\r\n");
    let answer = raw_exchange(&server, &format!("{head}\r\n<alert")).await;
    assert!(answer.starts_with("HTTP/1.1 408") && answer.contains("did not arrive in 1 seconds"), "{answer}");
    assert_eq!(raw_exchange(&server, &head).await, "");
}
