//! Words the general reader's faults as findings, and says what reading past each one costs.

use crate::findings::log::{Cost, Detail, Log};
use crate::findings::rule::{Rule, SCHEMA, rules};
use crate::formats::xml::markup::short_name;
use crate::formats::xml::prepare::DISGUISE;
use crate::formats::xml::signatures;
use crate::formats::xml::spans::span_at;
use crate::text::{Quoted, is_blank};
use crate::typing::context::{SCHEMA_MISSING, cost_of_losing, stand_in};
use crate::values::schema::{ALERT_NAMESPACE, value_message, value_rule};
use crate::version::Version;
use cap_generated::Element;
use cap_generated::xml::{Diagnosis, Fault, FaultKind, Kind, Shape, Step};
use std::fmt::Arguments;

rules! {
    SCHEMA {
        SCHEMA_REPEATED "schema-repeated" Error [section: Some("3.4")]
            "A single element occurs once."
            "Keep one of them.";
        SCHEMA_ORDER "schema-order" Error [section: Some("3.4")]
            "Elements are in the schema's order."
            "Move the element.";
        SCHEMA_UNKNOWN_ELEMENT "schema-unknown-element" Error [section: Some("3.4")]
            "Only the schema's elements occur, each inside its own parent."
            "Remove the element, or carry its value in a `parameter`.";
        SCHEMA_ATTRIBUTE "schema-attribute" Error [section: Some("3.4")]
            "CAP elements have no attributes."
            "Remove the attribute.";
        SCHEMA_CONTENT "schema-content" Error [section: Some("3.4")]
            "An element holds text or other elements, as the schema says, and never both."
            "Escape markup in text as `&lt;`, and put values inside their elements.";
    }
}

/// Words what only a schema with facets, bounds, choices or attributes can find, and leaves the rest
/// to [`report`]. A value's fault is `held_back`, as the conversion may know more about it.
pub(super) fn diagnose(
    diagnosis: Diagnosis<'_>,
    version: Version,
    held_back: &mut Vec<(&'static Rule, Detail)>,
    log: &mut Log<'_>,
) {
    let fault = diagnosis.fault;
    let detail = || {
        detail(&fault, format_args!("{}", diagnosis.to_string().replace(DISGUISE, "")))
            .hint("Follow the schema that this program was built from.")
    };
    match fault.kind {
        _ if !diagnosis.says_more() => report(fault, version, log),
        FaultKind::Value(value, _) if log.settings.schema_only => log.add(value_rule(value), Cost::Free, detail),
        FaultKind::Value(value, _) => {
            held_back.extend((log.verbose && held_back.len() <= log.room).then(|| (value_rule(value), detail())));
        }
        FaultKind::Attribute(_) => log.add(&SCHEMA_ATTRIBUTE, Cost::Free, detail),
        FaultKind::Repeated => log.add(&SCHEMA_REPEATED, Cost::Salvage, || detail().repair("dropped")),
        _ => log.add(&SCHEMA_MISSING, Cost::Salvage, detail),
    }
}

fn report(fault: Fault<'_>, version: Version, log: &mut Log<'_>) {
    let fault = Fault { step: Step { name: short_name(fault.step.name), ..fault.step }, ..fault };
    let name = fault.step.name;
    let detail = |message: Arguments<'_>| detail(&fault, message);
    match fault.kind {
        FaultKind::Namespace => {
            let found = fault.node.tag_name().namespace().unwrap_or_default();
            // A misspelled namespace on the root was reported when the version was chosen.
            if found.is_empty() || !fault.parents.is_empty() || Version::from_namespace(found).is_some() {
                log.add(&ALERT_NAMESPACE, Cost::Free, || {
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
            // A value without a name is read as it is in CAP 1.0, unless it was to say where.
            let is_place = fault.parents.last().is_some_and(|parent| parent.name == Element::Geocode.name());
            let cost = if element == Element::ValueName && !is_place { Cost::Free } else { cost_of_losing(element) };
            log.add(&SCHEMA_MISSING, cost, || {
                detail(format_args!("the required element `{name}` is missing")).repair(stand_in(element))
            });
        }
        FaultKind::Empty(shape) => {
            log.add(&SCHEMA_MISSING, if fault.parents.is_empty() { Cost::Fatal } else { Cost::Free }, || {
                detail(format_args!("`{name}` is empty, expected {}", required_children(shape)))
                    .hint("Fill it in or leave it out.")
                    .repair("read as absent")
            })
        }
        FaultKind::OnlyText(shape) => {
            log.add(&SCHEMA_CONTENT, if fault.parents.is_empty() { Cost::Fatal } else { Cost::Salvage }, || {
                detail(format_args!("`{name}` holds text, expected {}", required_children(shape))).repair("dropped")
            })
        }
        FaultKind::StrayText => log.add(&SCHEMA_CONTENT, Cost::Free, || {
            detail(format_args!("`{name}` has text between its elements")).repair("ignored")
        }),
        FaultKind::Markup => log.add(&SCHEMA_CONTENT, Cost::Free, || {
            detail(format_args!("`{name}` holds elements, expected only text")).repair("read as its text")
        }),
        FaultKind::Repeated => {
            log.add(&SCHEMA_REPEATED, Cost::Salvage, || {
                detail(format_args!("`{name}` occurs again, and may occur only once")).repair("the first is kept")
            });
        }
        FaultKind::Order { after, before } => log.add(&SCHEMA_ORDER, Cost::Free, || {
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
            log.add(&SCHEMA_ATTRIBUTE, Cost::Free, || {
                detail(format_args!(
                    "`{name}` has the attribute {}, and may have none",
                    Quoted(attribute.trim_end_matches(DISGUISE))
                ))
                .repair("ignored")
            });
        }
        FaultKind::Unknown { parent, foreign, near, near_is_missing } => {
            report_unknown(&fault, parent, foreign, near.map(|near| (near, near_is_missing)), version, log)
        }
        // Otherwise the conversion reports it, knowing more about the value.
        FaultKind::Value(value, text) if log.settings.schema_only => {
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
        if version == Version::V1dot1 && !log.settings.schema_only {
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
        // Half a pair says nothing by itself.
        && known.is_some_and(|known| !matches!(known, Element::ValueName | Element::Value))
        && node.descendants().any(|inner| inner.is_text() && inner.text().is_some_and(|text| !is_blank(text)));
    let cost = missing.map_or(if holds_cap_value { Cost::Salvage } else { Cost::Free }, cost_of_losing);
    log.add(&SCHEMA_UNKNOWN_ELEMENT, cost, || {
        let origin = if foreign { format!(" from the namespace {}", Quoted(namespace)) } else { String::new() };
        let found =
            detail(fault, format_args!("CAP {version} has no element {}{origin} in `{}`", Quoted(name), parent.name));
        let found = found.repair(missing.map_or("ignored", stand_in));
        let homes = if foreign { Vec::new() } else { homes_of(name, version.schema().root) };
        match (near, homes.as_slice()) {
            (_, [_, ..]) => found.hint(format_args!("It belongs in `{}`.", homes.join("` or `"))),
            (Some((near, _)), _) => {
                found.hint(format_args!("Did you mean {}`{near}`?", if foreign { "CAP's " } else { "" }))
            }
            _ => found,
        }
    });
    if let Ok(run) = log.folded.binary_search_by_key(&node.range().start, |(start, _)| *start) {
        log.count(&SCHEMA_UNKNOWN_ELEMENT, log.folded[run].1);
    }
}

/// The names of the elements that have a child called `name`.
fn homes_of(name: &str, shape: &Shape) -> Vec<&'static str> {
    let children = shape.children().iter().map(|child| child.shape);
    children.flat_map(|child| if child.name == name { vec![shape.name] } else { homes_of(name, child) }).collect()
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
