//! Lowers xsd-parser's `MetaTypes` to the [`model`](crate::model).

use crate::audit::{Audit, audit};
use crate::error::unsupported;
use crate::model::{Builtin, Content, Doc, Element, Pattern, Schema, Variant};
use xsd_parser::models::meta::{
    AnyMeta, Base, CustomMeta, ElementMeta, ElementMetaVariant, EnumerationMeta, MetaType, MetaTypeVariant,
    ReferenceMeta, SimpleMeta,
};
use xsd_parser::models::schema::MaxOccurs;
use xsd_parser::models::schema::xs::{
    BasicNamespaceListItemType, FormChoiceType, NamespaceListType, ProcessContentsType,
};
use xsd_parser::{IdentType, Interpreter, MetaTypes, Parser, TypeIdent};

const BUILTINS: [(&str, Builtin); 6] = [
    ("string", Builtin::String),
    ("dateTime", Builtin::DateTime),
    ("decimal", Builtin::Decimal),
    ("integer", Builtin::Integer),
    ("language", Builtin::Language),
    ("anyURI", Builtin::AnyUri),
];
const MAX_DEPTH: usize = 16;

pub(crate) fn schema(text: &str) -> Result<Schema, String> {
    let Audit { namespace, defaults } = audit(text)?;
    let types = interpret(text).map_err(|error| error.to_string())?;
    let lowering = Lowering { types: &types, defaults };
    let schema = Schema { module: module_name(&namespace)?, namespace, root: lowering.root()? };
    let firsts = schema.elements();
    for element in schema.root.descendants() {
        if firsts.iter().any(|first| first.name == element.name && first.content != element.content) {
            return Err(unsupported(format!("two types for the element name `{}`", element.name)));
        }
    }
    Ok(schema)
}

/// Declares the built-in types as opaque: xsd-parser's own make `dateTime` a mere `String`.
fn interpret(text: &str) -> Result<MetaTypes, Box<dyn std::error::Error>> {
    let schemas = Parser::new().with_default_namespaces().add_schema_from_str(text)?.finish();
    let xs =
        schemas.namespaces().find(|(_, info)| info.namespace.as_ref().is_some_and(|uri| uri.ends_with(b"/XMLSchema")));
    let xs = *xs.ok_or("the XML Schema namespace is unknown")?.0;
    let mut interpreter =
        Interpreter::new(&schemas).with_buildin_types()?.with_default_typedefs()?.with_xs_any_type()?;
    for (name, _) in BUILTINS {
        let opaque = MetaType::new(MetaTypeVariant::Custom(CustomMeta::new(name)));
        interpreter = interpreter.with_type(TypeIdent::type_(name).with_ns(xs), opaque)?;
    }
    Ok(interpreter.finish()?.0)
}

fn module_name(namespace: &str) -> Result<String, String> {
    let stem = namespace.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    match &namespace[stem.len()..] {
        "" => Err(unsupported(format!("the namespace `{namespace}`, which does not end in a version"))),
        version => Ok(format!("v{}", version.replace('.', "dot"))),
    }
}

fn doc(lines: &[String], fallback: String) -> Doc {
    let words: Vec<&str> = lines.iter().flat_map(|line| line.split_whitespace()).collect();
    Doc(if words.is_empty() { fallback } else { words.join(" ") })
}

struct Lowering<'a> {
    types: &'a MetaTypes,
    defaults: std::collections::BTreeMap<String, String>,
}

impl Lowering<'_> {
    /// The global element that contains the most: the others exist to be referred to.
    fn root(&self) -> Result<Element, String> {
        let mut globals = Vec::new();
        for (ident, meta) in &self.types.items {
            if ident.type_ == IdentType::Element && ident.name.is_named() {
                let name = ident.name.as_str();
                globals.push(Element {
                    name: name.to_owned(),
                    doc: doc(&meta.documentation, format!("The `{name}` element.")),
                    required: true,
                    repeats: false,
                    content: self.content(name, ident, 0)?,
                });
            }
        }
        let root = globals.into_iter().max_by_key(|element| element.descendants().len());
        root.filter(|root| !root.children().is_empty())
            .ok_or_else(|| unsupported("a schema with no complex global element"))
    }

    fn variant(&self, ident: &TypeIdent) -> Result<&MetaTypeVariant, String> {
        self.types.get_variant(ident).ok_or_else(|| format!("the type `{}` is not defined", ident.name.as_str()))
    }

    fn content(&self, element: &str, ident: &TypeIdent, depth: usize) -> Result<Content, String> {
        let refused = || unsupported(format!("the type `{}` of the element `{element}`", ident.name.as_str()));
        let text = |base, pattern| Content::Text { base, pattern, default: self.defaults.get(element).cloned() };
        if depth > MAX_DEPTH {
            return Err(unsupported(format!("the recursive element `{element}`")));
        }
        match self.variant(ident)? {
            MetaTypeVariant::Custom(_) => Ok(text(self.builtin(ident).ok_or_else(refused)?, None)),
            MetaTypeVariant::Reference(ReferenceMeta { type_, max_occurs, .. }) => match max_occurs {
                MaxOccurs::Bounded(1) if !type_.is_build_in() => self.content(element, type_, depth),
                MaxOccurs::Unbounded if self.builtin(type_) == Some(Builtin::String) => Ok(text(Builtin::List, None)),
                _ => Err(refused()),
            },
            MetaTypeVariant::SimpleType(SimpleMeta { base, is_list: false, constrains }) => {
                let base = self.builtin(base).ok_or_else(refused)?;
                match constrains.patterns.as_slice() {
                    [] => Ok(text(base, None)),
                    [pattern] => Ok(text(base, Some(Pattern::parse(pattern)?))),
                    _ => Err(unsupported(format!("several xs:pattern facets on the element `{element}`"))),
                }
            }
            MetaTypeVariant::Enumeration(meta) if !self.defaults.contains_key(element) => {
                self.enumeration(meta).ok_or_else(refused)
            }
            MetaTypeVariant::ComplexType(meta) if meta.base == Base::None => {
                self.content(element, meta.content.as_ref().ok_or_else(refused)?, depth)
            }
            MetaTypeVariant::Sequence(group) => {
                let children = group.elements.iter().map(|child| self.element(child, depth + 1));
                Ok(Content::Record(children.collect::<Result<_, _>>()?))
            }
            _ => Err(refused()),
        }
    }

    fn builtin(&self, ident: &TypeIdent) -> Option<Builtin> {
        let MetaTypeVariant::Custom(custom) = &self.types.get_resolved_type(ident)?.variant else {
            return None;
        };
        BUILTINS.iter().find(|(name, _)| *name == custom.name()).map(|(_, builtin)| *builtin)
    }

    fn enumeration(&self, meta: &EnumerationMeta) -> Option<Content> {
        let Base::Restriction(base) = &meta.base else {
            return None;
        };
        let variants = meta.variants.iter().map(|variant| {
            let text = variant.ident.name.as_str();
            Variant { text: text.to_owned(), doc: doc(&variant.documentation, format!("`{text}`")) }
        });
        let plain = self.builtin(base)? == Builtin::String && meta.constrains.patterns.is_empty();
        plain.then(|| Content::Enumeration(variants.collect()))
    }

    fn element(&self, meta: &ElementMeta, depth: usize) -> Result<Element, String> {
        let (name, content) = match &meta.variant {
            ElementMetaVariant::Any { meta } => ("any", wildcard(meta)?),
            ElementMetaVariant::Type { type_, .. } if meta.form == FormChoiceType::Qualified => {
                let name = meta.ident.name.as_str();
                (name, self.content(name, type_, depth)?)
            }
            _ => return Err(unsupported(format!("the unqualified element `{}`", meta.ident.name.as_str()))),
        };
        let is_wildcard = matches!(content, Content::Any(_));
        let (required, repeats) = match (meta.min_occurs, meta.max_occurs) {
            (0, MaxOccurs::Unbounded) => (false, true),
            (1, MaxOccurs::Unbounded) if !is_wildcard => (true, true),
            (min @ (0 | 1), MaxOccurs::Bounded(1)) if !is_wildcard => (min == 1, false),
            _ => return Err(unsupported(format!("the minOccurs and maxOccurs of `{name}`"))),
        };
        let doc = doc(&meta.documentation, format!("The `{name}` element."));
        Ok(Element { name: name.to_owned(), doc, required, repeats, content })
    }
}

fn wildcard(meta: &AnyMeta) -> Result<Content, String> {
    if let Some(NamespaceListType::BasicNamespaceList(list)) = &meta.namespace
        && let [BasicNamespaceListItemType::String(namespace)] = list.0.as_slice()
        && meta.process_contents != ProcessContentsType::Strict
    {
        return Ok(Content::Any(namespace.clone()));
    }
    Err(unsupported("an xs:any that is strict or does not name exactly one namespace"))
}
