//! One emitter for each kind of output, and the Rust names that they share.

pub(crate) mod elements;
pub(crate) mod enums;
pub(crate) mod fixtures;
pub(crate) mod json_schema;
pub(crate) mod modules;
pub(crate) mod pairs;
pub(crate) mod protobuf;
pub(crate) mod reader;
pub(crate) mod rules;
pub(crate) mod scanner;
pub(crate) mod shapes;
pub(crate) mod structs;
pub(crate) mod values;
pub(crate) mod versions;
pub(crate) mod writer;

use crate::schema::simple::Simple;
use crate::schema::{Particle, UNBOUNDED, names};
use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

fn ident(name: &str) -> Ident {
    format_ident!("{name}")
}

fn type_name(name: &str) -> Ident {
    ident(&names::camel(name))
}

fn field_name(name: &str) -> Ident {
    ident(&names::snake(name))
}

/// The name of a type's table of the given kind.
fn static_name(name: &str, kind: &str) -> Ident {
    format_ident!("{}_{kind}", name.to_shouty_snake_case())
}

fn distinct(wishes: impl Iterator<Item = String>) -> Vec<Ident> {
    let mut scope = names::Scope::default();
    wishes.map(|wish| ident(&scope.claim(&[&wish]))).collect()
}

fn distinct_type_names<'a>(wishes: impl Iterator<Item = &'a str>) -> Vec<Ident> {
    distinct(wishes.map(names::camel))
}

/// The variant for each branch of a choice.
fn branch_names(branches: &[Particle]) -> Vec<Ident> {
    distinct_type_names(branches.iter().map(|branch| branch.field.as_str()))
}

/// The variant for each value of an enumeration.
fn variant_names(simple: &Simple) -> Vec<Ident> {
    distinct(simple.variants.iter().map(|variant| names::variant(&variant.text)))
}

/// How a field holds the occurrences of its particle.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Required,
    Option,
    OneOrMore,
    Vec,
}

impl Holder {
    fn of(particle: &Particle) -> Self {
        match (particle.min, particle.max) {
            (0, 1) => Self::Option,
            (_, 1) => Self::Required,
            (0, _) => Self::Vec,
            _ => Self::OneOrMore,
        }
    }

    fn single(required: bool) -> Self {
        if required { Self::Required } else { Self::Option }
    }
}

/// `text` as the type of field that `simple` has.
fn typed(simple: &Simple, text: TokenStream) -> TokenStream {
    let table = static_name(&simple.rust, "VALUE");
    if simple.is_enum() { quote!(#table.token(#text)) } else { text }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn bound(value: usize) -> TokenStream {
    let literal = number(value);
    if value == UNBOUNDED { quote!(xml::table::UNBOUNDED) } else { quote!(#literal) }
}

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

fn rustdoc(doc: &str) -> TokenStream {
    let line = format!(" {doc}");
    quote!(#[doc = #line])
}
