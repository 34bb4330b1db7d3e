//! Lists of references.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::model::v1dot0;
use crate::text::{Quoted, words};
use crate::typing::context::Context;
use crate::typing::fields::FromText;
use crate::typing::loose_references;
use crate::values::references::{REFERENCES_FORM, Reference, References};
use crate::values::time_text::DATETIME_NO_OFFSET;
use crate::version::Version;
use cap_generated::xml::{Builtin, Text, trim};
use chrono::{Offset, Utc};

rules! {
    STANDARD {
        REFERENCES_SEPARATOR "references-separator" Error [section: Some("3.2.1")]
            "References are separated by white space."
            "Put a space, not a comma or semicolon, between them.";
    }
}

/// Reports a list with an unusable entry, and leaves it until the rest of the alert is known.
#[cold]
fn put_off<T>(text: &str, error: ValueError, context: &mut Context<'_, '_>) -> Option<T> {
    let is_sound = |entry: &str| Reference::parse(entry, Some(Utc.fix())).is_ok();
    let error = if words(text).all(is_sound) { no_offset(text, context).unwrap_or(error) } else { error };
    context.salvage(error, loose_references::REPAIR);
    context.mark_lost();
    context.broken_references = Some(text.to_owned());
    None
}

/// Before 1.2, a time without an offset breaks no rule of form.
fn no_offset(text: &str, context: &Context<'_, '_>) -> Option<ValueError> {
    let entry =
        words(text).find(|entry| context.version < Version::V1dot2 && Reference::parse(entry, None).is_err())?;
    Some(invalid!(DATETIME_NO_OFFSET, "the time in {} has no UTC offset", Quoted(entry)))
}

impl FromText for v1dot0::References {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        text.parse().map_or_else(|error| put_off(&text, error, context), Some)
    }
}

impl FromText for References {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        if let Some(references) = Self::parse_exact(&text) {
            return Some(references);
        }
        let assumed = context.log.settings.assumed_offset;
        let parse = |entry: &str| Reference::parse(entry, assumed);
        let strict: Result<Self, _> = words(&text).map(parse).collect();
        let references = match &strict {
            Ok(references) => references.clone(),
            Err(error) => regroup(&text, parse).or_else(|| put_off(&text, error.clone(), context))?,
        };
        // A 1.1 message, which either version may refer to, can have a fraction in its time.
        let odd_time = |entry: &&str| {
            entry.rsplit(',').next().is_some_and(|time| !Builtin::DateTime.accepts(time) || time.ends_with('Z'))
        };
        let error = match (strict, words(&text).find(odd_time)) {
            (Ok(_), None) => match no_offset(&text, context) {
                Some(error) => error,
                None => return Some(references),
            },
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
