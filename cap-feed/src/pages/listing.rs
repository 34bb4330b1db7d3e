//! Alerts in force as a compact list.

use askama::Template;
use cap_atlas::{Answer, Basis};
use cap_validate::Coverage;
use cap_validate::v1dot2::Info;

use super::Visit;
use super::grade::Grade;
use super::selection::Found;
use super::time::Time;
use super::words::Words;

/// In characters. The alert's own page has the rest.
const LONGEST_TITLE: usize = 80;
const LONGEST_AREA: usize = 100;
const LONGEST_TAG: usize = 35;

#[derive(Template)]
#[template(path = "listing.html")]
pub struct Listing<'a> {
    visit: &'a Visit,
    items: Vec<Item<'a>>,
}

struct Item<'a> {
    key: &'a str,
    grade: &'static str,
    /// Its severity, or its status if it is not real.
    mark: String,
    title: String,
    language: String,
    area: String,
    expires: Option<Time>,
    is_inside: bool,
    /// What the answer for the chosen place rests on.
    basis: Option<String>,
}

impl<'a> Listing<'a> {
    pub fn new(visit: &'a Visit, found: &[Found<'a>], most: usize) -> Self {
        Self { visit, items: found.iter().take(most).map(|one| Item::new(visit, *one)).collect() }
    }
}

impl askama::filters::HtmlSafe for Listing<'_> {}

impl<'a> Item<'a> {
    fn new(visit: &Visit, found: Found<'a>) -> Self {
        let Found { standing, info, answer } = found;
        let (words, alert) = (visit.words, standing.alert());
        let areas: Vec<&str> = info.areas.iter().take(LONGEST_AREA).map(|area| area.area_desc.as_str()).collect();
        let title = short_title(info);
        Self {
            key: &standing.entry().key,
            grade: Grade::of(alert, info).name(),
            mark: if found.is_actual() { words.term(info.severity) } else { words.term(alert.status) },
            title: shortened(
                if title.is_empty() { standing.entry().summary.identifier.as_str() } else { title },
                LONGEST_TITLE,
            ),
            language: shortened(&info.language, LONGEST_TAG),
            area: shortened(&areas.join(", "), LONGEST_AREA),
            expires: info.expires.map(|time| visit.time(time)),
            is_inside: found.is_inside(),
            basis: answer.map(|answer| basis(words, answer)),
        }
    }
}

/// A long headline mostly adds times and places to the event, and the row has those.
fn short_title(info: &Info) -> &str {
    let (title, event) = (info.title().trim(), info.event.trim());
    if title.chars().nth(LONGEST_TITLE).is_some() && !event.is_empty() && title.starts_with(event) {
        event
    } else {
        title
    }
}

fn shortened(text: &str, most: usize) -> String {
    let mut letters = text.chars();
    let mut short: String = letters.by_ref().take(most).collect();
    if letters.next().is_some() {
        short.push('…');
    }
    short
}

fn basis(words: &Words, answer: &Answer) -> String {
    match &answer.basis {
        Basis::Shape => words.by_shape.to_owned(),
        Basis::Codes(scheme) => {
            let how = if answer.coverage == Coverage::Inside { words.by_codes } else { words.near_codes };
            format!("{how} ({})", shortened(scheme, LONGEST_TAG))
        }
        Basis::Bound(place) => format!("{} {}", words.somewhere_in, shortened(place, LONGEST_TAG)),
        Basis::Nothing => words.no_place.to_owned(),
        _ => answer.to_string(),
    }
}
