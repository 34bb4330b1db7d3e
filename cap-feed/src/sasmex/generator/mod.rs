//! `cap-feed generate`: from the source's lines to posted records.
//!
//! A line goes into the outbox before anything else is done with it. What to post
//! for it is decided at delivery, from the outbox alone, so a restart decides the
//! same again and the server sees a repeat, never a second alert.

mod archive;
mod delivery;
mod line;
mod outbox;
mod quake;
mod source;

use anyhow::{Context, Result};
use tokio_util::sync::CancellationToken;

use crate::client::Client;
use crate::sasmex::options::Generate;
use delivery::Courier;
use outbox::Outbox;

pub async fn run(options: &Generate, stop: CancellationToken) -> Result<()> {
    let client = Client::new(&options.api)?;
    let data_dir = &options.api.home.data_dir;
    let outbox = Outbox::open(data_dir).await?;
    if let Some(directory) = &options.archive {
        std::fs::create_dir_all(directory).with_context(|| format!("cannot create the directory {directory:?}"))?;
    }
    let courier = Courier {
        outbox: &outbox,
        client: &client,
        quake_window: options.quake_window,
        refused_dir: data_dir.join("refused"),
    };
    let keep_archive = async {
        match &options.archive {
            Some(directory) => archive::keep(directory, &outbox, &client).await,
            None => std::future::pending().await,
        }
    };
    // Only the source has anything in hand that is not on disk, so it ends the run.
    tokio::select! {
        () = source::follow(options, &outbox, &stop) => {}
        never = courier.run() => match never {},
        never = keep_archive => match never {},
    }
    tracing::info!("stopped");
    Ok(())
}
