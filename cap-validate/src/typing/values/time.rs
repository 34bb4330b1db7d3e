//! Times.

use crate::findings::error::invalid;
use crate::findings::log::Cost;
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::text::Quoted;
use crate::typing::context::Context;
use crate::typing::fields::FromText;
use crate::values::datetime::DateTime;
use crate::values::time_text::{self, DATETIME_FORM, DATETIME_NO_OFFSET, DATETIME_NO_ZONE_LETTER, Zone};
use crate::version::Version;
use cap_generated::xml::{Builtin, Text, trim};

rules! {
    STANDARD {
        DATETIME_UTC_SIGN "datetime-utc-sign" Error [section: Some("3.3.2")]
            "In 1.2, UTC is spelled `-00:00`."
            "Replace `+00:00` with `-00:00`.";
    }

    LIKELY_MISTAKES {
        DATETIME_FRACTION "datetime-fraction" Info
            "A 1.0 or 1.1 time has whole seconds. A fraction is dropped."
            "Leave the fraction out.";
    }
}

impl FromText for DateTime {
    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trim(&text);
        let Some(time) = time_text::parse_exact(text) else {
            return read_loose_time(text, context);
        };
        if context.log.verbose && context.version >= Version::V1dot2 && text.ends_with("+00:00") {
            context.note(
                &DATETIME_UTC_SIGN,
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
    let parsed = context.accept(time_text::parse(text, context.log.settings.assumed_offset))?;
    let (found, version, is_xsd_time) = (Quoted(text), context.version, Builtin::DateTime.accepts(text));
    let error = match parsed.zone {
        Zone::Assumed => invalid!(DATETIME_NO_OFFSET, "{found} has no UTC offset"),
        Zone::Letters if version > Version::V1dot0 => {
            invalid!(DATETIME_NO_ZONE_LETTER, "found {found}, expected a numeric offset")
        }
        _ if !is_xsd_time || (version >= Version::V1dot2 && (text.contains('.') || text.ends_with("+00:00"))) => {
            invalid!(DATETIME_FORM, "found {found}, expected `{}`", parsed.time)
        }
        _ if parsed.lost_fraction => invalid!(DATETIME_FRACTION, "{found} has a fraction of a second"),
        _ => return Some(parsed.time),
    };
    context.forgive(error, parsed.time);
    Some(parsed.time)
}
