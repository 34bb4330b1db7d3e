//! Which texts each built-in type has, and how its values compare.

use super::number::{self, Decimal};
use super::{Simple, items, time};
use crate::xml::Builtin;
use std::cmp::Ordering;

/// The other built-in types are one of these with facets.
#[derive(Clone, Copy)]
pub enum Datatype {
    String,
    Language,
    /// The type of `xml:lang`.
    LanguageOrEmpty,
    Name,
    NcName,
    NmToken,
    AnyUri,
    Boolean,
    Decimal,
    Integer,
    Float,
    Double,
    DateTime,
    Date,
    Time,
    Duration,
    HexBinary,
    Base64Binary,
    List(&'static Simple),
}

impl Datatype {
    pub(super) fn builtin(self) -> Option<Builtin> {
        Some(match self {
            Self::String => Builtin::String,
            Self::List(_) => Builtin::List,
            Self::Language => Builtin::Language,
            Self::AnyUri => Builtin::AnyUri,
            Self::Decimal => Builtin::Decimal,
            Self::Integer => Builtin::Integer,
            Self::DateTime => Builtin::DateTime,
            _ => return None,
        })
    }

    pub(super) fn accepts(self, text: &str) -> bool {
        let is_token = || !text.is_empty() && text.chars().all(is_name_char);
        match self {
            Self::LanguageOrEmpty => text.is_empty() || Builtin::Language.accepts(text),
            Self::Name => text.starts_with(is_name_start) && is_token(),
            Self::NcName => Self::Name.accepts(text) && !text.contains(':'),
            Self::NmToken => is_token(),
            Self::Boolean => matches!(text, "true" | "false" | "1" | "0"),
            Self::Float | Self::Double => number::is_float(text),
            Self::Date => time::date_as_date_time(text).is_some_and(|text| Builtin::DateTime.accepts(&text)),
            Self::Time => Builtin::DateTime.accepts(&time::time_as_date_time(text)),
            Self::Duration => time::Duration::new(text).is_some(),
            Self::HexBinary => text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit()),
            Self::Base64Binary => is_base64(text),
            _ => self.builtin().is_some_and(|builtin| builtin.accepts(text)),
        }
    }

    pub(super) fn length(self, value: &str) -> usize {
        match self {
            Self::List(_) => items(value).count(),
            Self::HexBinary => value.len() / 2,
            Self::Base64Binary => base64_symbols(value).filter(|symbol| *symbol != b'=').count() * 3 / 4,
            _ => value.chars().count(),
        }
    }

    pub(super) fn unit_of_length(self) -> &'static str {
        match self {
            Self::List(_) => "item",
            Self::HexBinary | Self::Base64Binary => "byte",
            _ => "character",
        }
    }

    /// `None` if the values differ and neither is the greater.
    pub(super) fn compare(self, a: &str, b: &str) -> Option<Ordering> {
        let equal = match self {
            _ if a == b => true,
            Self::Decimal | Self::Integer => return Some(Decimal::new(a).compare(&Decimal::new(b))),
            Self::Float => return a.parse::<f32>().ok()?.partial_cmp(&b.parse().ok()?),
            Self::Double => return a.parse::<f64>().ok()?.partial_cmp(&b.parse().ok()?),
            Self::DateTime => return time::compare(a, b),
            Self::Date => return time::compare(&time::date_as_date_time(a)?, &time::date_as_date_time(b)?),
            Self::Time => return time::compare(&time::time_as_date_time(a), &time::time_as_date_time(b)),
            Self::Duration => return time::Duration::new(a)?.compare(&time::Duration::new(b)?),
            Self::Boolean => matches!(a, "true" | "1") == matches!(b, "true" | "1"),
            Self::HexBinary => a.eq_ignore_ascii_case(b),
            Self::Base64Binary => base64_symbols(a).eq(base64_symbols(b)),
            Self::List(item) => {
                self.length(a) == self.length(b)
                    && items(a).zip(items(b)).all(|(a, b)| item.datatype.compare(a, b) == Some(Ordering::Equal))
            }
            _ => false,
        };
        equal.then_some(Ordering::Equal)
    }
}

fn is_name_start(c: char) -> bool {
    matches!(c, ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn is_name_char(c: char) -> bool {
    is_name_start(c) || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

fn base64_symbols(text: &str) -> impl DoubleEndedIterator<Item = u8> {
    text.bytes().filter(|byte| *byte != b' ')
}

/// The bits that padding leaves over must be zero.
fn is_base64(text: &str) -> bool {
    let mut backwards = base64_symbols(text).rev().peekable();
    let padding = std::iter::from_fn(|| backwards.next_if_eq(&b'=')).count();
    let end_fits = match (padding, backwards.peek()) {
        (0, _) => true,
        (1, Some(last)) => b"AEIMQUYcgkosw048".contains(last),
        (2, Some(last)) => b"AQgw".contains(last),
        _ => false,
    };
    end_fits
        && base64_symbols(text).count().is_multiple_of(4)
        && backwards.all(|symbol| symbol.is_ascii_alphanumeric() || symbol == b'+' || symbol == b'/')
}
