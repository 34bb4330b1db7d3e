//! Test documents: the least and the most that a schema allows, each enum value, and each
//! way to break it.

use crate::Error;
use crate::model::{Builtin, Content, Element, Schema};
use proc_macro2::TokenStream;
use quote::quote;

type Sample<'a> = &'a dyn Fn(&str) -> Option<&'static str>;

pub(crate) fn generate(schemas: &[Schema], sample: Sample<'_>) -> Result<TokenStream, Error> {
    let mut entries = Vec::new();
    for schema in schemas {
        let fixtures = fixtures(&schema.root, sample).map_err(|cause| Error::new(&schema.module, cause))?;
        for Fixture { name, document, fault } in fixtures {
            let (namespace, name) = (&schema.namespace, format!("{} {name}", schema.module));
            let xml = document.to_xml(&format!(" xmlns=\"{namespace}\""));
            let fault = fault.map_or(quote!(None), |(kind, paths)| quote!(Some((#kind, &[#(#paths),*]))));
            entries.push(quote!(Fixture { name: #name, namespace: #namespace, xml: #xml, fault: #fault }));
        }
    }
    Ok(quote! {
        /// A document derived from a schema.
        pub struct Fixture {
            /// What it shows.
            pub name: &'static str,
            /// The schema's namespace.
            pub namespace: &'static str,
            /// The document.
            pub xml: &'static str,
            /// The kind of its only fault, and the paths at which that may be reported.
            pub fault: Option<(&'static str, &'static [&'static str])>,
        }

        /// The fixtures of every schema.
        pub static FIXTURES: &[Fixture] = &[#(#entries),*];
    })
}

struct Fixture {
    name: String,
    document: Node,
    fault: Option<(&'static str, Vec<String>)>,
}

#[derive(Clone)]
struct Node {
    name: String,
    foreign_namespace: Option<String>,
    text: String,
    children: Vec<Node>,
}

impl Node {
    /// An instance in which each optional element occurs up to `copies` times.
    fn new(element: &Element, copies: usize, sample: Sample<'_>) -> Result<Self, String> {
        let mut node =
            Self { name: element.name.clone(), foreign_namespace: None, text: String::new(), children: Vec::new() };
        match &element.content {
            Content::Any(namespace) => node.foreign_namespace = Some(namespace.clone()),
            Content::Enumeration(variants) => {
                node.text = variants.first().map(|first| first.text.clone()).unwrap_or_default()
            }
            Content::Text { base, pattern, .. } => {
                let offered = sample(&element.name).into_iter().chain(valid_texts(*base).iter().copied());
                let mut offered = offered.map(str::to_owned).chain(pattern.iter().map(|pattern| pattern.example()));
                let text = offered.find(|text| pattern.as_ref().is_none_or(|pattern| pattern.matches(text)));
                node.text = text.ok_or_else(|| format!("no sample text for `{}`", element.name))?;
            }
            Content::Record(children) => {
                for child in children {
                    let count = if child.repeats { copies } else { copies.min(1) }.max(child.required.into());
                    node.children.extend(std::iter::repeat_n(Self::new(child, copies, sample)?, count));
                }
            }
        }
        Ok(node)
    }

    fn to_xml(&self, attributes: &str) -> String {
        let name = &self.name;
        let text = self.text.replace('&', "&amp;").replace('<', "&lt;");
        let children = self.children.iter().map(|child| match &child.foreign_namespace {
            Some(namespace) => child.to_xml(&format!(" xmlns=\"{namespace}\"")),
            None => child.to_xml(""),
        });
        format!("<{name}{attributes}>{text}{}</{name}>", children.collect::<String>())
    }
}

fn valid_texts(base: Builtin) -> &'static [&'static str] {
    match base {
        Builtin::String | Builtin::List => &["text"],
        Builtin::DateTime => &["2030-01-02T03:04:05+06:00", "2030-01-02T03:04:05Z", "2030-01-02T03:04:05"],
        Builtin::Decimal => &["1.5", "1"],
        Builtin::Integer => &["1", "10"],
        Builtin::Language => &["pt-BR", "pt"],
        Builtin::AnyUri => &["https://example.org/a", "a"],
    }
}

fn fixtures(root: &Element, sample: Sample<'_>) -> Result<Vec<Fixture>, String> {
    let valid = |name: &str, copies| {
        Ok::<_, String>(Fixture { name: name.to_owned(), document: Node::new(root, copies, sample)?, fault: None })
    };
    let mut mutations =
        Mutations { base: Node::new(root, 1, sample)?, fixtures: vec![valid("minimal", 0)?, valid("maximal", 2)?] };
    mutations.vary(root, &[], &format!("/{}", root.name));
    Ok(mutations.fixtures)
}

/// Makes one change at a time to a document that has every element once.
struct Mutations {
    base: Node,
    fixtures: Vec<Fixture>,
}

impl Mutations {
    fn add(
        &mut self,
        route: &[usize],
        name: String,
        fault: Option<(&'static str, Vec<String>)>,
        change: impl FnOnce(&mut Vec<Node>),
    ) {
        let mut document = self.base.clone();
        change(&mut route.iter().fold(&mut document, |node, slot| &mut node.children[*slot]).children);
        self.fixtures.push(Fixture { name, document, fault });
    }

    fn vary(&mut self, parent: &Element, route: &[usize], parent_path: &str) {
        let path_of =
            |child: &Element| format!("{parent_path}/{}{}", child.name, if child.repeats { "[1]" } else { "" });
        for (slot, child) in parent.children().iter().enumerate() {
            let path = path_of(child);
            let at = |kind| Some((kind, vec![path.clone()]));
            if child.required {
                self.add(route, format!("{path} missing"), at("missing"), |nodes| drop(nodes.remove(slot)));
            }
            if !child.repeats {
                let fault = Some(("repeated", vec![format!("{path}[2]")]));
                self.add(route, format!("{path} repeated"), fault, |nodes| nodes.insert(slot, nodes[slot].clone()));
            }
            if let Some(next) = parent.children().get(slot + 1) {
                let fault = Some(("order", vec![path.clone(), path_of(next)]));
                self.add(route, format!("{path} out of order"), fault, |nodes| nodes.swap(slot, slot + 1));
            }
            for (text, kind) in texts_to_try(&child.content) {
                self.add(route, format!("{path} = {text}"), kind.and_then(at), |nodes| {
                    nodes[slot].text = text.to_owned()
                });
            }
            self.vary(child, &[route, &[slot]].concat(), &path);
        }
    }
}

/// Texts for an element, each with the kind of fault that it causes.
fn texts_to_try(content: &Content) -> Vec<(&str, Option<&'static str>)> {
    match content {
        Content::Enumeration(variants) => {
            variants.iter().map(|variant| (variant.text.as_str(), None)).chain([("%unlisted%", Some("enum"))]).collect()
        }
        Content::Text { base, pattern, .. } => {
            let bad_type = (!matches!(base, Builtin::String | Builtin::List)).then_some(("%?%", Some("type")));
            let unmatched =
                pattern.as_ref().and_then(|pattern| valid_texts(*base).iter().find(|text| !pattern.matches(text)));
            bad_type.into_iter().chain(unmatched.map(|text| (*text, Some("pattern")))).collect()
        }
        Content::Record(_) | Content::Any(_) => Vec::new(),
    }
}
