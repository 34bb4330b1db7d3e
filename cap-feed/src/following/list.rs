//! Lists of sources in Alert-Hub's form, which the WMO's and KDE's have too.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use cap_sources::follow::Source;
use serde::Deserialize;

use super::settings::{Table, is_a_name};
use crate::files;
use crate::server::config::is_a_country_code;

#[derive(Deserialize)]
struct List {
    sources: Vec<Item>,
}

#[derive(Deserialize)]
struct Item {
    source: Listed,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Listed {
    source_id: Option<String>,
    cap_alert_feed: Option<String>,
    cap_alert_feed_status: Option<String>,
    authority_country: Option<String>,
    ignore: Option<bool>,
}

impl Listed {
    fn is_operating(&self) -> bool {
        let is_operating = self.cap_alert_feed_status.as_ref().is_none_or(|status| status == "operating");
        is_operating && self.ignore != Some(true)
    }

    /// One field may hold several, and a comma may also be a part of one.
    fn urls(&self) -> Vec<String> {
        let text = self.cap_alert_feed.as_deref().unwrap_or_default().replace(",http", " http");
        text.split_whitespace().map(|url| url.trim_matches(',').to_owned()).filter(|url| !url.is_empty()).collect()
    }
}

/// The operating sources of the lists, less those with the name or URL of an `own` or an earlier one.
pub fn read(lists: &[PathBuf], own: &[Table]) -> Result<Vec<Table>> {
    let mut names: HashSet<String> = own.iter().filter_map(|table| table.name.clone()).collect();
    let mut urls: HashSet<String> = own.iter().map(|table| table.url.clone()).collect();
    let mut tables = Vec::new();
    for file in lists {
        let list: List = serde_json::from_str(&files::read_text(file)?)
            .with_context(|| format!("{file:?} is not a list of sources in Alert-Hub's form"))?;
        let (listed, before) = (list.sources.len(), tables.len());
        let operating: Vec<_> = list.sources.into_iter().map(|item| item.source).filter(Listed::is_operating).collect();
        ensure!(!operating.is_empty(), "{file:?} lists no source that is operating");
        for source in operating {
            let id = source.source_id.as_deref().unwrap_or_default();
            let feeds = source.urls();
            if feeds.is_empty() {
                tracing::warn!(?file, source = id, "left out a listed source with no URL");
            }
            for (number, url) in (1..).zip(feeds) {
                let name = if number == 1 { id.to_owned() } else { format!("{id}-{number}") };
                // One bad entry in someone else's list must not keep the server from starting.
                if let Err(error) = Source::new(&url) {
                    tracing::warn!(?file, source = name, %error, "left out a listed source");
                } else if !urls.contains(&url) && (!is_a_name(&name) || names.insert(name.clone())) {
                    let country = source.authority_country.clone().filter(|code| is_a_country_code(code));
                    tables.push(Table { name: Some(name).filter(|name| is_a_name(name)), country, ..Table::of(&url) });
                    urls.insert(url);
                }
            }
        }
        tracing::info!(?file, listed, followed = tables.len() - before, "read a list of sources");
    }
    Ok(tables)
}
