//! Which lists of children a content model allows.
//!
//! The readers take the first particle that fits. This follows every way to match at once, so
//! what the fixtures expect does not rest on the readers' shortcut.

use super::{Particle, Term, UNBOUNDED};
use std::collections::BTreeSet;

/// A child's namespace and local name.
pub(crate) type Name<'a> = (&'a str, &'a str);

/// Where a match has got to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Progress<'a> {
    /// The schema's own namespace.
    own: &'a str,
    /// For each way to match so far, the particles that are left, the next one last.
    ways: BTreeSet<Vec<Pending<'a>>>,
}

#[derive(Clone, Copy)]
struct Pending<'a> {
    particle: &'a Particle,
    done: usize,
}

impl Pending<'_> {
    fn key(&self) -> (*const Particle, usize) {
        (self.particle, self.done)
    }
}

impl PartialEq for Pending<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Pending<'_> {}

impl PartialOrd for Pending<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Pending<'_> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.key().cmp(&other.key())
    }
}

fn untouched(sequence: &[Particle]) -> impl Iterator<Item = Pending<'_>> {
    sequence.iter().rev().map(|particle| Pending { particle, done: 0 })
}

impl<'a> Progress<'a> {
    pub(crate) fn start(sequence: &'a [Particle], own: &'a str) -> Self {
        Self { own, ways: BTreeSet::from([untouched(sequence).collect()]) }
    }

    pub(crate) fn is_stuck(&self) -> bool {
        self.ways.is_empty()
    }

    pub(crate) fn may_end(&self) -> bool {
        self.ways.iter().any(|way| way.iter().all(|pending| pending.done >= pending.particle.min))
    }

    pub(crate) fn after(&self, name: Name<'_>) -> Self {
        let mut next = Self { own: self.own, ways: BTreeSet::new() };
        self.ways.iter().for_each(|way| next.advance(way.clone(), 0, name));
        next
    }

    /// Gives `name` to each particle above `floor` in `way` that could come next.
    fn advance(&mut self, mut way: Vec<Pending<'a>>, floor: usize, name: Name<'_>) {
        while way.len() > floor
            && let Some(Pending { particle, done }) = way.pop()
        {
            if done < particle.max {
                // Past the minimum, counting towards no maximum would only multiply the states.
                let done = (done + 1).min(if particle.max == UNBOUNDED { particle.min } else { particle.max });
                self.enter(&particle.term, [&way[..], &[Pending { particle, done }]].concat(), name);
            }
            if done < particle.min {
                break;
            }
        }
    }

    fn enter(&mut self, term: &'a Term, rest: Vec<Pending<'a>>, name: Name<'_>) {
        let Term::Group(group) = term else {
            return self.ways.extend(admits(term, self.own, name).then_some(rest));
        };
        for sequence in group.particles.chunks(if group.is_choice { 1 } else { usize::MAX }) {
            self.advance(rest.iter().copied().chain(untouched(sequence)).collect(), rest.len(), name);
        }
    }
}

/// Whether an element or wildcard matches this name.
pub(crate) fn admits(term: &Term, own: &str, (namespace, local): Name<'_>) -> bool {
    match term {
        Term::Element(element) => element.name == local && element.foreign.as_deref().unwrap_or(own) == namespace,
        Term::Any(wildcard) => wildcard.namespaces.admit(namespace),
        Term::Group(_) => false,
    }
}

/// A name that an element or wildcard matches.
pub(crate) fn name_for<'a>(term: &'a Term, own: &'a str) -> Name<'a> {
    let namespace = match term {
        Term::Any(wildcard) => wildcard.namespaces.examples(&[]).next(),
        _ => term.element().and_then(|element| element.foreign.as_deref()),
    };
    (namespace.unwrap_or(own), term.name())
}
