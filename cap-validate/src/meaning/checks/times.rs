//! Times that are implausible, alone or together.

use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, rules};
use crate::meaning::findings::Findings;
use crate::model::v1dot2::{Alert, Info, MessageType, ResponseType, Urgency};
use crate::values::datetime::DateTime;
use cap_generated::Element;
use chrono::Datelike;

rules! {
    LIKELY_MISTAKES {
        DATETIME_YEAR "datetime-year" Warning
            "A time is in the years 1900 to 2199."
            "Use the Gregorian year.";
        EXPIRED_WHEN_SENT "expired-when-sent" Warning
            "In an Alert or Update, `expires` is after `sent`, unless the block is Past or an AllClear."
            "Check the times and their offsets. To end an alert, send a Cancel or an AllClear.";
        ONSET_AFTER_EXPIRES "onset-after-expires" Info
            "`onset` is not after `expires`. Some issuers do this on purpose, and renew the alert before it expires."
            "Check the times, or send an Update before `expires`.";
    }
}

const PLAUSIBLE_YEARS: std::ops::RangeInclusive<i32> = 1900..=2199;
const BUDDHIST_ERA_OFFSET: i32 = 543;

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

/// Whether a block warns of something, where others call it off or say that it is over.
fn is_warning(alert: &Alert, info: &Info, findings: &Findings<'_>) -> bool {
    matches!(alert.message_type, MessageType::Alert | MessageType::Update)
        && info.urgency != Urgency::Past
        && !info.response_type.contains(&ResponseType::AllClear)
        && !findings.is_unusable(Path::ALERT.child(Element::MsgType))
}

/// When a warning expires and when it was sent, if it was already over by then.
pub(crate) fn expired_when_sent(alert: &Alert, info: &Info, findings: &Findings<'_>) -> Option<String> {
    let expires = info.expires.filter(|expires| *expires <= alert.sent && is_warning(alert, info, findings))?;
    let sent = usable_sent(alert, findings)?;
    Some(format!("it expires at {expires} and was sent at {sent}, so it never applies"))
}

/// Holds `expires` against `sent`, and then against `onset`.
pub(super) fn check_expiry(alert: &Alert, info: &Info, path: Path, findings: &mut Findings<'_>) {
    if let Some(message) = expired_when_sent(alert, info, findings) {
        findings.report(&EXPIRED_WHEN_SENT, path.child(Element::Expires), message);
    } else if let Some((onset, expires)) = info.onset.zip(info.expires)
        && onset > expires
        && PLAUSIBLE_YEARS.contains(&onset.to_chrono().year())
        && is_warning(alert, info, findings)
    {
        findings.report(
            &ONSET_AFTER_EXPIRES,
            path.child(Element::Onset),
            format_args!("the event begins at {onset}, after the alert expires at {expires}"),
        );
    }
}

pub(super) fn check_year(time: DateTime, path: Path, findings: &mut Findings<'_>) {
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
