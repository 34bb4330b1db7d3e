//! What the emitters know about a schema.
//!
//! Named types, groups, extensions and includes are all spelled out, so two ways to write one
//! schema give the same model.

pub(crate) mod builtins;
pub(crate) mod content;
pub(crate) mod names;
pub(crate) mod simple;
pub(crate) mod texts;

use serde::{Deserialize, Serialize};
use simple::Simple;
use std::collections::HashSet;
use std::ops::Deref;

pub(crate) const UNBOUNDED: usize = u32::MAX as usize;
pub(crate) const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// Something with no bearing on what a schema means, so any two compare equal.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Aside<T>(pub T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Deref for Aside<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn is_unset(flag: &Aside<bool>) -> bool {
    !flag.0
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Schema {
    /// The file's name without its extension.
    #[serde(skip)]
    pub label: Aside<String>,
    /// The Rust module's name.
    pub module: String,
    pub namespace: String,
    pub root: Element,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Element {
    pub name: String,
    /// Its namespace, if that is not the schema's own. No namespace is the empty string.
    #[serde(default, skip_serializing_if = "is_default")]
    pub foreign: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub attributes: Vec<Attribute>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub other_attributes: Option<Namespaces>,
    #[serde(flatten)]
    pub content: Content,
    #[serde(skip)]
    pub doc: Aside<String>,
    #[serde(skip)]
    pub rust: Aside<names::RustType>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Content {
    Text(Simple),
    /// A sequence, which may be empty.
    Elements(Vec<Particle>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Attribute {
    pub name: String,
    pub namespace: String,
    pub required: bool,
    /// What it means when it is absent.
    pub default: Option<String>,
    pub value: Simple,
    #[serde(skip)]
    pub doc: Aside<String>,
    #[serde(skip)]
    pub field: Aside<String>,
}

/// A term and how often it occurs. `min` is 0 whenever the term can match nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Particle {
    pub min: usize,
    pub max: usize,
    #[serde(flatten)]
    pub term: Term,
    #[serde(skip)]
    pub field: Aside<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Term {
    Element(Box<Element>),
    Any(Wildcard),
    Group(Group),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Wildcard {
    pub namespaces: Namespaces,
    /// Otherwise it is lax. The bindings are the same, but other validators tell the two apart.
    #[serde(default, skip_serializing_if = "is_unset")]
    pub skips: Aside<bool>,
    #[serde(skip)]
    pub doc: Aside<String>,
}

/// No namespace is the empty string.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Namespaces {
    Listed(Vec<String>),
    Except(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Group {
    /// Otherwise it is a sequence.
    pub is_choice: bool,
    pub particles: Vec<Particle>,
    /// The name of the `xs:group` that it comes from.
    #[serde(skip)]
    pub name: Aside<Option<String>>,
    #[serde(skip)]
    pub doc: Aside<String>,
    #[serde(skip)]
    pub rust: Aside<String>,
}

/// An element or wildcard, and how often it occurs in its parent, whichever groups it is in.
#[derive(Clone, Copy)]
pub(crate) struct Child<'a> {
    pub term: &'a Term,
    pub min: usize,
    pub max: usize,
}

impl Schema {
    /// The version that ends the namespace.
    pub(crate) fn version(&self) -> Option<&str> {
        version(&self.namespace)
    }

    /// The first element of each type.
    pub(crate) fn elements(&self) -> Vec<&Element> {
        let mut seen = HashSet::new();
        let mut elements = self.root.descendants();
        elements.retain(|element| seen.insert(&element.rust.name));
        elements
    }

    /// The elements that have a struct.
    pub(crate) fn records(&self) -> impl Iterator<Item = &Element> {
        self.elements().into_iter().filter(|element| element.leaf().is_none())
    }

    /// Each simple type, with the documentation of the element or attribute that has it.
    pub(crate) fn simple_types(&self) -> Vec<(&Simple, &str)> {
        let mut types = Vec::new();
        for element in self.elements() {
            types.extend(element.text().map(|simple| (simple, element.doc.as_str())));
            types.extend(element.attributes.iter().map(|attribute| (&attribute.value, attribute.doc.as_str())));
        }
        types
    }
}

pub(crate) fn version(namespace: &str) -> Option<&str> {
    let stem = namespace.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    Some(&namespace[stem.len()..]).filter(|version| !version.is_empty())
}

impl Element {
    pub(crate) fn has_attributes(&self) -> bool {
        !self.attributes.is_empty() || self.other_attributes.is_some()
    }

    pub(crate) fn text(&self) -> Option<&Simple> {
        if let Content::Text(simple) = &self.content { Some(simple) } else { None }
    }

    /// Its type, if it is text and nothing else.
    pub(crate) fn leaf(&self) -> Option<&Simple> {
        self.text().filter(|_| !self.has_attributes())
    }

    /// Its type, if it is a leaf whose shape does not say it all.
    pub(crate) fn refined_leaf(&self) -> Option<&Simple> {
        self.leaf().filter(|simple| !simple.fits_shape() || self.rust.has_namesake)
    }

    pub(crate) fn particles(&self) -> &[Particle] {
        if let Content::Elements(particles) = &self.content { particles } else { &[] }
    }

    /// Each element and wildcard directly inside this one, once.
    pub(crate) fn children(&self) -> Vec<Child<'_>> {
        children(self.particles(), false)
    }

    /// The groups in its content, at any depth.
    pub(crate) fn groups(&self) -> Vec<&Group> {
        fn within(particles: &[Particle]) -> Vec<&Group> {
            let groups = particles.iter().filter_map(|particle| particle.term.group());
            groups.flat_map(|group| std::iter::once(group).chain(within(&group.particles))).collect()
        }
        within(self.particles())
    }

    /// This element and all below it, in document order.
    pub(crate) fn descendants(&self) -> Vec<&Element> {
        let below = self.children().into_iter().filter_map(|child| child.term.element()).flat_map(Self::descendants);
        std::iter::once(self).chain(below).collect()
    }

    /// Whether its shape says all about its attributes and children.
    pub(crate) fn fits_shape(&self) -> bool {
        let particles = self.particles();
        !self.has_attributes()
            && particles.iter().all(|particle| self.is_plain(particle))
            && self.children().len() == particles.len()
    }

    /// Whether a child in its shape says all about one of its own particles.
    pub(crate) fn is_plain(&self, particle: &Particle) -> bool {
        match &particle.term {
            Term::Element(element) => {
                matches!((particle.min, particle.max), (0 | 1, 1 | UNBOUNDED))
                    && element.foreign.is_none()
                    && element.refined_leaf().is_none()
            }
            Term::Any(Wildcard { namespaces: Namespaces::Listed(listed), .. }) => {
                matches!(&listed[..], [only] if !only.is_empty())
                    && (particle.min, particle.max) == (0, UNBOUNDED)
                    && self.particles().last().is_some_and(|last| std::ptr::eq(last, particle))
            }
            _ => false,
        }
    }
}

fn children(particles: &[Particle], is_choice: bool) -> Vec<Child<'_>> {
    let within: Vec<Vec<Child<'_>>> = particles.iter().map(Particle::children).collect();
    let mut all: Vec<Child<'_>> = Vec::new();
    for Child { term, .. } in within.iter().flatten() {
        if all.iter().all(|known| !known.term.has_name_of(term)) {
            let found = within.iter().map(|children| children.iter().find(|child| child.term.has_name_of(term)));
            let (min, max) = found
                .map(|child| child.map_or((0, 0), |child| (child.min, child.max)))
                .reduce(|a, b| if is_choice { (a.0.min(b.0), a.1.max(b.1)) } else { (a.0 + b.0, a.1 + b.1) })
                .unwrap_or_default();
            all.push(Child { term, min, max: max.min(UNBOUNDED) });
        }
    }
    all
}

impl Particle {
    pub(crate) fn new(term: Term, min: usize, max: usize) -> Self {
        Self { min, max, term, field: Aside::default() }
    }

    pub(crate) fn children(&self) -> Vec<Child<'_>> {
        let Term::Group(group) = &self.term else {
            return vec![Child { term: &self.term, min: self.min, max: self.max }];
        };
        let times = |a: usize, b: usize| a.saturating_mul(b).min(UNBOUNDED);
        let once = children(&group.particles, group.is_choice).into_iter();
        once.map(|child| Child { min: times(child.min, self.min), max: times(child.max, self.max), ..child }).collect()
    }
}

impl Term {
    pub(crate) fn element(&self) -> Option<&Element> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }

    pub(crate) fn group(&self) -> Option<&Group> {
        if let Self::Group(group) = self { Some(group) } else { None }
    }

    /// The local name of an element, and `any` otherwise.
    pub(crate) fn name(&self) -> &str {
        self.element().map_or("any", |element| &element.name)
    }

    pub(crate) fn doc(&self) -> &str {
        match self {
            Self::Element(element) => &element.doc,
            Self::Any(Wildcard { doc, .. }) | Self::Group(Group { doc, .. }) => doc,
        }
    }

    pub(crate) fn has_name_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Element(a), Self::Element(b)) => a.name == b.name && a.foreign == b.foreign,
            (Self::Any(a), Self::Any(b)) => a == b,
            _ => false,
        }
    }

    /// The elements and wildcards that can come first.
    pub(crate) fn first(&self) -> Vec<&Self> {
        match self {
            Self::Group(Group { is_choice: true, particles, .. }) => {
                particles.iter().flat_map(|particle| particle.term.first()).collect()
            }
            Self::Group(sequence) => first(&sequence.particles),
            leaf => vec![leaf],
        }
    }
}

/// The elements and wildcards that can start a sequence.
pub(crate) fn first(sequence: &[Particle]) -> Vec<&Term> {
    let up_to_required = sequence.split_inclusive(|particle| particle.min > 0).next().unwrap_or_default();
    up_to_required.iter().flat_map(|particle| particle.term.first()).collect()
}

impl Attribute {
    /// Its name, with the prefix `xml` if it has that.
    pub(crate) fn label(&self) -> String {
        format!("{}{}", if self.namespace == XML { "xml:" } else { "" }, self.name)
    }
}

impl Namespaces {
    /// A namespace that no schema names.
    pub(crate) const UNNAMED: &str = "urn:example:elsewhere";

    pub(crate) fn admit(&self, namespace: &str) -> bool {
        self.named().iter().any(|named| named == namespace) == matches!(self, Self::Listed(_))
    }

    pub(crate) fn named(&self) -> &[String] {
        let (Self::Listed(named) | Self::Except(named)) = self;
        named
    }

    /// Namespaces that it admits, one for each that it could tell apart from those in `others`.
    pub(crate) fn examples<'a>(&'a self, others: &'a [String]) -> impl Iterator<Item = &'a str> {
        let named = self.named().iter().chain(others).map(String::as_str);
        std::iter::once(Self::UNNAMED).chain(named).filter(|namespace| self.admit(namespace))
    }

    /// The wildcard that admits what `keep` says, given whether this and `other` admit it.
    pub(crate) fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        let admits = |namespace: &str| keep(self.admit(namespace), other.admit(namespace));
        let is_open = admits(Self::UNNAMED);
        let mut named = [self.named(), other.named()].concat();
        named.retain(|namespace| admits(namespace) != is_open);
        named.sort();
        named.dedup();
        if is_open { Self::Except(named) } else { Self::Listed(named) }
    }
}

impl std::fmt::Display for Namespaces {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let named = self.named().iter().map(|named| if named.is_empty() { "##local" } else { named });
        match self {
            Self::Listed(_) => f.write_str(&named.collect::<Vec<_>>().join(" ")),
            Self::Except(named) => f.write_str(if named.is_empty() { "##any" } else { "##other" }),
        }
    }
}
