//! The general reader: walks a parsed tree, keeps what it can and reports every fault.

use super::{Builtin, Child, Fault, FaultKind, Kind, Node, Schema, Shape, Step, Text, is_space, order};
use roxmltree::{Attribute, StringStorage};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
const XSD: &str = "http://www.w3.org/2001/XMLSchema";

/// Looking for a near name is slow, and nobody reads past this many unknown elements.
const MAX_SUGGESTIONS: usize = 2000;

/// A generated struct that the [`Reader`] can fill.
pub trait Read<'a>: Default {
    /// Its declaration.
    fn shape() -> &'static Shape;

    /// Stores `node` as the child in position `slot` of the declaration.
    fn read_child(&mut self, slot: usize, node: Node<'_, 'a>, reader: &mut Reader<'_>);
}

/// Reads a tree into generated structs while checking it against their schema.
pub struct Reader<'r> {
    namespace: &'static str,
    tolerated: &'r [&'r str],
    namespace_reported: bool,
    suggestions_left: usize,
    parents: Vec<Step<'static>>,
    /// The element being read.
    current: (Step<'static>, &'static Shape),
    on_fault: &'r mut dyn FnMut(Fault<'_>),
}

impl<'r> Reader<'r> {
    /// Reads `root`. Elements in no namespace or a `tolerated` one are read as the schema's own.
    pub fn read<'a, R: Read<'a>>(
        schema: &'static Schema,
        root: Node<'_, 'a>,
        tolerated: &'r [&'r str],
        on_fault: &'r mut dyn FnMut(Fault<'_>),
    ) -> R {
        let current = (Step { name: schema.root.name, number: None }, schema.root);
        Self {
            namespace: schema.namespace,
            tolerated,
            namespace_reported: false,
            suggestions_left: MAX_SUGGESTIONS,
            parents: Vec::new(),
            current,
            on_fault,
        }
        .record(root)
    }

    /// Reads an element that holds text.
    pub fn text<'a>(&mut self, node: Node<'_, 'a>) -> Text<'a> {
        let (step, shape) = self.current;
        self.check_tag(node);
        let only_child = node.first_child().filter(|child| child.is_text() && child.next_sibling().is_none());
        if let Some(StringStorage::Borrowed(text)) = only_child.and_then(|child| child.text_storage())
            && shape.check(text).is_ok()
        {
            return Text::Borrowed(text);
        }
        let mut pieces = node.descendants().filter(Node::is_text).filter_map(|piece| piece.text_storage());
        let mut text = match pieces.next() {
            Some(StringStorage::Borrowed(text)) => Text::Borrowed(text),
            Some(owned) => Text::Owned(owned.as_str().to_owned()),
            None => Text::Borrowed(""),
        };
        pieces.for_each(|piece| text.to_mut().push_str(piece));
        if node.children().any(|child| child.is_element()) {
            text = super::flatten::flatten(node).into();
            self.report(FaultKind::Markup, step, node);
        } else if let Err(fault) = shape.check(&text) {
            self.report(FaultKind::Value(fault, &text), step, node);
        }
        text
    }

    /// Takes an element that a wildcard matched, as it stands in the source.
    pub fn markup<'a>(&mut self, node: Node<'_, 'a>) -> Text<'a> {
        Text::Borrowed(&node.document().input_text()[node.range()])
    }

    /// Reads an element that holds elements.
    pub fn record<'a, R: Read<'a>>(&mut self, node: Node<'_, 'a>) -> R {
        let mut record = R::default();
        self.walk(node, R::shape(), &mut |slot, child, reader| record.read_child(slot, child, reader));
        record
    }

    fn walk<'d, 'a>(
        &mut self,
        node: Node<'d, 'a>,
        shape: &'static Shape,
        store: &mut dyn FnMut(usize, Node<'d, 'a>, &mut Self),
    ) {
        let (step, _) = self.current;
        let children = shape.children();
        self.check_tag(node);
        let (mut elements, mut has_text) = (0, false);
        for child in node.children() {
            elements += usize::from(child.is_element());
            has_text |= child.is_text() && child.text().is_some_and(|text| !text.bytes().all(is_space));
        }
        if elements == 0 && children.iter().any(|child| child.required) {
            return self.report(
                if has_text { FaultKind::OnlyText(shape) } else { FaultKind::Empty(shape) },
                step,
                node,
            );
        }
        if has_text {
            self.report(FaultKind::StrayText, step, node);
        }

        self.parents.push(step);
        let mut counts = vec![0; children.len()];
        let (mut slots, mut kept, mut unknown) =
            (Vec::with_capacity(elements), Vec::with_capacity(elements), Vec::new());
        for element in node.children().filter(Node::is_element) {
            let Some(slot) = self.slot_of(element, children, slots.last().copied().unwrap_or(0)) else {
                unknown.push(element);
                continue;
            };
            let child = &children[slot];
            counts[slot] += 1;
            let step =
                Step { name: child.shape.name, number: (child.repeats || counts[slot] > 1).then_some(counts[slot]) };
            if counts[slot] > 1 && !child.repeats {
                self.report(FaultKind::Repeated, step, element);
                continue;
            }
            self.current = (step, child.shape);
            store(slot, element, self);
            slots.push(slot);
            kept.push((element.id(), counts[slot]));
        }

        // A run of one element in the wrong place is one mistake.
        let mut moved = Vec::new();
        for position in order::misplaced(&slots) {
            let (slot, (id, number)) = (slots[position], kept[position]);
            if let Some(element) = node.document().get_node(id).filter(|_| !moved.contains(&slot)) {
                moved.push(slot);
                let present = |other: usize| (counts[other] > 0).then_some(children[other].shape);
                let kind = FaultKind::Order {
                    after: (0..slot).rev().find_map(present),
                    before: (slot + 1..children.len()).find_map(present),
                };
                let step = Step { name: children[slot].shape.name, number: children[slot].repeats.then_some(number) };
                self.report(kind, step, element);
            }
        }
        for element in unknown {
            self.report_unknown(element, shape, &mut counts);
        }
        for (child, _) in children.iter().zip(counts).filter(|(child, count)| child.required && *count == 0) {
            self.report(FaultKind::Missing, Step { name: child.shape.name, number: child.repeats.then_some(1) }, node);
        }
        self.parents.pop();
    }

    fn is_own(&self, element: Node<'_, '_>) -> bool {
        element
            .tag_name()
            .namespace()
            .is_none_or(|found| found == self.namespace || found.is_empty() || self.tolerated.contains(&found))
    }

    /// Looks from `previous` on first, which is where the next element of a valid document is.
    fn slot_of(&self, element: Node<'_, '_>, children: &[Child], previous: usize) -> Option<usize> {
        let (tag, is_own) = (element.tag_name(), self.is_own(element));
        (previous..children.len()).chain(0..previous).find(|slot| match children[*slot].shape.kind {
            Kind::Any(namespace) => tag.namespace() == Some(namespace),
            _ => is_own && children[*slot].shape.name == tag.name(),
        })
    }

    fn report_unknown(&mut self, element: Node<'_, '_>, parent: &'static Shape, counts: &mut [usize]) {
        let (name, children) = (element.tag_name().name(), parent.children());
        let is_near = |slot: &usize| {
            !matches!(children[*slot].shape.kind, Kind::Any(_)) && order::is_near(name, children[*slot].shape.name)
        };
        self.suggestions_left = self.suggestions_left.saturating_sub(1);
        let slot = if self.suggestions_left > 0 { (0..children.len()).find(is_near) } else { None };
        let missing = slot.filter(|slot| children[*slot].required && counts[*slot] == 0);
        if let Some(slot) = missing {
            counts[slot] = 1;
        }
        let near = slot.map(|slot| children[slot].shape.name);
        let kind =
            FaultKind::Unknown { parent, foreign: !self.is_own(element), near, near_is_missing: missing.is_some() };
        self.report(kind, Step { name, number: None }, element);
    }

    fn check_tag(&mut self, node: Node<'_, '_>) {
        let (step, shape) = self.current;
        if !self.namespace_reported && node.tag_name().namespace() != Some(self.namespace) {
            self.namespace_reported = true;
            self.report(FaultKind::Namespace, step, node);
        }
        for attribute in node.attributes().filter(|attribute| !is_allowed(attribute, node, shape)) {
            self.report(FaultKind::Attribute(attribute.name()), step, node);
        }
    }

    fn report(&mut self, kind: FaultKind<'_>, step: Step<'_>, node: Node<'_, '_>) {
        (self.on_fault)(Fault { kind, parents: &self.parents, step, node });
    }
}

/// Schema locations are always allowed, and so is an `xsi:type` that repeats the declared type.
fn is_allowed(attribute: &Attribute<'_, '_>, node: Node<'_, '_>, shape: &Shape) -> bool {
    match (attribute.namespace(), attribute.name(), &shape.kind) {
        (Some(XSI), "schemaLocation" | "noNamespaceSchemaLocation", _) => true,
        (Some(XSI), "type", Kind::Text { base, pattern: None, .. }) => {
            let value = attribute.value();
            let (prefix, name) = value.split_once(':').map_or((None, value), |(prefix, name)| (Some(prefix), name));
            let narrows_string = *base == Builtin::String && matches!(name, "normalizedString" | "token");
            node.lookup_namespace_uri(prefix) == Some(XSD) && (name == base.name() || narrows_string)
        }
        _ => false,
    }
}
