//! Reads an area's geocodes as one list for each scheme.

use crate::scheme::{self, SAME, UGC, fits};
use cap_validate::v1dot2::Area;
use std::collections::{BTreeMap, BTreeSet};

/// How many codes the ranges of one area may add. A range past that stays one unresolved code.
const MOST_FROM_RANGES: u32 = 256;

/// Each scheme's codes, in our spelling. No list is empty.
pub(crate) fn by_scheme(area: &Area) -> BTreeMap<String, BTreeSet<String>> {
    let mut lists: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut allowance = MOST_FROM_RANGES;
    for (name, value) in &area.geocode {
        // CAP 1.0's form, carried whole into a later version's `value`.
        let (name, value) = value.split_once('=').filter(|_| name.trim().is_empty()).unwrap_or((name, value));
        let (name, value) = (scheme::name(name), value.trim());
        if value.is_empty() || name == "EXCLUDE_POLYGON" {
            continue;
        }
        let name = scheme::narrowed(&name, value);
        let codes: Vec<String> = match name {
            UGC => ugc_codes(&value.to_ascii_uppercase(), &mut allowance),
            SAME => words(value).map(|word| scheme::code(SAME, word)).collect(),
            _ => vec![scheme::code(name, value)],
        };
        if !codes.is_empty() {
            lists.entry(name.to_owned()).or_default().extend(codes);
        }
    }
    lists
}

fn words(value: &str) -> impl Iterator<Item = &str> {
    value.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '-')).filter(|word| !word.is_empty())
}

/// Takes lists, and the short form of text products: `NMZ501>503-509-021236-`.
fn ugc_codes(value: &str, allowance: &mut u32) -> Vec<String> {
    let mut codes = Vec::new();
    let mut prefix = "";
    for word in words(value) {
        let numbers = match word.split_at_checked(3) {
            Some((start, rest)) if fits(word, "AAAX*") => {
                prefix = start;
                rest
            }
            // The day and time at which the product expires.
            _ if fits(word, "999999") && !prefix.is_empty() => continue,
            _ if fits(word, "9*") => word,
            _ => {
                codes.push(word.to_owned());
                continue;
            }
        };
        match range(numbers) {
            Some((first, last)) if last - first <= *allowance => {
                *allowance -= last - first;
                codes.extend((first..=last).map(|number| format!("{prefix}{number:03}")));
            }
            _ => codes.push(format!("{prefix}{numbers}")),
        }
    }
    codes
}

fn range(numbers: &str) -> Option<(u32, u32)> {
    let (first, last) = numbers.split_once('>').filter(|_| fits(numbers, "999>999"))?;
    let (first, last): (u32, u32) = (first.parse().ok()?, last.parse().ok()?);
    (first <= last).then_some((first, last))
}
