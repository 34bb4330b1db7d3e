//! Posting and fetching CAP documents.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use axum::Json;
use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use cap_validate::{Policy, Reader, profile};
use serde_json::json;

use super::cache::Tagged;
use super::config::Accept;
use super::error::{ApiError, ApiResult};
use super::extract::{Authorized, Segment, read_body};
use super::{App, Shared};
use crate::store::{Audience, NewAlert};

pub const CAP_MEDIA_TYPE: &str = "application/cap+xml";

/// The reader that a posted document must satisfy.
pub fn gate(accept: &Accept) -> Result<Reader> {
    let mut reader = Reader::new().policy(Policy::Strict);
    if let Some(name) = &accept.profile {
        reader = reader.profile(
            profile::Builtin::from_name(name)
                .with_context(|| format!("accept.profile: there is no profile {name:?}"))?,
        );
    }
    for rule in &accept.allow {
        ensure!(cap_validate::Rule::find(rule).is_some(), "accept.allow: there is no rule {rule:?}");
        reader = reader.allow(rule);
    }
    Ok(reader)
}

/// The one place where a posted document is accepted or refused.
fn accept(app: &App, document: Vec<u8>) -> ApiResult<NewAlert> {
    if let Some(Err(error)) = app.verifier.as_ref().map(|verifier| verifier.verify(&document)) {
        return Err(ApiError::new(
            StatusCode::UNPROCESSABLE_ENTITY,
            format!("a trusted signature is required: {error}"),
        ));
    }
    let report = app.gate.check(&document);
    match report.alert() {
        Ok(alert) if report.conforms() => Ok(NewAlert::new(document, &alert.clone().into_latest(), None)),
        _ => Err(ApiError::nonconforming(report.findings())),
    }
}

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
        Ok(is_new)
    });
    publish.await?
}

pub async fn post(State(app): Shared, _: Authorized, body: Body) -> ApiResult {
    let document = read_body(&app, body, app.config.limits.body_bytes()).await?;
    let checker = app.clone();
    let accepted = tokio::task::spawn_blocking(move || accept(&checker, document));
    let alert = Arc::new(accepted.await.context("the check failed")??);

    let status = if publish(&app, alert.clone()).await? {
        StatusCode::CREATED
    } else {
        let stored = app.store.by_key(&alert.key, Audience::KeyHolder).await?.context("a stored alert is missing")?;
        if app.store.document(&stored).await? != alert.document {
            let message = "another document has this sender, identifier and sent; send an Update with a new identifier";
            return Err(ApiError::new(StatusCode::CONFLICT, message));
        }
        StatusCode::OK
    };
    let path = document_path(&alert.key);
    let body = Json(json!({ "key": alert.key, "url": format!("{}{path}", app.public_url) }));
    Ok((status, [(header::LOCATION, path)], body).into_response())
}

pub async fn get(State(app): Shared, audience: Audience, Segment(key): Segment, headers: HeaderMap) -> ApiResult {
    let entry = app.store.by_key(&key, audience).await?;
    let entry = entry.ok_or_else(|| ApiError::not_found(format!("there is no document {key:?}")))?;
    let response = Tagged::new(CAP_MEDIA_TYPE, app.store.document(&entry).await?)?.respond(&headers);
    Ok(for_audience(audience, response))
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
