//! `cap-feed demo`: the simulator, the generator and the server in one process.

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::Args;
use tokio_util::sync::CancellationToken;

use super::config_file::Settings;
use super::{DEFAULT_LISTEN, serve};
use crate::client::Api;
use crate::home::Home;
use crate::{following, sasmex};

#[derive(Args)]
pub struct Options {
    /// Address for the web pages and the API
    #[arg(long, env = "CAP_FEED_LISTEN", value_name = "ADDR", default_value = DEFAULT_LISTEN)]
    pub listen: String,
    /// Also follow made-up sources with over a hundred invented alerts
    #[arg(long)]
    pub sources: bool,
}

pub async fn run(options: Options, stop: CancellationToken) -> Result<()> {
    // Its own directory and no configuration: a demo can never reach a real feed.
    let directory = tempfile::tempdir().context("cannot create a temporary directory")?;
    let home = Home { data_dir: directory.path().to_owned(), key_file: None };
    let serve =
        serve::Options { listen: options.listen, database: None, config: None, follow: Vec::new(), home: home.clone() };
    let sources = if options.sources { following::demo::start(stop.clone()).await? } else { Vec::new() };
    let server = serve::start_with(Settings { sources, ..Settings::default() }, &serve, stop.clone()).await?;
    let url = format!("http://{}", server.address);

    writeln!(io::stdout(), "Open {url} to see simulated quakes arrive. Ctrl-C stops the demo and deletes its alerts.")?;
    tokio::try_join!(server.run(), sasmex::demonstrate(Api { url, ca_cert: None, home }, stop))?;
    Ok(())
}
