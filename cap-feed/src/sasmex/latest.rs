//! Which record a receiver that reads only one must see.

use anyhow::Result;
use serde::Deserialize;

use super::labels;
use super::timing::HISTORY_SECONDS;
use crate::server::App;
use crate::store::Entry;

/// The newest seismic warning in force, with its document. An event is none.
pub async fn warning(app: &App) -> Result<Option<(Entry, Vec<u8>)>> {
    let current = app.view.current().await?;
    let mut warnings = current.warnings().filter(|standing| labels::is_alert(&standing.entry().labels));
    Ok(warnings.find_map(|standing| Some((standing.entry().clone(), standing.own_document()?.to_vec()))))
}

#[derive(Deserialize)]
struct Links {
    id: String,
    references: Vec<String>,
}

/// The newest record, or the last update of it, since an update may be dated before what it replaces.
pub async fn last_word(app: &App) -> Result<Option<Entry>> {
    let Some(newest) = app.store.newest_with_record().await? else { return Ok(None) };
    let Some(record) = &newest.record else { return Ok(None) };
    let mut id = serde_json::from_str::<Links>(record)?.id;
    let since = newest.summary.sent.timestamp() - HISTORY_SECONDS;
    let mut nearby = app.store.records_after((since, 0), i64::MAX).await?;
    // An update is always stored after what it references.
    nearby.sort_by_key(|&(_, seq, _)| seq);
    for (_, _, record) in nearby {
        let later: Links = serde_json::from_str(&record)?;
        if later.references.contains(&id) {
            id = later.id;
        }
    }
    app.store.by_record_id(&id).await
}
