//! Checks that several profiles make, each under its own rule.

use crate::findings::path::Path;
use crate::findings::rule::Rule;
use crate::meaning::checks::area::lacks_shape;
use crate::meaning::checks::text::has_text;
use crate::meaning::findings::Findings;
use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info, MessageType, Scope, Status};
use crate::text::Quoted;
use crate::values::geo::polygon::Polygon;
use crate::values::map::Map;
use cap_generated::Element;
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn infos(alert: &Alert) -> impl Iterator<Item = (Path, &Info)> {
    Path::ALERT.each(Element::Info, &alert.info)
}

pub(super) fn areas(path: Path, info: &Info) -> impl Iterator<Item = (Path, &Area)> {
    path.each(Element::Area, &info.areas)
}

pub(super) fn polygons(path: Path, info: &Info) -> impl Iterator<Item = (Path, &Polygon)> {
    areas(path, info).flat_map(|(path, area)| path.each(Element::Polygon, &area.polygons))
}

/// The trimmed values whose trimmed name `is_wanted`, each with the path of its pair.
pub(super) fn values(parent: Path, element: Element, map: &Map, is_wanted: impl Fn(&str) -> bool) -> Vec<(Path, &str)> {
    parent
        .each(element, map)
        .filter(|(_, (name, _))| is_wanted(name.trim()))
        .map(|(path, (_, value))| (path, value.trim()))
        .collect()
}

pub(super) fn parameters<'a>(path: Path, info: &'a Info, name: &str) -> Vec<(Path, &'a str)> {
    values(path, Element::Parameter, &info.parameters, |found| found.eq_ignore_ascii_case(name))
}

/// Reports each value that `fits` refuses.
pub(super) fn expect(
    rule: &'static Rule,
    values: &[(Path, &str)],
    expected: &str,
    fits: impl Fn(&str) -> bool,
    findings: &mut Findings<'_>,
) {
    for (path, value) in values.iter().filter(|(_, value)| !fits(value)) {
        findings.report(rule, *path, format_args!("found {}, expected {expected}", Quoted(value)));
    }
}

pub(super) fn expect_one_of(
    rule: &'static Rule,
    values: &[(Path, &str)],
    allowed: &[&str],
    findings: &mut Findings<'_>,
) {
    if !values.is_empty() {
        expect(rule, values, &format!("one of {}", allowed.join(", ")), |value| allowed.contains(&value), findings);
    }
}

pub(super) fn max_length(rule: &'static Rule, path: Path, text: &str, limit: usize, findings: &mut Findings<'_>) {
    let length = text.trim().chars().count();
    if length > limit {
        findings.report(rule, path, format_args!("the text has {length} characters, expected {limit} at most"));
    }
}

/// Whether either coordinate has more than this many decimals.
pub(super) fn is_finer_than(decimals: i32, point: &crate::values::geo::point::Point) -> bool {
    let scale = 10_f64.powi(decimals);
    [point.latitude(), point.longitude()].into_iter().any(|degrees| (degrees * scale).round() / scale != degrees)
}

pub(super) fn has_code(alert: &Alert, is_wanted: impl Fn(&str) -> bool) -> bool {
    alert.codes.iter().any(|code| is_wanted(code.trim()))
}

pub(super) fn report_no_code(rule: &'static Rule, code: &str, findings: &mut Findings<'_>) {
    findings.report(rule, Path::ALERT.child(Element::Code), format_args!("no `code` is `{code}`"));
}

pub(super) fn is_alert_update_or_cancel(alert: &Alert) -> bool {
    matches!(alert.message_type, MessageType::Alert | MessageType::Update | MessageType::Cancel)
}

pub(super) fn references(rule: &'static Rule, alert: &Alert, findings: &mut Findings<'_>) {
    if matches!(alert.message_type, MessageType::Update | MessageType::Cancel) && alert.references.is_none() {
        findings.report_missing(rule, Path::ALERT, Element::References);
    }
}

/// `consequence` says what happens to an alert that is not both Actual and Public.
pub(super) fn actual_and_public(rule: &'static Rule, alert: &Alert, consequence: &str, findings: &mut Findings<'_>) {
    if alert.status != Status::Actual {
        findings.report(
            rule,
            Path::ALERT.child(Element::Status),
            format_args!("the status is {}, so {consequence}", alert.status),
        );
    }
    if alert.scope != Scope::Public {
        findings.report(
            rule,
            Path::ALERT.child(Element::Scope),
            format_args!("the scope is {}, so {consequence}", alert.scope),
        );
    }
}

/// Reports each of the listed elements that a block lacks.
pub(super) fn require(required: &[(Element, &'static Rule)], alert: &Alert, findings: &mut Findings<'_>) {
    for (path, info) in infos(alert) {
        for (element, rule) in required.iter().filter(|(element, _)| !has(info, *element)) {
            findings.report_missing(rule, path, *element);
        }
    }
}

fn has(info: &Info, element: Element) -> bool {
    match element {
        Element::Language => !info.language.is_empty(),
        Element::ResponseType => !info.response_type.is_empty(),
        Element::EventCode => !info.event_codes.is_empty(),
        Element::Expires => info.expires.is_some(),
        Element::SenderName => has_text(&info.sender_name),
        Element::Description => has_text(&info.description),
        Element::Instruction => has_text(&info.instruction),
        Element::Web => info.web.is_some(),
        Element::Contact => has_text(&info.contact),
        Element::Area => !info.areas.is_empty(),
        _ => true,
    }
}

/// A block's values of one element, as a set that can be compared with another block's.
pub(super) fn value_set(info: &Info, element: Element) -> BTreeSet<(&str, &str)> {
    let single = |name| BTreeSet::from([(name, "")]);
    match element {
        Element::Category => info.categories.iter().map(|category| (category.name(), "")).collect(),
        Element::ResponseType => info.response_type.iter().map(|response| (response.name(), "")).collect(),
        Element::EventCode => info.event_codes.iter().map(|(name, value)| (name.trim(), value.trim())).collect(),
        Element::Urgency => single(info.urgency.name()),
        Element::Severity => single(info.severity.name()),
        Element::Certainty => single(info.certainty.name()),
        _ => single(info.event.trim()),
    }
}

/// Reports each block whose `element` differs from that of the first block in the same group.
pub(super) fn agree<'a, K: Ord>(
    rule: &'static Rule,
    element: Element,
    blocks: impl Iterator<Item = (K, (Path, &'a Info))>,
    with: &str,
    findings: &mut Findings<'_>,
) {
    let mut firsts = BTreeMap::new();
    for (group, (path, info)) in blocks {
        if !findings.is_unusable(path.child(element)) {
            let own = value_set(info, element);
            if *firsts.entry(group).or_insert_with(|| own.clone()) != own {
                findings.report(
                    rule,
                    path.child(element),
                    format_args!("`{}` differs from that of {with}", element.name()),
                );
            }
        }
    }
}

pub(super) fn same_everywhere(rule: &'static Rule, element: Element, alert: &Alert, findings: &mut Findings<'_>) {
    agree(rule, element, infos(alert).map(|block| ((), block)), "the first `info`", findings);
}

pub(super) fn same_event_per_language(rule: &'static Rule, alert: &Alert, findings: &mut Findings<'_>) {
    let blocks = infos(alert).map(|block| (block.1.language.to_ascii_lowercase(), block));
    agree(rule, Element::Event, blocks, "the first `info` in this language", findings);
}

pub(super) fn some_shape(rule: &'static Rule, alert: &Alert, findings: &mut Findings<'_>) {
    for (path, info) in infos(alert) {
        if !info.areas.is_empty() && areas(path, info).all(|(path, area)| lacks_shape(area, path, findings)) {
            findings.report(rule, path.child(Element::Area), "no area of this `info` has a polygon or circle");
        }
    }
}
