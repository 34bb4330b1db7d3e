//! The rules about forms other than CAP's own.

use cap_validate::{Level, Rule};

const fn rule(id: &'static str, level: Level, summary: &'static str, fix: &'static str) -> Rule {
    let mut rule = Rule::new(id, level, summary, fix);
    rule.group = "Archives and dialects";
    rule.source = "The zip and gzip formats, and recordings and descriptions of each issuer's JSON.";
    rule
}

pub static ARCHIVE_FORM: Rule = rule(
    "archive-form",
    Level::Error,
    "A zip or gzip file is whole, and each member is stored or deflated, unencrypted and of a name of its own.",
    "Fetch or pack it again.",
);

pub static DIALECT_UNKNOWN: Rule = rule(
    "dialect-unknown",
    Level::Error,
    "JSON is of a known form, or uses CAP's element names.",
    "Ask the issuer for its CAP XML, or compare with the JSON that this toolkit writes.",
);

pub static DIALECT_FORM: Rule = rule(
    "dialect-form",
    Level::Error,
    "JSON of a known form holds its alert as that form does, and is no error message.",
    "Fetch it again, or ask the issuer for its CAP XML.",
);

pub static DIALECT_ASSUMED: Rule = rule(
    "dialect-assumed",
    Level::Warning,
    "JSON says all that CAP needs. Where it does not, the finding says what was assumed.",
    "Check that against the issuer's CAP XML, if it has any.",
);

pub static DIALECT_CHANGED: Rule = rule(
    "dialect-changed",
    Level::Info,
    "JSON says only what CAP can, and as CAP does. The finding says what was left out or respelled.",
    "Read the JSON itself if you need that.",
);

/// The rules that this crate adds to [`Rule::all`].
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [&ARCHIVE_FORM, &DIALECT_UNKNOWN, &DIALECT_FORM, &DIALECT_ASSUMED, &DIALECT_CHANGED].into_iter()
}
