//! The places for an element's children, whether its shape or its rules give them.

use crate::xml::table::{Particle, Term, UNBOUNDED};
use crate::xml::{Child, Kind};

#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub children: &'static [Child],
    /// `None` if each of the children is a slot.
    pub particles: Option<&'static [Particle]>,
}

/// An element's name, as the slots see it.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub namespace: &'a str,
    pub local: &'a str,
    /// Whether it is read as being in the schema's namespace.
    pub is_own: bool,
}

impl Slots {
    pub(super) fn len(self) -> usize {
        self.particles.map_or(self.children.len(), <[_]>::len)
    }

    #[inline]
    pub(super) fn get(self, slot: usize) -> Particle {
        let plain = || {
            let Child { required, repeats, .. } = self.children[slot];
            let term = Term::Element { child: slot, namespace: None, value: None };
            Particle { term, min: required.into(), max: if repeats { UNBOUNDED } else { 1 } }
        };
        self.particles.map_or_else(plain, |particles| particles[slot])
    }

    /// The slot for the element after one in `previous`: the next with room that it can start, as
    /// in a valid document, or else any that it belongs in.
    #[inline]
    pub(super) fn find(self, name: Name<'_>, previous: usize, counts: &[usize]) -> Option<usize> {
        let anywhere = || (previous..self.len()).chain(0..previous);
        if self.particles.is_none() {
            return anywhere().find(|slot| self.is_child(*slot, name));
        }
        self.next(name, previous, counts)
            .or_else(|| anywhere().find(|slot| self.holding(self.get(*slot).term, name).is_some()))
    }

    pub(super) fn next(self, name: Name<'_>, previous: usize, counts: &[usize]) -> Option<usize> {
        (previous..self.len())
            .find(|slot| counts[*slot] < self.get(*slot).max && self.starts(self.get(*slot).term, name))
    }

    #[inline]
    fn is_child(self, child: usize, name: Name<'_>) -> bool {
        match self.children[child].shape.kind {
            Kind::Any(namespace) => name.namespace == namespace,
            _ => name.is_own && self.children[child].shape.name == name.local,
        }
    }

    fn starts(self, term: Term, name: Name<'_>) -> bool {
        let candidates = match term {
            Term::Choice(particles) => particles,
            Term::Sequence(particles) => particles.split_inclusive(|particle| particle.min > 0).next().unwrap_or(&[]),
            _ => return self.holding(term, name).is_some(),
        };
        candidates.iter().any(|particle| self.starts(particle.term, name))
    }

    /// The child, anywhere in `term`, that an element of this name would be.
    #[inline]
    pub(super) fn holding(self, term: Term, name: Name<'_>) -> Option<usize> {
        match term {
            Term::Element { child, namespace: None, .. } => self.is_child(child, name).then_some(child),
            Term::Element { child, namespace: Some(namespace), .. } => {
                (name.namespace == namespace && name.local == self.children[child].shape.name).then_some(child)
            }
            Term::Any { child, namespaces } => namespaces.admit(name.namespace).then_some(child),
            Term::Sequence(particles) | Term::Choice(particles) => {
                particles.iter().find_map(|particle| self.holding(particle.term, name))
            }
        }
    }

    /// Whether the rules have a place for the element just as it is named.
    pub(super) fn declare(self, name: Name<'_>) -> bool {
        self.particles.is_some_and(|particles| self.holding(Term::Sequence(particles), name).is_some())
    }
}

/// The child that stands for `term` when it is missing.
pub(super) fn first_child(term: Term) -> usize {
    match term {
        Term::Element { child, .. } | Term::Any { child, .. } => child,
        Term::Sequence(particles) | Term::Choice(particles) => {
            let required = particles.iter().find(|particle| particle.min > 0);
            required.or(particles.first()).map_or(0, |particle| first_child(particle.term))
        }
    }
}
