//! `cap-feed generate`: from the source's lines to posted records.
//!
//! A line goes into the outbox before anything else is done with it. What to post
//! for it is decided at delivery, from the outbox alone, so a restart decides the
//! same again and the server sees a repeat, never a second alert.

mod archive;
mod delivery;
mod line;
mod monitor;
mod outbox;
mod quake;
mod source;
mod status;

use std::sync::Arc;

use anyhow::{Context, Result};
use tokio_util::sync::CancellationToken;

use crate::client::Client;
use crate::net;
use crate::sasmex::options::Generate;
use delivery::Courier;
use monitor::Watched;
use outbox::Outbox;
use source::Link;
use status::Status;

pub async fn run(options: &Generate, stop: CancellationToken) -> Result<()> {
    let client = Client::new(&options.api)?;
    let data_dir = &options.api.home.data_dir;
    let outbox = Arc::new(Outbox::open(data_dir).await?);
    let status = Arc::new(Status::default());
    if let Some(directory) = &options.archive {
        std::fs::create_dir_all(directory).with_context(|| format!("cannot create the directory {directory:?}"))?;
    }
    let courier = Courier {
        outbox: &outbox,
        client: &client,
        status: &status,
        quake_window: options.quake_window,
        refused_dir: data_dir.join("refused"),
    };
    let keep_archive = async {
        match &options.archive {
            Some(directory) => archive::keep(directory, &outbox, &client).await,
            None => std::future::pending().await,
        }
    };
    let mut listener = None;
    if let Some(address) = &options.monitor {
        let bound = net::listen(address).await?;
        tracing::info!(address = %bound.local_addr()?, "listening");
        listener = Some(bound);
    }
    let watched = Watched { status: status.clone(), outbox: outbox.clone() };
    let report = async move {
        match listener {
            Some(listener) => monitor::serve(listener, watched).await,
            None => std::future::pending().await,
        }
    };
    let link = Link { options, outbox: &outbox, status: &status, stop: &stop };
    // Only the source has anything in hand that is not on disk, so it ends the run.
    tokio::select! {
        () = link.follow() => {}
        never = courier.run() => match never {},
        never = keep_archive => match never {},
        never = report => match never {},
    }
    tracing::info!("stopped");
    Ok(())
}
