//! IPAWS 1.0, whatever the channel.

use crate::findings::finding::Level;
use crate::findings::path::Path;
use crate::findings::rule::{Group, rules};
use crate::meaning::checks::handling::{ALERT_INFO_EXPECTED, REFERENCES_EXPECTED, lacks_info};
use crate::meaning::checks::info::RESPONSE_NEEDS_INSTRUCTION;
use crate::meaning::findings::Findings;
use crate::meaning::profile::Builtin;
use crate::meaning::profile::common::{self, areas, expect, expect_one_of, infos, parameters, values};
use crate::meaning::profile::same_events;
use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info, MessageType, Resource, Scope, Status};
use crate::text::Quoted;
use cap_generated::Element;

const IPAWS: Group = Group {
    name: "IPAWS",
    source: "Other implementations of the IPAWS 1.0 profile (google/cap-library, cB-Sigma/cap, SeasonalNet capgo), not the profile's text.",
};

rules! {
    IPAWS {
        IPAWS_CODE "ipaws-code" Error
            "Some `code` is `IPAWSv1.0`."
            "Add that `code`.";
        IPAWS_INFO "ipaws-info" Warning [replaces: Some(&ALERT_INFO_EXPECTED)]
            "A Public Alert or Update has an `info`, unless its status is System. An error for WEA, EAS and NWEM."
            "Add `info`: without it there is nothing to broadcast.";
        IPAWS_REFERENCES "ipaws-references" Error [replaces: Some(&REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        IPAWS_SAME_CATEGORIES "ipaws-same-categories" Error
            "Every `info` has the same categories."
            "Issue a separate alert for each event.";
        IPAWS_SAME_EVENT_CODES "ipaws-same-event-codes" Error
            "Every `info` has the same event codes."
            "Issue a separate alert for each event.";
        IPAWS_EXPIRES "ipaws-expires" Error
            "Every `info` has `expires`."
            "Add `expires`.";
        IPAWS_AREA "ipaws-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        IPAWS_DESCRIPTION "ipaws-description" Warning
            "Every `info` has a `description`."
            "Describe the hazard.";
        IPAWS_INSTRUCTION "ipaws-instruction" Warning [replaces: Some(&RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        IPAWS_EVENT_CODE "ipaws-event-code" Error
            "Every `info` has an `eventCode`."
            "Add one named `SAME`.";
        IPAWS_SAME_EVENT "ipaws-same-event" Warning
            "Every `info` has exactly one `eventCode` named `SAME`. An error for WEA, EAS and NWEM."
            "Give one SAME event code.";
        IPAWS_SAME_EVENT_FORM "ipaws-same-event-form" Error
            "A SAME event code is three capital letters."
            "Use a code such as `EQW`.";
        IPAWS_SAME_EVENT_KNOWN "ipaws-same-event-known" Warning
            "That code is on the list of SAME events."
            "Use a listed code, such as `CEM`. An originator, such as `WXR`, goes in the parameter `EAS-ORG`.";
        IPAWS_SAME_GEOCODE "ipaws-same-geocode" Warning
            "Some area of each `info` has a `geocode` named `SAME`. An error for WEA, EAS and NWEM."
            "Add the six-digit location code.";
        IPAWS_SAME_GEOCODE_FORM "ipaws-same-geocode-form" Error
            "A SAME location code is six digits."
            "Pad a five-digit FIPS code with a leading zero.";
        IPAWS_EFFECTIVE_IGNORED "ipaws-effective-ignored" Warning
            "There is no `effective`: IPAWS applies an alert when it is issued."
            "Leave it out, and send the alert when it should apply.";
        IPAWS_ONSET_IGNORED "ipaws-onset-ignored" Warning
            "There is no `onset`: IPAWS ignores it."
            "Give the time in `description`.";
        IPAWS_EAS_ORG "ipaws-eas-org" Warning
            "Every `info` has the parameter `EAS-ORG`. An error for EAS and NWEM."
            "Add the originator code.";
        IPAWS_EAS_ORG_VALUE "ipaws-eas-org-value" Error
            "`EAS-ORG` is `PEP`, `EAS`, `WXR` or `CIV`."
            "Use one of the four.";
        IPAWS_MUST_CARRY "ipaws-must-carry" Warning
            "`EAS-Must-Carry` is `TRUE` or `FALSE`."
            "Use one of the two.";
        IPAWS_BROADCAST_MIME "ipaws-broadcast-mime" Error
            "A resource described as `EAS Broadcast Content` has an IPAWS media type."
            "Use a type such as `audio/x-ipaws-audio-mp3`.";
        IPAWS_BLOCK_CHANNEL "ipaws-block-channel" Warning
            "`BLOCKCHANNEL` is `CMAS`, `EAS`, `NWEM`, `PUBLIC` or `CAPEXCH`."
            "Name one channel in each parameter.";
        IPAWS_PUBLIC_ACTUAL "ipaws-public-actual" Warning
            "A Public alert has status Actual."
            "Use Actual, with a test event code if it is a test.";
        IPAWS_ZERO_OFFSET "ipaws-zero-offset" Warning [is_checked: false]
            "`sent` and `expires` are in local time. Not checked: the one implementation that has this rule doubts that the profile does."
            "Use the local offset.";
    }
}

const CODE: &str = "IPAWSv1.0";
const BROADCAST_CONTENT: &str = "EAS Broadcast Content";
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

pub(super) fn same_event_codes(path: Path, info: &Info) -> Vec<(Path, &str)> {
    values(path, Element::EventCode, &info.event_codes, |name| name == "SAME")
}

/// Whether a resource is offered for the air, by its description or by its type.
pub(super) fn is_broadcast_content(resource: &Resource) -> bool {
    resource.resource_desc.trim() == BROADCAST_CONTENT
        || BROADCAST_TYPES.iter().any(|known| known.eq_ignore_ascii_case(resource.mime_type.trim()))
}

pub(super) fn check(alert: &Alert, channel: Builtin, findings: &mut Findings<'_>) {
    let level = if channel == Builtin::Ipaws { Level::Warning } else { Level::Error };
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
    if lacks_info(alert)
        && alert.scope == Scope::Public
        && matches!(alert.message_type, MessageType::Alert | MessageType::Update)
        && !findings.is_unusable(Path::ALERT.child(Element::Scope))
        && !findings.is_unusable(Path::ALERT.child(Element::MsgType))
    {
        findings.report_absence(
            level,
            &IPAWS_INFO,
            Path::ALERT.child(Element::Info),
            "there is no `info`, so there is nothing to broadcast",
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
        check_codes(path, info, level, findings);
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
            .filter(|(_, resource)| resource.resource_desc.trim() == BROADCAST_CONTENT)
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
    let events = same_event_codes(path, info);
    if events.len() != 1 && !info.event_codes.is_empty() {
        let at = events.get(1).map_or(path.child(Element::EventCode), |(second, _)| *second);
        findings.report_absence(
            level,
            &IPAWS_SAME_EVENT,
            at,
            format_args!("{} event codes are named `SAME`, expected one", events.len()),
        );
    }
    expect(&IPAWS_SAME_EVENT_FORM, &events, "three capital letters", same_events::is_well_formed, findings);
    for &(at, code) in &events {
        if same_events::is_well_formed(code) && same_events::classes_of(code).is_none() {
            findings.report(&IPAWS_SAME_EVENT_KNOWN, at, format_args!("{} is not a known SAME event", Quoted(code)));
        }
    }
    let mut lacks_place = !info.areas.is_empty();
    for (path, area) in areas(path, info) {
        let places = same_geocodes(path, area);
        lacks_place &= places.is_empty() && !findings.is_unusable(path.child(Element::Geocode));
        expect(
            &IPAWS_SAME_GEOCODE_FORM,
            &places,
            "six digits",
            |code| code.len() == 6 && code.bytes().all(|byte| byte.is_ascii_digit()),
            findings,
        );
    }
    if lacks_place {
        findings.report_at(
            level,
            &IPAWS_SAME_GEOCODE,
            path.child(Element::Area).child(Element::Geocode),
            "no geocode of this `info` is named `SAME`",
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
