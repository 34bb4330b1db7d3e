//! Changes to what an element holds, and whether it still allows every list of children that it did.

use super::{Changes, Outcome};
use crate::schema::content::{Name, Progress, admits, name_for};
use crate::schema::{Child, Element, Particle, Term, UNBOUNDED, Wildcard};
use std::collections::{BTreeSet, VecDeque};

/// Large bounds in nested groups would otherwise take for ever.
const MAX_STATES: usize = 20_000;

impl Changes<'_> {
    pub(super) fn children(&mut self, old: &Element, new: &Element, subject: &str) {
        let (before, after) = (old.children(), new.children());
        let content = spell(new.particles(), ", ");
        let is_changed = spell(old.particles(), ", ") != content;
        if is_changed {
            let mut lines = [counts(&before, &after, subject), groups(old, new, subject)].concat();
            lines.extend(order(&before, &after, subject));
            if lines.is_empty() {
                lines.push(format!("{subject} now holds `{content}`"));
            }
            lines.into_iter().for_each(|line| self.say(line));
            self.weigh(compare(old, new, self.own, subject));
        }
        self.processing(old, new, is_changed, subject);
        for child in &after {
            let earlier = find(&before, child).and_then(|earlier| earlier.term.element());
            if let Some((earlier, child)) = earlier.zip(child.term.element()) {
                self.element(earlier, child, Some(&new.name));
            }
        }
    }

    /// A lax wildcard checks whatever has a declaration, at any depth, where `skip` checked nothing.
    fn processing(&mut self, old: &Element, new: &Element, is_changed: bool, subject: &str) {
        let (before, after) = (wildcards(old), wildcards(new));
        if !is_changed && before.iter().map(|it| *it.skips).eq(after.iter().map(|it| *it.skips)) {
            return;
        }
        for is in after {
            let overlaps =
                |was: &Wildcard| was.namespaces.examples(is.namespaces.named()).any(|it| is.namespaces.admit(it));
            if before.iter().any(|was| *was.skips != *is.skips && overlaps(was)) {
                let mode = if *is.skips { "skip" } else { "lax" };
                self.say(format!("in {subject}, `any of {}` has the processContents `{mode}`", is.namespaces));
                self.weigh(if *is.skips { Outcome::Kept } else { Outcome::Doubtful(subject.to_owned()) });
            }
        }
    }
}

fn wildcards(element: &Element) -> Vec<&Wildcard> {
    let particles = element.particles().iter().chain(element.groups().into_iter().flat_map(|group| &group.particles));
    particles
        .filter_map(|particle| if let Term::Any(wildcard) = &particle.term { Some(wildcard) } else { None })
        .collect()
}

fn find<'a>(among: &[Child<'a>], child: &Child<'_>) -> Option<Child<'a>> {
    among.iter().copied().find(|other| other.term.has_name_of(child.term))
}

fn counts(before: &[Child<'_>], after: &[Child<'_>], subject: &str) -> Vec<String> {
    let changed = after.iter().filter_map(|child| {
        let (name, count) = (name(child.term), occurrence(child));
        match find(before, child).map(|earlier| occurrence(&earlier)) {
            None if child.max == 1 => Some(format!("{subject} gains the {count} `{name}`")),
            None => Some(format!("{subject} gains `{name}`, which is {count}")),
            Some(was) => (was != count).then(|| format!("in {subject}, `{name}` is now {count} (it was {was})")),
        }
    });
    let lost = before.iter().filter(|child| find(after, child).is_none());
    changed.chain(lost.map(|child| format!("{subject} loses `{}`", name(child.term)))).collect()
}

fn groups(old: &Element, new: &Element, subject: &str) -> Vec<String> {
    let spelled = |element: &Element| -> BTreeSet<String> {
        element.particles().chunks(1).filter(|one| one[0].term.group().is_some()).map(|one| spell(one, "")).collect()
    };
    let (old, new) = (spelled(old), spelled(new));
    let changes =
        old.difference(&new).map(|group| ("loses", group)).chain(new.difference(&old).map(|group| ("gains", group)));
    changes.map(|(verb, group)| format!("{subject} {verb} the group `{group}`")).collect()
}

fn order(before: &[Child<'_>], after: &[Child<'_>], subject: &str) -> Option<String> {
    let kept_before = before.iter().filter(|child| find(after, child).is_some());
    let kept_after = after.iter().filter(|child| find(before, child).is_some());
    let (second, first) = kept_before.zip(kept_after).find(|(was, is)| !was.term.has_name_of(is.term))?;
    Some(format!("in {subject}, `{}` now comes before `{}`", name(first.term), name(second.term)))
}

fn occurrence(Child { min, max, .. }: &Child<'_>) -> String {
    match (*min, *max) {
        (0, 1) => "optional".to_owned(),
        (1, 1) => "required".to_owned(),
        (0, UNBOUNDED) => "optional and repeatable".to_owned(),
        (1, UNBOUNDED) => "required and repeatable".to_owned(),
        (min, UNBOUNDED) => format!("required at least {min} times"),
        (0, max) => format!("allowed up to {max} times"),
        (min, max) if min == max => format!("required {min} times"),
        (min, max) => format!("required {min} to {max} times"),
    }
}

fn name(term: &Term) -> String {
    match term {
        Term::Element(element) => {
            element.foreign.iter().map(|namespace| format!("{{{namespace}}}")).collect::<String>() + &element.name
        }
        Term::Any(wildcard) => format!("any of {}", wildcard.namespaces),
        Term::Group(group) => format!("({})", spell(&group.particles, if group.is_choice { " | " } else { ", " })),
    }
}

/// As a DTD would.
fn spell(particles: &[Particle], separator: &str) -> String {
    let spelled = particles.iter().map(|Particle { term, min, max, .. }| match (*min, *max) {
        (1, 1) => name(term),
        (0, 1) => name(term) + "?",
        (0, UNBOUNDED) => name(term) + "*",
        (1, UNBOUNDED) => name(term) + "+",
        (min, UNBOUNDED) => format!("{}{{{min},}}", name(term)),
        (min, max) => format!("{}{{{min},{max}}}", name(term)),
    });
    spelled.collect::<Vec<_>>().join(separator)
}

/// Runs both models side by side, in search of the shortest list that only the old one allows.
fn compare(old: &Element, new: &Element, own: &str, subject: &str) -> Outcome {
    let (before, after) = (old.children(), new.children());
    let mut names: Vec<Name<'_>> = before.iter().chain(&after).map(|child| name_for(child.term, own)).collect();
    for child in before.iter().chain(&after) {
        if let Term::Any(wildcard) = child.term {
            names.extend(wildcard.namespaces.named().iter().map(|namespace| (namespace.as_str(), "any")));
        }
    }
    let start = (Progress::start(old.particles(), own), Progress::start(new.particles(), own));
    let (mut seen, mut queue) = (BTreeSet::from([start.clone()]), VecDeque::from([(start, Vec::new())]));
    while let Some(((was, is), list)) = queue.pop_front() {
        if was.may_end() && !is.may_end() {
            return Outcome::Broken(describe(&list, &after, own, subject));
        } else if seen.len() > MAX_STATES {
            return Outcome::Doubtful(subject.to_owned());
        }
        for (name, was) in names.iter().map(|name| (*name, was.after(*name))).filter(|(_, was)| !was.is_stuck()) {
            let next = (was, is.after(name));
            if seen.insert(next.clone()) {
                queue.push_back((next, [&list[..], &[name]].concat()));
            }
        }
    }
    // What a wildcard let pass unchecked may now have a type.
    let was_unchecked =
        |child: &Child<'_>| before.iter().any(|earlier| admits(earlier.term, own, name_for(child.term, own)));
    if after
        .iter()
        .any(|child| child.term.element().is_some() && find(&before, child).is_none() && was_unchecked(child))
    {
        return Outcome::Doubtful(subject.to_owned());
    }
    Outcome::Kept
}

/// Names the count that is wrong in `list`, or else the whole of it.
fn describe(list: &[Name<'_>], allowed: &[Child<'_>], own: &str, subject: &str) -> String {
    let count = |child: &Child<'_>| list.iter().filter(|name| admits(child.term, own, **name)).count();
    let unknown = list.iter().find(|name| !allowed.iter().any(|child| admits(child.term, own, **name)));
    match (unknown, allowed.iter().find(|child| !(child.min..=child.max).contains(&count(child)))) {
        (Some((namespace, "any")), _) => format!("{subject} with an element of the namespace `{namespace}`"),
        (Some((_, local)), _) => format!("{subject} with `{local}`"),
        (_, Some(child)) if count(child) == 0 => format!("{subject} without `{}`", name(child.term)),
        (_, Some(child)) => format!("{subject} with {} of `{}`", count(child), name(child.term)),
        _ => format!(
            "{subject} with the children `{}`",
            list.iter().map(|(_, local)| *local).collect::<Vec<_>>().join(", ")
        ),
    }
}
