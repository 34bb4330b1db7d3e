//! Blocks, and their translations.

use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::meaning::checks::text::{check_not_empty, check_plain_text, has_text};
use crate::meaning::checks::times::{check_expiry, check_year, reversed_period};
use crate::meaning::findings::Findings;
use crate::model::v1dot2::{Alert, Info, ResponseType, Scope};
use crate::text::{Quoted, is_blank};
use crate::version::Version;
use cap_generated::Element;
use std::collections::BTreeMap;

rules! {
    STANDARD {
        RESPONSE_ASSESS_PUBLIC "response-assess-public" Warning [section: Some("3.2.2")]
            "A Public alert does not ask its audience to Assess."
            "Use a response that tells the public what to do.";
        RESPONSE_NEEDS_INSTRUCTION "response-needs-instruction" Warning [section: Some("3.2.2")]
            "Shelter, Evacuate, Prepare, Execute, Avoid, Monitor and AllClear come with an `instruction`."
            "Add `instruction`.";
        VALUE_NAME_ACRONYM "value-name-acronym" Warning [section: Some("3.2.2")]
            "From 1.1 on, the names SAME, FIPS and ZIP are in capitals without dots."
            "Respell the `valueName`.";
        HEADLINE_LENGTH "headline-length" Warning [section: Some("3.2.2")]
            "`headline` is short: 160 characters is the target."
            "Move the details to `description`.";
    }

    LIKELY_MISTAKES {
        SAME_TEXT_DIFFERENT_LANGUAGE "same-text-different-language" Warning
            "Blocks in different languages do not have the same event, headline, description or instruction."
            "Translate the text, or correct `language`.";
        EXPIRES_BEFORE_EFFECTIVE "expires-before-effective" Warning
            "`expires` is not before `effective`, or before `sent` if there is none."
            "Check the times and their offsets.";
        OET_CODE_NAME "oet-code-name" Warning
            "An event code such as `OET-081` is named `OET:v1.2`, or after another version of the OASIS event terms, and no other value is."
            "Pair the name `OET:v1.2` with a code from that list.";
    }
}

const HEADLINE_TARGET: usize = 160;

fn translated_texts(info: &Info) -> impl Iterator<Item = (Element, &str)> {
    let optional = [
        (Element::Headline, &info.headline),
        (Element::Description, &info.description),
        (Element::Instruction, &info.instruction),
    ];
    std::iter::once((Element::Event, info.event.as_str()))
        .chain(optional.into_iter().filter_map(|(element, text)| Some((element, text.as_deref()?))))
}

pub(super) fn check_translations(alert: &Alert, findings: &mut Findings<'_>) {
    if alert.info.iter().all(|info| info.language == alert.info[0].language) {
        return;
    }
    let mut first_language = BTreeMap::new();
    for (path, info) in Path::ALERT.each(Element::Info, &alert.info) {
        if findings.is_unusable(path.child(Element::Language)) {
            continue;
        }
        let language = crate::meaning::query::primary_language(&info.language);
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

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Receivers find an OASIS event term by the name of its list, so they miss one under any other name.
fn check_event_terms(info: &Info, path: Path, findings: &mut Findings<'_>) {
    for (path, (name, value)) in path.each(Element::EventCode, &info.event_codes) {
        let (name, value) = (name.trim(), value.trim());
        let is_term = value.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("OET-"));
        let is_list = name.strip_prefix("OET:v").is_some_and(|version| version.split('.').all(is_number));
        if is_term != is_list && !findings.is_unusable(path) {
            let expected = if is_term { "the name `OET:v1.2`" } else { "a code such as `OET-081`" };
            findings.report(
                &OET_CODE_NAME,
                path,
                format_args!("found {} named {}, expected {expected}", Quoted(value), Quoted(name)),
            );
        }
    }
}

pub(super) fn check_info(alert: &Alert, info: &Info, path: Path, findings: &mut Findings<'_>) {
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
    } else {
        check_expiry(alert, info, path, findings);
    }
    check_event_terms(info, path, findings);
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
