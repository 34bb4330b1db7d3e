//! XSD patterns, by way of the regex crates.

mod examples;
mod inclusion;
mod javascript;
mod translate;

use regex_automata::meta::Regex;
use regex_syntax::hir::{Class, Hir, HirKind};
use serde::{Deserialize, Serialize};
use std::fmt;

const MAX_COMPILED_BYTES: usize = 256 << 20;
const MAX_POSITIONS: usize = 4096;

pub(crate) type Ranges = Vec<(char, char)>;

#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Pattern {
    /// The pattern as written.
    pub source: String,
    /// The same in the regex crate's syntax, anchored as XML Schema implies.
    pub translated: String,
    hir: Hir,
    regex: Regex,
}

impl TryFrom<String> for Pattern {
    type Error = String;

    fn try_from(source: String) -> Result<Self, String> {
        let refused = |cause: &dyn fmt::Display| format!("the xs:pattern `{source}` {cause}");
        let body = translate::translate(&source).map_err(|cause| refused(&cause))?;
        let hir = regex_syntax::parse(&body).map_err(|_| refused(&"is nested too deeply or counts too far"))?;
        let translated = format!("^(?:{body})$");
        let limit = Regex::config().nfa_size_limit(Some(MAX_COMPILED_BYTES));
        let regex = Regex::builder().configure(limit).build(&translated);
        let regex = regex.map_err(|_| refused(&"is too large to compile: use xs:maxLength for a long count"))?;
        Ok(Self { source, translated, hir, regex })
    }
}

impl From<Pattern> for String {
    fn from(pattern: Pattern) -> Self {
        pattern.source
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.source.fmt(f)
    }
}

impl Pattern {
    pub(crate) fn matches(&self, text: &str) -> bool {
        self.regex.is_match(text)
    }

    /// The characters allowed at each position, if that is all that the pattern says.
    pub(crate) fn positions(&self) -> Option<Vec<Ranges>> {
        positions(&self.hir)
    }
}

fn positions(hir: &Hir) -> Option<Vec<Ranges>> {
    Some(match hir.kind() {
        HirKind::Empty => Vec::new(),
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).chars().map(|c| vec![(c, c)]).collect(),
        HirKind::Class(class) => vec![ranges(class)],
        HirKind::Concat(parts) => parts.iter().map(positions).collect::<Option<Vec<_>>>()?.concat(),
        HirKind::Repetition(repetition) if repetition.max == Some(repetition.min) => {
            let (once, count) = (positions(&repetition.sub)?, repetition.min as usize);
            (once.len().saturating_mul(count) <= MAX_POSITIONS).then(|| vec![once; count].concat())?
        }
        _ => return None,
    })
}

fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

/// The part of `ranges` that is ASCII.
pub(crate) fn ascii(ranges: &[(char, char)]) -> Ranges {
    ranges.iter().filter(|(first, _)| first.is_ascii()).map(|(first, last)| (*first, '\x7F'.min(*last))).collect()
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    fn pattern(source: &str) -> Pattern {
        Pattern::try_from(source.to_owned()).unwrap()
    }

    #[test]
    fn a_pattern_means_what_xml_schema_says() {
        for (source, matching, other) in [
            ("a|b", "b", "ab"),
            ("^a$", "^a$", "a"),
            (".", "é", "\r"),
            (r"\d", "٣", "x"),
            (r"\s", "\t", "\u{A0}"),
            (r"\w", "+", "_"),
            (r"\W", "_", "a"),
            (r"\i\c*", "_a-1", "1a"),
            (r"[a-z-[aeiou]]", "b", "e"),
            (r"[^a-c-[x]]", "d", "x"),
            (r"[a&&b~~]", "&", "c"),
            (r"[+-]", "-", ","),
            (r"[\--0]", ".", "1"),
            (r"\p{Lu}\P{L}", "É1", "Éa"),
            (r"\p{IsGreek}\p{IsLatin-1Supplement}", "λé", "λe"),
            ("a #b", "a #b", "a"),
            ("(ab){2,}|", "", "ab"),
        ] {
            assert!(pattern(source).matches(matching) && !pattern(source).matches(other), "{source}");
        }
    }

    #[test]
    fn what_other_dialects_allow_is_refused() {
        for source in
            ["(?i)a", "a*?", r"\b", r"(a)\1", "[]", "[a", "a)", "[b-a]", "a{2,1}", r"\p{Greek}", "[[:alpha:]]"]
        {
            assert!(Pattern::try_from(source.to_owned()).unwrap_err().contains(source), "{source}");
        }
    }

    #[test]
    fn one_pattern_covers_another_or_misses_a_text_of_it() {
        assert_eq!(pattern("[a-z]+").misses(&pattern("[a-c]{2}")), Some(None));
        assert_eq!(pattern("[a-z]{1,2}").misses(&pattern("a+")), Some(Some("aaa".to_owned())));
    }
}
