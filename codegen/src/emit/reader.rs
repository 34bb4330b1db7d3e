//! The general reader: where each child and attribute of a parsed element goes.

use super::{Holder, branch_names, ident, number, static_name, typed};
use crate::schema::{Element, Group, Particle, Schema, Term};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    let with_groups = |element: &Element| {
        let owner = Owner { element, namespace: element.foreign.as_ref().unwrap_or(&schema.namespace) };
        let groups = element.groups().into_iter().map(|group| owner.group(group));
        std::iter::once(owner.record()).chain(groups).collect::<TokenStream>()
    };
    schema.records().map(with_groups).collect()
}

struct Owner<'a> {
    element: &'a Element,
    namespace: &'a str,
}

impl Owner<'_> {
    fn record(&self) -> TokenStream {
        let element = self.element;
        let (name, shape) = (ident(&element.rust.name), static_name(&element.rust.name, "SHAPE"));
        let read_child = match self.store_each(element.particles(), &quote!(self)) {
            Some(body) => {
                quote!((&mut self, slot: usize, node: xml::Node<'_, 'a>, reader: &mut xml::Reader<'_>) { #body })
            }
            None => quote!((&mut self, _: usize, _: xml::Node<'_, 'a>, _: &mut xml::Reader<'_>) {}),
        };
        let rules = (!element.fits_shape()).then(|| static_name(&element.rust.name, "RULES")).into_iter();
        let set_attributes = element.has_attributes().then(|| set_attributes(element));
        let set_text = element.text().map(|simple| {
            let (field, value) = (ident(&element.rust.text_field), typed(simple, quote!(text)));
            quote!(fn set_text(&mut self, text: xml::Text<'a>) { self.#field.0 = Some(#value); })
        });
        quote! {
            impl<'a> xml::Read<'a> for #name<xml::Text<'a>> {
                fn shape() -> &'static xml::Shape {
                    &#shape
                }

                fn read_child #read_child
                #(fn rules() -> Option<&'static xml::table::Rules> { Some(&#rules) })*
                #set_attributes
                #set_text
            }
        }
    }

    fn group(&self, group: &Group) -> TokenStream {
        let name = ident(&group.rust);
        let body = if group.is_choice {
            let arms = group.particles.iter().zip(branch_names(&group.particles)).map(|(branch, variant)| {
                let once = quote!(Self::#variant);
                match (Holder::of(branch), self.value(branch)) {
                    (Holder::Required, value) if branch.term.group().is_some() => quote!(*group = #value.map(#once)),
                    (Holder::Required, value) => quote!(*group = Some(#once(#value))),
                    (_, value) => {
                        let add = if branch.term.group().is_some() { quote!(extend) } else { quote!(push) };
                        quote!({
                            let mut values = if let Some(#once(values)) = group.take() { values } else { xml::OneOrMore::default() };
                            values.#add(#value);
                            *group = Some(#once(values));
                        })
                    }
                }
            });
            by_slot(arms.collect())
        } else {
            let store = self.store_each(&group.particles, &quote!(group));
            Some(quote!(let group = group.get_or_insert_default(); #store))
        };
        quote! {
            impl<'a> xml::table::ReadGroup<'a> for #name<xml::Text<'a>> {
                fn read_child(group: &mut Option<Self>, slot: usize, node: xml::Node<'_, 'a>, reader: &mut xml::Reader<'_>) {
                    #body
                }
            }
        }
    }

    fn store_each(&self, sequence: &[Particle], target: &TokenStream) -> Option<TokenStream> {
        let stores = sequence.iter().map(|particle| {
            let (field, value, is_group) =
                (ident(&particle.field), self.value(particle), particle.term.group().is_some());
            let some = if is_group { value.clone() } else { quote!(Some(#value)) };
            match Holder::of(particle) {
                Holder::Required => quote!(#target.#field.0 = #some),
                Holder::Option => quote!(#target.#field = #some),
                _ if is_group => quote!(#target.#field.extend(#value)),
                _ => quote!(#target.#field.push(#value)),
            }
        });
        by_slot(stores.collect())
    }

    /// For a group this is an `Option`.
    fn value(&self, particle: &Particle) -> TokenStream {
        let namespace = self.namespace;
        match &particle.term {
            Term::Element(element) => match (element.refined_leaf(), element.leaf()) {
                (Some(simple), _) => typed(simple, quote!(reader.text(node))),
                (_, Some(simple)) if simple.is_enum() => quote!(xml::Token::new(reader.text(node))),
                (_, Some(_)) => quote!(reader.text(node)),
                (_, None) => quote!(reader.record(node)),
            },
            Term::Any(_) if self.element.is_plain(particle) => quote!(reader.markup(node)),
            Term::Any(_) => quote!(reader.excerpt(node, #namespace)),
            Term::Group(_) => quote!(reader.group(node)),
        }
    }
}

fn by_slot(arms: Vec<TokenStream>) -> Option<TokenStream> {
    let slots = (0..arms.len()).map(number);
    match &arms[..] {
        [] => None,
        [only] => Some(quote!(if slot == 0 { #only; })),
        _ => Some(quote!(match slot { #(#slots => #arms,)* _ => {} })),
    }
}

fn set_attributes(element: &Element) -> TokenStream {
    let declared = element.attributes.iter().enumerate().map(|(slot, attribute)| {
        let (slot, field, token) = (number(slot), ident(&attribute.field), typed(&attribute.value, quote!(text)));
        let typed = attribute.value.is_enum().then(|| quote!(.map(|text| #token)));
        let place = if attribute.required { quote!(self.#field.0) } else { quote!(self.#field) };
        quote!(#place = attributes.take(#slot) #typed;)
    });
    let others = element.other_attributes.iter().map(|_| ident(&element.rust.others_field));
    let mutability = (!element.attributes.is_empty()).then(|| quote!(mut));
    quote! {
        fn set_attributes(&mut self, #mutability attributes: xml::table::Attributes<'a>) {
            #(#declared)*
            #(self.#others = attributes.others;)*
        }
    }
}
