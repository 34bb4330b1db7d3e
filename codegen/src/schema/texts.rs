//! Texts worth trying on a simple type: ordinary ones, and those on either side of each facet.

use super::builtins::Datatype;
use super::simple::{Facet, Simple, Verdict, in_billionths};
use std::collections::HashSet;

/// Longer texts would make the fixtures too large to compile.
const MAX_LENGTH: usize = 5000;

impl Simple {
    /// The most ordinary valid text.
    pub(crate) fn example(&self) -> Option<String> {
        self.trials().into_iter().find(|(_, verdict)| verdict.is_ok()).map(|(text, _)| text)
    }

    /// Each text whose verdict is beyond doubt.
    pub(crate) fn trials(&self) -> Vec<(String, Verdict)> {
        let mut seen = HashSet::new();
        let mut texts = self.candidates();
        let first_valid = texts.iter().find(|text| self.judge(text) == Some(Ok(()))).cloned().unwrap_or_default();
        texts.extend([format!("\n {first_valid}\t"), String::new()]);
        texts.retain(|text| text.len() <= MAX_LENGTH * 4 && text.chars().all(fits_xml) && seen.insert(text.clone()));
        texts.into_iter().filter_map(|text| Some((text.clone(), self.judge(&text)?))).collect()
    }

    fn candidates(&self) -> Vec<String> {
        let (datatype, facets) = (self.datatype(), self.all_facets());
        let owned = |texts: &[&str]| texts.iter().map(|text| (*text).to_owned()).collect::<Vec<_>>();
        let mut texts: Vec<String> = self.variants.iter().map(|variant| variant.text.clone()).collect();
        texts.extend(match &self.item {
            Some(item) => item.candidates().into_iter().filter(|text| !text.contains(char::is_whitespace)).collect(),
            None => owned(datatype.samples().0),
        });
        let mut lengths = Vec::new();
        for facet in &facets {
            match facet {
                Facet::MinLength(length) => lengths.extend([*length, length.saturating_sub(1)]),
                Facet::MaxLength(length) => lengths.extend([*length, length.saturating_add(1)]),
                Facet::MinInclusive(bound)
                | Facet::MinExclusive(bound)
                | Facet::MaxInclusive(bound)
                | Facet::MaxExclusive(bound) => texts.extend(around(datatype, bound)),
                // Many validators keep no more digits than these.
                Facet::TotalDigits(digits @ ..=18) => texts.extend(["1".repeat(*digits), "1".repeat(digits + 1)]),
                Facet::FractionDigits(digits @ ..=18) => {
                    texts.extend(["0", "5"].map(|last| format!("1.{}{last}", "5".repeat(*digits))));
                }
                Facet::OneOf(values) => texts.extend(values.iter().cloned()),
                _ => {}
            }
        }
        lengths.retain(|length| *length <= MAX_LENGTH);
        lengths.extend(self.item.as_ref().map(|_| 2));
        texts.extend(lengths.iter().map(|length| self.of_length(*length)));
        for facet in &facets {
            if let Facet::Pattern(pattern) = facet {
                let examples = pattern.examples(&lengths);
                let near_misses = examples.first().map(|first| [format!("{first}1"), first.chars().skip(1).collect()]);
                texts.extend(examples.into_iter().chain(near_misses.into_iter().flatten()));
            }
        }
        texts.extend(self.default.clone());
        texts.extend(owned(datatype.samples().1));
        texts.push("%?%".to_owned());
        texts
    }

    fn of_length(&self, length: usize) -> String {
        match self.datatype() {
            Datatype::List => {
                vec![self.item.as_ref().and_then(|item| item.example()).unwrap_or_default(); length].join(" ")
            }
            Datatype::HexBinary => "0f".repeat(length),
            Datatype::Base64Binary => "YWJj".repeat(length / 3) + ["", "YQ==", "YWI="][length % 3],
            // Its length in bytes is another.
            Datatype::String => "é".repeat(length),
            _ => "a".repeat(length),
        }
    }
}

fn fits_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// A bound, and values on both sides of it.
fn around(datatype: Datatype, bound: &str) -> Vec<String> {
    let mut texts = vec![bound.to_owned()];
    if let Some(value) = in_billionths(bound).filter(|_| datatype.is_number()) {
        const ONE: i128 = 1_000_000_000;
        let steps: &[i128] = if datatype == Datatype::Integer { &[ONE] } else { &[ONE, ONE / 100] };
        for value in steps.iter().flat_map(|step| [value.saturating_sub(*step), value.saturating_add(*step)]) {
            let sign = if value < 0 { "-" } else { "" };
            let spelled = format!("{sign}{}.{:09}", (value / ONE).abs(), (value % ONE).abs());
            texts.push(spelled.trim_end_matches('0').trim_end_matches('.').to_owned());
        }
    } else if let Some(end) = bound.find(['-', ':']).filter(|_| datatype != Datatype::Duration)
        && let Ok(year_or_hour) = bound[..end].parse::<u32>()
    {
        // Four years keep a leap day.
        let step = if datatype == Datatype::Time { 1 } else { 4 };
        let others = [year_or_hour.checked_sub(step), year_or_hour.checked_add(step)].into_iter().flatten();
        texts.extend(others.map(|other| format!("{other:0end$}{}", &bound[end..])));
    } else if datatype == Datatype::Duration {
        texts.extend(["PT1S", "PT10M", "P2D", "P100Y"].map(str::to_owned));
    }
    texts
}
