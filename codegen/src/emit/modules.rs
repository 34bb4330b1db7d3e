//! The one file to include, which names all the others.

use super::{ident, rustdoc};
use crate::schema::Schema;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schemas: &[Schema]) -> TokenStream {
    let modules = schemas.iter().map(|Schema { module, namespace, root, .. }| {
        let (name, file) = (ident(module), format!("{module}.rs"));
        let doc = rustdoc(&format!("The `{}` of the namespace `{namespace}`.", root.name));
        quote! {
            #doc
            pub mod #name {
                use super::xml;
                include!(#file);
            }
        }
    });
    quote! {
        include!("elements.rs");
        #(#modules)*
    }
}
