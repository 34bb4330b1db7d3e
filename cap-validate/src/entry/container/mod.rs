//! Feeds and envelopes that carry alerts or link to them.
//!
//! A feed is cut into its alerts and entries before anything is parsed, and each piece is
//! parsed alone, so that one broken entry hides no other.

pub(crate) mod checks;
mod split;

use crate::entry::container::checks::FEED_NO_ALERTS;
use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::entry::report::Report;
use crate::findings::finding::{Finding, Level, Tally};
use crate::findings::log::{Cost, Detail, Log};
use crate::findings::settings::Settings;
use crate::formats::container::Container;
use crate::formats::xml::decode::decode;
use crate::formats::xml::locate::{Source, locate};
use crate::formats::xml::markup::Tokens;
use crate::formats::xml::prepare::Declaration;
use crate::formats::xml::read::read_alert;
use crate::meaning::judge::Profiles;
use std::borrow::Cow;
use std::ops::Range;

/// Once a feed's alerts have this many times one alert's limit of findings, each keeps one.
const FEED_FINDINGS_FACTOR: usize = 100;

/// Looks at the start of the input alone, so that the right limit is known before it is decoded.
pub(crate) fn sniff(input: Input<'_>) -> Option<Container> {
    let root_in = |length: usize| {
        let head = match input {
            Input::Xml(bytes) => decode(&bytes[..bytes.len().min(length)], &mut Log::quiet(&Settings::default()))?,
            Input::XmlText(text) => text[..text.floor_char_boundary(length)].into(),
            #[cfg(any(feature = "json", feature = "prost"))]
            _ => return None,
        };
        let root = Tokens::after_header(&head).find(|token| token.opens());
        root.filter(|root| root.start + root.name().len() + 1 < head.len())
            .map(|root| Container::from_root(root.local_name()))
    };
    root_in(512).or_else(|| root_in(1 << 16))?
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
    findings: Tally,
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
        let Some(container) = sniff(input) else {
            return Document {
                container: None,
                findings: Tally::default(),
                alerts: vec![self.check_input(input)],
                links: Vec::new(),
            };
        };
        let mut feed = Feed {
            container,
            profiles: &self.profiles,
            log: Log::new(&self.settings),
            alerts: Vec::new(),
            links: Vec::new(),
            findings_kept: 0,
            bad_bytes: Vec::new(),
        };
        feed.read(input);
        let Feed { log, alerts, links, .. } = feed;
        Document { container: Some(container), findings: log.close(None::<()>).findings, alerts, links }
    }
}

struct Feed<'r> {
    container: Container,
    profiles: &'r Profiles,
    log: Log<'r>,
    alerts: Vec<Report>,
    links: Vec<String>,
    findings_kept: usize,
    /// Where, in the decoded text, the bytes were not in the feed's encoding.
    bad_bytes: Vec<usize>,
}

impl Feed<'_> {
    fn read(&mut self, input: Input<'_>) -> Option<()> {
        self.log.within_limit(input.as_bytes().len(), self.log.settings.limits.feed_bytes, "bytes for a feed")?;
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
            let level = if self.log.settings.schema_only { Level::Error } else { Level::Warning };
            self.log.add_at_level(&FEED_NO_ALERTS, level, Cost::Free, || Detail::new("/", message).at(0..0));
        }
        locate(&mut self.log, &mut Source::new(&text), 0..text.len());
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
        let settings = self.log.settings;
        self.log.within_limit(self.alerts.len() + 1, settings.limits.feed_alerts, "alerts in a feed")?;
        let mut log = Log::new(settings);
        if self.findings_kept / FEED_FINDINGS_FACTOR >= settings.limits.findings {
            log.room = 1;
        }
        if let Some(at) =
            self.bad_bytes.get(self.bad_bytes.partition_point(|at| *at < part.start)).filter(|at| part.contains(at))
        {
            crate::formats::xml::decode::report_invalid(
                "in the feed's encoding",
                at - part.start,
                "read as Windows-1252 wherever they are not",
                &mut log,
            );
        }
        let text = escaped.unwrap_or(&source.text[part.clone()]);
        let alert = log
            .within_alert_size(text.len())
            .and_then(|()| read_alert(text, inherited, &mut log))
            .map(|typed| typed.judged(self.profiles, &mut log));
        if escaped.is_some() {
            log.point_all_at_start();
        }
        locate(&mut log, source, part);
        let report = Report(log.close(alert));
        self.findings_kept += report.findings().len();
        self.alerts.push(report);
        Some(())
    }
}
