use std::borrow::Cow;
use std::fmt;
use std::ops::{Deref, DerefMut};

/// An element's text, borrowed from the input unless it had to be unescaped.
pub type Text<'a> = Cow<'a, str>;

/// An element that must occur once. It is `None` only if the reader reported it missing.
#[derive(Clone, PartialEq)]
pub struct Required<T>(pub Option<T>);

impl<T> Default for Required<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// An element that must occur and may repeat. It is empty only if the reader reported that.
#[derive(Clone, PartialEq)]
pub struct OneOrMore<T>(pub Vec<T>);

impl<T> Default for OneOrMore<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for OneOrMore<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for OneOrMore<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

/// An attribute that `xs:anyAttribute` admitted.
#[derive(Clone, PartialEq)]
pub struct OtherAttribute<T> {
    /// Its namespace, which is empty if it has none.
    pub namespace: T,
    /// Its local name.
    pub name: T,
    /// Its value.
    pub value: T,
}

/// The content of an enumerated element.
#[derive(Clone, PartialEq)]
pub enum Token<E, T> {
    /// A value that the schema lists.
    Known(E),
    /// Any other text.
    Other(T),
}

impl<'a, E: Enumeration> Token<E, Text<'a>> {
    /// Looks `text` up exactly as it is spelled.
    #[inline]
    pub fn new(text: Text<'a>) -> Self {
        E::from_name(&text).map_or(Self::Other(text), Self::Known)
    }
}

/// An enum generated from a schema.
pub trait Enumeration: Copy + 'static {
    /// The spellings of its values.
    const NAMES: &'static [&'static str];

    /// This value's spelling.
    fn as_str(self) -> &'static str;

    /// The value with exactly this spelling.
    fn from_name(name: &str) -> Option<Self>;

    /// The value with this spelling, apart from letter case and surrounding white space.
    fn parse(text: &str) -> Result<Self, UnknownValue> {
        let name = Self::NAMES.iter().find(|name| name.eq_ignore_ascii_case(text.trim()));
        name.and_then(|name| Self::from_name(name)).ok_or(UnknownValue { allowed: Self::NAMES })
    }
}

/// The text is none of an enumeration's values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownValue {
    allowed: &'static [&'static str],
}

impl fmt::Display for UnknownValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected one of {}", self.allowed.join(", "))
    }
}

impl std::error::Error for UnknownValue {}
