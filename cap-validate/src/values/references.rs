//! References to earlier messages.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::{Quoted, words};
use crate::values::datetime::DateTime;
use crate::values::id::Id;
use crate::values::spelling::{Output, Spelled};
use crate::values::time_text;
use std::fmt;
use std::str::FromStr;

rules! {
    STANDARD {
        REFERENCES_FORM "references-form" Error [section: Some("3.2.1")]
            "From 1.1 on, each reference is `sender,identifier,sent`."
            "Copy the three values from the earlier message, with commas and no spaces.";
    }
}

/// An earlier message, written `sender,identifier,sent`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    /// Its originator.
    pub sender: Id,
    /// Its identifier.
    pub identifier: Id,
    /// When it was issued.
    pub sent: DateTime,
}

impl Reference {
    /// `assumed` is the offset of a time that has none.
    pub(crate) fn parse(text: &str, assumed: Option<chrono::FixedOffset>) -> Result<Self, ValueError> {
        let mut commas = memchr::memchr_iter(b',', text.as_bytes());
        let (Some(first), Some(second), None) = (commas.next(), commas.next(), commas.next()) else {
            return Err(invalid!(REFERENCES_FORM, "found {}, expected `sender,identifier,sent`", Quoted(text)));
        };
        let part = |name: &'static str| {
            move |cause| invalid!(REFERENCES_FORM, "the {name} in {} is unusable: {cause}", Quoted(text))
        };
        Ok(Self {
            sender: text[..first].parse().map_err(part("sender"))?,
            identifier: text[first + 1..second].parse().map_err(part("identifier"))?,
            sent: time_text::parse(&text[second + 1..], assumed).map_err(part("time"))?.time,
        })
    }
}

impl FromStr for Reference {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        Self::parse(text, None)
    }
}

pub(super) fn write_triple(sender: &str, identifier: &str, sent: DateTime, out: &mut impl Output) {
    for part in [sender, identifier] {
        out.text(part);
        out.plain().push(b',');
    }
    out.plain().extend_from_slice(&sent.to_ascii());
}

impl Spelled for Reference {
    fn spell(&self, out: &mut impl Output) {
        write_triple(&self.sender, &self.identifier, self.sent, out);
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(f)
    }
}

/// References separated by white space.
///
/// ```
/// use cap_validate::references::References;
///
/// let references: References = "a@example.org,1,2026-05-06T07:08:09+00:00".parse()?;
/// assert_eq!(references[0].identifier, "1");
/// assert_eq!(references.to_string(), "a@example.org,1,2026-05-06T07:08:09-00:00");
/// assert!("a@example.org,1".parse::<References>().is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct References(Vec<Reference>);

super::list_like!(References of Reference);

impl References {
    /// Reads CAP's own form and nothing else.
    pub(crate) fn parse_exact(text: &str) -> Option<Self> {
        let mut references = Vec::new();
        let mut rest = cap_generated::xml::trim(text);
        while !rest.is_empty() {
            let mut commas = memchr::memchr_iter(b',', rest.as_bytes());
            let (first, second) = (commas.next()?, commas.next()?);
            let (time, after) = rest[second + 1..].split_at_checked(25)?;
            let (sender, identifier) = (Id::new(&rest[..first]).ok()?, Id::new(&rest[first + 1..second]).ok()?);
            references.push(Reference { sender, identifier, sent: time_text::parse_exact(time)? });
            rest = after.trim_ascii_start();
            (after.is_empty() || rest.len() < after.len()).then_some(())?;
        }
        Some(Self(references))
    }
}

impl FromStr for References {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        words(text).map(str::parse).collect()
    }
}
