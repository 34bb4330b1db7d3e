//! What the generator's tasks tell its health check and metrics.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64};

#[derive(Default)]
pub struct Status {
    pub is_connected: AtomicBool,
    /// Lines are in hand that the outbox would not take.
    pub cannot_write: AtomicBool,
    /// When the source last sent anything, in Unix seconds.
    pub last_heard: AtomicI64,
    pub queued: Counter,
    pub skipped: Counter,
    pub delivered: Counter,
    pub dropped: Counter,
    pub refused: Counter,
    /// Odd lines that were read all the same, and records posted without their unknown codes.
    pub repairs: Counter,
}

#[derive(Default)]
pub struct Counter(AtomicU64);

impl Counter {
    pub fn add_one(&self) {
        self.0.fetch_add(1, Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}
