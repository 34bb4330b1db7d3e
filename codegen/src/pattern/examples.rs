//! Texts that match a pattern.

use super::{Pattern, ranges};
use regex_syntax::hir::{Hir, HirKind};

/// Which character to take from a class, by preference. The last is outside ASCII.
const TASTES: [&str; 4] = ["1aA", "aA9", "0", "é٣λ"];

impl Pattern {
    /// Short ones, and some of about each of `lengths`.
    pub(crate) fn examples(&self, lengths: &[usize]) -> Vec<String> {
        let mut examples = Vec::new();
        for (branch, taste) in TASTES.into_iter().enumerate() {
            let spell = |each, length: usize| {
                let mut writer = Writer { taste, branch, each, spare: 0, text: String::new() };
                writer.write(&self.hir);
                writer.spare = length.saturating_sub(std::mem::take(&mut writer.text).chars().count());
                writer.write(&self.hir);
                writer.text
            };
            examples.extend([spell(1, 0), spell(0, 0), spell(2, 0)]);
            examples.extend(lengths.iter().map(|length| spell(0, *length)));
        }
        examples
    }
}

struct Writer {
    taste: &'static str,
    branch: usize,
    /// How often to take each repetition, where it allows that.
    each: u32,
    /// How many characters to add to that, as early as possible.
    spare: usize,
    text: String,
}

impl Writer {
    fn write(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Literal(text) => self.text += &String::from_utf8_lossy(&text.0),
            HirKind::Class(class) => {
                let ranges = ranges(class);
                let allows = |c: &char| ranges.iter().any(|(first, last)| (first..=last).contains(&c));
                let preferred = self.taste.chars().chain('!'..='~').chain([' ']).find(allows);
                self.text.extend(preferred.or(ranges.last().map(|(first, _)| *first)));
            }
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part)),
            HirKind::Alternation(branches) => self.write(&branches[self.branch % branches.len()]),
            HirKind::Repetition(repetition) => {
                let width = repetition.sub.properties().minimum_len().unwrap_or(1).max(1);
                for count in 0..repetition.max.unwrap_or(u32::MAX) {
                    if count >= repetition.min.max(self.each) {
                        let Some(spare) = self.spare.checked_sub(width) else { break };
                        self.spare = spare;
                    }
                    self.write(&repetition.sub);
                }
            }
            HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) => {}
        }
    }
}
