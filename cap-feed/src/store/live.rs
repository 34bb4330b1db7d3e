//! This server's view of the log, kept level with the database.
//!
//! Alerts reach readers by one path, whichever server stored them: something says
//! "look" (a post here, NOTIFY, or the clock), and the log is read from where we were.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Error, Result, anyhow};
use sqlx::postgres::PgListener;
use tokio::sync::{Mutex, Notify, watch};

use super::index::{Filter, Index, Page};
use super::{DATABASE_PATIENCE, Entry, Store};
use crate::retry;

const TAIL_LENGTH: usize = 256;
/// The net under NOTIFY, whose connection can die in silence.
const POLL_INTERVAL: Duration = Duration::from_secs(1);

/// The end of the log.
#[derive(Default)]
struct Tail(VecDeque<Arc<Entry>>);

impl Tail {
    pub fn head(&self) -> i64 {
        self.0.back().map_or(0, |entry| entry.place)
    }

    /// The entries after `seq`, unless some are too old to be here.
    fn after(&self, seq: i64) -> Option<Vec<Arc<Entry>>> {
        let start = self.0.partition_point(|entry| entry.place <= seq);
        (start > 0 || self.0.front()?.place == seq + 1).then(|| self.0.range(start..).cloned().collect())
    }
}

pub struct Live {
    store: Arc<Store>,
    tail: watch::Sender<Tail>,
    /// The index, and how much of the log it holds: nothing until it is loaded.
    index: watch::Sender<(Option<i64>, Index)>,
    catching_up: Mutex<()>,
    look: Notify,
    history_changed: Notify,
}

impl Live {
    pub async fn start(store: Arc<Store>) -> Result<Self> {
        let last = store.log_after_urgently(store.head().await? - 1).await?;
        Ok(Self {
            store,
            tail: watch::Sender::new(Tail(last.into_iter().map(Arc::new).collect())),
            index: watch::Sender::default(),
            catching_up: Mutex::new(()),
            look: Notify::new(),
            history_changed: Notify::new(),
        })
    }

    pub fn head(&self) -> i64 {
        self.tail.borrow().head()
    }

    /// Waits until the log goes past `seq`, and returns the next entries.
    pub async fn next_after(&self, seq: i64) -> Result<Vec<Arc<Entry>>> {
        self.next_or(seq, self.store.log_after(seq)).await
    }

    /// Like `next_after`, for the view, which must not queue behind readers.
    pub async fn next_after_urgently(&self, seq: i64) -> Result<Vec<Arc<Entry>>> {
        self.next_or(seq, self.store.log_after_urgently(seq)).await
    }

    async fn next_or(&self, seq: i64, stored: impl Future<Output = Result<Vec<Entry>>>) -> Result<Vec<Arc<Entry>>> {
        let in_memory = self.tail.subscribe().wait_for(|tail| tail.head() > seq).await?.after(seq);
        match in_memory {
            Some(entries) => Ok(entries),
            None => Ok(stored.await?.into_iter().map(Arc::new).collect()),
        }
    }

    pub async fn page(&self, filter: &Filter, number: usize) -> Result<Page> {
        let head = Some(self.head());
        let mut index = self.index.subscribe();
        Ok(index.wait_for(|(through, _)| *through >= head).await?.1.page(filter, number))
    }

    /// Reads what the database has and this server has not.
    pub async fn catch_up(&self) -> Result<()> {
        let read = async {
            let _turn = self.catching_up.lock().await;
            while self.read_more().await? {}
            Ok(())
        };
        tokio::time::timeout(DATABASE_PATIENCE, read).await.context("the database did not answer")?
    }

    /// Returns whether there may be more still.
    async fn read_more(&self) -> Result<bool> {
        let last = self.tail.borrow().0.back().cloned();
        // Reading our last place again shows whether this is still the same log. Its entry may have left it, but
        // only for a later one.
        let from = last.as_ref().map_or(0, |last| last.place - 1);
        let mut entries = self.store.log_after_urgently(from).await?.into_iter().peekable();
        let is_other = |last: Arc<Entry>| match entries.next_if(|again| again.place == last.place) {
            Some(again) => again.key != last.key,
            None => entries.peek().is_none(),
        };
        if last.is_some_and(is_other) {
            self.history_changed.notify_one();
            return Err(history_changed());
        }
        let count = entries.len();
        self.tail.send_if_modified(|Tail(tail)| {
            tail.extend(entries.map(Arc::new));
            tail.drain(..tail.len().saturating_sub(TAIL_LENGTH));
            count > 0
        });
        Ok(count > 1)
    }

    /// Follows the database. It ends only if what it has shown is no longer there.
    pub async fn follow(&self, postgres_url: Option<&str>) -> Error {
        tokio::select! {
            never = self.poll() => match never {},
            never = self.listen(postgres_url) => match never {},
            never = self.keep_index() => match never {},
            () = self.history_changed.notified() => history_changed(),
        }
    }

    async fn poll(&self) -> Infallible {
        loop {
            let _ = tokio::time::timeout(POLL_INTERVAL, self.look.notified()).await;
            retry::until_ok("read new alerts", || self.catch_up()).await;
        }
    }

    async fn listen(&self, postgres_url: Option<&str>) -> Infallible {
        let Some(url) = postgres_url else { return std::future::pending().await };
        let listen = || async {
            let mut listener = PgListener::connect(url).await?;
            listener.listen("cap_feed").await?;
            loop {
                // Also after each reconnection, since notices sent meanwhile are lost.
                self.look.notify_one();
                listener.try_recv().await?;
            }
        };
        retry::until_ok("listen for other servers' alerts", listen).await
    }

    /// Loading happens here, after the start, so that a long history delays no new alert.
    async fn keep_index(&self) -> Infallible {
        loop {
            let upheavals = retry::until_ok("load the index", || self.store.upheavals()).await;
            let through = self.head();
            let index = retry::until_ok("load the index", || self.load_index(through)).await;
            if self.index.send_replace((Some(through), index)).0.is_none() {
                tracing::info!(alerts = through, "loaded the index");
            }
            tokio::select! {
                never = self.extend_index(through) => match never {},
                () = self.upheaval_after(upheavals) => {}
            }
        }
    }

    async fn extend_index(&self, mut through: i64) -> Infallible {
        loop {
            for entry in retry::until_ok("extend the index", || self.next_after(through)).await {
                through = entry.place;
                self.index.send_modify(|(indexed, index)| {
                    *indexed = Some(entry.place);
                    if entry.is_public && entry.place == entry.seq {
                        index.insert(entry.summary.sent.timestamp(), entry.seq, &entry.labels);
                    }
                });
            }
        }
    }

    /// Waits until rows have been deleted or relabelled, and that work has paused.
    async fn upheaval_after(&self, upheavals: i64) {
        let mut last = upheavals;
        loop {
            tokio::time::sleep(POLL_INTERVAL).await;
            let count = self.store.upheavals().await.unwrap_or(last);
            if count != upheavals && count == last {
                return;
            }
            last = count;
        }
    }

    async fn load_index(&self, head: i64) -> Result<Index> {
        let mut index = Index::default();
        let mut cursor = (i64::MIN, 0);
        loop {
            let listings = self.store.listings_after(cursor, head).await?;
            if listings.is_empty() {
                return Ok(index);
            }
            for (sent, seq, labels) in listings {
                index.insert(sent, seq, &labels);
                cursor = (sent, seq);
            }
        }
    }
}

fn history_changed() -> Error {
    anyhow!(
        "the database no longer holds the last alert that this server saw, as after a restore; start the server again"
    )
}
