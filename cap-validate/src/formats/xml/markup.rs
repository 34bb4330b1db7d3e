//! Splits XML into tags and text without judging it.
//!
//! roxmltree decides what is well-formed. This is for the work that must be done before it
//! runs (limits, repairs, cutting a feed into entries) or where it has failed.

use crate::formats::xml::doctype;
use cap_generated::xml::{Step, is_space};
use memchr::{memchr, memchr3, memmem};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Start,
    /// `<name/>`
    Empty,
    End,
    Instruction,
    Doctype,
    /// A comment or a CDATA section.
    Opaque,
}

#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Token<'a> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(crate) fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub(crate) fn opens(&self) -> bool {
        matches!(self.kind, Kind::Start | Kind::Empty)
    }

    /// A tag's or instruction's name, with any prefix.
    pub(crate) fn name(&self) -> &'a str {
        let rest = self.text.get(if self.opens() { 1 } else { 2 }..).unwrap_or_default();
        &rest[..rest.bytes().position(|byte| matches!(byte, 0..=b' ' | b'>' | b'/' | b'?')).unwrap_or(rest.len())]
    }

    /// Whether this is a start tag of that name, in time that does not depend on its own length.
    pub(crate) fn is_start_of(&self, name: &str) -> bool {
        matches!(self.text.as_bytes()[1..].strip_prefix(name.as_bytes()), Some([] | [0..=b' ' | b'>' | b'/', ..]))
    }

    pub(crate) fn local_name(&self) -> &'a str {
        let name = self.name();
        name.bytes().rposition(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
    }

    /// The attributes of a start tag or declaration: each name, and its value still escaped.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let mut rest = self.text.bytes().position(is_space).map_or("", |space| &self.text[space..]);
        std::iter::from_fn(move || {
            let (name, after) = rest.split_once('=')?;
            let after = after.trim_ascii_start();
            let quote = after.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
            let value;
            (value, rest) = after[1..].split_once(quote)?;
            Some((name.trim_ascii(), value))
        })
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes().find(|(found, _)| *found == name).map(|(_, value)| value)
    }

    pub(crate) fn namespace_declarations(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.attributes().filter(|(name, _)| *name == "xmlns" || name.starts_with("xmlns:"))
    }
}

#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    source: &'a str,
    pub at: usize,
    has_had_doctype: bool,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(source: &'a str) -> Self {
        Self { source, at: 0, has_had_doctype: false }
    }

    /// Starts at the declaration if a bulletin header, which may hold `<`, comes before it.
    pub(crate) fn after_header(source: &'a str) -> Self {
        let has_header = !source.trim_start_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']).starts_with('<');
        let head = &source.as_bytes()[..source.len().min(4096)];
        Self { at: if has_header { memmem::find(head, b"<?xml").unwrap_or(0) } else { 0 }, ..Self::new(source) }
    }

    /// Only the first is held to its grammar, since each try may read to the end of the text.
    #[cold]
    fn doctype_length(&mut self, rest: &[u8]) -> usize {
        let is_first = !std::mem::replace(&mut self.has_had_doctype, true);
        let exact = self.source.get(self.at..).filter(|_| is_first).and_then(doctype::length);
        exact.unwrap_or_else(|| broken_doctype_length(rest))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        let rest = self.source.as_bytes().get(self.at..)?;
        let through =
            |skip: usize, end: &[u8]| memmem::find(&rest[skip..], end).map_or(rest.len(), |at| skip + at + end.len());
        let (kind, length) = match rest {
            [] => return None,
            [b'<', b'!', b'-', b'-', ..] => (Kind::Opaque, through(4, b"-->")),
            [b'<', b'!', b'[', ..] => (Kind::Opaque, through(3, b"]]>")),
            [b'<', b'!', ..] => (Kind::Doctype, self.doctype_length(rest)),
            [b'<', b'?', ..] => (Kind::Instruction, through(2, b"?>")),
            [b'<', b'/', ..] => (Kind::End, tag_length(rest)),
            [b'<', first, ..] if starts_name(*first) => {
                let length = tag_length(rest);
                (if rest[..length].ends_with(b"/>") { Kind::Empty } else { Kind::Start }, length)
            }
            _ => (Kind::Text, memchr(b'<', &rest[1..]).map_or(rest.len(), |at| at + 1)),
        };
        let start = self.at;
        self.at += length;
        Some(Token { kind, start, text: self.source.get(start..self.at)? })
    }
}

#[inline]
pub(super) fn starts_name(byte: u8) -> bool {
    matches!(byte, b'A'..=b'Z' | b'a'..=b'z' | b'_' | b':' | 0x80..)
}

/// A tag never holds `<`, so a broken one ends before the next.
#[inline]
fn tag_length(tag: &[u8]) -> usize {
    let mut quote = None;
    for (at, byte) in tag.iter().enumerate().skip(1).filter(|(_, byte)| **byte <= b'>') {
        match (*byte, quote) {
            (b'<', _) => return at,
            (b'>', None) => return at + 1,
            (b'"' | b'\'', None) => quote = Some(*byte),
            (_, Some(open)) if open == *byte => quote = None,
            _ => {}
        }
    }
    tag.len()
}

fn broken_doctype_length(doctype: &[u8]) -> usize {
    let after = |from: usize, byte: u8| memchr(byte, &doctype[from..]).map_or(doctype.len(), |at| from + at + 1);
    match memchr3(b'[', b'>', b'<', &doctype[1..]).map(|at| at + 1) {
        Some(at) if doctype[at] == b'[' => after(after(at, b']'), b'>'),
        Some(at) => at + usize::from(doctype[at] == b'>'),
        None => doctype.len(),
    }
}

/// The path of the innermost open element, as tokens are fed to it in order.
#[derive(Default)]
pub(crate) struct Trail<'a> {
    open: Vec<Frame<'a>>,
}

struct Frame<'a> {
    step: Step<'a>,
    /// How often each repeatable CAP element has occurred inside it.
    counts: Vec<(&'a str, usize)>,
}

impl<'a> Trail<'a> {
    pub(crate) fn follow(&mut self, token: &Token<'a>) {
        if token.kind == Kind::End {
            self.open.pop();
        } else if token.opens() {
            let name = token.local_name();
            let parent = self
                .open
                .last_mut()
                .filter(|_| cap_generated::Element::from_name(name).is_some_and(cap_generated::Element::repeats));
            let number = parent.map(|Frame { counts, .. }| {
                let slot = counts.iter().position(|(seen, _)| *seen == name).unwrap_or_else(|| {
                    counts.push((name, 0));
                    counts.len() - 1
                });
                counts[slot].1 += 1;
                counts[slot].1
            });
            if token.kind == Kind::Start {
                self.open.push(Frame { step: Step { name, number }, counts: Vec::new() });
            }
        }
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The local names of the open elements, from the root.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.open.iter().map(|frame| frame.step.name)
    }

    pub(crate) fn is_in_password(&self) -> bool {
        self.open.iter().any(|frame| is_password(frame.step.name))
    }

    /// The path, cut off after a few steps and before anything inside a password.
    pub(crate) fn path(&self) -> String {
        let mut path = String::new();
        for Frame { step, .. } in self.open.iter().take(8) {
            path += &Step { name: short_name(step.name), number: step.number }.to_string();
            if is_password(step.name) {
                break;
            }
        }
        if path.is_empty() { "/".to_owned() } else { path }
    }
}

pub(crate) fn short_name(name: &str) -> &str {
    &name[..name.floor_char_boundary(64)]
}

pub(crate) fn is_password(local_name: &str) -> bool {
    local_name.eq_ignore_ascii_case(cap_generated::Element::Password.name())
}
