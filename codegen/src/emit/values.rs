//! Tables for the simple types that a shape cannot give.

use super::{number, option, static_name};
use crate::pattern::Pattern;
use crate::schema::Schema;
use crate::schema::simple::{Facet, Simple};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    let types = schema.elements().into_iter().flat_map(|element| {
        let text = if element.has_attributes() { element.text() } else { element.refined_leaf() };
        element.attributes.iter().map(|attribute| &attribute.value).chain(text)
    });
    let tables = types.map(|simple| {
        let (name, table) = (static_name(&simple.rust, "VALUE"), table(simple));
        quote!(static #name: xml::table::Simple = #table;)
    });
    tables.collect()
}

fn table(simple: &Simple) -> TokenStream {
    let (name, is_builtin, default) = (&simple.builtin, *simple.is_builtin, option(simple.default.as_ref()));
    let (datatype, white_space) = (simple.datatype(), simple.white_space);
    let (datatype, white_space) = (format_ident!("{datatype:?}"), format_ident!("{white_space:?}"));
    let item = simple.item.as_deref().map(table).map(|item| quote!((&#item)));
    let facets = simple.all_facets();
    let facets = facets.iter().map(facet);
    quote! {
        xml::table::Simple {
            name: #name,
            is_builtin: #is_builtin,
            datatype: xml::table::Datatype::#datatype #item,
            white_space: xml::table::WhiteSpace::#white_space,
            facets: &[#(xml::table::Facet::#facets),*],
            default: #default,
        }
    }
}

fn facet(facet: &Facet) -> TokenStream {
    let counted = |name: TokenStream, count: &usize| {
        let count = number(*count);
        quote!(#name(#count))
    };
    match facet {
        Facet::MinLength(length) => counted(quote!(MinLength), length),
        Facet::MaxLength(length) => counted(quote!(MaxLength), length),
        Facet::TotalDigits(digits) => counted(quote!(TotalDigits), digits),
        Facet::FractionDigits(digits) => counted(quote!(FractionDigits), digits),
        Facet::MinInclusive(bound) => quote!(MinInclusive(#bound)),
        Facet::MinExclusive(bound) => quote!(MinExclusive(#bound)),
        Facet::MaxInclusive(bound) => quote!(MaxInclusive(#bound)),
        Facet::MaxExclusive(bound) => quote!(MaxExclusive(#bound)),
        Facet::OneOf(values) => quote!(OneOf(&[#(#values),*])),
        Facet::Pattern(pattern) => {
            let (source, matcher) = (&pattern.source, matcher(pattern));
            quote!(Pattern(#source, xml::table::Matcher::#matcher))
        }
    }
}

fn matcher(pattern: &Pattern) -> TokenStream {
    let Some(positions) = pattern.positions() else {
        let translated = &pattern.translated;
        return quote!(Regex({
            static REGEX: xml::table::Regex = xml::table::Regex::new(#translated);
            &REGEX
        }));
    };
    // A class such as `\d` has many ranges, and tends to recur.
    let mut classes = positions.clone();
    classes.sort();
    classes.dedup();
    let name = |ranges| format_ident!("CLASS_{}", classes.binary_search(ranges).unwrap_or_default());
    let definitions = classes.iter().map(|ranges| {
        let (name, ranges) = (name(ranges), ranges.iter().map(|(first, last)| quote!((#first, #last))));
        quote!(const #name: &[(char, char)] = &[#(#ranges),*];)
    });
    let positions = positions.iter().map(name);
    quote!(Fixed({ #(#definitions)* &[#(#positions),*] }))
}
