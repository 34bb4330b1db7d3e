//! `/alerts/{key}`: one alert, with the messages before and after it.

use askama::Template;
use axum::body::Bytes;
use axum::response::Response;
use cap_validate::State;
use chrono::Utc;

use super::card::Card;
use super::rows::Rows;
use super::{Visit, render};
use crate::server::error::{ApiError, ApiResult};
use crate::server::extract::Segment;
use crate::server::view::Fate;
use crate::store::{Audience, Message};

const MOST_REFERENCES: usize = 100;

#[derive(Template)]
#[template(path = "alert.html")]
struct AlertPage<'a> {
    visit: &'a Visit,
    key: &'a str,
    source: Option<&'a str>,
    card: Card<'a>,
    later: Rows<'a>,
    earlier: Rows<'a>,
}

pub async fn get(visit: Visit, Segment(key): Segment) -> Response {
    visit.respond(make(visit.clone(), key).await)
}

async fn make(visit: Visit, key: String) -> ApiResult<Bytes> {
    let store = visit.app.store.clone();
    let entry = store.by_key(&key, Audience::Public).await?;
    let entry = entry.ok_or_else(|| ApiError::not_found(format!("there is no alert {key:?}")))?;

    let turn = visit.pages.lane.turn().await?;
    let (document, named) = (store.document(&entry).await?, key.clone());
    let (turn, message) = turn.keep(move || Message::read(&named, &document)).await?;
    let (message, links, later) = (message?, store.links_to(&entry).await?, store.successors(&entry).await?);
    let mut earlier = store.predecessors(&message, MOST_REFERENCES).await?;
    earlier.retain(|other| {
        other.is_public
            && entry.may_end(other)
            && other.seq != entry.seq
            && later.iter().all(|next| next.seq != other.seq)
    });
    earlier.truncate(MOST_REFERENCES);

    let page = turn.run(move || {
        let (visit, alert) = (&visit, &message.alert);
        let (now, max_age) = (Utc::now().timestamp(), visit.app.view.max_age);
        let mut states = Fate::of(&entry, alert, &links)?.states(alert, Audience::Public, now, max_age);
        // "Replaced" would send the reader looking for a warning that is no more.
        if later.last().is_some_and(|last| last.summary.message_type == "Cancel") {
            states.iter_mut().filter(|state| **state == State::Replaced).for_each(|state| *state = State::Cancelled);
        }
        let (later, earlier) = (Rows::stored(visit, &later), Rows::stored(visit, &earlier));
        let card = Card::stored(visit, &entry, alert, &states);
        visit
            .app
            .ration
            .body(render(&AlertPage { visit, key: &key, source: entry.source(), card, later, earlier })?.into())
    });
    page.await?
}
