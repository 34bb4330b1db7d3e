//! IPAWS 1.0, whatever the channel.

use super::common::{self, areas, expect, expect_one_of, infos, parameters, values};
use super::{Builtin, Findings, Path};
use crate::rules::*;
use crate::v1dot2::{Alert, Area, Info, Scope, Status};
use crate::{Element, Level};

const CODE: &str = "IPAWSv1.0";
const BROADCAST_TYPES: [&str; 7] = [
    "audio/x-ipaws-audio",
    "audio/x-ipaws-audio-mp3",
    "audio/x-ipaws-audio-wav",
    "audio/x-ipaws-streaming-audio",
    "audio/x-ipaws-streaming-audio-mp3",
    "video/x-ipaws-video",
    "video/x-ipaws-streaming-video",
];

pub(super) fn is_declared(alert: &Alert) -> bool {
    common::has_code(alert, |code| code == CODE)
}

pub(super) fn same_geocodes(path: Path, area: &Area) -> Vec<(Path, &str)> {
    values(path, Element::Geocode, &area.geocode, |name| name == "SAME")
}

pub(super) fn check(alert: &Alert, channel: Builtin, findings: &mut Findings<'_>) {
    if !is_declared(alert) {
        common::report_no_code(&IPAWS_CODE, CODE, findings);
    }
    if alert.scope == Scope::Public
        && alert.status != Status::Actual
        && !findings.is_unusable(Path::ALERT.child(Element::Scope))
    {
        findings.report(
            &IPAWS_PUBLIC_ACTUAL,
            Path::ALERT.child(Element::Status),
            format_args!("the alert is Public, and its status is {}", alert.status),
        );
    }
    common::references(&IPAWS_REFERENCES, alert, findings);
    common::same_everywhere(&IPAWS_SAME_CATEGORIES, Element::Category, alert, findings);
    common::same_everywhere(&IPAWS_SAME_EVENT_CODES, Element::EventCode, alert, findings);
    let required = [
        (Element::EventCode, &IPAWS_EVENT_CODE),
        (Element::Expires, &IPAWS_EXPIRES),
        (Element::Description, &IPAWS_DESCRIPTION),
        (Element::Instruction, &IPAWS_INSTRUCTION),
        (Element::Area, &IPAWS_AREA),
    ];
    common::require(&required, alert, findings);
    for (path, info) in infos(alert) {
        check_codes(path, info, if channel == Builtin::Ipaws { Level::Warning } else { Level::Error }, findings);
        check_parameters(
            path,
            info,
            if matches!(channel, Builtin::Eas | Builtin::Nwem) { Level::Error } else { Level::Warning },
            findings,
        );
        for (element, rule, time) in [
            (Element::Effective, &IPAWS_EFFECTIVE_IGNORED, info.effective),
            (Element::Onset, &IPAWS_ONSET_IGNORED, info.onset),
        ] {
            if time.is_some() {
                findings.report(rule, path.child(element), format_args!("IPAWS ignores `{}`", element.name()));
            }
        }
        for (path, resource) in path
            .each(Element::Resource, &info.resources)
            .filter(|(_, resource)| resource.resource_desc.trim() == "EAS Broadcast Content")
        {
            let media_type = resource.mime_type.trim().to_ascii_lowercase();
            expect_one_of(
                &IPAWS_BROADCAST_MIME,
                &[(path.child(Element::MimeType), &media_type)],
                &BROADCAST_TYPES,
                findings,
            );
        }
    }
}

fn check_codes(path: Path, info: &Info, level: Level, findings: &mut Findings<'_>) {
    let events = values(path, Element::EventCode, &info.event_codes, |name| name == "SAME");
    if events.len() != 1 && !info.event_codes.is_empty() {
        let at = events.get(1).map_or(path.child(Element::EventCode), |(second, _)| *second);
        findings.report_absence(
            level,
            &IPAWS_SAME_EVENT,
            at,
            format_args!("{} event codes are named `SAME`, expected one", events.len()),
        );
    }
    expect(
        &IPAWS_SAME_EVENT_FORM,
        &events,
        "three capital letters",
        |code| code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_uppercase()),
        findings,
    );
    for (path, area) in areas(path, info) {
        let places = same_geocodes(path, area);
        if places.is_empty() {
            findings.report_absence(
                level,
                &IPAWS_SAME_GEOCODE,
                path.child(Element::Geocode),
                "no geocode of this area is named `SAME`",
            );
        }
        expect(
            &IPAWS_SAME_GEOCODE_FORM,
            &places,
            "six digits",
            |code| code.len() == 6 && code.bytes().all(|byte| byte.is_ascii_digit()),
            findings,
        );
    }
}

fn check_parameters(path: Path, info: &Info, level: Level, findings: &mut Findings<'_>) {
    let originators = parameters(path, info, "EAS-ORG");
    if originators.is_empty() {
        findings.report_absence(
            level,
            &IPAWS_EAS_ORG,
            path.child(Element::Parameter),
            "no parameter is named `EAS-ORG`",
        );
    }
    expect_one_of(&IPAWS_EAS_ORG_VALUE, &originators, &["PEP", "EAS", "WXR", "CIV"], findings);
    let is_boolean = |value: &str| value.eq_ignore_ascii_case("true") || value.eq_ignore_ascii_case("false");
    expect(&IPAWS_MUST_CARRY, &parameters(path, info, "EAS-Must-Carry"), "TRUE or FALSE", is_boolean, findings);
    expect_one_of(
        &IPAWS_BLOCK_CHANNEL,
        &parameters(path, info, "BLOCKCHANNEL"),
        &["CMAS", "EAS", "NWEM", "PUBLIC", "CAPEXCH"],
        findings,
    );
}
