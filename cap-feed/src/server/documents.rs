//! Posting and fetching CAP documents.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::Json;
use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use cap_validate::Alert;
use cap_validate::references::Reference;
use serde::Serialize;
use tokio::task::spawn_blocking;

use super::cache::Tagged;
use super::error::{ApiError, ApiResult};
use super::extract::{Authorized, Segment, read_body};
use super::{App, Shared, gate};
use crate::store::{Audience, NewAlert, key_of, stored_reader};

pub const CAP_MEDIA_TYPE: &str = "application/cap+xml";

/// Readers wait for the view in any case. A post does so only to spare them that, and so not for long.
const VIEW_PATIENCE: Duration = Duration::from_millis(20);

/// Stores an alert and shows it to this server's readers. Returns `false` if its name is taken.
pub async fn publish(app: &Arc<App>, alert: Arc<NewAlert>) -> Result<bool> {
    let app = app.clone();
    // Its own task, so that a client that hangs up cannot leave the job half done.
    let publish = tokio::spawn(async move {
        let is_new = app.store.append(&alert).await?;
        // The alert is safe whatever happens now, and the next poll would find it.
        if let Err(error) = app.live.catch_up().await {
            tracing::warn!(error = format!("{error:#}"), "cannot read new alerts");
        }
        if is_new {
            tracing::info!(key = alert.key, status = alert.summary.status, "published");
        }
        let _ = tokio::time::timeout(VIEW_PATIENCE, app.view.level()).await;
        Ok(is_new)
    });
    publish.await?
}

#[derive(Serialize)]
struct Posted {
    key: String,
    url: String,
    ended: Vec<Ended>,
    /// In the words of the document.
    unmatched: Vec<String>,
}

#[derive(Serialize)]
struct Ended {
    key: String,
    sender: String,
    identifier: String,
    sent: String,
}

impl From<Reference> for Ended {
    fn from(Reference { sender, identifier, sent }: Reference) -> Self {
        let key = key_of(&sender, &identifier, sent);
        Self { key, sender: sender.to_string(), identifier: identifier.to_string(), sent: sent.to_string() }
    }
}

pub async fn post(State(app): Shared, authorized: Authorized, body: Body) -> ApiResult {
    let document = read_body(&app, body, app.config.limits.body_bytes()).await?;
    let checker = app.clone();
    let accepted = spawn_blocking(move || {
        let message = checker.gate.admit(&document)?;
        gate::senders(&message).try_for_each(|sender| authorized.may_send_as(sender))?;
        ApiResult::Ok((Arc::new(NewAlert::of(document, &message)), message))
    });
    let (alert, message) = accepted.await.context("the check failed")??;

    let status = if publish(&app, alert.clone()).await? {
        StatusCode::CREATED
    } else if app.store.document_urgently(&alert.key).await? == alert.document {
        StatusCode::OK
    } else {
        let message = "another document has this sender, identifier and sent; send an Update with a new identifier";
        return Err(ApiError::new(StatusCode::CONFLICT, message));
    };
    let (effect, path) = (app.store.effect(&alert.key, &message).await?, document_path(&alert.key));
    let answer = spawn_blocking(move || {
        let posted = Posted {
            key: alert.key.clone(),
            url: format!("{}{path}", app.public_url),
            ended: effect.ended.into_iter().map(Ended::from).collect(),
            unmatched: effect.unmatched.iter().map(ToString::to_string).collect(),
        };
        (status, [(header::LOCATION, path)], Json(posted)).into_response()
    });
    Ok(answer.await.context("the answer failed")?)
}

pub async fn get(State(app): Shared, audience: Audience, Segment(key): Segment, headers: HeaderMap) -> ApiResult {
    let entry = app.store.by_key(&key, audience).await?;
    let entry = entry.ok_or_else(|| ApiError::not_found(format!("there is no document {key:?}")))?;
    let turn = app.documents.turn().await?;
    let document = app.store.document(&entry).await?;
    let tagged = turn.run(move || {
        let document = if audience == Audience::Public { without_password(document)? } else { document };
        ApiResult::Ok(Tagged::new(CAP_MEDIA_TYPE, app.ration.body(document)?)?)
    });
    Ok(for_audience(audience, tagged.await??.respond(&headers)))
}

/// A document with CAP 1.0's `password` is written anew without it. Any other is left as it is.
fn without_password(document: Vec<u8>) -> Result<Vec<u8>> {
    if !may_hold_password(&document) {
        return Ok(document);
    }
    let report = stored_reader().check(&document);
    // A later version has no such element, but the lenient policy reads past it.
    let has_stray = report.findings().iter().any(|finding| finding.path.to_lowercase().contains("password"));
    let mut alert = report.into_alert().context("a stored document cannot be read")?;
    let had_own = if let Alert::V1dot0(old) = &mut alert { old.password.take().is_some() } else { false };
    Ok(if had_own || has_stray { alert.to_xml() } else { document })
}

pub fn may_hold_password(document: &[u8]) -> bool {
    // In UTF-16 or UTF-32 the word is not plain to see, but there are zeros.
    document.contains(&0) || document.windows(8).any(|word| word.eq_ignore_ascii_case(b"password"))
}

pub fn document_path(key: &str) -> String {
    format!("/api/v1/documents/{key}")
}

/// Keeps what only the key may see out of every cache.
pub fn for_audience(audience: Audience, mut response: Response) -> Response {
    if audience == Audience::KeyHolder {
        response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    }
    response
}
