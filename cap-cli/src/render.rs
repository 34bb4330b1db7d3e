//! Text for people: styles, and notes on standard error.

use crate::fold;
use anstyle::{AnsiColor, Style};
use cap_validate::{Document, Level, Report};
use std::fmt::Display;
use std::io::Write;

pub const BOLD: Style = Style::new().bold();

/// [`cap_validate::printable`], for anything that can be displayed.
pub fn printable(text: impl Display) -> String {
    cap_validate::printable(text.to_string())
}

pub fn style(level: Level) -> Style {
    match level {
        Level::Error => AnsiColor::BrightRed,
        Level::Warning => AnsiColor::Yellow,
        Level::Info => AnsiColor::BrightBlue,
    }
    .on_default()
    .bold()
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// There is nowhere left to report a failure to write here.
pub fn to_stderr(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn note(level: Level, message: impl Display) {
    let style = style(level);
    to_stderr(&format!("{style}{level}{style:#}: {}\n", printable(message)));
}

/// One line for each thing that reading changed, and each error that it left in the alert.
pub fn repairs(file: &str, document: &Document) {
    let is_read = |alert: Option<usize>| document.alerts()[alert.unwrap_or(1) - 1].alert().is_ok();
    let findings = fold::of_alerts(document)
        .filter(|(alert, finding)| is_read(*alert) && (finding.repair.is_some() || finding.level == Level::Error));
    for repeats in fold::fold(findings) {
        let finding = repeats.first;
        let place = match (&finding.position, repeats.alert) {
            (Some(at), _) => format!(":{}:{}", at.line, at.column),
            (None, number) => number.map(|number| format!(" (alert {number})")).unwrap_or_default(),
        };
        let repair = finding.repair.as_ref().map(|repair| format!("; {repair}")).unwrap_or_default();
        let others = repeats.others().map(|others| format!(" ({others})")).unwrap_or_default();
        note(
            finding.level.min(Level::Warning),
            format_args!("{file}{place}: {}: {}{repair} [{}]{others}", finding.path, finding.message, finding.rule),
        );
    }
    let omitted: usize = document.alerts().iter().filter(|report| report.alert().is_ok()).map(Report::omitted).sum();
    if omitted > 0 {
        note(Level::Warning, format_args!("{file}: {} not listed", plural(omitted, "more finding")));
    }
}
