//! Google Public Alerts.

use super::common::{self, areas, infos, max_length};
use super::{Findings, Path};
use crate::geo::{crossing, plane};
use crate::rules::checks::{has_text, lacks_shape, reversed_period, self_crossing};
use crate::rules::*;
use crate::text::is_blank;
use crate::v1dot2::{Alert, Area, Certainty, Info, Severity, Urgency};
use crate::{DateTime, Element};

pub(super) fn check(alert: &Alert, findings: &mut Findings<'_>) {
    if alert.info.is_empty() {
        findings.report_missing(&GOOGLE_INFO, Path::ALERT, Element::Info);
    }
    check_offset(Some(alert.sent), Path::ALERT.child(Element::Sent), findings);
    common::actual_and_public(&GOOGLE_PUBLISHED, alert, "Google does not show the alert", findings);
    common::references(&GOOGLE_REFERENCES, alert, findings);
    common::same_everywhere(&GOOGLE_SAME_CATEGORIES, Element::Category, alert, findings);
    common::same_everywhere(&GOOGLE_SAME_EVENT_CODES, Element::EventCode, alert, findings);
    common::same_event_per_language(&GOOGLE_SAME_EVENT_PER_LANGUAGE, alert, findings);
    let required = [
        (Element::ResponseType, &GOOGLE_RESPONSE_TYPE),
        (Element::Expires, &GOOGLE_EXPIRES),
        (Element::SenderName, &GOOGLE_SENDER_NAME),
        (Element::Description, &GOOGLE_DESCRIPTION),
        (Element::Instruction, &GOOGLE_INSTRUCTION),
        (Element::Web, &GOOGLE_WEB),
        (Element::Contact, &GOOGLE_CONTACT),
        (Element::Area, &GOOGLE_AREA),
    ];
    common::require(&required, alert, findings);
    common::some_shape(&GOOGLE_SHAPE, alert, findings);
    for (path, info) in infos(alert) {
        if let Some(message) = reversed_period(alert, info, path, findings) {
            findings.report(&GOOGLE_EFFECTIVE_ORDER, path.child(Element::Expires), message);
        }
        check_info(path, info, findings);
        areas(path, info).for_each(|(path, area)| check_area(path, area, findings));
    }
}

fn check_offset(time: Option<DateTime>, path: Path, findings: &mut Findings<'_>) {
    if time.is_some_and(|time| time.to_chrono().offset().local_minus_utc() == 0) {
        findings.report(&GOOGLE_UTC_OFFSET, path, "the time is in UTC, and Google prefers the area's local time");
    }
}

fn check_info(path: Path, info: &Info, findings: &mut Findings<'_>) {
    max_length(&GOOGLE_EVENT_LENGTH, path.child(Element::Event), &info.event, 34, findings);
    max_length(
        &GOOGLE_HEADLINE_LENGTH,
        path.child(Element::Headline),
        info.headline.as_deref().unwrap_or_default(),
        140,
        findings,
    );
    for (element, rule, text) in [
        (Element::Headline, &GOOGLE_HEADLINE_DIFFERS, &info.headline),
        (Element::Instruction, &GOOGLE_INSTRUCTION_DIFFERS, &info.instruction),
    ] {
        if has_text(text) && text.as_deref().map(str::trim) == info.description.as_deref().map(str::trim) {
            findings.report(
                rule,
                path.child(element),
                format_args!("`{}` is the same as `description`", element.name()),
            );
        }
    }
    let unknown = [
        (Element::Urgency, info.urgency == Urgency::Unknown),
        (Element::Severity, info.severity == Severity::Unknown),
        (Element::Certainty, info.certainty == Certainty::Unknown),
    ];
    for (element, _) in unknown.into_iter().filter(|(_, is_unknown)| *is_unknown) {
        findings.report(&GOOGLE_NO_UNKNOWN, path.child(element), format_args!("`{}` is Unknown", element.name()));
    }
    for (element, time) in
        [(Element::Effective, info.effective), (Element::Onset, info.onset), (Element::Expires, info.expires)]
    {
        check_offset(time, path.child(element), findings);
    }
}

fn check_area(path: Path, area: &Area, findings: &mut Findings<'_>) {
    max_length(&GOOGLE_AREA_DESC_LENGTH, path.child(Element::AreaDesc), &area.area_desc, 49, findings);
    if area.geocode.is_empty()
        && lacks_shape(area, path, findings)
        && !findings.is_unusable(path.child(Element::Geocode))
    {
        findings.report(&GOOGLE_AREA_LOCATION, path, "the area has no polygon, circle or geocode");
    }
    for (path, _) in path.each(Element::Circle, &area.circles).filter(|(_, circle)| circle.radius_km() == 0.0) {
        findings.report(&GOOGLE_CIRCLE_RADIUS, path, "the radius is zero");
    }
    for (path, _) in
        path.each(Element::Geocode, &area.geocode).filter(|(_, (name, value))| is_blank(name) || is_blank(value))
    {
        findings.report_absence(
            GOOGLE_GEOCODE_EMPTY.level,
            &GOOGLE_GEOCODE_EMPTY,
            path,
            "the geocode's name or value is empty",
        );
    }
    for (path, polygon) in path.each(Element::Polygon, &area.polygons) {
        let too_fine = || {
            polygon
                .iter()
                .find(|point| common::is_finer_than(6, point))
                .map(|point| format!("{point} has more than 6 decimals"))
        };
        if let Some(message) = self_crossing(polygon).or_else(too_fine) {
            findings.report(&GOOGLE_POLYGON_QUALITY, path, message);
        }
    }
    if let Some(later) = overlapping_polygon(area) {
        findings.report(
            &GOOGLE_POLYGON_QUALITY,
            path.nth(Element::Polygon, later),
            "the polygon crosses another of this area",
        );
    }
}

/// The index of a polygon whose outline crosses an earlier one's, from one sweep over them all.
fn overlapping_polygon(area: &Area) -> Option<usize> {
    let (mut points, mut owners) = (Vec::new(), Vec::new());
    for (index, polygon) in area.polygons.iter().enumerate().filter(|_| area.polygons.len() > 1) {
        points.extend(plane::unwrap(polygon.points()));
        owners.resize(points.len(), index);
    }
    let (first, second) = crossing::find(&points, |edge| owners[edge] == owners[edge + 1])?;
    (owners[first] != owners[second]).then_some(owners[second])
}
