//! Posting a record.

use std::sync::Arc;

use anyhow::Context;
use axum::body::Body;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use chrono::Utc;

use super::record::{Posting, Record, is_id};
use super::tables::Tables;
use super::{Sasmex, Shared, timing};
use crate::server::App;
use crate::server::documents::publish;
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::{Authorized, read_body};
use crate::store::Entry;

const MAX_RECORD_BYTES: usize = 64 * 1024;

pub async fn record(State(Sasmex { app, seismic, .. }): Shared, authorized: Authorized, body: Body) -> ApiResult {
    authorized.may_send_as(seismic.composer.sender())?;
    let body = read_body(&app, body, app.config.limits.body_bytes().min(MAX_RECORD_BYTES)).await?;
    let (now, offset) = (Utc::now(), app.config.issuer.utc_offset);
    let posting = Posting::from_json(&body, offset)?;
    let mut record = posting.record.clone();
    record.states.retain(|code| seismic.tables.states.contains_key(code));
    let json = to_json(&record)?;

    // A repeat is answered from what is stored, even if the tables have changed since.
    let mut stored = app.store.by_record_id_urgently(&record.id).await?;
    let mut is_new = false;
    if stored.is_none() {
        let earlier = referenced(&app, &record).await?;
        for entry in &earlier {
            authorized.may_send_as(&entry.summary.sender)?;
        }
        if let Some(refusal) = unknown_codes(&seismic.tables, &posting.record) {
            if !posting.skip_unknown || record.states.is_empty() {
                return Err(refusal);
            }
            tracing::warn!(id = record.id, reason = refusal.message, "publishing without unknown codes");
        }
        let updated = earlier.iter().map(|entry| entry.summary.sent.timestamp()).max();
        let sent = timing::start(&posting, updated, now, offset)?;
        let alert = seismic.composer.compose(
            &seismic.tables,
            &Posting { record: record.clone(), ..posting },
            sent,
            &earlier,
        )?;
        is_new = publish(&app, Arc::new(alert)).await?;
        if !is_new {
            stored = app.store.by_record_id_urgently(&record.id).await?;
        }
    }
    let as_posted = to_json(&posting.record)?;
    // A generator that has restarted does not know that it had unknown states left out.
    let may_be_pruned = posting.skip_unknown || posting.received.is_some();
    let repeated = stored
        .and_then(|stored| stored.record)
        .filter(|stored| *stored == as_posted || (may_be_pruned && *stored == json));
    let (status, json) = if is_new {
        (StatusCode::CREATED, json)
    } else if let Some(stored) = repeated {
        // Another server may have stored it a moment ago, and its poster may read here next.
        app.live.catch_up().await?;
        (StatusCode::OK, stored)
    } else {
        return Err(ApiError::new(StatusCode::CONFLICT, format!("the id {:?} is taken by other content", record.id)));
    };
    let location = [(header::LOCATION, format!("/api/v1/alerts/{}", record.id))];
    Ok((status, location, [(header::CONTENT_TYPE, "application/json")], json).into_response())
}

fn to_json(record: &Record) -> ApiResult<String> {
    Ok(serde_json::to_string(record).context("cannot write a record")?)
}

/// A refusal that names every code of `record` that the tables lack.
fn unknown_codes(tables: &Tables, record: &Record) -> Option<ApiError> {
    let states = record.states.iter().filter(|&code| !tables.states.contains_key(code));
    let mut unknown: Vec<_> = states.map(|code| format!("no state {code}")).collect();
    let mut field = "states";
    if !tables.regions.contains_key(&record.region) {
        field = "region";
        unknown.insert(0, format!("no region {}", record.region));
    }
    (!unknown.is_empty()).then(|| ApiError::bad_field(field, format!("there is {}", unknown.join(" and "))))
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
