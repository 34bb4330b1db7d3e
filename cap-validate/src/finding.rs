use crate::{Alert, Error, Version};
use std::fmt;
use std::ops::Range;

/// How much a finding matters. Only an error makes an alert non-conforming.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// Worth knowing.
    Info,
    /// A breach of advice, or a likely mistake.
    Warning,
    /// A breach of XML, of the schema, or of a MUST.
    Error,
}

impl Level {
    /// `info`, `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One thing that is wrong with a document.
///
/// Its texts hold no control character and no CAP 1.0 password, so they are safe to log.
///
/// ```
/// use cap_validate::{Level, Reader};
///
/// let report = Reader::new().check(
///     "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>
///      <identifier>a</identifier><sender>b</sender>
///      <sent>2026-01-02T03:04:05Z</sent>
///      <status>Test</status><msgType>Alert</msgType><scope>Public</scope></alert>",
/// );
/// let finding = &report.findings()[1];
/// assert_eq!((finding.rule, finding.level), ("datetime-no-zone-letter", Level::Error));
/// assert_eq!((finding.path.as_str(), finding.section), ("/alert/sent", Some("3.3.2")));
/// let position = finding.position.as_ref().unwrap();
/// assert_eq!((position.line, position.column), (3, 6));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The stable id of the [`Rule`](crate::Rule).
    pub rule: &'static str,
    /// How much it matters.
    pub level: Level,
    /// What was found and what is allowed.
    pub message: String,
    /// The element, such as `/alert/info[2]/area[1]/polygon[3]`; `/` for the whole document.
    pub path: String,
    /// Where it is in the XML; at the parent if the element is missing. JSON and protobuf have none.
    pub position: Option<Position>,
    /// The section of the CAP 1.2 standard, if the alert is CAP 1.2 and the rule comes from there.
    pub section: Option<&'static str>,
    /// How to fix it.
    pub hint: Option<String>,
    /// What the reader did about it in the alert that it returned.
    pub repair: Option<String>,
}

/// A place in an XML document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// Byte offsets into the document as UTF-8: an element with text, or the start tag of any other.
    pub span: Range<usize>,
    /// The line, or the part of a long line that is near.
    pub excerpt: String,
    /// The part of `excerpt` that `span` covers.
    pub highlight: Range<usize>,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path)?;
        if let Some(Position { line, column, .. }) = self.position {
            write!(f, " (line {line}, column {column})")?;
        }
        write!(f, ": {} [{}]", self.message, self.rule)
    }
}

/// Everything that a [`Reader`](crate::Reader) learned about one alert.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) outcome: Result<Alert, Error>,
    pub(crate) version: Option<Version>,
    pub(crate) findings: Findings,
    pub(crate) signed: bool,
}

/// The findings that were kept, and a count of them all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub kept: Vec<Finding>,
    /// Indexed by level.
    pub counts: [usize; 3],
}

impl Findings {
    pub(crate) fn count(&self, level: Level) -> usize {
        self.counts[level as usize]
    }

    pub(crate) fn omitted(&self) -> usize {
        self.counts.iter().sum::<usize>().saturating_sub(self.kept.len())
    }
}

impl Report {
    /// The findings, in document order.
    pub fn findings(&self) -> &[Finding] {
        &self.findings.kept
    }

    /// How many more findings there were than [`Limits::findings`](crate::Limits::findings) allows.
    pub fn omitted(&self) -> usize {
        self.findings.omitted()
    }

    /// The number of findings at this level, omitted ones included.
    pub fn count(&self, level: Level) -> usize {
        self.findings.count(level)
    }

    /// Whether no finding is an error.
    pub fn conforms(&self) -> bool {
        self.count(Level::Error) == 0
    }

    /// The alert's version, if the document is CAP at all.
    pub fn version(&self) -> Option<Version> {
        self.version
    }

    /// Whether the alert carries an XML signature, valid or not. Writing the alert drops it.
    pub fn is_signed(&self) -> bool {
        self.signed
    }

    /// The alert, or why the reader's policy refused it.
    pub fn alert(&self) -> Result<&Alert, &Error> {
        self.outcome.as_ref()
    }

    /// The alert, or why the reader's policy refused it.
    pub fn into_alert(self) -> Result<Alert, Error> {
        self.outcome
    }
}
