//! Sources of invented Test alerts on loopback, for `cap-feed demo --sources`.

use std::num::NonZeroU32;
use std::time::Duration;

use anyhow::Result;
use axum::Router;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::routing::get;
use cap_validate::geo::Circle;
use cap_validate::v1dot2::{Alert, Area, Category, Certainty, Info, Scope, Severity, Status, Urgency};
use chrono::{DateTime, TimeDelta, Utc};
use tokio_util::sync::CancellationToken;

use super::settings::Table;
use crate::net;
use crate::server::connections;
use crate::server::view::stable_hash;

/// Each source lists its latest alerts, and has a new one this often.
const LISTED: i64 = 60;
const SECONDS_BETWEEN: i64 = 10;

/// Each source's name, and its events.
const SOURCES: [(&str, [&str; 3]); 2] =
    [("demo-weather", ["Gale", "Heat", "Thunderstorm"]), ("demo-rivers", ["Flood", "Flash flood", "High water"])];
const REGIONS: [(&str, f64, f64); 6] = [
    ("the Bajío", 21.0, -101.3),
    ("the Chihuahuan Desert", 28.5, -104.5),
    ("the Great Plains", 38.5, -99.0),
    ("the Ozarks", 36.5, -92.5),
    ("the Colorado Plateau", 36.5, -110.0),
    ("the Hill Country", 31.0, -99.0),
];

/// Starts the sources, and returns their settings. One of them always fails, to show that too.
pub async fn start(stop: CancellationToken) -> Result<Vec<Table>> {
    let listener = net::listen("127.0.0.1:0").await?;
    let base = format!("http://{}", listener.local_addr()?);
    let table = |name: &str| Table {
        name: Some(name.to_owned()),
        interval_seconds: NonZeroU32::new(2),
        ends_when_absent: true,
        ..Table::of(&format!("{base}/{name}"))
    };
    let tables = SOURCES.iter().map(|(name, _)| *name).chain(["demo-broken"]).map(table).collect();
    let router =
        Router::new().route("/{source}", get(feed)).route("/{source}/{number}", get(document)).with_state(base);
    tokio::spawn(async move { connections::serve(listener, router, Duration::from_secs(10), &stop).await });
    Ok(tables)
}

fn events(source: &str) -> Result<[&'static str; 3], StatusCode> {
    SOURCES.iter().find(|(name, _)| *name == source).map(|(_, events)| *events).ok_or(StatusCode::SERVICE_UNAVAILABLE)
}

async fn feed(State(base): State<String>, Path(source): Path<String>) -> Result<String, StatusCode> {
    events(&source)?;
    let latest = Utc::now().timestamp() / SECONDS_BETWEEN;
    let item = |number| format!("<item><title>{number}</title><link>{base}/{source}/{number}</link></item>");
    let items: String = (latest - LISTED + 1..=latest).rev().map(item).collect();
    Ok(format!(r#"<rss version="2.0"><channel><title>{source}</title>{items}</channel></rss>"#))
}

async fn document(Path((source, number)): Path<(String, u32)>) -> Result<Vec<u8>, StatusCode> {
    let alert = invent(&source, events(&source)?, number).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(cap_validate::Alert::from(alert).to_xml())
}

fn invent(source: &str, events: [&str; 3], number: u32) -> Result<Alert> {
    let pick = |what: &str, among: usize| (stable_hash((source, number, what)) % among as u64) as usize;
    let shift = |what| pick(what, 500) as f64 / 100.0 - 2.5;
    let (event, (region, latitude, longitude)) = (events[pick("event", 3)], REGIONS[pick("region", REGIONS.len())]);
    let severity = [Severity::Minor, Severity::Minor, Severity::Moderate, Severity::Severe][pick("severity", 4)];
    let circle = format!("{:.2},{:.2} {}", latitude + shift("north"), longitude + shift("east"), 25 + pick("size", 70));
    let sent = DateTime::from_timestamp(i64::from(number) * SECONDS_BETWEEN, 0).unwrap_or_default();

    let area = Area::builder(format!("Part of {region}")).circle(circle.parse::<Circle>()?).build();
    let mut info =
        Info::builder(Category::Met, event, Urgency::Expected, severity, Certainty::Likely).area(area).build();
    info.headline = Some(format!("{event} in {region}"));
    info.description = Some("This alert is invented.".to_owned());
    info.expires = Some((sent + TimeDelta::hours(1)).into());
    let (identifier, sender) = (number.to_string().parse()?, format!("{source}.invalid").parse()?);
    Ok(Alert::builder(identifier, sender, sent, Status::Test, Scope::Public).info(info).build()?)
}
