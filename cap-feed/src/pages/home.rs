//! `/`: the alerts in force, and the latest message. It needs nothing of the database.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use askama::Template;
use axum::body::Bytes;
use axum::response::Response;
use chrono::Utc;

use super::card::Card;
use super::rows::Rows;
use super::{Visit, render};
use crate::server::cache::Cached;
use crate::server::lane::Lane;
use crate::server::view::Standing;
use crate::store::Audience;

/// The alerts in force beyond these are listed without a map, and beyond those only counted.
const MOST_CARDS: usize = 10;
const MOST_ROWS: usize = 500;
const MOST_KEPT_PAGES: usize = 32;

/// Every open page asks at the moment an alert arrives. So the page is made once for each change
/// and each list of languages.
#[derive(Default)]
pub struct Cache {
    pages: Mutex<HashMap<Vec<String>, Arc<Cached<Bytes, u64>>>>,
    lane: Lane,
}

impl Cache {
    fn page_in(&self, languages: &[String]) -> Arc<Cached<Bytes, u64>> {
        let mut pages = self.pages.lock().unwrap_or_else(PoisonError::into_inner);
        if pages.len() >= MOST_KEPT_PAGES && !pages.contains_key(languages) {
            pages.clear();
        }
        pages.entry(languages.to_vec()).or_default().clone()
    }
}

#[derive(Template)]
#[template(path = "home.html")]
struct Home<'a> {
    visit: &'a Visit,
    in_force: Vec<Card<'a>>,
    more: Rows<'a>,
    unlisted: usize,
    latest: Option<Card<'a>>,
}

pub async fn get(visit: Visit) -> Response {
    let (version, next_change) = match visit.app.view.current().await {
        Ok(current) => (current.version(), current.next_change()),
        Err(error) => return visit.respond(Err::<Bytes, _>(error.into())),
    };
    let page = visit.pages.home.page_in(&visit.languages).get(version, make(visit.clone())).await;
    let mut response = visit.respond(page.map_err(Into::into));
    // For the page's script: the seconds until the clock alone may change it.
    if let Some(moment) = next_change {
        response.headers_mut().insert("changes-in", (moment - Utc::now().timestamp()).into());
    }
    response
}

async fn make(visit: Visit) -> Result<Bytes> {
    let turn = visit.pages.home.lane.turn().await?;
    let current = visit.app.view.current().await?;
    let listed: Vec<_> = current.warnings().take(MOST_CARDS + MOST_ROWS).cloned().collect();
    let (unlisted, latest) = (current.warnings().len() - listed.len(), current.latest().cloned());
    drop(current);
    let page = turn.run(move || {
        let visit = &visit;
        let (with_cards, more) = listed.split_at(listed.len().min(MOST_CARDS));
        let latest = latest.filter(|latest| !with_cards.iter().any(|other| Arc::ptr_eq(other, latest)));
        render(&Home {
            visit,
            in_force: with_cards.iter().map(|standing| card(visit, standing)).collect(),
            more: Rows::in_force(visit, more.iter().map(Arc::as_ref)),
            unlisted,
            latest: latest.as_deref().map(|standing| card(visit, standing)),
        })
    });
    Ok(page.await??.into())
}

fn card<'a>(visit: &'a Visit, standing: &'a Standing) -> Card<'a> {
    Card::stored(visit, standing.entry(), standing.alert(), standing.states(Audience::Public))
}
