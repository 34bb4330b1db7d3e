//! The hand-written support that the generated readers and writers call. Nothing here is
//! particular to CAP.

mod builtin;
mod diagnosis;
mod excerpt;
mod fault;
mod fields;
mod flatten;
mod reader;
mod scanner;
mod search;
mod shape;
mod simple;
#[doc(hidden)]
pub mod table;
mod uri;
mod writer;

pub use builtin::Builtin;
pub use diagnosis::Diagnosis;
pub use fault::{Fault, FaultKind, Step};
pub use fields::{Enumeration, OneOrMore, OtherAttribute, Required, Text, Token, UnknownValue};
pub use reader::{Read, Reader};
pub use roxmltree::{self, Node};
pub use scanner::{Scan, Scanner};
pub use shape::{Child, Kind, Pattern, Schema, Shape, ValueFault};
pub use uri::{is_any_uri, uri_scheme};
pub use writer::{Sink, Spell, Tag, Write, XmlWriter};

/// Whether XML counts this byte as white space.
#[inline(always)]
pub const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

/// Whether an XML document can hold this character.
pub const fn is_char(c: char) -> bool {
    !matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// The text without XML white space at either end.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        _ => text.trim_matches([' ', '\n', '\t', '\r']),
    }
}

/// The character that the reference at the start of `text` stands for, and its length.
///
/// Knows the five predefined entities and numeric references.
pub fn reference(text: &str) -> Option<(char, usize)> {
    let body = text.strip_prefix('&')?;
    let end = body.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'#')?;
    let character = match body[end..].starts_with(';').then(|| &body[..end])? {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        name => {
            let digits = name.strip_prefix('#')?;
            let (digits, radix) = digits.strip_prefix('x').map_or((digits, 10), |hex| (hex, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)?
        }
    };
    Some((character, end + 2))
}
