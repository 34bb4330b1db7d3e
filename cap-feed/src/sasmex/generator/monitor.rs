//! The generator's health check and Prometheus metrics.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;
use axum::{Json, Router};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use serde_json::json;
use tokio::net::TcpListener;

use super::outbox::Outbox;
use super::status::Status;
use crate::retry;
use crate::server::error::{ApiError, ApiResult};

/// Longer than a server takes to restart, and a small part of a warning's minute.
const STUCK_AFTER_SECONDS: i64 = 5;

#[derive(Clone)]
pub struct Watched {
    pub status: Arc<Status>,
    pub outbox: Arc<Outbox>,
}

pub async fn serve(listener: TcpListener, watched: Watched) -> Infallible {
    let router: Router =
        Router::new().route("/healthz", get(health)).route("/metrics", get(metrics)).with_state(watched);
    loop {
        let (stream, _) = retry::until_ok("accept a connection", || async { Ok(listener.accept().await?) }).await;
        let service = TowerToHyperService::new(router.clone());
        tokio::spawn(async move {
            let mut http = http1::Builder::new();
            // With a timer, hyper drops a client that sends no request.
            http.timer(TokioTimer::new());
            // An error here is a client that left or spoke no HTTP, and nobody is left to tell.
            let _ = http.serve_connection(TokioIo::new(stream), service).await;
        });
    }
}

async fn health(State(Watched { status, outbox }): State<Watched>) -> ApiResult {
    let mut faults = Vec::new();
    if !status.is_connected.load(Relaxed) {
        faults.push("no link to the source".to_owned());
    }
    if status.cannot_write.load(Relaxed) {
        faults.push("cannot write to the outbox".to_owned());
    }
    match outbox.backlog().await {
        Ok((_, seconds)) if seconds < STUCK_AFTER_SECONDS => {}
        Ok((lines, seconds)) => faults.push(format!("the outbox is stuck: {lines} waiting, for up to {seconds} s")),
        Err(error) => faults.push(format!("cannot read the outbox: {error:#}")),
    }
    if !faults.is_empty() {
        return Err(ApiError::unavailable(faults.join("; ")));
    }
    Ok(Json(json!({ "status": "ok" })).into_response())
}

async fn metrics(State(Watched { status, outbox }): State<Watched>) -> ApiResult {
    const PREFIX: &str = "cap_feed_generator";
    let describe =
        |name: &str, kind: &str, help: &str| format!("# HELP {PREFIX}_{name} {help}\n# TYPE {PREFIX}_{name} {kind}\n");
    let (waiting, seconds) = outbox.backlog().await?;
    let mut text = String::new();
    for (name, help, value) in [
        ("source_connected", "1 while the link to the source is up.", i64::from(status.is_connected.load(Relaxed))),
        ("source_last_heard_seconds", "Unix time of the source's last traffic, or 0.", status.last_heard.load(Relaxed)),
        ("outbox_failing", "1 while lines cannot be written.", i64::from(status.cannot_write.load(Relaxed))),
        ("outbox_waiting", "Lines not yet delivered.", waiting),
        ("outbox_wait_seconds", "How long the oldest of them has waited.", seconds),
    ] {
        text += &format!("{}{PREFIX}_{name} {value}\n", describe(name, "gauge", help));
    }
    text += &describe("lines_total", "counter", "Quake lines, by what became of them.");
    for (outcome, counter) in [
        ("queued", &status.queued),
        ("skipped", &status.skipped),
        ("delivered", &status.delivered),
        ("dropped", &status.dropped),
        ("refused", &status.refused),
    ] {
        text += &format!("{PREFIX}_lines_total{{outcome=\"{outcome}\"}} {}\n", counter.get());
    }
    text += &describe("repairs_total", "counter", "Odd lines and unknown codes that were worked around.");
    text += &format!("{PREFIX}_repairs_total {}\n", status.repairs.get());
    Ok(([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text).into_response())
}
