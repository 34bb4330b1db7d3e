//! The generated code under test, and one way to run all of it on a document.

use cap_generated::xml::{self, FaultKind, Read, Scan, Scanner, Text, ValueFault, Write, XmlWriter};

include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// One schema, with what was generated from it.
pub struct Subject {
    /// `written`, `random` or `edxl`.
    pub set: &'static str,
    /// The path of its XSD.
    pub file: &'static str,
    /// Its fixtures.
    pub cases: Vec<Case>,
    /// Runs both readers and the writer on a well-formed document.
    pub run: fn(&str) -> Outcome,
}

/// A fixture of any set.
#[allow(missing_docs, reason = "the fields are a fixture's")]
pub struct Case {
    pub name: &'static str,
    pub xml: &'static str,
    pub fault: Option<(&'static str, &'static [&'static str])>,
}

/// What the generated code made of a document.
#[derive(Debug)]
pub struct Outcome {
    /// The general reader's faults: the kind, path and wording of each.
    pub faults: Vec<(&'static str, String, String)>,
    /// If the fast reader took it, whether it gave the same value and could leave the faults to its caller.
    pub fast_agrees: Option<bool>,
    /// The value, written again.
    pub written: String,
    /// Whether that reads back as the same value.
    pub reads_back: bool,
}

macro_rules! subject {
    ($set:ident, $module:ident, $root:ident, $file:literal) => {
        Subject {
            set: stringify!($set),
            file: $file,
            cases: ($set::FIXTURES.iter().filter(|fixture| fixture.namespace == $set::$module::NAMESPACE))
                .map(|&$set::Fixture { name, xml, fault, .. }| Case { name, xml, fault })
                .collect(),
            run: |text| run::<$set::$module::$root<Text<'static>>>(&$set::$module::SCHEMA, text),
        }
    };
}

/// Every schema.
pub fn subjects() -> Vec<Subject> {
    include!(concat!(env!("OUT_DIR"), "/subjects.rs"))
}

/// The texts are leaked so that values read from two of them have one type.
fn run<R>(schema: &'static xml::Schema, text: &str) -> Outcome
where
    R: Read<'static> + Scan<'static> + Write<Text<'static>> + PartialEq,
{
    let (mut faults, mut is_left_to_caller) = (Vec::new(), true);
    let read = |text: &'static str, on_fault: &mut dyn FnMut(xml::Diagnosis<'_>)| -> Option<R> {
        let document = xml::roxmltree::Document::parse(text).ok()?;
        Some(xml::Reader::check(schema, document.root_element(), &[], on_fault))
    };
    let text = text.to_owned().leak();
    let value = read(text, &mut |diagnosis| {
        is_left_to_caller &= matches!(diagnosis.fault.kind, FaultKind::Value(..)) && !diagnosis.says_more();
        faults.push((kind(diagnosis.fault.kind), diagnosis.fault.path(), diagnosis.to_string()));
    });
    let value = value.expect("a well-formed document");
    let fast_agrees = Scanner::document::<R>(schema, text).map(|fast| fast == value && is_left_to_caller);
    let written = String::from_utf8_lossy(&XmlWriter::document(schema, &value, 0)).into_owned();
    let reads_back = read(written.clone().leak(), &mut |_| {}) == Some(value);
    Outcome { faults, fast_agrees, written, reads_back }
}

fn kind(kind: FaultKind<'_>) -> &'static str {
    match kind {
        FaultKind::Missing | FaultKind::Empty(_) => "missing",
        FaultKind::Repeated => "repeated",
        FaultKind::Order { .. } => "order",
        FaultKind::Attribute(_) => "attribute",
        FaultKind::Value(ValueFault::Enumeration(_), _) => "enum",
        FaultKind::Value(ValueFault::Type(_), _) => "type",
        FaultKind::Value(ValueFault::Pattern(_), _) => "pattern",
        _ => "content",
    }
}
