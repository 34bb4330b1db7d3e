//! The declaration, comments, processing instructions and start tags with attributes.

use super::Scanner;
use crate::xml::table::{XML, XSI};
use crate::xml::{is_char, reference};

const RESERVED_NAMESPACES: [&str; 2] = [XML, "http://www.w3.org/2000/xmlns/"];
const MAX_ATTRIBUTES: usize = 12;
const MAX_BINDINGS: usize = 16;

/// The namespace declarations in scope.
pub(super) struct Bindings<'a> {
    pairs: [(&'a str, &'a str); MAX_BINDINGS],
    pub(super) count: usize,
}

impl<'a> Bindings<'a> {
    pub(super) fn new() -> Self {
        Self { pairs: [("", ""); MAX_BINDINGS], count: 0 }
    }

    fn declare(&mut self, prefix: &'a str, namespace: &'a str) -> Option<()> {
        let needs_normalising = namespace.bytes().fold(false, |found, byte| found | (byte == b'&') | (byte < b' '));
        if needs_normalising
            || (namespace.is_empty() && !prefix.is_empty())
            || prefix.starts_with("xml")
            || RESERVED_NAMESPACES.contains(&namespace)
        {
            return None;
        }
        *self.pairs.get_mut(self.count)? = (prefix, namespace);
        self.count += 1;
        Some(())
    }

    pub(super) fn innermost_first(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.pairs[..self.count].iter().rev().copied()
    }

    pub(super) fn resolve(&self, prefix: &str) -> Option<&'a str> {
        // `memcmp` is slow on the dangling address of an empty literal, which most prefixes are.
        let is_same = |declared: &str| if prefix.is_empty() { declared.is_empty() } else { declared == prefix };
        let found = self.innermost_first().find(|(declared, _)| is_same(declared));
        found.map(|(_, namespace)| namespace).or(prefix.is_empty().then_some(""))
    }
}

pub(super) struct StartTag<'a> {
    /// The name with its prefix.
    pub name: &'a str,
    prefix_length: usize,
    pub namespace: &'a str,
    pub is_empty: bool,
    /// Whether it has attributes other than namespace declarations and a schema location.
    pub has_own_attributes: bool,
}

impl StartTag<'_> {
    pub(super) fn local_name(&self) -> &str {
        &self.name[self.prefix_length..]
    }
}

impl<'a> Scanner<'a> {
    /// Reads the XML declaration from after `<?xml `.
    pub(super) fn declaration(&mut self) -> Option<()> {
        self.skip_space();
        for name in ["version", "encoding", "standalone"] {
            if self.eat(name) {
                let value = self.attribute_value()?;
                let fits = match name {
                    "version" => value == "1.0",
                    "standalone" => value == "yes" || value == "no",
                    _ => value.starts_with(|c: char| c.is_ascii_alphabetic()) && value.bytes().all(is_name_byte),
                };
                (fits && matches!(self.rest(), [b'?' | ..=b' ', ..])).then_some(())?;
                self.skip_space();
            } else if name == "version" {
                return None;
            }
        }
        self.eat("?>").then_some(())
    }

    pub(super) fn skip_misc(&mut self) -> Option<()> {
        self.skip_space();
        while self.skip_comment_or_instruction()? {
            self.skip_space();
        }
        Some(())
    }

    /// Says whether there was one to skip.
    pub(super) fn skip_comment_or_instruction(&mut self) -> Option<bool> {
        if self.eat("<!--") {
            self.take_until(b"--")?;
            self.eat(">").then_some(true)
        } else if self.eat("<?") {
            let target = self.name()?;
            (!target.eq_ignore_ascii_case("xml") && matches!(self.rest(), [..=b' ', ..] | [b'?', b'>', ..]))
                .then_some(())?;
            self.take_until(b"?>").map(|_| true)
        } else {
            Some(false)
        }
    }

    pub(super) fn take_until<const N: usize>(&mut self, end: &[u8; N]) -> Option<&'a str> {
        let rest = self.rest();
        let length = memchr::memchr_iter(end[0], rest).find(|at| rest[*at..].starts_with(end))?;
        let text = self.source.get(self.at..self.at + length)?;
        self.at += length + N;
        Some(text)
    }

    /// Reads a start tag from its `<`, and adds its declarations to the bindings.
    pub(super) fn start_tag(&mut self) -> Option<StartTag<'a>> {
        self.start_tag_with(|_, _| {})
    }

    /// Also hands over the prefix, local name and spelling of each attribute that is no declaration.
    pub(super) fn start_tag_with(&mut self, mut each: impl FnMut((&'a str, &'a str), &'a str)) -> Option<StartTag<'a>> {
        self.eat("<").then_some(())?;
        let start = self.at;
        let (prefix, local) = self.qualified_name()?;
        let name = self.source.get(start..self.at)?;
        let mut attributes = [("", ""); MAX_ATTRIBUTES];
        let mut count = 0;
        let is_empty = loop {
            let before = self.at;
            self.skip_space();
            if self.eat(">") {
                break false;
            } else if self.eat("/>") {
                break true;
            }
            (self.at > before).then_some(())?;
            let attribute = self.qualified_name()?;
            // Equal local names may be one attribute under two prefixes.
            attributes[..count].iter().all(|(_, earlier)| *earlier != attribute.1).then_some(())?;
            *attributes.get_mut(count)? = attribute;
            count += 1;
            let value = self.attribute_value()?;
            match attribute {
                ("", "xmlns") => self.bindings.declare("", value)?,
                ("xmlns", declared) => self.bindings.declare(declared, value)?,
                (_, "xmlns") => return None,
                _ => value
                    .match_indices('&')
                    .all(|(at, _)| reference(&value[at..]).is_some_and(|(c, _)| is_char(c)))
                    .then(|| each(attribute, value))?,
            }
        };
        let mut has_own_attributes = false;
        for attribute in &attributes[..count] {
            has_own_attributes |= match *attribute {
                ("", "xmlns") | ("xmlns", _) => false,
                ("" | "xml", _) => true,
                (prefix, local) => (self.bindings.resolve(prefix)?, local) != (XSI, "schemaLocation"),
            };
        }
        Some(StartTag {
            name,
            prefix_length: name.len() - local.len(),
            namespace: self.bindings.resolve(prefix)?,
            is_empty,
            has_own_attributes,
        })
    }

    /// Reads `="value"`.
    fn attribute_value(&mut self) -> Option<&'a str> {
        self.skip_space();
        self.eat("=").then_some(())?;
        self.skip_space();
        let [quote @ (b'"' | b'\''), rest @ ..] = self.rest() else { return None };
        let length = memchr::memchr2(*quote, b'<', rest).filter(|end| rest[*end] == *quote)?;
        let value = self.source.get(self.at + 1..self.at + 1 + length)?;
        self.at += length + 2;
        Some(value)
    }

    fn qualified_name(&mut self) -> Option<(&'a str, &'a str)> {
        let first = self.name()?;
        if self.eat(":") { Some((first, self.name()?)) } else { Some(("", first)) }
    }

    /// Reads an ASCII name without a colon.
    fn name(&mut self) -> Option<&'a str> {
        let (start, rest) = (self.at, self.rest());
        rest.first().filter(|first| first.is_ascii_alphabetic() || **first == b'_')?;
        self.at += rest.iter().take_while(|byte| is_name_byte(**byte)).count();
        self.source.get(start..self.at)
    }
}

fn is_name_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}
