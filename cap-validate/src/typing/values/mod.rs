//! What each kind of value forgives, reports and refuses.

pub(crate) mod markers;
pub(crate) mod references;
pub(crate) mod shapes;
pub(crate) mod time;
mod uri;

use crate::findings::error::ValueError;
use crate::findings::error::invalid;
use crate::findings::rule::{STANDARD, rules};
use crate::model::{v1dot0, v1dot1, v1dot2};
use crate::text::{Quoted, is_blank};
use crate::typing::context::Context;
use crate::typing::fields::{FromText, Pair, StandIn};
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::digest::Sha1;
use crate::values::embedded::EmbeddedContent;
use crate::values::id::{IDENTIFIER_CHARS, Id};
use crate::values::language::Language;
use crate::values::map::Map;
use cap_generated::Element;
use cap_generated::xml::{Text, trim};

rules! {
    STANDARD {
        PAIR_FORM_V10 "pair-form-v10" Error
            "In 1.0, `eventCode`, `parameter` and `geocode` are `name=value`."
            "Put the name and `=` before the value.";
        SIZE_NON_NEGATIVE "size-non-negative" Error [section: Some("3.2.3")]
            "`size` is a number of bytes, from 0 to 2⁶³ − 1."
            "Give the size, or leave the element out.";
    }
}

/// Keeps the allocation of an owned text that has no padding.
#[inline]
fn trimmed(text: Text<'_>) -> Text<'_> {
    match text {
        Text::Borrowed(text) => trim(text).into(),
        Text::Owned(text) if trim(&text).len() == text.len() => text.into(),
        Text::Owned(text) => trim(&text).to_owned().into(),
    }
}

impl FromText for String {
    #[cfg(feature = "prost")]
    const IS_FREE_TEXT: bool = true;

    #[inline]
    fn is_absent(text: &str) -> bool {
        text.is_empty()
    }

    #[inline]
    fn from_text(text: Text<'_>, _: &mut Context<'_, '_>) -> Option<Self> {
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
        let id = match Self::from_text(trimmed(text)) {
            Ok(id) => id,
            Err((text, error)) => return respell(&text, error, context),
        };
        if id.len() < length {
            context.forgive(
                invalid!(IDENTIFIER_CHARS, "{} has white space around it, which is not allowed", Quoted(&id)),
                Quoted(&id),
            );
        }
        Some(id)
    }
}

#[cold]
fn respell(text: &str, error: ValueError, context: &mut Context<'_, '_>) -> Option<Id> {
    let Some(id) = Id::respelled(text) else { return context.reject(error) };
    context.salvage(error, format_args!("read as {}", Quoted(&id)));
    context.mark_lost();
    context.has_respelled_identifier |= context.place.element == Element::Identifier;
    Some(id)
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
        if element == Element::MimeType { crate::meaning::convert::UNKNOWN_MIME_TYPE.to_owned() } else { Self::new() }
    }
}
