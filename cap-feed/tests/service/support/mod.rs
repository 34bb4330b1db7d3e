//! Running the binary and talking to it.

mod events;
mod feeds;
mod process;
mod samples;
pub mod server;
mod source;

use std::time::{Duration, Instant};

pub use events::Events;
pub use feeds::Feeds;
pub use process::{Process, cap_feed, finish, free_address, repository_file};
pub use samples::{ALL_CLEAR, Cap, POLYGON, record, valid_alert};
pub use server::{KEY, Reply, Server, http};
pub use source::{Generator, quake_line};

/// Only a hang takes this long; no test measures speed.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Polls until `probe` gives something.
pub async fn eventually<T>(what: &str, mut probe: impl AsyncFnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = probe().await {
            return value;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
}

pub async fn until(what: &str, mut probe: impl AsyncFnMut() -> bool) {
    eventually(what, async || probe().await.then_some(())).await;
}
