//! IPAWS 1.0, whatever the channel.

use crate::findings::finding::Level;
use crate::findings::path::Path;
use crate::findings::rule::{Group, rules};
use crate::meaning::checks::handling::REFERENCES_EXPECTED;
use crate::meaning::checks::info::RESPONSE_NEEDS_INSTRUCTION;
use crate::meaning::findings::Findings;
use crate::meaning::profile::Builtin;
use crate::meaning::profile::common::{self, areas, expect, expect_one_of, infos, parameters, values};
use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info, Scope, Status};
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
        IPAWS_SAME_GEOCODE "ipaws-same-geocode" Warning
            "Every area has a `geocode` named `SAME`. An error for WEA, EAS and NWEM."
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
