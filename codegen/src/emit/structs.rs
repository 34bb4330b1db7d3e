//! A raw struct for each element that holds elements or has attributes, and a type for each group.

use super::{Holder, branch_names, ident, rustdoc};
use crate::schema::simple::Simple;
use crate::schema::{Element, Group, Particle, Schema, Term};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    let groups = schema.records().flat_map(Element::groups);
    schema
        .records()
        .map(record)
        .chain(groups.map(|group| if group.is_choice { choice(group) } else { sequence(group) }))
        .collect()
}

struct Field<'a> {
    name: Ident,
    doc: &'a str,
    holder: Holder,
    item: TokenStream,
}

impl<'a> Field<'a> {
    fn of(particle: &'a Particle) -> Self {
        let item = match &particle.term {
            Term::Element(element) => element.leaf().map_or_else(|| generic(&element.rust.name), value_type),
            Term::Any(_) => quote!(T),
            Term::Group(group) => generic(&group.rust),
        };
        Self { name: ident(&particle.field), doc: particle.term.doc(), holder: Holder::of(particle), item }
    }

    fn held(&self) -> TokenStream {
        let item = &self.item;
        match self.holder {
            Holder::OneOrMore => quote!(xml::OneOrMore<#item>),
            Holder::Vec => quote!(Vec<#item>),
            Holder::Required => quote!(xml::Required<#item>),
            Holder::Option => quote!(Option<#item>),
        }
    }

    fn declaration(&self) -> TokenStream {
        let (doc, name, held) = (rustdoc(self.doc), &self.name, self.held());
        quote!(#doc pub #name: #held,)
    }

    fn is_blank(&self) -> TokenStream {
        let name = &self.name;
        match self.holder {
            Holder::OneOrMore | Holder::Vec => quote!(self.#name.is_empty()),
            Holder::Required => quote!(self.#name.0.is_none()),
            Holder::Option => quote!(self.#name.is_none()),
        }
    }
}

fn generic(name: &str) -> TokenStream {
    let name = ident(name);
    quote!(#name<T>)
}

fn value_type(simple: &Simple) -> TokenStream {
    let name = ident(&simple.rust);
    if simple.is_enum() { quote!(xml::Token<#name, T>) } else { quote!(T) }
}

fn record(element: &Element) -> TokenStream {
    let attributes = element.attributes.iter().map(|attribute| Field {
        name: ident(&attribute.field),
        doc: &attribute.doc,
        holder: Holder::single(attribute.required),
        item: value_type(&attribute.value),
    });
    let others = element.other_attributes.as_ref().map(|_| Field {
        name: ident(&element.rust.others_field),
        doc: "The attributes that the schema admits without naming them.",
        holder: Holder::Vec,
        item: quote!(xml::OtherAttribute<T>),
    });
    let text = element.text().map(|simple| Field {
        name: ident(&element.rust.text_field),
        doc: "The element's text.",
        holder: Holder::Required,
        item: value_type(simple),
    });
    let fields: Vec<_> =
        attributes.chain(others).chain(text).chain(element.particles().iter().map(Field::of)).collect();
    let (name, doc) = (ident(&element.rust.name), rustdoc(&element.doc));
    let (declarations, blanks) = (fields.iter().map(Field::declaration), fields.iter().map(Field::is_blank));
    if fields.is_empty() {
        return quote! {
            #doc
            #[derive(Clone, Default, PartialEq)]
            pub struct #name<T> { text: std::marker::PhantomData<T> }
        };
    }
    quote! {
        #doc
        #[derive(Clone, Default, PartialEq)]
        pub struct #name<T> { #(#declarations)* }

        impl<T> #name<T> {
            /// Whether it holds nothing at all.
            #[inline]
            pub fn is_blank(&self) -> bool {
                #(#blanks)&&*
            }
        }
    }
}

fn sequence(group: &Group) -> TokenStream {
    let (name, doc) = (ident(&group.rust), rustdoc(&group.doc));
    let declarations = group.particles.iter().map(|particle| Field::of(particle).declaration());
    quote! {
        #doc
        #[derive(Clone, Default, PartialEq)]
        pub struct #name<T> { #(#declarations)* }
    }
}

fn choice(group: &Group) -> TokenStream {
    let (name, doc) = (ident(&group.rust), rustdoc(&group.doc));
    let variants = group.particles.iter().map(Field::of).zip(branch_names(&group.particles)).map(|(field, variant)| {
        let (doc, held) =
            (rustdoc(field.doc), if field.holder == Holder::Required { field.item } else { field.held() });
        quote!(#doc #variant(#held),)
    });
    quote! {
        #doc
        #[derive(Clone, PartialEq)]
        #[allow(clippy::enum_variant_names, clippy::large_enum_variant, reason = "the schema decides them")]
        pub enum #name<T> { #(#variants)* }
    }
}
