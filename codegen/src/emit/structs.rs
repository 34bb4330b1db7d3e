//! A raw struct for each element that holds elements.

use super::{field_name, rustdoc, type_name};
use crate::model::{Content, Element, Schema};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    schema.records().map(record).collect()
}

fn record(element: &Element) -> TokenStream {
    let (name, doc) = (type_name(&element.name), rustdoc(&element.doc));
    let fields: Vec<_> = element.children().iter().map(|child| field_name(&child.name)).collect();
    let docs = element.children().iter().map(|child| rustdoc(&child.doc));
    let types = element.children().iter().map(field_type);
    let blanks = element.children().iter().zip(&fields).map(|(child, field)| match (child.repeats, child.required) {
        (true, _) => quote!(self.#field.is_empty()),
        (false, true) => quote!(self.#field.0.is_none()),
        (false, false) => quote!(self.#field.is_none()),
    });
    quote! {
        #doc
        #[derive(Clone, Default, PartialEq)]
        pub struct #name<T> {
            #(#docs pub #fields: #types,)*
        }

        impl<T> #name<T> {
            /// Whether it holds no element at all.
            #[inline]
            pub fn is_blank(&self) -> bool {
                #(#blanks)&&*
            }
        }
    }
}

fn field_type(child: &Element) -> TokenStream {
    let name = type_name(&child.name);
    let item = match child.content {
        Content::Text { .. } | Content::Any(_) => quote!(T),
        Content::Enumeration(_) => quote!(xml::Token<#name, T>),
        Content::Record(_) => quote!(#name<T>),
    };
    match (child.repeats, child.required) {
        (true, true) => quote!(xml::OneOrMore<#item>),
        (true, false) => quote!(Vec<#item>),
        (false, true) => quote!(xml::Required<#item>),
        (false, false) => quote!(Option<#item>),
    }
}
