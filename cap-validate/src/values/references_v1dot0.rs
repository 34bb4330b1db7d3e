//! CAP 1.0's references, which need not say when a message was sent.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::{Quoted, words};
use crate::values::datetime::DateTime;
use crate::values::id::Id;
use crate::values::references;
use crate::values::spelling::{Output, Spelled};
use std::fmt;
use std::str::FromStr;

rules! {
    STANDARD {
        REFERENCES_FORM_V10 "references-form-v10" Error
            "In 1.0, each reference is `identifier/sender` or `sender,identifier,sent`."
            "Copy the values from the earlier message.";
    }
}

/// An earlier message, written `identifier/sender`, or `sender,identifier,sent` if it has a time.
///
/// Later versions need the time. Look it up and set it before upgrading, or the reference is lost.
///
/// ```
/// let reference: cap_validate::v1dot0::Reference = "quake-7/https://example.org/".parse()?;
/// assert_eq!((reference.identifier.as_str(), reference.sender.as_str()), ("quake-7", "https://example.org/"));
/// assert_eq!(reference.sent, None);
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    /// Its originator.
    pub sender: Id,
    /// Its identifier. Without a time, a `/` in it is written `%2F`.
    pub identifier: Id,
    /// When it was issued.
    pub sent: Option<DateTime>,
}

impl From<references::Reference> for Reference {
    fn from(references::Reference { sender, identifier, sent }: references::Reference) -> Self {
        Self { sender, identifier, sent: Some(sent) }
    }
}

impl FromStr for Reference {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let with_slash = || {
            let (identifier, sender) = text.split_once('/')?;
            Some(Self { sender: sender.parse().ok()?, identifier: identifier.parse().ok()?, sent: None })
        };
        with_slash().or_else(|| text.parse::<references::Reference>().ok().map(Self::from)).ok_or_else(|| {
            invalid!(
                REFERENCES_FORM_V10,
                "found {}, expected `identifier/sender` or `sender,identifier,sent`",
                Quoted(text)
            )
        })
    }
}

impl Spelled for Reference {
    fn spell(&self, out: &mut impl Output) {
        match self.sent {
            Some(sent) => references::write_triple(&self.sender, &self.identifier, sent, out),
            None => {
                [&self.identifier.replace('/', "%2F"), "/", &self.sender].into_iter().for_each(|part| out.text(part))
            }
        }
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(f)
    }
}

/// CAP 1.0 references separated by white space.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct References(Vec<Reference>);

super::list_like!(References of Reference);

impl FromStr for References {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        words(text).map(str::parse).collect()
    }
}
