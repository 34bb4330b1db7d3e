//! Alerts as rows in a list.

use askama::Template;
use chrono::Utc;

use super::{Visit, languages};
use crate::store::Entry;

#[derive(Template)]
#[template(path = "rows.html")]
pub struct Rows<'a> {
    visit: &'a Visit,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    entry: &'a Entry,
    /// With its language.
    title: Option<(&'a str, &'a str)>,
    is_all_clear: bool,
}

impl<'a> Rows<'a> {
    /// Each is under a block that has not expired, if it has one, and in the reader's language, if that has.
    pub fn stored(visit: &'a Visit, entries: &'a [Entry]) -> Self {
        let now = Utc::now();
        let row = |entry: &'a Entry| {
            let best = entry.summary.info.iter().min_by_key(|info| {
                let wish = visit.languages.iter().position(|tag| languages::is_same(tag, &info.language));
                (info.expires.is_some_and(|expires| expires <= now), wish.unwrap_or(usize::MAX))
            });
            Row {
                entry,
                is_all_clear: best.is_some_and(|info| info.all_clear),
                title: best.map(|info| (info.title(), &*info.language)),
            }
        };
        Self { visit, rows: entries.iter().map(row).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl Row<'_> {
    fn title(&self) -> (&str, &str) {
        self.title.filter(|(title, _)| !title.trim().is_empty()).unwrap_or((&self.entry.summary.identifier, ""))
    }
}

impl askama::filters::HtmlSafe for Rows<'_> {}
