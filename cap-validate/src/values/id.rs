//! Identifiers of messages and senders.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::text::Quoted;
use cap_generated::xml::{is_char, trim};
use std::borrow::Cow;

rules! {
    STANDARD {
        IDENTIFIER_CHARS "identifier-chars" Error [section: Some("3.2.1")]
            "`identifier` holds no white space, comma, `<` or `&`."
            "Remove those characters, or use `-` or `_`.";
        SENDER_CHARS "sender-chars" Error [section: Some("3.2.1")]
            "`sender` holds no white space, comma, `<` or `&`."
            "Use an address or domain name, and put the agency's name in `senderName`.";
    }

    LIKELY_MISTAKES {
        REQUIRED_TEXT_EMPTY "required-text-empty" Warning
            "`identifier`, `sender`, `event`, `areaDesc` and `resourceDesc` are not empty."
            "Fill in the text.";
    }
}

/// An `identifier` or `sender`: not empty, and free of white space, `,`, `<` and `&`.
///
/// ```
/// use cap_validate::id::Id;
///
/// assert_eq!(" quakes@example.org\n".parse::<Id>()?, "quakes@example.org");
/// assert!(Id::new("two words").is_err());
/// assert!(Id::new("a,b").is_err());
/// assert!(Id::new("").is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(String);

impl Id {
    /// Checks `text` as it is. Parsing trims it first.
    pub fn new(text: impl Into<String>) -> Result<Self, ValueError> {
        Self::from_text(text.into().into()).map_err(|(_, error)| error)
    }

    /// Gives the text back if it is no id.
    pub(crate) fn from_text(text: Cow<'_, str>) -> Result<Self, (Cow<'_, str>, ValueError)> {
        let is_suspect = |byte: u8| (byte <= b' ') | (byte == b',') | (byte == b'<') | (byte == b'&') | (byte == 0xEF);
        if text.is_empty() {
            return Err((
                text,
                invalid!(REQUIRED_TEXT_EMPTY, "the value is empty, so nothing can refer to this message"),
            ));
        }
        if text.bytes().fold(0, |found, byte| found | u8::from(is_suspect(byte))) != 0
            && let Some(banned) = text.chars().find(|c| is_banned(*c))
        {
            let error = invalid!(
                IDENTIFIER_CHARS,
                "{} holds {banned:?}; white space, `,`, `<` and `&` are not allowed",
                Quoted(&text)
            );
            return Err((text, error));
        }
        Ok(Self(text.into_owned()))
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// `text` with `_` for each run of what an id cannot hold, unless that leaves nothing of it.
    pub(crate) fn respelled(text: &str) -> Option<Self> {
        let parts: Vec<_> = text.split(is_banned).filter(|part| !part.is_empty()).collect();
        Self::new(parts.join("_")).ok()
    }

    /// Stands in for an unusable one while the rest of an alert is checked.
    pub(crate) fn placeholder() -> Self {
        Self(String::new())
    }
}

fn is_banned(character: char) -> bool {
    matches!(character, '\0'..=' ' | ',' | '<' | '&') || !is_char(character)
}

super::string_like!(Id);

impl std::str::FromStr for Id {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        Self::new(trim(text))
    }
}

impl From<Id> for String {
    fn from(id: Id) -> Self {
        id.0
    }
}
