//! Feeds and envelopes that carry alerts or link to them.
//!
//! A feed is cut into its alerts and entries before anything is parsed, and each piece is
//! parsed alone, so that one broken entry hides no other.

mod checks;
mod split;

use crate::finding::Findings;
use crate::read::decode::decode;
use crate::read::locate::Source;
use crate::read::log::{Cost, Detail, Log};
use crate::read::markup::Tokens;
use crate::read::{prepare::Declaration, xml};
use crate::{Finding, Input, Level, Reader, Report, rules};
use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

/// Once a feed's alerts have this many times one alert's limit of findings, each keeps one.
const FEED_FINDINGS_FACTOR: usize = 100;

/// A kind of document that carries alerts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// An Atom feed.
    Atom,
    /// An RSS 2.0 feed.
    Rss,
    /// An EDXL-DE distribution.
    Edxl,
    /// A bare `<alerts>` wrapper.
    Alerts,
}

impl Container {
    pub(crate) fn from_root(local_name: &str) -> Option<Self> {
        match local_name {
            "feed" => Some(Self::Atom),
            "rss" => Some(Self::Rss),
            "EDXLDistribution" => Some(Self::Edxl),
            "alerts" => Some(Self::Alerts),
            _ => None,
        }
    }

    /// Looks at the start of the input alone, so that the right limit is known before it is decoded.
    pub(crate) fn sniff(input: Input<'_>) -> Option<Self> {
        let root_in = |length: usize| {
            let head = match input {
                Input::Xml(bytes) => decode(&bytes[..bytes.len().min(length)], &mut Log::quiet(&Reader::new()))?,
                Input::XmlText(text) => text[..text.floor_char_boundary(length)].into(),
                #[cfg(any(feature = "json", feature = "prost"))]
                _ => return None,
            };
            let root = Tokens::after_header(&head).find(|token| token.opens());
            root.filter(|root| root.start + root.name().len() + 1 < head.len())
                .map(|root| Self::from_root(root.local_name()))
        };
        root_in(512).or_else(|| root_in(1 << 16))?
    }

    /// The name of the elements that each stand for one alert.
    fn entry_name(self) -> Option<&'static str> {
        match self {
            Self::Atom => Some("entry"),
            Self::Rss => Some("item"),
            Self::Edxl => Some("contentObject"),
            Self::Alerts => None,
        }
    }
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Atom => "Atom",
            Self::Rss => "RSS",
            Self::Edxl => "EDXL-DE",
            Self::Alerts => "alerts",
        })
    }
}

/// What a [`Reader`] learned about an alert, or about a feed and the alerts in it.
///
/// ```
/// use cap_validate::{Container, Reader};
///
/// let feed = Reader::new().check_document(
///     "<rss version='2.0'><channel><pubDate>Fri, 02 Jan 2026 03:04:05 GMT</pubDate>
///      <item><title>Gale</title><guid>1</guid><link>https://example.org/1.cap</link></item>
///      </channel></rss>",
/// );
/// assert_eq!(feed.container(), Some(Container::Rss));
/// assert_eq!(feed.links(), ["https://example.org/1.cap"]);
/// assert!(feed.alerts().is_empty());
/// assert_eq!(feed.findings()[0].rule, "feed-no-alerts");
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    container: Option<Container>,
    findings: Findings,
    alerts: Vec<Report>,
    links: Vec<String>,
}

impl Document {
    /// The kind of feed, or `None` if the document was taken as one alert.
    pub fn container(&self) -> Option<Container> {
        self.container
    }

    /// The findings about the feed itself.
    pub fn findings(&self) -> &[Finding] {
        &self.findings.kept
    }

    /// How many more findings about the feed itself there were than the limit allows.
    pub fn omitted(&self) -> usize {
        self.findings.omitted()
    }

    /// The number of findings about the feed itself at this level, omitted ones included.
    pub fn count(&self, level: Level) -> usize {
        self.findings.count(level)
    }

    /// A report for each alert. Paths start at the alert, and positions are in the outer document.
    pub fn alerts(&self) -> &[Report] {
        &self.alerts
    }

    /// A report for each alert.
    pub fn into_alerts(self) -> Vec<Report> {
        self.alerts
    }

    /// The addresses of the CAP documents that entries link to, unchecked. They are never fetched.
    pub fn links(&self) -> &[String] {
        &self.links
    }

    /// Whether neither the feed nor any alert has an error.
    pub fn conforms(&self) -> bool {
        self.count(Level::Error) == 0 && self.alerts.iter().all(Report::conforms)
    }
}

impl Reader {
    /// Checks an alert, or a feed and every alert in it.
    pub fn check_document<'a>(&self, input: impl Into<Input<'a>>) -> Document {
        let input = input.into();
        let Some(container) = Container::sniff(input) else {
            return Document {
                container: None,
                findings: Findings::default(),
                alerts: vec![self.check_input(input)],
                links: Vec::new(),
            };
        };
        let mut feed = Feed {
            container,
            log: Log::new(self),
            alerts: Vec::new(),
            links: Vec::new(),
            findings_kept: 0,
            bad_bytes: Vec::new(),
        };
        feed.read(input);
        let Feed { log, alerts, links, .. } = feed;
        Document { container: Some(container), findings: log.into_report(None).findings, alerts, links }
    }
}

struct Feed<'r> {
    container: Container,
    log: Log<'r>,
    alerts: Vec<Report>,
    links: Vec<String>,
    findings_kept: usize,
    /// Where, in the decoded text, the bytes were not in the feed's encoding.
    bad_bytes: Vec<usize>,
}

impl Feed<'_> {
    fn read(&mut self, input: Input<'_>) -> Option<()> {
        self.log.within_limit(input.as_bytes().len(), self.log.reader.limits.feed_bytes, "bytes for a feed")?;
        let text = match input {
            Input::XmlText(text) => Cow::Borrowed(text),
            _ => decode(input.as_bytes(), &mut self.log)?,
        };
        self.bad_bytes = std::mem::take(&mut self.log.bad_bytes);
        let is_whole = split::walk(&text, self).is_some();
        if is_whole && self.alerts.is_empty() {
            let message = match self.links.len() {
                0 => "the feed holds no CAP alert, and links to none".to_owned(),
                links => format!("the feed holds no CAP alert, only links ({links}), which are not fetched"),
            };
            // A schema validator would not pass a document with nothing of CAP in it.
            let level = if self.log.reader.schema_only { Level::Error } else { Level::Warning };
            self.log.add_at_level(&rules::FEED_NO_ALERTS, level, Cost::Free, || Detail::new("/", message).at(0..0));
        }
        self.log.locate(&mut Source::new(&text), 0..text.len());
        Some(())
    }

    /// Checks the alert at `part` of the source, or else the `escaped` one that stands there as text.
    fn add_alert(
        &mut self,
        source: &mut Source<'_>,
        part: Range<usize>,
        escaped: Option<&str>,
        inherited: &[Declaration<'_>],
    ) -> Option<()> {
        let reader = self.log.reader;
        self.log.within_limit(self.alerts.len() + 1, reader.limits.feed_alerts, "alerts in a feed")?;
        let mut log = Log::new(reader);
        if self.findings_kept / FEED_FINDINGS_FACTOR >= reader.limits.findings {
            log.room = 1;
        }
        if let Some(at) =
            self.bad_bytes.get(self.bad_bytes.partition_point(|at| *at < part.start)).filter(|at| part.contains(at))
        {
            crate::read::decode::report_invalid(
                "in the feed's encoding",
                at - part.start,
                "read as Windows-1252 wherever they are not",
                &mut log,
            );
        }
        let text = escaped.unwrap_or(&source.text[part.clone()]);
        let alert = log
            .within_limit(text.len(), reader.limits.alert_bytes, "bytes for an alert")
            .and_then(|()| xml::examine(text, inherited, &mut log));
        if escaped.is_some() {
            log.point_all_at_start();
        }
        log.locate(source, part);
        let report = log.into_report(alert);
        self.findings_kept += report.findings().len();
        self.alerts.push(report);
        Some(())
    }
}
