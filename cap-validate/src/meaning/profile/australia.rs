//! The Australian profile, CAP-AU 1.0.

use crate::findings::path::Path;
use crate::findings::rule::{Group, rules};
use crate::meaning::checks::area::GEOCODE_WITH_SHAPE;
use crate::meaning::checks::handling::{ALERT_INFO_EXPECTED, REFERENCES_EXPECTED, lacks_info};
use crate::meaning::checks::info::RESPONSE_NEEDS_INSTRUCTION;
use crate::meaning::findings::Findings;
use crate::meaning::profile::australia_events;
use crate::meaning::profile::common::{self, areas, expect, infos, values};
use crate::meaning::query::primary_language;
use crate::model::v1dot2::{Alert, Info, MessageType, Status};
use crate::text::Quoted;
use cap_generated::Element;

const CAP_AU: Group = Group {
    name: "CAP-AU",
    source: "google/cap-library's implementation of the Australian profile and its copy of AUeventLIST 1.0, not the profile's text.",
};

rules! {
    CAP_AU {
        CAPAU_CODE "capau-code" Error
            "Some `code` is `urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0`."
            "Add that `code`.";
        CAPAU_INFO "capau-info" Error [replaces: Some(&ALERT_INFO_EXPECTED)]
            "An Alert, Update or Cancel has an `info`, unless its status is System."
            "Add `info`.";
        CAPAU_REFERENCES "capau-references" Error [replaces: Some(&REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        CAPAU_SAME_CATEGORIES "capau-same-categories" Error
            "Every `info` has the same categories."
            "Issue a separate alert for each event.";
        CAPAU_SAME_EVENT_CODES "capau-same-event-codes" Error
            "Every `info` has the same event codes."
            "Issue a separate alert for each event.";
        CAPAU_SAME_EVENT_PER_LANGUAGE "capau-same-event-per-language" Error
            "Blocks of one language have the same `event`."
            "Issue a separate alert for each event.";
        CAPAU_AREA "capau-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        CAPAU_EXPIRES "capau-expires" Warning
            "Every `info` has `expires`."
            "Add `expires`.";
        CAPAU_SENDER_NAME "capau-sender-name" Warning
            "Every `info` has `senderName`."
            "Name the issuing authority.";
        CAPAU_RESPONSE_TYPE "capau-response-type" Warning
            "Every `info` has a `responseType`."
            "Add `responseType`.";
        CAPAU_INSTRUCTION "capau-instruction" Warning [replaces: Some(&RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        CAPAU_SHAPE "capau-shape" Warning [replaces: Some(&GEOCODE_WITH_SHAPE)]
            "Some area of each `info` has a polygon or circle."
            "Add the shape.";
        CAPAU_ONE_EVENT_CODE "capau-one-event-code" Error
            "The alert has exactly one Australian event code."
            "Give one code from AUeventLIST.";
        CAPAU_EVENT_CODE_KNOWN "capau-event-code-known" Warning
            "That code is on AUeventLIST 1.0, with the same capitals."
            "Use a code from the list.";
        CAPAU_EVENT_MATCHES_CODE "capau-event-matches-code" Error
            "In an English block, `event` is the list's tier I or tier II name for that code, in capitals or not."
            "Use the name from the list.";
        CAPAU_CANCEL_NO_EFFECTIVE "capau-cancel-no-effective" Error
            "A Cancel has no `effective`."
            "Leave it out.";
        CAPAU_SENDER_EMAIL "capau-sender-email" Warning
            "`sender` has the form `name@domain`."
            "Use the agency's address.";
        CAPAU_TEST_STATUS "capau-test-status" Warning
            "The status is not Test, which is logged and not broadcast."
            "Use Actual for a real alert.";
        CAPAU_GEOCODE "capau-geocode" Warning
            "Every area has a `geocode` from G-NAF, ISO 3166, the Gazetteer or the postcode boundaries."
            "Add one.";
    }
}

const CODE: &str = "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0";
const EVENT_LISTS: [&str; 2] = [
    "https://govshare.gov.au/xmlui/handle/10772/6495",
    "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0:AUeventLIST:1.0",
];
const PLACE_LISTS: [&str; 5] = [
    "http://www.psma.com.au/?product=g-naf",
    "http://www.iso.org/iso/country_codes.html",
    "http://www.ga.gov.au/place-name/",
    "http://www.psma.com.au/?product=postcode-boundaries",
    "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0:ISO3166-2",
];

pub(super) fn is_declared(alert: &Alert) -> bool {
    common::has_code(alert, |code| code == CODE)
}

pub(super) fn check(alert: &Alert, findings: &mut Findings<'_>) {
    if !is_declared(alert) {
        common::report_no_code(&CAPAU_CODE, CODE, findings);
    }
    if lacks_info(alert) && common::is_alert_update_or_cancel(alert) {
        findings.report_missing(&CAPAU_INFO, Path::ALERT, Element::Info);
    }
    if alert.status == Status::Test {
        findings.report(
            &CAPAU_TEST_STATUS,
            Path::ALERT.child(Element::Status),
            "the status is Test, so the alert is logged and not broadcast",
        );
    }
    let is_address =
        |sender: &str| sender.split_once('@').is_some_and(|(name, domain)| !name.is_empty() && !domain.is_empty());
    expect(
        &CAPAU_SENDER_EMAIL,
        &[(Path::ALERT.child(Element::Sender), &alert.sender)],
        "`name@domain`",
        is_address,
        findings,
    );
    common::references(&CAPAU_REFERENCES, alert, findings);
    common::same_everywhere(&CAPAU_SAME_CATEGORIES, Element::Category, alert, findings);
    common::same_event_per_language(&CAPAU_SAME_EVENT_PER_LANGUAGE, alert, findings);
    common::some_shape(&CAPAU_SHAPE, alert, findings);
    let required = [
        (Element::ResponseType, &CAPAU_RESPONSE_TYPE),
        (Element::Expires, &CAPAU_EXPIRES),
        (Element::SenderName, &CAPAU_SENDER_NAME),
        (Element::Instruction, &CAPAU_INSTRUCTION),
        (Element::Area, &CAPAU_AREA),
    ];
    common::require(&required, alert, findings);
    check_event_codes(alert, findings);
    for (path, info) in infos(alert) {
        check_listed(path, info, findings);
        if alert.message_type == MessageType::Cancel && info.effective.is_some() {
            findings.report(
                &CAPAU_CANCEL_NO_EFFECTIVE,
                path.child(Element::Effective),
                "a Cancel applies at once, and has no `effective`",
            );
        }
        for (path, _) in areas(path, info)
            .filter(|(_, area)| !area.geocode.iter().any(|(name, _)| PLACE_LISTS.contains(&name.trim())))
        {
            findings.report_absence(
                CAPAU_GEOCODE.level,
                &CAPAU_GEOCODE,
                path.child(Element::Geocode),
                "no geocode is from a list that the profile names",
            );
        }
    }
}

/// Looks up a block's first code. Any other breaks `capau-one-event-code`.
fn check_listed(path: Path, info: &Info, findings: &mut Findings<'_>) {
    let codes = values(path, Element::EventCode, &info.event_codes, |name| EVENT_LISTS.contains(&name));
    let Some(&(at, code)) = codes.first() else { return };
    let Some(listed) = australia_events::find(code) else {
        let message = format_args!("{} is not on AUeventLIST 1.0", Quoted(code));
        return findings.report_absence(CAPAU_EVENT_CODE_KNOWN.level, &CAPAU_EVENT_CODE_KNOWN, at, message);
    };
    if listed.code != code {
        let message = format_args!("found {}, which AUeventLIST 1.0 spells `{}`", Quoted(code), listed.code);
        return findings.report(&CAPAU_EVENT_CODE_KNOWN, at, message);
    }
    // The list has English names only.
    let is_english = primary_language(info.language.as_str()).eq_ignore_ascii_case("en")
        && !findings.is_unusable(path.child(Element::Language));
    let event = info.event.trim();
    if is_english && !event.eq_ignore_ascii_case(listed.name) && !event.eq_ignore_ascii_case(listed.group) {
        findings.report(
            &CAPAU_EVENT_MATCHES_CODE,
            path.child(Element::Event),
            format_args!("found {}, expected `{}` for the code `{code}`", Quoted(event), listed.name),
        );
    }
}

fn check_event_codes(alert: &Alert, findings: &mut Findings<'_>) {
    let mut events = infos(alert).flat_map(|(path, info)| {
        values(path, Element::EventCode, &info.event_codes, |name| EVENT_LISTS.contains(&name))
    });
    let first = events.next().map(|(_, event)| event);
    if let Some((path, other)) = events.find(|(_, event)| Some(*event) != first) {
        let message = format_args!(
            "found {}, but the alert's first event code is {}",
            Quoted(other),
            Quoted(first.unwrap_or_default())
        );
        return findings.report(&CAPAU_ONE_EVENT_CODE, path, message);
    }
    if first.is_none() && !alert.info.is_empty() {
        let path = Path::ALERT.child(Element::Info).child(Element::EventCode);
        findings.report_absence(
            CAPAU_ONE_EVENT_CODE.level,
            &CAPAU_ONE_EVENT_CODE,
            path,
            "no event code is from AUeventLIST",
        );
    }
    common::same_everywhere(&CAPAU_SAME_EVENT_CODES, Element::EventCode, alert, findings);
}
