//! Measures a real server that holds a nation's alerts, over loopback. It needs Linux and wrk.
//!
//!     cargo bench -p cap-feed --bench in_force -- 10000 100000 /path/to/a/large-alert.xml
//!
//! A number is a count of small alerts in force, and a file is an alert to post 300 times. With
//! `CAP_FEED_TEST_POSTGRES` set, it uses PostgreSQL, and measures two servers as well.

#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../tests/service/support/mod.rs"]
mod support;

mod measure;

use std::time::{Duration, Instant};

use chrono::{TimeDelta, Utc};
use fastrand::Rng;
use measure::{delays_to_subscribers, percentiles, requests_per_second};
use reqwest::Method;
use serde_json::json;
use sqlx::Connection;
use support::server::{connect, postgres_url};
use support::{Cap, Generator, POLYGON, Server, record};

/// Each alert is a square of this many degrees, somewhere over the contiguous United States.
const SIDE: f64 = 0.2;
const COPIES: usize = 300;
const READERS: usize = 4;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    for argument in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        match argument.parse() {
            Ok(alerts) => small_alerts(alerts).await,
            Err(_) => large_alerts(&argument).await,
        }
    }
}

fn place(random: &mut Rng) -> [f64; 2] {
    [24.0 + 26.0 * random.f64(), -125.0 + 59.0 * random.f64()].map(|degrees| (degrees * 1e4).round() / 1e4)
}

fn query([latitude, longitude]: [f64; 2]) -> String {
    format!("/api/v1/active?lat={latitude}&lon={longitude}")
}

fn square(cap: &Cap, [south, west]: [f64; 2]) -> String {
    let (north, east) = (south + SIDE, west + SIDE);
    let corners = [(south, west), (south, east), (north, east), (north, west), (south, west)];
    cap.with(&[(POLYGON, &format!("<polygon>{}</polygon>", corners.map(|(y, x)| format!("{y:.4},{x:.4}")).join(" ")))])
}

async fn small_alerts(alerts: i64) {
    let mut random = Rng::with_seed(1);
    let mut server = Server::start().await;
    server.process.kill();
    fill(&server, alerts, &mut random).await;
    for step in ["the first start, which names every row", "a start"] {
        let start = Instant::now();
        server.restart().await;
        server.process.logs("loaded the alerts in force", 1).await;
        println!("{alerts} alerts in force: answering {:.2?} after {step}", start.elapsed());
    }
    server.add_record(&record("Q", json!({}))).await;

    let points: Vec<_> = (0..20_000).map(|_| query(place(&mut random))).collect();
    let mut hits = 0;
    for point in &points[..1000] {
        hits += server.get(point).await.expect(200).json()["features"].as_array().unwrap().len();
    }
    for _ in 0..2 {
        let cached = requests_per_second(&server, &["/sasmex.xml".to_owned()], 5).await;
        let rate = requests_per_second(&server, &points, 5).await;
        println!("  /sasmex.xml {cached:.0}/s, points {rate:.0}/s ({:.2}), {hits} hits in 1000", rate / cached);
    }

    // Both after a pause, as a post leaves one: a core that has been idle is slower to answer.
    let (mut posts, mut after_post, mut after_pause) = (Vec::new(), Vec::new(), Vec::new());
    for number in 0..500 {
        let start = Instant::now();
        server.add_document(square(&Cap::new(&format!("new{number}")), place(&mut random))).await;
        posts.push(start.elapsed());
        after_post.push(time(&server, &points[number]).await);
        tokio::time::sleep(Duration::from_millis(2)).await;
        after_pause.push(time(&server, &points[500 + number]).await);
    }
    println!("  a post: {}", percentiles(posts));
    println!("  a query just after a post: {}", percentiles(after_post));
    println!("  a query after a pause: {}", percentiles(after_pause));

    under_load("one server", &server, &server, &points).await;
    println!("  peak memory: {:.0} MB", server.process.peak_megabytes());
    if postgres_url().is_some() {
        let mut other = Server::launch("issuer.identifier_prefix = 'other'", Some(server.database.clone())).await;
        other.process.logs("loaded the alerts in force", 1).await;
        under_load("posted to another server", &other, &server, &points).await;
    }
}

async fn time(server: &Server, path: &str) -> Duration {
    let start = Instant::now();
    server.get(path).await.expect(200);
    start.elapsed()
}

/// `reader` has the subscribers and the queries.
async fn under_load(name: &str, writer: &Server, reader: &Server, points: &[String]) {
    let mut generator = Generator::start(&writer.url(""), &[]).await;
    let (rate, delays) =
        tokio::join!(requests_per_second(reader, points, 24), delays_to_subscribers(reader, &mut generator));
    println!("  {name}, beside {rate:.0} point queries/s: {delays}");
}

/// Writes the rows as the first release did, which is quicker than a commit for each.
async fn fill(server: &Server, alerts: i64, random: &mut Rng) {
    let mut connection = connect(&server.database).await;
    let mut transaction = connection.begin().await.unwrap();
    for seq in 1..=alerts {
        let cap = Cap::new(&format!("A{seq}"));
        let summary = json!({"sender": "rivers@example.org", "identifier": cap.identifier, "sent": cap.sent,
            "status": "Actual", "message_type": "Alert", "scope": "Public", "info": [{"language": "en-US",
            "event": "Flood", "headline": cap.headline, "severity": "Severe", "expires": cap.expires}]});
        let alert = sqlx::query(
            "INSERT INTO alerts (seq, key, is_public, status, sent, recency, ends, labels, summary)
             VALUES ($1, $2, 1, 'Actual', $3, $3, $4, '', $5)",
        );
        let alert = alert.bind(seq).bind(format!("{seq:032x}")).bind(cap.sent.timestamp());
        alert.bind(cap.expires.timestamp()).bind(summary.to_string()).execute(&mut *transaction).await.unwrap();
        let document = sqlx::query("INSERT INTO documents (seq, bytes) VALUES ($1, $2)").bind(seq);
        document.bind(square(&cap, place(random)).into_bytes()).execute(&mut *transaction).await.unwrap();
    }
    sqlx::query("UPDATE head SET seq = $1").bind(alerts).execute(&mut *transaction).await.unwrap();
    transaction.commit().await.unwrap();
}

async fn large_alerts(file: &str) {
    let bytes = std::fs::read(file).unwrap();
    let mut alert = cap_validate::Alert::from_bytes(&bytes).unwrap().into_latest();
    alert.info.iter_mut().for_each(|info| info.expires = Some((Utc::now() + TimeDelta::hours(1)).into()));
    let server = Server::start().await;
    for copy in 0..COPIES {
        alert.identifier = format!("copy{copy}").parse().unwrap();
        server.add_document(&alert).await;
    }
    let read = async || {
        let (mut response, mut bytes) = (server.request(Method::GET, "/api/v1/active").send().await.unwrap(), 0);
        while let Some(chunk) = response.chunk().await.unwrap() {
            bytes += chunk.len();
        }
        bytes
    };
    let start = Instant::now();
    let sizes = futures_util::future::join_all((0..READERS).map(|_| read())).await;
    println!(
        "{COPIES} copies of {} kB: {READERS} readers got {} MB each in {:.1?}; peak memory {:.0} MB",
        bytes.len() / 1000,
        sizes[0] / 1_000_000,
        start.elapsed(),
        server.process.peak_megabytes()
    );
}
