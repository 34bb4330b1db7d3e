//! Status, type, scope and references.

use crate::findings::finding::Level;
use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::meaning::checks::text::{check_plain_text, has_text};
use crate::meaning::checks::times::{check_year, usable_sent};
use crate::meaning::findings::Findings;
use crate::model::v1dot2::{Alert, MessageType, Scope, Status};
use crate::text::Quoted;
use crate::version::Version;
use cap_generated::Element;

rules! {
    STANDARD {
        EXERCISE_NOTE "exercise-note" Warning [section: Some("3.2.1")]
            "An Exercise has a `note` that names it."
            "Name the exercise in `note`.";
        ERROR_NOTE "error-note" Warning [section: Some("3.2.1")]
            "An Error message has a `note` that gives the reason."
            "Give the reason in `note`.";
        REFERENCES_EXPECTED "references-expected" Warning [section: Some("3.2.1")]
            "An Update, Cancel, Ack or Error lists the messages that it acts on."
            "Add `references` with `sender,identifier,sent` of each.";
        RESTRICTION_EXPECTED "restriction-expected" Warning [section: Some("3.2.1")]
            "A Restricted alert says what the restriction is."
            "Add `restriction`.";
        RESTRICTION_UNEXPECTED "restriction-unexpected" Warning [section: Some("3.2.1")]
            "Only a Restricted alert has a `restriction`."
            "Remove it, or set `scope` to Restricted.";
        ADDRESSES_REQUIRED "addresses-required" Error [section: Some("3.2.1")]
            "A Private alert has `addresses`. A warning before 1.2."
            "List the recipients in `addresses`.";
        ALERT_INFO_EXPECTED "alert-info-expected" Warning [section: Some("1.3")]
            "A message of type Alert has an `info`, unless its status is System."
            "Add an `info` that describes the event.";
    }

    LIKELY_MISTAKES {
        REFERENCES_SELF "references-self" Warning
            "A message does not refer to itself."
            "Give each message its own identifier, and refer to the earlier one.";
        REFERENCES_POSTDATED "references-postdated" Warning
            "A referenced message was not sent after this one."
            "Check the times and their offsets.";
    }
}

/// Whether there is no `info` in a message that is meant for people. A System one, such as a heartbeat, is not.
pub(crate) fn lacks_info(alert: &Alert) -> bool {
    alert.info.is_empty() && alert.status != Status::System
}

pub(super) fn check_handling(alert: &Alert, findings: &mut Findings<'_>) {
    let at = |element| Path::ALERT.child(element);
    check_year(alert.sent, at(Element::Sent), findings);
    for (element, text) in
        [(Element::Source, &alert.source), (Element::Restriction, &alert.restriction), (Element::Note, &alert.note)]
    {
        if let Some(text) = text {
            check_plain_text(text, at(element), findings);
        }
    }
    if alert.status == Status::Exercise && !has_text(&alert.note) {
        findings.report(&EXERCISE_NOTE, at(Element::Note), "the status is Exercise, and no `note` names the exercise");
    }
    if alert.message_type == MessageType::Error && !has_text(&alert.note) {
        findings.report(&ERROR_NOTE, at(Element::Note), "the type is Error, and no `note` gives the reason");
    }
    if alert.message_type == MessageType::Alert && lacks_info(alert) && !findings.is_unusable(at(Element::MsgType)) {
        findings.report_missing(&ALERT_INFO_EXPECTED, Path::ALERT, Element::Info);
    }
    match (alert.scope, has_text(&alert.restriction)) {
        _ if findings.is_unusable(at(Element::Scope)) => return,
        (Scope::Restricted, false) => findings.report(
            &RESTRICTION_EXPECTED,
            at(Element::Restriction),
            "the scope is Restricted, and there is no `restriction`",
        ),
        (Scope::Public | Scope::Private, true) => {
            findings.report(
                &RESTRICTION_UNEXPECTED,
                at(Element::Restriction),
                format_args!("there is a restriction, but the scope is {}", alert.scope),
            );
        }
        _ => {}
    }
    if alert.scope == Scope::Private && alert.addresses.is_none() {
        let level = if findings.version() >= Version::V1dot2 { Level::Error } else { Level::Warning };
        findings.report_at(
            level,
            &ADDRESSES_REQUIRED,
            at(Element::Addresses),
            "the scope is Private, and there are no `addresses`",
        );
    }
}

pub(super) fn check_references(alert: &Alert, findings: &mut Findings<'_>) {
    let path = Path::ALERT.child(Element::References);
    let references = alert.references.as_ref().map_or(&[][..], |references| references);
    if references.is_empty() && alert.message_type != MessageType::Alert {
        findings.report(
            &REFERENCES_EXPECTED,
            path,
            format_args!("the type is {}, and there are no `references`", alert.message_type),
        );
    }
    if references.iter().any(|reference| reference.identifier == alert.identifier && reference.sender == alert.sender) {
        findings.report(
            &REFERENCES_SELF,
            path,
            format_args!("a reference names this message's own identifier, {}", Quoted(&alert.identifier)),
        );
    }
    if let Some(sent) = usable_sent(alert, findings)
        && let Some(later) = references.iter().find(|reference| reference.sent > sent)
    {
        findings.report(
            &REFERENCES_POSTDATED,
            path,
            format_args!("{} was sent at {}, after this message", Quoted(&later.identifier), later.sent),
        );
    }
}
