//! Following one source, for as long as it is this server's.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Result, anyhow};
use cap_sources::follow::{Client, Event, Follower, Found, Round, Source};
use chrono::{DateTime, SubsecRound, Utc};
use ring::rand::{SecureRandom, SystemRandom};

use super::intake::{ALERTS_IN_A_JOB, Intake};
use crate::retry::Backoff;
use crate::server::App;
use crate::server::view::stable_hash;
use crate::store::{Followed, key_of};

const CANNOT_STORE: &str = "its alerts cannot be stored; the log has the cause";

/// What all of this server's followers have in common. A source's number is its place in the configuration.
pub struct Shared {
    pub app: Arc<App>,
    /// This run's name among the servers.
    pub id: String,
    client: Client,
    sources: Vec<Source>,
    intake: Intake,
    /// The sources with something to save, each with its progress if that has changed.
    unsaved: Mutex<BTreeMap<usize, String>>,
}

impl Shared {
    pub fn new(app: Arc<App>, client: Client, sources: Vec<Source>, intake: Intake) -> Result<Self> {
        let mut id = [0; 8];
        SystemRandom::new().fill(&mut id).map_err(|_| anyhow!("the system gave no random bytes"))?;
        Ok(Self { app, id: hex::encode(id), client, sources, intake, unsaved: Mutex::default() })
    }

    pub fn name(&self, number: usize) -> &str {
        &self.app.config.sources[number].name
    }

    pub fn unsaved(&self) -> MutexGuard<'_, BTreeMap<usize, String>> {
        self.unsaved.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Task {
    shared: Arc<Shared>,
    number: usize,
    /// What each key has said in this round.
    meanings: HashMap<String, String>,
}

/// If it ends, the keeper starts it again from what was saved.
pub async fn follow(shared: Arc<Shared>, number: usize, progress: String) {
    let follower = Follower::new(&shared.client, shared.sources[number].clone(), Some(&progress));
    let (mut task, mut saved) = (Task { shared, number, meanings: HashMap::new() }, stable_hash(progress));
    let mut follower = match follower {
        Ok(follower) => follower,
        Err(error) => return task.note(Some(error.to_string())),
    };
    loop {
        match follower.next().await {
            Event::Found(found) => {
                if let Err(error) = task.take(found).await {
                    // Going on would save progress past what is not stored.
                    task.note(Some(error.to_string()));
                    return tokio::time::sleep(Duration::from_secs(60)).await;
                }
            }
            Event::Round(round) => {
                task.end(round).await;
                let progress = follower.progress();
                if std::mem::replace(&mut saved, stable_hash(&progress)) != saved {
                    task.shared.unsaved().insert(number, progress);
                }
            }
        }
    }
}

impl Task {
    fn name(&self) -> &str {
        self.shared.name(self.number)
    }

    async fn take(&mut self, found: Vec<Found>) -> Result<()> {
        let mut found = found.into_iter();
        while found.len() > 0 {
            let part = found.by_ref().take(ALERTS_IN_A_JOB).collect();
            let mut copies = Vec::new();
            for prepared in self.shared.intake.prepare(&self.shared.app.config.sources[self.number], part).await? {
                match prepared {
                    Ok(copy) if self.is_a_twin(&copy) => {
                        self.refuse(format!("{}: the source has two alerts of one identity", copy.address()))
                    }
                    Ok(copy) => copies.push(Arc::new(copy)),
                    Err(cause) => self.refuse(cause),
                }
            }
            let conflicts = self.insist(|| self.shared.intake.store(&copies)).await;
            for (copy, _) in copies.iter().zip(conflicts).filter(|(_, is_conflict)| *is_conflict) {
                self.refuse(format!("{}: it contradicts a stored alert of the same identity", copy.address()));
            }
            let newest = copies.iter().filter_map(|copy| DateTime::from_timestamp(copy.public_time()?, 0)).max();
            let mut record = self.shared.app.sources.record(self.number);
            record.newest_alert = record.newest_alert.max(newest);
        }
        Ok(())
    }

    /// Another text for one key within a round is no revision, and storing it would lose the first in silence.
    fn is_a_twin(&mut self, copy: &Followed) -> bool {
        let (key, meaning) = copy.identity();
        self.meanings.entry(key.to_owned()).or_insert_with(|| meaning.to_owned()) != meaning
    }

    fn refuse(&self, cause: String) {
        tracing::warn!(source = self.name(), cause, "refused a followed document");
        let mut record = self.shared.app.sources.record(self.number);
        (record.refused, record.last_refusal) = (record.refused + 1, Some(cause));
    }

    async fn end(&mut self, Round { error, listed, .. }: Round) {
        self.meanings = HashMap::new();
        if let Some(listed) = listed {
            let keys: HashSet<_> = listed.iter().map(|one| key_of(&one.sender, &one.identifier, one.sent)).collect();
            let Shared { app, id, .. } = &*self.shared;
            self.insist(|| app.store.relist(self.name(), id, &keys)).await;
            // Otherwise the next poll of the log finds it.
            let _ = app.live.catch_up().await;
        }
        let record = self.shared.app.sources.record(self.number).clone();
        let refusal = record.last_refusal.filter(|_| record.newest_alert.is_none());
        let refusal = refusal.map(|cause| format!("none of its alerts could be taken: {cause}"));
        self.note(error.map(|error| error.to_string()).or(refusal));
    }

    /// Nothing that was found is given up, so the source waits for the database.
    async fn insist<T, F: Future<Output = Result<T>>>(&self, write: impl Fn() -> F) -> T {
        let mut backoff = Backoff::new();
        loop {
            let error = match write().await {
                Ok(answer) => return answer,
                Err(error) => error,
            };
            if self.shared.app.sources.record(self.number).error.as_deref() != Some(CANNOT_STORE) {
                tracing::error!(source = self.name(), error = format!("{error:#}"), "cannot store; will try again");
            }
            self.note(Some(CANNOT_STORE.to_owned()));
            backoff.wait().await;
        }
    }

    /// Records the end of an attempt. Only a change between sound and failing is logged.
    fn note(&self, error: Option<String>) {
        let (now, mut record) = (Utc::now().trunc_subsecs(0), self.shared.app.sources.record(self.number));
        match (&record.error, &error) {
            (None, Some(error)) => tracing::warn!(source = self.name(), error, "a source is failing"),
            (Some(_), None) => tracing::info!(source = self.name(), "a source has recovered"),
            _ => {}
        }
        record.first_attempt.get_or_insert(now);
        record.last_success = if error.is_none() { Some(now) } else { record.last_success };
        (record.last_attempt, record.error) = (Some(now), error);
        drop(record);
        self.shared.unsaved().entry(self.number).or_default();
    }
}
