//! The sources' health, and how each followed alert came.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::routing::get;
use serde_json::json;
use serde_json::value::RawValue;

use crate::server::cache::Tagged;
use crate::server::documents::{CAP_MEDIA_TYPE, for_audience, may_hold_password};
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::Segment;
use crate::server::lane::Lane;
use crate::server::{App, Part};
use crate::store::{Audience, Entry, Provenance};

const JSON: &str = "application/json";

#[derive(Clone)]
struct Routes {
    app: Arc<App>,
    lane: Lane,
}

impl AsRef<App> for Routes {
    fn as_ref(&self) -> &App {
        &self.app
    }
}

pub fn part(app: &Arc<App>) -> Part {
    let routes = Router::new()
        .route("/api/v1/sources", get(sources))
        .route("/api/v1/documents/{key}/original", get(original))
        .route("/api/v1/documents/{key}/findings", get(findings))
        .with_state(Routes { app: app.clone(), lane: Lane::default() });
    Part { routes, openapi: Some(include_str!("openapi.json")) }
}

async fn sources(State(Routes { app, lane }): State<Routes>, headers: HeaderMap) -> ApiResult {
    let make = lane.run(move || {
        let body = json!({"sources": app.sources.health()}).to_string();
        ApiResult::Ok(Tagged::new(JSON, app.ration.body(body.into())?)?)
    });
    Ok(make.await??.respond(&headers))
}

async fn original(State(routes): State<Routes>, audience: Audience, key: Segment, headers: HeaderMap) -> ApiResult {
    let answer = |_: &Entry, _: &Provenance, original: Vec<u8>| {
        Ok((if original.trim_ascii_start().starts_with(b"{") { JSON } else { CAP_MEDIA_TYPE }, original))
    };
    respond(routes, audience, key, &headers, answer).await
}

async fn findings(State(routes): State<Routes>, audience: Audience, key: Segment, headers: HeaderMap) -> ApiResult {
    let answer = |entry: &Entry, provenance: &Provenance, _| {
        let findings: &RawValue = serde_json::from_str(&provenance.findings)?;
        let body = json!({"source": entry.source(), "url": provenance.address, "findings": findings});
        Ok((JSON, body.to_string().into_bytes()))
    };
    respond(routes, audience, key, &headers, answer).await
}

/// A media type and a body.
type Answer = anyhow::Result<(&'static str, Vec<u8>)>;

async fn respond(
    Routes { app, lane }: Routes,
    audience: Audience,
    Segment(key): Segment,
    headers: &HeaderMap,
    answer: fn(&Entry, &Provenance, Vec<u8>) -> Answer,
) -> ApiResult {
    let missing = || ApiError::not_found(format!("there is no followed alert {key:?}"));
    let entry = app.store.by_key(&key, audience).await?.ok_or_else(missing)?;
    let turn = lane.turn().await?;
    let mut provenance = app.store.provenance(&entry).await?.ok_or_else(missing)?;
    let original = match provenance.original.take() {
        Some(original) => original,
        None => app.store.document(&entry).await?,
    };
    let make = turn.run(move || {
        if audience == Audience::Public && may_hold_password(&original) {
            return Err(ApiError::new(
                StatusCode::UNAUTHORIZED,
                "the original may hold a password, so it needs the key",
            ));
        }
        let (media_type, body) = answer(&entry, &provenance, original)?;
        Ok(Tagged::new(media_type, app.ration.body(body)?)?)
    });
    Ok(for_audience(audience, make.await??.respond(headers)))
}
