//! The general reader: where each child of a parsed element goes.

use super::{field_name, number, static_name, type_name};
use crate::model::{Content, Element, Schema};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    schema.records().map(record).collect()
}

fn record(element: &Element) -> TokenStream {
    let (name, shape) = (type_name(&element.name), static_name(&element.name));
    let arms = element.children().iter().enumerate().map(|(slot, child)| {
        let (slot, field) = (number(slot), field_name(&child.name));
        let value = match child.content {
            Content::Text { .. } => quote!(reader.text(node)),
            Content::Enumeration(_) => quote!(xml::Token::new(reader.text(node))),
            Content::Record(_) => quote!(reader.record(node)),
            Content::Any(_) => quote!(reader.markup(node)),
        };
        match (child.repeats, child.required) {
            (true, _) => quote!(#slot => self.#field.push(#value),),
            (false, true) => quote!(#slot => self.#field.0 = Some(#value),),
            (false, false) => quote!(#slot => self.#field = Some(#value),),
        }
    });
    quote! {
        impl<'a> xml::Read<'a> for #name<xml::Text<'a>> {
            fn shape() -> &'static xml::Shape {
                &#shape
            }

            fn read_child(&mut self, slot: usize, node: xml::Node<'_, 'a>, reader: &mut xml::Reader<'_>) {
                match slot { #(#arms)* _ => {} }
            }
        }
    }
}
