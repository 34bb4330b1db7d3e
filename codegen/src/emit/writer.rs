//! The writer: each struct's children, in the schema's order, handed to a sink.

use super::{field_name, type_name};
use crate::model::{Content, Element, Schema};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    schema.records().map(|element| record(element, depth(&schema.root, element).unwrap_or(0))).collect()
}

fn depth(from: &Element, element: &Element) -> Option<usize> {
    let below = || from.children().iter().find_map(|child| depth(child, element)).map(|depth| depth + 1);
    if from.name == element.name { Some(0) } else { below() }
}

fn record(element: &Element, depth: usize) -> TokenStream {
    let name = type_name(&element.name);
    let indent = "  ".repeat(depth + 1);
    let children = element.children().iter().map(|child| {
        let (field, tag, repeats) = (field_name(&child.name), &child.name, child.repeats);
        let open = format!("\n{indent}<{tag}>");
        let close = if child.children().is_empty() { format!("</{tag}>") } else { format!("\n{indent}</{tag}>") };
        let tag = quote!(&xml::Tag { name: #tag, open: #open, close: #close, repeats: #repeats });
        let write = match child.content {
            Content::Text { .. } => quote!(sink.text(#tag, value)),
            Content::Enumeration(_) => quote!(sink.token(#tag, value)),
            Content::Record(_) => quote!(sink.record(#tag, value)),
            Content::Any(_) => quote!(sink.markup(value)),
        };
        match (child.repeats, child.required) {
            (true, _) => quote!(for value in self.#field.iter() { #write; }),
            (false, true) => quote!(if let Some(value) = &self.#field.0 { #write; }),
            (false, false) => quote!(if let Some(value) = &self.#field { #write; }),
        }
    });
    quote! {
        impl<T> xml::Write<T> for #name<T> {
            #[inline]
            fn write(&self, sink: &mut impl xml::Sink<T>) {
                #(#children)*
            }
        }
    }
}
