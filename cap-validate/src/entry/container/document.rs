use crate::entry::report::Report;
use crate::findings::finding::{Finding, Level, Tally};
use crate::formats::container::Container;

/// What a [`Reader`](crate::Reader) learned about an alert, or about a feed and the alerts in it.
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
    pub(super) form: Option<(Container, &'static str)>,
    pub(super) findings: Tally,
    pub(super) alerts: Vec<Report>,
    pub(super) links: Vec<String>,
    pub(super) link_marks: Vec<u64>,
    pub(super) next_page: Option<String>,
    pub(super) bare_entries: usize,
    pub(super) is_quiet: bool,
    pub(super) is_whole: bool,
}

impl Document {
    /// The kind of feed, or `None` if the document was taken as one alert.
    pub fn container(&self) -> Option<Container> {
        self.form.map(|(container, _)| container)
    }

    /// The name of that kind, such as `Atom`, or the name that a [`Collector`](crate::Collector) was given.
    pub fn form(&self) -> Option<&str> {
        self.form.map(|(_, name)| name)
    }

    /// Whether it is a whole feed with nothing in it, as on a calm day.
    pub fn is_quiet(&self) -> bool {
        self.is_quiet
    }

    /// Whether the feed around the alerts was read to its end: not cut short, ill-formed or over a limit.
    ///
    /// An alert that is itself damaged is a refusal among the [`alerts`](Self::alerts).
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// How many entries neither hold an alert nor link to one.
    pub fn bare_entries(&self) -> usize {
        self.bare_entries
    }

    /// The findings about the feed itself.
    pub fn findings(&self) -> &[Finding] {
        &self.findings.kept
    }

    /// Those of them that may mean that an alert was missed. The others do not concern its alerts.
    pub fn losses(&self) -> impl Iterator<Item = &Finding> {
        self.findings().iter().filter(|finding| match finding.rule {
            "xml-well-formed" | "xml-dtd" | "limit-exceeded" | "feed-no-alerts" | "dialect-changed" => !self.is_quiet,
            "xml-encoding" => self.alerts.is_empty() && !self.is_quiet,
            _ => false,
        })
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

    /// The addresses of the CAP documents that entries link to, unchecked and each once. They are never fetched.
    pub fn links(&self) -> &[String] {
        &self.links
    }

    /// For each link, a number that changes when the entries that give it do. It may differ between builds.
    pub fn link_marks(&self) -> &[u64] {
        &self.link_marks
    }

    /// The address of the feed's next page, unchecked.
    pub fn next_page(&self) -> Option<&str> {
        self.next_page.as_deref()
    }

    /// Whether neither the feed nor any alert has an error.
    pub fn conforms(&self) -> bool {
        self.count(Level::Error) == 0 && self.alerts.iter().all(Report::conforms)
    }
}
