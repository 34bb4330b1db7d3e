//! Attributes, their groups and their wildcards.

use super::elements::Type;
use super::{Lowering, Node, construct, doc, parts};
use crate::Error;
use crate::schema::builtins::XML_LANG;
use crate::schema::simple::{Facet, Simple};
use crate::schema::{Aside, Attribute, Namespaces, XML};

const XML_ATTRIBUTES: [&str; 3] = ["lang", "space", "base"];

impl<'a> Lowering<'a> {
    pub(super) fn add_attributes(&self, base: &mut Type, node: Node<'a>) -> Result<(), Error> {
        let Some((own, is_lax)) = self.collect(node, &mut base.attributes)? else { return Ok(()) };
        // A lax wildcard checks the attributes that have a global declaration.
        let mut declared = Vec::new();
        for global in self.globals("attribute").filter(|_| is_lax) {
            declared.push(Attribute { default: None, ..self.attribute(global)? });
        }
        if is_lax && self.globals("import").any(|import| import.attribute("namespace") == Some(XML)) {
            declared.extend(XML_ATTRIBUTES.into_iter().filter_map(xml_attribute));
        }
        declared.retain(|attribute| own.admit(&attribute.namespace) && !has(&base.attributes, attribute));
        base.attributes.extend(declared);
        let both = base.other_attributes.as_ref().map(|inherited| inherited.combine(&own, |a, b| a || b));
        base.other_attributes = both.or(Some(own));
        Ok(())
    }

    /// Adds the attributes in `node`, and returns what all its wildcards admit and whether that is lax.
    fn collect(&self, node: Node<'a>, attributes: &mut Vec<Attribute>) -> Result<Option<(Namespaces, bool)>, Error> {
        let mut wildcards =
            Vec::from_iter(self.sole(node, &["anyAttribute"])?.map(|any| self.wildcard(any)).transpose()?);
        for part in parts(node) {
            match construct(part) {
                "attribute" if part.attribute("use") != Some("prohibited") => {
                    let attribute = self.attribute(part)?;
                    if has(attributes, &attribute) {
                        return Err(
                            self.invalid(part, format!("the attribute `{}` is declared twice", attribute.label()))
                        );
                    }
                    attributes.push(attribute);
                }
                "attributeGroup" => {
                    let group = self.resolve(part, "ref", "attributeGroup")?;
                    wildcards.extend(self.within(group, || self.collect(group, attributes))?);
                }
                _ => {}
            }
        }
        Ok(wildcards.into_iter().reduce(|(all, is_lax), (next, _)| (all.combine(&next, |a, b| a && b), is_lax)))
    }

    fn attribute(&self, node: Node<'a>) -> Result<Attribute, Error> {
        let mut attribute = match node.attribute("ref").map(|_| self.qualified_name(node, "ref")).transpose()? {
            Some((XML, name)) => {
                xml_attribute(name).ok_or_else(|| self.refuse(node, format!("the attribute `xml:{name}`")))?
            }
            Some(_) => self.attribute(self.resolve(node, "ref", "attribute")?)?,
            None => {
                let is_typed = node.has_attribute("type") || parts(node).next().is_some();
                let value = if is_typed {
                    self.simple_type_of(node, "type")?
                } else {
                    Simple::builtin("string").unwrap_or_default()
                };
                optional(self.namespace_of(node)?, self.name(node)?, value)
            }
        };
        attribute.required = match node.attribute("use").unwrap_or("optional") {
            "optional" => false,
            "required" if !node.has_attribute("default") => true,
            "required" => return Err(self.invalid(node, "a required attribute can have no default")),
            other => return Err(self.invalid(node, format!("`{other}` is not a use"))),
        };
        let default = self.finish(&mut attribute.value, node)?.or(attribute.default);
        attribute.default = default.filter(|_| !attribute.required);
        attribute.doc = doc(&[node], attribute.doc.0);
        Ok(attribute)
    }
}

fn has(attributes: &[Attribute], attribute: &Attribute) -> bool {
    attributes.iter().any(|known| known.name == attribute.name && known.namespace == attribute.namespace)
}

fn optional(namespace: &str, name: &str, value: Simple) -> Attribute {
    let (namespace, name, doc, field) = (namespace.to_owned(), name.to_owned(), Aside::default(), Aside::default());
    let attribute = Attribute { name, namespace, required: false, default: None, value, doc, field };
    Attribute { doc: Aside(format!("The `{}` attribute.", attribute.label())), ..attribute }
}

fn xml_attribute(name: &str) -> Option<Attribute> {
    let value = match name {
        "lang" => Simple::builtin(XML_LANG)?,
        "base" => Simple::builtin("anyURI")?,
        "space" => {
            let facets = vec![Facet::OneOf(vec!["default".to_owned(), "preserve".to_owned()])];
            Simple { facets, ..Simple::builtin("NCName")? }
        }
        _ => return None,
    };
    Some(optional(XML, name, value))
}
