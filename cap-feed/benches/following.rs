//! Measures a real server that follows mock sources over loopback. It needs Linux.
//!
//!     cargo bench -p cap-feed --bench following -- 250 2500
//!
//! A number is a count of sources. With `CAP_FEED_TEST_POSTGRES` set, it uses PostgreSQL.

#[allow(dead_code, unused_imports, reason = "shared with the tests, which use the rest")]
#[path = "../tests/service/support/mod.rs"]
mod support;

#[allow(dead_code, reason = "shared with the other benchmarks, which use the rest")]
mod measure;

use std::time::{Duration, Instant};

use measure::percentiles;
use support::{Cap, Events, Feeds, POLYGON, Server};

const ALERTS_OF_A_SOURCE: usize = 40;
const SOURCES_OF_A_HOST: usize = 10;
const INTERVAL: Duration = Duration::from_secs(10);
const IDLE_ROUNDS: u32 = 2;
const NEW_ALERTS: usize = 50;

#[tokio::main(flavor = "current_thread")]
async fn main() {
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    for sources in std::env::args().skip(1).filter_map(|argument| argument.parse().ok()) {
        follow(sources).await;
    }
}

/// Of 2.5 kB, with a ring of 30 points.
fn alert(number: usize) -> String {
    let mut random = fastrand::Rng::with_seed(number as u64);
    let (latitude, longitude) = (-50.0 + 110.0 * random.f64(), -170.0 + 340.0 * random.f64());
    let corner = |step: u32| {
        let (north, east) = (f64::from(step % 29) * std::f64::consts::TAU / 29.0).sin_cos();
        format!("{:.4},{:.4}", latitude + north / 4.0, longitude + east / 4.0)
    };
    let ring = format!("<polygon>{}</polygon>", (0..30).map(corner).collect::<Vec<_>>().join(" "));
    let text = format!("<description>{}</description><area>", "The river is rising fast. ".repeat(50));
    Cap::new(&format!("A{number}")).with(&[(POLYGON, &ring), ("<area>", &text)])
}

fn processor_time(server: &Server) -> Duration {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", server.process.id())).unwrap();
    let ticks: u64 = stat.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum();
    Duration::from_millis(10 * ticks)
}

async fn follow(count: usize) {
    let (mut host, mut sources) = (Feeds::start().await, Vec::new());
    let mut config = format!("follow.interval_seconds = {}\n", INTERVAL.as_secs());
    for number in 0..count {
        if number % SOURCES_OF_A_HOST == 0 {
            host = Feeds::start().await;
        }
        let (name, first) = (format!("source{number}"), number * ALERTS_OF_A_SOURCE);
        let documents: Vec<_> = (first..first + ALERTS_OF_A_SOURCE).map(alert).collect();
        host.list(&name, &documents);
        config += &format!("[[sources]]\nname = '{name}'\nurl = '{}'\nends_when_absent = true\n", host.url(&name));
        sources.push((host.clone(), name, documents));
    }

    let (start, alerts) = (Instant::now(), count * ALERTS_OF_A_SOURCE);
    let server = Server::with_config(&config).await;
    loop {
        let metrics = server.get("/metrics").await.text();
        if metrics.contains(&format!("in_force {alerts}\n")) && !metrics.lines().any(is_down) {
            break;
        }
        tokio::time::sleep(Duration::from_millis(250)).await;
    }
    println!("{count} sources, {alerts} alerts: the first round took {:.1?}", start.elapsed());

    tokio::time::sleep(INTERVAL / 2).await;
    let requests = || sources.iter().map(|(host, name, _)| host.requests(name).len()).sum::<usize>();
    let (before, asked) = (processor_time(&server), requests());
    tokio::time::sleep(INTERVAL * IDLE_ROUNDS).await;
    let rounds = (requests() - asked) as f64 / count as f64;
    println!("  a round with no change: {:.2?} of CPU", (processor_time(&server) - before).div_f64(rounds));

    let (mut events, mut fresh, mut delays) = (Events::from(&server).await, Vec::new(), Vec::new());
    for (number, (host, name, documents)) in sources.iter_mut().step_by(count.div_ceil(NEW_ALERTS)).enumerate() {
        documents.push(alert(alerts + number));
        fresh.push((host.clone(), host.list(name, documents).pop().unwrap()));
    }
    for _ in 0..fresh.len() {
        let (host, path) = &fresh[events.next_identifier().await[1..].parse::<usize>().unwrap() - alerts];
        delays.push(host.requests(path)[0].elapsed());
    }
    println!("  from a new alert's fetch to the stream: {}", percentiles(delays));
    println!("  peak memory: {:.0} MB", server.process.peak_megabytes());
}

fn is_down(metric: &str) -> bool {
    metric.starts_with("cap_feed_source_up") && metric.ends_with(" 0")
}
