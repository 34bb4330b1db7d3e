use crate::findings::error::Error;
use crate::findings::finding::{Finding, Level};
use crate::findings::log::Outcome;
use crate::model::any_version::Alert;
use crate::version::Version;
use std::fmt;

/// Everything that a [`Reader`](crate::Reader) learned about one alert.
#[derive(Clone, Debug)]
pub struct Report {
    outcome: Outcome<Alert>,
    pub(super) source: Option<Source>,
    pub(super) json: Option<Source>,
}

/// It has a `Debug` of its own, since the text may hold a CAP 1.0 password.
#[derive(Clone)]
pub(super) struct Source(pub Box<[u8]>);

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({} bytes)", self.0.len())
    }
}

impl Report {
    pub(super) fn new(outcome: Outcome<Alert>) -> Self {
        Self { outcome, source: None, json: None }
    }

    /// The alert's XML as a document of its own, if it came as XML and the reader
    /// [keeps sources](crate::Reader::keep_sources). This is what a signature covers.
    pub fn source(&self) -> Option<&[u8]> {
        self.source.as_ref().map(|source| &*source.0)
    }

    /// The alert's own JSON, in UTF-8, if it came as JSON in a [`Document`](crate::Document) and the
    /// reader [keeps sources](crate::Reader::keep_sources).
    pub fn json_source(&self) -> Option<&[u8]> {
        self.json.as_ref().map(|source| &*source.0)
    }

    /// The findings, in document order.
    pub fn findings(&self) -> &[Finding] {
        &self.outcome.findings.kept
    }

    /// How many more findings there were than [`Limits::findings`](crate::Limits::findings) allows.
    pub fn omitted(&self) -> usize {
        self.outcome.findings.omitted()
    }

    /// The number of findings at this level, omitted ones included.
    pub fn count(&self, level: Level) -> usize {
        self.outcome.findings.count(level)
    }

    /// Whether no finding is an error.
    pub fn conforms(&self) -> bool {
        self.count(Level::Error) == 0
    }

    /// The alert's version, if the document is CAP at all.
    pub fn version(&self) -> Option<Version> {
        self.outcome.version
    }

    /// Whether the alert carries an XML signature, valid or not. Writing the alert drops it.
    pub fn is_signed(&self) -> bool {
        self.outcome.signed
    }

    /// The alert, or why the reader's policy refused it.
    pub fn alert(&self) -> Result<&Alert, &Error> {
        self.outcome.alert.as_ref()
    }

    /// The alert, or why the reader's policy refused it.
    pub fn into_alert(self) -> Result<Alert, Error> {
        self.outcome.alert
    }
}
