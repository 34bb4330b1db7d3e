//! `/api/v1/active`: the alerts in force.

mod query;

use std::sync::Arc;

use anyhow::Result;
use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderValue, Uri};
use cap_atlas::Answer;
use cap_validate::Coverage;
use serde_json::json;

use super::cache::respond_unless_known;
use super::documents::{document_path, for_audience};
use super::error::ApiResult;
use super::extract::Params;
use super::features::{self, Wanted};
use super::view::{Current, Standing, newest, shown, stable_hash};
use super::{App, Shared};
use crate::store::Audience;
use query::{Fields, Query};

/// In square degrees. A larger box may hold most alerts, so it is sifted from the list that all readers share.
const LARGEST_INDEXED_BOX: f64 = 25.0;

/// A block that passes the filters.
struct Hit {
    standing: Arc<Standing>,
    block: usize,
    state: cap_validate::State,
    answer: Option<Answer>,
}

pub async fn get(State(app): Shared, audience: Audience, request: Uri, headers: HeaderMap) -> ApiResult {
    let Params::<Fields>(fields) = Params::of(&request)?;
    let query = Query::new(&fields, audience, &app.sources)?;
    let current = app.view.current().await?;
    let (content, body) = match nearby(&current, &query) {
        Some(hits) => {
            drop(current);
            (digest(&hits), few(&app, hits, query.languages)?)
        }
        None => {
            let (digest, live) = (current.digest(audience), current.live());
            drop(current);
            (digest, all(&app, live, query))
        }
    };
    let etag = stable_hash((content, request.query(), &app.public_url, env!("CARGO_PKG_VERSION")));
    let etag = HeaderValue::try_from(format!("\"{etag:016x}\"")).map_err(anyhow::Error::from)?;
    Ok(for_audience(audience, respond_unless_known(&headers, etag, features::MEDIA_TYPE, body)))
}

/// What the index finds, newest first, if the query is for a small place.
fn nearby(current: &Current, query: &Query) -> Option<Vec<Hit>> {
    let hit = |standing: &Arc<Standing>, block, answer| {
        query.admits(standing, block).map(|state| Hit { standing: standing.clone(), block, state, answer })
    };
    let size: f64 = query.boxes.iter().map(|bounds| (bounds.north - bounds.south) * (bounds.east - bounds.west)).sum();
    let mut hits: Vec<_> = match query.point {
        Some(point) => current.at(point).filter_map(|(one, block, answer)| hit(one, block, Some(answer))).collect(),
        None if query.boxes.is_empty() || size > LARGEST_INDEXED_BOX => return None,
        None => {
            let found = query.boxes.iter().flat_map(|bounds| current.within(*bounds));
            found.filter_map(|(standing, block)| hit(standing, block, None)).collect()
        }
    };
    hits.sort_unstable_by_key(|hit| (newest(&hit.standing), hit.block));
    hits.dedup_by_key(|hit| (hit.standing.entry().seq, hit.block));
    Some(hits)
}

/// So the tag of a place holds while alerts come and go elsewhere.
fn digest(hits: &[Hit]) -> u64 {
    hits.iter().fold(0, |digest, Hit { standing, block, state, answer }| {
        stable_hash((digest, standing.identity(), block, state, answer.as_ref().map(|answer| answer.coverage)))
    })
}

fn few(app: &Arc<App>, hits: Vec<Hit>, languages: Vec<String>) -> Result<Body> {
    const MOST_ON_THE_SPOT: usize = 200;
    // Telling translations apart goes over all their points.
    let is_slow = |hit: &Hit| !languages.is_empty() && hit.standing.alert().info.len() > 1;
    if hits.len() > MOST_ON_THE_SPOT || hits.iter().any(is_slow) {
        return Ok(features::of_many(wanted(app.clone(), hits.into_iter(), languages), &app.lane));
    }
    features::of_few(hits.into_iter().map(|hit| hit.into_wanted(app)).collect(), &app.lane)
}

fn all(app: &Arc<App>, live: Arc<[Arc<Standing>]>, mut query: Query) -> Body {
    let languages = std::mem::take(&mut query.languages);
    let hits = (0..live.len()).flat_map(move |number| {
        let standing = &live[number];
        let hit = |block| {
            query.admits(standing, block).map(|state| Hit { standing: standing.clone(), block, state, answer: None })
        };
        (0..standing.alert().info.len()).filter_map(hit).collect::<Vec<_>>()
    });
    features::of_many(wanted(app.clone(), hits, languages), &app.lane)
}

/// Leaves out the translations that a reader of these languages does not need.
fn wanted(app: Arc<App>, hits: impl Iterator<Item = Hit>, languages: Vec<String>) -> impl Iterator<Item = Wanted> {
    let mut of_alert: (i64, Vec<usize>) = Default::default();
    let is_shown = move |Hit { standing, block, .. }: &Hit| {
        if !languages.is_empty() && of_alert.0 != standing.entry().seq {
            of_alert = (standing.entry().seq, shown(standing.alert(), &languages));
        }
        languages.is_empty() || of_alert.1.binary_search(block).is_ok()
    };
    hits.filter(is_shown).map(move |hit| hit.into_wanted(&app))
}

impl Hit {
    fn into_wanted(self, app: &App) -> Wanted {
        let url = json!(format!("{}{}", app.public_url, document_path(&self.standing.entry().key)));
        let mut more = format!(r#","url":{url},"state":"{}""#, self.state);
        if let Some(source) = self.standing.entry().source() {
            more += &format!(r#","source":{}"#, json!(source));
        }
        if let Some(answer) = self.answer {
            let coverage = if answer.coverage == Coverage::Inside { "inside" } else { "unknown" };
            more += &format!(r#","coverage":"{coverage}","basis":{}"#, json!(answer.to_string()));
        }
        Wanted { drawn: self.standing.drawn().clone(), block: self.block, more }
    }
}
