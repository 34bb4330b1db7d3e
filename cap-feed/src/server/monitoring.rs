//! Readiness and Prometheus metrics.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde_json::json;

use super::Shared;
use super::error::ApiResult;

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

/// Ready means that the database answers.
pub async fn health(State(app): Shared) -> ApiResult {
    app.store.ping().await?;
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
    text += &describe("responses_total", "counter", "Responses, by class of status.");
    for (class, counter) in app.counters.responses.iter().enumerate().skip(2) {
        text += &format!("cap_feed_responses_total{{status=\"{class}xx\"}} {}\n", counter.load(Relaxed));
    }
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text)
}
