//! `follow.keep_days`: deleting followed alerts that are over and old.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use chrono::{TimeDelta, Utc};

use crate::server::App;

const BETWEEN_SWEEPS: Duration = Duration::from_secs(3600);

pub async fn run(app: Arc<App>, days: u16) {
    let keep_sweeping = async {
        loop {
            match sweep(&app, (Utc::now() - TimeDelta::days(days.into())).timestamp()).await {
                Ok(alerts) => tracing::info!(alerts, "deleted old followed alerts"),
                Err(error) => tracing::warn!(error = format!("{error:#}"), "cannot delete old followed alerts"),
            }
            tokio::time::sleep(BETWEEN_SWEEPS).await;
        }
    };
    app.stop.run_until_cancelled(keep_sweeping).await;
}

async fn sweep(app: &App, cutoff: i64) -> Result<usize> {
    app.view.level().await?;
    let (mut cursor, mut deleted) = ((i64::MIN, 0), 0);
    loop {
        let old = app.store.followed_before(cutoff, cursor).await?;
        let Some(last) = old.last() else { return Ok(deleted) };
        cursor = *last;
        let (through, current) = (app.view.through(), app.view.current().await?);
        let over: Vec<_> = old.iter().map(|(_, seq)| *seq).filter(|seq| !current.holds(*seq)).collect();
        drop(current);
        if !over.is_empty() {
            deleted += app.store.delete(&over, cutoff, through).await?;
        }
    }
}
