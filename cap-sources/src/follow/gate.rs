//! A limit on requests at a time, which one that hangs does not hold up.

use std::pin::pin;
use std::time::Duration;
use tokio::sync::Semaphore;

/// After this long a request counts as slow, and makes room for another.
const PROMPT: Duration = Duration::from_secs(2);

pub struct Gate {
    prompt: Semaphore,
    all: Semaphore,
}

impl Gate {
    /// Lets `prompt` requests through at a time, and up to `all` with the slow ones.
    pub fn new(prompt: usize, all: usize) -> Self {
        Self { prompt: Semaphore::new(prompt), all: Semaphore::new(all) }
    }

    pub async fn pass<T>(&self, request: impl Future<Output = T>) -> T {
        let _place = self.all.acquire().await;
        let prompt_place = self.prompt.acquire().await;
        let mut request = pin!(request);
        if let Ok(answer) = tokio::time::timeout(PROMPT, &mut request).await {
            return answer;
        }
        drop(prompt_place);
        request.await
    }
}
