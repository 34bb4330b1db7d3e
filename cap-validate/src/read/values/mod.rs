//! What each kind of value forgives, reports and refuses.

mod references;
mod shapes;
mod time;
mod uri;

#[cfg(feature = "prost")]
pub(crate) use shapes::read_ring;

use super::context::Context;
use super::fields::{FromText, Pair, StandIn};
use super::log::Cost;
use crate::delimited_items::Items;
use crate::digest::Sha1;
use crate::error::invalid;
use crate::geo::{Altitude, Circle, Point, Polygon, parse_points};
use crate::id::Id;
use crate::language::Language;
use crate::map::Map;
use crate::references::{Reference, References};
use crate::text::{Quoted, is_blank, words};
use crate::values::number::{parse_decimal, parse_float};
use crate::values::time_text::{self, Zone};
use crate::{DateTime, Element, EmbeddedContent, Uri, Url, ValueError, Version, rules, v1dot0, v1dot1, v1dot2};
use cap_generated::xml::{Builtin, Text, is_char, trim};

/// Keeps the allocation of an owned text that has no padding.
#[inline(always)]
fn trimmed(text: Text<'_>) -> Text<'_> {
    match text {
        Text::Borrowed(text) => trim(text).into(),
        Text::Owned(text) if trim(&text).len() == text.len() => text.into(),
        Text::Owned(text) => trim(&text).to_owned().into(),
    }
}

impl FromText for String {
    #[inline(always)]
    fn is_absent(text: &str) -> bool {
        text.is_empty()
    }

    #[inline(always)]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        if context.log.verbose && !context.is_xml && !text.chars().all(is_char) {
            context.note(
                &rules::XML_WELL_FORMED,
                Cost::Free,
                "the text has a character that XML cannot hold",
                Some(&"written as U+FFFD in XML"),
            );
        }
        Some(text.into_owned())
    }
}

impl FromText for v1dot0::Password {
    fn is_absent(text: &str) -> bool {
        text.is_empty()
    }

    fn from_text(text: Text<'_>, _: &mut Context<'_, '_>) -> Option<Self> {
        Some(Self::new(text))
    }
}

impl FromText for Id {
    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let length = text.len();
        let id = context.accept(Self::new(trimmed(text)))?;
        if id.len() < length {
            context.forgive(
                invalid!(IDENTIFIER_CHARS, "{} has white space around it, which is not allowed", Quoted(&id)),
                Quoted(&id),
            );
        }
        Some(id)
    }
}

impl FromText for Language {
    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let error = match Self::from_text(trim(&text).into()) {
            Ok(language) => return Some(language),
            Err(error) => error,
        };
        match text.replace('_', "-").parse::<Self>() {
            Ok(language) => {
                context.forgive(error, &language);
                Some(language)
            }
            Err(_) => context.reject(error),
        }
    }
}

impl FromText for Items {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        context.accept(text.parse())
    }
}

impl FromText for Sha1 {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        context.accept(text.parse())
    }
}

impl FromText for EmbeddedContent {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let error = match text.parse() {
            Ok(content) => return Some(content),
            Err(error) => error,
        };
        let Some(content) = Self::from_url_safe(&text) else { return context.reject(error) };
        context.forgive(error, "URL-safe base64");
        Some(content)
    }
}

impl FromText for u64 {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trim(&text);
        // `1024.0` is not an integer to the schema, but can only mean one.
        let whole = text.split_once('.').filter(|(_, fraction)| *fraction == "0").map_or(text, |(whole, _)| whole);
        let size = whole.parse::<i64>().ok().and_then(|size| size.try_into().ok());
        context.accept(
            size.ok_or_else(|| invalid!(SIZE_NON_NEGATIVE, "found {}, expected a number of bytes", Quoted(text))),
        )
    }
}

/// CAP 1.0's `name=value`.
impl Pair for Text<'_> {
    fn size(&self) -> usize {
        self.len()
    }

    fn push_to(self, map: &mut Map, context: &mut Context<'_, '_>) {
        match memchr::memchr(b'=', self.as_bytes()) {
            Some(at) => map.push(&self[..at], &self[at + 1..]),
            None if is_blank(&self) => {}
            None => {
                context.forgive(
                    invalid!(PAIR_FORM_V10, "found {}, expected `name=value`", Quoted(&self)),
                    "a value with an empty name",
                );
                map.push("", self);
            }
        }
    }
}

macro_rules! stand_ins {
    ($($kind:ty => $value:expr,)+) => {$(
        impl StandIn for $kind {
            fn stand_in(_: Element) -> Self {
                $value
            }
        }
    )+};
}

stand_ins! {
    v1dot2::Urgency => Self::Unknown,
    v1dot2::Severity => Self::Unknown,
    v1dot2::Certainty => Self::Unknown,
    v1dot0::Certainty => Self::Unknown,
    v1dot1::Category => Self::Other,
    // An alert with one of these is never returned; they only let its other values be checked.
    Id => Self::placeholder(),
    DateTime => Self::PLACEHOLDER,
    v1dot2::Status => Self::Test,
    v1dot0::Status => Self::Test,
    v1dot2::MessageType => Self::Alert,
    v1dot2::Scope => Self::Public,
}

impl StandIn for String {
    fn stand_in(element: Element) -> Self {
        if element == Element::MimeType { crate::convert::UNKNOWN_MIME_TYPE.to_owned() } else { Self::new() }
    }
}
