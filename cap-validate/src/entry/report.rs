use crate::findings::error::Error;
use crate::findings::finding::{Finding, Level};
use crate::findings::log::Outcome;
use crate::model::any_version::Alert;
use crate::version::Version;

/// Everything that a [`Reader`](crate::Reader) learned about one alert.
#[derive(Clone, Debug)]
pub struct Report(pub(crate) Outcome<Alert>);

impl Report {
    /// The findings, in document order.
    pub fn findings(&self) -> &[Finding] {
        &self.0.findings.kept
    }

    /// How many more findings there were than [`Limits::findings`](crate::Limits::findings) allows.
    pub fn omitted(&self) -> usize {
        self.0.findings.omitted()
    }

    /// The number of findings at this level, omitted ones included.
    pub fn count(&self, level: Level) -> usize {
        self.0.findings.count(level)
    }

    /// Whether no finding is an error.
    pub fn conforms(&self) -> bool {
        self.count(Level::Error) == 0
    }

    /// The alert's version, if the document is CAP at all.
    pub fn version(&self) -> Option<Version> {
        self.0.version
    }

    /// Whether the alert carries an XML signature, valid or not. Writing the alert drops it.
    pub fn is_signed(&self) -> bool {
        self.0.signed
    }

    /// The alert, or why the reader's policy refused it.
    pub fn alert(&self) -> Result<&Alert, &Error> {
        self.0.alert.as_ref()
    }

    /// The alert, or why the reader's policy refused it.
    pub fn into_alert(self) -> Result<Alert, Error> {
        self.0.alert
    }
}
