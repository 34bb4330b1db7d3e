//! `/history`: every Public alert, filtered and in pages.

use askama::Template;
use axum::http::Uri;
use axum::response::Response;

use super::rows::Rows;
use super::{Visit, render};
use crate::server::error::ApiResult;
use crate::server::extract::Params;
use crate::server::labeller::Facet;
use crate::server::period::Period;
use crate::store::Filter;

#[derive(Template)]
#[template(path = "history.html")]
struct History<'a> {
    visit: &'a Visit,
    period: &'a Period,
    lists: &'a [Facet],
    rows: Rows<'a>,
    count: usize,
    number: usize,
    newer: Option<String>,
    older: Option<String>,
}

pub async fn get(visit: Visit, request: Uri) -> Response {
    visit.respond(make(&visit, &request).await)
}

async fn make(visit: &Visit, request: &Uri) -> ApiResult<String> {
    let app = &visit.app;
    let Params::<Period>(period) = Params::of(request)?;
    let number = period.page_number()?;
    let (mut lists, mut label_groups) = (Vec::new(), Vec::new());
    for labeller in &visit.pages.labellers {
        let facets = labeller.facets(request, visit.words.language)?;
        lists.extend(facets.lists);
        label_groups.extend(facets.label_groups);
    }
    let filter = Filter { sent: period.seconds(app.config.issuer.utc_offset)?, label_groups };
    let page = app.live.page(&filter, number).await?;

    let link = |number: usize| {
        let number = number.to_string();
        let mut fields = vec![("start_date", &period.start_date), ("end_date", &period.end_date)];
        fields.extend(lists.iter().map(|list| (list.parameter, &list.given)).chain([("page", &number)]));
        fields.retain(|(_, value)| !value.is_empty());
        serde_urlencoded::to_string(fields).ok()
    };
    let entries = app.store.entries(&page.seqs).await?;
    let rows = Rows::stored(visit, &entries);
    let (newer, older) = (page.prev.and_then(link), page.next.and_then(link));
    Ok(render(&History { visit, period: &period, lists: &lists, rows, count: page.count, number, newer, older })?)
}
