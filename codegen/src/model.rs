//! A schema in outline: its elements, their order and their values.
//!
//! Types are named after their elements, so a schema with named types and one with
//! anonymous types give the same model. Attributes, bounds and most facets are left out, and
//! the members of a group appear as children of their parent.

use std::ops::RangeInclusive;

/// One XML schema.
#[derive(Debug, PartialEq)]
pub struct Schema {
    /// The Rust module's name, from the version that ends the namespace: `v1dot2`.
    pub module: String,
    /// The target namespace.
    pub namespace: String,
    /// The document element.
    pub root: Element,
}

/// An element, or a wildcard, in a sequence.
#[derive(Debug, PartialEq)]
pub struct Element {
    /// The local name; `any` for a wildcard.
    pub name: String,
    /// Its documentation.
    pub doc: Doc,
    /// Whether it must occur.
    pub required: bool,
    /// Whether it may occur more than once.
    pub repeats: bool,
    /// What it holds.
    pub content: Content,
}

/// What an element holds.
#[derive(Debug, PartialEq)]
pub enum Content {
    /// Text of a built-in type.
    Text {
        /// The built-in type.
        base: Builtin,
        /// A pattern that narrows it.
        pattern: Option<Pattern>,
        /// What the element means when it is empty.
        default: Option<String>,
    },
    /// One of some fixed strings.
    Enumeration(Vec<Variant>),
    /// A sequence of elements.
    Record(Vec<Element>),
    /// Any element of the given namespace.
    Any(String),
}

/// An XSD pattern of fixed length.
#[derive(Debug, PartialEq)]
pub struct Pattern {
    /// The pattern as written.
    pub source: String,
    /// The ASCII characters allowed at each position.
    pub positions: Vec<Vec<RangeInclusive<u8>>>,
}

/// One value of an enumeration.
#[derive(Debug, PartialEq)]
pub struct Variant {
    /// Its spelling in XML.
    pub text: String,
    /// Its documentation.
    pub doc: Doc,
}

/// The XSD types that an outline tells apart, and `List` for a list.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "named after the XSD types")]
pub enum Builtin {
    String,
    List,
    DateTime,
    Decimal,
    Integer,
    Language,
    AnyUri,
}

/// Documentation. It has no bearing on what a schema means, so any two compare equal.
#[derive(Debug)]
pub struct Doc(pub String);

impl PartialEq for Doc {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Element {
    /// The elements directly inside this one.
    pub fn children(&self) -> &[Element] {
        match &self.content {
            Content::Record(children) => children,
            _ => &[],
        }
    }

    /// This element and all below it, in document order.
    pub fn descendants(&self) -> Vec<&Element> {
        let below = self.children().iter().flat_map(Element::descendants);
        std::iter::once(self).chain(below).collect()
    }
}

impl Schema {
    /// The first element of each name.
    pub fn elements(&self) -> Vec<&Element> {
        let mut seen = std::collections::HashSet::new();
        let mut elements = self.root.descendants();
        elements.retain(|element| seen.insert(&element.name));
        elements
    }

    /// The elements that hold other elements.
    pub fn records(&self) -> impl Iterator<Item = &Element> {
        self.elements().into_iter().filter(|element| matches!(element.content, Content::Record(_)))
    }
}
