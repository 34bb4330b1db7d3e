//! Says how a schema has changed, in its own words, and whether older documents stay valid.

mod children;
mod values;

use crate::schema::{Attribute, Element, Schema};

/// The lines of the report on all schemas. It is empty if none means anything new.
pub(crate) fn report(old: &[Schema], new: &[Schema]) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, schema) in new.iter().enumerate() {
        let mut changes = Changes { own: &schema.namespace, said: Vec::new(), breaks: Vec::new(), doubts: Vec::new() };
        if let Some(before) = old.iter().find(|before| before.namespace == schema.namespace) {
            changes.element(&before.root, &schema.root, None);
            changes.conclude();
        } else if let Some(previous) = new[..index].last().filter(|previous| previous.root.name == schema.root.name) {
            changes.say(format!("is new, with the namespace `{}`. Since {}:", schema.namespace, *previous.label));
            changes.element(&previous.root, &schema.root, None);
        } else {
            changes.say(format!("is new, with the namespace `{}`", schema.namespace));
        }
        lines.extend(changes.said.iter().map(|line| format!("{}: {line}", *schema.label)));
    }
    let gone = old.iter().filter(|before| new.iter().all(|schema| schema.namespace != before.namespace));
    lines.extend(gone.map(|Schema { module, namespace, .. }| {
        format!("{module}: is gone, so documents in `{namespace}` are no longer valid")
    }));
    lines
}

/// Whether all that was valid still is. The others hold what is not, or what could not be settled.
enum Outcome {
    Kept,
    Broken(String),
    Doubtful(String),
}

struct Changes<'a> {
    own: &'a str,
    said: Vec<String>,
    breaks: Vec<String>,
    doubts: Vec<String>,
}

/// An element that many parents share changes once.
fn add_once(lines: &mut Vec<String>, line: String) {
    if !lines.contains(&line) {
        lines.push(line);
    }
}

impl Changes<'_> {
    fn say(&mut self, line: String) {
        add_once(&mut self.said, line);
    }

    fn weigh(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Kept => {}
            Outcome::Broken(example) => add_once(&mut self.breaks, example),
            Outcome::Doubtful(subject) => add_once(&mut self.doubts, subject),
        }
    }

    fn conclude(&mut self) {
        if !self.breaks.is_empty() {
            self.say(format!("older documents are no longer valid if they have {}", self.breaks.join("; or ")));
        }
        if !self.doubts.is_empty() {
            self.say(format!("older documents may no longer be valid: check {}", self.doubts.join(", ")));
        } else if self.breaks.is_empty() && !self.said.is_empty() {
            self.say("older documents stay valid".to_owned());
        }
    }

    fn element(&mut self, old: &Element, new: &Element, parent: Option<&str>) {
        let subject = match parent.filter(|_| new.rust.has_namesake) {
            Some(parent) => format!("`{}` in `{parent}`", new.name),
            None => format!("`{}`", new.name),
        };
        if old.name != new.name {
            self.say(format!("the root is now {subject}"));
            self.weigh(Outcome::Broken(format!("the root `{}`", old.name)));
        }
        self.attributes(old, new, &subject);
        match (old.text(), new.text()) {
            (Some(old), Some(new)) => self.value(old, new, &subject),
            (None, None) => self.children(old, new, &subject),
            (None, Some(text)) if old.particles().is_empty() => {
                self.say(format!("{subject} now holds text"));
                self.weigh(match text.judge("") {
                    Some(Ok(())) => Outcome::Kept,
                    Some(Err(_)) => Outcome::Broken(format!("an empty {subject}")),
                    None => Outcome::Doubtful(subject),
                });
            }
            (before, _) => {
                let (was, is) = if before.is_some() { ("text", "elements") } else { ("elements", "text") };
                self.say(format!("{subject} now holds {is} in place of {was}"));
                self.weigh(Outcome::Broken(format!("{was} in {subject}")));
            }
        }
    }

    fn attributes(&mut self, old: &Element, new: &Element, subject: &str) {
        let is_same = |a: &Attribute, b: &Attribute| a.name == b.name && a.namespace == b.namespace;
        let admits = |element: &Element, namespace: &str| {
            element.other_attributes.as_ref().is_some_and(|others| others.admit(namespace))
        };
        for attribute in &new.attributes {
            let (label, need) = (attribute.label(), if attribute.required { "required" } else { "optional" });
            let (before, own_subject) = (
                old.attributes.iter().find(|it| is_same(it, attribute)),
                format!("the attribute `{label}` of {subject}"),
            );
            if attribute.required && !before.is_some_and(|before| before.required) {
                self.weigh(Outcome::Broken(format!("{subject} without the attribute `{label}`")));
            }
            let Some(before) = before else {
                self.say(format!("{subject} gains the {need} attribute `{label}`"));
                self.weigh(if admits(old, &attribute.namespace) {
                    Outcome::Doubtful(own_subject)
                } else {
                    Outcome::Kept
                });
                continue;
            };
            if before.required != attribute.required {
                self.say(format!("{own_subject} is now {need}"));
            }
            self.default(&before.default, &attribute.default, &own_subject);
            self.value(&before.value, &attribute.value, &own_subject);
        }
        for lost in old.attributes.iter().filter(|lost| !new.attributes.iter().any(|it| is_same(it, lost))) {
            self.say(format!("{subject} loses the attribute `{}`", lost.label()));
            if !admits(new, &lost.namespace) {
                self.weigh(Outcome::Broken(format!("{subject} with the attribute `{}`", lost.label())));
            }
        }
        if old.other_attributes != new.other_attributes {
            self.say(match &new.other_attributes {
                Some(others) => format!("{subject} now admits any attribute of `{others}`"),
                None => format!("{subject} no longer admits undeclared attributes"),
            });
            let named = new.other_attributes.as_ref().map_or(&[][..], |others| others.named());
            if let Some(namespace) =
                old.other_attributes.iter().flat_map(|others| others.examples(named)).find(|it| !admits(new, it))
            {
                self.weigh(Outcome::Broken(format!("{subject} with an attribute in the namespace `{namespace}`")));
            }
        }
    }

    fn default(&mut self, old: &Option<String>, new: &Option<String>, subject: &str) {
        match new {
            _ if old == new => {}
            Some(default) => self.say(format!("{subject} now defaults to `{default}`")),
            None => self.say(format!("{subject} loses its default")),
        }
    }
}
