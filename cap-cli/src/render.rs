//! Text for people: findings in the manner of rustc, and notes on standard error.

use crate::fold;
use annotate_snippets::{AnnotationKind, Group, Origin, Snippet};
use anstyle::{AnsiColor, Style};
use cap_validate::{Document, Finding, Level, Report};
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

pub struct Renderer(annotate_snippets::Renderer);

impl Renderer {
    fn new(choice: anstream::ColorChoice) -> Self {
        let renderer = if choice == anstream::ColorChoice::Never {
            annotate_snippets::Renderer::plain()
        } else {
            annotate_snippets::Renderer::styled()
        };
        Self(renderer.term_width(200))
    }

    pub fn for_stdout() -> Self {
        Self::new(anstream::AutoStream::choice(&std::io::stdout()))
    }

    pub fn for_stderr() -> Self {
        Self::new(anstream::AutoStream::choice(&std::io::stderr()))
    }

    /// `others` says where else it occurs.
    pub fn finding(&self, file: &str, finding: &Finding, others: Option<String>) -> String {
        use annotate_snippets::Level as Label;
        let label = match finding.level {
            Level::Error => Label::ERROR,
            Level::Warning => Label::WARNING,
            Level::Info => Label::INFO,
        };
        let (name, group) =
            (printable(file), Group::with_title(label.primary_title(&finding.message).id(finding.rule)));
        let group = match &finding.position {
            Some(at) if at.excerpt.is_empty() => {
                group.element(Origin::path(&name).line(at.line).char_column(at.column))
            }
            Some(at) => group.element(
                Snippet::source(&at.excerpt)
                    .path(&name)
                    .line_start(at.line)
                    .annotation(AnnotationKind::Primary.span(at.highlight.clone())),
            ),
            None => group.element(Origin::path(&name)),
        };
        let section = finding.section.map(|section| format!(" (CAP 1.2, section {section})")).unwrap_or_default();
        let place = (finding.path != "/").then(|| Label::NOTE.message(format!("at {}{section}", finding.path)));
        // What a dialect's reader did is the news, and the message only its cause.
        let done = finding.repair.clone().filter(|_| finding.rule.starts_with("dialect-"));
        let notes = place.into_iter().chain([done, others].into_iter().flatten().map(|note| Label::NOTE.message(note)));
        let help = finding.hint.as_ref().map(|hint| Label::HELP.message(hint));
        let text = self.0.render(&[group.elements(notes).elements(help)]) + "\n\n";
        // The renderer counts columns from the start of the excerpt, which on a long line is not the line's.
        let Some(at) = finding.position.as_ref().filter(|at| at.excerpt.starts_with('…')) else { return text };
        let place = |column: usize| format!("{name}:{}:{column}", at.line);
        text.replacen(&place(at.excerpt[..at.highlight.start].chars().count() + 1), &place(at.column), 1)
    }
}
