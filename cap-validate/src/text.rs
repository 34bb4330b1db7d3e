//! Puts text from an alert into a message.

use std::fmt::{self, Write};

const MAX_QUOTED: usize = 60;

/// Whether a character could move a terminal's cursor or reorder the text around it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// With no early end, so that it looks at many bytes at once.
pub(crate) fn is_plain_ascii(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte))
}

/// Shows text in backquotes, shortened, and with nothing unprintable left in it.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("an empty value");
        }
        f.write_char('`')?;
        let mut characters = self.0.chars();
        for character in characters.by_ref().take(MAX_QUOTED) {
            if is_unprintable(character) {
                write!(f, "{}", character.escape_default())?
            } else {
                f.write_char(character)?
            }
        }
        f.write_str(if characters.next().is_some() { "…`" } else { "`" })
    }
}

/// The text with anything escaped that could move a terminal's cursor or reorder a line.
///
/// ```
/// assert_eq!(cap_validate::printable("red\u{1b}[0m"), r"red\u{1b}[0m");
/// ```
pub fn printable(text: impl Into<String>) -> String {
    let text = text.into();
    if is_plain_ascii(&text) || !text.chars().any(is_unprintable) {
        return text;
    }
    text.chars().map(|c| if is_unprintable(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// The words of a list that XML white space separates.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_ascii_whitespace()
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(cap_generated::xml::is_space)
}

/// Turns bytes that were assembled from strings and ASCII back into a string.
pub(crate) fn from_assembled(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}
