//! Elements and complex types.

use super::{Lowering, Node, XSD, ambiguity, construct, doc, particles};
use crate::Error;
use crate::schema::simple::Simple;
use crate::schema::{Aside, Attribute, Content, Element, Namespaces};

/// The fast reader leaves this much of its depth to the schema.
const MAX_DEPTH: usize = 16;
/// Types that each use the next twice would otherwise be spelled out without end.
const MAX_ELEMENTS: usize = 20_000;

pub(super) struct Type {
    pub attributes: Vec<Attribute>,
    pub other_attributes: Option<Namespaces>,
    pub content: Content,
}

impl From<Content> for Type {
    fn from(content: Content) -> Self {
        Self { attributes: Vec::new(), other_attributes: None, content }
    }
}

impl From<Simple> for Type {
    fn from(simple: Simple) -> Self {
        Content::Text(simple).into()
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn element(&self, node: Node<'a>, depth: usize) -> Result<Element, Error> {
        let declaration = if node.has_attribute("ref") { self.resolve(node, "ref", "element")? } else { node };
        let name = self.name(declaration)?;
        self.elements.set(self.elements.get() + 1);
        if depth > MAX_DEPTH {
            return Err(self.refuse(node, format!("`{name}`, which is more than {MAX_DEPTH} elements deep")));
        } else if self.elements.get() > MAX_ELEMENTS {
            return Err(self.refuse(node, format!("more than {MAX_ELEMENTS} elements, with every type spelled out")));
        }
        let Type { attributes, other_attributes, mut content } =
            self.within(declaration, || match self.type_in(declaration, "type")? {
                Some(definition) => self.definition(definition, depth),
                None if declaration.has_attribute("type") => self.named_type(declaration, "type", depth),
                None => Err(self.refuse(declaration, format!("the element `{name}`, which has no type"))),
            })?;
        match &mut content {
            Content::Text(simple) => simple.default = self.finish(simple, declaration)?,
            Content::Elements(_) if declaration.has_attribute("default") || declaration.has_attribute("fixed") => {
                return Err(self.invalid(
                    declaration,
                    format!("`{name}` holds no text, so it can have no default or fixed value"),
                ));
            }
            Content::Elements(particles) => {
                ambiguity::check(particles, self.own)
                    .map_err(|cause| self.refuse(declaration, format!("{cause} in `{name}`")))?;
            }
        }
        Ok(Element {
            name: name.to_owned(),
            foreign: Some(self.namespace_of(declaration)?)
                .filter(|namespace| *namespace != self.own)
                .map(str::to_owned),
            attributes,
            other_attributes,
            content,
            doc: doc(&[node, declaration], format!("The `{name}` element.")),
            rust: Aside::default(),
        })
    }

    /// The anonymous type in `node`, which `attribute` must then not name as well.
    pub(super) fn type_in(&self, node: Node<'a>, attribute: &str) -> Result<Option<Node<'a>>, Error> {
        match self.sole(node, &["simpleType", "complexType"])? {
            Some(_) if node.has_attribute(attribute) => {
                Err(self.invalid(node, format!("xs:{} has both `{attribute}` and a type of its own", construct(node))))
            }
            definition => Ok(definition),
        }
    }

    fn named_type(&self, node: Node<'a>, attribute: &str, depth: usize) -> Result<Type, Error> {
        if self.qualified_name(node, attribute)?.0 == XSD {
            return self.simple_type_of(node, attribute).map(Type::from);
        }
        let definition = self.resolve(node, attribute, "type")?;
        self.check_not_final(definition, node)?;
        self.definition(definition, depth)
    }

    fn definition(&self, node: Node<'a>, depth: usize) -> Result<Type, Error> {
        if construct(node) == "simpleType" {
            return self.simple_type(node).map(Type::from);
        }
        self.within(node, || match self.sole(node, &["simpleContent", "complexContent"])? {
            Some(_) if super::parts(node).count() > 1 => {
                Err(self.invalid(node, "xs:simpleContent and xs:complexContent can have nothing beside them"))
            }
            Some(content) => self.extension(content, depth),
            None => self.extend(Content::Elements(Vec::new()).into(), node, depth),
        })
    }

    fn extension(&self, content: Node<'a>, depth: usize) -> Result<Type, Error> {
        let extension = self.sole(content, &["extension"])?;
        let extension =
            extension.ok_or_else(|| self.invalid(content, format!("xs:{} is empty", construct(content))))?;
        let base = self.named_type(extension, "base", depth)?;
        if construct(content) == "simpleContent" && matches!(base.content, Content::Elements(_)) {
            return Err(self.invalid(extension, "the base of xs:simpleContent holds no text"));
        }
        self.extend(base, extension, depth)
    }

    /// Adds the particles and attributes in `node` to `base`.
    fn extend(&self, mut base: Type, node: Node<'a>, depth: usize) -> Result<Type, Error> {
        match (self.sole(node, &["sequence", "choice", "group"])?, &mut base.content) {
            (Some(group), Content::Elements(sequence)) => {
                particles::append(sequence, self.particle(group, depth)?, false)
            }
            (Some(group), Content::Text(_)) => {
                return Err(self.invalid(group, "a type that holds text cannot gain elements"));
            }
            (None, _) => {}
        }
        self.add_attributes(&mut base, node)?;
        Ok(base)
    }
}
