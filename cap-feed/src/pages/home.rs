//! `/`: the alerts in force, and the latest message.

use anyhow::Result;
use askama::Template;
use axum::response::Response;
use cap_validate::v1dot2::Status;
use chrono::{DateTime, FixedOffset, Utc};

use super::card::{Card, Rows};
use super::{Visit, render};
use crate::server::active;
use crate::server::cache::Cached;
use crate::store::Audience;

/// The alerts in force beyond these are listed without a map.
const MOST_CARDS: usize = 10;

/// Every open page asks at the moment an alert arrives. So each language's page
/// is made once for each alert and each second.
#[derive(Default)]
pub struct Cache([Cached<String, (i64, i64)>; 2]);

#[derive(Template)]
#[template(path = "home.html")]
struct Home<'a> {
    visit: &'a Visit,
    in_force: Vec<Card<'a>>,
    more: Rows<'a>,
    latest: Option<Card<'a>>,
    /// Seconds until the clock alone changes this page.
    changes_in: Option<i64>,
}

pub async fn get(visit: Visit) -> Response {
    let cache = &visit.pages.home.0[usize::from(visit.words.is_spanish())];
    let page = cache.get((visit.app.live.head(), Utc::now().timestamp()), make(&visit)).await;
    visit.respond(page.map_err(Into::into))
}

async fn make(visit: &Visit) -> Result<String> {
    let store = &visit.app.store;
    let standing = active::standing(&visit.app, Audience::Public).await?;
    let now = Utc::now();
    let mut in_force: Vec<_> = standing.iter().filter(|(_, alert)| alert.is_in_force(now)).collect();
    // No number of tests may push a real alert down the page.
    in_force.sort_by_key(|(_, alert)| alert.status != Status::Actual);
    let (with_cards, more) = in_force.split_at(in_force.len().min(MOST_CARDS));

    let newest = store.newest(1).await?.pop();
    let latest = match newest.filter(|newest| with_cards.iter().all(|(entry, _)| entry.seq != newest.seq)) {
        Some(entry) => Some((store.alert(&entry).await?, store.successors(&entry).await?, entry)),
        None => None,
    };
    let moments = standing
        .iter()
        .flat_map(|(_, alert)| alert.info.iter().flat_map(|info| [Some(alert.sent), info.effective, info.expires]));
    let waits = moments.flatten().map(|moment| DateTime::<FixedOffset>::from(moment).timestamp() - now.timestamp());
    render(&Home {
        visit,
        in_force: with_cards.iter().map(|(entry, alert)| Card::stored(visit, entry, alert, &[])).collect(),
        more: Rows { visit, entries: &more.iter().map(|(entry, _)| entry.clone()).collect::<Vec<_>>() },
        latest: latest.as_ref().map(|(alert, successors, entry)| Card::stored(visit, entry, alert, successors)),
        changes_in: waits.filter(|wait| *wait >= 0).min(),
    })
}
