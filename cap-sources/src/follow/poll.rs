//! Rounds over HTTP: the listing page by page, and beside that the documents that it links to.

use crate::follow::documents::{self, Documents};
use crate::follow::error::{Error, Kind};
use crate::follow::event::{Event, Found, Round};
use crate::follow::fetch::{Fetcher, Request};
use crate::follow::listing::{Listing, Turned};
use crate::follow::mark::Mark;
use crate::follow::progress::Progress;
use crate::follow::protocol::Window;
use crate::follow::reading::{Flaw, Reading};
use cap_validate::references::Reference;
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;
use tokio::task::{JoinError, JoinSet};
use tokio::time::{Instant, sleep_until, timeout_at};

const LONGEST_BACK_OFF: Duration = Duration::from_secs(300);
/// A round outlasts its interval only while documents come at least this often, and only by so much.
const STALL: Duration = Duration::from_secs(2);
const LONGEST_OVERRUN: Duration = Duration::from_secs(60);
/// A damaged listing may hide what it still has, so this much more than it shows is remembered.
const SLACK: usize = 1000;

enum Done {
    Page(Result<Turned, Error>),
    Document(Mark, Mark, Result<Reading, Error>),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Waiting,
    /// At this one of the listings.
    Listing(usize),
    Documents,
}

pub struct Poll {
    fetcher: Arc<Fetcher>,
    /// The source's own, and for the NWS that of its Cancels.
    listings: Vec<Listing>,
    /// The embedded alerts that have been found.
    known: Arc<HashSet<Mark>>,
    documents: Documents,
    tasks: JoinSet<Done>,
    found: Vec<Found>,
    phase: Phase,
    due: Instant,
    last_arrival: Instant,
    failures: u32,
    is_changed: bool,
    /// Whether there has been a change since the last whole list of alerts, and since the last clearing out.
    owes_list: bool,
    owes_clearing: bool,
    /// Why the last change gave no such list.
    unlisted: Option<Error>,
    /// The last such list, as it was read.
    last_list: Vec<Reference>,
    is_nws: bool,
}

impl Poll {
    pub fn new(fetcher: Arc<Fetcher>, progress: Progress) -> Result<Self, Error> {
        let url = &fetcher.source.url;
        let (recent, cancels) = (Window::ipaws(url), Window::nws_cancels(url));
        if recent.is_some() && fetcher.source.ends_when_absent {
            return Err(Error::at(url, "it lists only what is recent, so an absence cannot end an alert"));
        }
        let accept = cancels.is_some().then_some(Window::NWS_ACCEPT);
        let mut listings = vec![Listing::new(url.clone(), recent, accept)];
        listings.extend(cancels.map(|window| Listing::new(url.clone(), Some(window), accept)));
        let window = listings.iter_mut().find_map(|listing| listing.window.as_mut());
        window.zip(progress.since).into_iter().for_each(|(window, since)| window.resume(since));
        Ok(Self {
            fetcher,
            listings,
            known: Arc::new(progress.alerts.into_iter().collect()),
            documents: Documents::resume(progress.documents),
            tasks: JoinSet::new(),
            found: Vec::new(),
            phase: Phase::Waiting,
            due: Instant::now(),
            last_arrival: Instant::now(),
            failures: 0,
            is_changed: false,
            owes_list: false,
            owes_clearing: false,
            unlisted: None,
            last_list: Vec::new(),
            is_nws: false,
        })
    }

    pub fn progress(&self) -> Progress {
        let mut progress = Progress::default();
        progress.since = self.listings.iter().find_map(|listing| Some(listing.window.as_ref()?.saved));
        progress.alerts = self.known.iter().copied().collect();
        progress.alerts.sort_unstable();
        progress.documents = self.documents.held.clone();
        progress
    }

    pub async fn next(&mut self) -> Event {
        loop {
            while let Some(done) = self.tasks.try_join_next() {
                self.take(done);
            }
            while let Some(fetch) = self.documents.start(&self.fetcher) {
                self.tasks.spawn(async {
                    let (key, entry, reading) = fetch.await;
                    Done::Document(key, entry, reading)
                });
            }
            if !self.found.is_empty() {
                return Event::Found(std::mem::take(&mut self.found));
            }
            let deadline = match self.phase {
                Phase::Listing(_) => Instant::now() + LONGEST_OVERRUN,
                Phase::Waiting => self.due,
                Phase::Documents => (self.last_arrival + STALL).clamp(self.due, self.due + LONGEST_OVERRUN),
            };
            match self.phase {
                Phase::Documents if !self.documents.is_busy() || deadline <= Instant::now() => {
                    return Event::Round(self.end_round());
                }
                Phase::Waiting if deadline <= Instant::now() => self.begin(0),
                _ if self.tasks.is_empty() => sleep_until(deadline).await,
                _ => {
                    if let Ok(Some(done)) = timeout_at(deadline, self.tasks.join_next()).await {
                        self.take(done);
                    }
                }
            }
        }
    }

    fn begin(&mut self, index: usize) {
        let request = self.listings[index].begin(&self.fetcher);
        self.turn(index, request);
    }

    fn turn(&mut self, index: usize, request: Request) {
        let turn = self.listings[index].turn(self.fetcher.clone(), request, self.known.clone());
        self.tasks.spawn(async { Done::Page(turn.await) });
        self.phase = Phase::Listing(index);
    }

    fn take(&mut self, done: Result<Done, JoinError>) {
        match (done, self.phase) {
            (Ok(Done::Page(turned)), Phase::Listing(index)) => self.take_page(index, turned),
            (Ok(Done::Page(_)), _) => {}
            (Ok(Done::Document(key, entry, reading)), _) => {
                if self.documents.take(key, entry, reading, &mut self.found) {
                    self.last_arrival = Instant::now();
                }
                (self.is_changed, self.owes_list) = (true, true);
            }
            // Nothing says which task was lost, so all that was under way starts again.
            (Err(_), _) => {
                self.tasks = JoinSet::new();
                self.documents = Documents::resume(std::mem::take(&mut self.documents.held));
                self.listings.iter_mut().for_each(|listing| listing.pages.clear());
                self.listings[0].failure = Some(Error::new("fetching was broken off"));
                self.end_listing();
            }
        }
    }

    fn take_page(&mut self, index: usize, turned: Result<Turned, Error>) {
        let listing = &mut self.listings[index];
        match turned {
            Ok(turned) => {
                if let Some((reading, found)) = listing.take(turned) {
                    let known = Arc::make_mut(&mut self.known);
                    self.found
                        .extend(found.into_iter().filter_map(|(mark, found)| known.insert(mark).then_some(found)));
                    self.is_nws |= reading.is_nws;
                    // New links need not wait for the last page. Whether an entry has changed takes all pages to tell.
                    let mut links = documents::merge(reading.links.iter());
                    links.retain(|(key, _)| !self.documents.knows(*key));
                    self.documents.want(links.into_iter());
                }
                if let Some(request) = listing.next(&self.fetcher) {
                    return self.turn(index, request);
                }
            }
            // Another issuer may have the NWS's path, and not its query for Cancels.
            Err(error) if index > 0 && !self.is_nws && !listing.has_begun() && error.kind == Kind::Missing => {}
            Err(error) => listing.failure = Some(error),
        }
        if index + 1 < self.listings.len() && self.listings[index].has_begun() {
            self.begin(index + 1)
        } else {
            self.end_listing()
        }
    }

    fn end_listing(&mut self) {
        let source = &self.fetcher.source;
        self.failures = if self.listings[0].has_begun() { 0 } else { self.failures.saturating_add(1) };
        let back_off = source.interval * 2_u32.pow(self.failures.saturating_sub(1).min(16));
        self.last_arrival = Instant::now();
        self.due = self.last_arrival + back_off.min(LONGEST_BACK_OFF).max(source.interval);
        let is_changed =
            self.listings.iter_mut().fold(false, |any, listing| std::mem::take(&mut listing.is_changed) | any);
        if is_changed {
            (self.is_changed, self.owes_list, self.owes_clearing) = (true, true, true);
        }
        let is_whole = self.listings.iter().all(|listing| listing.fault(Flaw::Cut).is_none());
        if is_changed || (self.owes_clearing && is_whole) {
            self.reconcile(is_whole);
        }
        self.documents.retry();
        self.phase = Phase::Documents;
    }

    /// Owes the documents whose entries have changed, and forgets what has left the listing.
    fn reconcile(&mut self, is_whole: bool) {
        let readings = || self.listings.iter().flat_map(|listing| &listing.pages).map(|page| &page.reading);
        let links = documents::merge(readings().flat_map(|reading| &reading.links));
        let keys: HashSet<Mark> = links.iter().map(|(key, _)| *key).collect();
        let marks: HashSet<Mark> = readings().flat_map(|reading| reading.marks.iter().copied()).collect();
        self.documents.want(links.into_iter());
        if is_whole || self.known.len() + self.documents.count() > 2 * (marks.len() + keys.len()) + SLACK {
            self.documents.retain(|key| keys.contains(key), !self.fetcher.source.ends_when_absent);
            (self.known, self.owes_clearing) = (Arc::new(marks), false);
        }
    }

    fn end_round(&mut self) -> Round {
        self.phase = Phase::Waiting;
        self.due = self.fetcher.paused_until(&self.fetcher.source.url).map_or(self.due, |until| until.max(self.due));
        let fault = |least| self.listings.iter().find_map(|listing| listing.fault(least)).cloned();
        let (error, gap) = (fault(Flaw::Shapeless).or_else(|| self.documents.fault()), fault(Flaw::Gap));
        let mut listed = None;
        if self.fetcher.source.ends_when_absent && self.owes_list {
            let list = gap.clone().map_or_else(|| self.list(), Err);
            self.unlisted = list.as_ref().err().map(|cause| Error::new(format_args!("{cause}; so no absence counts")));
            // A listing that failed may be whole next time without having changed.
            (listed, self.owes_list) = (list.ok(), gap.is_some());
        }
        if let Some(listed) = &mut listed {
            let mut gone = std::mem::replace(&mut self.last_list, listed.clone());
            // An entry can slip between two pages as others leave, so there it must be missed twice.
            if self.listings[0].pages.len() > 1 {
                let now: HashSet<_> = listed.iter().collect();
                gone.retain(|reference| !now.contains(reference));
                self.owes_list |= !gone.is_empty();
                listed.append(&mut gone);
            }
        }
        Round {
            error: error.or(self.unlisted.clone()),
            is_changed: std::mem::take(&mut self.is_changed) || listed.is_some(),
            listed,
        }
    }

    /// Every alert of the source's own listing. An unread one may be the successor of one that left.
    fn list(&self) -> Result<Vec<Reference>, Error> {
        let mut listed = Vec::new();
        for reading in self.listings[0].pages.iter().map(|page| &page.reading) {
            listed.extend(reading.references.iter().cloned());
            for link in &reading.links {
                listed.extend(self.documents.references(link)?);
            }
        }
        let mut seen = HashSet::new();
        listed.retain(|reference| seen.insert(reference.clone()));
        Ok(listed)
    }
}
