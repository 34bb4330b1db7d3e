//! What each IPAWS channel adds: phones (WEA), broadcasters (EAS) and weather radio (NWEM).

use super::common::{self, areas, expect, expect_one_of, infos, max_length, parameters, polygons};
use super::{Builtin, Findings, Path, ipaws};
use crate::Element;
use crate::rules::checks::usable_sent;
use crate::rules::*;
use crate::v1dot2::{Alert, Certainty, Info, Severity, Urgency};
use chrono::TimeDelta;

const IMMINENT_THREAT: &str = "Imminent Threat";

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
        texts.iter().for_each(|(path, text)| max_length(rule, *path, text, limit, findings));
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
    expect_one_of(
        &WEA_HANDLING,
        &classes,
        &["Presidential", "Amber", IMMINENT_THREAT, "Public Safety", "WEA Test", "Earthquake"],
        findings,
    );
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
