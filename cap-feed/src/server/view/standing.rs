//! One alert as it stands at one time.

use std::sync::{Arc, OnceLock};

use cap_atlas::Footprint;
use cap_validate::State;
use cap_validate::v1dot2::{Alert, Info};

use crate::server::features::Drawn;
use crate::store::{Audience, Entry};

/// What never changes about an alert.
pub(super) struct Held {
    pub entry: Arc<Entry>,
    pub drawn: Arc<Drawn>,
    /// Kept if this server wrote it, so that it can be served while the database is away.
    pub document: Option<Vec<u8>>,
    /// One for each block, or none if it was over when it came.
    pub footprints: Vec<Footprint>,
}

/// A change makes a new one, so a slow reader keeps a true picture without a lock.
pub struct Standing {
    pub(super) held: Arc<Held>,
    pub(super) public: Box<[State]>,
    pub(super) all: Box<[State]>,
    /// Cancelled by a message that the public cannot see.
    pub(super) is_withdrawn: bool,
    pub(super) lead: OnceLock<Option<usize>>,
}

impl Standing {
    /// With no state yet, and so not live.
    pub(super) fn unknown(held: Arc<Held>) -> Arc<Self> {
        Arc::new(Self { held, public: [].into(), all: [].into(), is_withdrawn: false, lead: OnceLock::new() })
    }

    /// Differs for another alert, and for another copy of this one.
    pub fn identity(&self) -> (&str, i64) {
        (&self.entry().key, self.entry().place)
    }

    pub fn entry(&self) -> &Entry {
        &self.held.entry
    }

    pub fn alert(&self) -> &Alert {
        self.held.drawn.alert()
    }

    pub fn drawn(&self) -> &Arc<Drawn> {
        &self.held.drawn
    }

    pub fn own_document(&self) -> Option<&[u8]> {
        self.held.document.as_deref()
    }

    pub fn footprint(&self, block: usize) -> Option<&Footprint> {
        self.held.footprints.get(block)
    }

    /// Each block's state, or nothing if the audience may not see the alert.
    pub fn states(&self, audience: Audience) -> &[State] {
        if audience == Audience::Public { &self.public } else { &self.all }
    }

    /// The block to list it under, for the public and in no language in particular.
    pub fn lead(&self) -> Option<&Info> {
        let lead = || ranked(self.alert(), &self.public, &[]).first().copied();
        self.lead.get_or_init(lead).map(|block| &self.alert().info[block])
    }

    /// Whether any block is, or will be, a warning or an all-clear for anyone.
    pub(super) fn is_live(&self) -> bool {
        self.public.iter().chain(&self.all).any(|state| precedence(*state) < OVER)
    }
}

const OVER: u8 = 3;

fn precedence(state: State) -> u8 {
    match state {
        State::InForce => 0,
        State::Upcoming => 1,
        State::AllClear => 2,
        _ => OVER,
    }
}

/// The numbers of the blocks that are no translation of another for this reader, in the alert's order.
pub fn shown(alert: &Alert, languages: &[String]) -> Vec<usize> {
    alert.info_to_show(languages).into_iter().filter_map(|info| alert.info.element_offset(info)).collect()
}

/// Those blocks with the most pressing first: in force before all else, then the worst, then the reader's language.
pub fn ranked(alert: &Alert, states: &[State], languages: &[String]) -> Vec<usize> {
    let language = alert.info_for(languages).first().map(|info| &info.language);
    let mut blocks = shown(alert, languages);
    blocks.retain(|block| *block < states.len());
    blocks.sort_by_key(|&block| {
        let info = &alert.info[block];
        (precedence(states[block]), info.rank(), Some(&info.language) != language)
    });
    blocks
}
