//! Posting a record.

use std::sync::Arc;

use anyhow::Context;
use axum::body::Body;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;

use super::record::{Record, is_id};
use super::{Sasmex, Shared};
use crate::server::App;
use crate::server::documents::publish;
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::{Authorized, read_body};
use crate::store::Entry;

const MAX_RECORD_BYTES: usize = 64 * 1024;

pub async fn record(State(Sasmex { app, seismic, .. }): Shared, _: Authorized, body: Body) -> ApiResult {
    let body = read_body(&app, body, app.config.limits.body_bytes().min(MAX_RECORD_BYTES)).await?;
    let record = Record::from_json(&body, app.config.issuer.utc_offset)?;
    let json = serde_json::to_string(&record).context("cannot write a record")?;

    // A repeat is answered from what is stored, even if the tables have changed since.
    let mut stored = app.store.by_record_id_urgently(&record.id).await?;
    let mut is_new = false;
    if stored.is_none() {
        let earlier = referenced(&app, &record).await?;
        let alert = seismic.composer.compose(&seismic.tables, &record, &earlier)?;
        is_new = publish(&app, Arc::new(alert)).await?;
        if !is_new {
            stored = app.store.by_record_id_urgently(&record.id).await?;
        }
    }
    let status = if is_new {
        StatusCode::CREATED
    } else if stored.is_some_and(|stored| stored.record.as_ref() == Some(&json)) {
        // Another server may have stored it a moment ago, and its poster may read here next.
        app.live.catch_up().await?;
        StatusCode::OK
    } else {
        return Err(ApiError::new(StatusCode::CONFLICT, format!("the id {:?} is taken by other content", record.id)));
    };
    let location = [(header::LOCATION, format!("/api/v1/alerts/{}", record.id))];
    Ok((status, location, [(header::CONTENT_TYPE, "application/json")], json).into_response())
}

/// The alerts that `record` updates, each once.
async fn referenced(app: &App, record: &Record) -> ApiResult<Vec<Entry>> {
    let mut entries = Vec::new();
    for (place, id) in record.references.iter().enumerate() {
        if !record.references[..place].contains(id) {
            let entry = if is_id(id) { app.store.by_record_id_urgently(id).await? } else { None };
            entries.push(entry.ok_or_else(|| ApiError::bad_field("references", format!("there is no record {id:?}")))?);
        }
    }
    Ok(entries)
}
