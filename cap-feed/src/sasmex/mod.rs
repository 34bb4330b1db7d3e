//! Mexico's seismic alert system: its API, the generator that feeds it, and a simulated source.

mod client;
mod compose;
mod fields;
mod generator;
mod import;
mod labels;
mod latest;
mod options;
mod post;
mod read;
mod record;
mod search;
pub mod seismic;
pub mod settings;
mod simulator;
mod tables;
mod timing;
mod wording;

use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::Router;
use axum::routing::{get, post};
use clap::Subcommand;
use tokio_util::sync::CancellationToken;

use crate::client::Api;
use crate::net;
use crate::server::{App, Part};
use options::{Generate, Import, Simulate};
use seismic::Seismic;

#[derive(Subcommand)]
pub enum Command {
    /// Listen to a seismic source and post an alert for each quake
    Generate(Generate),
    /// Stand in for a seismic source
    Simulate(Simulate),
    /// Carry seismic records over from the old SASMEX service
    Import(Import),
}

impl Command {
    pub async fn run(self, stop: CancellationToken) -> Result<ExitCode> {
        match self {
            Self::Generate(options) => generator::run(&options, stop).await.map(|()| ExitCode::SUCCESS),
            Self::Simulate(options) => simulator::run(&options, stop).await.map(|()| ExitCode::SUCCESS),
            Self::Import(options) => {
                stop.run_until_cancelled(import::run(&options)).await.context("stopped; import again to finish")?
            }
        }
    }
}

/// Posts the built-in scenario's quakes to `api` until `stop`.
pub async fn demonstrate(api: Api, stop: CancellationToken) -> Result<()> {
    let source = net::listen("127.0.0.1:0").await?;
    let generate = Generate {
        source: source.local_addr()?.to_string(),
        api,
        heartbeat: Duration::from_secs(60),
        silence_timeout: None,
        quake_window: Duration::from_secs(60),
        archive: None,
        monitor: None,
    };
    tokio::spawn(simulator::serve(source, simulator::Scenario::built_in()?));
    generator::run(&generate, stop).await
}

/// What the seismic routes can reach.
#[derive(Clone)]
pub struct Sasmex {
    app: Arc<App>,
    seismic: Arc<Seismic>,
    latest: Arc<read::Latest>,
}

type Shared = axum::extract::State<Sasmex>;

impl AsRef<App> for Sasmex {
    fn as_ref(&self) -> &App {
        &self.app
    }
}

pub fn part(app: &Arc<App>, seismic: Arc<Seismic>) -> Part {
    let routes = Router::new()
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
        .with_state(Sasmex { app: app.clone(), seismic, latest: Arc::default() });
    Part { routes, openapi: Some(include_str!("data/openapi.json")) }
}
