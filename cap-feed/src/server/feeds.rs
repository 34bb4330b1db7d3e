//! The Atom and RSS feeds.

use anyhow::Result;
use askama::Template;
use axum::extract::State;
use axum::http::HeaderMap;
use chrono::{DateTime, FixedOffset};

use super::cache::{Cached, Tagged};
use super::documents::document_path;
use super::error::ApiResult;
use super::{App, Shared};
use crate::store::Entry;

const ATOM_MEDIA_TYPE: &str = "application/atom+xml; charset=utf-8";

#[derive(Default)]
pub struct Feeds {
    atom: Cached<Tagged>,
    rss: Cached<Tagged>,
}

struct Channel<'a> {
    app: &'a App,
    path: &'a str,
    updated: DateTime<FixedOffset>,
    items: Vec<Item>,
}

struct Item {
    id: String,
    title: String,
    sent: DateTime<FixedOffset>,
    url: String,
    /// The alert's own XML, to go inside the entry.
    content: Option<String>,
}

#[derive(Template)]
#[template(path = "atom.xml")]
struct Atom<'a> {
    channel: Channel<'a>,
}

#[derive(Template)]
#[template(path = "rss.xml")]
struct Rss<'a> {
    channel: Channel<'a>,
}

pub async fn atom(State(app): Shared, headers: HeaderMap) -> ApiResult {
    let make = async { Tagged::new(ATOM_MEDIA_TYPE, Atom { channel: recent(&app, "/feed.atom").await? }.render()?) };
    Ok(app.feeds.atom.get(app.live.head(), make).await?.respond(&headers))
}

pub async fn rss(State(app): Shared, headers: HeaderMap) -> ApiResult {
    let media_type = "application/rss+xml; charset=utf-8";
    let make = async { Tagged::new(media_type, Rss { channel: recent(&app, "/feed.rss").await? }.render()?) };
    Ok(app.feeds.rss.get(app.live.head(), make).await?.respond(&headers))
}

/// An Atom feed whose one entry holds `document`, which this server wrote.
pub fn atom_around(app: &App, path: &str, entry: &Entry, document: &[u8]) -> Result<Tagged> {
    let document = str::from_utf8(document)?;
    let after_declaration = document.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let content = after_declaration.map_or(document, |(_, rest)| rest).trim().to_owned();
    let item = Item { content: Some(content), ..Item::new(app, entry) };
    Tagged::new(ATOM_MEDIA_TYPE, Atom { channel: Channel::new(app, path, vec![item]) }.render()?)
}

async fn recent<'a>(app: &'a App, path: &'a str) -> Result<Channel<'a>> {
    let entries = app.store.newest(app.config.feed.entries.get()).await?;
    Ok(Channel::new(app, path, entries.iter().map(|entry| Item::new(app, entry)).collect()))
}

impl<'a> Channel<'a> {
    fn new(app: &'a App, path: &'a str, items: Vec<Item>) -> Self {
        Self { app, path, updated: items.first().map(|newest| newest.sent).unwrap_or_default(), items }
    }
}

impl Item {
    fn new(app: &App, entry: &Entry) -> Self {
        let summary = &entry.summary;
        let subject = summary.info.first().map(|info| info.title()).filter(|title| !title.trim().is_empty());
        // A feed reader shows little but the title, so that must not pass for a warning if it is none.
        let marks = [&summary.status, &summary.message_type].into_iter();
        let marks = marks.filter(|mark| !matches!(mark.as_str(), "Actual" | "Alert" | "Update"));
        let marks: String = marks.map(|mark| format!("[{mark}] ")).collect();
        Self {
            id: uuid_urn(&entry.key),
            title: marks + subject.unwrap_or(&summary.identifier),
            sent: summary.sent,
            url: format!("{}{}", app.public_url, document_path(&entry.key)),
            content: None,
        }
    }
}

/// The key as a version 8 UUID: an id that stays the same if the server moves.
fn uuid_urn(key: &str) -> String {
    let part = |range| key.get(range).unwrap_or_default();
    format!("urn:uuid:{}-{}-8{}-8{}-{}", part(0..8), part(8..12), part(13..16), part(17..20), part(20..32))
}
