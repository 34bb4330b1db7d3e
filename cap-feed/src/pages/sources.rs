//! `/sources`: the health of each followed source.

use askama::Template;
use axum::body::Bytes;
use axum::response::Response;

use super::time::Time;
use super::{Visit, render};
use crate::server::error::ApiResult;
use crate::server::sources::Health;

/// Trouble first.
const STATES: [&str; 4] = ["failing", "stale", "waiting", "ok"];

#[derive(Template)]
#[template(path = "sources.html")]
struct SourcesPage<'a> {
    visit: &'a Visit,
    /// Each state that some source is in, and how many are.
    counts: Vec<(&'static str, usize)>,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    name: &'a str,
    address: &'a str,
    state: &'static str,
    error: Option<String>,
    /// The last attempt, the last success and the newest alert.
    times: [Option<Time>; 3],
    refused: i64,
}

pub async fn get(visit: Visit) -> Response {
    visit.respond(make(visit.clone()).await)
}

async fn make(visit: Visit) -> ApiResult<Bytes> {
    let turn = visit.pages.lane.turn().await?;
    let page = turn.run(move || -> ApiResult<Bytes> {
        let mut rows: Vec<Row> = Vec::new();
        for Health { name, address, state, record } in visit.app.sources.health() {
            let times = [record.last_attempt, record.last_success, record.newest_alert];
            let times = times.map(|time| time.map(|time| visit.time(time)));
            rows.push(Row { name, address, state, error: record.error, times, refused: record.refused });
        }
        rows.sort_by_key(|row| STATES.iter().position(|state| *state == row.state));
        let counts = STATES.map(|state| (state, rows.iter().filter(|row| row.state == state).count()));
        let counts = counts.into_iter().filter(|(_, count)| *count > 0).collect();
        let html = render(&SourcesPage { visit: &visit, counts, rows })?;
        visit.app.ration.body(html.into_bytes())
    });
    page.await?
}
