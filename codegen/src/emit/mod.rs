//! One emitter for each kind of output, and the Rust names that they share.

pub(crate) mod elements;
pub(crate) mod enums;
pub(crate) mod fixtures;
pub(crate) mod protobuf;
pub(crate) mod reader;
pub(crate) mod scanner;
pub(crate) mod shapes;
pub(crate) mod structs;
pub(crate) mod writer;

use crate::model::Doc;
use heck::{ToShoutySnakeCase, ToSnakeCase};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// Upper camel case that leaves acronyms as they are spelled.
fn type_name(name: &str) -> Ident {
    let mut camel = String::new();
    for word in name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        camel += &word[..1].to_ascii_uppercase();
        camel += &word[1..];
    }
    syn::parse_str(&camel).unwrap_or_else(|_| format_ident!("Value{camel}"))
}

fn field_name(name: &str) -> Ident {
    let snake = name.to_snake_case();
    syn::parse_str(&snake).unwrap_or_else(|_| format_ident!("{snake}_"))
}

fn static_name(name: &str) -> Ident {
    format_ident!("{}_SHAPE", name.to_shouty_snake_case())
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn rustdoc(doc: &Doc) -> TokenStream {
    let line = format!(" {}", doc.0);
    quote!(#[doc = #line])
}
