//! A bound on the memory of large answers that wait for slow clients.

use std::sync::Arc;

use axum::body::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::error::{ApiError, ApiResult};

const KILOBYTES: usize = 256 * 1024;
/// A socket's buffers take about this much at once.
const SMALL_BYTES: usize = 128 * 1024;

pub struct Ration(Arc<Semaphore>);

struct Rationed {
    bytes: Vec<u8>,
    _share: OwnedSemaphorePermit,
}

impl AsRef<[u8]> for Rationed {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Default for Ration {
    fn default() -> Self {
        Self(Arc::new(Semaphore::new(KILOBYTES)))
    }
}

impl Ration {
    /// A body that counts against the bound until it has been sent.
    pub fn body(&self, bytes: Vec<u8>) -> ApiResult<Bytes> {
        if bytes.len() <= SMALL_BYTES {
            return Ok(bytes.into());
        }
        let share = self.0.clone().try_acquire_many_owned((bytes.len() / 1024).min(KILOBYTES) as u32);
        let share = share.map_err(|_| ApiError::unavailable("too many large answers are on their way; try again"))?;
        Ok(Bytes::from_owner(Rationed { bytes, _share: share }))
    }
}
