//! An alert as a card with a map.

use askama::Template;
use cap_validate::State;
use cap_validate::v1dot2::{Alert, Info, MessageType, Resource, Status};
use chrono::Utc;
use reqwest::Url;

use super::map::Map;
use super::{Visit, outlines};
use crate::server::labeller::Landmarks;
use crate::server::view::{Fate, ranked};
use crate::store::{Audience, Entry};

/// A document may hold thousands of info blocks, and each map is tens of kilobytes.
const MOST_MAPS: usize = 8;

#[derive(Template)]
#[template(path = "card.html")]
pub struct Card<'a> {
    visit: &'a Visit,
    alert: &'a Alert,
    key: Option<&'a str>,
    state: &'a str,
    /// The most pressing first.
    blocks: Vec<Block<'a>>,
}

struct Block<'a> {
    info: &'a Info,
    /// Only a real warning that is in force gets the colours of one.
    is_live: bool,
    /// Its state, where that is not the card's.
    state: Option<&'a str>,
    map: Option<Map>,
}

impl<'a> Card<'a> {
    /// `states` are its blocks'.
    pub fn stored(visit: &'a Visit, entry: &'a Entry, alert: &'a Alert, states: &[State]) -> Self {
        let landmarks = visit.pages.labellers.iter().find_map(|labeller| labeller.landmarks(entry));
        Self { key: Some(&entry.key), ..Self::new(visit, alert, states, &landmarks.unwrap_or_default()) }
    }

    pub fn preview(visit: &'a Visit, alert: &'a Alert) -> Self {
        let states = Fate::default().states(alert, Audience::Public, Utc::now().timestamp(), None);
        let mut card = Self::new(visit, alert, &states, &Landmarks::default());
        card.blocks.iter_mut().for_each(|block| (block.is_live, block.state) = (false, None));
        Self { state: visit.words.preview, ..card }
    }

    fn new(visit: &'a Visit, alert: &'a Alert, states: &[State], landmarks: &Landmarks) -> Self {
        let is_warning = matches!(alert.message_type, MessageType::Alert | MessageType::Update);
        // A Cancel is not itself cancelled.
        let word = |state| if is_warning || state == State::AllClear { visit.words.state(state) } else { "" };
        let numbers = ranked(alert, states, &visit.languages);
        let state = numbers.first().map_or("", |lead| word(states[*lead]));
        let block = |(place, &number): (usize, &usize)| {
            let (info, own) = (&alert.info[number], states[number]);
            let map = || Map::new(outlines::of(&visit.app.view.atlas, alert, info), landmarks);
            Block {
                info,
                is_live: own == State::InForce && alert.status == Status::Actual,
                state: Some(word(own)).filter(|own| *own != state && !own.is_empty()),
                map: (place < MOST_MAPS).then(map).flatten(),
            }
        };
        Self { visit, alert, key: None, state, blocks: numbers.iter().enumerate().map(block).collect() }
    }

    fn is_live(&self) -> bool {
        self.blocks.first().is_some_and(|block| block.is_live)
    }

    pub fn is_actual(&self) -> bool {
        self.alert.status == Status::Actual
    }

    /// The title, marked as a browser tab or a shared link needs it.
    pub fn marked_title(&self) -> String {
        let (words, lead) = (self.visit.words, self.blocks.first().map(|block| block.info));
        let status = (!self.is_actual()).then(|| words.term(self.alert.status));
        let all_clear = lead.is_some_and(Info::is_all_clear).then(|| words.all_clear.to_owned());
        let marks: String = status.into_iter().chain(all_clear).map(|mark| format!("[{mark}] ")).collect();
        marks + lead.map_or(&self.alert.identifier, Info::title)
    }

    fn responses(&self, info: &Info) -> String {
        info.response_type.iter().map(|response| self.visit.words.term(response)).collect::<Vec<_>>().join(", ")
    }
}

impl Block<'_> {
    fn later_start(&self, alert: &Alert) -> Option<cap_validate::DateTime> {
        self.info.effective.filter(|effective| *effective != alert.sent)
    }

    fn area_names(&self) -> String {
        self.info.areas.iter().map(|area| area.area_desc.as_str()).collect::<Vec<_>>().join(", ")
    }

    fn link(&self) -> Option<Url> {
        safe_link(self.info.web.as_ref()?.as_str())
    }

    fn link_to(&self, resource: &Resource) -> Option<Url> {
        safe_link(resource.uri.as_ref()?.as_str())
    }
}

/// An address that is safe to follow. Any other scheme stays text.
fn safe_link(address: &str) -> Option<Url> {
    Url::parse(address).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
}

impl askama::filters::HtmlSafe for Card<'_> {}
