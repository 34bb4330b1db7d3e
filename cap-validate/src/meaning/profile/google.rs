//! Google Public Alerts.

use crate::findings::path::Path;
use crate::findings::rule::{Group, rules};
use crate::meaning::checks::area::{GEOCODE_WITH_SHAPE, POLYGON_SELF_INTERSECTS, lacks_shape, self_crossing};
use crate::meaning::checks::handling::{ALERT_INFO_EXPECTED, REFERENCES_EXPECTED};
use crate::meaning::checks::info::{EXPIRES_BEFORE_EFFECTIVE, HEADLINE_LENGTH, RESPONSE_NEEDS_INSTRUCTION};
use crate::meaning::checks::text::has_text;
use crate::meaning::checks::times::reversed_period;
use crate::meaning::findings::Findings;
use crate::meaning::profile::common::{self, areas, infos, max_length};
use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Certainty, Info, Severity, Urgency};
use crate::text::is_blank;
use crate::values::datetime::DateTime;
use crate::values::geo::{crossing, plane};
use cap_generated::Element;

const GOOGLE: Group =
    Group { name: "Google", source: "google/cap-library and the opening parts of Google's Public Alerts pages." };

rules! {
    GOOGLE {
        GOOGLE_INFO "google-info" Error [replaces: Some(&ALERT_INFO_EXPECTED)]
            "There is an `info`, whatever the message type."
            "Add `info`.";
        GOOGLE_REFERENCES "google-references" Error [replaces: Some(&REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        GOOGLE_SAME_CATEGORIES "google-same-categories" Error
            "Every `info` has the same categories."
            "Issue a separate alert for each event.";
        GOOGLE_SAME_EVENT_CODES "google-same-event-codes" Error
            "Every `info` has the same event codes."
            "Issue a separate alert for each event.";
        GOOGLE_DESCRIPTION "google-description" Error
            "Every `info` has a `description`."
            "Describe the hazard.";
        GOOGLE_EXPIRES "google-expires" Error
            "Every `info` has `expires`."
            "Add `expires`.";
        GOOGLE_AREA "google-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        GOOGLE_SENDER_NAME "google-sender-name" Warning
            "Every `info` has `senderName`."
            "Name the issuing authority.";
        GOOGLE_RESPONSE_TYPE "google-response-type" Warning
            "Every `info` has a `responseType`."
            "Add `responseType`.";
        GOOGLE_INSTRUCTION "google-instruction" Warning [replaces: Some(&RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        GOOGLE_SAME_EVENT_PER_LANGUAGE "google-same-event-per-language" Warning
            "Blocks of one language have the same `event`."
            "Issue a separate alert for each event.";
        GOOGLE_SHAPE "google-shape" Warning [replaces: Some(&GEOCODE_WITH_SHAPE)]
            "Some area of each `info` has a polygon or circle."
            "Add the shape.";
        GOOGLE_WEB "google-web" Warning
            "Every `info` has `web`."
            "Link to a page about the alert.";
        GOOGLE_CONTACT "google-contact" Warning
            "Every `info` has a `contact`."
            "Say where to ask about the alert.";
        GOOGLE_EFFECTIVE_ORDER "google-effective-order" Error [replaces: Some(&EXPIRES_BEFORE_EFFECTIVE)]
            "`effective`, or `sent` if there is none, is not after `expires`."
            "Check the times and their offsets.";
        GOOGLE_AREA_LOCATION "google-area-location" Error
            "Every area has a polygon, circle or geocode."
            "Add the shape.";
        GOOGLE_EVENT_LENGTH "google-event-length" Warning
            "`event` has under 35 characters."
            "Shorten it.";
        GOOGLE_AREA_DESC_LENGTH "google-area-desc-length" Warning
            "`areaDesc` has under 50 characters."
            "Shorten it.";
        GOOGLE_POLYGON_QUALITY "google-polygon-quality" Warning [replaces: Some(&POLYGON_SELF_INTERSECTS)]
            "A polygon has at most 6 decimals, and crosses neither itself nor another of its area."
            "Round the coordinates, and merge overlapping polygons.";
        GOOGLE_PUBLISHED "google-published" Warning
            "The alert is Actual and Public. Others are not shown."
            "Change the value if the alert is meant to be shown.";
        GOOGLE_HEADLINE_LENGTH "google-headline-length" Warning [replaces: Some(&HEADLINE_LENGTH)]
            "`headline` has at most 140 characters."
            "Move the details to `description`.";
        GOOGLE_HEADLINE_DIFFERS "google-headline-differs" Warning
            "`headline` is not the same as `description`."
            "Summarise in one and explain in the other.";
        GOOGLE_INSTRUCTION_DIFFERS "google-instruction-differs" Warning
            "`instruction` is not the same as `description`."
            "Describe the hazard in one and the response in the other.";
        GOOGLE_NO_UNKNOWN "google-no-unknown" Warning
            "Urgency, severity and certainty are not Unknown."
            "Give the best estimate.";
        GOOGLE_CIRCLE_RADIUS "google-circle-radius" Warning
            "A circle's radius is not zero."
            "Give the radius of the affected area.";
        GOOGLE_GEOCODE_EMPTY "google-geocode-empty" Warning
            "A geocode's name and value are not empty."
            "Fill it in or leave it out.";
        GOOGLE_UTC_OFFSET "google-utc-offset" Info
            "Times are in the area's local time rather than UTC."
            "Use the local offset.";
    }
}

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
