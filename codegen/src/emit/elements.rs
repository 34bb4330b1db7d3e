//! One enum of the element names of all versions, for paths that the compiler checks.

use super::{field_name, type_name};
use crate::model::Schema;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

pub(crate) fn generate(schemas: &[Schema]) -> TokenStream {
    let mut repeats: BTreeMap<&str, bool> = BTreeMap::new();
    for element in schemas.iter().flat_map(|schema| schema.root.descendants()) {
        *repeats.entry(&element.name).or_default() |= element.repeats;
    }
    let names: Vec<_> = repeats.keys().collect();
    let variants: Vec<_> = names.iter().map(|name| type_name(name)).collect();
    let fields = names.iter().map(|name| field_name(name));
    let docs: Vec<_> = names.iter().map(|name| format!(" `<{name}>`")).collect();
    let repeats = repeats.values();
    quote! {
        /// The name of an element, in any version.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Element {
            #(#[doc = #docs] #variants,)*
        }

        impl Element {
            /// The name as XML spells it.
            pub const fn name(self) -> &'static str {
                match self { #(Self::#variants => #names,)* }
            }

            /// The element that XML spells this way.
            pub fn from_name(name: &str) -> Option<Self> {
                match name { #(#names => Some(Self::#variants),)* _ => None }
            }

            /// Whether it may occur more than once in its parent.
            pub const fn repeats(self) -> bool {
                match self { #(Self::#variants => #repeats,)* }
            }
        }

        /// Each element under the name of the field that holds it, for use in macros.
        #[allow(non_upper_case_globals)]
        pub mod field {
            use super::Element;
            #(#[doc = #docs] pub const #fields: Element = Element::#variants;)*
        }
    }
}
