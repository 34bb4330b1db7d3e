//! Puts an element's children in their slots, and reports each mistake among them once.

use super::slots::{Name, Slots, first_child};
use super::{Place, Reader, order};
use crate::xml::diagnosis::Breach;
use crate::xml::table::{Particle, ReadGroup, Term};
use crate::xml::{FaultKind, Kind, Node, Shape, Step, is_space};

type Store<'s, 'd, 'a, 'r> = &'s mut dyn FnMut(usize, Node<'d, 'a>, &mut Reader<'r>);

/// The element whose children are being read.
pub(super) struct Parent {
    slots: Slots,
    /// How often each child of its shape has occurred, if those are not the slots.
    seen: Vec<usize>,
    /// The id of the last child that a group has taken.
    taken: u32,
}

impl Parent {
    pub(super) const NONE: Self = Self { slots: Slots { children: &[], particles: None }, seen: Vec::new(), taken: 0 };
}

impl<'r> Reader<'r> {
    pub(super) fn walk<'d, 'a>(
        &mut self,
        node: Node<'d, 'a>,
        shape: &'static Shape,
        particles: Option<&'static [Particle]>,
        store: Store<'_, 'd, 'a, 'r>,
    ) {
        let (step, slots) = (self.current.step, Slots { children: shape.children(), particles });
        // An element that may have no children may not have white space either.
        let is_text = |text: &str| !text.bytes().all(|byte| is_space(byte) && slots.len() > 0);
        let (mut elements, mut has_text) = (0, false);
        for child in node.children() {
            elements += usize::from(child.is_element());
            has_text |= child.is_text() && child.text().is_some_and(is_text);
        }
        if elements == 0 && slots.children.iter().any(|child| child.required) {
            let kind = if has_text { FaultKind::OnlyText(shape) } else { FaultKind::Empty(shape) };
            return self.report(kind, step, node);
        }
        if has_text {
            self.report(FaultKind::StrayText, step, node);
        }

        self.parents.push(step);
        let seen = particles.map_or(Vec::new(), |_| vec![0; slots.children.len()]);
        let outer = std::mem::replace(&mut self.parent, Parent { slots, seen, taken: 0 });
        let mut counts = vec![0; slots.len()];
        let (mut order, mut kept, mut unknown) =
            (Vec::with_capacity(elements), Vec::with_capacity(elements), Vec::new());
        for element in node.children().filter(Node::is_element) {
            let name = self.name_of(element);
            let Some(slot) = slots.find(name, order.last().copied().unwrap_or(0), &counts) else {
                unknown.push(element);
                continue;
            };
            if element.id().get() <= self.parent.taken {
                continue;
            }
            counts[slot] += 1;
            let particle = slots.get(slot);
            let shape = self.enter(particle.term, name, counts[slot]);
            let step = self.current.step;
            if counts[slot] > particle.max {
                self.report_count(FaultKind::Repeated, particle, step, element);
                Self::skip(slot, element, self);
                continue;
            }
            store(slot, element, self);
            order.push(slot);
            kept.push((element.id(), step, shape));
        }

        // A run of one element in the wrong place is one mistake.
        let mut moved = Vec::new();
        for position in order::misplaced(&order) {
            let (slot, (id, step, _)) = (order[position], kept[position]);
            if let Some(element) = node.document().get_node(id).filter(|_| !moved.contains(&slot)) {
                moved.push(slot);
                let present = |other: usize| order.iter().position(|slot| *slot == other).map(|at| kept[at].2);
                let (after, before) = ((0..slot).rev().find_map(present), (slot + 1..slots.len()).find_map(present));
                self.report(FaultKind::Order { after, before }, step, element);
            }
        }
        for element in unknown {
            self.report_unknown(element, shape, &mut counts);
        }
        self.report_missing(slots, &counts, 0..slots.len(), node);
        self.parent = outer;
        self.parents.pop();
    }

    /// Reads the choice or sequence that starts at `node`.
    #[doc(hidden)]
    pub fn group<'a, G: ReadGroup<'a>>(&mut self, node: Node<'_, 'a>) -> Option<G> {
        let mut group = None;
        self.walk_group(node, &mut |slot, child, reader| G::read_child(&mut group, slot, child, reader));
        group
    }

    fn skip(_: usize, node: Node<'_, '_>, reader: &mut Self) {
        reader.walk_group(node, &mut Self::skip);
    }

    /// Takes `first`, and then siblings for as long as they continue the current group.
    fn walk_group<'d, 'a>(&mut self, first: Node<'d, 'a>, store: Store<'_, 'd, 'a, 'r>) {
        let (term, all) = (self.current.term, self.parent.slots);
        let (Term::Sequence(particles) | Term::Choice(particles)) = term else { return };
        let (slots, mut counts) = (Slots { particles: Some(particles), ..all }, vec![0; particles.len()]);
        let Some(mut slot) = slots.find(self.name_of(first), 0, &counts) else { return };
        let open = if matches!(term, Term::Choice(_)) { slot..slot + 1 } else { 0..particles.len() };
        let slots = Slots { particles: Some(&particles[..open.end]), ..all };
        let mut element = first;
        loop {
            counts[slot] += 1;
            self.enter(particles[slot].term, self.name_of(element), counts[slot]);
            self.parent.taken = element.id().get();
            store(slot, element, self);
            // Unknown elements are left for the parent to report, and do not end the group.
            let last = first.document().get_node(self.parent.taken.into()).unwrap_or(element);
            let mut later = last.next_siblings().skip(1).filter(Node::is_element);
            let Some(next) = later.find(|next| all.declare(self.name_of(*next))) else { break };
            let Some(next_slot) = slots.next(self.name_of(next), slot, &counts) else { break };
            (element, slot) = (next, next_slot);
        }
        self.report_missing(slots, &counts, open, first.parent().unwrap_or(first));
    }

    /// Makes the element in `term` the current one. It is number `count` in its slot.
    #[inline]
    fn enter(&mut self, term: Term, name: Name<'_>, count: usize) -> &'static Shape {
        let Parent { slots, seen, .. } = &mut self.parent;
        let (index, is_taken) = match term {
            Term::Element { child, .. } | Term::Any { child, .. } => (child, true),
            _ => (slots.holding(term, name).unwrap_or(0), false),
        };
        let number = seen.get_mut(index).map_or(count, |seen| {
            let number = *seen + 1;
            *seen += usize::from(is_taken);
            number
        });
        let child = &slots.children[index];
        let step = Step { name: child.shape.name, number: (child.repeats || number > 1).then_some(number) };
        self.current = Place { step, shape: child.shape, term };
        child.shape
    }

    #[inline]
    fn name_of<'d>(&self, element: Node<'d, '_>) -> Name<'d> {
        let tag = element.tag_name();
        let namespace = tag.namespace().unwrap_or_default();
        let mut name = Name { namespace, local: tag.name(), is_own: namespace == self.namespace };
        if !name.is_own && (namespace.is_empty() || self.tolerated.contains(&namespace)) {
            name.is_own = !self.parent.slots.declare(name);
        }
        name
    }

    fn report_missing(&mut self, slots: Slots, counts: &[usize], among: std::ops::Range<usize>, parent: Node<'_, '_>) {
        for slot in among.filter(|slot| counts[*slot] < slots.get(*slot).min) {
            let index = first_child(slots.get(slot).term);
            let (child, seen) = (&slots.children[index], self.parent.seen.get(index).copied().unwrap_or(0));
            let step = Step { name: child.shape.name, number: child.repeats.then_some(seen + 1) };
            self.report_count(FaultKind::Missing, slots.get(slot), step, parent);
        }
    }

    fn report_count(&mut self, kind: FaultKind<'_>, particle: Particle, step: Step<'_>, node: Node<'_, '_>) {
        let children = self.parent.slots.children;
        let (breach, bound) = match kind {
            FaultKind::Missing => (Breach::TooFew(particle, children), particle.min),
            _ => (Breach::TooMany(particle, children), particle.max),
        };
        let kind_says_it = bound == 1 && matches!(particle.term, Term::Element { .. });
        self.diagnose(kind, step, node, (!kind_says_it).then_some(breach));
    }

    fn report_unknown(&mut self, element: Node<'_, '_>, parent: &'static Shape, counts: &mut [usize]) {
        let (name, slots) = (self.name_of(element), self.parent.slots);
        let is_near = |shape: &Shape| !matches!(shape.kind, Kind::Any(_)) && order::is_near(name.local, shape.name);
        self.suggestions_left = self.suggestions_left.saturating_sub(1);
        let candidates = if self.suggestions_left > 0 { slots.children } else { &[] };
        let near = candidates.iter().position(|child| is_near(child.shape));
        let missing = near.and_then(|near| {
            (0..slots.len()).find(|slot| {
                let Particle { term, min, .. } = slots.get(*slot);
                counts[*slot] < min && matches!(term, Term::Element { child, .. } if child == near)
            })
        });
        if let Some(slot) = missing {
            counts[slot] += 1;
        }
        let near = near.map(|near| slots.children[near].shape.name);
        let kind = FaultKind::Unknown { parent, foreign: !name.is_own, near, near_is_missing: missing.is_some() };
        self.report(kind, Step { name: name.local, number: None }, element);
    }
}
