//! Readiness and Prometheus metrics.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde_json::json;
use tokio::sync::Mutex;

use super::Shared;
use super::error::{ApiError, ApiResult};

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
    let describe = |name, kind, help| format!("# HELP cap_feed_{name} {help}\n# TYPE cap_feed_{name} {kind}\n");
    let mut text = String::new();
    let clients = app.stream_limit - app.stream_places.available_permits();
    for (name, help, value) in [
        ("alerts", "Stored alerts that this server has seen.", app.live.head()),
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
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text)
}
