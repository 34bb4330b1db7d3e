//! An alert as a card with a map, or as a row in a list.

use askama::Template;
use cap_validate::v1dot2::{Alert, Info, MessageType, Status};
use chrono::Utc;
use reqwest::Url;

use super::Visit;
use super::map::Map;
use crate::server::labeller::Landmarks;
use crate::store::Entry;

/// A document may hold thousands of info blocks, and each map is tens of kilobytes.
const MOST_MAPS: usize = 8;

#[derive(Template)]
#[template(path = "card.html")]
pub struct Card<'a> {
    visit: &'a Visit,
    alert: &'a Alert,
    key: Option<&'a str>,
    state: &'a str,
    /// Only a real alert that is in force gets the colours of one.
    is_live: bool,
    blocks: Vec<Block<'a>>,
}

struct Block<'a> {
    info: &'a Info,
    is_live: bool,
    map: Option<Map>,
}

impl<'a> Card<'a> {
    /// `successors` are the messages that have replaced it.
    pub fn stored(visit: &'a Visit, entry: &'a Entry, alert: &'a Alert, successors: &[Entry]) -> Self {
        let (words, now) = (visit.words, cap_validate::DateTime::now());
        let in_force = successors.is_empty() && alert.is_in_force(now);
        let state = match alert.message_type {
            MessageType::Alert | MessageType::Update => match successors {
                _ if successors.iter().any(|later| later.summary.message_type == "Cancel") => words.cancelled,
                [_, ..] => words.replaced,
                [] if in_force => words.in_force,
                [] if alert.info.is_empty() => "",
                [] if alert.info.iter().all(|info| info.expires.is_some_and(|expires| expires <= now)) => words.expired,
                [] => words.not_started,
            },
            _ => "",
        };
        let is_live = in_force && alert.status == Status::Actual;
        let landmarks = visit.pages.labellers.iter().find_map(|labeller| labeller.landmarks(entry));
        let blocks = blocks(visit, alert, is_live, &landmarks.unwrap_or_default());
        Self { visit, alert, key: Some(&entry.key), state, is_live, blocks }
    }

    pub fn preview(visit: &'a Visit, alert: &'a Alert) -> Self {
        let blocks = blocks(visit, alert, false, &Landmarks::default());
        Self { visit, alert, key: None, state: visit.words.preview, is_live: false, blocks }
    }

    pub fn title(&self) -> &str {
        self.blocks.first().map_or(&self.alert.identifier, Block::title)
    }

    pub fn is_actual(&self) -> bool {
        self.alert.status == Status::Actual
    }

    /// The title, marked as a browser tab or a shared link needs it.
    pub fn marked_title(&self) -> String {
        let status = self.visit.words.term(self.alert.status);
        if self.is_actual() { self.title().to_owned() } else { format!("[{status}] {}", self.title()) }
    }
}

/// Every info block, except the translations of one that is there in the reader's language.
fn blocks<'a>(visit: &Visit, alert: &'a Alert, is_live: bool, landmarks: &Landmarks) -> Vec<Block<'a>> {
    let Some(best) = alert.info_for(&[visit.words.language, "en", "es"]).into_iter().next() else { return Vec::new() };
    let chosen = || alert.info.iter().filter(|info| info.language == best.language);
    // A block with an area of its own is no translation, and hiding it would hide a warning.
    let outlines = |info: &'a Info| info.areas.iter().map(|area| (&area.polygons, &area.circles));
    let is_shown =
        |info: &&'a Info| info.language == best.language || !chosen().any(|other| outlines(other).eq(outlines(info)));
    let now = Utc::now();
    let block = |(number, info): (usize, &'a Info)| Block {
        info,
        is_live: is_live && alert.info_in_force(now).any(|other| std::ptr::eq(other, info)),
        map: (number < MOST_MAPS).then(|| Map::new(&info.areas, landmarks)).flatten(),
    };
    alert.info.iter().filter(is_shown).enumerate().map(block).collect()
}

impl Block<'_> {
    fn title(&self) -> &str {
        self.info.title()
    }

    fn later_start(&self, alert: &Alert) -> Option<cap_validate::DateTime> {
        self.info.effective.filter(|effective| *effective != alert.sent)
    }

    fn area_names(&self) -> String {
        self.info.areas.iter().map(|area| area.area_desc.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// `web`, if it is safe to follow. Any other scheme stays text.
    fn link(&self) -> Option<Url> {
        Url::parse(self.info.web.as_ref()?.as_str()).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
    }
}

#[derive(Template)]
#[template(path = "rows.html")]
pub struct Rows<'a> {
    pub visit: &'a Visit,
    pub entries: &'a [Entry],
}

impl Rows<'_> {
    /// The title and its language.
    fn title<'e>(&self, entry: &'e Entry) -> (&'e str, &'e str) {
        let blocks = &entry.summary.info;
        let best = blocks.iter().find(|info| self.visit.words.is_language_of(&info.language)).or(blocks.first());
        let titled = best.filter(|info| !info.title().trim().is_empty());
        titled.map_or((&entry.summary.identifier, ""), |info| (info.title(), &info.language))
    }
}

impl askama::filters::HtmlSafe for Card<'_> {}
impl askama::filters::HtmlSafe for Rows<'_> {}
