//! The alerts: a numbered log in the database. A posted alert is never changed or deleted.

pub mod database;
mod entry;
mod followed;
mod head;
mod index;
mod leases;
mod links;
mod live;
mod message;
mod read;
mod retention;
mod write;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::Result;
use sqlx::AnyPool;
use tokio::sync::Mutex;

use database::Database;
pub use entry::{Entry, NewAlert, Origin, POSTED, Summary};
pub use followed::{Followed, Provenance};
pub use index::{Filter, PAGE_SIZE};
pub use leases::Saved;
pub use links::Link;
pub use live::Live;
pub use message::{Message, key_of, stored_reader};
pub use read::Stored;

const SQLITE_MIGRATIONS: &[&str] = &[
    include_str!("../../migrations/1-sqlite.sql"),
    include_str!("../../migrations/2-sqlite.sql"),
    include_str!("../../migrations/3-sqlite.sql"),
];
const POSTGRES_MIGRATIONS: &[&str] = &[
    include_str!("../../migrations/1-postgres.sql"),
    include_str!("../../migrations/2-postgres.sql"),
    include_str!("../../migrations/3-postgres.sql"),
];

/// Bounds the wait on a connection that has gone dead without closing.
const DATABASE_PATIENCE: Duration = Duration::from_secs(8);

pub struct Store {
    /// One each for writing, for following the log, for the view and for the answer to a post, so
    /// that no crowd of readers delays an alert.
    urgent: AnyPool,
    readers: AnyPool,
    write_turn: Mutex<()>,
    effect_turn: Mutex<()>,
    /// Whether a write has failed, and none has been seen to work since.
    has_failed: AtomicBool,
}

/// Who is asking: Restricted and Private alerts need the key.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    Public,
    KeyHolder,
}

impl Audience {
    pub fn may_see(self, entry: &Entry) -> bool {
        entry.is_public || self == Self::KeyHolder
    }
}

impl Store {
    pub async fn open(database: &Database) -> Result<Self> {
        let urgent = database.connect(4).await?;
        let migrations = if database.postgres_url().is_some() { POSTGRES_MIGRATIONS } else { SQLITE_MIGRATIONS };
        database::migrate(&urgent, "database", migrations).await?;
        let readers = database.connect(4).await?;
        let store =
            Self { urgent, readers, write_turn: Mutex::new(()), effect_turn: Mutex::new(()), has_failed: false.into() };
        store.name_older_rows().await?;
        Ok(store)
    }

    pub async fn close(&self) {
        tokio::join!(self.readers.close(), self.urgent.close());
    }
}
