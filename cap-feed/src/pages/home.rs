//! `/`: the alerts in force, and the latest message. It needs nothing of the database.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use askama::Template;
use axum::body::Bytes;
use axum::http::Uri;
use axum::response::Response;
use chrono::Utc;

use super::card::Card;
use super::filters::{Fields, Filters};
use super::listing::Listing;
use super::overview::Overview;
use super::selection::{Found, Snapshot, everywhere};
use super::{Visit, render};
use crate::server::cache::Cached;
use crate::server::error::ApiResult;
use crate::server::extract::Params;
use crate::server::labeller::Facet;
use crate::server::lane::Lane;
use crate::server::view::Standing;
use crate::store::Audience;

const MOST_CARDS: usize = 3;
/// Of pressing alerts that are too many for cards.
const MOST_TILES: usize = 3;
/// The alerts beyond these are only counted.
const MOST_ROWS: usize = 500;
const MOST_KEPT_PAGES: usize = 32;

/// The reader's languages, and the number of failing sources.
type Key = (Vec<String>, usize);

/// Every open page asks at the moment an alert arrives. So the unfiltered page is made once for each change
/// and each key.
#[derive(Default)]
pub struct Cache {
    pages: Mutex<HashMap<Key, Arc<Cached<Bytes, u64>>>>,
    lane: Lane,
    /// Filtered pages are made for each request, and must not hold up the one that most people see.
    filtered: Lane,
}

impl Cache {
    fn page(&self, key: Key) -> Arc<Cached<Bytes, u64>> {
        let mut pages = self.pages.lock().unwrap_or_else(PoisonError::into_inner);
        if pages.len() >= MOST_KEPT_PAGES && !pages.contains_key(&key) {
            pages.clear();
        }
        pages.entry(key).or_default().clone()
    }
}

#[derive(Template)]
#[template(path = "home.html")]
struct Home<'a> {
    visit: &'a Visit,
    title: String,
    failing: usize,
    total: usize,
    cards: Vec<Card<'a>>,
    tiles: Option<Listing<'a>>,
    pressing: usize,
    untiled: usize,
    fields: &'a Fields,
    lists: Vec<Facet>,
    /// `None` if nothing is in force and nothing was asked.
    overview: Option<Overview<'a>>,
    place: Option<String>,
    found: usize,
    /// How many would be found with no filter but the place.
    unfiltered: usize,
    listing: Listing<'a>,
    unlisted: usize,
    latest: Option<Card<'a>>,
}

pub async fn get(visit: Visit, request: Uri) -> Response {
    let (version, next_change) = match visit.app.view.current().await {
        Ok(current) => (current.version(), current.next_change()),
        Err(error) => return visit.respond(Err::<Bytes, _>(error.into())),
    };
    let mut response = visit.respond(page(&visit, &request, version).await);
    // For the page's script: the seconds until the clock alone may change it.
    if let Some(moment) = next_change {
        response.headers_mut().insert("changes-in", (moment - Utc::now().timestamp()).into());
    }
    response
}

async fn page(visit: &Visit, request: &Uri, version: u64) -> ApiResult<Bytes> {
    let Params::<Fields>(fields) = Params::of(request)?;
    let filters = Filters::new(fields, &visit.app.sources)?;
    let (cache, failing) = (&visit.pages.home, visit.app.sources.failing());
    if !filters.is_empty() {
        let page = make(visit.clone(), cache.filtered.clone(), filters, failing).await?;
        return visit.app.ration.body(page.into_bytes());
    }
    let (kept, making) =
        (cache.page((visit.languages.clone(), failing)), make(visit.clone(), cache.lane.clone(), filters, failing));
    let page = kept.get(version, async move { making.await.map(Bytes::from) }).await?;
    Ok(page)
}

async fn make(visit: Visit, lane: Lane, filters: Filters, failing: usize) -> Result<String> {
    let turn = lane.turn().await?;
    let current = visit.app.view.current().await?;
    let snapshot = Snapshot::new(&current, filters.point);
    drop(current);
    turn.run(move || draw(&visit, &snapshot, &filters, failing)).await?
}

fn draw(visit: &Visit, snapshot: &Snapshot, filters: &Filters, failing: usize) -> Result<String> {
    // What is above the map ignores the filters, so that none can hide a pressing alert.
    let in_force = snapshot.matches(&Filters::default());
    let all = everywhere(&in_force, &visit.languages);
    let actual: Vec<Found> = all.iter().copied().filter(Found::is_actual).collect();
    let pressing: Vec<Found> = all.iter().copied().filter(Found::is_pressing).collect();
    let few = [&all, &actual, &pressing].into_iter().find(|group| group.len() <= MOST_CARDS);
    let carded: &[Found] = few.map(Vec::as_slice).unwrap_or_default();
    let latest = snapshot
        .latest
        .as_deref()
        .filter(|latest| carded.iter().all(|one| one.standing.entry().seq != latest.entry().seq));

    let matches = snapshot.matches(filters);
    let (found, unfiltered) = match filters.point {
        Some(_) => (snapshot.here(&matches, &visit.languages), snapshot.here(&in_force, &visit.languages).len()),
        None => (everywhere(&matches, &visit.languages), all.len()),
    };
    let cards: Vec<Card> = carded.iter().map(|one| card(visit, one.standing)).collect();
    let title = match (cards.first(), all.first()) {
        (Some(card), _) => card.marked_title(),
        (None, Some(one)) => card(visit, one.standing).marked_title(),
        (None, None) => visit.words.now.to_owned(),
    };
    render(&Home {
        visit,
        title,
        failing,
        total: all.len(),
        cards,
        tiles: few.is_none().then(|| Listing::new(visit, &pressing, MOST_TILES)),
        pressing: pressing.len(),
        untiled: pressing.len().saturating_sub(MOST_TILES),
        fields: &filters.fields,
        lists: filters.fields.lists(visit),
        overview: (!all.is_empty() || !filters.is_empty()).then(|| Overview::new(visit, &matches, filters)),
        place: filters.point.map(|point| format!("{:.3}, {:.3}", point.latitude(), point.longitude())),
        found: found.len(),
        unfiltered,
        listing: Listing::new(visit, &found, MOST_ROWS),
        unlisted: found.len().saturating_sub(MOST_ROWS),
        latest: latest.map(|standing| card(visit, standing)),
    })
}

fn card<'a>(visit: &'a Visit, standing: &'a Standing) -> Card<'a> {
    Card::stored(visit, standing.entry(), standing.alert(), standing.states(Audience::Public))
}
