//! `/alerts/{key}`: one alert, with the messages before and after it.

use askama::Template;
use axum::response::Response;

use super::card::{Card, Rows};
use super::{Visit, render};
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::Segment;
use crate::store::{Audience, key_of};

const MOST_REFERENCES: usize = 100;

#[derive(Template)]
#[template(path = "alert.html")]
struct AlertPage<'a> {
    visit: &'a Visit,
    key: &'a str,
    card: Card<'a>,
    later: Rows<'a>,
    earlier: Rows<'a>,
}

pub async fn get(visit: Visit, Segment(key): Segment) -> Response {
    visit.respond(make(&visit, &key).await)
}

async fn make(visit: &Visit, key: &str) -> ApiResult<String> {
    let store = &visit.app.store;
    let entry = store.by_key(key, Audience::Public).await?;
    let entry = entry.ok_or_else(|| ApiError::not_found(format!("there is no alert {key:?}")))?;
    let alert = store.alert(&entry).await?;
    let later = store.successors(&entry).await?;
    let mut earlier = Vec::new();
    for reference in alert.references.iter().flat_map(|references| references.iter()).take(MOST_REFERENCES) {
        let key = key_of(&reference.sender, &reference.identifier, reference.sent);
        earlier.extend(store.by_key(&key, Audience::Public).await?);
    }
    Ok(render(&AlertPage {
        visit,
        key,
        card: Card::stored(visit, &entry, &alert, &later),
        later: Rows { visit, entries: &later },
        earlier: Rows { visit, entries: &earlier },
    })?)
}
