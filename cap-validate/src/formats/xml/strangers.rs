//! Keeps a flood of unknown elements out of the tree, where each would take many times its own size.
//!
//! Once there have been more than the log has room for, the rest would only be counted. So of each
//! further run the first stays, and is counted for all.

use crate::formats::xml::markup::{Kind, Token, Tokens};
use crate::text::is_blank;
use cap_generated::Element;

/// The parents in which an unknown element is ignored, with its text.
const RECORDS: [Element; 4] = [Element::Alert, Element::Info, Element::Area, Element::Resource];

/// Whether `path`, the open elements' local names, leads through such parents alone.
pub(super) fn is_in_record<'a>(path: impl Iterator<Item = &'a str>) -> bool {
    let nests = |(depth, name): (usize, &str)| {
        RECORDS.iter().enumerate().any(|(place, record)| place.min(2) == depth && record.name() == name)
    };
    path.enumerate().all(nests)
}

/// Moves past an unknown element that has this prefix, no attribute and at most plain text, and counts its nodes.
///
/// It takes nothing that could be ill-formed, so the parser misses no error.
pub(super) fn take(tokens: &mut Tokens<'_>, prefix: &str) -> Option<usize> {
    let is_plain =
        |text: &str| text.chars().all(|letter| letter.is_ascii_whitespace() && letter != '\x0C' || is_safe(letter));
    let mut ahead = tokens.clone();
    let (mut start, mut nodes) = (ahead.next()?, 1);
    if start.kind == Kind::Text && is_blank(start.text) && is_plain(start.text) {
        (start, nodes) = (ahead.next()?, 2);
    }
    let name = name_of(&start, prefix)?;
    if start.kind == Kind::Start {
        let mut end = ahead.next()?;
        if end.kind == Kind::Text && is_plain(end.text) {
            (end, nodes) = (ahead.next()?, nodes + 1);
        }
        (end.text.strip_prefix("</")?.strip_suffix('>')? == name).then_some(())?;
    }
    *tokens = ahead;
    Some(nodes)
}

fn is_safe(letter: char) -> bool {
    matches!(letter, ' '..='\u{FFFD}') && !matches!(letter, '<' | '&' | ']')
}

/// The whole name in a bare start tag, if it is no element of CAP.
fn name_of<'a>(tag: &Token<'a>, prefix: &str) -> Option<&'a str> {
    let name = tag.text.strip_prefix('<')?.strip_suffix(if tag.kind == Kind::Empty { "/>" } else { ">" })?;
    let name = name.trim_end_matches(' ');
    let local = name.strip_prefix(prefix)?;
    let is_a_name = local.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    (tag.opens() && is_a_name && Element::from_name(local).is_none()).then_some(name)
}
