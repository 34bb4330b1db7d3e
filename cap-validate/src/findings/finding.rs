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

/// The findings that were kept, and a count of them all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub kept: Vec<Finding>,
    /// Indexed by level.
    pub counts: [usize; 3],
}

impl Tally {
    pub(crate) fn count(&self, level: Level) -> usize {
        self.counts[level as usize]
    }

    pub(crate) fn omitted(&self) -> usize {
        self.counts.iter().sum::<usize>().saturating_sub(self.kept.len())
    }
}
