//! Simple types in full: any built-in type, narrowed by facets.
#![allow(missing_docs, reason = "named after the XSD constructs")]

mod datatype;
mod matcher;
mod number;
mod time;

pub use datatype::Datatype;
pub use matcher::{Matcher, Regex};

use super::{Builtin, Enumeration, Text, Token, ValueFault};
use std::cmp::Ordering;
use std::fmt;

pub struct Simple {
    /// The name of the built-in type that it derives from.
    pub name: &'static str,
    /// Whether it is that type itself.
    pub is_builtin: bool,
    pub datatype: Datatype,
    pub white_space: WhiteSpace,
    pub facets: &'static [Facet],
    /// What an empty element stands for.
    pub default: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum WhiteSpace {
    Preserve,
    Replace,
    Collapse,
}

pub enum Facet {
    MinLength(usize),
    MaxLength(usize),
    MinInclusive(&'static str),
    MinExclusive(&'static str),
    MaxInclusive(&'static str),
    MaxExclusive(&'static str),
    TotalDigits(usize),
    FractionDigits(usize),
    /// An enumeration, or a fixed value.
    OneOf(&'static [&'static str]),
    Pattern(&'static str, Matcher),
}

/// The facet that a text fails, or else its type. `Display` says what was expected.
#[derive(Clone, Copy)]
pub(super) struct Unmet {
    simple: &'static Simple,
    facet: Option<&'static Facet>,
}

impl WhiteSpace {
    fn apply(self, text: &str) -> Text<'_> {
        let has_other_space = || text.contains(['\t', '\n', '\r']);
        match self {
            Self::Replace if has_other_space() => text.replace(['\t', '\n', '\r'], " ").into(),
            Self::Collapse if has_other_space() || text.contains("  ") => {
                items(text).collect::<Vec<_>>().join(" ").into()
            }
            Self::Collapse => text.trim_matches(' ').into(),
            _ => text.into(),
        }
    }
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', '\n', '\r']).filter(|item| !item.is_empty())
}

impl Simple {
    fn value<'a>(&self, text: &'a str) -> Text<'a> {
        self.white_space.apply(self.default.filter(|_| text.is_empty()).unwrap_or(text))
    }

    pub(super) fn check(&'static self, text: &str) -> Result<(), Unmet> {
        let value = self.value(text);
        if let Datatype::List(item) = self.datatype {
            items(&value).try_for_each(|text| item.check(text))?;
        } else if !self.datatype.accepts(&value) {
            return Err(Unmet { simple: self, facet: None });
        }
        let failed = self.facets.iter().find(|facet| !facet.admits(self.datatype, &value));
        failed.map_or(Ok(()), |facet| Err(Unmet { simple: self, facet: Some(facet) }))
    }

    /// The text, if it is of this type.
    pub fn admit<'a>(&'static self, text: Text<'a>) -> Option<Text<'a>> {
        self.check(&text).is_ok().then_some(text)
    }

    /// Looks up the value that `text` spells.
    pub fn token<'a, E: Enumeration>(&self, text: Text<'a>) -> Token<E, Text<'a>> {
        E::from_name(&self.value(&text)).map_or(Token::Other(text), Token::Known)
    }
}

impl Facet {
    fn admits(&self, datatype: Datatype, value: &str) -> bool {
        let order = |bound| datatype.compare(value, bound);
        match self {
            Self::MinLength(least) => datatype.length(value) >= *least,
            Self::MaxLength(most) => datatype.length(value) <= *most,
            Self::MinInclusive(bound) => order(bound).is_some_and(Ordering::is_ge),
            Self::MinExclusive(bound) => order(bound).is_some_and(Ordering::is_gt),
            Self::MaxInclusive(bound) => order(bound).is_some_and(Ordering::is_le),
            Self::MaxExclusive(bound) => order(bound).is_some_and(Ordering::is_lt),
            Self::TotalDigits(most) => number::Decimal::new(value).total_digits() <= *most,
            Self::FractionDigits(most) => number::Decimal::new(value).fraction_digits() <= *most,
            Self::OneOf(values) => values.iter().any(|listed| order(listed) == Some(Ordering::Equal)),
            Self::Pattern(_, matcher) => matcher.matches(value),
        }
    }
}

impl Unmet {
    pub(super) fn nearest_fault(self) -> ValueFault {
        match self.facet {
            Some(Facet::OneOf(values)) => ValueFault::Enumeration(values),
            Some(Facet::Pattern(source, _)) => ValueFault::Pattern(source),
            _ => ValueFault::Type(self.simple.datatype.builtin().unwrap_or(Builtin::String)),
        }
    }
}

impl fmt::Display for Unmet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |number: &usize, unit| format!("{number} {unit}{}", if *number == 1 { "" } else { "s" });
        let unit = self.simple.datatype.unit_of_length();
        match self.facet {
            None => write!(f, "an xs:{}", self.simple.name),
            Some(Facet::MinLength(least)) => write!(f, "at least {}", count(least, unit)),
            Some(Facet::MaxLength(most)) => write!(f, "at most {}", count(most, unit)),
            Some(Facet::MinInclusive(bound)) => write!(f, "at least {bound}"),
            Some(Facet::MinExclusive(bound)) => write!(f, "more than {bound}"),
            Some(Facet::MaxInclusive(bound)) => write!(f, "at most {bound}"),
            Some(Facet::MaxExclusive(bound)) => write!(f, "less than {bound}"),
            Some(Facet::TotalDigits(most)) => write!(f, "at most {}", count(most, "digit")),
            Some(Facet::FractionDigits(most)) => write!(f, "at most {} after the point", count(most, "digit")),
            Some(Facet::OneOf([value])) => write!(f, "`{value}`"),
            Some(Facet::OneOf(values)) => write!(f, "one of {}", values.join(", ")),
            Some(Facet::Pattern(source, _)) => write!(f, "text of the pattern `{source}`"),
        }
    }
}
