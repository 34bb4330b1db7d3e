//! The fast reader: straight-line code that expects each tag in the schema's order.

use super::{field_name, type_name};
use crate::model::{Content, Element, Schema};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    schema.records().map(record).collect()
}

fn record(element: &Element) -> TokenStream {
    let name = type_name(&element.name);
    let fields = element.children().iter().map(|child| {
        let (field, tag) = (field_name(&child.name), &child.name);
        match (&child.content, child.repeats, child.required) {
            (Content::Any(namespace), ..) => quote!(#field: scanner.any(#namespace)?),
            (_, true, true) => quote!(#field: scanner.one_or_more(#tag)?),
            (_, true, false) => quote!(#field: scanner.repeated(#tag)?),
            (_, false, true) => quote!(#field: scanner.required(#tag)?),
            (_, false, false) => quote!(#field: scanner.optional(#tag)?),
        }
    });
    quote! {
        impl<'a> xml::Scan<'a> for #name<xml::Text<'a>> {
            #[inline]
            fn scan(scanner: &mut xml::Scanner<'a>) -> Option<Self> {
                scanner.next_tag()?;
                Some(Self { #(#fields,)* })
            }
        }
    }
}
