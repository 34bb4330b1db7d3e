//! Each element in outline, as static tables. For most that is all the general reader needs.

use super::{elements, ident, option, static_name};
use crate::outline;
use crate::schema::simple::Simple;
use crate::schema::{Child, Element, Schema, Term};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub(crate) fn generate(schema: &Schema, all: &[Schema]) -> TokenStream {
    let namespace = &schema.namespace;
    let root = static_name(&schema.root.rust.name, "SHAPE");
    let shapes = schema.elements().into_iter().map(shape);
    let mut leaves = schema.elements();
    leaves.retain(|element| element.leaf().is_some_and(|simple| !simple.is_enum()) && !element.rust.has_namesake);
    let variants = elements::variants(all);
    let leaf_names = leaves.iter().map(|leaf| &variants[leaf.name.as_str()]);
    let leaf_shapes = leaves.iter().map(|leaf| static_name(&leaf.rust.name, "SHAPE"));
    quote! {
        /// This version's XML namespace.
        pub const NAMESPACE: &str = #namespace;

        /// This version's schema.
        pub static SCHEMA: xml::Schema = xml::Schema { namespace: NAMESPACE, root: &#root };

        /// The declaration of an element that always holds the same type of text, other than an enumeration.
        #[allow(unreachable_patterns, clippy::match_single_binding, reason = "the schema decides the arms")]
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
    let (name, ident) = (&element.name, static_name(&element.rust.name, "SHAPE"));
    let children = element.children().into_iter().map(child);
    let kind = element.text().map_or_else(|| quote!(xml::Kind::Record(&[#(#children),*])), text_kind);
    quote!(static #ident: xml::Shape = xml::Shape { name: #name, kind: #kind };)
}

fn child(Child { term, min, max }: Child<'_>) -> TokenStream {
    let (required, repeats) = (min > 0, max > 1);
    let shape = if let Term::Any(wildcard) = term {
        let namespaces = wildcard.namespaces.to_string();
        quote!(xml::Shape { name: "any", kind: xml::Kind::Any(#namespaces) })
    } else {
        let shape = term.element().map(|element| static_name(&element.rust.name, "SHAPE"));
        quote!(#shape)
    };
    quote!(xml::Child { shape: &#shape, required: #required, repeats: #repeats })
}

fn text_kind(simple: &Simple) -> TokenStream {
    if simple.is_enum() {
        let name = ident(&simple.rust);
        return quote!(xml::Kind::Enumeration(<#name as xml::Enumeration>::NAMES));
    }
    let base = outline::nearest_builtin(simple);
    let (base, has_default) = (format_ident!("{base:?}"), simple.default.is_some());
    let pattern = option(simple.ascii_pattern().filter(|_| simple.fits_shape()).map(|(pattern, positions)| {
        let source = &pattern.source;
        let positions = positions.iter().map(|ranges| {
            let bounds = ranges.iter().map(|(first, last)| [first, last].map(|c| Literal::byte_character(*c as u8)));
            let ranges = bounds.map(|[first, last]| quote!((#first, #last)));
            quote!(&[#(#ranges),*])
        });
        quote!(xml::Pattern { source: #source, positions: &[#(#positions),*] })
    }));
    quote!(xml::Kind::Text { base: xml::Builtin::#base, pattern: #pattern, has_default: #has_default })
}
