//! Measures a real server and generator over loopback. It needs Linux and wrk.
//!
//!     cargo bench -p cap-feed --bench service -- 100000 1000000
//!
//! With `CAP_FEED_TEST_POSTGRES` set, it uses PostgreSQL.

#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../tests/service/support/mod.rs"]
mod support;

use std::process::Command;
use std::time::{Duration, Instant};

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use fastrand::Rng;
use serde_json::json;
use support::{Generator, Process, Server, record};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;

const BATCH: i64 = 1000;
const SECONDS_APART: i64 = 300;
const FIRST_TIME: NaiveDateTime = NaiveDate::from_ymd_opt(2010, 1, 1).unwrap().and_hms_opt(0, 0, 0).unwrap();
const SUBSCRIBERS: usize = 1000;
const QUAKES: i64 = 200;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let sizes: Vec<i64> = std::env::args().flat_map(|argument| argument.parse()).collect();
    for alerts in if sizes.is_empty() { vec![100_000] } else { sizes } {
        measure(alerts).await;
    }
}

async fn measure(alerts: i64) {
    let mut random = Rng::with_seed(1);
    let mut server = Server::start().await;
    fill(&mut server, alerts, &mut random).await;

    let start = Instant::now();
    server.restart().await;
    let listening = start.elapsed();
    server.process.logs("loaded the index", 1).await;
    let count = &server.get("/api/v1/alerts").await.expect(200).json()["count"];
    println!("{count} alerts: listening after {listening:.2?}, first page after {:.2?}", start.elapsed());

    for path in ["/api/v1/alerts/latest", "/sasmex.xml", "/feed.atom"] {
        println!("  {path}: {:.0} requests/s", requests_per_second(&server, &[path.to_owned()]).await);
    }
    let pages = filtered_pages(&server, alerts, &mut random).await;
    println!("  filtered pages: {:.0} requests/s", requests_per_second(&server, &pages).await);

    let mut generator = Generator::start(&server.url(""), &[]).await;
    let delays = delays_to_subscribers(&server, &mut generator).await;
    let [p50, p99, worst] = [50, 99, 100].map(|percent| delays[(delays.len() - 1) * percent / 100]);
    println!("  line to {SUBSCRIBERS} subscribers: p50 {p50:.1?}, p99 {p99:.1?}, worst {worst:.1?}");

    let everything = server.get("/api/v1/alerts/dates/2000-01-01?end=2999-01-01").await.expect(200);
    println!("  every record in one answer: {} MB", everything.body.len() / 1_000_000);
    println!(
        "  peak memory: server {:.0} MB, generator {:.0} MB",
        peak_megabytes(&server.process),
        peak_megabytes(&generator.process)
    );
}

fn random_region(random: &mut Rng) -> Vec<&'static str> {
    let rows: Vec<_> = include_str!("../src/sasmex/data/regions.csv").lines().skip(1).collect();
    random.choice(rows).unwrap().split(',').collect()
}

/// Posts one batch, and copies its rows and documents to later times with SQL.
async fn fill(server: &mut Server, alerts: i64, random: &mut Rng) {
    for number in 0..BATCH {
        let changes = json!({
            "time": FIRST_TIME + TimeDelta::seconds(number * SECONDS_APART),
            "states": (0..random.u8(1..=3)).map(|_| random.u32(40..50)).collect::<Vec<_>>(),
            "region": random_region(random)[0].parse::<u32>().unwrap(),
            "is_event": random.bool(),
        });
        server.add_record(&record(&format!("Q{number}"), changes)).await;
    }
    server.process.kill();
    let mut sql = String::new();
    if server.database.starts_with("sqlite") {
        sql += "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000;";
    }
    sql += "BEGIN;";
    for copy in 1..alerts / BATCH {
        let (offset, later) = (copy * BATCH, copy * BATCH * SECONDS_APART);
        sql += &format!(
            "INSERT INTO alerts SELECT seq + {offset}, substr(key, 1, 24) || '{copy:08}', is_public, status,
                 sent + {later}, recency + {later}, ends + {later}, labels, summary, record_id || '-{copy}', record
                 FROM alerts WHERE seq <= {BATCH} ORDER BY seq;
             INSERT INTO documents SELECT seq + {offset}, bytes FROM documents WHERE seq <= {BATCH};
             UPDATE head SET seq = seq + {BATCH};"
        );
    }
    server.sql(&(sql + "COMMIT")).await;
    // Otherwise the commits being measured would wait for these writes.
    assert!(Command::new("sync").status().unwrap().success());
}

/// Random combinations of filters, each at a random one of its pages, none empty.
async fn filtered_pages(server: &Server, alerts: i64, random: &mut Rng) -> Vec<String> {
    let days = (alerts * SECONDS_APART / 86_400).max(1);
    let mut paths = Vec::new();
    while paths.len() < 2000 {
        let mut dates = [(); 2].map(|()| FIRST_TIME.date() + TimeDelta::days(random.i64(0..days)));
        dates.sort();
        let filters = [
            format!("type={}", if random.bool() { "alert" } else { "event" }),
            format!("state={}", random.u32(40..50)),
            format!("region={}", random_region(random)[1].replace(' ', "")),
            format!("start_date={}&end_date={}", dates[0], dates[1]),
        ];
        let chosen: Vec<_> = filters.into_iter().filter(|_| random.bool()).collect();
        let path = format!("/api/v1/alerts?{}", chosen.join("&"));
        let count = server.get(&path).await.expect(200).json()["count"].as_u64().unwrap();
        if count > 0 {
            paths.push(format!("{path}&page={}", random.u64(1..=count.div_ceil(20))));
        }
    }
    paths
}

async fn requests_per_second(server: &Server, paths: &[String]) -> f64 {
    let script = server.directory.path().join("paths.lua");
    let list = paths.iter().map(|path| format!("{path:?}")).collect::<Vec<_>>().join(",");
    let lua = format!(
        "local paths, n = {{{list}}}, 0; function request() n = n % #paths + 1; return wrk.format(nil, paths[n]) end"
    );
    std::fs::write(&script, lua).unwrap();
    let mut wrk = Command::new("wrk");
    wrk.args(["-t1", "-c32", "-d5s", &server.url("/"), "-s"]).arg(script);
    let wrk = tokio::task::spawn_blocking(move || wrk.output()).await.unwrap();
    let report = String::from_utf8(wrk.expect("wrk must be installed").stdout).unwrap();
    assert!(!report.contains("Non-2xx") && !report.contains("Socket errors"), "{report}");
    report.lines().find_map(|line| line.strip_prefix("Requests/sec:")).unwrap().trim().parse().unwrap()
}

/// From just before each line is written to when each subscriber has read its event; sorted.
async fn delays_to_subscribers(server: &Server, generator: &mut Generator) -> Vec<Duration> {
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
        generator.hear("1,40/41", quake * 3600).await;
    }
    let mut delays = Vec::new();
    for subscriber in futures_util::future::join_all(subscribers).await {
        let (arrivals, _) = subscriber.unwrap();
        delays.extend(arrivals.iter().zip(&departures).map(|(arrival, departure)| *arrival - *departure));
    }
    delays.sort();
    delays
}

fn peak_megabytes(process: &Process) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap();
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    kibibytes.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}
