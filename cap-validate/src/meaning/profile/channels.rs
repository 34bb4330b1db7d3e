//! What each IPAWS channel adds: phones (WEA), broadcasters (EAS) and weather radio (NWEM).

use crate::findings::path::Path;
use crate::findings::rule::{Group, rules};
use crate::meaning::checks::info::EXPIRES_BEFORE_EFFECTIVE;
use crate::meaning::checks::times::{EXPIRED_WHEN_SENT, expired_when_sent, usable_sent};
use crate::meaning::findings::Findings;
use crate::meaning::profile::common::{self, areas, expect, expect_one_of, infos, max_length, parameters, polygons};
use crate::meaning::profile::same_events::{self, CLASSES, IMMINENT_THREAT};
use crate::meaning::profile::{Builtin, ipaws};
use crate::model::v1dot2::{Alert, Certainty, Info, Severity, Urgency};
use crate::text::Quoted;
use cap_generated::Element;
use chrono::TimeDelta;

const CHANNELS: Group = Group {
    name: "WEA, EAS and NWEM",
    source: "Other implementations, 47 CFR 10.400 and a digest of the ECIG guide, not FEMA's own texts. Several rules rest on one implementation alone.",
};

rules! {
    CHANNELS {
        WEA_SHORT_TEXT "wea-short-text" Error
            "Every `info` has the parameter `CMAMtext`."
            "Add the short text for phones.";
        WEA_SHORT_TEXT_LENGTH "wea-short-text-length" Error
            "`CMAMtext` has at most 90 characters."
            "Shorten it, and put the rest in `CMAMlongtext`.";
        WEA_LONG_TEXT_LENGTH "wea-long-text-length" Error
            "`CMAMlongtext` has at most 360 characters."
            "Shorten it.";
        WEA_TEXT_EMPTY "wea-text-empty" Error
            "Neither text is empty or only white space."
            "Write what phones should show. `CMAMlongtext` may be left out.";
        WEA_TEXT_CHARS "wea-text-chars" Warning
            "Neither text holds a brace, bracket, bar, backslash, caret or tilde."
            "Remove those characters.";
        WEA_HANDLING "wea-handling" Warning
            "There is one `WEAHandling`: Presidential, Amber, Imminent Threat, Public Safety, WEA Test or Earthquake."
            "Give one of those classes.";
        WEA_HANDLING_EVENT "wea-handling-event" Error
            "The SAME event is one that its `WEAHandling` class takes. Weather events may be an Imminent Threat or Public Safety."
            "Correct the class or the event code.";
        WEA_IMMINENT_THREAT "wea-imminent-threat" Error
            "An Imminent Threat is Immediate or Expected, Extreme or Severe, and Observed or Likely."
            "Use the class Public Safety for lesser events.";
        WEA_LANGUAGE "wea-language" Warning
            "The language is `en-US` or `es-US`."
            "Use one of the two.";
        WEA_EXPIRED "wea-expired" Error [replaces: Some(&EXPIRED_WHEN_SENT)]
            "In an Alert or Update, `expires` is after `sent`, unless the block is Past or an AllClear."
            "Correct `expires`.";
        WEA_DURATION "wea-duration" Warning
            "`expires` is within 24 hours of `sent`."
            "Expire sooner, and send an Update.";
        WEA_SHAPES "wea-shapes" Warning
            "An `info` has at most 10 shapes and 100 points."
            "Simplify the shapes.";
        WEA_PRECISION "wea-precision" Warning
            "Coordinates have at most 4 decimals."
            "Round them.";
        EAS_TEXT_LENGTH "eas-text-length" Warning
            "`EASText`, or else description and instruction, has at most 1800 characters. The header sentence, which is added on air, is not counted."
            "Shorten the text.";
        EAS_GEOCODE_COUNT "eas-geocode-count" Warning
            "An `info` has at most 31 SAME location codes. Later ones are not aired."
            "Split the alert.";
        EAS_DURATION "eas-duration" Error [replaces: Some(&EXPIRES_BEFORE_EFFECTIVE)]
            "`expires` is after `sent`, by 99 hours and 30 minutes at most."
            "Correct `expires`.";
        EAS_BROADCAST_URI "eas-broadcast-uri" Error
            "A resource described as `EAS Broadcast Content`, or of an IPAWS media type, has `uri` or `derefUri`."
            "Link to the recording, or embed it.";
        EAS_AIRABLE "eas-airable" Warning
            "The alert is Actual, Public, and an Alert, Update or Cancel. Others are not aired."
            "Change the value if the alert is meant for broadcast.";
        NWEM_GEOMETRY "nwem-geometry" Warning
            "There is no circle, and no polygon of more than 20 corners."
            "Use a simple polygon.";
    }
}

pub(super) fn check(alert: &Alert, channel: Builtin, findings: &mut Findings<'_>) {
    if channel == Builtin::Eas {
        common::actual_and_public(&EAS_AIRABLE, alert, "the alert is not aired", findings);
        if !common::is_alert_update_or_cancel(alert) {
            findings.report(
                &EAS_AIRABLE,
                Path::ALERT.child(Element::MsgType),
                format_args!("the type is {}, so the alert is not aired", alert.message_type),
            );
        }
    }
    for (path, info) in infos(alert) {
        let duration = usable_sent(alert, findings)
            .zip(info.expires)
            .map(|(sent, expires)| expires.to_chrono() - sent.to_chrono());
        match channel {
            Builtin::Wea => {
                wea_texts(path, info, findings);
                wea_handling(path, info, duration, findings);
                wea_shapes(path, info, findings);
                if let Some(message) = expired_when_sent(alert, info, findings) {
                    findings.report(&WEA_EXPIRED, path.child(Element::Expires), message);
                }
            }
            Builtin::Eas => eas(path, info, duration, findings),
            Builtin::Nwem => nwem(path, info, findings),
            _ => {}
        }
    }
}

fn wea_texts(path: Path, info: &Info, findings: &mut Findings<'_>) {
    let (short, long) = (parameters(path, info, "CMAMtext"), parameters(path, info, "CMAMlongtext"));
    if short.is_empty() {
        findings.report_absence(
            WEA_SHORT_TEXT.level,
            &WEA_SHORT_TEXT,
            path.child(Element::Parameter),
            "no parameter is named `CMAMtext`",
        );
    }
    for (texts, rule, limit) in [(&short, &WEA_SHORT_TEXT_LENGTH, 90), (&long, &WEA_LONG_TEXT_LENGTH, 360)] {
        for &(at, text) in texts {
            if text.is_empty() {
                findings.report_absence(WEA_TEXT_EMPTY.level, &WEA_TEXT_EMPTY, at, "the text for phones is empty");
            }
            max_length(rule, at, text, limit, findings);
        }
        expect(
            &WEA_TEXT_CHARS,
            texts,
            "none of { } | \\ ^ ~ [ ]",
            |text| !text.contains(['{', '}', '|', '\\', '^', '~', '[', ']']),
            findings,
        );
    }
    let is_supported = |tag: &str| tag.eq_ignore_ascii_case("en-US") || tag.eq_ignore_ascii_case("es-US");
    expect(&WEA_LANGUAGE, &[(path.child(Element::Language), &info.language)], "en-US or es-US", is_supported, findings);
}

fn wea_handling(path: Path, info: &Info, duration: Option<TimeDelta>, findings: &mut Findings<'_>) {
    let classes = parameters(path, info, "WEAHandling");
    if classes.len() != 1 {
        let at = classes.get(1).map_or(path.child(Element::Parameter), |(second, _)| *second);
        findings.report_absence(
            WEA_HANDLING.level,
            &WEA_HANDLING,
            at,
            format_args!("{} parameters are named `WEAHandling`, expected one", classes.len()),
        );
    }
    expect_one_of(&WEA_HANDLING, &classes, &CLASSES, findings);
    if let [(at, class)] = classes[..] {
        wea_event(at, class, &ipaws::same_event_codes(path, info), findings);
    }
    if classes.iter().any(|(_, class)| *class == IMMINENT_THREAT) {
        let thresholds = [
            (Element::Urgency, info.urgency.name(), [Urgency::Immediate, Urgency::Expected].map(Urgency::name)),
            (Element::Severity, info.severity.name(), [Severity::Extreme, Severity::Severe].map(Severity::name)),
            (Element::Certainty, info.certainty.name(), [Certainty::Observed, Certainty::Likely].map(Certainty::name)),
        ];
        for (element, found, allowed) in thresholds {
            expect_one_of(&WEA_IMMINENT_THREAT, &[(path.child(element), found)], &allowed, findings);
        }
    }
    if let Some(duration) = duration.filter(|duration| *duration > TimeDelta::hours(24)) {
        findings.report(
            &WEA_DURATION,
            path.child(Element::Expires),
            format_args!("it expires {} minutes after it is sent, expected 24 hours at most", duration.num_minutes()),
        );
    }
}

/// Other rules speak of an unknown class, and of event codes that are malformed or not one in number.
fn wea_event(at: Path, class: &str, events: &[(Path, &str)], findings: &mut Findings<'_>) {
    let &[(_, code)] = events else { return };
    let allowed = same_events::classes_of(code).unwrap_or_default();
    if CLASSES.contains(&class) && same_events::is_well_formed(code) && !allowed.contains(&class) {
        let own = if allowed.is_empty() { "no known class".to_owned() } else { allowed.join(" or ") };
        findings.report(
            &WEA_HANDLING_EVENT,
            at,
            format_args!("the class is {class}, but the event {} goes with {own}", Quoted(code)),
        );
    }
}

fn wea_shapes(path: Path, info: &Info, findings: &mut Findings<'_>) {
    let circles = || areas(path, info).flat_map(|(path, area)| path.each(Element::Circle, &area.circles));
    let shapes: Vec<_> = polygons(path, info)
        .map(|(path, ring)| (path, ring.points()))
        .chain(circles().map(|(path, circle)| (path, std::slice::from_ref(&circle.center))))
        .collect();
    let points: usize = shapes.iter().map(|(_, points)| points.len()).sum();
    if shapes.len() > 10 || points > 100 {
        findings.report(
            &WEA_SHAPES,
            path.child(Element::Area),
            format_args!("there are {} shapes with {points} points, expected at most 10 and 100", shapes.len()),
        );
    }
    for (path, point) in shapes
        .iter()
        .filter_map(|(path, points)| Some((path, points.iter().find(|point| common::is_finer_than(4, point))?)))
    {
        findings.report(&WEA_PRECISION, *path, format_args!("{point} has more than 4 decimals"));
    }
}

fn eas(path: Path, info: &Info, duration: Option<TimeDelta>, findings: &mut Findings<'_>) {
    let spoken = [&info.description, &info.instruction]
        .into_iter()
        .flatten()
        .map(|text| text.trim())
        .collect::<Vec<_>>()
        .join(" ");
    let (at, text) =
        parameters(path, info, "EASText").first().copied().unwrap_or((path.child(Element::Description), &spoken));
    max_length(&EAS_TEXT_LENGTH, at, text, 1800, findings);
    if let Some((path, _)) = areas(path, info).flat_map(|(path, area)| ipaws::same_geocodes(path, area)).nth(31) {
        findings.report(&EAS_GEOCODE_COUNT, path, "this is the 32nd SAME location code, and only 31 are aired");
    }
    if let Some(duration) =
        duration.filter(|duration| *duration <= TimeDelta::zero() || *duration > TimeDelta::minutes(99 * 60 + 30))
    {
        let message = format_args!(
            "it expires {} minutes after it is sent, expected more than none and 99 h 30 min at most",
            duration.num_minutes()
        );
        findings.report(&EAS_DURATION, path.child(Element::Expires), message);
    }
    for (path, resource) in path.each(Element::Resource, &info.resources) {
        if ipaws::is_broadcast_content(resource)
            && resource.uri.is_none()
            && resource.deref_uri.is_none()
            && !findings.is_unusable(path.child(Element::DerefUri))
        {
            findings.report_absence(
                EAS_BROADCAST_URI.level,
                &EAS_BROADCAST_URI,
                path.child(Element::Uri),
                "the broadcast content has neither `uri` nor `derefUri`, so there is nothing to play",
            );
        }
    }
}

fn nwem(path: Path, info: &Info, findings: &mut Findings<'_>) {
    for (path, _) in areas(path, info).flat_map(|(path, area)| path.each(Element::Circle, &area.circles)) {
        findings.report(&NWEM_GEOMETRY, path, "NWEM takes no circles");
    }
    for (path, polygon) in polygons(path, info) {
        let corners: std::collections::BTreeSet<_> =
            polygon.iter().map(|point| (point.latitude().to_bits(), point.longitude().to_bits())).collect();
        if corners.len() > 20 {
            findings.report(
                &NWEM_GEOMETRY,
                path,
                format_args!("the polygon has {} corners, expected 20 at most", corners.len()),
            );
        }
    }
}
