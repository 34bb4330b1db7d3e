//! A text against the type that its schema gives it, in whichever format it came.

use crate::findings::rule::{Rule, SCHEMA, STANDARD, rules};
use crate::text::Quoted;
use cap_generated::xml::{Builtin, ValueFault};

rules! {
    SCHEMA {
        SCHEMA_ENUM "schema-enum" Error [section: Some("3.4")]
            "An enumerated element holds one of its values, spelled exactly and without padding."
            "Use one of the listed values.";
        SCHEMA_TYPE "schema-type" Error [section: Some("3.4")]
            "A time, number, URI or language tag has the form of its XML Schema type."
            "Correct the value, or leave out an optional element that has none.";
        SCHEMA_PATTERN "schema-pattern" Error [section: Some("3.4")]
            "A value matches the schema's pattern."
            "Write times as `2026-05-06T07:08:09+02:00`.";
    }

    STANDARD {
        ALERT_NAMESPACE "alert-namespace" Error [section: Some("3.2.1")]
            "The alert and its elements are in the namespace of one CAP version."
            "Put `xmlns='urn:oasis:names:tc:emergency:cap:1.2'` on `alert`.";
    }
}

pub(crate) fn value_rule(fault: ValueFault) -> &'static Rule {
    match fault {
        ValueFault::Enumeration(_) => &SCHEMA_ENUM,
        ValueFault::Type(_) => &SCHEMA_TYPE,
        ValueFault::Pattern(_) => &SCHEMA_PATTERN,
    }
}

pub(crate) fn value_message(fault: ValueFault, text: &str) -> String {
    let expected = match fault {
        ValueFault::Enumeration(values) => format!("one of {}", values.join(", ")),
        ValueFault::Type(Builtin::DateTime) => "a time such as `2026-05-06T07:08:09+02:00`".to_owned(),
        ValueFault::Type(Builtin::AnyUri) => "a URI".to_owned(),
        ValueFault::Type(base) => format!("an xs:{}", base.name()),
        ValueFault::Pattern(pattern) => format!("text of the pattern `{pattern}`"),
    };
    format!("found {}, expected {expected}", Quoted(text))
}
