//! Gives each type and field of a schema a Rust name of its own.

use super::{Aside, Content, Element, Particle, Term};
use heck::{ToShoutySnakeCase, ToSnakeCase};
use std::collections::HashSet;

/// What the generated code itself needs these names to mean.
const RESERVED_TYPES: [&str; 3] = ["Option", "T", "Vec"];
const RESERVED_MODULES: [&str; 8] = ["elements", "field", "fixtures", "pairs", "protobuf", "std", "versions", "xml"];
/// A group with more members is not named after them.
const MAX_MEMBERS_IN_NAME: usize = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct RustType {
    pub name: String,
    /// How many elements are around its first occurrence.
    pub depth: usize,
    /// Whether an element of the same name has another type.
    pub has_namesake: bool,
    /// The fields for text beside attributes, and for the attributes that a wildcard admits.
    pub text_field: String,
    pub others_field: String,
}

/// Upper camel case that leaves acronyms as they are spelled.
pub(crate) fn camel(name: &str) -> String {
    let mut camel = String::new();
    for mut word in name.split(|c: char| !is_usable(c)).map(str::chars) {
        camel.extend(word.next().into_iter().flat_map(char::to_uppercase).chain(word));
    }
    if is_identifier(&camel) { camel } else { format!("Value{camel}") }
}

/// A value with words for the signs and points that set it apart from others.
pub(crate) fn spelled_out(value: &str) -> String {
    let mut spelled = String::new();
    for (at, c) in value.char_indices() {
        let is_between =
            |fits: fn(char) -> bool| value[..at].ends_with(fits) && value[at + c.len_utf8()..].starts_with(fits);
        match c {
            '-' if !is_between(|c| c.is_alphanumeric() || c == ' ') => spelled += " Minus ",
            '.' if value[at + 1..].starts_with(|c: char| c.is_ascii_digit()) => spelled += " Point ",
            '+' => spelled += " Plus ",
            '<' => spelled += " Less ",
            '>' => spelled += " Greater ",
            '=' => spelled += " Equal ",
            _ => spelled.push(c),
        }
    }
    spelled
}

/// The variant for a value. It depends on no other value, so a new one cannot change its meaning.
pub(crate) fn variant(value: &str) -> String {
    camel(&spelled_out(value))
}

pub(crate) fn snake(name: &str) -> String {
    let snake = name.replace(|c| !is_usable(c), "_").to_snake_case();
    let mut candidates = [snake.clone(), format!("{snake}_")].into_iter();
    // `gen` is a keyword that the parser does not know yet.
    candidates.find(|name| is_identifier(name) && name != "gen").unwrap_or_else(|| format!("field{snake}"))
}

/// A module named after a file, unless the generated code has another use for that name.
pub(crate) fn module(file_stem: &str) -> String {
    let name = snake(file_stem);
    if RESERVED_MODULES.contains(&name.as_str()) { name + "_schema" } else { name }
}

fn is_usable(c: char) -> bool {
    c.is_ascii_alphanumeric() || (c.is_alphabetic() && is_identifier(&c.to_string()))
}

fn is_identifier(name: &str) -> bool {
    syn::parse_str::<syn::Ident>(name).is_ok()
}

/// Names that must differ from each other.
#[derive(Default)]
pub(crate) struct Scope {
    taken: HashSet<String>,
    /// A type also gives its name, in capitals, to its tables.
    in_capitals: bool,
}

impl Scope {
    /// The first of `wishes` that is free, or else the last with a number.
    pub(crate) fn claim(&mut self, wishes: &[&str]) -> String {
        let numbered = (2_usize..).map(|number| format!("{}{number}", wishes.last().unwrap_or(&"")));
        let mut names = wishes.iter().map(|wish| (*wish).to_owned()).chain(numbered);
        let key = |name: &String| if self.in_capitals { name.to_shouty_snake_case() } else { name.clone() };
        names.find(|name| self.taken.insert(key(name))).unwrap_or_default()
    }
}

pub(crate) fn assign(root: &mut Element) {
    let elements = root.descendants();
    let namesakes = elements.iter().filter(|a| elements.iter().any(|b| a.name == b.name && a != &b));
    let mut namer = Namer { namesakes: namesakes.map(|element| element.name.clone()).collect(), ..Namer::default() };
    namer.types.in_capitals = true;
    RESERVED_TYPES.iter().for_each(|name| drop(namer.types.claim(&[name])));
    namer.element(root, "Root", 0);
}

#[derive(Default)]
struct Namer {
    types: Scope,
    namesakes: HashSet<String>,
    named: Vec<Element>,
}

impl Namer {
    fn element(&mut self, element: &mut Element, parent: &str, depth: usize) {
        if let Some(earlier) = self.named.iter().find(|earlier| *earlier == element) {
            *element = Element { doc: element.doc.clone(), ..earlier.clone() };
            return;
        }
        let (own, has_attributes) = (camel(&element.name), element.has_attributes());
        let name = self.types.claim(&[&own, &format!("{parent}{own}")]);
        let (mut fields, mut text_field) = (Scope::default(), String::new());
        match &mut element.content {
            Content::Text(simple) if has_attributes => {
                simple.rust = Aside(self.types.claim(&[&format!("{name}Value")]));
                text_field = fields.claim(&["value"]);
            }
            Content::Text(simple) => simple.rust = Aside(name.clone()),
            Content::Elements(particles) => self.particles(particles, &mut fields, &name, depth),
        }
        for attribute in &mut element.attributes {
            let own = snake(&attribute.name);
            attribute.field = Aside(fields.claim(&[&own, &format!("{}_attribute", own.trim_end_matches('_'))]));
            attribute.value.rust = Aside(self.types.claim(&[&format!("{name}{}", camel(&attribute.name))]));
        }
        let (has_namesake, others_field) =
            (self.namesakes.contains(&element.name), fields.claim(&["other_attributes"]));
        element.rust = Aside(RustType { name, depth, has_namesake, text_field, others_field });
        self.named.push(element.clone());
    }

    fn particles(&mut self, particles: &mut [Particle], fields: &mut Scope, owner: &str, depth: usize) {
        for particle in particles {
            particle.field = Aside(fields.claim(&[&field(&particle.term)]));
            match &mut particle.term {
                Term::Element(element) => self.element(element, owner, depth + 1),
                Term::Any(_) => {}
                Term::Group(group) => {
                    group.rust = Aside(self.types.claim(&[&format!("{owner}{}", camel(&particle.field))]));
                    self.particles(&mut group.particles, &mut Scope::default(), owner, depth);
                }
            }
        }
    }
}

fn field(term: &Term) -> String {
    let Term::Group(group) = term else { return snake(term.name()) };
    let (word, kind) = if group.is_choice { (" or ", "choice") } else { (" and ", "sequence") };
    let members: Vec<_> = group.particles.iter().map(|particle| particle.term.name()).collect();
    let is_short =
        members.len() <= MAX_MEMBERS_IN_NAME && group.particles.iter().all(|member| member.term.group().is_none());
    snake(&group.name.0.clone().unwrap_or_else(|| if is_short { members.join(word) } else { kind.to_owned() }))
}
