//! A JSON Schema of the JSON form: an object for each element, with its children's names as keys.

use crate::Error;
use crate::schema::builtins::Datatype;
use crate::schema::simple::{Facet, Simple, WhiteSpace};
use crate::schema::{Element, Particle, Schema, Term, UNBOUNDED, names};
use serde_json::{Map, Value, json};

/// The root's key for the version of its schema.
const VERSION: &str = "version";

/// Stops if a root has a child that the toolkit's JSON would write under the key of the version.
pub(crate) fn check_version_key(schemas: &[Schema]) -> Result<(), Error> {
    let clashes = |schema: &&Schema| schema.root.children().iter().any(|child| child.term.name() == VERSION);
    match schemas.iter().filter(|schema| schema.version().is_some()).find(clashes) {
        Some(Schema { label, root, .. }) => Err(Error::new(
            &**label,
            format!("`{}` cannot hold `{VERSION}`, which in JSON is the key for the schema's version", root.name),
        )),
        None => Ok(()),
    }
}

pub(crate) fn generate(schemas: &[Schema]) -> Value {
    let mut definitions = Map::new();
    for schema in schemas {
        let emitter = Emitter { schemas, own: &schema.namespace, suffix: names::camel(&schema.module) };
        for element in schema.records() {
            let version = schema.version().filter(|_| std::ptr::eq(element, &schema.root));
            definitions.insert(emitter.key(&element.rust.name), emitter.record(element, version));
        }
        for (simple, doc) in schema.simple_types().into_iter().filter(|(simple, _)| simple.is_enum()) {
            let values: Vec<_> = simple.variants.iter().map(|variant| &variant.text).collect();
            definitions
                .insert(emitter.key(&simple.rust), json!({"description": doc, "type": "string", "enum": values}));
        }
    }
    let roots =
        schemas.iter().map(|schema| reference(&(schema.root.rust.name.clone() + &names::camel(&schema.module))));
    json!({
        "$comment": crate::output::NOTICE,
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": schemas.last().map_or("", |latest| &latest.root.rust.name),
        "oneOf": roots.collect::<Vec<_>>(),
        "$defs": definitions,
    })
}

fn reference(key: &str) -> Value {
    json!({"$ref": format!("#/$defs/{key}")})
}

struct Emitter<'a> {
    schemas: &'a [Schema],
    own: &'a str,
    suffix: String,
}

impl Emitter<'_> {
    fn key(&self, name: &str) -> String {
        format!("{name}{}", self.suffix)
    }

    fn record(&self, element: &Element, version: Option<&str>) -> Value {
        let (mut properties, mut required) = (Map::new(), Vec::new());
        let mut add = |key: String, mut value: Value, doc: &str, is_required: bool| {
            value["description"] = doc.into();
            required.extend(is_required.then(|| key.clone()));
            properties.insert(key, value);
        };
        if let Some(version) = version {
            add(VERSION.to_owned(), json!({"type": "string", "const": version}), "The version of the schema.", true);
        }
        for attribute in &element.attributes {
            let (label, namespace) = (attribute.label(), &attribute.namespace);
            let is_shared = element.attributes.iter().any(|it| it.label() == label && it.namespace != *namespace);
            add(
                if is_shared && !namespace.is_empty() {
                    format!("@{{{namespace}}}{label}")
                } else {
                    format!("@{label}")
                },
                self.text(&attribute.value, None),
                &attribute.doc,
                attribute.required,
            );
        }
        if let Some(simple) = element.text() {
            add("#text".to_owned(), self.text(simple, None), "The element's text.", true);
        }
        let children = element.children();
        let key = |child: &Element| {
            let is_shared =
                children.iter().filter_map(|it| it.term.element()).filter(|it| it.name == child.name).count() > 1;
            if (is_shared && child.foreign.is_some()) || (version.is_some() && child.name == VERSION) {
                format!("{{{}}}{}", child.foreign.as_deref().unwrap_or(self.own), child.name)
            } else {
                child.name.clone()
            }
        };
        for (child, count) in children.iter().filter_map(|count| Some((count.term.element()?, count))) {
            let mut value = match child.leaf() {
                Some(simple) => self.text(simple, self.numeric_type(child)),
                None => reference(&self.key(&child.rust.name)),
            };
            if count.max > 1 {
                value = json!({"type": "array", "items": value});
                let bounds = [("minItems", count.min), ("maxItems", count.max)].into_iter();
                bounds
                    .filter(|(_, bound)| (1..UNBOUNDED).contains(bound))
                    .for_each(|(key, bound)| value[key] = bound.into());
            }
            add(key(child), value, &child.doc, count.min > 0);
        }
        let mut record = json!({
            "description": *element.doc,
            "type": "object",
            "properties": properties,
            "required": required,
            "additionalProperties": false,
        });
        let choices: Vec<_> =
            element.particles().iter().filter_map(|particle| choice(particle, element, &key)).collect();
        if !choices.is_empty() {
            record["allOf"] = choices.into();
        }
        record
    }

    /// An element that any version makes a number is one in all, as they share a typed model.
    fn numeric_type(&self, element: &Element) -> Option<Datatype> {
        let everywhere = self.schemas.iter().flat_map(Schema::elements).filter(|_| !element.rust.has_namesake);
        let types = everywhere.filter(|other| other.name == element.name).filter_map(Element::leaf);
        types.map(Simple::datatype).find(|datatype| datatype.is_decimal())
    }

    fn text(&self, simple: &Simple, otherwise: Option<Datatype>) -> Value {
        if simple.is_enum() {
            return reference(&self.key(&simple.rust));
        }
        let datatype =
            Some(simple.datatype()).filter(|own| own.is_decimal()).or(otherwise).unwrap_or(simple.datatype());
        let mut value = match datatype {
            Datatype::Integer => json!({"type": "integer"}),
            Datatype::Decimal => json!({"type": "number"}),
            _ => json!({"type": "string"}),
        };
        let number = |text: &String| text.parse::<i64>().map(Value::from).or(text.parse::<f64>().map(Value::from)).ok();
        let is_as_spelled =
            !datatype.is_decimal() && (simple.white_space == WhiteSpace::Preserve || datatype.is_ascii());
        let counts_characters = is_as_spelled && datatype.is_textual();
        let mut more = Vec::new();
        for facet in simple.all_facets() {
            let (key, constraint) = match &facet {
                Facet::MinLength(length) if counts_characters => ("minLength", Some((*length).into())),
                Facet::MaxLength(length) if counts_characters => ("maxLength", Some((*length).into())),
                Facet::Pattern(pattern) if is_as_spelled => {
                    ("pattern", Some(pattern.to_javascript(datatype.is_ascii()).into()))
                }
                Facet::OneOf(values) if counts_characters => ("enum", Some(values.clone().into())),
                _ if !datatype.is_decimal() => continue,
                Facet::MinInclusive(bound) => ("minimum", number(bound)),
                Facet::MinExclusive(bound) => ("exclusiveMinimum", number(bound)),
                Facet::MaxInclusive(bound) => ("maximum", number(bound)),
                Facet::MaxExclusive(bound) => ("exclusiveMaximum", number(bound)),
                Facet::OneOf(values) => ("enum", values.iter().map(number).collect()),
                _ => continue,
            };
            match constraint {
                // Every pattern applies, where any other facet only narrows the one before.
                Some(pattern) if key == "pattern" && value.get(key).is_some() => more.push(json!({"pattern": pattern})),
                Some(constraint) => value[key] = constraint,
                None => {}
            }
        }
        if !more.is_empty() {
            value["allOf"] = more.into();
        }
        value
    }
}

/// Keeps the branches of a choice apart, if each is one element that occurs nowhere else.
fn choice(particle: &Particle, parent: &Element, key: &dyn Fn(&Element) -> String) -> Option<Value> {
    let group = particle.term.group().filter(|group| group.is_choice && particle.max == 1)?;
    let is_only_here = |term: &Term| {
        parent
            .particles()
            .iter()
            .filter(|other| other.children().iter().any(|child| child.term.has_name_of(term)))
            .count()
            == 1
    };
    let branches = group.particles.iter().map(|branch| branch.term.element().filter(|_| is_only_here(&branch.term)));
    let mut branches: Vec<_> =
        branches.map(|element| Some(json!({"required": [key(element?)]}))).collect::<Option<_>>()?;
    if particle.min == 0 {
        branches.push(json!({"not": {"anyOf": branches}}));
    }
    Some(json!({"oneOf": branches}))
}
