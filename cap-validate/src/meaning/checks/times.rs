//! Times that are implausible, alone or together.

use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, rules};
use crate::meaning::findings::Findings;
use crate::model::v1dot2::{Alert, Info};
use crate::values::datetime::DateTime;
use cap_generated::Element;
use chrono::Datelike;

rules! {
    LIKELY_MISTAKES {
        DATETIME_YEAR "datetime-year" Warning
            "A time is in the years 1900 to 2199."
            "Use the Gregorian year.";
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
