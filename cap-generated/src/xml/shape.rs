use super::{Builtin, trim};

/// One version's schema.
#[derive(Debug)]
pub struct Schema {
    /// The namespace of all its elements.
    pub namespace: &'static str,
    /// The document element.
    pub root: &'static Shape,
}

/// An element's declaration, in outline. Attributes, choices, bounds and most facets are in
/// tables of their own, which the readers consult.
#[derive(Debug)]
pub struct Shape {
    /// The local name; `any` for a wildcard.
    pub name: &'static str,
    /// What it holds.
    pub kind: Kind,
}

/// What an element holds.
#[derive(Debug)]
pub enum Kind {
    /// Text of a built-in type.
    Text {
        /// The built-in type.
        base: Builtin,
        /// A pattern that narrows it.
        pattern: Option<Pattern>,
        /// Whether a default stands in for an empty element.
        has_default: bool,
    },
    /// One of these strings.
    Enumeration(&'static [&'static str]),
    /// These elements, in this order.
    Record(&'static [Child]),
    /// Any element of this namespace.
    Any(&'static str),
}

/// An element's place in a sequence.
#[derive(Debug)]
pub struct Child {
    /// The element.
    pub shape: &'static Shape,
    /// Whether it must occur.
    pub required: bool,
    /// Whether it may occur more than once.
    pub repeats: bool,
}

/// A pattern of fixed length.
#[derive(Debug)]
pub struct Pattern {
    /// The pattern as the schema has it.
    pub source: &'static str,
    /// The ranges of bytes allowed at each position.
    pub positions: &'static [&'static [(u8, u8)]],
}

/// How a text fails its element's type.
#[derive(Clone, Copy, Debug)]
pub enum ValueFault {
    /// It is none of these values.
    Enumeration(&'static [&'static str]),
    /// It is not of this type.
    Type(Builtin),
    /// It does not match this pattern.
    Pattern(&'static str),
}

impl Pattern {
    fn matches(&self, text: &str) -> bool {
        let allowed =
            |(byte, ranges): (u8, &&[(u8, u8)])| ranges.iter().any(|(first, last)| (*first..=*last).contains(&byte));
        text.len() == self.positions.len() && text.bytes().zip(self.positions).all(allowed)
    }
}

impl Shape {
    /// The elements directly inside this one.
    pub fn children(&self) -> &'static [Child] {
        match self.kind {
            Kind::Record(children) => children,
            _ => &[],
        }
    }

    /// Checks `text` against this element's type, as far as the outline gives it.
    pub fn check(&self, text: &str) -> Result<(), ValueFault> {
        match &self.kind {
            Kind::Enumeration(values) if !values.contains(&text) => Err(ValueFault::Enumeration(values)),
            Kind::Text { has_default: true, .. } if text.is_empty() => Ok(()),
            Kind::Text { base, pattern, .. } => {
                let text = if *base == Builtin::String { text } else { trim(text) };
                match pattern {
                    _ if !base.accepts(text) => Err(ValueFault::Type(*base)),
                    Some(pattern) if !pattern.matches(text) => Err(ValueFault::Pattern(pattern.source)),
                    _ => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }
}
