//! Waiting between attempts.

use std::time::Duration;

const FIRST_WAIT: Duration = Duration::from_millis(50);
/// Short, because a warning is worth something for about a minute.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

pub struct Backoff(Duration);

impl Backoff {
    pub fn new() -> Self {
        Self(FIRST_WAIT)
    }

    pub async fn wait(&mut self) {
        tokio::time::sleep(self.0).await;
        self.0 = LONGEST_WAIT.min(self.0 * 2);
    }
}

/// Repeats `attempt` until it succeeds, logging each failure as "cannot `task`".
pub async fn until_ok<T, F>(task: &str, mut attempt: impl FnMut() -> F) -> T
where
    F: Future<Output = anyhow::Result<T>>,
{
    let mut backoff = Backoff::new();
    loop {
        match attempt().await {
            Ok(value) => return value,
            Err(error) => tracing::warn!(error = format!("{error:#}"), "cannot {task}; will try again"),
        }
        backoff.wait().await;
    }
}
