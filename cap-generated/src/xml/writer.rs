//! Where the generated writers send their elements, and the sink that makes XML of them.

use super::table::XML;
use super::{Enumeration, OtherAttribute, Schema, Text, Token, is_char};

/// An element's name, and its tags ready to copy, indentation included.
#[allow(missing_docs, reason = "the names say it")]
pub struct Tag {
    pub name: &'static str,
    pub open: &'static str,
    pub close: &'static str,
    pub repeats: bool,
}

/// A generated struct that can hand its children to a [`Sink`].
pub trait Write<T> {
    /// Hands them over in the schema's order.
    fn write(&self, sink: &mut impl Sink<T>);
}

/// A receiver of elements whose text is a `T`.
pub trait Sink<T> {
    /// An element that holds text.
    fn text(&mut self, tag: &'static Tag, text: &T);

    /// An element that holds a value of an enumeration.
    fn word(&mut self, tag: &'static Tag, word: &'static str);

    /// An element that holds elements.
    fn record(&mut self, tag: &'static Tag, record: &impl Write<T>);

    /// Source text that a wildcard matched.
    fn markup(&mut self, markup: &T);

    /// An enumerated element, whether its text is listed or not.
    #[inline(always)]
    fn token<E: Enumeration>(&mut self, tag: &'static Tag, token: &Token<E, T>) {
        match token {
            Token::Known(value) => self.word(tag, value.as_str()),
            Token::Other(text) => self.text(tag, text),
        }
    }

    /// An attribute, which comes before the element's content. `write` hands over its value as that
    /// of an element named `@` and the attribute's name. Text beside attributes is named `#text`.
    fn attribute(&mut self, tag: &'static Tag, write: impl FnOnce(&mut Self, &'static Tag)) {
        write(self, tag);
    }

    /// The attributes that `xs:anyAttribute` admitted.
    fn other_attributes(&mut self, _attributes: &[OtherAttribute<T>]) {}
}

/// Text that an [`XmlWriter`] can write.
pub trait Spell {
    /// Appends it as escaped UTF-8.
    fn spell(&self, out: &mut XmlWriter);

    /// Appends it unescaped, if it can stand for markup.
    fn spell_as_markup(&self, _out: &mut XmlWriter) {}
}

impl Spell for Text<'_> {
    fn spell(&self, out: &mut XmlWriter) {
        out.escape(self);
    }

    fn spell_as_markup(&self, out: &mut XmlWriter) {
        out.bytes.extend_from_slice(self.as_bytes());
    }
}

/// Fills one buffer with an XML document.
pub struct XmlWriter {
    /// The document so far. Whatever is appended must be UTF-8.
    pub bytes: Vec<u8>,
}

impl XmlWriter {
    /// Writes a whole document into a buffer that starts with room for `capacity` bytes.
    pub fn document<T: Spell>(schema: &Schema, root: &impl Write<T>, capacity: usize) -> Vec<u8> {
        let mut out = Self { bytes: Vec::with_capacity(capacity) };
        for part in
            ["<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<", schema.root.name, " xmlns=\"", schema.namespace, "\">"]
        {
            out.push(part);
        }
        root.write(&mut out);
        for part in ["\n</", schema.root.name, ">\n"] {
            out.push(part);
        }
        out.bytes
    }

    #[inline(always)]
    fn push(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Adds an attribute to the start tag that was just written. `write` appends `open`, the value
    /// escaped as an element's text, and a quote.
    fn add_attribute(&mut self, open: &str, write: impl FnOnce(&mut Self)) {
        self.bytes.pop_if(|last| *last == b'>');
        let start = self.bytes.len() + open.len();
        write(self);
        let mut value = self.bytes.split_off(start.min(self.bytes.len()));
        value.pop();
        for byte in value {
            match byte {
                b'"' => self.push("&quot;"),
                b'\n' => self.push("&#10;"),
                b'\t' => self.push("&#9;"),
                _ => self.bytes.push(byte),
            }
        }
        self.push("\">");
    }

    fn add_spelled_attribute(&mut self, name: &str, value: &impl Spell) {
        let open = format!(" {name}=\"");
        self.add_attribute(&open, |out| {
            out.push(&open);
            value.spell(out);
            out.push("\"");
        });
    }

    /// Appends text, escaped. A character that XML cannot hold becomes U+FFFD.
    pub fn escape(&mut self, text: &str) {
        if any_needs_look(text.as_bytes()) { self.escape_each(text) } else { self.push(text) }
    }

    #[cold]
    fn escape_each(&mut self, text: &str) {
        const BLOCK: usize = 32;
        let mut written = 0;
        for (index, block) in text.as_bytes().chunks(BLOCK).enumerate().filter(|(_, block)| any_needs_look(block)) {
            for (offset, _) in block.iter().enumerate().filter(|(_, byte)| needs_look(**byte)) {
                let at = index * BLOCK + offset;
                let Some(character) = text[at..].chars().next() else { continue };
                let replacement = match character {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '\r' => "&#13;",
                    _ if is_char(character) => continue,
                    _ => "\u{FFFD}",
                };
                self.push(&text[written..at]);
                self.push(replacement);
                written = at + character.len_utf8();
            }
        }
        self.push(&text[written..]);
    }
}

/// U+FFFE and U+FFFF start with the byte EF.
#[inline(always)]
const fn needs_look(byte: u8) -> bool {
    (byte == b'&') | (byte | 2 == b'>') | (byte == 0xEF) | ((byte < b' ') & (byte != b'\n'))
}

/// Tests blocks of a fixed size, overlapping at the end, which the compiler turns into SIMD.
#[inline(always)]
fn any_needs_look(bytes: &[u8]) -> bool {
    fn in_block<const N: usize>(block: &[u8; N]) -> bool {
        block.iter().fold(0, |found, byte| found | u8::from(needs_look(*byte))) != 0
    }
    match bytes.last_chunk::<16>() {
        Some(last) => bytes.as_chunks::<16>().0.iter().any(in_block) || in_block(last),
        None => bytes.iter().fold(false, |found, byte| found | NEEDS_LOOK[usize::from(*byte)]),
    }
}

const NEEDS_LOOK: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = needs_look(byte as u8);
        byte += 1;
    }
    table
};

impl<T: Spell> Sink<T> for XmlWriter {
    #[inline(always)]
    fn text(&mut self, tag: &'static Tag, text: &T) {
        self.push(tag.open);
        text.spell(self);
        self.push(tag.close);
    }

    #[inline(always)]
    fn word(&mut self, tag: &'static Tag, word: &'static str) {
        self.push(tag.open);
        self.escape(word);
        self.push(tag.close);
    }

    #[inline(always)]
    fn record(&mut self, tag: &'static Tag, record: &impl Write<T>) {
        self.push(tag.open);
        record.write(self);
        self.push(tag.close);
    }

    fn markup(&mut self, markup: &T) {
        markup.spell_as_markup(self);
    }

    fn attribute(&mut self, tag: &'static Tag, write: impl FnOnce(&mut Self, &'static Tag)) {
        self.add_attribute(tag.open, |out| write(out, tag));
    }

    fn other_attributes(&mut self, attributes: &[OtherAttribute<T>]) {
        let spelled = |text: &T| {
            let mut out = Self { bytes: Vec::new() };
            text.spell(&mut out);
            String::from_utf8_lossy(&out.bytes).into_owned()
        };
        for (index, OtherAttribute { namespace, name, value }) in attributes.iter().enumerate() {
            let prefix = match spelled(namespace).as_str() {
                "" => String::new(),
                XML => "xml:".to_owned(),
                _ => {
                    self.add_spelled_attribute(&format!("xmlns:other{index}"), namespace);
                    format!("other{index}:")
                }
            };
            self.add_spelled_attribute(&(prefix + &spelled(name)), value);
        }
    }
}
