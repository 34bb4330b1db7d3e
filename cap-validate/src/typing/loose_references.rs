//! What Salvage makes of broken references. A Cancel that loses its reference cancels nothing.

use crate::model::any_version::Alert;
use crate::text::words;
use crate::values::datetime::DateTime;
use crate::values::id::Id;
use crate::values::references_v1dot0::Reference;
use crate::values::uri::Url;
use crate::values::{references, time_text};
use chrono::{FixedOffset, Offset, Utc};

pub(super) const REPAIR: &str = "read as far as it goes, with this message's own sender and time for any that is missing or \
    unusable, and without any reference whose meaning is not clear";

/// Gives `alert` the references that `text` evidently means.
#[cold]
pub(super) fn set(alert: &mut Alert, text: &str, identifiers_have_spaces: bool, assumed: Option<FixedOffset>) {
    let mut list = List { own_sender: alert.sender().clone(), identifiers_have_spaces, found: Vec::new() };
    let mut start = 0;
    for (comma, _) in text.match_indices(',') {
        let after = text[comma + 1..].trim_ascii_start();
        let word =
            &after[..after.find(|c: char| c.is_ascii_whitespace() || c == ',' || c == ';').unwrap_or(after.len())];
        if time_text::parse(word, Some(Utc.fix())).is_ok() {
            list.add_dated(&text[start..comma], time_text::parse(word, assumed).ok().map(|parsed| parsed.time));
            start = text.len() - after.len() + word.len();
        }
    }
    list.add_undated(&text[start..]);

    let (own_time, mut found) = (alert.sent(), list.found);
    // CAP 1.0's form without a time cannot hold such an identifier.
    for reference in found.iter_mut().filter(|reference| reference.identifier.contains('/')) {
        reference.sent.get_or_insert(own_time);
    }
    let dated = |found: Vec<Reference>| {
        let date = |Reference { sender, identifier, sent }| references::Reference {
            sender,
            identifier,
            sent: sent.unwrap_or(own_time),
        };
        (!found.is_empty()).then(|| found.into_iter().map(date).collect())
    };
    match alert {
        Alert::V1dot0(alert) => alert.references = (!found.is_empty()).then(|| found.into_iter().collect()),
        Alert::V1dot1(alert) => alert.references = dated(found),
        Alert::V1dot2(alert) => alert.references = dated(found),
    }
}

struct List {
    own_sender: Id,
    /// Whether the message's own identifier had white space, and so its predecessors' may.
    identifiers_have_spaces: bool,
    found: Vec<Reference>,
}

fn has_digit(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_digit())
}

/// A filler, or the time of day from a time with a space in it.
fn names_nothing(word: &str) -> bool {
    ["none", "null", "n/a", "-"].iter().any(|filler| filler.eq_ignore_ascii_case(word))
        || (word.as_bytes().get(2) == Some(&b':') && word.chars().all(|c| c.is_ascii_digit() || ":+-.Z".contains(c)))
}

impl List {
    fn add(&mut self, sender: Option<&str>, identifier: &str, sent: Option<DateTime>) {
        let sender = sender.and_then(Id::respelled).unwrap_or_else(|| self.own_sender.clone());
        self.found.extend(Id::respelled(identifier).map(|identifier| Reference { sender, identifier, sent }));
    }

    fn is_own_sender(&self, text: &str) -> bool {
        Id::respelled(text).is_some_and(|sender| sender == self.own_sender)
    }

    /// Whether a word is plainly a sender and no identifier.
    fn is_sender(&self, word: &str) -> bool {
        let address = word.split_once("://").map_or(word, |(_, address)| address);
        word.contains('@') || Url::starts_with_host(address) || self.is_own_sender(word)
    }

    /// `text` is all that comes before a time: a sender and an identifier, maybe after other references.
    fn add_dated(&mut self, text: &str, sent: Option<DateTime>) {
        let text = text.trim_start_matches([',', ';']);
        let (mut sender, identifier) = text.rsplit_once(',').unwrap_or(("", text));
        if !self.is_own_sender(sender) {
            // Words with digits in front of a sender are other references, and the rest is its name.
            let (mut others, longest) = (Vec::new(), 2 * self.own_sender.len());
            while let Some((word, rest)) = sender.trim_ascii().split_once(|c: char| c.is_ascii_whitespace())
                && has_digit(word)
                && (sender.len() > longest || !self.is_own_sender(sender))
            {
                others.push(word);
                sender = rest;
            }
            let name = sender.trim_ascii();
            let is_one_word = words(name).nth(1).is_none() && (has_digit(name) || self.is_sender(name));
            let is_clear = others.is_empty() || is_one_word || self.is_own_sender(name);
            // Otherwise those words may as well be the start of the name.
            if !is_clear {
                return;
            }
            others.into_iter().for_each(|word| self.add_undated(word));
        }
        if self.identifiers_have_spaces || !words(identifier).all(has_digit) {
            self.add(Some(sender), identifier, sent);
        } else {
            words(identifier).for_each(|identifier| self.add(Some(sender), identifier, sent));
        }
    }

    /// References with no time: `sender,identifier`, `identifier/sender`, or an identifier alone.
    fn add_undated(&mut self, text: &str) {
        if let Some((sender, identifier)) = text.rsplit_once(',').filter(|(sender, _)| self.is_own_sender(sender)) {
            return self.add(Some(sender), identifier, None);
        }
        if let Some((identifier, _)) = text.split_once('/').filter(|(_, sender)| self.is_own_sender(sender)) {
            return self.add(None, identifier, None);
        }
        if self.identifiers_have_spaces && !text.contains(',') {
            return self.add(None, text, None);
        }
        for word in words(text).flat_map(|word| word.split(';')) {
            let mut parts = word.split(',').filter(|part| !part.is_empty());
            match (parts.next(), parts.next(), word.split_once('/')) {
                (Some(sender), Some(identifier), _) if !has_digit(sender) || self.is_sender(sender) => {
                    self.add(Some(sender), identifier, None)
                }
                // Two identifiers, or a station's code and one.
                (_, Some(_), _) => {}
                (_, _, Some((identifier, sender))) if !sender.starts_with('/') && self.is_sender(sender) => {
                    self.add(Some(sender), identifier, None)
                }
                (Some(identifier), ..) if !names_nothing(identifier) => self.add(None, identifier, None),
                _ => {}
            }
        }
    }
}
