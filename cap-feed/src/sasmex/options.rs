//! The flags of `generate` and `simulate`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use crate::client::Api;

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
    /// Serve /healthz and /metrics on this address [default: nowhere]
    #[arg(long, env = "CAP_FEED_MONITOR", value_name = "ADDR")]
    pub monitor: Option<String>,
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
pub struct Import {
    /// The old service's address, or a JSON file of its pages or records
    #[arg(value_name = "URL|FILE")]
    pub from: String,
    #[command(flatten)]
    pub api: Api,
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
