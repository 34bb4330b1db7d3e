//! What each kind of value forgives, reports and refuses.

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

impl FromText for DateTime {
    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trim(&text);
        let Some(time) = time_text::parse_exact(text) else {
            return read_loose_time(text, context);
        };
        if context.log.verbose && context.version == Version::V1dot2 && text.ends_with("+00:00") {
            context.note(
                &rules::DATETIME_UTC_SIGN,
                Cost::Free,
                format_args!("found {}, expected UTC to be spelled `-00:00`", Quoted(text)),
                Some(&format_args!("read as {time}")),
            );
        }
        Some(time)
    }
}

#[cold]
fn read_loose_time(text: &str, context: &mut Context<'_, '_>) -> Option<DateTime> {
    let parsed = context.accept(time_text::parse(text, context.log.reader.assumed_offset))?;
    let (found, version, is_xsd_time) = (Quoted(text), context.version, Builtin::DateTime.accepts(text));
    let error = match parsed.zone {
        Zone::Assumed => invalid!(DATETIME_NO_OFFSET, "{found} has no UTC offset"),
        Zone::Letters if version > Version::V1dot0 => {
            invalid!(DATETIME_NO_ZONE_LETTER, "found {found}, expected a numeric offset")
        }
        _ if !is_xsd_time || (version == Version::V1dot2 && (text.contains('.') || text.ends_with("+00:00"))) => {
            invalid!(DATETIME_FORM, "found {found}, expected `{}`", parsed.time)
        }
        _ if parsed.lost_fraction => invalid!(DATETIME_FRACTION, "{found} has a fraction of a second"),
        _ => return Some(parsed.time),
    };
    context.forgive(error, parsed.time);
    Some(parsed.time)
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

/// Takes a URI that the schema refuses, if escaping a few characters mends it.
#[cold]
fn mend_uri(text: &str, context: &mut Context<'_, '_>) -> Option<Uri> {
    let error = invalid!(SCHEMA_TYPE, "found {}, expected a URI", Quoted(text));
    match Uri::escaped(text) {
        Some(uri) => {
            context.forgive(error, Quoted(&uri));
            context.mark_lost();
            Some(uri)
        }
        None => context.reject(error),
    }
}

impl FromText for Uri {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        Self::from_text(trimmed(text)).map_or_else(|text| mend_uri(&text, context), Some)
    }
}

impl FromText for Url {
    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trimmed(text);
        if Self::is_bare_scheme(&text) {
            context.forgive(invalid!(WEB_ABSOLUTE, "found {}, which names no page", Quoted(&text)), "absent");
            return None;
        }
        if Self::starts_with_host(&text)
            && let Some(url) = Uri::escaped(&format!("http://{text}")).and_then(|uri| Self::try_from(uri).ok())
        {
            context.forgive(
                invalid!(WEB_ABSOLUTE, "found {}, which has no scheme such as `https://`", Quoted(&text)),
                Quoted(&url),
            );
            return Some(url);
        }
        if cap_generated::xml::uri_scheme(&text).is_none() {
            return context.reject(Self::not_absolute(&text));
        }
        let uri = <Uri as FromText>::from_text(text, context)?;
        context.accept(uri.try_into())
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

impl FromText for Altitude {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trim(&text);
        if let Some(feet) = parse_decimal(text) {
            return context.accept(Self::new(feet));
        }
        let error = invalid!(ALTITUDE_NUMERIC, "found {}, expected a decimal number of feet", Quoted(text));
        let Some(altitude) = parse_float(text).and_then(|feet| Self::new(feet).ok()) else {
            return context.reject(error);
        };
        context.forgive(error, altitude.feet());
        Some(altitude)
    }
}

impl FromText for Circle {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        Self::parse_exact(&text).or_else(|| {
            let circle = context.accept(text.parse())?;
            context.forgive(invalid!(COORDINATE_FORM, "found {}, expected `{circle}`", Quoted(trim(&text))), circle);
            Some(circle)
        })
    }
}

impl FromText for Polygon {
    fn on_absent(context: &mut Context<'_, '_>) {
        context.note(&rules::POLYGON_EMPTY, Cost::Free, "the polygon has no points", Some(&"read as absent"));
    }

    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let (points, forgiven) = context.accept(parse_points(&text))?;
        if let Some(error) = forgiven {
            context.forgive(error, "the same points");
        }
        read_ring(points, context)
    }
}

#[inline]
pub(crate) fn read_ring(points: Vec<Point>, context: &mut Context<'_, '_>) -> Option<Polygon> {
    Polygon::from_points(points).map_or_else(|points| close_ring(points, context), Some)
}

#[cold]
fn close_ring(mut points: Vec<Point>, context: &mut Context<'_, '_>) -> Option<Polygon> {
    let error = Polygon::fault(&points);
    if points.first() != points.last() {
        points.push(points[0]);
    }
    let Ok(polygon) = Polygon::from_points(points) else { return context.reject(error) };
    let (rule, message) = error.into_parts();
    context.note(rule, Cost::Salvage, message, Some(&"closed"));
    Some(polygon)
}

/// Keeps the usable entries of a list of references, and reports the first that is not.
fn usable<'t, T>(
    entries: impl Iterator<Item = &'t str>,
    parse: impl Fn(&str) -> Result<T, ValueError>,
    context: &mut Context<'_, '_>,
) -> Option<Vec<T>> {
    let mut first_error = None;
    let kept: Vec<T> =
        entries.filter_map(|entry| parse(entry).map_err(|error| first_error.get_or_insert(error)).ok()).collect();
    if let Some((rule, message)) = first_error.map(ValueError::into_parts) {
        context.note(rule, Cost::Salvage, message, Some(&"each unusable reference is dropped"));
        context.mark_lost();
    }
    (!kept.is_empty()).then_some(kept)
}

impl FromText for v1dot0::References {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        usable(words(&text), str::parse, context).map(Self::new)
    }
}

impl FromText for References {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        if let Some(references) = Self::parse_exact(&text) {
            return Some(references);
        }
        let assumed = context.log.reader.assumed_offset;
        let parse = |entry: &str| Reference::parse(entry, assumed);
        let strict: Result<Self, _> = words(&text).map(parse).collect();
        let Some(references) = strict.as_ref().ok().cloned().or_else(|| regroup(&text, parse)) else {
            return usable(words(&text), parse, context).map(Self::new);
        };
        // A 1.1 message, which either version may refer to, can have a fraction in its time.
        let odd_time = |entry: &&str| {
            entry.rsplit(',').next().is_some_and(|time| !Builtin::DateTime.accepts(time) || time.ends_with('Z'))
        };
        let error = match (strict, words(&text).find(odd_time)) {
            (Ok(_), None) => return Some(references),
            (Ok(_), Some(entry)) => invalid!(
                REFERENCES_FORM,
                "the time in {} is not of the form `2026-05-06T07:08:09+02:00`",
                Quoted(entry)
            ),
            _ if text.matches(',').count() == 2 * references.len() && !text.contains(';') => {
                invalid!(REFERENCES_FORM, "{} has white space inside a reference", Quoted(trim(&text)))
            }
            _ => invalid!(
                REFERENCES_SEPARATOR,
                "{} has something other than white space between references",
                Quoted(trim(&text))
            ),
        };
        context.forgive(error, "the same references");
        Some(references)
    }
}

/// Reads references whose commas and spaces are in the wrong places, if every third part is a time.
fn regroup(text: &str, parse: impl Fn(&str) -> Result<Reference, ValueError>) -> Option<References> {
    let mut parts = text.split([',', ';', ' ', '\t', '\r', '\n']).filter(|part| !part.is_empty());
    let triples = std::iter::from_fn(|| {
        Some([parts.next()?, parts.next().unwrap_or_default(), parts.next().unwrap_or_default()])
    });
    triples
        .map(|triple| parse(&triple.join(",")).ok())
        .collect::<Option<References>>()
        .filter(|references| !references.is_empty())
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
