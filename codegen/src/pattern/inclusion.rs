//! Whether one pattern matches all that another does.

use super::Pattern;
use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::start;
use std::collections::{HashSet, VecDeque};

const MAX_AUTOMATON_BYTES: usize = 8 << 20;
const MAX_STATES: usize = 100_000;

impl Pattern {
    /// A shortest text that `other` matches and this does not, if there is one. `None` if they
    /// are too intricate to tell.
    pub(crate) fn misses(&self, other: &Self) -> Option<Option<String>> {
        let automaton = |pattern: &Self| {
            let limit = Some(MAX_AUTOMATON_BYTES);
            let config = dense::Config::new().start_kind(StartKind::Anchored);
            let config = config.dfa_size_limit(limit).determinize_size_limit(limit);
            let dfa = dense::Builder::new().configure(config).build(&pattern.translated).ok()?;
            Some((dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?, dfa))
        };
        let ((our_start, ours), (their_start, theirs)) = (automaton(self)?, automaton(other)?);
        let mut seen = HashSet::from([(our_start, their_start)]);
        let mut queue = VecDeque::from([(our_start, their_start, Vec::new())]);
        while let Some((our, their, text)) = queue.pop_front() {
            if theirs.is_match_state(theirs.next_eoi_state(their)) && !ours.is_match_state(ours.next_eoi_state(our)) {
                return Some(Some(String::from_utf8_lossy(&text).into_owned()));
            }
            // The other control characters cannot occur in XML.
            for byte in (b'!'..=u8::MAX).chain(*b" \t\n\r") {
                let next = (ours.next_state(our, byte), theirs.next_state(their, byte));
                if !theirs.is_dead_state(next.1) && seen.insert(next) {
                    queue.push_back((next.0, next.1, [&text[..], &[byte]].concat()));
                }
            }
            (seen.len() <= MAX_STATES).then_some(())?;
        }
        Some(None)
    }
}
