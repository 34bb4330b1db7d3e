//! The language of an `info` block.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::Quoted;
use cap_generated::xml::{Builtin, trim};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

rules! {
    STANDARD {
        LANGUAGE_TAG "language-tag" Error [section: Some("3.2.2")]
            "`language` has the form of an RFC 3066 tag."
            "Use a tag such as `en` or `es-MX`.";
    }
}

const DEFAULT: &str = "en-US";

/// An RFC 3066 language tag. When none is stated it is `en-US`, and none is written.
///
/// Two languages are equal if their tags are, in any letter case.
///
/// ```
/// use cap_validate::language::Language;
///
/// assert_eq!(Language::default(), "en-US");
/// assert_eq!(Language::default().as_option_str(), None);
/// assert_eq!("es-MX".parse::<Language>()?, "ES-mx".parse::<Language>()?);
/// assert!("español".parse::<Language>().is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Language(Option<Cow<'static, str>>);

impl Language {
    /// Checks a tag. `None` and an empty tag give the default.
    pub fn new(tag: impl Into<Option<String>>) -> Result<Self, ValueError> {
        tag.into().map_or(Ok(Self(None)), |tag| Self::from_text(tag.into()))
    }

    pub(crate) fn from_text(tag: Cow<'_, str>) -> Result<Self, ValueError> {
        match &*tag {
            "" => Ok(Self(None)),
            DEFAULT => Ok(Self(Some(DEFAULT.into()))),
            text if Builtin::Language.accepts(text) => Ok(Self(Some(tag.into_owned().into()))),
            text => {
                Err(invalid!(LANGUAGE_TAG, "found {}, expected a language tag such as `en` or `es-MX`", Quoted(text)))
            }
        }
    }

    /// The tag, or `en-US` if none is stated.
    pub fn as_str(&self) -> &str {
        self.as_option_str().unwrap_or(DEFAULT)
    }

    /// The tag, if one is stated.
    pub fn as_option_str(&self) -> Option<&str> {
        self.0.as_deref()
    }

    /// The tag, if one is stated.
    pub fn into_inner(self) -> Option<String> {
        self.0.map(Cow::into_owned)
    }

    /// Whether no tag is stated.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

super::string_like!(Language);

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.eq_ignore_ascii_case(other)
    }
}

impl Eq for Language {}

impl Hash for Language {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes().chain([0xFF]).for_each(|byte| state.write_u8(byte.to_ascii_lowercase()));
    }
}

impl std::str::FromStr for Language {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        Self::from_text(trim(text).into())
    }
}
