//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

pub const DEFAULT_LISTEN: &str = "127.0.0.1:8080";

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
    Serve(Serve),
    /// Listen to a seismic source and post an alert for each quake
    Generate(Generate),
    /// Stand in for a seismic source
    Simulate(Simulate),
    /// Post one seismic record (JSON) or CAP file
    Post(Post),
    /// Run a server, a generator and a simulated source, with test alerts
    Demo(Demo),
}

#[derive(Args, Clone)]
pub struct Home {
    /// Directory for the SQLite database, the outbox and the default key
    #[arg(long, env = "CAP_FEED_DATA_DIR", value_name = "DIR", default_value = "cap-feed-data")]
    pub data_dir: PathBuf,
    /// File of API keys, one to a line: a server accepts all, a client sends the first
    #[arg(long, env = "CAP_FEED_KEY_FILE", value_name = "FILE")]
    pub key_file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Serve {
    /// Address to listen on
    #[arg(long, env = "CAP_FEED_LISTEN", value_name = "ADDR", default_value = DEFAULT_LISTEN)]
    pub listen: String,
    /// postgres://USER@HOST/NAME or sqlite:FILE [default: SQLite in the data directory]
    #[arg(long, env = "CAP_FEED_DATABASE", value_name = "URL", hide_env_values = true)]
    pub database: Option<String>,
    /// TOML file that names the issuer and sets texts, tables and limits
    #[arg(long, env = "CAP_FEED_CONFIG", value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub home: Home,
}

#[derive(Args)]
pub struct Api {
    /// The server's address, http:// or https://
    #[arg(long = "api", env = "CAP_FEED_API", value_name = "URL", default_value = "http://127.0.0.1:8080")]
    pub url: String,
    /// Trust the certificates in this PEM file instead of the system's
    #[arg(long, env = "CAP_FEED_CA_CERT", value_name = "FILE")]
    pub ca_cert: Option<PathBuf>,
    #[command(flatten)]
    pub home: Home,
}

#[derive(Args)]
pub struct Generate {
    /// The seismic source
    #[arg(long, env = "CAP_FEED_SOURCE", value_name = "HOST:PORT", value_parser = host_and_port)]
    pub source: String,
    #[command(flatten)]
    pub api: Api,
    /// Time between the ALIVE lines sent to the source
    #[arg(long, env = "CAP_FEED_HEARTBEAT", value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub heartbeat: Duration,
    /// Reconnect when the source has sent nothing for this long [default: never]
    #[arg(long, env = "CAP_FEED_SILENCE_TIMEOUT", value_name = "SECONDS", value_parser = seconds)]
    pub silence_timeout: Option<Duration>,
    /// Lines this close to a quake's first line belong to that quake
    #[arg(long, env = "CAP_FEED_QUAKE_WINDOW", value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub quake_window: Duration,
    /// Also keep each published alert here, as ID.cap
    #[arg(long, env = "CAP_FEED_ARCHIVE", value_name = "DIR")]
    pub archive: Option<PathBuf>,
}

#[derive(Args)]
pub struct Simulate {
    /// Address to listen on
    #[arg(long, env = "CAP_FEED_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:8084")]
    pub listen: String,
    /// File of "SECONDS LINE" steps to play once to each client [default: built-in quakes, for ever]
    #[arg(long, env = "CAP_FEED_SCENARIO", value_name = "FILE")]
    pub scenario: Option<PathBuf>,
}

#[derive(Args)]
pub struct Post {
    /// The file to post, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub api: Api,
}

#[derive(Args)]
pub struct Demo {
    /// Address for the web pages and the API
    #[arg(long, env = "CAP_FEED_LISTEN", value_name = "ADDR", default_value = DEFAULT_LISTEN)]
    pub listen: String,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds @ 0.001..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("expected a number of seconds from 0.001 to 86400"),
    }
}

fn host_and_port(text: &str) -> Result<String, &'static str> {
    match text.rsplit_once(':') {
        Some((host, port)) if !host.is_empty() && !host.contains('/') && port.parse::<u16>().is_ok() => {
            Ok(text.to_owned())
        }
        _ => Err("expected HOST:PORT, such as 127.0.0.1:8084"),
    }
}
