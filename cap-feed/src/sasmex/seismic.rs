//! The tables and the composer, checked against each other before the server starts.

use anyhow::{Context, Result};
use axum::http::Uri;

use super::compose::Composer;
use super::labels;
use super::search::Search;
use super::settings::Settings;
use super::tables::Tables;
use crate::server::config::Config;
use crate::server::error::ApiResult;
use crate::server::extract::Params;
use crate::server::labeller::{Facets, Labeller, Landmarks};
use crate::store::Entry;

pub struct Seismic {
    pub tables: Tables,
    pub composer: Composer,
    pub latest_as_feed: bool,
}

impl Seismic {
    pub fn new(config: &Config, settings: &Settings) -> Result<Self> {
        let tables = Tables::load(settings)?;
        let composer = Composer::new(config, settings)?;
        // A fault in the settings must show now, and not at the first quake.
        composer.rehearse(&tables).context("the issuer, texts and tables do not make a valid alert")?;
        Ok(Self { tables, composer, latest_as_feed: settings.latest_as_feed })
    }
}

impl Labeller for Seismic {
    /// What to mark on the map of a seismic alert: its region, and the states, warned ones first.
    fn landmarks(&self, entry: &Entry) -> Option<Landmarks> {
        let region = labels::region_of(&entry.labels)?;
        let warned: Vec<_> = labels::warned_states(&entry.labels).collect();
        let mut states: Vec<_> = self.tables.states.iter().collect();
        states.sort_by_key(|(code, _)| !warned.contains(code));
        Some(Landmarks {
            epicentre: self.tables.regions.get(&region).map(|region| region.point),
            names: states.into_iter().map(|(_, state)| (state.name.clone(), state.point)).collect(),
        })
    }

    fn facets(&self, request: &Uri, language: &str) -> ApiResult<Facets> {
        let Params::<Search>(search) = Params::of(request)?;
        Ok(Facets { label_groups: search.label_groups(&self.tables)?, lists: search.lists(&self.tables, language) })
    }
}
