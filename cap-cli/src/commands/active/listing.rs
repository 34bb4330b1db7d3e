//! The warnings as text, and as lines of JSON.

use crate::output;
use crate::render::{BOLD, plural, printable};
use cap_atlas::{Answer, Block, Warning};
use cap_validate::geo::Point;
use cap_validate::v1dot2::Status;
use cap_validate::{Coverage, DateTime};
use serde::Serialize;
use std::collections::HashSet;

/// An area's description can list hundreds of places.
const MOST_AREA_CHARACTERS: usize = 200;

pub fn coverage(answer: &Answer) -> &'static str {
    if answer.coverage == Coverage::Inside { "inside" } else { "unknown" }
}

fn one_line(text: &str) -> String {
    printable(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// A line for each further block that says something else.
fn others(blocks: &[Block<'_>]) -> Vec<String> {
    let mut seen = HashSet::new();
    let line = |Block { info, answer, .. }: &Block<'_>| {
        let place = answer.as_ref().map(|answer| format!(" ({})", coverage(answer))).unwrap_or_default();
        format!("Also {}: {}{place}", info.severity, one_line(&info.event))
    };
    blocks.iter().map(line).filter(|line| seen.insert(line.clone())).skip(1).collect()
}

pub fn paragraph(Warning { alert, lead, distinct, .. }: &Warning<'_>, time: DateTime, width: Option<usize>) -> String {
    let (mut text, width) = (String::new(), width.map(|width| width.saturating_sub(2)));
    let info = lead.info;
    let mark = if alert.status == Status::Actual { String::new() } else { format!("[{}] ", alert.status) };
    text += &format!("{BOLD}{mark}{}: {}{BOLD:#}\n", info.severity, one_line(&info.event));

    let mut areas = one_line(&info.areas.iter().map(|area| area.area_desc.as_str()).collect::<Vec<_>>().join("; "));
    if let Some((at, _)) = areas.char_indices().nth(MOST_AREA_CHARACTERS) {
        areas.replace_range(at.., "…");
    }
    let period = [("From", info.onset.filter(|onset| *onset > time)), ("Until", info.expires)];
    let lines = [info.headline.as_deref().map(one_line), Some(areas)]
        .into_iter()
        .chain(period.map(|(word, time)| time.map(|time| format!("{word} {time}"))))
        .chain([lead.answer.as_ref().map(|answer| printable(format_args!("This place: {answer}")))])
        .chain(others(distinct).into_iter().map(Some))
        .chain([Some(printable(format_args!("{} from {}", alert.identifier, alert.sender)))]);
    for line in lines.flatten().filter(|line| !line.is_empty()).flat_map(|line| output::wrap(&line, width)) {
        text += &format!("  {line}\n");
    }
    text + "\n"
}

pub fn text(warnings: &[Warning<'_>], time: DateTime, place: Option<Point>) -> String {
    let width = output::width();
    let text: String = warnings.iter().map(|warning| paragraph(warning, time, width)).collect();
    let place = place.map(|place| format!(" at {place}")).unwrap_or_default();
    text + &format!("{BOLD}{} in force{BOLD:#}{place}, as of {time}\n", plural(warnings.len(), "warning"))
}

#[derive(Serialize)]
struct Line<'a> {
    identifier: &'a str,
    sender: &'a str,
    sent: DateTime,
    status: &'a str,
    event: &'a str,
    severity: &'a str,
    urgency: &'a str,
    certainty: &'a str,
    language: &'a str,
    headline: Option<&'a str>,
    onset: Option<DateTime>,
    expires: Option<DateTime>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coverage: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    basis: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    blocks: Vec<Brief<'a>>,
}

#[derive(Serialize)]
struct Brief<'a> {
    event: &'a str,
    severity: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    coverage: Option<&'a str>,
}

pub fn json(warning @ Warning { alert, lead, distinct, .. }: &Warning<'_>) -> String {
    let (info, surest) = (lead.info, warning.answer());
    let briefs = distinct.iter().filter(|_| distinct.len() > 1).map(|Block { info, answer, .. }| Brief {
        event: &info.event,
        severity: info.severity.name(),
        coverage: answer.as_ref().map(coverage),
    });
    let line = Line {
        identifier: &alert.identifier,
        sender: &alert.sender,
        sent: alert.sent,
        status: alert.status.name(),
        event: &info.event,
        severity: info.severity.name(),
        urgency: info.urgency.name(),
        certainty: info.certainty.name(),
        language: &info.language,
        headline: info.headline.as_deref(),
        onset: info.onset,
        expires: info.expires,
        coverage: surest.map(coverage),
        basis: surest.map(ToString::to_string),
        blocks: briefs.collect(),
    };
    output::json_line(serde_json::to_string(&line).unwrap_or_default())
}
