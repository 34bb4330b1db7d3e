//! An enum for each enumeration. Versions that agree on one share the type.

use super::{ident, rustdoc, variant_names};
use crate::schema::Schema;
use crate::schema::simple::{Simple, Variant};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema, earlier: &[Schema]) -> TokenStream {
    let mut code = TokenStream::new();
    for (simple, doc) in schema.simple_types().into_iter().filter(|(simple, _)| simple.is_enum()) {
        let (name, ancestors) = (ident(&simple.rust), ancestors(simple, earlier));
        if let Some((module, _)) = ancestors.iter().find(|(_, old)| old.variants == simple.variants) {
            let module = ident(module);
            code.extend(quote!(pub use super::#module::#name;));
            continue;
        }
        code.extend(definition(simple, doc));
        let names = variant_names(simple);
        let same = |old: &Variant| simple.variants.iter().position(|new| new == old).map(|index| &names[index]);
        for (module, old) in ancestors {
            let Some(values) = old.variants.iter().map(same).collect::<Option<Vec<_>>>() else { continue };
            let (module, old_values) = (ident(module), variant_names(old));
            code.extend(quote! {
                impl std::convert::From<super::#module::#name> for #name {
                    fn from(value: super::#module::#name) -> Self {
                        match value { #(super::#module::#name::#old_values => Self::#values,)* }
                    }
                }
            });
        }
    }
    code
}

/// The enumeration of `schema` that has the name of this one.
pub(super) fn namesake<'a>(simple: &Simple, schema: &'a Schema) -> Option<&'a Simple> {
    schema
        .simple_types()
        .into_iter()
        .map(|(other, _)| other)
        .find(|other| other.is_enum() && *other.rust == *simple.rust)
}

/// The distinct earlier definitions of this enumeration, with the module that defines each.
fn ancestors<'a>(simple: &Simple, earlier: &'a [Schema]) -> Vec<(&'a str, &'a Simple)> {
    let mut found: Vec<(&str, &Simple)> = Vec::new();
    for schema in earlier {
        if let Some(old) = namesake(simple, schema)
            && found.iter().all(|(_, known)| known.variants != old.variants)
        {
            found.push((&schema.module, old));
        }
    }
    found
}

fn definition(simple: &Simple, doc: &str) -> TokenStream {
    let (name, doc, values) = (ident(&simple.rust), rustdoc(doc), variant_names(simple));
    let texts: Vec<_> = simple.variants.iter().map(|variant| &variant.text).collect();
    let docs = simple.variants.iter().map(|variant| rustdoc(&variant.doc));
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

            fn from_str(text: &str) -> std::result::Result<Self, xml::UnknownValue> {
                xml::Enumeration::parse(text)
            }
        }
    }
}
