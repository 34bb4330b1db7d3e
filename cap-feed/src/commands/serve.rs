//! `cap-feed serve`: the core, with the parts on top.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::Args;
use tokio_util::sync::CancellationToken;

use super::DEFAULT_LISTEN;
use super::config_file::{self, Settings};
use crate::following::Following;
use crate::home::Home;
use crate::pages;
use crate::sasmex::seismic::Seismic;
use crate::server::Server;

#[derive(Args)]
pub struct Options {
    /// Address to listen on
    #[arg(long, env = "CAP_FEED_LISTEN", value_name = "ADDR", default_value = DEFAULT_LISTEN)]
    pub listen: String,
    /// postgres://USER@HOST/NAME or sqlite:FILE [default: SQLite in the data directory]
    #[arg(long, env = "CAP_FEED_DATABASE", value_name = "URL", hide_env_values = true)]
    pub database: Option<String>,
    /// TOML file that names the issuer and sets texts, tables and limits
    #[arg(long, env = "CAP_FEED_CONFIG", value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Follow the alerts of a feed, an issuer's API or a NAADS stream; may be repeated
    #[arg(long, env = "CAP_FEED_FOLLOW", value_name = "URL", value_delimiter = ' ', hide_env_values = true)]
    pub follow: Vec<String>,
    #[command(flatten)]
    pub home: Home,
}

pub async fn start(options: &Options, stop: CancellationToken) -> Result<Server> {
    let settings = options.config.as_deref().map(config_file::load).transpose()?.unwrap_or_default();
    start_with(settings, options, stop).await
}

pub async fn start_with(mut settings: Settings, options: &Options, stop: CancellationToken) -> Result<Server> {
    let following = Following::new(settings.follow, settings.sources, &options.follow)?;
    settings.core.sources = following.sources();
    let seismic = Arc::new(Seismic::new(&settings.core, &settings.seismic)?);

    let database = options.database.as_deref();
    let mut server = Server::start(settings.core, &options.listen, database, &options.home, stop).await?;
    server.add(crate::sasmex::part(&server.app, seismic.clone()));
    following.join(&mut server)?;
    server.add(pages::part(&server.app, vec![seismic]));
    tracing::info!(address = %server.address, seismic_status = %server.app.config.issuer.status, "listening");
    Ok(server)
}
