//! Tables for the attributes, bounds and groups that a shape cannot give.

use super::{bound, number, option, static_name};
use crate::schema::{Attribute, Child, Content, Element, Namespaces, Particle, Schema, Term};
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn generate(schema: &Schema) -> TokenStream {
    schema.records().filter(|element| !element.fits_shape()).map(rules).collect()
}

fn rules(element: &Element) -> TokenStream {
    let name = static_name(&element.rust.name, "RULES");
    let attributes = element.attributes.iter().map(|Attribute { namespace, name, required, default, value, .. }| {
        let (default, value) = (option(default.as_ref()), static_name(&value.rust, "VALUE"));
        quote!(xml::table::Attribute { namespace: #namespace, name: #name, required: #required, default: #default, value: &#value })
    });
    let others = option(element.other_attributes.as_ref().map(namespaces));
    let content = match &element.content {
        Content::Text(simple) => {
            let value = static_name(&simple.rust, "VALUE");
            quote!(Text(&#value))
        }
        Content::Elements(sequence) => {
            let sequence = particles(sequence, &element.children());
            quote!(Elements(#sequence))
        }
    };
    quote! {
        static #name: xml::table::Rules = xml::table::Rules {
            attributes: &[#(#attributes),*],
            other_attributes: #others,
            content: xml::table::Content::#content,
        };
    }
}

fn particles(list: &[Particle], children: &[Child<'_>]) -> TokenStream {
    let list = list.iter().map(|particle| {
        let child = children.iter().position(|child| child.term.has_name_of(&particle.term)).map(number);
        let term = match &particle.term {
            Term::Element(element) => {
                let namespace = option(element.foreign.as_ref());
                let value = element.refined_leaf().map(|simple| static_name(&simple.rust, "VALUE"));
                let value = option(value.map(|value| quote!(&#value)));
                quote!(Element { child: #child, namespace: #namespace, value: #value })
            }
            Term::Any(wildcard) => {
                let namespaces = namespaces(&wildcard.namespaces);
                quote!(Any { child: #child, namespaces: #namespaces })
            }
            Term::Group(group) => {
                let members = particles(&group.particles, children);
                if group.is_choice { quote!(Choice(#members)) } else { quote!(Sequence(#members)) }
            }
        };
        let (min, max) = (bound(particle.min), bound(particle.max));
        quote!(xml::table::Particle { term: xml::table::Term::#term, min: #min, max: #max })
    });
    quote!(&[#(#list),*])
}

pub(super) fn namespaces(namespaces: &Namespaces) -> TokenStream {
    match namespaces {
        Namespaces::Listed(named) => quote!(xml::table::Namespaces::Listed(&[#(#named),*])),
        Namespaces::Except(named) => quote!(xml::table::Namespaces::Except(&[#(#named),*])),
    }
}
