//! Patterns in the dialect of JSON Schema.

use super::{Pattern, ascii, ranges};
use regex_syntax::hir::{Hir, HirKind};

impl Pattern {
    /// Spells out every class, since engines differ on what their names cover.
    pub(crate) fn to_javascript(&self, ascii_only: bool) -> String {
        format!("^{}$", spell(&self.hir, ascii_only))
    }
}

fn spell(hir: &Hir, ascii_only: bool) -> String {
    let each = |parts: &[Hir]| parts.iter().map(|part| spell(part, ascii_only)).collect::<Vec<_>>();
    match hir.kind() {
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).chars().map(|c| character(c, "")).collect(),
        HirKind::Class(class) => {
            let (mut class, mut negation) = (class.clone(), "");
            if !ascii_only && ranges(&class).last().is_some_and(|(_, last)| *last == char::MAX) {
                class.negate();
                negation = "^";
            }
            let ranges = if ascii_only { ascii(&ranges(&class)) } else { ranges(&class) };
            let items = ranges.into_iter().map(|(first, last)| match (character(first, "-"), character(last, "-")) {
                (first, last) if first == last => first,
                (first, last) => format!("{first}-{last}"),
            });
            match (negation, items.collect::<String>()) {
                ("^", items) if items.is_empty() => r"[\s\S]".to_owned(),
                (_, items) => format!("[{negation}{items}]"),
            }
        }
        HirKind::Concat(parts) => each(parts).concat(),
        HirKind::Alternation(branches) => format!("(?:{})", each(branches).join("|")),
        HirKind::Repetition(repetition) => {
            let (once, max) = (spell(&repetition.sub, ascii_only), repetition.max.map(|max| max.to_string()));
            let once = if matches!(repetition.sub.kind(), HirKind::Class(_)) { once } else { format!("(?:{once})") };
            format!("{once}{{{},{}}}", repetition.min, max.unwrap_or_default())
        }
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) => String::new(),
    }
}

fn character(c: char, also_special: &str) -> String {
    match c {
        _ if r"^$\.*+?()[]{}|".contains(c) || also_special.contains(c) => format!("\\{c}"),
        ' '..='~' | '\u{10000}'.. => c.to_string(),
        _ => format!("\\u{:04X}", u32::from(c)),
    }
}
