//! The rules that look at more than one value, or at values that are usable but unwise.

mod area;
mod resource;
mod text;

pub(crate) use area::{lacks_shape, self_crossing};

use super::*;
use crate::digest::Sha1;
use crate::geo::{Polygon, crossing, plane};
use crate::path::Path;
use crate::read::context::Damage;
use crate::read::log::Log;
use crate::text::{Quoted, is_blank};
use crate::v1dot2::{Alert, Area, Info, MessageType, Resource, ResponseType, Scope, Status};
use crate::{DateTime, Element, Version};
use area::check_area;
use chrono::Datelike;
use resource::check_resource;
use std::borrow::Cow;
use std::collections::BTreeMap;
use text::{check_not_empty, check_plain_text};

const HEADLINE_TARGET: usize = 160;
const PLAUSIBLE_YEARS: std::ops::RangeInclusive<i32> = 1900..=2199;
const BUDDHIST_ERA_OFFSET: i32 = 543;

pub(crate) fn run(alert: &crate::Alert, mut damage: Damage, log: &mut Log<'_>) {
    let latest = match alert {
        crate::Alert::V1dot2(alert) => Cow::Borrowed(alert),
        crate::Alert::V1dot1(alert) => Cow::Owned(alert.clone().into()),
        crate::Alert::V1dot0(alert) => {
            // The upgrade would guess the one and drop the others.
            let mut alert = alert.clone();
            if alert.scope.is_none() {
                damage.mark_lost(Path::ALERT.child(Element::Scope));
            }
            alert
                .references
                .iter_mut()
                .flat_map(|list| list.iter_mut())
                .for_each(|reference| reference.sent = reference.sent.or(Some(alert.sent)));
            Cow::Owned(alert.into())
        }
    };
    let profiles = &log.reader.profiles;
    let findings = &mut Findings::new(log, damage, alert.version());
    profiles.iter().for_each(|(_, profile)| profile.check(&latest, findings));
    check_handling(&latest, findings);
    check_references(&latest, findings);
    check_translations(&latest, findings);
    for (path, info) in Path::ALERT.each(Element::Info, &latest.info) {
        check_info(&latest, info, path, findings);
        path.each(Element::Resource, &info.resources)
            .for_each(|(path, resource)| check_resource(resource, path, findings));
        path.each(Element::Area, &info.areas).for_each(|(path, area)| check_area(area, path, findings));
    }
}

pub(crate) fn has_text(text: &Option<String>) -> bool {
    text.as_deref().is_some_and(|text| !is_blank(text))
}

fn check_handling(alert: &Alert, findings: &mut Findings<'_>) {
    let at = |element| Path::ALERT.child(element);
    check_year(alert.sent, at(Element::Sent), findings);
    if alert.status == Status::Exercise && !has_text(&alert.note) {
        findings.report(&EXERCISE_NOTE, at(Element::Note), "the status is Exercise, and no `note` names the exercise");
    }
    if alert.message_type == MessageType::Error && !has_text(&alert.note) {
        findings.report(&ERROR_NOTE, at(Element::Note), "the type is Error, and no `note` gives the reason");
    }
    if alert.message_type == MessageType::Alert && alert.info.is_empty() && !findings.is_unusable(at(Element::MsgType))
    {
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
        let level = if findings.version() == Version::V1dot2 { Level::Error } else { Level::Warning };
        findings.report_at(
            level,
            &ADDRESSES_REQUIRED,
            at(Element::Addresses),
            "the scope is Private, and there are no `addresses`",
        );
    }
}

fn check_references(alert: &Alert, findings: &mut Findings<'_>) {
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

/// `sent`, unless it is a stand-in or in another era.
pub(crate) fn usable_sent(alert: &Alert, findings: &Findings<'_>) -> Option<DateTime> {
    Some(alert.sent).filter(|sent| {
        PLAUSIBLE_YEARS.contains(&sent.to_chrono().year()) && !findings.is_unusable(Path::ALERT.child(Element::Sent))
    })
}

/// When a block starts to apply and when it stops, if it stops before it starts.
pub(crate) fn reversed_period(alert: &Alert, info: &Info, path: Path, findings: &Findings<'_>) -> Option<String> {
    let expires = info.expires.filter(|expires| *expires < info.effective.unwrap_or(alert.sent))?;
    let sent = || usable_sent(alert, findings).filter(|_| !findings.is_unusable(path.child(Element::Effective)));
    Some(format!("it expires at {expires}, before it starts to apply at {}", info.effective.or_else(sent)?))
}

fn check_year(time: DateTime, path: Path, findings: &mut Findings<'_>) {
    let year = time.to_chrono().year();
    if PLAUSIBLE_YEARS.contains(&(year - BUDDHIST_ERA_OFFSET)) {
        findings.report(
            &DATETIME_YEAR,
            path,
            format_args!(
                "the year {year} is centuries away; in the Buddhist era it would be {}",
                year - BUDDHIST_ERA_OFFSET
            ),
        );
    } else if !PLAUSIBLE_YEARS.contains(&year) {
        findings.report(&DATETIME_YEAR, path, format_args!("the year {year} is far from the present"));
    }
}

fn translated_texts(info: &Info) -> impl Iterator<Item = (Element, &str)> {
    let optional = [
        (Element::Headline, &info.headline),
        (Element::Description, &info.description),
        (Element::Instruction, &info.instruction),
    ];
    std::iter::once((Element::Event, info.event.as_str()))
        .chain(optional.into_iter().filter_map(|(element, text)| Some((element, text.as_deref()?))))
}

fn check_translations(alert: &Alert, findings: &mut Findings<'_>) {
    if alert.info.iter().all(|info| info.language == alert.info[0].language) {
        return;
    }
    let mut first_language = BTreeMap::new();
    for (path, info) in Path::ALERT.each(Element::Info, &alert.info) {
        if findings.is_unusable(path.child(Element::Language)) {
            continue;
        }
        let language = crate::query::primary_language(&info.language);
        for (element, text) in translated_texts(info).filter(|(_, text)| !is_blank(text)) {
            let first: &str = first_language.entry((element, text.len(), text)).or_insert(language);
            if !first.eq_ignore_ascii_case(language) {
                let message =
                    format_args!("this `{}` in {} is the same as one in {first}", element.name(), info.language);
                findings.report(&SAME_TEXT_DIFFERENT_LANGUAGE, path.child(element), message);
            }
        }
    }
}

fn check_info(alert: &Alert, info: &Info, path: Path, findings: &mut Findings<'_>) {
    check_not_empty(&info.event, path.child(Element::Event), findings);
    let others = [
        (Element::SenderName, &info.sender_name),
        (Element::Audience, &info.audience),
        (Element::Contact, &info.contact),
    ];
    for (element, text) in
        translated_texts(info).chain(others.into_iter().filter_map(|(element, text)| Some((element, text.as_deref()?))))
    {
        check_plain_text(text, path.child(element), findings);
    }
    if let Some(length) = info
        .headline
        .as_ref()
        .map(|headline| headline.trim().chars().count())
        .filter(|length| *length > HEADLINE_TARGET)
    {
        findings.report(
            &HEADLINE_LENGTH,
            path.child(Element::Headline),
            format_args!("the headline has {length} characters, and the target is {HEADLINE_TARGET}"),
        );
    }
    for (element, time) in
        [(Element::Effective, info.effective), (Element::Onset, info.onset), (Element::Expires, info.expires)]
    {
        time.into_iter().for_each(|time| check_year(time, path.child(element), findings));
    }
    if let Some(message) = reversed_period(alert, info, path, findings) {
        findings.report(&EXPIRES_BEFORE_EFFECTIVE, path.child(Element::Expires), message);
    }
    for (path, _) in
        path.each(Element::ResponseType, &info.response_type).filter(|(_, response)| **response == ResponseType::Assess)
    {
        if alert.scope == Scope::Public && !findings.is_unusable(Path::ALERT.child(Element::Scope)) {
            findings.report(
                &RESPONSE_ASSESS_PUBLIC,
                path,
                "the response is Assess, which is not meant for a Public alert",
            );
        }
    }
    let needs_instruction = |response: &&ResponseType| !matches!(response, ResponseType::Assess | ResponseType::None);
    if let Some(response) = info.response_type.iter().find(needs_instruction).filter(|_| !has_text(&info.instruction)) {
        findings.report(
            &RESPONSE_NEEDS_INSTRUCTION,
            path.child(Element::Instruction),
            format_args!("the response is {response}, and there is no `instruction`"),
        );
    }
    for (path, name, _) in info.pairs(path).filter(|(_, name, _)| name.len() <= 8) {
        let letters = || name.bytes().filter(|byte| *byte != b'.').map(|byte| byte.to_ascii_uppercase());
        if let Some(acronym) =
            ["SAME", "FIPS", "ZIP"].into_iter().find(|acronym| *acronym != name && letters().eq(acronym.bytes()))
            && findings.version() > Version::V1dot0
        {
            findings.report(
                &VALUE_NAME_ACRONYM,
                path.child(Element::ValueName),
                format_args!("found {}, expected `{acronym}`", Quoted(name)),
            );
        }
    }
}
