//! MoWaS gave bare identifiers as references, or put whole lists where one identifier belongs.

use crate::dialects::draft::{Draft, Object};
use cap_validate::DateTime;
use cap_validate::references::References;
use serde_json::Value;
use std::collections::HashSet;

/// A long sender or time, repeated for each of many words, would multiply the input's size.
const LONGEST_PART: usize = 100;

/// Also one that is unusable, which is still no identifier.
fn is_time(part: &str) -> bool {
    matches!(part.as_bytes(), [b'0'..=b'9', _, _, _, b'-', _, _, b'-', _, _, b'T', _, _, b':', ..])
}

pub fn mend(alert: &mut Object, draft: &mut Draft) {
    let text = |name: &str| alert.get(name).and_then(Value::as_str).unwrap_or_default();
    let (given, own, sent) = (text("references"), text("sender"), text("sent"));
    if given.parse::<References>().is_ok() || own.len().max(sent.len()) > LONGEST_PART {
        return;
    }
    let given = given.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let (mut found, mut is_all_clear) = (Vec::new(), true);
    // The sender of the list that is open, if that is known. A time closes a list.
    let mut listing = Some(own);
    for word in given.split_ascii_whitespace() {
        let mut parts: Vec<&str> = word.split(',').filter(|part| !part.is_empty()).collect();
        let time = parts.pop_if(|last| is_time(last));
        match (parts.as_slice(), time) {
            (&[], _) => {}
            (&[sender, identifier], Some(time)) => {
                found.push([sender, identifier, if time.parse::<DateTime>().is_ok() { time } else { sent }]);
            }
            (&[only], _) if only == own => {}
            (&[identifier], _) => found.extend(listing.map(|sender| [sender, identifier, sent])),
            // A station's identifiers hold its code.
            (all, _) if all.iter().all(|part| part.contains(own)) => {
                found.extend(all.iter().filter(|part| **part != own).map(|identifier| [own, *identifier, sent]));
            }
            (&[sender, identifier], _)
                if sender.len() <= LONGEST_PART
                    && (sender == own || sender.contains('@') || identifier.contains(sender)) =>
            {
                found.push([sender, identifier, sent]);
                listing = Some(sender);
            }
            _ => (listing, is_all_clear) = (None, false),
        }
        if time.is_some() {
            listing = Some(own);
        }
    }
    let mut seen = HashSet::new();
    found.retain(|[sender, identifier, _]| seen.insert((*sender, *identifier)));
    let mended = found.iter().map(|reference| reference.join(",")).collect::<Vec<_>>().join(" ");
    draft.assume(
        "the references are not `sender,identifier,sent`",
        "read with this message's sender and time for any that is missing",
    );
    if !is_all_clear {
        draft.assume("some references do not show which part is the sender", "left out");
    }
    alert.insert("references".to_owned(), mended.into());
}
