//! An enum for each enumeration. Versions that agree on one share the type.

use super::{rustdoc, type_name};
use crate::model::{Content, Element, Schema, Variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(crate) fn generate(schema: &Schema, earlier: &[Schema]) -> TokenStream {
    let mut code = TokenStream::new();
    for element in schema.elements() {
        let Content::Enumeration(variants) = &element.content else { continue };
        let name = type_name(&element.name);
        let ancestors = ancestors(element, earlier);
        if let Some((module, _)) = ancestors.iter().find(|(_, old)| *old == variants) {
            let module = format_ident!("{module}");
            code.extend(quote!(pub use super::#module::#name;));
            continue;
        }
        code.extend(definition(element, variants));
        for (module, old) in ancestors.iter().filter(|(_, old)| old.iter().all(|value| variants.contains(value))) {
            let module = format_ident!("{module}");
            let values = old.iter().map(|variant| type_name(&variant.text));
            code.extend(quote! {
                impl From<super::#module::#name> for #name {
                    fn from(value: super::#module::#name) -> Self {
                        match value { #(super::#module::#name::#values => Self::#values,)* }
                    }
                }
            });
        }
    }
    code
}

/// The distinct earlier definitions of this enumeration, with the module that defines each.
fn ancestors<'a>(element: &Element, earlier: &'a [Schema]) -> Vec<(&'a str, &'a Vec<Variant>)> {
    let mut found: Vec<(&str, &Vec<Variant>)> = Vec::new();
    for schema in earlier {
        if let Some(old) = schema.elements().into_iter().find(|old| old.name == element.name)
            && let Content::Enumeration(variants) = &old.content
            && found.iter().all(|(_, known)| *known != variants)
        {
            found.push((&schema.module, variants));
        }
    }
    found
}

fn definition(element: &Element, variants: &[Variant]) -> TokenStream {
    let (name, doc) = (type_name(&element.name), rustdoc(&element.doc));
    let texts: Vec<_> = variants.iter().map(|variant| &variant.text).collect();
    let values: Vec<_> = texts.iter().map(|text| type_name(text)).collect();
    let docs = variants.iter().map(|variant| rustdoc(&variant.doc));
    quote! {
        #doc
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum #name {
            #(#docs #values,)*
        }

        impl #name {
            /// Every value, in the schema's order.
            pub const ALL: &'static [Self] = &[#(Self::#values),*];

            /// The value as XML spells it.
            pub const fn name(self) -> &'static str {
                match self { #(Self::#values => #texts,)* }
            }
        }

        impl xml::Enumeration for #name {
            const NAMES: &'static [&'static str] = &[#(#texts),*];

            #[inline]
            fn as_str(self) -> &'static str {
                self.name()
            }

            #[inline]
            fn from_name(name: &str) -> Option<Self> {
                match name { #(#texts => Some(Self::#values),)* _ => None }
            }
        }

        impl std::fmt::Display for #name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for #name {
            type Err = xml::UnknownValue;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                xml::Enumeration::parse(text)
            }
        }
    }
}
