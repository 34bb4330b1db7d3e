//! Sees that each source is followed by one server, and saves how far this one has got.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use tokio::task::JoinHandle;

use super::task::{self, Shared};
use crate::retry;
use crate::store::Saved;

const BEAT: Duration = Duration::from_secs(2);
/// A server whose count stands still for this long has lost its sources.
const SILENCE: Duration = Duration::from_secs(10);

struct Keeper {
    shared: Arc<Shared>,
    numbers: HashMap<String, usize>,
    tasks: HashMap<usize, JoinHandle<()>>,
    /// Each server's count, and since when it has been that.
    beats: HashMap<String, (i64, Instant)>,
}

/// Unless the database `is_shared`, any other follower in it is an earlier run of this server.
pub async fn run(shared: Arc<Shared>, is_shared: bool) {
    let app = shared.app.clone();
    let numbers = app.sources.names().map(str::to_owned).zip(0..).collect();
    let mut keeper = Keeper { shared, numbers, tasks: HashMap::new(), beats: HashMap::new() };
    let keep = async {
        let names: Vec<_> = app.sources.names().collect();
        retry::until_ok("register the sources", || app.store.register_sources(&names)).await;
        let mut patience = if is_shared { SILENCE } else { Duration::ZERO };
        loop {
            match keeper.beat(patience).await {
                Ok(()) => patience = SILENCE,
                Err(error) => {
                    tracing::warn!(error = format!("{error:#}"), "cannot keep the sources; will try again");
                    // The others could not write either.
                    keeper.beats.clear();
                }
            }
            tokio::time::sleep(BEAT).await;
        }
    };
    app.stop.run_until_cancelled(keep).await;
    keeper.tasks.values().for_each(JoinHandle::abort);
    if let Err(error) = keeper.save().await.and(app.store.dismiss(&keeper.shared.id).await) {
        tracing::warn!(error = format!("{error:#}"), "cannot hand the sources over");
    }
}

impl Keeper {
    async fn beat(&mut self, patience: Duration) -> Result<()> {
        let shared = self.shared.clone();
        let living = self.living(patience).await?;
        self.save().await?;

        let (mut free, mut theirs) = (Vec::new(), HashSet::new());
        for (name, follower, health) in shared.app.store.sources_of_others(&shared.id).await? {
            let Some(&number) = self.numbers.get(&name) else { continue };
            if let Some(task) = self.tasks.remove(&number) {
                task.abort();
                tracing::info!(source = name, "another server has taken a source over");
            }
            *shared.app.sources.record(number) = serde_json::from_str(&health).unwrap_or_default();
            theirs.insert(number);
            free.extend((!living.contains(&follower)).then_some((name, follower)));
        }
        // Ours already, if the answer to a claim was lost or a task has ended.
        self.tasks.retain(|_, task| !task.is_finished());
        let idle =
            self.numbers.iter().filter(|(_, number)| !self.tasks.contains_key(number) && !theirs.contains(number));
        free.extend(idle.map(|(name, _)| (name.clone(), shared.id.clone())));

        let claimed = shared.app.store.claim(&shared.id, &free).await?;
        if !claimed.is_empty() {
            tracing::info!(sources = claimed.len(), "following");
        }
        for Saved { name, health, progress } in claimed {
            let Some(&number) = self.numbers.get(&name) else { continue };
            *shared.app.sources.record(number) = serde_json::from_str(&health).unwrap_or_default();
            self.tasks.insert(number, tokio::spawn(task::follow(shared.clone(), number, progress)));
        }
        Ok(())
    }

    /// Shows that this server lives, and returns the others that do.
    async fn living(&mut self, patience: Duration) -> Result<HashSet<String>> {
        let Shared { app, id, .. } = &*self.shared;
        let mut beats = app.store.beat(id).await?;
        beats.remove(id);
        self.beats.retain(|other, (count, _)| beats.get(other) == Some(count));
        let mut living = HashSet::new();
        for (other, count) in beats {
            if self.beats.entry(other.clone()).or_insert((count, Instant::now())).1.elapsed() < patience {
                living.insert(other);
            } else {
                app.store.dismiss(&other).await?;
            }
        }
        Ok(living)
    }

    async fn save(&self) -> Result<()> {
        let shared = &*self.shared;
        // A copy, so that nothing is forgotten if the write fails or the server stops during it.
        let unsaved = shared.unsaved().clone();
        let mut rows = Vec::new();
        for (&number, progress) in &unsaved {
            let health = serde_json::to_string(&*shared.app.sources.record(number))?;
            rows.push(Saved { name: shared.name(number).to_owned(), health, progress: progress.clone() });
        }
        rows.sort_by(|one, other| one.name.cmp(&other.name));
        shared.app.store.save_sources(&shared.id, &rows).await?;
        shared.unsaved().retain(|number, progress| unsaved.get(number) != Some(progress));
        Ok(())
    }
}
