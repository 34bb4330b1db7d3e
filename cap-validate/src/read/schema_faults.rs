//! Words the general reader's faults as findings, and says what reading past each one costs.

use super::context::{cost_of_losing, stand_in};
use super::locate::span_at;
use super::log::{Cost, Detail, Log};
use super::markup::short_name;
use super::signatures;
use crate::text::{Quoted, is_blank};
use crate::{Element, Rule, Version, rules};
use cap_generated::xml::{Builtin, Fault, FaultKind, Kind, Shape, Step, ValueFault};
use std::fmt::Arguments;

pub(super) fn report(fault: Fault<'_>, version: Version, log: &mut Log<'_>) {
    let fault = Fault { step: Step { name: short_name(fault.step.name), ..fault.step }, ..fault };
    let name = fault.step.name;
    let detail = |message: Arguments<'_>| detail(&fault, message);
    match fault.kind {
        FaultKind::Namespace => {
            let found = fault.node.tag_name().namespace().unwrap_or_default();
            // A misspelled namespace on the root was reported when the version was chosen.
            if found.is_empty() || !fault.parents.is_empty() || Version::from_namespace(found).is_some() {
                log.add(&rules::ALERT_NAMESPACE, Cost::Free, || {
                    let found = if found.is_empty() {
                        "no namespace".to_owned()
                    } else {
                        format!("the namespace {}", Quoted(found))
                    };
                    detail(format_args!("`{name}` is in {found}, expected `{}`", version.xml_namespace()))
                        .hint(format_args!("Put xmlns=\"{}\" on `alert`.", version.xml_namespace()))
                        .repair(format_args!("read as CAP {version}"))
                });
            }
        }
        FaultKind::Missing => {
            let element = Element::from_name(name).unwrap_or(Element::Alert);
            log.add(&rules::SCHEMA_MISSING, cost_of_losing(element), || {
                detail(format_args!("the required element `{name}` is missing")).repair(stand_in(element))
            });
        }
        FaultKind::Empty(shape) => {
            log.add(&rules::SCHEMA_MISSING, if fault.parents.is_empty() { Cost::Fatal } else { Cost::Free }, || {
                detail(format_args!("`{name}` is empty, expected {}", required_children(shape)))
                    .hint("Fill it in or leave it out.")
                    .repair("read as absent")
            })
        }
        FaultKind::OnlyText(shape) => {
            log.add(&rules::SCHEMA_CONTENT, if fault.parents.is_empty() { Cost::Fatal } else { Cost::Salvage }, || {
                detail(format_args!("`{name}` holds text, expected {}", required_children(shape))).repair("dropped")
            })
        }
        FaultKind::StrayText => log.add(&rules::SCHEMA_CONTENT, Cost::Free, || {
            detail(format_args!("`{name}` has text between its elements")).repair("ignored")
        }),
        FaultKind::Markup => log.add(&rules::SCHEMA_CONTENT, Cost::Free, || {
            detail(format_args!("`{name}` holds elements, expected only text")).repair("read as its text")
        }),
        FaultKind::Repeated => {
            log.add(&rules::SCHEMA_REPEATED, Cost::Salvage, || {
                detail(format_args!("`{name}` occurs again, and may occur only once")).repair("the first is kept")
            });
        }
        FaultKind::Order { after, before } => log.add(&rules::SCHEMA_ORDER, Cost::Free, || {
            let places = [("after", after), ("before", before)]
                .into_iter()
                .filter_map(|(side, shape)| Some(format!("{side} {}", describe(shape?))));
            let name = fault.node.tag_name().name();
            detail(format_args!(
                "{} is out of order: it belongs {}",
                Quoted(name),
                places.collect::<Vec<_>>().join(" and ")
            ))
        }),
        FaultKind::Attribute(attribute) => {
            log.add(&rules::SCHEMA_ATTRIBUTE, Cost::Free, || {
                detail(format_args!("`{name}` has the attribute {}, and may have none", Quoted(attribute)))
                    .repair("ignored")
            });
        }
        FaultKind::Unknown { parent, foreign, near, near_is_missing } => {
            report_unknown(&fault, parent, foreign, near.map(|near| (near, near_is_missing)), version, log)
        }
        // Otherwise the conversion reports it, knowing more about the value.
        FaultKind::Value(value, text) if log.reader.schema_only => {
            log.add(value_rule(value), Cost::Free, || detail(format_args!("{}", value_message(value, text))))
        }
        FaultKind::Value(..) => {}
    }
}

fn detail(fault: &Fault<'_>, message: Arguments<'_>) -> Detail {
    Detail::new(fault.path(), message).at(span_at(fault.node.document().input_text(), fault.node.range().start))
}

fn report_unknown(
    fault: &Fault<'_>,
    parent: &Shape,
    foreign: bool,
    near: Option<(&str, bool)>,
    version: Version,
    log: &mut Log<'_>,
) {
    let (name, node) = (fault.step.name, fault.node);
    let namespace = node.tag_name().namespace().unwrap_or_default();
    if namespace == signatures::NAMESPACE && fault.parents.len() == 1 {
        // The text of 1.1 allows a signature, for which its schema has no place.
        if version == Version::V1dot1 && !log.reader.schema_only {
            return signatures::check(&node.document().input_text()[node.range()], log);
        }
        log.signatures += 1;
    }
    let known = Element::from_name(name);
    if foreign && known.is_some() {
        log.foreign.push(node.range().start);
    }
    let missing = near.filter(|(_, is_missing)| *is_missing).and_then(|(near, _)| Element::from_name(near));
    let holds_cap_value = !foreign
        && known.is_some()
        && node.descendants().any(|inner| inner.is_text() && inner.text().is_some_and(|text| !is_blank(text)));
    let cost = missing.map_or(if holds_cap_value { Cost::Salvage } else { Cost::Free }, cost_of_losing);
    log.add(&rules::SCHEMA_UNKNOWN_ELEMENT, cost, || {
        let origin = if foreign { format!(" from the namespace {}", Quoted(namespace)) } else { String::new() };
        let found =
            detail(fault, format_args!("CAP {version} has no element {}{origin} in `{}`", Quoted(name), parent.name));
        let found = found.repair(missing.map_or("ignored", stand_in));
        match (near, home_of(name, version.schema().root).filter(|_| !foreign)) {
            (_, Some(home)) => found.hint(format_args!("It belongs in `{home}`.")),
            (Some((near, _)), _) => {
                found.hint(format_args!("Did you mean {}`{near}`?", if foreign { "CAP's " } else { "" }))
            }
            _ => found,
        }
    });
}

/// The name of the first element that has a child called `name`.
fn home_of(name: &str, shape: &Shape) -> Option<&'static str> {
    shape
        .children()
        .iter()
        .find_map(|child| if child.shape.name == name { Some(shape.name) } else { home_of(name, child.shape) })
}

fn describe(shape: &Shape) -> String {
    if matches!(shape.kind, Kind::Any(_)) { "the signature".to_owned() } else { format!("`{}`", shape.name) }
}

fn required_children(shape: &Shape) -> String {
    shape
        .children()
        .iter()
        .filter(|child| child.required)
        .map(|child| describe(child.shape))
        .collect::<Vec<_>>()
        .join(", ")
}

pub(super) fn value_rule(fault: ValueFault) -> &'static Rule {
    match fault {
        ValueFault::Enumeration(_) => &rules::SCHEMA_ENUM,
        ValueFault::Type(_) => &rules::SCHEMA_TYPE,
        ValueFault::Pattern(_) => &rules::SCHEMA_PATTERN,
    }
}

pub(super) fn value_message(fault: ValueFault, text: &str) -> String {
    let expected = match fault {
        ValueFault::Enumeration(values) => format!("one of {}", values.join(", ")),
        ValueFault::Type(Builtin::DateTime) => "a time such as `2026-05-06T07:08:09+02:00`".to_owned(),
        ValueFault::Type(Builtin::AnyUri) => "a URI".to_owned(),
        ValueFault::Type(base) => format!("an xs:{}", base.name()),
        ValueFault::Pattern(pattern) => format!("text of the pattern `{pattern}`"),
    };
    format!("found {}, expected {expected}", Quoted(text))
}
