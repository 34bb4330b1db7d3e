//! A listing's pages, each fetched on condition that it has changed.

use crate::follow::error::Error;
use crate::follow::event::Found;
use crate::follow::fetch::{Fetcher, Request};
use crate::follow::mark::{self, Mark};
use crate::follow::network::Reach;
use crate::follow::protocol::Window;
use crate::follow::reading::{Body, Flaw, Reading};
use cap_validate::DateTime;
use reqwest::Url;
use reqwest::header::HeaderMap;
use std::collections::HashSet;
use std::sync::Arc;

const MOST_PAGES: usize = 100;
/// Up to this size, a digest costs less than handing it to another thread.
const SMALL_BYTES: usize = 1 << 16;

pub struct Page {
    url: Url,
    reach: Reach,
    validators: HeaderMap,
    digest: Mark,
    date: Option<DateTime>,
    pub reading: Reading,
}

/// A page as it is now.
pub enum Turned {
    Same { url: Url, validators: Option<HeaderMap>, date: Option<DateTime> },
    Changed(Box<Page>),
}

pub struct Listing {
    url: Url,
    pub window: Option<Window>,
    /// In place of the usual `Accept`.
    accept: Option<&'static str>,
    pub pages: Vec<Page>,
    /// How many pages this round has read, and when it began.
    read: usize,
    asked: DateTime,
    pub is_changed: bool,
    /// Why this round did not get to the last page.
    pub failure: Option<Error>,
}

/// Why paging must stop before `next`, after the pages at `visited`.
pub fn check_next<'a>(mut visited: impl ExactSizeIterator<Item = &'a Url>, next: &Url) -> Result<(), Error> {
    match visited.len() {
        MOST_PAGES.. => Err(Error::at(next, format_args!("the listing has more than {MOST_PAGES} pages"))),
        _ if visited.any(|url| url == next) => Err(Error::at(next, "the pages go round in a circle")),
        _ => Ok(()),
    }
}

impl Listing {
    pub fn new(url: Url, window: Option<Window>, accept: Option<&'static str>) -> Self {
        let asked = DateTime::now();
        Self { url, window, accept, pages: Vec::new(), read: 0, asked, is_changed: false, failure: None }
    }

    pub fn has_begun(&self) -> bool {
        self.read > 0
    }

    /// The request for the first page.
    pub fn begin(&mut self, fetcher: &Fetcher) -> Request {
        (self.read, self.asked, self.is_changed, self.failure) = (0, DateTime::now(), false, None);
        self.request(fetcher, self.window.as_ref().map_or_else(|| self.url.clone(), Window::url), Reach::Anywhere)
    }

    fn request(&self, fetcher: &Fetcher, url: Url, reach: Reach) -> Request {
        let mut request = fetcher.listing(url, reach);
        request.accept = self.accept.unwrap_or(request.accept);
        // What was damaged on its way has the validators of the sound one.
        let held =
            self.pages.get(self.read).filter(|page| page.url == request.url && !page.reading.has(Flaw::Shapeless));
        request.validators = held.map(|page| page.validators.clone()).unwrap_or_default();
        request
    }

    pub fn turn(
        &self,
        fetcher: Arc<Fetcher>,
        request: Request,
        known: Arc<HashSet<Mark>>,
    ) -> impl Future<Output = Result<Turned, Error>> + use<> {
        let held = self.pages.get(self.read).filter(|page| self.read == 0 || page.url == request.url);
        let lacks_shapes = |page: &&Page| matches!(page.reading.flaw, Some((Flaw::Shapeless, _)));
        let held = held.filter(|page| !lacks_shapes(page)).map(|page| page.digest);
        async move {
            let url = request.url.clone();
            let answer = fetcher.get(request).await?;
            let (reach, validators, date) = (answer.reach, answer.validators, answer.date);
            let Some(bytes) = answer.body else { return Ok(Turned::Same { url, validators: None, date }) };
            let (digest, bytes) = match bytes.len() {
                ..SMALL_BYTES => (mark::of(&[&bytes]), bytes),
                _ => fetcher.client.read(move |_| (mark::of(&[&bytes]), bytes)).await?,
            };
            if held == Some(digest) {
                return Ok(Turned::Same { url, validators: Some(validators), date });
            }
            let reading = Body { url: answer.url, reach, bytes }.read(&fetcher, known).await?;
            match &reading.flaw {
                Some((Flaw::Useless, error)) if reading.is_empty() => Err(error.clone()),
                _ => Ok(Turned::Changed(Box::new(Page { url, reach, validators, digest, date, reading }))),
            }
        }
    }

    /// Takes a page in, and gives it with its new alerts if it has changed.
    pub fn take(&mut self, turned: Turned) -> Option<(&Reading, Vec<(Mark, Found)>)> {
        let at = self.read;
        self.read += 1;
        match turned {
            Turned::Same { url, validators, date } => {
                let page = self.pages.get_mut(at)?;
                (page.url, page.date) = (url, date);
                validators.into_iter().for_each(|validators| page.validators = validators);
                None
            }
            Turned::Changed(mut page) => {
                let found = std::mem::take(&mut page.reading.found);
                match self.pages.get_mut(at) {
                    Some(held) => *held = *page,
                    None => self.pages.push(*page),
                }
                self.is_changed = true;
                Some((&self.pages[at].reading, found))
            }
        }
    }

    /// The request for the page after the one just taken, unless the listing is done.
    pub fn next(&mut self, fetcher: &Fetcher) -> Option<Request> {
        let read = self.pages.get(..self.read)?;
        let last = read.last()?;
        if let Some(next) = &last.reading.next {
            match check_next(read.iter().map(|page| &page.url), next) {
                Ok(()) => return Some(self.request(fetcher, next.clone(), last.reach)),
                // A cursor that has run out may stay where it is.
                Err(_) if last.reading.is_empty() && last.url == *next => {}
                Err(error) => self.failure = Some(error),
            }
        }
        self.is_changed |= self.pages.len() > self.read;
        self.pages.truncate(self.read);
        // By the slower of the two clocks, so that no time is skipped.
        let asked = self.pages.iter().filter_map(|page| page.date).fold(self.asked, DateTime::min);
        if self.fault(Flaw::Cut).is_none() {
            self.window.iter_mut().for_each(|window| window.advance(asked, self.is_changed));
        }
        None
    }

    /// Why an alert may be missing, going by flaws no milder than `least`.
    pub fn fault(&self, least: Flaw) -> Option<&Error> {
        let mut flaws = self.pages.iter().filter_map(|page| page.reading.flaw.as_ref());
        self.failure.as_ref().or_else(|| flaws.find(|(flaw, _)| *flaw >= least).map(|(_, error)| error))
    }
}
