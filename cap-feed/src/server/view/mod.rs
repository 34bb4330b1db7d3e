//! What applies here and now, kept in memory and level with the log and the clock.

mod current;
mod fate;
mod standing;

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

use anyhow::{Context, Result};
use cap_atlas::{Atlas, Footprint};
use cap_validate::v1dot2::Alert;
use chrono::{TimeDelta, Utc};
use tokio::sync::{RwLock, RwLockReadGuard, watch};
use tokio::task::spawn_blocking;

use super::config::Config;
use super::features::Drawn;
use crate::retry;
use crate::store::{Link, Live, Message, PAGE_SIZE, POSTED, Store, Stored};
use current::Arrival;
pub use current::{Current, newest, stable_hash};
pub use fate::Fate;
use standing::Held;
pub use standing::{Standing, ranked, shown};

#[derive(Clone, Copy, Default)]
struct Progress {
    /// How much of the log is in the view: nothing until it is loaded.
    through: Option<i64>,
    /// While the database does not answer, what is in memory is the best there is.
    is_stuck: bool,
}

pub struct View {
    pub atlas: Atlas,
    pub max_age: Option<TimeDelta>,
    /// By the source, `POSTED` too.
    countries: HashMap<String, String>,
    most_recent: u16,
    store: Arc<Store>,
    log: Arc<Live>,
    current: Arc<RwLock<Current>>,
    progress: watch::Sender<Progress>,
}

impl View {
    pub fn new(config: &Config, atlas: Atlas, store: Arc<Store>, log: Arc<Live>) -> Self {
        let (max_age, most_recent) = (config.feed.max_age(), config.feed.entries.get());
        let current = Arc::new(RwLock::new(Current::new(max_age, most_recent.into())));
        let followed = config.sources.iter().map(|source| (source.name.as_str(), &source.country));
        let countries = followed.chain([(POSTED, &config.places.country)]);
        let countries = countries.filter_map(|(name, country)| Some((name.to_owned(), country.clone()?))).collect();
        Self { atlas, max_age, countries, most_recent, store, log, current, progress: watch::Sender::default() }
    }

    /// Waits for every alert that this server has seen. Keep the guard only briefly: the next alert waits for it.
    pub async fn current(&self) -> Result<RwLockReadGuard<'_, Current>> {
        self.level().await?;
        let (current, now) = (self.current.read().await, Utc::now().timestamp());
        if current.next_change().is_none_or(|moment| moment > now) {
            return Ok(current);
        }
        drop(current);
        let mut current = self.current.clone().write_owned().await;
        if current.next_change().is_some_and(|moment| moment <= now) {
            spawn_blocking(move || current.advance(now)).await?;
        } else {
            drop(current);
        }
        Ok(self.current.read().await)
    }

    pub async fn level(&self) -> Result<()> {
        let head = self.log.head();
        let is_level = |progress: &Progress| progress.through.is_some_and(|seq| seq >= head || progress.is_stuck);
        if !is_level(&self.progress.borrow()) {
            self.progress.subscribe().wait_for(is_level).await?;
        }
        Ok(())
    }

    /// A place in the log, up to which the view has everything.
    pub fn through(&self) -> i64 {
        self.progress.borrow().through.unwrap_or(0)
    }

    pub fn is_loaded(&self) -> bool {
        self.progress.borrow().through.is_some()
    }

    /// Loading happens here, after the start, so that it delays no new alert.
    pub async fn follow(self: &Arc<Self>) -> Infallible {
        let mut through = self.log.head();
        let of_interest = || self.store.of_interest(Utc::now().timestamp(), self.most_recent, through);
        let seqs = retry::until_ok("list the alerts in force", of_interest).await;
        for page in seqs.chunks(PAGE_SIZE) {
            self.take(page, 0, through).await;
        }
        self.progress.send_replace(Progress { through: Some(through), is_stuck: false });
        tracing::info!(alerts = seqs.len(), "loaded the alerts in force");
        loop {
            let entries = retry::until_ok("follow the log", || self.log.next_after_urgently(through)).await;
            for page in entries.chunks(PAGE_SIZE) {
                let (after, seqs) = (through, page.iter().map(|entry| entry.seq).collect::<Vec<_>>());
                through = page.last().map_or(through, |entry| entry.place);
                self.take(&seqs, after, through).await;
                self.progress.send_replace(Progress { through: Some(through), is_stuck: false });
            }
        }
    }

    /// Takes the alerts that arrived or changed in one stretch of the log.
    async fn take(self: &Arc<Self>, seqs: &[i64], after: i64, through: i64) {
        let mut doubtful = self.take_once(seqs, after, through).await;
        doubtful.sort_unstable();
        doubtful.dedup();
        for page in doubtful.chunks(PAGE_SIZE) {
            self.take_once(page, through, through).await;
        }
    }

    async fn take_once(self: &Arc<Self>, seqs: &[i64], after: i64, through: i64) -> Vec<i64> {
        let fetch = || async {
            let page = self.store.stored(seqs, through).await;
            page.inspect_err(|_| self.progress.send_modify(|progress| progress.is_stuck = true))
        };
        let (page, view) = (retry::until_ok("read an alert for the view", fetch).await, self.clone());
        let work = spawn_blocking(move || {
            let now = Utc::now().timestamp();
            let arrivals: Vec<_> = page.into_iter().map(|stored| view.prepare(stored, after, now)).collect();
            // One lock for all, so that no reader finds an alert ended and its Update not yet there.
            let mut current = view.current.blocking_write();
            let mut doubtful = Vec::new();
            for arrival in arrivals {
                match arrival.and_then(|arrival| current.add(arrival, now)) {
                    Ok(more) => doubtful.extend(more),
                    Err(error) => tracing::error!(error = format!("{error:#}"), "cannot show an alert"),
                }
            }
            current.advance(now);
            doubtful
        });
        work.await.inspect_err(|error| tracing::error!(%error, "cannot show some alerts")).unwrap_or_default()
    }

    fn prepare(&self, Stored { entry, document, links }: Stored, after: i64, now: i64) -> Result<Arrival> {
        let (message, entry) = (Message::read(&entry.key, &document)?, Arc::new(entry));
        let fate = Fate::of(&entry, &message.alert, &links)?;
        let mentions = message.mentions().into_iter().map(|(name, up_to)| (name, Some(up_to)));
        let names = mentions.chain([(message.name(), None)]);
        let links = names.map(|(name, up_to)| Link { entry: entry.clone(), name, up_to }).collect();
        // A minute's grace, in case the clock is set back.
        let is_over = entry.is_dropped || message.ends() <= now - 60;
        let country = self.countries.get(entry.source().unwrap_or(POSTED)).map(String::as_str);
        let footprints = if is_over { Vec::new() } else { self.locate(&message.alert, country) };
        let (drawn, is_change) = (Arc::new(Drawn::new(message.alert)), entry.seq <= after);
        let document = entry.record.is_some().then_some(document);
        Ok(Arrival { held: Arc::new(Held { entry, drawn, document, footprints }), fate, links, is_change })
    }

    fn locate(&self, alert: &Alert, country: Option<&str>) -> Vec<Footprint> {
        let failures = self.atlas.failures().len();
        let mut footprints: Vec<Footprint> = Vec::new();
        for (number, info) in alert.info.iter().enumerate() {
            // Translations mostly follow each other, and can share.
            let previous = number.checked_sub(1).map(|previous| &alert.info[previous]);
            let is_same = previous.is_some_and(|previous| previous.areas == info.areas && is_all_drawn(info));
            let shared = footprints.last().filter(|_| is_same).cloned();
            footprints.push(shared.unwrap_or_else(|| self.atlas.locate_from(alert, info, country)));
        }
        if self.atlas.failures().len() > failures {
            self.atlas.failures().iter().for_each(|error| tracing::error!(%error, "cannot read a shape"));
        }
        footprints
    }
}

/// The ground of codes may depend on the event, as a fire zone's does. That of shapes does not.
fn is_all_drawn(info: &cap_validate::v1dot2::Info) -> bool {
    !info.areas.is_empty() && info.distinct_areas().all(|area| area.has_shape())
}

/// The built-in shapes and the configured ones.
pub fn atlas(config: &Config) -> Result<Atlas> {
    let mut atlas = Atlas::builtin();
    for shapes in &config.places.shapes {
        let loaded = atlas.load(&shapes.path, shapes.scheme.as_deref(), shapes.property.as_deref());
        let loaded = loaded.context("places.shapes")?;
        tracing::info!(file = ?shapes.path, codes = loaded.codes, skipped = loaded.skipped, "loaded shapes");
    }
    Ok(atlas)
}
