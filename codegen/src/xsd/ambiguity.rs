//! Refuses content in which the readers could not place each element on sight.
//!
//! XML Schema forbids most of it (Unique Particle Attribution, Element Declarations Consistent).
//! It allows counts that only later elements settle, such as `(a{2,3})+`.

use super::particles::LAX;
use crate::schema::content::{admits, name_for};
use crate::schema::{Particle, Term, first};

pub(super) fn check(sequence: &[Particle], own: &str) -> Result<(), String> {
    let leaves = leaves(sequence);
    match leaves.iter().find(|a| leaves.iter().any(|b| a.has_name_of(b) && a != &b)) {
        Some(term) => Err(format!("two types for `{}`", term.name())),
        None => Check { own }.sequence(sequence, &[], false),
    }
}

fn leaves(particles: &[Particle]) -> Vec<&Term> {
    let each = particles
        .iter()
        .map(|particle| particle.term.group().map_or(vec![&particle.term], |group| leaves(&group.particles)));
    each.flatten().collect()
}

struct Check<'a> {
    own: &'a str,
}

impl Check<'_> {
    /// `follow` can come after it, and `counted` says that a group around it must occur twice or more.
    fn sequence(&self, particles: &[Particle], follow: &[&Term], counted: bool) -> Result<(), String> {
        particles.iter().enumerate().try_for_each(|(index, particle)| {
            let rest = &particles[index + 1..];
            let beyond = if rest.iter().all(|later| later.min == 0) { follow } else { &[] };
            self.particle(particle, &[&first(rest), beyond].concat(), counted)
        })
    }

    fn particle(&self, particle: &Particle, follow: &[&Term], counted: bool) -> Result<(), String> {
        let (starts, counted) = (particle.term.first(), counted || particle.min > 1);
        if particle.min < particle.max {
            self.disjoint(&starts, follow)?;
        }
        if let Some(again) = starts.iter().find(|start| follow.iter().any(|next| std::ptr::eq(**start, *next)))
            && counted
            && particle.min < particle.max
        {
            return Err(format!("two ways to count `{}`", again.name()));
        }
        let Term::Group(group) = &particle.term else { return Ok(()) };
        let follow = [follow, if particle.max > 1 { &starts } else { &[] }].concat();
        if !group.is_choice {
            return self.sequence(&group.particles, &follow, counted);
        }
        for (index, branch) in group.particles.iter().enumerate().filter(|_| group.name.as_deref() != Some(LAX)) {
            group.particles[..index]
                .iter()
                .try_for_each(|earlier| self.disjoint(&earlier.term.first(), &branch.term.first()))?;
            self.particle(branch, &follow, counted)?;
        }
        Ok(())
    }

    /// A term that is in both lists is no rival to the others in `ours`: that was checked where they meet.
    fn disjoint(&self, ours: &[&Term], theirs: &[&Term]) -> Result<(), String> {
        let rivals = theirs.iter().filter(|their| !ours.iter().any(|our| std::ptr::eq(*our, **their)));
        for (a, b) in rivals.flat_map(|their| ours.iter().map(move |our| (*our, *their))) {
            let (a, b) = if a.element().is_some() { (a, b) } else { (b, a) };
            let overlap = match (a, b) {
                (Term::Any(a), Term::Any(b)) => {
                    a.namespaces.examples(b.namespaces.named()).any(|name| b.namespaces.admit(name))
                }
                _ => admits(b, self.own, name_for(a, self.own)),
            };
            if overlap {
                return Err(format!("two places that the same `{}` could take", a.name()));
            }
        }
        Ok(())
    }
}
