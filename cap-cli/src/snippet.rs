//! Shows a finding at its line, in the manner of rustc.

use crate::render::{BOLD, printable, style};
use anstream::{AutoStream, ColorChoice};
use anstyle::Style;
use cap_validate::{Finding, Level, Position};
use std::fmt::{self, Write};
use unicode_width::UnicodeWidthStr;

pub struct Renderer {
    is_styled: bool,
}

impl Renderer {
    pub fn for_stdout() -> Self {
        Self { is_styled: AutoStream::choice(&std::io::stdout()) != ColorChoice::Never }
    }

    pub fn for_stderr() -> Self {
        Self { is_styled: AutoStream::choice(&std::io::stderr()) != ColorChoice::Never }
    }

    /// `others` says where else it occurs.
    pub fn finding(&self, file: &str, finding: &Finding, others: Option<String>) -> String {
        let mut text = String::with_capacity(1024);
        // Writing to a string cannot fail.
        let _ = self.write(&mut text, file, finding, others);
        text
    }

    fn write(&self, out: &mut String, file: &str, finding: &Finding, others: Option<String>) -> fmt::Result {
        let Finding { level, rule, message, path, .. } = finding;
        let (own, frame) = (style(*level), style(Level::Info));
        self.paint(out, own, &[&level.to_string(), "[", rule, "]"]);
        self.paint(out, BOLD, &[": ", message]);

        let shown = finding.position.as_ref().filter(|at| !at.excerpt.is_empty());
        let number = shown.map(|at| at.line.to_string()).unwrap_or_default();
        let margin = " ".repeat(number.len());
        self.paint(out, frame, &["\n", &margin, "--> "]);
        *out += &printable(file);
        finding.position.iter().try_for_each(|at| write!(out, ":{}:{}", at.line, at.column))?;
        if let Some(Position { excerpt, highlight, .. }) = shown {
            let width = |part| excerpt.get(part).map_or(0, UnicodeWidthStr::width);
            self.paint(out, frame, &["\n", &margin, " |\n", &number, " | "]);
            *out += excerpt;
            self.paint(out, frame, &["\n", &margin, " | "]);
            *out += &" ".repeat(width(0..highlight.start));
            self.paint(out, own, &[&"^".repeat(width(highlight.clone()).max(1))]);
        }

        let place = (path != "/").then(|| match finding.section {
            Some(section) => ["at ", path, " (CAP 1.2, section ", section, ")"].concat(),
            None => ["at ", path].concat(),
        });
        // What a dialect's reader did is the news, and the message only its cause.
        let done = finding.repair.as_ref().filter(|_| rule.starts_with("dialect-"));
        let notes = [place.as_ref(), done, others.as_ref()].into_iter().flatten().map(|note| ("note", note));
        for (index, (label, note)) in notes.chain(finding.hint.iter().map(|hint| ("help", hint))).enumerate() {
            if index == 0 && shown.is_some() {
                self.paint(out, frame, &["\n", &margin, " |"]);
            }
            self.paint(out, frame, &["\n", &margin, " = "]);
            self.paint(out, BOLD, &[label]);
            out.extend([": ", note]);
        }
        out.write_str("\n\n")
    }

    fn paint(&self, out: &mut String, style: Style, parts: &[&str]) {
        if self.is_styled {
            *out += &format!("{style}{}{style:#}", parts.concat());
        } else {
            out.extend(parts.iter().copied());
        }
    }
}
