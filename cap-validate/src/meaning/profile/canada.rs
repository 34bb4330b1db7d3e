//! The Canadian profile, CAP-CP 0.4 and 1.0.

use crate::findings::path::Path;
use crate::findings::rule::{Group, rules};
use crate::meaning::checks::area::{GEOCODE_WITH_SHAPE, lacks_shape};
use crate::meaning::checks::handling::{ALERT_INFO_EXPECTED, REFERENCES_EXPECTED, lacks_info};
use crate::meaning::checks::info::RESPONSE_NEEDS_INSTRUCTION;
use crate::meaning::checks::text::has_text;
use crate::meaning::findings::Findings;
use crate::meaning::profile::canada_events;
use crate::meaning::profile::common::{self, areas, expect, expect_one_of, infos, values};
use crate::meaning::profile::translations::Comparison;
use crate::model::v1dot2::{Alert, Info, MessageType, Scope};
use crate::text::Quoted;
use cap_generated::Element;

const CAP_CP: Group = Group {
    name: "CAP-CP",
    source: "Other implementations of the Canadian profile (google/cap-library, cB-Sigma/cap, SeasonalNet capgo), not the profile's text.",
};

rules! {
    CAP_CP {
        CAPCP_CODE "capcp-code" Error
            "Some `code` starts with `profile:CAP-CP:`."
            "Add the code `profile:CAP-CP:0.4`.";
        CAPCP_INFO "capcp-info" Error [replaces: Some(&ALERT_INFO_EXPECTED)]
            "A Public Alert, Update or Cancel has an `info`, unless its status is System."
            "Add `info`.";
        CAPCP_REFERENCES "capcp-references" Error [replaces: Some(&REFERENCES_EXPECTED)]
            "An Update or Cancel has references."
            "List every earlier message that is still in force.";
        CAPCP_AREA "capcp-area" Error
            "Every `info` has an `area`."
            "Add `area`.";
        CAPCP_EXPIRES "capcp-expires" Warning
            "Every `info` has `expires`."
            "Add `expires`.";
        CAPCP_SENDER_NAME "capcp-sender-name" Warning
            "Every `info` has `senderName`."
            "Name the issuing authority.";
        CAPCP_RESPONSE_TYPE "capcp-response-type" Warning
            "Every `info` has a `responseType`."
            "Add `responseType`.";
        CAPCP_INSTRUCTION "capcp-instruction" Warning [replaces: Some(&RESPONSE_NEEDS_INSTRUCTION)]
            "Every `info` has an `instruction`."
            "Tell the audience what to do.";
        CAPCP_ONE_EVENT "capcp-one-event" Error
            "Every `info` has the same, single CAP-CP event code."
            "Issue a separate alert for each event.";
        CAPCP_LANGUAGE "capcp-language" Error
            "Every `info` states its `language`."
            "Add `language`.";
        CAPCP_BILINGUAL "capcp-bilingual" Warning
            "There are blocks in English and in Canadian French."
            "Add the `en-CA` or `fr-CA` block.";
        CAPCP_TRANSLATION_MATCH "capcp-translation-match" Error
            "Translations agree on category, response, urgency, severity, certainty and event codes."
            "Copy the value from the matching block.";
        CAPCP_TRANSLATION_TIME "capcp-translation-time" Error
            "Translations agree on `effective`, `onset` and `expires`."
            "Copy the time from the matching block.";
        CAPCP_TRANSLATION_AREA "capcp-translation-area" Error
            "Translations agree on heights, and on the shapes and lists of geocodes that both give. The names and order of areas may differ."
            "Copy the areas from the matching block, and translate only `areaDesc`.";
        CAPCP_TRANSLATION_COUNT "capcp-translation-count" Warning
            "Every language has as many blocks as the first. Languages with different numbers of blocks are not compared."
            "Translate every block.";
        CAPCP_EVENT_CODE "capcp-event-code" Error
            "Every `info` has an `eventCode` named `profile:CAP-CP:Event:…`."
            "Add it.";
        CAPCP_EVENT_CODE_FORM "capcp-event-code-form" Error
            "That code has at most 12 characters and no space."
            "Use a code from the CAP-CP event list.";
        CAPCP_EVENT_CODE_KNOWN "capcp-event-code-known" Warning
            "That code is on the event list of version 0.4 or 1.0."
            "Use a code from the CAP-CP event list.";
        CAPCP_GEOCODE "capcp-geocode" Error
            "Every area has a `geocode` named `profile:CAP-CP:Location:…`. In version 1.0, a shape will do instead."
            "Add it.";
        CAPCP_GEOCODE_FORM "capcp-geocode-form" Error
            "That code is two or more digits, or `none`. The list of locations is not checked."
            "Use a Standard Geographical Classification code.";
        CAPCP_SENDER "capcp-sender" Warning
            "`sender` holds a letter."
            "Use a name that people can read.";
        CAPCP_MINOR_CHANGE "capcp-minor-change" Warning
            "`MinorChange` has a known value, is on an Update with references, is in every `info`, and has a `note` if it is `other`."
            "Use none, text, correction, resource, layer or other, in every block of an Update.";
        CAPCP_AUTO_TRANSLATED "capcp-auto-translated" Warning
            "`AutoTranslated` is `yes` or `no`, once in an `info`."
            "Keep one, with one of the two values.";
        CAPCP_SHAPE "capcp-shape" Warning [replaces: Some(&GEOCODE_WITH_SHAPE)]
            "Every area has a polygon or circle."
            "Add the shape.";
    }
}

const PREFIX: &str = "profile:CAP-CP:";

pub(super) fn is_declared(alert: &Alert) -> bool {
    common::has_code(alert, |code| code.starts_with(PREFIX))
}

fn is_list(name: &str, list: &str) -> bool {
    name.strip_prefix(PREFIX).is_some_and(|rest| rest.starts_with(list))
}

/// The parameters named `profile:CAP-CP:<version>:<name>`.
fn parameters<'a>(path: Path, info: &'a Info, name: &str) -> Vec<(Path, &'a str)> {
    values(path, Element::Parameter, &info.parameters, |found| {
        found.starts_with(PREFIX) && found.rsplit(':').next() == Some(name)
    })
}

pub(super) fn check(alert: &Alert, findings: &mut Findings<'_>) {
    if !is_declared(alert) {
        common::report_no_code(&CAPCP_CODE, "profile:CAP-CP:0.4", findings);
    }
    if lacks_info(alert) && alert.scope == Scope::Public && common::is_alert_update_or_cancel(alert) {
        findings.report_missing(&CAPCP_INFO, Path::ALERT, Element::Info);
    }
    let has_letter = |sender: &str| sender.contains(char::is_alphabetic);
    expect(
        &CAPCP_SENDER,
        &[(Path::ALERT.child(Element::Sender), &alert.sender)],
        "a name that people can read",
        has_letter,
        findings,
    );
    common::references(&CAPCP_REFERENCES, alert, findings);
    let required = [
        (Element::Language, &CAPCP_LANGUAGE),
        (Element::ResponseType, &CAPCP_RESPONSE_TYPE),
        (Element::Expires, &CAPCP_EXPIRES),
        (Element::SenderName, &CAPCP_SENDER_NAME),
        (Element::Instruction, &CAPCP_INSTRUCTION),
        (Element::Area, &CAPCP_AREA),
    ];
    common::require(&required, alert, findings);
    let events_agree = check_events(alert, findings);
    check_languages(alert, events_agree, findings);
    check_areas(alert, findings);
    check_parameters(alert, findings);
}

/// Says whether every block has the same event code.
fn check_events(alert: &Alert, findings: &mut Findings<'_>) -> bool {
    let (mut first, mut agree) = (None, true);
    for (path, info) in infos(alert) {
        let events = values(path, Element::EventCode, &info.event_codes, |name| is_list(name, "Event:"));
        if events.is_empty() {
            agree = false;
            findings.report_absence(
                CAPCP_EVENT_CODE.level,
                &CAPCP_EVENT_CODE,
                path.child(Element::EventCode),
                "no event code is named `profile:CAP-CP:Event:…`",
            );
        }
        for (path, event) in events {
            let (first, found): (&str, _) = (first.get_or_insert(event), Quoted(event));
            if !event.eq_ignore_ascii_case(first) {
                agree = false;
                findings.report(
                    &CAPCP_ONE_EVENT,
                    path,
                    format_args!("found {found}, but the alert's first event code is {}", Quoted(first)),
                );
            } else if event.is_empty() || event.chars().count() > 12 || event.contains(char::is_whitespace) {
                findings.report(
                    &CAPCP_EVENT_CODE_FORM,
                    path,
                    format_args!("found {found}, expected up to 12 characters and no space"),
                );
            } else if !canada_events::is_known(event) {
                findings.report(&CAPCP_EVENT_CODE_KNOWN, path, format_args!("{found} is not on the CAP-CP event list"));
            }
        }
    }
    agree
}

fn check_languages(alert: &Alert, events_agree: bool, findings: &mut Findings<'_>) {
    let has = |tag: &&str| alert.info.iter().any(|info| info.language.eq_ignore_ascii_case(tag));
    let lacking = [&["en-CA", "en-US"][..], &["fr-CA"]].into_iter().find(|tags| !tags.iter().any(has));
    if let Some(tags) = lacking.filter(|_| !alert.info.is_empty()) {
        findings.report(&CAPCP_BILINGUAL, Path::ALERT, format_args!("no `info` is in {}", tags[0]));
    }
    let comparison = Comparison {
        count: &CAPCP_TRANSLATION_COUNT,
        values: &CAPCP_TRANSLATION_MATCH,
        times: &CAPCP_TRANSLATION_TIME,
        places: &CAPCP_TRANSLATION_AREA,
        compares_event_codes: events_agree,
        is_sound_geocode,
    };
    comparison.check(alert, findings);
}

fn is_place(code: &str) -> bool {
    code == "none" || (code.len() >= 2 && code.bytes().all(|byte| byte.is_ascii_digit()))
}

fn is_sound_geocode(name: &str, code: &str) -> bool {
    !is_list(name, "Location:") || is_place(code)
}

fn check_areas(alert: &Alert, findings: &mut Findings<'_>) {
    let shape_suffices =
        common::has_code(alert, |code| is_list(code, "1.0")) && !common::has_code(alert, |code| is_list(code, "0."));
    for (path, area) in infos(alert).flat_map(|(path, info)| areas(path, info)) {
        let has_no_shape = lacks_shape(area, path, findings);
        let places = values(path, Element::Geocode, &area.geocode, |name| is_list(name, "Location:"));
        if places.is_empty() && (has_no_shape || !shape_suffices) {
            findings.report_absence(
                CAPCP_GEOCODE.level,
                &CAPCP_GEOCODE,
                path.child(Element::Geocode),
                "no geocode is named `profile:CAP-CP:Location:…`",
            );
        }
        expect(&CAPCP_GEOCODE_FORM, &places, "two or more digits, or `none`", is_place, findings);
        if has_no_shape {
            findings.report(&CAPCP_SHAPE, path, "the area has no polygon or circle");
        }
    }
}

fn check_parameters(alert: &Alert, findings: &mut Findings<'_>) {
    let any_minor = infos(alert).any(|(path, info)| !parameters(path, info, "MinorChange").is_empty());
    for (path, info) in infos(alert) {
        let changes = parameters(path, info, "MinorChange");
        expect_one_of(
            &CAPCP_MINOR_CHANGE,
            &changes,
            &["none", "text", "correction", "resource", "layer", "other"],
            findings,
        );
        let fault = match changes.first() {
            None if any_minor => {
                Some((path.child(Element::Parameter), "another `info` has `MinorChange`, and this one has not"))
            }
            Some((at, _)) if alert.message_type != MessageType::Update || alert.references.is_none() => {
                Some((*at, "`MinorChange` is only for an Update with references"))
            }
            Some((at, "other")) if !has_text(&alert.note) => {
                Some((*at, "the change is `other`, and no `note` explains it"))
            }
            _ => None,
        };
        if let Some((at, message)) = fault {
            findings.report(&CAPCP_MINOR_CHANGE, at, message);
        }
        let translated = parameters(path, info, "AutoTranslated");
        expect_one_of(&CAPCP_AUTO_TRANSLATED, &translated, &["yes", "no"], findings);
        if let Some((second, _)) = translated.get(1) {
            findings.report(&CAPCP_AUTO_TRANSLATED, *second, "`AutoTranslated` occurs again in this `info`");
        }
    }
}
