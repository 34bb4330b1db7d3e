//! What the generated code needs for bounds, groups, attributes and other namespaces. Start tags
//! are parsed in full here, which costs more than comparing a name.
#![allow(missing_docs, reason = "no part of the API")]

use super::markup::StartTag;
use super::{Scan, Scanner};
use crate::xml::excerpt::excerpt;
use crate::xml::table::{Attributes, Namespaces, Rules, XML, XSI};
use crate::xml::{OtherAttribute, Text, reference};

/// Stands in while the root's prefix means another namespace. No tag starts with it.
const NO_PREFIX: &str = "\0";

#[doc(hidden)]
impl<'a> Scanner<'a> {
    /// Whether this element of the schema's namespace comes next.
    #[inline]
    pub fn sees(&self, name: &str) -> bool {
        self.is_at(name)
    }

    pub fn sees_in(&mut self, namespace: &str, name: &str) -> bool {
        self.peek().is_some_and(|tag| tag.namespace == namespace && tag.local_name() == name)
    }

    pub fn sees_any(&mut self, namespaces: Namespaces) -> bool {
        self.peek().is_some_and(|tag| namespaces.admit(tag.namespace))
    }

    fn peek(&mut self) -> Option<StartTag<'a>> {
        self.looking_back(Self::start_tag)
    }

    /// Runs `look` from the `<` of the current tag, and then returns to where the scanner was.
    fn looking_back<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let (at, bindings) = (self.at, self.bindings.count);
        self.at = self.tag_start;
        let seen = look(self);
        (self.at, self.bindings.count) = (at, bindings);
        seen
    }

    /// Reads the element that [`sees`](Self::sees) saw, which has no attributes.
    #[inline]
    pub fn take<V: Scan<'a>>(&mut self, name: &str) -> Option<V> {
        self.element(name)
    }

    /// Reads the next element, which must be in `namespace`.
    pub fn take_in<V: Scan<'a>>(&mut self, namespace: &str) -> Option<V> {
        let (prefix, bindings) = (self.prefix, self.bindings.count);
        self.at = self.tag_start;
        let tag = self.start_tag().filter(|tag| tag.namespace == namespace)?;
        if self.bindings.resolve(prefix.trim_end_matches(':')) != Some(self.namespace) {
            self.prefix = NO_PREFIX;
        }
        let value = self.content(&tag)?;
        (self.prefix, self.bindings.count) = (prefix, bindings);
        self.next_tag().map(|()| value)
    }

    /// Reads from after `tag` to after its end tag.
    pub(super) fn content<V: Scan<'a>>(&mut self, tag: &StartTag<'a>) -> Option<V> {
        (V::has_attributes() || !tag.has_own_attributes).then_some(())?;
        if tag.is_empty {
            return V::scan_empty(self);
        }
        let value = V::scan(self)?;
        (self.eat("/") && self.eat(tag.name) && self.finish_start_tag()?).then_some(value)
    }

    /// Reads the next element as source text.
    pub fn take_any(&mut self, default: &str) -> Option<Text<'a>> {
        let start = self.tag_start;
        self.at = start;
        self.skip_element(1)?;
        let markup = excerpt(self.source.get(start..self.at)?, self.bindings.innermost_first(), default);
        self.next_tag().map(|()| markup)
    }

    /// Takes something for as long as it is seen, up to `max` times, which must be `min` at least.
    pub fn run<V>(
        &mut self,
        (min, max): (usize, usize),
        sees: impl Fn(&mut Self) -> bool,
        take: impl Fn(&mut Self) -> Option<V>,
    ) -> Option<Vec<V>> {
        let mut values = Vec::new();
        while values.len() < max && sees(self) {
            values.push(take(self)?);
        }
        (values.len() >= min).then_some(values)
    }

    /// Reads the content of an element that may have none.
    pub fn nothing(&mut self) -> Option<()> {
        self.text()?.is_empty().then_some(())
    }

    /// The attributes of the start tag that was just read, if they all keep the rules.
    pub fn attributes(&mut self, rules: &Rules) -> Option<Attributes<'a>> {
        let mut spelled = Vec::new();
        self.looking_back(|scanner| scanner.start_tag_with(|name, value| spelled.push((name, value))))?;
        let mut found = Vec::with_capacity(spelled.len());
        for ((prefix, name), value) in spelled {
            let namespace = match prefix {
                "" => "",
                "xml" => XML,
                _ => self.bindings.resolve(prefix)?,
            };
            match (namespace, name) {
                (XSI, "schemaLocation" | "noNamespaceSchemaLocation") => {}
                _ => found.push(OtherAttribute {
                    namespace: namespace.into(),
                    name: name.into(),
                    value: normalise(value)?,
                }),
            }
        }
        let mut is_valid = true;
        let attributes = rules.sort(found, |_, _| is_valid = false);
        is_valid.then_some(attributes)
    }
}

/// An attribute's value, with its references replaced and its line ends and tabs made spaces.
fn normalise(spelled: &str) -> Option<Text<'_>> {
    const SPECIAL: [char; 4] = ['&', '\t', '\n', '\r'];
    if !spelled.contains(SPECIAL) {
        return Some(spelled.into());
    }
    let (mut value, mut rest) = (String::with_capacity(spelled.len()), spelled);
    while let Some(at) = rest.find(SPECIAL) {
        let (character, length) = match rest.as_bytes()[at..] {
            [b'&', ..] => reference(&rest[at..])?,
            [b'\r', b'\n', ..] => (' ', 2),
            _ => (' ', 1),
        };
        value.push_str(&rest[..at]);
        value.push(character);
        rest = &rest[at + length..];
    }
    Some((value + rest).into())
}
