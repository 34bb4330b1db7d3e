//! Measures a real server with a long history, and a generator, over loopback. It needs Linux and wrk.
//!
//!     cargo bench -p cap-feed --bench service -- 100000 1000000
//!
//! With `CAP_FEED_TEST_POSTGRES` set, it uses PostgreSQL.

#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../tests/service/support/mod.rs"]
mod support;

mod measure;

use measure::{delays_to_subscribers, requests_per_second};
use std::process::Command;
use std::time::Instant;

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use fastrand::Rng;
use serde_json::json;
use support::{Generator, Server, record};

const BATCH: i64 = 1000;
const SECONDS_APART: i64 = 300;
const FIRST_TIME: NaiveDateTime = NaiveDate::from_ymd_opt(2010, 1, 1).unwrap().and_hms_opt(0, 0, 0).unwrap();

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
        println!("  {path}: {:.0} requests/s", requests_per_second(&server, &[path.to_owned()], 5).await);
    }
    let pages = filtered_pages(&server, alerts, &mut random).await;
    println!("  filtered pages: {:.0} requests/s", requests_per_second(&server, &pages, 5).await);

    let mut generator = Generator::start(&server.url(""), &[]).await;
    println!("  {}", delays_to_subscribers(&server, &mut generator).await);

    let everything = server.get("/api/v1/alerts/dates/2000-01-01?end=2999-01-01").await.expect(200);
    println!("  every record in one answer: {} MB", everything.body.len() / 1_000_000);
    println!(
        "  peak memory: server {:.0} MB, generator {:.0} MB",
        server.process.peak_megabytes(),
        generator.process.peak_megabytes()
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
            "INSERT INTO alerts (seq, key, is_public, status, sent, recency, ends, labels, summary, record_id, record,
                                 name, updated)
                 SELECT seq + {offset}, substr(key, 1, 24) || '{copy:08}', is_public, status,
                 sent + {later}, recency + {later}, ends + {later}, labels, summary, record_id || '-{copy}', record,
                 substr(name, 1, 24) || '{copy:08}', updated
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
