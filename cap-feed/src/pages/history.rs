//! `/history`: every Public alert, filtered and in pages.

use std::collections::BTreeMap;

use askama::Template;
use axum::response::Response;

use super::card::Rows;
use super::{Visit, render};
use crate::sasmex::search::Search;
use crate::sasmex::tables::slug;
use crate::server::error::ApiResult;
use crate::server::extract::Params;

#[derive(Template)]
#[template(path = "history.html")]
struct History<'a> {
    visit: &'a Visit,
    search: &'a Search,
    /// Each list's label, parameter and choices.
    lists: [(&'a str, &'a str, Vec<Choice<'a>>); 3],
    rows: Rows<'a>,
    count: usize,
    number: usize,
    newer: Option<String>,
    older: Option<String>,
}

struct Choice<'a> {
    value: String,
    name: &'a str,
    is_chosen: bool,
}

pub async fn get(visit: Visit, search: ApiResult<Params<Search>>) -> Response {
    visit.respond(async { make(&visit, &search?.0).await }.await)
}

async fn make(visit: &Visit, search: &Search) -> ApiResult<String> {
    let (app, words) = (&visit.app, visit.words);
    let number = search.page_number()?;
    let page = app.live.page(&search.filter(app)?, number).await?;
    let link = |number: usize| serde_urlencoded::to_string(Search { page: number.to_string(), ..search.clone() }).ok();

    let tables = &app.sasmex.tables;
    let kinds = [("alert".to_owned(), words.seismic_alerts), ("event".to_owned(), words.seismic_events)];
    let states = tables.states.iter().map(|(code, state)| (code.to_string(), state.name.as_str()));
    let regions: BTreeMap<_, _> =
        tables.regions.values().map(|region| (region.slug.clone(), region.name.as_str())).collect();
    let lists = [
        (words.kind, "type", choices(kinds, &search.kind)),
        (words.state, "state", choices(states, &search.state)),
        (words.region, "region", choices(regions, &slug(&search.region))),
    ];
    let rows = Rows { visit, entries: &app.store.entries(&page.seqs).await? };
    let (newer, older) = (page.prev.and_then(link), page.next.and_then(link));
    Ok(render(&History { visit, search, lists, rows, count: page.count, number, newer, older })?)
}

fn choices<'a>(all: impl IntoIterator<Item = (String, &'a str)>, chosen: &str) -> Vec<Choice<'a>> {
    all.into_iter().map(|(value, name)| Choice { is_chosen: value == chosen, value, name }).collect()
}
