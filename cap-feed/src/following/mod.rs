//! Following other publishers' sources, and taking their alerts into the log.

pub mod demo;
mod intake;
mod keeper;
mod list;
mod retention;
mod routes;
pub mod settings;
mod task;

use std::num::NonZeroU16;
use std::sync::Arc;

use anyhow::{Context, Result};
use cap_sources::follow::{Client, Follower, Source};

use crate::server::{Server, config};
use crate::store::stored_reader;
use settings::{Settings, Table};

/// The sources to follow, known to be sound before the server starts.
pub struct Following {
    client: Client,
    sources: Vec<(config::Source, Source)>,
    keep_days: Option<NonZeroU16>,
}

impl Following {
    pub fn new(settings: Settings, mut tables: Vec<Table>, urls: &[String]) -> Result<Self> {
        let client = Client::new(&settings.user_agent, stored_reader()).context("follow.user_agent")?;
        tables.extend(urls.iter().map(|url| Table::of(url)));
        let listed = list::read(&settings.lists, &tables)?;
        let sources = settings.resolve(tables.into_iter().chain(listed))?;
        for (known, source) in &sources {
            Follower::new(&client, source.clone(), None).with_context(|| format!("the source {}", known.name))?;
        }
        Ok(Self { client, sources, keep_days: settings.keep_days })
    }

    pub fn sources(&self) -> Vec<config::Source> {
        self.sources.iter().map(|(known, _)| known.clone()).collect()
    }

    pub fn join(self, server: &mut Server) -> Result<()> {
        let app = server.app.clone();
        server.add(routes::part(&app));
        if let Some(days) = self.keep_days {
            server.add_work(retention::run(app.clone(), days.get()));
        }
        if !self.sources.is_empty() {
            let (intake, writing) = intake::Intake::new(app.clone());
            let sources = self.sources.into_iter().map(|(_, source)| source).collect();
            let shared = Arc::new(task::Shared::new(app, self.client, sources, intake)?);
            server.add_work(writing);
            server.add_work(keeper::run(shared, server.has_postgres()));
        }
        Ok(())
    }
}
