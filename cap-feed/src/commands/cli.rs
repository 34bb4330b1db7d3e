//! The command line.

use clap::{Parser, Subcommand};

use super::{demo, post, serve};
use crate::sasmex;

/// Publishes CAP alerts, and turns a seismic source's lines into alerts.
#[derive(Parser)]
#[command(
    version,
    after_help = "The API key comes from --key-file, CAP_FEED_API_KEY or DATA_DIR/api-key, in that order.\nCAP_FEED_LOG sets the log level: error, warn, info or debug."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Serve the API, the feeds, the live stream and the web pages
    Serve(serve::Options),
    #[command(flatten)]
    Sasmex(sasmex::Command),
    /// Post one seismic record (JSON) or CAP file
    Post(post::Options),
    /// Run a server, a generator and a simulated source, with test alerts
    Demo(demo::Options),
}
