//! Lowers XSD files to a [`Schema`].

mod ambiguity;
mod attributes;
mod audit;
pub(crate) mod directory;
mod elements;
mod facets;
mod files;
mod particles;
mod simple;
mod text;

use crate::Error;
use crate::error::unsupported;
use crate::schema::{self, Aside, Element, Namespaces, Schema, names};
use files::File;
use roxmltree::{Document, NodeId};
use std::cell::{Cell, RefCell};
use std::fmt::Display;

const XSD: &str = "http://www.w3.org/2001/XMLSchema";

/// Deeper nesting, in a file or through references, could overflow the stack.
const MAX_NESTING: usize = 128;
/// Groups that each use the next twice would otherwise be spelled out without end.
const MAX_DEFINITIONS: usize = 100_000;

type Node<'a> = roxmltree::Node<'a, 'a>;

/// `files` are what [`files::load`] gave. `None` if no global element holds others.
fn lower(files: &[File]) -> Result<Option<Schema>, Error> {
    let documents = files.iter().map(File::parse).collect::<Result<Vec<_>, _>>()?;
    let (File { path, namespace, .. }, top) = (&files[0], documents[0].root_element());
    let lowering = Lowering {
        files,
        documents: &documents,
        own: namespace,
        open: RefCell::default(),
        elements: Cell::new(0),
        definitions: Cell::new(0),
    };
    if namespace.is_empty() {
        return Err(lowering.refuse(top, "a schema without a targetNamespace"));
    }
    lowering.check_names_differ()?;
    let Some(mut root) = lowering.root()? else { return Ok(None) };
    names::assign(&mut root);

    let label = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let from_version = schema::version(namespace).map(|version| format!("v{}", version.replace('.', "dot")));
    let module = from_version.unwrap_or_else(|| names::module(&label));
    Ok(Some(Schema { label: Aside(label), module, namespace: namespace.clone(), root }))
}

/// For a file that had to be a schema of its own, and that [`lower`] found no root in.
fn rootless(file: &File) -> Error {
    let cause = unsupported("a schema with no global element that holds others");
    file.parse().map_or_else(|error| error, |document| files::error_at(&file.path, document.root_element(), cause))
}

struct Lowering<'a> {
    files: &'a [File],
    documents: &'a [Document<'a>],
    own: &'a str,
    /// The definitions that are being lowered, to notice one that refers to itself.
    open: RefCell<Vec<(usize, NodeId)>>,
    /// How many elements have been spelled out.
    elements: Cell<usize>,
    /// How many definitions of any kind have.
    definitions: Cell<usize>,
}

impl<'a> Lowering<'a> {
    /// The global element that holds the most. Any other that holds some must be inside it.
    fn root(&self) -> Result<Option<Element>, Error> {
        let globals = self.globals("element").filter(|node| self.file(*node).namespace == self.own);
        let mut holders = globals.map(|node| Ok((node, self.element(node, 0)?))).collect::<Result<Vec<_>, Error>>()?;
        holders.retain(|(_, element)| !element.particles().is_empty());
        let Some((_, root)) = holders.iter().max_by_key(|(_, root)| root.descendants().len()) else { return Ok(None) };
        let inside = root.descendants();
        match holders.iter().find(|(_, other)| !inside.contains(&other)) {
            Some((node, other)) => Err(self.refuse(*node, format!("two roots, `{}` and `{}`", other.name, root.name))),
            None => Ok(Some(root.clone())),
        }
    }

    fn file_number(&self, node: Node<'a>) -> usize {
        self.documents.iter().position(|document| std::ptr::eq(document, node.document())).unwrap_or(0)
    }

    fn file(&self, node: Node<'a>) -> &'a File {
        &self.files[self.file_number(node)]
    }

    /// For what is not a schema.
    fn invalid(&self, node: Node<'a>, cause: impl Display) -> Error {
        files::error_at(&self.file(node).path, node, cause)
    }

    /// For what is, but is beyond the generator.
    fn refuse(&self, node: Node<'a>, construct: impl Display) -> Error {
        self.invalid(node, unsupported(construct))
    }

    fn required(&self, node: Node<'a>, attribute: &str) -> Result<&'a str, Error> {
        node.attribute(attribute)
            .ok_or_else(|| self.invalid(node, format!("xs:{} lacks `{attribute}`", construct(node))))
    }

    /// The name that `node` declares.
    fn name(&self, node: Node<'a>) -> Result<&'a str, Error> {
        let name = self.required(node, "name")?;
        let is_name = schema::builtins::Datatype::NcName.accepts(name);
        if is_name { Ok(name) } else { Err(self.invalid(node, format!("`{name}` is not an XML name"))) }
    }

    fn globals(&self, kind: &str) -> impl Iterator<Item = Node<'a>> {
        let all = self.documents.iter().flat_map(|document| parts(document.root_element()));
        all.filter(move |node| symbol_space(*node) == kind)
    }

    fn check_names_differ(&self) -> Result<(), Error> {
        let mut seen = std::collections::HashSet::new();
        for kind in ["element", "attribute", "type", "group", "attributeGroup"] {
            for node in self.globals(kind) {
                let name = self.name(node)?;
                if !seen.insert((kind, &self.file(node).namespace, name)) {
                    return Err(self.invalid(node, format!("the {kind} `{name}` is defined twice")));
                }
            }
        }
        Ok(())
    }

    /// The namespace and local name that an attribute of `node` refers to.
    fn qualified_name(&self, node: Node<'a>, attribute: &str) -> Result<(&'a str, &'a str), Error> {
        let text = self.required(node, attribute)?.trim();
        let takes_ours = !node.document().root_element().has_attribute("targetNamespace");
        let (namespace, name) = match text.split_once(':') {
            Some(("xml", name)) => (Some(schema::XML), name),
            Some((prefix, name)) => (node.lookup_namespace_uri(Some(prefix)), name),
            None => (
                node.lookup_namespace_uri(None).or(Some(if takes_ours { &self.file(node).namespace } else { "" })),
                text,
            ),
        };
        Ok((namespace.ok_or_else(|| self.invalid(node, format!("the prefix of `{text}` is not declared")))?, name))
    }

    /// The global definition that an attribute of `node` refers to.
    fn resolve(&self, node: Node<'a>, attribute: &str, kind: &str) -> Result<Node<'a>, Error> {
        let (namespace, name) = self.qualified_name(node, attribute)?;
        let is_it =
            |global: &Node<'a>| global.attribute("name") == Some(name) && self.file(*global).namespace == namespace;
        let cause = || format!("the {kind} `{name}` is not defined in the namespace `{namespace}`");
        self.globals(kind).find(is_it).ok_or_else(|| self.invalid(node, cause()))
    }

    /// Stops if `user` derives from the type `definition` in a way that it forbids.
    fn check_not_final(&self, definition: Node<'a>, user: Node<'a>) -> Result<(), Error> {
        let (way, top) = (construct(user), definition.document().root_element());
        let derives = matches!(
            (construct(definition), way),
            ("simpleType", "restriction" | "list") | ("complexType", "extension")
        );
        let forbidden = definition.attribute("final").or(top.attribute("finalDefault")).unwrap_or_default();
        match definition.attribute("name") {
            Some(name) if derives && forbidden.split_whitespace().any(|word| word == way || word == "#all") => {
                Err(self.invalid(user, format!("the type `{name}` is final, so it allows no xs:{way}")))
            }
            _ => Ok(()),
        }
    }

    fn within<T>(&self, definition: Node<'a>, lower: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let key = (self.file_number(definition), definition.id());
        if self.open.borrow().contains(&key) {
            let name = definition.attribute("name").unwrap_or_default();
            return Err(self.refuse(definition, format!("the recursive xs:{} `{name}`", construct(definition))));
        }
        self.definitions.set(self.definitions.get() + 1);
        if self.open.borrow().len() >= MAX_NESTING {
            return Err(self.refuse(definition, format!("definitions that are more than {MAX_NESTING} deep")));
        } else if self.definitions.get() > MAX_DEFINITIONS {
            return Err(self.refuse(
                definition,
                format!("more than {MAX_DEFINITIONS} definitions, with every reference spelled out"),
            ));
        }
        self.open.borrow_mut().push(key);
        let lowered = lower();
        self.open.borrow_mut().pop();
        lowered
    }

    /// The one part of `node` that is any of `constructs`, if it has one.
    fn sole(&self, node: Node<'a>, constructs: &[&str]) -> Result<Option<Node<'a>>, Error> {
        let mut found = parts(node).filter(|part| constructs.contains(&construct(*part)));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                Err(self.invalid(second, format!("xs:{} cannot follow xs:{}", construct(second), construct(first))))
            }
            (first, _) => Ok(first),
        }
    }

    /// The namespace of the element or attribute that `node` declares.
    fn namespace_of(&self, node: Node<'a>) -> Result<&'a str, Error> {
        let (top, default) = (node.document().root_element(), format!("{}FormDefault", construct(node)));
        let form = node.attribute("form").or(top.attribute(default.as_str())).unwrap_or("unqualified");
        match if node.parent() == Some(top) { "qualified" } else { form } {
            "qualified" => Ok(&self.file(node).namespace),
            "unqualified" => Ok(""),
            other => Err(self.invalid(node, format!("`{other}` is not a form"))),
        }
    }

    /// What a wildcard admits, and whether it is lax.
    fn wildcard(&self, node: Node<'a>) -> Result<(Namespaces, bool), Error> {
        let is_lax = match node.attribute("processContents").unwrap_or("strict") {
            "lax" => true,
            "skip" => false,
            other => {
                return Err(self.refuse(node, format!("xs:{} with the processContents `{other}`", construct(node))));
            }
        };
        let target = &self.file(node).namespace;
        let listed = |word| match word {
            "##targetNamespace" => Ok(target.clone()),
            "##local" => Ok(String::new()),
            _ if word.starts_with("##") => {
                Err(self.invalid(node, format!("`{word}` cannot be in a list of namespaces")))
            }
            _ => Ok(word.to_owned()),
        };
        let namespaces = match node.attribute("namespace").unwrap_or("##any").trim() {
            "" => return Err(self.refuse(node, "a wildcard that admits nothing")),
            "##any" => Namespaces::Except(Vec::new()),
            "##other" => Namespaces::Except(vec![String::new(), target.clone()]),
            list => Namespaces::Listed(list.split_whitespace().map(listed).collect::<Result<_, _>>()?),
        };
        Ok((namespaces, is_lax))
    }
}

fn construct<'a>(node: Node<'a>) -> &'a str {
    node.tag_name().name()
}

fn symbol_space<'a>(node: Node<'a>) -> &'a str {
    if matches!(construct(node), "simpleType" | "complexType") { "type" } else { construct(node) }
}

fn parts<'a>(node: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    node.children().filter(|child| child.is_element() && construct(*child) != "annotation")
}

/// The documentation of the first of `nodes` that has any, on one line.
fn doc(nodes: &[Node<'_>], fallback: String) -> Aside<String> {
    let mut texts = nodes.iter().map(|node| {
        let notes = node.children().filter(|child| child.has_tag_name((XSD, "annotation"))).flat_map(parts);
        let pieces = notes.filter(|note| construct(*note) == "documentation").flat_map(|note| note.descendants());
        let words = pieces.filter(Node::is_text).filter_map(|piece| piece.text()).flat_map(str::split_whitespace);
        words.collect::<Vec<_>>().join(" ")
    });
    Aside(texts.find(|text| !text.is_empty()).unwrap_or(fallback))
}
