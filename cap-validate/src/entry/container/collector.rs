//! Gathers the reports on a document's alerts, within the limits of a feed.

#[cfg(feature = "json")]
use crate::entry::container::bad_bytes::BadBytes;
use crate::entry::container::checks::FEED_NO_ALERTS;
use crate::entry::container::document::Document;
use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::entry::report::Report;
use crate::findings::finding::Level;
use crate::findings::limits::{LIMIT_EXCEEDED, Limits};
use crate::findings::log::{Cost, Detail, Log, over_limit};
use crate::findings::path::Path;
use crate::findings::rule::Rule;
use crate::formats::container::Container;
use crate::formats::xml::decode::report_invalid;
use crate::formats::xml::locate::{Source, locate};
use std::collections::HashMap;
use std::fmt::Display;
use std::hash::{DefaultHasher, Hasher};

/// Once a feed's alerts have this many times one alert's limit of findings, each keeps one.
const FEED_FINDINGS_FACTOR: usize = 100;

/// What had to be assumed or left out to make CAP of an alert that came in another form.
#[derive(Clone, Debug)]
pub struct Note {
    rule: &'static Rule,
    message: String,
    repair: String,
}

impl Note {
    /// `message` says what was found, and `repair` what was done about it.
    pub fn new(rule: &'static Rule, message: impl Display, repair: impl Display) -> Self {
        Self { rule, message: message.to_string(), repair: repair.to_string() }
    }
}

/// Makes a [`Document`] of a form that this crate does not know, with the policy, rules and
/// limits of a [`Reader`]. The crate `cap-sources` reads issuers' JSON with it.
///
/// ```
/// use cap_validate::{Collector, Reader};
///
/// let xml = "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>
///     <identifier>a</identifier><sender>b</sender><sent>2026-01-02T03:04:05-00:00</sent>
///     <status>Test</status><msgType>Alert</msgType><scope>Public</scope></alert>";
/// let reader = Reader::new();
/// let mut collector = Collector::new(&reader);
/// collector.name("our archive");
/// collector.alert(xml.into(), &[]);
/// let document = collector.finish();
/// assert_eq!((document.form(), document.alerts().len()), (Some("our archive"), 1));
/// ```
pub struct Collector<'r> {
    pub(super) reader: &'r Reader,
    /// The findings about the document itself.
    pub(super) log: Log<'r>,
    pub(super) form: Option<(Container, &'static str)>,
    /// How many entries were seen, with an alert or not, and how many held only a summary of one.
    pub(super) entries: usize,
    pub(super) summaries: usize,
    pub(super) bare_entries: usize,
    pub(super) next_page: Option<String>,
    /// Whether the next alert stands where the bytes were not in the document's encoding.
    pub(super) has_bad_bytes: bool,
    #[cfg(feature = "json")]
    pub(super) bad_bytes: BadBytes,
    pub(super) alerts: Vec<Report>,
    links: Vec<String>,
    link_marks: Vec<u64>,
    /// The place of each in `links`.
    known_links: HashMap<String, usize>,
    findings_kept: usize,
    is_full: bool,
}

impl<'r> Collector<'r> {
    /// Starts a document.
    pub fn new(reader: &'r Reader) -> Self {
        Self {
            reader,
            log: Log::new(&reader.settings),
            form: None,
            entries: 0,
            summaries: 0,
            bare_entries: 0,
            next_page: None,
            has_bad_bytes: false,
            #[cfg(feature = "json")]
            bad_bytes: BadBytes::default(),
            alerts: Vec::new(),
            links: Vec::new(),
            link_marks: Vec::new(),
            known_links: HashMap::new(),
            findings_kept: 0,
            is_full: false,
        }
    }

    /// The reader's limits.
    pub fn limits(&self) -> Limits {
        self.reader.settings.limits
    }

    /// Names the document's form, unless it has been named.
    pub fn name(&mut self, form: &'static str) {
        if !matches!(self.form, Some((Container::Other, _))) {
            self.form = Some((Container::Other, form));
        }
    }

    /// Checks an alert. Its findings get no positions, since it is not the document's own text.
    pub fn alert(&mut self, input: Input<'_>, notes: &[Note]) {
        let Some(mut log) = self.next_log() else { return };
        if self.has_bad_bytes {
            report_invalid("UTF-8", 0, "read as Windows-1252 wherever they are not", &mut log);
        }
        let alert = self.reader.examine(input, &mut log);
        log.muted = log.settings.schema_only;
        for Note { rule, message, repair } in notes {
            log.add(rule, Cost::Free, || Detail::new(Path::ALERT, message).repair(repair));
        }
        log.forget_positions();
        self.push(self.reader.report(log.close(alert), input));
    }

    /// Counts an alert that cannot be read, so that its loss is seen.
    pub fn refuse(&mut self, rule: &'static Rule, message: impl Display) {
        let Some(mut log) = self.next_log() else { return };
        let nothing = log.fail(rule, || Detail::new("/", message));
        self.push(Report::new(log.close(nothing)));
    }

    /// Counts an alert, or several, that cannot be read because they are over a limit.
    pub fn refuse_over(&mut self, limit: usize, unit: &str) {
        self.refuse(&LIMIT_EXCEEDED, over_limit(limit, unit));
    }

    /// Reports on the document itself, which is then not [quiet](Document::is_quiet).
    pub fn report(&mut self, rule: &'static Rule, message: impl Display) {
        self.entries += 1;
        self.log.add(rule, Cost::Free, || Detail::new("/", message));
    }

    /// Lists the address of an alert that the document does not hold.
    pub fn link(&mut self, address: &str) {
        self.link_from(address, "");
    }

    /// Like [`link`](Self::link), with the text of the entry that gives it, for its [mark](Document::link_marks).
    pub fn link_from(&mut self, address: &str, entry: &str) {
        if !self.has_room(self.links.len()) {
            return;
        }
        let place = *self.known_links.entry(address.to_owned()).or_insert(self.links.len());
        if place == self.links.len() {
            self.links.push(address.to_owned());
            self.link_marks.push(0);
        }
        let mut hasher = DefaultHasher::new();
        hasher.write(entry.as_bytes());
        // A sum, so that the order of the entries does not count.
        self.link_marks[place] = self.link_marks[place].wrapping_add(hasher.finish());
    }

    /// Gives the address of the document's next page.
    pub fn next_page(&mut self, address: &str) {
        self.next_page = Some(address.to_owned());
    }

    /// The document.
    pub fn finish(mut self) -> Document {
        let is_empty = self.alerts.is_empty() && self.links.is_empty() && self.entries == 0;
        let is_envelope = matches!(self.form, None | Some((Container::Edxl | Container::Soap, _)));
        let is_quiet = is_empty && !is_envelope && !self.log.has_failed();
        if self.alerts.is_empty() && !self.is_full {
            self.report_no_alerts(is_quiet);
        }
        let is_whole = !self.is_full && !self.log.has_failed();
        let Self { form, log, alerts, links, link_marks, next_page, bare_entries, .. } = self;
        let form = form.or((alerts.len() != 1).then_some((Container::Other, Container::Other.name())));
        let findings = log.close(None::<()>).findings;
        Document { form, findings, alerts, links, link_marks, next_page, bare_entries, is_quiet, is_whole }
    }

    fn report_no_alerts(&mut self, is_quiet: bool) {
        let message = match (self.summaries, self.links.len()) {
            _ if is_quiet => "the feed is empty: it holds no CAP alert, and links to none".to_owned(),
            (0, 0) => "the feed holds no CAP alert, and links to none".to_owned(),
            (0, links) => format!("the feed holds no CAP alert, only links ({links}), which are not fetched"),
            (summaries, links) => format!(
                "the feed holds no CAP alert: its entries hold only summaries ({summaries}) and links ({links}), which are not fetched"
            ),
        };
        let level = match self.log.settings.schema_only {
            // A schema validator would not pass a document with nothing of CAP in it.
            true => Level::Error,
            false if is_quiet => Level::Info,
            false => Level::Warning,
        };
        self.log.add_at_level(&FEED_NO_ALERTS, level, Cost::Free, || Detail::new("/", message));
    }

    /// Gives the findings about an XML document itself their positions.
    pub(super) fn locate(&mut self, text: &str) {
        locate(&mut self.log, &mut Source::new(text), 0..text.len());
    }

    /// Whether reading goes on: not once a limit on the whole has stopped it.
    pub(super) fn within_limit(&mut self, amount: usize, limit: usize, unit: &str) -> Option<()> {
        self.is_full = self.is_full || self.log.within_limit(amount, limit, unit).is_none();
        (!self.is_full).then_some(())
    }

    pub(super) fn stop(&mut self) {
        self.is_full = true;
    }

    #[cfg(feature = "json")]
    pub(super) fn is_stopped(&self) -> bool {
        self.is_full
    }

    fn has_room(&mut self, taken: usize) -> bool {
        self.within_limit(taken + 1, self.limits().feed_alerts, "alerts in a feed").is_some()
    }

    /// The log for one more alert, if there is room for one.
    pub(super) fn next_log(&mut self) -> Option<Log<'r>> {
        let mut log = self.has_room(self.alerts.len()).then(|| Log::new(&self.reader.settings))?;
        if self.findings_kept / FEED_FINDINGS_FACTOR >= self.limits().findings {
            log.room = 1;
        }
        Some(log)
    }

    pub(super) fn push(&mut self, report: Report) {
        self.findings_kept += report.findings().len();
        self.alerts.push(report);
    }
}
