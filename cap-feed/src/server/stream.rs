//! The live stream, as server-sent events.
//!
//! A subscriber is only a place in the log. Nothing is queued for it, so a slow
//! one costs no memory and delays nobody, and reads from the database when behind.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use anyhow::Result;
use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::IntoResponse;
use futures_util::{StreamExt, stream};
use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_json::value::RawValue;
use tokio::sync::OwnedSemaphorePermit;
use tokio_util::sync::CancellationToken;

use super::documents::document_path;
use super::error::{ApiError, ApiResult};
use super::extract::Params;
use super::{App, Shared};
use crate::store::{Audience, Entry, Summary};

const KEEP_ALIVE: Duration = Duration::from_secs(15);
/// What to send again to a client whose last event is not in this log.
const REPLAY_AFTER_RESTORE: i64 = 100;

/// Raises the limit on open files, and returns how many clients leave half of it for everything else.
pub fn affordable_clients(wanted: u32) -> usize {
    let open_files = rlimit::increase_nofile_limit(u64::MAX).unwrap_or(u64::MAX);
    let clients = u64::from(wanted).min(open_files / 2);
    if clients < wanted.into() {
        tracing::warn!(clients, open_files, "the limit on open files allows fewer stream clients than configured");
    }
    clients as usize
}

/// The last event, so that it is written once for all the subscribers that are level.
#[derive(Default)]
pub struct Events(Mutex<Option<(i64, Bytes)>>);

#[derive(Deserialize)]
pub struct Options {
    /// Whether to hear of a followed alert that changes, and of a Cancel that is not for this subscriber's eyes.
    #[serde(default)]
    changes: bool,
}

struct Subscriber {
    app: Arc<App>,
    audience: Audience,
    wants_changes: bool,
    seen: i64,
    stop: CancellationToken,
    _place: OwnedSemaphorePermit,
}

#[derive(Serialize)]
struct Event<'a> {
    key: &'a str,
    url: String,
    #[serde(flatten)]
    summary: &'a Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<&'a RawValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
}

pub async fn get(
    State(app): Shared,
    audience: Audience,
    Params(options): Params<Options>,
    headers: HeaderMap,
) -> ApiResult {
    let place = app.stream_places.clone().try_acquire_owned().map_err(|_| {
        ApiError::unavailable(format!(
            "the stream has its limit of {} clients; try again, or poll the feed",
            app.stream_limit
        ))
    })?;
    let seen = starting_point(&app, &headers).await?;
    let subscriber =
        Subscriber { stop: app.stop.child_token(), app, audience, wants_changes: options.changes, seen, _place: place };
    // An id at once, so that a client cut off before its first alert also resumes with no gap.
    let greeting = stream::iter([Ok(format!("retry: 1000\nid: {seen}\n\n").into())]);
    let events = stream::try_unfold(subscriber, async |mut subscriber| {
        anyhow::Ok(subscriber.next().await?.map(|text| (text, subscriber)))
    });
    let headers = [
        (header::CONTENT_TYPE, "text/event-stream"),
        (header::CACHE_CONTROL, "no-store"),
        (header::HeaderName::from_static("x-accel-buffering"), "no"),
    ];
    Ok((headers, Body::from_stream(greeting.chain(events))).into_response())
}

async fn starting_point(app: &App, headers: &HeaderMap) -> ApiResult<i64> {
    let Some(last) = headers.get("last-event-id").filter(|last| !last.is_empty()) else { return Ok(app.live.head()) };
    let last = last.to_str().ok().and_then(|last| last.parse().ok()).filter(|last| *last >= 0);
    let last: i64 =
        last.ok_or_else(|| ApiError::bad_field("Last-Event-ID", "expected the id of an event of this stream"))?;
    if last > app.live.head() {
        // It may come from a server that is a moment ahead of this one.
        app.live.catch_up().await?;
    }
    let head = app.live.head();
    Ok(if last > head { (head - REPLAY_AFTER_RESTORE).max(0) } else { last })
}

impl Subscriber {
    /// The next text to send, or `None` when the server stops.
    async fn next(&mut self) -> Result<Option<Bytes>> {
        let stop = self.stop.clone();
        match stop.run_until_cancelled(tokio::time::timeout(KEEP_ALIVE, self.next_events())).await {
            None => Ok(None),
            Some(Ok(events)) => events.map(Some),
            Some(Err(_quiet)) => Ok(Some(": keep-alive\n\n".into())),
        }
    }

    async fn next_events(&mut self) -> Result<Bytes> {
        let mut events = Vec::new();
        while events.is_empty() {
            for entry in self.app.live.next_after(self.seen).await? {
                self.seen = entry.place;
                let may_see = self.audience.may_see(&entry);
                if may_see && entry.is_news() {
                    events.push(self.event(&entry)?);
                } else if self.wants_changes && (may_see || entry.summary.message_type == "Cancel") {
                    let data = if may_see { json!({"key": entry.key, "dropped": entry.is_dropped}) } else { json!({}) };
                    events.push(format!("id: {}\nevent: change\ndata: {data}\n\n", entry.place).into());
                }
            }
        }
        Ok(if events.len() == 1 { events.remove(0) } else { events.concat().into() })
    }

    fn event(&self, entry: &Entry) -> Result<Bytes> {
        let last = || self.app.events.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, event)) = last().as_ref().filter(|(seq, _)| *seq == entry.place) {
            return Ok(event.clone());
        }
        let event = Bytes::from(format!("id: {}\ndata: {}\n\n", entry.place, self.data(entry)?));
        *last() = Some((entry.place, event.clone()));
        Ok(event)
    }

    fn data(&self, entry: &Entry) -> serde_json::Result<String> {
        serde_json::to_string(&Event {
            key: &entry.key,
            url: format!("{}{}", self.app.public_url, document_path(&entry.key)),
            summary: &entry.summary,
            record: entry.record.as_deref().map(serde_json::from_str).transpose()?,
            source: entry.source(),
        })
    }
}
