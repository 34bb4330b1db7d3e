//! Faults in words, with what a [`FaultKind`] has no room for.

use super::simple::Unmet;
use super::table::{Particle, Term};
use super::{Child, Fault, FaultKind, ValueFault};
use std::fmt;

const LONGEST_QUOTE: usize = 60;

/// A [`Fault`] whose `Display` says what is wrong.
#[derive(Clone, Copy)]
pub struct Diagnosis<'a> {
    /// The fault, under the nearest kind: a facet is a `Value`, a bound or a choice is `Missing`
    /// or `Repeated`, and anything about an attribute is `Attribute`.
    pub fault: Fault<'a>,
    pub(super) breach: Option<Breach<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Breach<'a> {
    /// This text of an element or attribute does not fit its type.
    Value(Unmet, &'a str),
    /// An attribute that the element does not have.
    Undeclared,
    /// A required attribute.
    Absent,
    /// The root has this name, which is not the schema's.
    Root(&'a str),
    TooFew(Particle, &'static [Child]),
    TooMany(Particle, &'static [Child]),
}

impl Diagnosis<'_> {
    /// Whether the words say more than the fault's kind does. [`Shape::check`](super::Shape::check)
    /// may not notice such a fault.
    pub fn says_more(&self) -> bool {
        self.breach.is_some()
    }
}

impl fmt::Display for Diagnosis<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.fault.step.name;
        match (self.fault.kind, self.breach) {
            (FaultKind::Attribute(attribute), Some(Breach::Value(unmet, text))) => {
                write!(f, "the attribute `{attribute}` is {}, expected {unmet}", quoted(text))
            }
            (FaultKind::Attribute(attribute), Some(Breach::Absent)) => {
                write!(f, "`{name}` lacks the required attribute `{attribute}`")
            }
            (FaultKind::Attribute(attribute), _) => {
                write!(f, "`{name}` may not have the attribute {}", quoted(attribute))
            }
            (_, Some(Breach::Value(unmet, text))) => write!(f, "found {}, expected {unmet}", quoted(text)),
            (_, Some(Breach::TooFew(Particle { term, min: ..=1, .. }, children))) => {
                write!(f, "{} is required", describe(term, children))
            }
            (_, Some(Breach::TooFew(Particle { term, min, .. }, children))) => {
                write!(f, "{} must occur at least {min} times", describe(term, children))
            }
            (_, Some(Breach::TooMany(Particle { term, max: 1, .. }, children))) => {
                write!(f, "{} may occur only once", describe(term, children))
            }
            (_, Some(Breach::TooMany(Particle { term, max, .. }, children))) => {
                write!(f, "{} may occur at most {max} times", describe(term, children))
            }
            (_, Some(Breach::Root(found))) => write!(f, "the root element is {}, expected `{name}`", quoted(found)),
            (FaultKind::Namespace, _) => write!(f, "`{name}` is not in the schema's namespace"),
            (FaultKind::Missing, _) => write!(f, "the required element `{name}` is missing"),
            (FaultKind::Empty(_), _) => write!(f, "`{name}` is empty, expected elements"),
            (FaultKind::OnlyText(_), _) => write!(f, "`{name}` holds text, expected elements"),
            (FaultKind::StrayText, _) => write!(f, "`{name}` may hold no text"),
            (FaultKind::Repeated, _) => write!(f, "`{name}` may occur only once"),
            (FaultKind::Order { .. }, _) => write!(f, "`{name}` is out of order"),
            (FaultKind::Unknown { parent, .. }, _) => write!(f, "`{}` has no element {}", parent.name, quoted(name)),
            (FaultKind::Markup, _) => write!(f, "`{name}` holds elements, expected only text"),
            (FaultKind::Value(fault, text), _) => {
                write!(f, "found {}, expected ", quoted(text))?;
                match fault {
                    ValueFault::Enumeration(values) => write!(f, "one of {}", values.join(", ")),
                    ValueFault::Type(base) => write!(f, "an xs:{}", base.name()),
                    ValueFault::Pattern(pattern) => write!(f, "text of the pattern `{pattern}`"),
                }
            }
        }
    }
}

/// A document's text, cut short and without characters that a terminal would act on.
fn quoted(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars().take(LONGEST_QUOTE) {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    format!("`{shown}{}`", if text.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" })
}

fn describe(term: Term, children: &[Child]) -> String {
    let list = |particles: &[Particle], word| {
        particles.iter().map(|particle| describe(particle.term, children)).collect::<Vec<_>>().join(word)
    };
    match term {
        Term::Element { child, .. } => format!("`{}`", children[child].shape.name),
        Term::Any { .. } => "an element that the wildcard admits".to_owned(),
        Term::Sequence(particles) => format!("the group ({})", list(particles, ", ")),
        Term::Choice(particles) => format!("the choice of {}", list(particles, " or ")),
    }
}
