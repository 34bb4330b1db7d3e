//! The text of an element that should hold no markup, and does.

use super::{Node, is_space};

/// The HTML elements that may start or end in the middle of a word.
const INLINE: &str = "a abbr b bdi bdo big cite code del dfn em font i ins kbd mark q s samp small span strike strong \
    sub sup time tt u var wbr";

fn parts_words(node: Node<'_, '_>) -> bool {
    node.is_element() && !INLINE.split(' ').any(|name| name.eq_ignore_ascii_case(node.tag_name().name()))
}

/// All the text inside `element`, with a line break wherever other markup would leave two words as one.
pub(super) fn flatten(element: Node<'_, '_>) -> String {
    let (mut text, mut is_parted) = (String::new(), false);
    for node in element.descendants().skip(1) {
        let ended = std::iter::successors(node.prev_sibling(), Node::last_child);
        is_parted |= ended.chain([node]).any(parts_words);
        if let Some(piece) = node.text().filter(|piece| node.is_text() && !piece.is_empty()) {
            let is_word = |byte: Option<u8>| byte.is_some_and(|byte| !is_space(byte));
            if std::mem::take(&mut is_parted) && is_word(text.bytes().next_back()) && is_word(piece.bytes().next()) {
                text.push('\n');
            }
            text += piece;
        }
    }
    text
}
