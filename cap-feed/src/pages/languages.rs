//! The languages that a visitor reads.

use super::words::Words;

const MOST_TAGS: usize = 16;
const LONGEST_TAG: usize = 35;

/// The tags of an `Accept-Language` header, the most wanted first.
pub fn wanted(header: &str) -> Vec<String> {
    let choice = |choice: &str| {
        let (tag, weight) = choice.split_once(';').unwrap_or((choice, "q=1"));
        let (tag, weight) = (tag.trim(), weight.trim().trim_start_matches("q=").parse::<f32>().ok()?);
        (weight > 0.0 && tag.len() <= LONGEST_TAG && tag != "*").then(|| (weight, tag.to_ascii_lowercase()))
    };
    let mut choices: Vec<_> = header.split(',').take(MOST_TAGS).filter_map(choice).collect();
    choices.sort_by(|a, b| b.0.total_cmp(&a.0));
    choices.into_iter().map(|(_, tag)| tag).collect()
}

/// Those, and failing them the languages that the pages have.
pub fn for_alerts(mut wanted: Vec<String>, words: &Words) -> Vec<String> {
    wanted.extend([words.language, "en", "es"].map(str::to_owned));
    wanted
}

pub fn is_same(tag: &str, other: &str) -> bool {
    let primary = |tag: &str| tag.split('-').next().unwrap_or_default().to_ascii_lowercase();
    primary(tag) == primary(other)
}
