//! Identifiers of messages and senders.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::text::Quoted;
use cap_generated::xml::{is_char, trim};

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
        let text = text.into();
        let is_suspect = |byte: u8| (byte <= b' ') | (byte == b',') | (byte == b'<') | (byte == b'&') | (byte == 0xEF);
        if text.is_empty() {
            return Err(invalid!(REQUIRED_TEXT_EMPTY, "the value is empty, so nothing can refer to this message"));
        }
        if text.bytes().fold(0, |found, byte| found | u8::from(is_suspect(byte))) != 0
            && let Some(banned) = text.chars().find(|c| matches!(c, '\0'..=' ' | ',' | '<' | '&') || !is_char(*c))
        {
            return Err(invalid!(
                IDENTIFIER_CHARS,
                "{} holds {banned:?}; white space, `,`, `<` and `&` are not allowed",
                Quoted(&text)
            ));
        }
        Ok(Self(text))
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Stands in for an unusable one while the rest of an alert is checked.
    pub(crate) fn placeholder() -> Self {
        Self(String::new())
    }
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
