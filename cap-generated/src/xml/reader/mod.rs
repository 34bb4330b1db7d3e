//! The general reader: walks a parsed tree, keeps what it can and reports every fault.

mod children;
mod order;
mod slots;

use super::diagnosis::Breach;
use super::excerpt::excerpt;
use super::flatten::flatten;
use super::table::{Attributes, Content, Rules, Simple, Term, XSI};
use super::{Builtin, Diagnosis, Fault, FaultKind, Kind, Node, OtherAttribute, Schema, Shape, Step, Text};
use children::Parent;
use roxmltree::{Attribute, StringStorage};

const XSD: &str = "http://www.w3.org/2001/XMLSchema";

/// Looking for a near name is slow, and nobody reads past this many unknown elements.
const MAX_SUGGESTIONS: usize = 2000;

/// A generated struct that the [`Reader`] can fill.
pub trait Read<'a>: Default {
    /// Its declaration.
    fn shape() -> &'static Shape;

    /// Stores `node` as the child in position `slot` of the declaration.
    fn read_child(&mut self, slot: usize, node: Node<'_, 'a>, reader: &mut Reader<'_>);

    /// What its shape cannot say. The slots are then those of the rules.
    #[doc(hidden)]
    fn rules() -> Option<&'static Rules> {
        None
    }

    #[doc(hidden)]
    fn set_attributes(&mut self, _attributes: Attributes<'a>) {}

    /// Stores the text beside the attributes.
    #[doc(hidden)]
    fn set_text(&mut self, _text: Text<'a>) {}
}

/// Reads a tree into generated structs while checking it against their schema.
pub struct Reader<'r> {
    namespace: &'static str,
    tolerated: &'r [&'r str],
    namespace_reported: bool,
    suggestions_left: usize,
    parents: Vec<Step<'static>>,
    parent: Parent,
    current: Place,
    on_fault: &'r mut dyn FnMut(Diagnosis<'_>),
}

/// The element being read.
#[derive(Clone, Copy)]
struct Place {
    step: Step<'static>,
    shape: &'static Shape,
    term: Term,
}

impl<'r> Reader<'r> {
    /// Reads `root`. Elements in no namespace or a `tolerated` one are read as the schema's own.
    pub fn read<'a, R: Read<'a>>(
        schema: &'static Schema,
        root: Node<'_, 'a>,
        tolerated: &'r [&'r str],
        on_fault: &'r mut dyn FnMut(Fault<'_>),
    ) -> R {
        Reader::new(schema, tolerated, &mut |diagnosis| on_fault(diagnosis.fault)).record(root)
    }

    /// Reads `root` as [`read`](Self::read) does, and gives each fault with its wording. It also
    /// reports a root that has another name than the schema's.
    pub fn check<'a, R: Read<'a>>(
        schema: &'static Schema,
        root: Node<'_, 'a>,
        tolerated: &'r [&'r str],
        on_fault: &'r mut dyn FnMut(Diagnosis<'_>),
    ) -> R {
        let (mut reader, name) = (Self::new(schema, tolerated, on_fault), root.tag_name().name());
        if name != schema.root.name {
            reader.diagnose(FaultKind::Missing, reader.current.step, root, Some(Breach::Root(name)));
        }
        reader.record(root)
    }

    fn new(schema: &'static Schema, tolerated: &'r [&'r str], on_fault: &'r mut dyn FnMut(Diagnosis<'_>)) -> Self {
        let step = Step { name: schema.root.name, number: None };
        let term = Term::Element { child: 0, namespace: None, value: None };
        Self {
            namespace: schema.namespace,
            tolerated,
            namespace_reported: false,
            suggestions_left: MAX_SUGGESTIONS,
            parents: Vec::new(),
            parent: Parent::NONE,
            current: Place { step, shape: schema.root, term },
            on_fault,
        }
    }

    /// Reads an element that holds text.
    pub fn text<'a>(&mut self, node: Node<'_, 'a>) -> Text<'a> {
        self.check_tag(node, None);
        self.content(node, self.simple_type())
    }

    /// Takes an element that a wildcard matched, as it stands in the source.
    pub fn markup<'a>(&mut self, node: Node<'_, 'a>) -> Text<'a> {
        Text::Borrowed(&node.document().input_text()[node.range()])
    }

    /// Takes such an element with the namespace declarations that it inherits.
    #[doc(hidden)]
    pub fn excerpt<'a>(&mut self, node: Node<'_, 'a>, default: &str) -> Text<'a> {
        let inherited = node.namespaces().map(|declared| (declared.name().unwrap_or_default(), declared.uri()));
        excerpt(&node.document().input_text()[node.range()], inherited, default)
    }

    /// Reads an element that holds elements or has attributes.
    pub fn record<'a, R: Read<'a>>(&mut self, node: Node<'_, 'a>) -> R {
        let mut record = R::default();
        if let Some(attributes) = self.check_tag(node, R::rules()) {
            record.set_attributes(attributes);
        }
        let particles = match R::rules().map(|rules| rules.content) {
            Some(Content::Text(simple)) => {
                record.set_text(self.content(node, Some(simple)));
                return record;
            }
            Some(Content::Elements(particles)) => Some(particles),
            None => None,
        };
        self.walk(node, R::shape(), particles, &mut |slot, child, reader| record.read_child(slot, child, reader));
        record
    }

    fn simple_type(&self) -> Option<&'static Simple> {
        if let Term::Element { value, .. } = self.current.term { value } else { None }
    }

    fn content<'a>(&mut self, node: Node<'_, 'a>, simple: Option<&'static Simple>) -> Text<'a> {
        let Place { step, shape, .. } = self.current;
        let text = match node.first_child().filter(|child| child.is_text() && child.next_sibling().is_none()) {
            Some(only_child) => only_child.text_storage().map(stored).unwrap_or_default(),
            None if node.children().any(|child| child.is_element()) => {
                self.report(FaultKind::Markup, step, node);
                return flatten(node).into();
            }
            None => {
                let mut pieces = node.descendants().filter(Node::is_text).filter_map(|piece| piece.text_storage());
                let mut text = pieces.next().map(stored).unwrap_or_default();
                pieces.for_each(|piece| text.to_mut().push_str(piece));
                text
            }
        };
        if let Some(simple) = simple {
            if let Err(unmet) = simple.check(&text) {
                let kind = FaultKind::Value(unmet.nearest_fault(), &text);
                self.diagnose(kind, step, node, Some(Breach::Value(unmet, &text)));
            }
        } else if let Err(fault) = shape.check(&text) {
            self.report(FaultKind::Value(fault, &text), step, node);
        }
        text
    }

    /// Checks the namespace and the attributes, and returns those if the rules declare any.
    #[inline]
    fn check_tag<'a>(&mut self, node: Node<'_, 'a>, rules: Option<&Rules>) -> Option<Attributes<'a>> {
        if !self.namespace_reported
            && node.tag_name().namespace() != Some(self.namespace)
            && matches!(self.current.term, Term::Element { namespace: None, .. })
        {
            self.namespace_reported = true;
            self.report(FaultKind::Namespace, self.current.step, node);
        }
        if rules.is_none() && node.attributes().len() == 0 { None } else { self.check_attributes(node, rules) }
    }

    fn check_attributes<'a>(&mut self, node: Node<'_, 'a>, rules: Option<&Rules>) -> Option<Attributes<'a>> {
        let Place { step, shape, .. } = self.current;
        let rules = rules.filter(|rules| !rules.attributes.is_empty() || rules.other_attributes.is_some());
        let simple = self.simple_type();
        let attributes = node.attributes().filter(|attribute| !is_allowed(attribute, node, shape, simple));
        let Some(rules) = rules else {
            attributes.for_each(|attribute| self.report(FaultKind::Attribute(attribute.name()), step, node));
            return None;
        };
        let found = attributes.map(|attribute| OtherAttribute {
            namespace: attribute.namespace().unwrap_or_default().to_owned().into(),
            name: attribute.name().into(),
            value: stored(attribute.value_storage()),
        });
        Some(rules.sort(found, |name, breach| self.diagnose(FaultKind::Attribute(name), step, node, Some(breach))))
    }

    fn report(&mut self, kind: FaultKind<'_>, step: Step<'_>, node: Node<'_, '_>) {
        self.diagnose(kind, step, node, None);
    }

    fn diagnose(&mut self, kind: FaultKind<'_>, step: Step<'_>, node: Node<'_, '_>, breach: Option<Breach<'_>>) {
        (self.on_fault)(Diagnosis { fault: Fault { kind, parents: &self.parents, step, node }, breach });
    }
}

fn stored<'a>(storage: &StringStorage<'a>) -> Text<'a> {
    match storage {
        StringStorage::Borrowed(text) => Text::Borrowed(text),
        owned => Text::Owned(owned.as_str().to_owned()),
    }
}

/// Schema locations are always allowed, and so is an `xsi:type` that repeats the declared type.
fn is_allowed(attribute: &Attribute<'_, '_>, node: Node<'_, '_>, shape: &Shape, simple: Option<&Simple>) -> bool {
    match (attribute.namespace(), attribute.name()) {
        (Some(XSI), "schemaLocation" | "noNamespaceSchemaLocation") => true,
        (Some(XSI), "type") => {
            let value = attribute.value();
            let (prefix, name) = value.split_once(':').map_or((None, value), |(prefix, name)| (Some(prefix), name));
            let is_declared = match (simple, &shape.kind) {
                (Some(simple), _) => simple.is_builtin && name == simple.name,
                (None, Kind::Text { base, pattern: None, .. }) => {
                    name == base.name() || (*base == Builtin::String && matches!(name, "normalizedString" | "token"))
                }
                _ => false,
            };
            is_declared && node.lookup_namespace_uri(prefix) == Some(XSD)
        }
        _ => false,
    }
}
