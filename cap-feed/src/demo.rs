//! `cap-feed demo`: the simulator, the generator and the server in one process.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::{Context, Result};
use tokio_util::sync::CancellationToken;

use crate::server::Server;
use crate::simulator::{self, Scenario};
use crate::{cli, generator, net};

pub async fn run(options: cli::Demo, stop: CancellationToken) -> Result<()> {
    // Its own directory and no configuration: a demo can never reach a real feed.
    let directory = tempfile::tempdir().context("cannot create a temporary directory")?;
    let home = cli::Home { data_dir: directory.path().to_owned(), key_file: None };
    let serve = cli::Serve { listen: options.listen, database: None, config: None, home: home.clone() };
    let server = Server::start(&serve, stop.clone()).await?;
    let url = format!("http://{}", server.address);

    let source = net::listen("127.0.0.1:0").await?;
    let generate = cli::Generate {
        source: source.local_addr()?.to_string(),
        api: cli::Api { url: url.clone(), ca_cert: None, home },
        heartbeat: Duration::from_secs(60),
        silence_timeout: None,
        quake_window: Duration::from_secs(60),
        archive: None,
    };
    tokio::spawn(simulator::serve(source, Scenario::built_in()?));

    writeln!(io::stdout(), "Open {url} to see simulated quakes arrive. Ctrl-C stops the demo and deletes its alerts.")?;
    tokio::try_join!(server.run(), generator::run(&generate, stop))?;
    Ok(())
}
