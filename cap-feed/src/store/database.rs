//! Connecting to SQLite or PostgreSQL, and migrating either.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::{AnyPool, SqlSafeStr};

/// `synchronous = FULL` makes a commit survive a power cut.
const SQLITE_SETTINGS: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;";

/// Whatever the database's defaults, a commit must be on disk, and writers must queue for the head
/// of the log and not fail. A server that freezes while writing must not keep the others from it.
const POSTGRES_SETTINGS: &str = "
    SELECT set_config('synchronous_commit', 'on', false)
        WHERE current_setting('synchronous_commit') = 'off';
    SET default_transaction_isolation = 'read committed';
    SET idle_in_transaction_session_timeout = '5s';";

/// Where a database is. It has no `Debug`, because the URL may hold a password.
#[derive(Clone)]
pub struct Database {
    url: String,
}

impl Database {
    pub fn sqlite(file: &Path) -> Result<Self> {
        let file = std::path::absolute(file)?;
        let file = file.to_str().with_context(|| format!("{file:?} is not UTF-8"))?;
        let file = utf8_percent_encode(file, NON_ALPHANUMERIC);
        Ok(Self { url: format!("sqlite:{file}?mode=rwc") })
    }

    pub fn from_url(url: &str) -> Result<Self> {
        match url.split_once(':') {
            Some(("postgres" | "postgresql", _)) => Ok(Self { url: url.to_owned() }),
            Some(("sqlite", file)) if !file.is_empty() && !file.contains(":memory:") => {
                Self::sqlite(Path::new(file.strip_prefix("//").unwrap_or(file)))
            }
            _ => bail!("--database must be postgres://USER@HOST/NAME or sqlite:FILE"),
        }
    }

    pub fn postgres_url(&self) -> Option<&str> {
        self.url.starts_with("postgres").then_some(&self.url)
    }

    pub async fn connect(&self, connections: u32) -> Result<AnyPool> {
        sqlx::any::install_default_drivers();
        let is_postgres = self.postgres_url().is_some();
        let settings = if is_postgres { POSTGRES_SETTINGS } else { SQLITE_SETTINGS };
        // A pool retries in silence; one plain connection names the cause of a failure.
        let cannot_open = "cannot open the database";
        let mut first = <sqlx::AnyConnection as sqlx::Connection>::connect(&self.url).await.context(cannot_open)?;
        sqlx::raw_sql(settings).execute(&mut first).await.context(cannot_open)?;
        AnyPoolOptions::new()
            .max_connections(connections)
            .min_connections(1)
            .acquire_timeout(Duration::from_secs(3))
            .test_before_acquire(is_postgres)
            .after_connect(move |connection, _| {
                Box::pin(async move { sqlx::raw_sql(settings).execute(connection).await.map(drop) })
            })
            .connect(&self.url)
            .await
            .context(cannot_open)
    }
}

/// Applies the scripts not yet applied; the first is version 1. A released script
/// must never change, since the database keeps its checksum.
pub async fn migrate(pool: &AnyPool, name: &str, scripts: &[&'static str]) -> Result<()> {
    let migrations = (1..).zip(scripts).map(|(version, script)| {
        Migration::new(version, name.to_owned().into(), MigrationType::Simple, script.into_sql_str(), false)
    });
    match Migrator::with_migrations(migrations.collect()).run(pool).await {
        Err(MigrateError::VersionMissing(version)) => bail!(
            "the {name} was written by a newer cap-feed: its version is {version}, and this one \
             knows versions up to {}. Upgrade cap-feed, or restore a backup",
            scripts.len()
        ),
        result => result.with_context(|| format!("cannot migrate the {name}")),
    }
}
