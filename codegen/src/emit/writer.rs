//! The writer: each struct's attributes and children, in the schema's order, handed to a sink.

use super::{Holder, branch_names, ident};
use crate::schema::simple::Simple;
use crate::schema::{Attribute, Element, Group, Particle, Schema, Term, XML};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    let with_groups = |element: &Element| {
        let owner = Owner { element, own: &schema.namespace };
        let groups = element.groups().into_iter().map(|group| write_impl(&group.rust, owner.group(group)));
        std::iter::once(write_impl(&element.rust.name, owner.record())).chain(groups).collect::<TokenStream>()
    };
    schema.records().map(with_groups).collect()
}

fn write_impl(name: &str, body: TokenStream) -> TokenStream {
    let (name, sink) = (ident(name), ident(if body.is_empty() { "_sink" } else { "sink" }));
    quote! {
        impl<T> xml::Write<T> for #name<T> {
            #[inline]
            fn write(&self, #sink: &mut impl xml::Sink<T>) { #body }
        }
    }
}

struct Owner<'a> {
    element: &'a Element,
    /// The schema's namespace.
    own: &'a str,
}

impl Owner<'_> {
    fn record(&self) -> TokenStream {
        let element = self.element;
        let attributes = element.attributes.iter().enumerate().map(attribute);
        let others = element.other_attributes.iter().map(|_| ident(&element.rust.others_field));
        let text = element.text().map(|simple| {
            each(&element.rust.text_field, Holder::Required, &value(simple, &tag("#text", "", "", false)))
        });
        let children = self.sequence(element.particles());
        quote!(#(#attributes)* #(sink.other_attributes(&self.#others);)* #text #children)
    }

    fn group(&self, group: &Group) -> TokenStream {
        if !group.is_choice {
            return self.sequence(&group.particles);
        }
        let arms = group.particles.iter().zip(branch_names(&group.particles)).map(|(branch, variant)| {
            match (Holder::of(branch), self.term(&branch.term)) {
                (Holder::Required, write) => quote!(Self::#variant(value) => #write,),
                (_, write) => quote!(Self::#variant(values) => for value in values.iter() { #write; },),
            }
        });
        quote!(match self { #(#arms)* })
    }

    fn sequence(&self, particles: &[Particle]) -> TokenStream {
        particles
            .iter()
            .map(|particle| each(&particle.field, Holder::of(particle), &self.term(&particle.term)))
            .collect()
    }

    fn term(&self, term: &Term) -> TokenStream {
        let child = match term {
            Term::Element(child) => child,
            Term::Any(_) => return quote!(sink.markup(value)),
            Term::Group(_) => return quote!(xml::Write::write(value, sink)),
        };
        let (name, indent) = (&child.name, "  ".repeat(self.element.rust.depth + 1));
        let namespace = (child.foreign != self.element.foreign).then(|| child.foreign.as_deref().unwrap_or(self.own));
        let open = format!(
            "\n{indent}<{name}{}>",
            namespace.map(|namespace| declaration("xmlns", namespace)).unwrap_or_default()
        );
        let close = if child.particles().is_empty() { format!("</{name}>") } else { format!("\n{indent}</{name}>") };
        let repeats = self.element.children().iter().any(|known| known.term.has_name_of(term) && known.max > 1);
        let tag = tag(name, &open, &close, repeats);
        child.leaf().map_or_else(|| quote!(sink.record(#tag, value)), |simple| value(simple, &tag))
    }
}

fn attribute((slot, attribute): (usize, &Attribute)) -> TokenStream {
    let label = attribute.label();
    let open = match attribute.namespace.as_str() {
        "" | XML => format!(" {label}=\""),
        namespace => format!("{} a{slot}:{label}=\"", declaration(&format!("xmlns:a{slot}"), namespace)),
    };
    let (tag, write) = (tag(&format!("@{label}"), &open, "\"", false), value(&attribute.value, &quote!(tag)));
    each(&attribute.field, Holder::single(attribute.required), &quote!(sink.attribute(#tag, |sink, tag| #write)))
}

pub(super) fn declaration(attribute: &str, value: &str) -> String {
    format!(" {attribute}=\"{}\"", escape(value).replace('"', "&quot;").replace('\n', "&#10;").replace('\t', "&#9;"))
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#13;")
}

fn tag(name: &str, open: &str, close: &str, repeats: bool) -> TokenStream {
    quote!(&xml::Tag { name: #name, open: #open, close: #close, repeats: #repeats })
}

fn value(simple: &Simple, tag: &TokenStream) -> TokenStream {
    if simple.is_enum() { quote!(sink.token(#tag, value)) } else { quote!(sink.text(#tag, value)) }
}

/// Runs `write` with each `value` in a field.
fn each(field: &str, holder: Holder, write: &TokenStream) -> TokenStream {
    let field = ident(field);
    match holder {
        Holder::OneOrMore | Holder::Vec => quote!(for value in self.#field.iter() { #write; }),
        Holder::Required => quote!(if let Some(value) = &self.#field.0 { #write; }),
        Holder::Option => quote!(if let Some(value) = &self.#field { #write; }),
    }
}
