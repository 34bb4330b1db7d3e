//! Where work for visitors runs: off the threads that take posts, and a little at a time.

use std::sync::Arc;

use anyhow::{Context, Result};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// One job at a time, in the order of asking.
#[derive(Clone)]
pub struct Lane(Arc<Semaphore>);

/// The right to run the lane's next job.
pub struct Turn {
    _permit: OwnedSemaphorePermit,
}

impl Default for Lane {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(1)))
    }
}

impl Lane {
    /// For a job whose input should not be fetched while it waits.
    pub async fn turn(&self) -> Result<Turn> {
        Ok(Turn { _permit: self.0.clone().acquire_owned().await? })
    }

    pub async fn run<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        self.turn().await?.run(job).await
    }
}

impl Turn {
    pub async fn run<T: Send + 'static>(self, job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        Ok(self.keep(job).await?.1)
    }

    /// Runs a job, and keeps the turn for another. The job holds it, even if the client leaves.
    pub async fn keep<T: Send + 'static>(self, job: impl FnOnce() -> T + Send + 'static) -> Result<(Self, T)> {
        let work = tokio::task::spawn_blocking(move || {
            let outcome = job();
            (self, outcome)
        });
        work.await.context("a job failed")
    }
}
