//! Publishes CAP alerts, and turns a seismic source's lines into alerts.

// The layers, from the top. Each imports only from those after it.
mod commands;

mod following;
mod pages;
mod sasmex;

mod server;

mod store;

mod client;
mod files;
mod home;
mod keys;
mod net;
mod retry;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use tokio_util::sync::CancellationToken;
use tracing::Level;
use tracing_subscriber::{filter::Targets, fmt, prelude::*};

use commands::cli::{Cli, Command};
use commands::{demo, post, serve};

#[tokio::main]
async fn main() -> ExitCode {
    run(Cli::parse().command).await.unwrap_or_else(|error| {
        let _ = writeln!(io::stderr(), "error: {error:#}");
        ExitCode::from(2)
    })
}

async fn run(command: Command) -> Result<ExitCode> {
    start_logging()?;
    match command {
        Command::Post(options) => return post::run(&options).await,
        Command::Serve(options) => serve::start(&options, stop_signal()?).await?.run().await?,
        Command::Sasmex(command) => return command.run(stop_signal()?).await,
        Command::Demo(options) => demo::run(options, stop_signal()?).await?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Logs to standard error: text on a terminal, and JSON lines anywhere else.
fn start_logging() -> Result<()> {
    let level = match std::env::var("CAP_FEED_LOG") {
        Ok(level) => level.parse().context("CAP_FEED_LOG")?,
        Err(_) => Level::INFO,
    };
    // Libraries stay quiet, since their debug output may hold a header or a URL.
    let filter = Targets::new().with_default(Level::ERROR).with_target("cap_feed", level);
    let format = fmt::layer().with_target(false).with_writer(io::stderr).log_internal_errors(false);
    let format = if io::stderr().is_terminal() { format.boxed() } else { format.json().flatten_event(true).boxed() };
    tracing_subscriber::registry().with(format).with(filter).init();
    Ok(())
}

/// A token that SIGTERM or Ctrl-C cancels.
fn stop_signal() -> Result<CancellationToken> {
    let stop = CancellationToken::new();
    #[cfg(unix)]
    let signals = {
        use tokio::signal::unix::{SignalKind, signal};
        [signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]
    };
    #[cfg(windows)]
    let signals = [tokio::signal::windows::ctrl_c()?];
    for mut signal in signals {
        let stop = stop.clone();
        tokio::spawn(async move {
            signal.recv().await;
            stop.cancel();
        });
    }
    Ok(stop)
}
