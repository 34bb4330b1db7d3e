//! What both benchmarks measure.

use std::process::Command;
use std::time::{Duration, Instant};

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;

use crate::support::{Generator, Server};

const SUBSCRIBERS: usize = 1000;
const QUAKES: i64 = 200;

pub async fn requests_per_second(server: &Server, paths: &[String], seconds: u32) -> f64 {
    let script = server.directory.path().join("paths.lua");
    let list = paths.iter().map(|path| format!("{path:?}")).collect::<Vec<_>>().join(",");
    let lua = format!(
        "local paths, n = {{{list}}}, 0; function request() n = n % #paths + 1; return wrk.format(nil, paths[n]) end"
    );
    std::fs::write(&script, lua).unwrap();
    let mut wrk = Command::new("wrk");
    wrk.args(["-t1", "-c32", &format!("-d{seconds}s"), &server.url("/"), "-s"]).arg(script);
    let wrk = tokio::task::spawn_blocking(move || wrk.output()).await.unwrap();
    let report = String::from_utf8(wrk.expect("wrk must be installed").stdout).unwrap();
    assert!(!report.contains("Non-2xx") && !report.contains("Socket errors"), "{report}");
    report.lines().find_map(|line| line.strip_prefix("Requests/sec:")).unwrap().trim().parse().unwrap()
}

/// From just before each line is written to when each subscriber has read its event. It takes 21 seconds.
pub async fn delays_to_subscribers(server: &Server, generator: &mut Generator) -> String {
    let mut subscribers = Vec::new();
    for _ in 0..SUBSCRIBERS {
        // A bare socket, since an HTTP client would take more of the two cores than the server does.
        let mut socket = TcpStream::connect(&server.address).await.unwrap();
        socket.write_all(b"GET /api/v1/stream HTTP/1.1\r\nHost: bench\r\n\r\n").await.unwrap();
        let mut lines = BufReader::new(socket).lines();
        while !lines.next_line().await.unwrap().unwrap().starts_with("id: ") {}
        subscribers.push(tokio::spawn(async move {
            let mut arrivals = Vec::new();
            while arrivals.len() < QUAKES as usize {
                if lines.next_line().await.unwrap().unwrap().starts_with("data: ") {
                    arrivals.push(Instant::now());
                }
            }
            (arrivals, lines)
        }));
    }
    let mut departures = Vec::new();
    for quake in 0..QUAKES {
        tokio::time::sleep(Duration::from_millis(100)).await;
        departures.push(Instant::now());
        generator.hear_live("1,40/41", 41203, quake * 3600).await;
    }
    let mut delays = Vec::new();
    for subscriber in futures_util::future::join_all(subscribers).await {
        let (arrivals, _) = subscriber.unwrap();
        delays.extend(arrivals.iter().zip(&departures).map(|(arrival, departure)| *arrival - *departure));
    }
    format!("line to {SUBSCRIBERS} subscribers: {}", percentiles(delays))
}

pub fn percentiles(mut times: Vec<Duration>) -> String {
    times.sort();
    let [p50, p99, worst] = [50, 99, 100].map(|percent| times[(times.len() - 1) * percent / 100]);
    format!("p50 {p50:.2?}, p99 {p99:.2?}, worst {worst:.2?}")
}
