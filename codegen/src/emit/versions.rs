//! Macros over the list of versions, so that a new one is not typed in wherever all are alike.

use super::{ident, type_name};
use crate::schema::{Schema, Term};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schemas: &[Schema]) -> TokenStream {
    let modules: Vec<_> = schemas.iter().map(|schema| ident(&schema.module)).collect();
    let variants: Vec<_> = schemas.iter().map(|schema| type_name(&schema.module)).collect();
    let numbers = schemas.iter().map(|schema| schema.version().unwrap_or(&schema.module));
    let wildcards = schemas.iter().map(|schema| {
        let wildcards = schema.root.particles().iter().filter(|particle| matches!(particle.term, Term::Any(_)));
        let fields = wildcards.map(|particle| ident(&particle.field));
        quote!(#(#fields)*)
    });
    quote! {
        /// Calls a macro for each version with its module, its variant and the wildcards in its root.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! each_root {
            ($each:ident) => { #($each!(#modules #variants #wildcards);)* };
        }

        /// Calls a macro with a list of each version's module, variant and number.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! each_version {
            ($all:ident) => { $all! { #(#modules #variants #numbers),* } };
        }

        /// Matches an enum that has a variant for each version. `as` names that version's module.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! match_version {
            ($value:expr, $enum:ident $(($inner:pat))? $(as $module:ident)? => $body:expr) => {
                match $value { #($enum::#variants $(($inner))? => { $(use $crate::#modules as $module;)? $body })* }
            };
        }
    }
}
