//! Reading records, and their CAP documents.

use std::sync::Arc;

use anyhow::{Context, Result};
use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use serde_json::{Value, json};

use super::labels;
use super::latest::{last_word, warning};
use super::record::{LATEST, is_id};
use super::search::Search;
use super::{Sasmex, Shared};
use crate::server::cache::{Cached, Tagged};
use crate::server::documents::CAP_MEDIA_TYPE;
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::{Params, Segment};
use crate::server::period::{self, Period};
use crate::server::{App, feeds};
use crate::store::{Entry, Filter};

const JSON: &str = "application/json";

/// What the id `latest` may stand for.
#[derive(Default)]
pub struct Latest {
    newest: Cached<Option<Arc<Views>>>,
    warning: Cached<Option<Arc<Views>>, u64>,
    last_word: Cached<Option<Arc<Views>>>,
}

/// One record in each form that the routes give.
struct Views {
    id: String,
    record: Tagged,
    document: Tagged,
    feed: Tagged,
}

impl Views {
    async fn of(app: &App, entry: Option<Entry>) -> Result<Option<Arc<Self>>> {
        let Some(entry) = entry else { return Ok(None) };
        let document = app.store.document(&entry).await?;
        Self::with(app, &entry, document).map(Some)
    }

    fn with(app: &App, entry: &Entry, document: Vec<u8>) -> Result<Arc<Self>> {
        let record = entry.record.clone().context("a record is missing")?;
        let id = serde_json::from_str::<Value>(&record)?["id"].as_str().context("a record has no id")?.to_owned();
        Ok(Arc::new(Self {
            id,
            record: Tagged::new(JSON, record)?,
            feed: feeds::atom_around(app, "/sasmex.xml", entry, &document)?,
            document: Tagged::new(CAP_MEDIA_TYPE, document)?,
        }))
    }

    /// For the routes that give a record, where `latest` is the newest.
    async fn of_record(Sasmex { app, latest, .. }: &Sasmex, id: &str) -> ApiResult<Arc<Self>> {
        if id != LATEST {
            return Self::by_id(app, id).await;
        }
        let make = async { Self::of(app, app.store.newest_with_record().await?).await };
        latest.newest.get(app.live.head(), make).await?.ok_or_else(no_records)
    }

    /// For the routes that give CAP, where nothing may hide a warning in force.
    async fn of_alert(Sasmex { app, latest, .. }: &Sasmex, id: &str) -> ApiResult<Arc<Self>> {
        if id != LATEST {
            return Self::by_id(app, id).await;
        }
        let version = app.view.current().await?.version();
        let make = async { warning(app).await?.map(|(entry, document)| Self::with(app, &entry, document)).transpose() };
        if let Some(views) = latest.warning.get(version, make).await? {
            return Ok(views);
        }
        let make = async { Self::of(app, last_word(app).await?).await };
        latest.last_word.get(app.live.head(), make).await?.ok_or_else(no_records)
    }

    async fn by_id(app: &App, id: &str) -> ApiResult<Arc<Self>> {
        let entry = if is_id(id) { app.store.by_record_id(id).await? } else { None };
        Self::of(app, entry).await?.ok_or_else(|| ApiError::not_found(format!("there is no record {id:?}")))
    }
}

fn no_records() -> ApiError {
    ApiError::not_found("there are no records yet")
}

pub async fn record(State(sasmex): Shared, Segment(id): Segment, headers: HeaderMap) -> ApiResult {
    Ok(Views::of_record(&sasmex, &id).await?.record.clone().respond(&headers))
}

pub async fn latest_record(sasmex: Shared, headers: HeaderMap) -> ApiResult {
    record(sasmex, Segment(LATEST.to_owned()), headers).await
}

pub async fn feed(State(sasmex): Shared, Segment(id): Segment, headers: HeaderMap) -> ApiResult {
    Ok(Views::of_alert(&sasmex, &id).await?.feed.clone().respond(&headers))
}

pub async fn latest_feed(sasmex: Shared, headers: HeaderMap) -> ApiResult {
    feed(sasmex, Segment(LATEST.to_owned()), headers).await
}

pub async fn document(State(sasmex): Shared, Segment(id): Segment, headers: HeaderMap) -> ApiResult {
    let views = Views::of_alert(&sasmex, &id).await?;
    let (name, body) = if id == LATEST && sasmex.seismic.latest_as_feed {
        ("sasmex", &views.feed)
    } else {
        (views.id.as_str(), &views.document)
    };
    let attachment = [(header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}.cap\""))];
    Ok((attachment, body.clone().respond(&headers)).into_response())
}

pub async fn page(
    State(Sasmex { app, seismic, .. }): Shared,
    Params(period): Params<Period>,
    Params(search): Params<Search>,
) -> ApiResult {
    let mut filter = Filter {
        label_groups: search.label_groups(&seismic.tables)?,
        sent: period.seconds(app.config.issuer.utc_offset)?,
    };
    if filter.label_groups.is_empty() {
        // Leaves out the alerts that were posted as documents.
        filter.label_groups.push([false, true].map(labels::kind).into());
    }
    let page = app.live.page(&filter, period.page_number()?).await?;
    let records = app.store.records(&page.seqs).await?.join(",");
    let (prev, next, count) = (json!(page.prev), json!(page.next), page.count);
    Ok(json_response(format!(r#"{{"alerts":[{records}],"prev":{prev},"next":{next},"count":{count}}}"#)))
}

pub async fn region_page(
    sasmex: Shared,
    Segment(region): Segment,
    period: Params<Period>,
    Params(search): Params<Search>,
) -> ApiResult {
    page(sasmex, period, Params(Search { region, ..search })).await
}

pub async fn state_page(
    sasmex: Shared,
    Segment(state): Segment,
    period: Params<Period>,
    Params(search): Params<Search>,
) -> ApiResult {
    page(sasmex, period, Params(Search { state, ..search })).await
}

#[derive(Deserialize)]
pub struct Until {
    #[serde(default)]
    end: String,
}

/// Sends a batch at a time, and holds no database connection while the client reads.
pub async fn dates(
    State(Sasmex { app, .. }): Shared,
    Segment(date): Segment,
    Params(until): Params<Until>,
) -> ApiResult {
    let (start, end) = period::days(("date", &date), ("end", &until.end), app.config.issuer.utc_offset)?.into_inner();
    // The first batch comes before the status line, so that a failure is a proper error.
    let first = app.store.records_after((start, 0), end).await?;
    let batches = stream::try_unfold((app, first, ""), move |(app, batch, comma)| async move {
        let Some(&(sent, seq, _)) = batch.last() else { return anyhow::Ok(None) };
        let records: Vec<_> = batch.into_iter().map(|(_, _, record)| record).collect();
        let next = app.store.records_after((sent, seq), end).await?;
        Ok(Some((format!("{comma}{}", records.join(",")), (app, next, ","))))
    });
    let text = |text: &str| stream::iter([Ok(text.to_owned())]);
    Ok(json_response(Body::from_stream(text(r#"{"alerts":["#).chain(batches).chain(text("]}")))))
}

fn json_response(body: impl Into<Body>) -> Response {
    ([(header::CONTENT_TYPE, JSON)], body.into()).into_response()
}
