//! The Atom and RSS feeds.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::sync::Arc;

use anyhow::Result;
use askama::Template;
use axum::extract::State;
use axum::http::HeaderMap;
use cap_validate::v1dot2::Status;
use chrono::{DateTime, FixedOffset};

use super::cache::{Cached, Tagged};
use super::documents::document_path;
use super::error::ApiResult;
use super::lane::Lane;
use super::view::Standing;
use super::{App, Shared};
use crate::store::Entry;

const MOST_SUMMARY_CHARACTERS: usize = 500;
const ATOM_MEDIA_TYPE: &str = "application/atom+xml; charset=utf-8";

#[derive(Default)]
pub struct Feeds {
    atom: Cached<Tagged, u64>,
    rss: Cached<Tagged, u64>,
    /// Their own, since one large shape can keep the lane of `/active` for seconds.
    lane: Lane,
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
    summary: Option<String>,
    page: Option<String>,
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
    let render = |channel: Channel<'_>| Tagged::new(ATOM_MEDIA_TYPE, Atom { channel }.render()?);
    Ok(feed(&app, &app.feeds.atom, "/feed.atom", render).await?.respond(&headers))
}

pub async fn rss(State(app): Shared, headers: HeaderMap) -> ApiResult {
    let render = |channel: Channel<'_>| Tagged::new("application/rss+xml; charset=utf-8", Rss { channel }.render()?);
    Ok(feed(&app, &app.feeds.rss, "/feed.rss", render).await?.respond(&headers))
}

/// The Actual alerts in force, worst first, and then the other recent arrivals, newest first.
async fn feed(
    app: &Arc<App>,
    cache: &Cached<Tagged, u64>,
    path: &'static str,
    render: fn(Channel<'_>) -> Result<Tagged>,
) -> Result<Tagged> {
    let make = async {
        let current = app.view.current().await?;
        let actual = current.warnings().take_while(|standing| standing.alert().status == Status::Actual);
        let mut alerts: Vec<_> = actual.take(app.config.feed.entries_in_force as usize).cloned().collect();
        let mut recent = current.recent();
        let updated = DateTime::from_timestamp(current.updated(), 0).unwrap_or_default();
        drop(current);
        let owner = app.clone();
        let work = app.feeds.lane.run(move || {
            let listed: HashSet<_> = alerts.iter().map(|standing| standing.entry().seq).collect();
            recent.retain(|standing| !listed.contains(&standing.entry().seq));
            recent.sort_by_key(|standing| Reverse((standing.entry().recency, standing.entry().seq)));
            alerts.extend(recent);
            let items = alerts.iter().map(|standing| Item::of(&owner, standing)).collect();
            render(Channel {
                app: &owner,
                path,
                updated: updated.with_timezone(&owner.config.issuer.utc_offset),
                items,
            })
        });
        work.await?
    };
    let version = app.view.current().await?.version();
    cache.get(version, make).await
}

/// An Atom feed whose one entry holds `document`, which this server wrote.
pub fn atom_around(app: &App, path: &str, entry: &Entry, document: &[u8]) -> Result<Tagged> {
    let document = str::from_utf8(document)?;
    let after_declaration = document.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let content = after_declaration.map_or(document, |(_, rest)| rest).trim().to_owned();
    let title = entry.summary.info.first().map(|info| info.title());
    let items = vec![Item { content: Some(content), ..Item::new(app, entry, title) }];
    Tagged::new(ATOM_MEDIA_TYPE, Atom { channel: Channel { app, path, updated: entry.summary.sent, items } }.render()?)
}

impl Item {
    fn new(app: &App, entry: &Entry, title: Option<&str>) -> Self {
        let summary = &entry.summary;
        // A feed reader shows little but the title, so that must not pass for a warning if it is none.
        let marks = [&summary.status, &summary.message_type].into_iter();
        let marks = marks.filter(|mark| !matches!(mark.as_str(), "Actual" | "Alert" | "Update"));
        let marks: String = marks.map(|mark| format!("[{mark}] ")).collect();
        Self {
            id: uuid_urn(&entry.key),
            title: marks + title.filter(|title| !title.trim().is_empty()).unwrap_or(&summary.identifier),
            sent: summary.sent,
            url: format!("{}{}", app.public_url, document_path(&entry.key)),
            summary: None,
            page: None,
            content: None,
        }
    }

    fn of(app: &App, standing: &Standing) -> Self {
        let (entry, info) = (standing.entry(), standing.lead());
        let mark = if info.is_some_and(|info| info.is_all_clear()) { "[All clear] " } else { "" };
        let title = info.map(|info| format!("{mark}{}", shortened(info.title())));
        let item = Self::new(app, entry, title.as_deref());
        let areas = info.map(|info| info.areas.iter().take(100).map(|area| &*area.area_desc).collect::<Vec<_>>());
        let areas = areas.map(|names| names.join(", "));
        let texts = info.into_iter().flat_map(|info| [&info.description, &info.instruction]);
        let text = texts.chain([&areas, &standing.alert().note]).flatten().find(|text| !text.trim().is_empty());
        let summary = Some(shortened(text.unwrap_or(&item.title)));
        Self { summary, page: Some(format!("{}/alerts/{}", app.public_url, entry.key)), ..item }
    }
}

fn shortened(text: &str) -> String {
    let text = text.trim();
    text.char_indices().nth(MOST_SUMMARY_CHARACTERS).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// The key as a version 8 UUID: an id that stays the same if the server moves.
fn uuid_urn(key: &str) -> String {
    let part = |range| key.get(range).unwrap_or_default();
    format!("urn:uuid:{}-{}-8{}-8{}-{}", part(0..8), part(8..12), part(13..16), part(17..20), part(20..32))
}
