//! What a schema says beyond its shapes. Only generated code builds these tables, and only
//! for the elements that need them, so they are no part of the API.
#![allow(missing_docs, reason = "named after the XSD constructs")]

use super::diagnosis::Breach;
pub use super::simple::{Datatype, Facet, Matcher, Regex, Simple, WhiteSpace};
use super::{Node, OtherAttribute, Reader, Text};

pub const UNBOUNDED: usize = usize::MAX;
pub(super) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(super) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The type of an element that has a struct.
pub struct Rules {
    pub attributes: &'static [Attribute],
    pub other_attributes: Option<Namespaces>,
    pub content: Content,
}

#[derive(Clone, Copy)]
pub enum Content {
    Elements(&'static [Particle]),
    Text(&'static Simple),
}

pub struct Attribute {
    pub namespace: &'static str,
    pub name: &'static str,
    pub required: bool,
    pub default: Option<&'static str>,
    pub value: &'static Simple,
}

/// A term and how often it occurs. `min` is 0 whenever the term can match nothing.
#[derive(Clone, Copy)]
pub struct Particle {
    pub term: Term,
    pub min: usize,
    pub max: usize,
}

/// `child` is a position in the children of the parent's shape.
#[derive(Clone, Copy)]
pub enum Term {
    /// Without a namespace it is in the schema's own, and without a value its shape says all.
    Element {
        child: usize,
        namespace: Option<&'static str>,
        value: Option<&'static Simple>,
    },
    Any {
        child: usize,
        namespaces: Namespaces,
    },
    Sequence(&'static [Particle]),
    Choice(&'static [Particle]),
}

/// What a wildcard admits. No namespace is the empty string.
#[derive(Clone, Copy)]
pub enum Namespaces {
    Listed(&'static [&'static str]),
    Except(&'static [&'static str]),
}

impl Namespaces {
    pub(super) fn admit(self, namespace: &str) -> bool {
        match self {
            Self::Listed(listed) => listed.contains(&namespace),
            Self::Except(listed) => !listed.contains(&namespace),
        }
    }
}

/// A generated choice, or a sequence inside another, that the [`Reader`] can fill.
pub trait ReadGroup<'a>: Sized {
    fn read_child(group: &mut Option<Self>, slot: usize, node: Node<'_, 'a>, reader: &mut Reader<'_>);
}

/// The attributes of one element, with defaults in place of absent ones.
pub struct Attributes<'a> {
    declared: Vec<Option<Text<'a>>>,
    pub others: Vec<OtherAttribute<Text<'a>>>,
}

impl<'a> Attributes<'a> {
    pub fn take(&mut self, slot: usize) -> Option<Text<'a>> {
        self.declared.get_mut(slot)?.take()
    }
}

impl Rules {
    /// Sorts and checks the attributes that either reader found.
    pub(super) fn sort<'a>(
        &self,
        found: impl IntoIterator<Item = OtherAttribute<Text<'a>>>,
        mut on_fault: impl FnMut(&str, Breach<'_>),
    ) -> Attributes<'a> {
        let mut sorted = Attributes { declared: vec![None; self.attributes.len()], others: Vec::new() };
        for attribute in found {
            let is_it =
                |declared: &Attribute| declared.name == attribute.name && declared.namespace == attribute.namespace;
            // A wildcard does not cover the attributes that would change the element's type.
            let changes_type = attribute.namespace == XSI && matches!(&*attribute.name, "type" | "nil");
            if let Some(slot) = self.attributes.iter().position(is_it) {
                if let Err(unmet) = self.attributes[slot].value.check(&attribute.value) {
                    on_fault(&attribute.name, Breach::Value(unmet, &attribute.value));
                }
                sorted.declared[slot] = Some(attribute.value);
            } else if !changes_type && self.other_attributes.is_some_and(|others| others.admit(&attribute.namespace)) {
                sorted.others.push(attribute);
            } else {
                on_fault(&attribute.name, Breach::Undeclared);
            }
        }
        for (declared, value) in self.attributes.iter().zip(&mut sorted.declared).filter(|(_, value)| value.is_none()) {
            if declared.required {
                on_fault(declared.name, Breach::Absent);
            }
            *value = declared.default.map(Text::Borrowed);
        }
        sorted
    }
}
