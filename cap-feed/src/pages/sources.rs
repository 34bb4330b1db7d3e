//! `/sources`: the health of each followed source.

use askama::Template;
use axum::body::Bytes;
use axum::response::Response;

use super::time::Time;
use super::{Visit, render};
use crate::server::error::ApiResult;
use crate::server::sources;

/// Trouble first.
const STATES: [&str; 4] = ["failing", "stale", "waiting", "ok"];

#[derive(Template)]
#[template(path = "sources.html")]
struct SourcesPage<'a> {
    visit: &'a Visit,
    /// Each state that some source is in, and how many are.
    counts: Vec<(&'static str, usize)>,
    rows: Vec<Row>,
}

struct Row {
    name: String,
    address: String,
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
    let all = sources::all(&visit.app).await?;
    let page = turn.run(move || -> ApiResult<Bytes> {
        let mut rows: Vec<Row> = Vec::new();
        for health in all {
            let times = [health.last_attempt, health.last_success, health.newest_alert];
            rows.push(Row {
                name: health.name,
                address: health.address,
                state: health.state,
                error: health.error,
                times: times.map(|time| time.map(|time| visit.time(time))),
                refused: health.refused,
            });
        }
        rows.sort_by_key(|row| STATES.iter().position(|state| *state == row.state));
        let counts = STATES.map(|state| (state, rows.iter().filter(|row| row.state == state).count()));
        let counts = counts.into_iter().filter(|(_, count)| *count > 0).collect();
        let html = render(&SourcesPage { visit: &visit, counts, rows })?;
        visit.app.ration.body(html.into_bytes())
    });
    page.await?
}
