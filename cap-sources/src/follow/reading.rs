//! What an answer holds: its alerts, its links, and whether any may be missing.

use crate::Part;
use crate::follow::error::{Error, shown};
use crate::follow::event::Found;
use crate::follow::fetch::{Fetcher, Request};
use crate::follow::mark::{self, Mark};
use crate::follow::network::Reach;
use cap_validate::references::Reference;
use cap_validate::{Container, Document, Level, Report};
use reqwest::Url;
use std::collections::HashSet;
use std::sync::Arc;

/// From the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flaw {
    /// An alert that the reader refuses, or an entry with none. Fetching again would change nothing.
    Gap,
    /// A NINA alert came without its shapes.
    Shapeless,
    /// Something in it is not CAP at all.
    Damaged,
    /// It is cut short or ill-formed, or over a limit.
    Cut,
    /// It gives nothing, and is no empty list either. So is an error page.
    Useless,
}

#[derive(Clone)]
pub struct Link {
    pub url: Url,
    pub reach: Reach,
    /// Changes when the entries that give the link do.
    pub mark: Mark,
}

#[derive(Default)]
pub struct Reading {
    /// Of every alert, and of those that could be read.
    pub marks: Vec<Mark>,
    pub references: Vec<Reference>,
    /// Those that were not known.
    pub found: Vec<(Mark, Found)>,
    pub links: Vec<Link>,
    pub next: Option<Url>,
    /// The worst.
    pub flaw: Option<(Flaw, Error)>,
    pub is_nws: bool,
}

/// A body and where it came from.
pub struct Body {
    pub url: Url,
    pub reach: Reach,
    pub bytes: Vec<u8>,
}

impl Body {
    pub async fn fetch(fetcher: &Fetcher, request: Request) -> Result<Self, Error> {
        let answer = fetcher.get(request).await?;
        Ok(Self { url: answer.url, reach: answer.reach, bytes: answer.body.unwrap_or_default() })
    }

    /// Reads it, with NINA's shapes if it needs them, and says why if those could not be had.
    /// `digest` runs off the runtime too.
    pub async fn parts<T: Send + 'static>(
        self,
        fetcher: &Fetcher,
        digest: impl FnOnce(Vec<Part>) -> T + Send + 'static,
    ) -> Result<(T, Option<Error>), Error> {
        let Self { mut url, reach, bytes } = self;
        let shapes_path = url.path().strip_suffix(".json").map(|stem| format!("{stem}.geojson"));
        let first = fetcher.client.read(move |reader| {
            let mut needs_shapes = false;
            let parts = crate::read_with_shapes(reader, &bytes, || {
                needs_shapes = true;
                None
            });
            match shapes_path.filter(|_| needs_shapes) {
                Some(path) => Err((path, bytes, digest)),
                None => Ok(digest(parts)),
            }
        });
        let (path, bytes, digest) = match first.await? {
            Ok(digested) => return Ok((digested, None)),
            Err(again) => again,
        };
        url.set_path(&path);
        let accept = "application/geo+json, */*;q=0.5";
        let request = Request { accept, takes_gzip: false, ..fetcher.document(url.clone(), reach) };
        let shapes = Self::fetch(fetcher, request).await;
        let second = fetcher.client.read(move |reader| {
            let is_whole = |bytes: &[u8]| serde_json::from_slice::<serde::de::IgnoredAny>(bytes).is_ok();
            let shapes = shapes.and_then(|Self { bytes, .. }| match crate::is_shapes(&bytes) && is_whole(&bytes) {
                true => Ok(bytes),
                false => Err(Error::at(&url, "the answer is not an alert's shapes")),
            });
            (digest(crate::read_with_shapes(reader, &bytes, || shapes.clone().ok())), shapes.err())
        });
        second.await
    }

    pub async fn read(self, fetcher: &Arc<Fetcher>, known: Arc<HashSet<Mark>>) -> Result<Reading, Error> {
        let (url, reach, own) = (self.url.clone(), self.reach, fetcher.clone());
        let digest = move |parts: Vec<Part>| {
            let mut reading = Reading::default();
            parts.into_iter().for_each(|part| reading.add(part.document, &url, reach, &own, &known));
            reading
        };
        let (mut reading, shapeless) = self.parts(fetcher, digest).await?;
        shapeless.into_iter().for_each(|error| reading.note(Flaw::Shapeless, || error));
        Ok(reading)
    }
}

impl Reading {
    pub fn is_empty(&self) -> bool {
        self.marks.is_empty() && self.links.is_empty()
    }

    pub fn has(&self, least: Flaw) -> bool {
        self.flaw.as_ref().is_some_and(|(flaw, _)| *flaw >= least)
    }

    pub fn note(&mut self, flaw: Flaw, error: impl FnOnce() -> Error) {
        if !self.has(flaw) {
            self.flaw = Some((flaw, error()));
        }
    }

    fn add(&mut self, document: Document, url: &Url, reach: Reach, fetcher: &Fetcher, known: &HashSet<Mark>) {
        let error = |lead: &str, cause: &str| Error::at(url, format_args!("{lead}{}", fetcher.source.scrub(cause)));
        if let Some(cause) = why_useless(&document) {
            return self.note(Flaw::Useless, || error("the answer holds no alert: ", cause));
        }
        if !document.is_whole() {
            self.note(Flaw::Cut, || error("only part of the answer can be read: ", first_error(&document)));
        }
        if document.bare_entries() > 0 {
            self.note(Flaw::Gap, || error("an entry neither holds an alert nor links to one", ""));
        }
        self.is_nws |= document.form() == Some(crate::dialects::nws::FORM);
        let next = document.next_page().map(|next| url.join(next));
        if let Some(Err(cause)) = next {
            self.note(Flaw::Cut, || error("the link to the next page is no URL: ", &cause.to_string()));
        }
        self.next = next.and_then(Result::ok).or(self.next.take());
        for (link, mark) in document.links().iter().zip(document.link_marks()) {
            match url.join(link) {
                Ok(url) => self.links.push(Link { url, reach, mark: *mark }),
                Err(cause) => self.note(Flaw::Damaged, || error("a link is no URL: ", &cause.to_string())),
            }
        }
        // Elsewhere, only such a refusal shows that the list itself is cut short.
        let has_frame =
            !matches!(document.container(), None | Some(Container::Json | Container::Other | Container::Sequence));
        let (address, damage) = (shown(url), if has_frame { Flaw::Damaged } else { Flaw::Cut });
        for report in document.into_alerts() {
            match report.alert() {
                Ok(alert) if fetcher.source.ends_when_absent => self.references.push(reference(alert)),
                Ok(_) => {}
                Err(_) => {
                    let flaw = if is_cap(&report) { Flaw::Gap } else { damage };
                    self.note(flaw, || error("an alert cannot be read: ", refusal(&report)));
                }
            }
            let mark = mark::of_report(&report);
            self.marks.push(mark);
            self.found.extend((!known.contains(&mark)).then(|| (mark, Found::new(report, &address))));
        }
    }
}

pub fn reference(alert: &cap_validate::Alert) -> Reference {
    Reference { sender: alert.sender().clone(), identifier: alert.identifier().clone(), sent: alert.sent() }
}

/// Whether it is a whole CAP document, even if a refused one.
fn is_cap(report: &Report) -> bool {
    let is_broken = |error: &cap_validate::Error| error.findings().iter().any(|found| found.rule == "xml-well-formed");
    report.version().is_some() && !report.alert().is_err_and(is_broken)
}

fn refusal(report: &Report) -> &str {
    report.alert().err().and_then(|error| error.findings().first()).map_or("", |finding| &finding.message)
}

fn first_error(document: &Document) -> &str {
    let errors = || document.findings().iter().filter(|finding| finding.level == Level::Error);
    let fatal = errors().find(|finding| finding.rule.starts_with("xml-") || finding.rule == "limit-exceeded");
    fatal.or(errors().next()).map_or("it is damaged", |finding| &finding.message)
}

fn why_useless(document: &Document) -> Option<&str> {
    let is_empty_page = document.next_page().is_some() && document.bare_entries() == 0;
    match document.alerts() {
        _ if !document.links().is_empty() => None,
        reports @ [first, ..] if !reports.iter().any(is_cap) => Some(refusal(first)),
        [] if !document.is_whole() => Some(first_error(document)),
        [] if !document.is_quiet() && !is_empty_page => Some("no entry holds one or links to one"),
        _ => None,
    }
}
