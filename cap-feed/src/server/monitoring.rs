//! Readiness and Prometheus metrics.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use chrono::{DateTime, Utc};
use serde_json::json;
use tokio::sync::Mutex;

use super::Shared;
use super::error::{ApiError, ApiResult};
use super::sources;

const BETWEEN_TRIES: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Counters {
    /// By the first digit of the status.
    responses: [AtomicU64; 6],
}

impl Counters {
    pub fn count_response(&self, status: StatusCode) {
        if let Some(counter) = self.responses.get(usize::from(status.as_u16() / 100)) {
            counter.fetch_add(1, Relaxed);
        }
    }
}

/// When a write was last tried, and whether it worked. Anyone may ask, so it is tried only so often.
#[derive(Default)]
pub struct Health(Mutex<Option<(Instant, bool)>>);

/// Ready means that a post would be stored, and that the alerts in force are known.
pub async fn health(State(app): Shared) -> ApiResult {
    let mut last = app.health.0.lock().await;
    let is_writable = match *last {
        Some((tried, is_writable)) if tried.elapsed() < BETWEEN_TRIES => is_writable,
        _ => {
            let outcome = app.store.try_writing().await;
            let is_writable =
                outcome.inspect_err(|error| tracing::error!(error = format!("{error:#}"), "cannot write"));
            last.insert((Instant::now(), is_writable.is_ok())).1
        }
    };
    drop(last);
    if !is_writable {
        return Err(ApiError::unavailable("the database is not available for writing; the log has the cause"));
    }
    app.view.level().await?;
    Ok(Json(json!({ "status": "ok" })).into_response())
}

pub async fn metrics(State(app): Shared) -> impl IntoResponse {
    let mut text = String::new();
    let clients = app.stream_limit - app.stream_places.available_permits();
    for (name, help, value) in [
        ("alerts", "Arrivals and changes of alerts that this server has seen.", app.live.head()),
        ("stream_clients", "Open stream connections.", clients as i64),
        ("stream_clients_limit", "The most stream connections allowed.", app.stream_limit as i64),
    ] {
        text += &format!("{}cap_feed_{name} {value}\n", describe(name, "gauge", help));
    }
    if app.view.is_loaded()
        && let Ok(current) = app.view.current().await
    {
        text += &describe("alerts_in_force", "gauge", "Public alerts in force.");
        text += &format!("cap_feed_alerts_in_force {}\n", current.warnings().len());
    }
    text += &describe("responses_total", "counter", "Responses, by class of status.");
    for (class, counter) in app.counters.responses.iter().enumerate().skip(2) {
        text += &format!("cap_feed_responses_total{{status=\"{class}xx\"}} {}\n", counter.load(Relaxed));
    }
    text += &of_sources(&app.sources.health());
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text)
}

fn describe(name: &str, kind: &str, help: &str) -> String {
    format!("# HELP cap_feed_{name} {help}\n# TYPE cap_feed_{name} {kind}\n")
}

/// A source's name needs no escaping.
fn of_sources(all: &[sources::Health]) -> String {
    let series = |name, kind, help, value: &dyn Fn(&sources::Health) -> i64| {
        let line = |one: &sources::Health| format!("cap_feed_{name}{{source=\"{}\"}} {}\n", one.name, value(one));
        if all.is_empty() {
            String::new()
        } else {
            describe(name, kind, help) + &all.iter().map(line).collect::<String>()
        }
    };
    let seconds = |time: Option<DateTime<Utc>>| time.map_or(0, |time| time.timestamp());
    [
        series("source_up", "gauge", "Whether a source's state is ok.", &|one| (one.state == "ok").into()),
        series("source_last_success_seconds", "gauge", "When it was last read whole.", &|one| {
            seconds(one.record.last_success)
        }),
        series("source_newest_alert_seconds", "gauge", "When its newest alert was sent.", &|one| {
            seconds(one.record.newest_alert)
        }),
        series("source_refused_total", "counter", "Its documents that could not be read.", &|one| one.record.refused),
    ]
    .concat()
}
