//! The schema as static tables, which drive the general reader's checks.

use super::{static_name, type_name};
use crate::model::{Content, Element, Pattern, Schema};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    let namespace = &schema.namespace;
    let root = static_name(&schema.root.name);
    let shapes = schema.elements().into_iter().map(shape);
    let leaves: Vec<_> =
        schema.elements().into_iter().filter(|leaf| matches!(leaf.content, Content::Text { .. })).collect();
    let leaf_names = leaves.iter().map(|leaf| type_name(&leaf.name));
    let leaf_shapes = leaves.iter().map(|leaf| static_name(&leaf.name));
    quote! {
        /// This version's XML namespace.
        pub const NAMESPACE: &str = #namespace;

        /// This version's schema.
        pub static SCHEMA: xml::Schema = xml::Schema { namespace: NAMESPACE, root: &#root };

        /// The declaration of an element that holds text other than an enumeration.
        pub fn text_shape(element: super::Element) -> Option<&'static xml::Shape> {
            match element {
                #(super::Element::#leaf_names => Some(&#leaf_shapes),)*
                _ => None,
            }
        }

        #(#shapes)*
    }
}

fn shape(element: &Element) -> TokenStream {
    let (name, ident) = (&element.name, static_name(&element.name));
    let kind = match &element.content {
        Content::Text { base, pattern, default } => {
            let base = format_ident!("{base:?}");
            let pattern = pattern.as_ref().map_or(quote!(None), matcher);
            let has_default = default.is_some();
            quote!(xml::Kind::Text { base: xml::Builtin::#base, pattern: #pattern, has_default: #has_default })
        }
        Content::Enumeration(_) => {
            let name = type_name(name);
            quote!(xml::Kind::Enumeration(<#name as xml::Enumeration>::NAMES))
        }
        Content::Record(children) => {
            let children = children.iter().map(|Element { name, required, repeats, .. }| {
                let shape = static_name(name);
                quote!(xml::Child { shape: &#shape, required: #required, repeats: #repeats })
            });
            quote!(xml::Kind::Record(&[#(#children),*]))
        }
        Content::Any(namespace) => quote!(xml::Kind::Any(#namespace)),
    };
    quote!(static #ident: xml::Shape = xml::Shape { name: #name, kind: #kind };)
}

fn matcher(pattern: &Pattern) -> TokenStream {
    let source = &pattern.source;
    let positions = pattern.positions.iter().map(|ranges| {
        let ranges = ranges.iter().map(|range| {
            let (first, last) = (Literal::byte_character(*range.start()), Literal::byte_character(*range.end()));
            quote!((#first, #last))
        });
        quote!(&[#(#ranges),*])
    });
    quote!(Some(xml::Pattern { source: #source, positions: &[#(#positions),*] }))
}
