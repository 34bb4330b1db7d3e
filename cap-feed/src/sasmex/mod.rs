//! The API of Mexico's seismic alert system, on top of the core.

mod compose;
pub mod fields;
mod labels;
mod post;
mod read;
pub mod record;
pub mod search;
pub mod tables;
mod wording;

use std::sync::Arc;

use anyhow::{Context, Result};
use axum::Router;
use axum::routing::{get, post};

use crate::config::Config;
use crate::pages::map::Landmarks;
use crate::server::App;
use crate::server::cache::Cached;
use crate::store::Entry;
use compose::Composer;
use tables::Tables;

pub struct Sasmex {
    pub tables: Tables,
    composer: Composer,
    latest: Cached<Option<Arc<read::Views>>>,
}

impl Sasmex {
    pub fn new(config: &Config) -> Result<Self> {
        let tables = Tables::load(&config.seismic)?;
        let composer = Composer::new(config)?;
        // A fault in the settings must show now, and not at the first quake.
        composer.rehearse(&tables).context("the issuer, texts and tables do not make a valid alert")?;
        Ok(Self { tables, composer, latest: Cached::default() })
    }

    /// What to mark on the map of a seismic alert: its region, and the states, warned ones first.
    pub fn landmarks(&self, entry: &Entry) -> Landmarks {
        let Some(region) = labels::region_of(&entry.labels) else { return Landmarks::default() };
        let warned: Vec<_> = labels::warned_states(&entry.labels).collect();
        let mut states: Vec<_> = self.tables.states.iter().collect();
        states.sort_by_key(|(code, _)| !warned.contains(code));
        Landmarks {
            epicentre: self.tables.regions.get(&region).map(|region| region.point),
            names: states.into_iter().map(|(_, state)| (state.name.clone(), state.point)).collect(),
        }
    }
}

pub fn routes() -> Router<Arc<App>> {
    Router::new()
        .route("/api/v1/new_alert", post(post::record))
        .route("/api/v1/alerts", get(read::page).post(post::record))
        .route("/api/v1/alerts/{id}", get(read::record))
        .route("/api/v1/alerts/{id}/cap", get(read::feed))
        .route("/api/v1/alerts/dates/{date}", get(read::dates))
        .route("/api/v1/last_alert", get(read::latest_record))
        .route("/api/v1/regions/{name}", get(read::region_page))
        .route("/api/v1/states/{code}", get(read::state_page))
        .route("/api/v1/cap/{id}", get(read::document))
        .route("/sasmex.xml", get(read::latest_feed))
}
