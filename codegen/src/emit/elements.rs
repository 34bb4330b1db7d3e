//! One enum of the element names of all versions, for paths that the compiler checks.

use super::{distinct_type_names, ident};
use crate::schema::{Schema, names};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// Each name, and whether it repeats anywhere.
fn repeats(schemas: &[Schema]) -> BTreeMap<&str, bool> {
    let mut repeats: BTreeMap<&str, bool> = BTreeMap::new();
    for schema in schemas {
        repeats.entry(&schema.root.name).or_default();
        for child in schema.records().flat_map(|element| element.children()) {
            *repeats.entry(child.term.name()).or_default() |= child.max > 1;
        }
    }
    repeats
}

/// The enum's variant for each name.
pub(super) fn variants(schemas: &[Schema]) -> BTreeMap<&str, Ident> {
    let repeats = repeats(schemas);
    repeats.keys().copied().zip(distinct_type_names(repeats.keys().copied())).collect()
}

pub(crate) fn generate(schemas: &[Schema]) -> TokenStream {
    let (names, variants): (Vec<_>, Vec<_>) = variants(schemas).into_iter().unzip();
    let mut scope = names::Scope::default();
    let fields = names.iter().map(|name| ident(&scope.claim(&[&names::snake(name)])));
    let docs: Vec<_> = names.iter().map(|name| format!(" `<{name}>`")).collect();
    let repeats = repeats(schemas).into_values();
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
