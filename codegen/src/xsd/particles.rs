//! Sequences, choices, groups and wildcards, reduced to the fewest levels that mean the same.

use super::{Lowering, Node, construct, doc, parts};
use crate::Error;
use crate::schema::{Aside, Group, Particle, Term, UNBOUNDED, Wildcard};

impl<'a> Lowering<'a> {
    /// `None` if it matches only the absence of elements.
    pub(super) fn particle(&self, node: Node<'a>, depth: usize) -> Result<Option<Particle>, Error> {
        let (min, max) = (self.occurs(node, "minOccurs")?, self.occurs(node, "maxOccurs")?);
        if min > max {
            return Err(self.invalid(node, format!("minOccurs is {min}, which is more than maxOccurs")));
        }
        let term = match construct(node) {
            _ if max == 0 => return Ok(None),
            "element" => Term::Element(self.element(node, depth + 1)?.into()),
            "any" => self.any(node, depth)?,
            "group" => {
                let named = self.resolve(node, "ref", "group")?;
                let content = self
                    .sole(named, &["sequence", "choice"])?
                    .ok_or_else(|| self.invalid(named, "xs:group is empty"))?;
                return self.within(named, || self.group(&[node, named, content], (min, max), depth));
            }
            _ => return self.within(node, || self.group(&[node], (min, max), depth)),
        };
        Ok(Some(Particle::new(term, min, max)))
    }

    fn occurs(&self, node: Node<'a>, bound: &str) -> Result<usize, Error> {
        match node.attribute(bound).unwrap_or("1").trim() {
            "unbounded" if bound == "maxOccurs" => Ok(UNBOUNDED),
            text => {
                let count = text
                    .parse::<u64>()
                    .map_err(|_| self.invalid(node, format!("{bound} is `{text}`, expected a count")))?;
                Ok(count.min(UNBOUNDED as u64) as usize)
            }
        }
    }

    /// `nodes` lead from the reference, if there is one, to the sequence or choice.
    fn group(
        &self,
        nodes: &[Node<'a>],
        (mut min, max): (usize, usize),
        depth: usize,
    ) -> Result<Option<Particle>, Error> {
        let node = nodes[nodes.len() - 1];
        let (is_choice, mut particles, mut may_be_empty) = (construct(node) == "choice", Vec::new(), false);
        for part in parts(node) {
            // A particle that may not occur is no branch at all.
            let (mut particle, is_branch) =
                (self.particle(part, depth)?, is_choice && self.occurs(part, "maxOccurs")? > 0);
            if is_branch {
                may_be_empty |= particle.as_ref().is_none_or(|branch| branch.min == 0);
                particle.iter_mut().for_each(|branch| branch.min = branch.min.max(1));
            }
            append(&mut particles, particle, is_choice);
        }
        if may_be_empty || (!is_choice && particles.iter().all(|particle| particle.min == 0)) {
            min = 0;
        }
        Ok(match &particles[..] {
            [] if min > 0 => return Err(self.refuse(node, "an xs:choice with nothing to choose")),
            [] => None,
            [only] if (only.min, only.max) == (1, 1) => Some(Particle { min, max, ..only.clone() }),
            [only] if max == 1 && (min == 1 || only.min <= 1) => Some(Particle { min: min * only.min, ..only.clone() }),
            _ => {
                let name = Aside(nodes.iter().find_map(|node| node.attribute("name")).map(str::to_owned));
                let doc = doc(
                    nodes,
                    if is_choice { "One of several alternatives." } else { "Elements that occur together." }.to_owned(),
                );
                Some(Particle::new(
                    Term::Group(Group { is_choice, particles, name, doc, rust: Aside::default() }),
                    min,
                    max,
                ))
            }
        })
    }

    /// A lax wildcard checks the elements that have a global declaration, so it is a choice of
    /// those and of anything else.
    fn any(&self, node: Node<'a>, depth: usize) -> Result<Term, Error> {
        let (namespaces, is_lax) = self.wildcard(node)?;
        let skips = Aside(!is_lax);
        // A wildcard that spells out the schema's own namespace is taken as `skip`.
        let is_lax = is_lax && node.attribute("namespace") != Some(self.own);
        if is_lax && namespaces.admit(self.own) {
            return Err(
                self.refuse(node, "a lax xs:any that admits the schema's own elements: use processContents=\"skip\"")
            );
        }
        let declared =
            self.globals("element").filter(|global| is_lax && namespaces.admit(&self.file(*global).namespace));
        let declared =
            declared.map(|global| Ok(Particle::new(Term::Element(self.element(global, depth + 1)?.into()), 1, 1)));
        let mut particles = declared.collect::<Result<Vec<_>, Error>>()?;
        let doc = doc(&[node], "The `any` element.".to_owned());
        let any = Term::Any(Wildcard { namespaces, skips, doc: doc.clone() });
        if particles.is_empty() {
            return Ok(any);
        }
        particles.push(Particle::new(any, 1, 1));
        Ok(Term::Group(Group {
            is_choice: true,
            particles,
            name: Aside(Some(LAX.to_owned())),
            doc,
            rust: Aside::default(),
        }))
    }
}

/// The name of the choice that a lax wildcard becomes. No `xs:group` can have it.
pub(super) const LAX: &str = "#any";

/// Adds a particle to a group, or its members if it is a group of the same kind that occurs once.
pub(super) fn append(particles: &mut Vec<Particle>, particle: Option<Particle>, is_choice: bool) {
    match particle {
        Some(Particle { min, max: 1, term: Term::Group(group), .. })
            if group.is_choice == is_choice
                && group.name.as_deref() != Some(LAX)
                && (min == 1 || group.particles.iter().all(|member| member.min == 0)) =>
        {
            particles.extend(group.particles);
        }
        other => particles.extend(other),
    }
}
