//! Lists of references.

use crate::findings::error::{ValueError, invalid};
use crate::findings::log::Cost;
use crate::findings::rule::{STANDARD, rules};
use crate::model::v1dot0;
use crate::text::{Quoted, words};
use crate::typing::context::Context;
use crate::typing::fields::FromText;
use crate::values::references::{REFERENCES_FORM, Reference, References};
use cap_generated::xml::{Builtin, Text, trim};

rules! {
    STANDARD {
        REFERENCES_SEPARATOR "references-separator" Error [section: Some("3.2.1")]
            "References are separated by white space."
            "Put a space, not a comma or semicolon, between them.";
    }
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
        let assumed = context.log.settings.assumed_offset;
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
