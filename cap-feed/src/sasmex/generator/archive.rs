//! Keeping a `.cap` file of each delivered record, apart from delivery so that it delays none.

use std::convert::Infallible;
use std::path::Path;

use anyhow::Result;

use super::outbox::Outbox;
use crate::client::Client;
use crate::files::{self, Readers};
use crate::retry;

pub async fn keep(directory: &Path, outbox: &Outbox, client: &Client) -> Infallible {
    loop {
        retry::until_ok("archive", || catch_up(directory, outbox, client)).await;
        outbox.line_delivered.notified().await;
    }
}

async fn catch_up(directory: &Path, outbox: &Outbox, client: &Client) -> Result<()> {
    while let Some(id) = outbox.oldest_unarchived().await? {
        if let Some(document) = client.document(&id).await? {
            let file = directory.join(format!("{id}.cap"));
            tokio::task::spawn_blocking(move || files::write_once(&file, &document, Readers::Anyone)).await??;
        } else {
            tracing::error!(id, "cannot archive an alert that the server no longer has");
        }
        outbox.mark_archived(&id).await?;
    }
    Ok(())
}
