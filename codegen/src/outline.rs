//! Between the generator's own model and the public [`model`], which gives its outline.

use crate::model::{self, Builtin, Content, Doc};
use crate::pattern::{self, Pattern};
use crate::schema::builtins::Datatype;
use crate::schema::simple::{Facet, Simple, Variant};
use crate::schema::{self, Aside, Child, Namespaces, Particle, Term, UNBOUNDED, Wildcard, names};

/// The narrowest type in an outline that has all the texts of this one.
pub(crate) fn nearest_builtin(simple: &Simple) -> Builtin {
    match simple.datatype() {
        Datatype::List => Builtin::List,
        Datatype::DateTime => Builtin::DateTime,
        Datatype::Decimal => Builtin::Decimal,
        Datatype::Integer => Builtin::Integer,
        Datatype::Language => Builtin::Language,
        Datatype::AnyUri => Builtin::AnyUri,
        _ => Builtin::String,
    }
}

pub(crate) fn of(schema: &schema::Schema) -> model::Schema {
    let root = element(Child { term: &Term::Element(schema.root.clone().into()), min: 1, max: 1 });
    model::Schema { module: schema.module.clone(), namespace: schema.namespace.clone(), root }
}

fn element(Child { term, min, max }: Child<'_>) -> model::Element {
    let content = match term {
        Term::Element(inner) => {
            inner.text().map_or_else(|| Content::Record(inner.children().into_iter().map(element).collect()), text)
        }
        Term::Any(wildcard) => Content::Any(wildcard.namespaces.to_string()),
        Term::Group(_) => Content::Record(Vec::new()),
    };
    model::Element {
        name: term.name().to_owned(),
        doc: Doc(term.doc().to_owned()),
        required: min > 0,
        repeats: max > 1,
        content,
    }
}

fn text(simple: &Simple) -> Content {
    if simple.is_enum() {
        let variants = simple
            .variants
            .iter()
            .map(|Variant { text, doc }| model::Variant { text: text.clone(), doc: Doc(doc.0.clone()) });
        return Content::Enumeration(variants.collect());
    }
    let pattern = simple.facets.iter().find_map(|facet| {
        let Facet::Pattern(found) = facet else { return None };
        let bytes = |ranges: Vec<_>| {
            pattern::ascii(&ranges).into_iter().map(|(first, last)| first as u8..=last as u8).collect()
        };
        Some(model::Pattern {
            source: found.source.clone(),
            positions: found.positions()?.into_iter().map(bytes).collect(),
        })
    });
    Content::Text { base: nearest_builtin(simple), pattern, default: simple.default.clone() }
}

/// The schema that says what `outline` does and no more.
pub(crate) fn fill(outline: &model::Schema) -> Result<schema::Schema, String> {
    let Term::Element(mut root) = particle(&outline.root)?.term else {
        return Err("the root is a wildcard".to_owned());
    };
    names::assign(&mut root);
    let (module, namespace) = (outline.module.clone(), outline.namespace.clone());
    Ok(schema::Schema { label: Aside(module.clone()), module, namespace, root: *root })
}

fn particle(element: &model::Element) -> Result<Particle, String> {
    let builtin = |name| Simple::builtin(name).unwrap_or_default();
    let (doc, min, max) =
        (Aside(element.doc.0.clone()), element.required.into(), if element.repeats { UNBOUNDED } else { 1 });
    let content = match &element.content {
        Content::Any(namespace) => {
            let namespaces = Namespaces::Listed(vec![namespace.clone()]);
            return Ok(Particle::new(Term::Any(Wildcard { namespaces, skips: Aside(false), doc }), min, max));
        }
        Content::Record(children) => {
            schema::Content::Elements(children.iter().map(particle).collect::<Result<_, _>>()?)
        }
        Content::Enumeration(variants) => {
            let variants = variants
                .iter()
                .map(|variant| Variant { text: variant.text.clone(), doc: Aside(variant.doc.0.clone()) });
            schema::Content::Text(Simple { variants: variants.collect(), ..builtin("string") })
        }
        Content::Text { base, pattern, default } => {
            let base = match base {
                Builtin::String => builtin("string"),
                Builtin::List => Simple::list(builtin("string")),
                Builtin::DateTime => builtin("dateTime"),
                Builtin::Decimal => builtin("decimal"),
                Builtin::Integer => builtin("integer"),
                Builtin::Language => builtin("language"),
                Builtin::AnyUri => builtin("anyURI"),
            };
            let pattern = pattern.as_ref().map(|pattern| Pattern::try_from(pattern.source.clone())).transpose()?;
            let facets = Vec::from_iter(pattern.map(|pattern| Facet::Pattern(pattern.into())));
            schema::Content::Text(Simple { facets, default: default.clone(), ..base })
        }
    };
    let (name, attributes, rust) = (element.name.clone(), Vec::new(), Aside::default());
    let element = schema::Element { name, foreign: None, attributes, other_attributes: None, content, doc, rust };
    Ok(Particle::new(Term::Element(element.into()), min, max))
}
