//! The fast reader: straight-line code that expects each tag in the schema's order.

use super::{Holder, bound, branch_names, ident, rules, static_name, typed};
use crate::schema::simple::Simple;
use crate::schema::{Content, Element, Group, Particle, Schema, Term};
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
        let name = ident(&element.rust.name);
        let (fields, may_be_empty) =
            (self.fields(element.particles()), element.particles().iter().all(|particle| particle.min == 0));
        let rest = element.has_attributes().then(|| quote!(..Self::default()));
        let with_text = |simple: &Simple, text: TokenStream| {
            let (field, table) = (ident(&element.rust.text_field), static_name(&simple.rust, "VALUE"));
            let value = typed(simple, quote!(#table.admit(#text)?));
            quote!(Self { #field: xml::Required(Some(#value)), #rest })
        };
        let (start, full, empty) = match &element.content {
            Content::Text(simple) => {
                (quote!(), with_text(simple, quote!(xml::Scan::scan(scanner)?)), with_text(simple, quote!("".into())))
            }
            Content::Elements(none) if none.is_empty() => {
                (quote!(scanner.nothing()?;), quote!(Self::default()), quote!(Self::default()))
            }
            Content::Elements(_) => {
                (quote!(scanner.next_tag()?;), quote!(Self { #fields #rest }), quote!(Self::default()))
            }
        };
        let methods = if element.has_attributes() {
            let rules = static_name(&element.rust.name, "RULES");
            let body = |start: &TokenStream, record: &TokenStream| {
                quote! {
                    let attributes = scanner.attributes(&#rules)?;
                    #start
                    let mut record = #record;
                    xml::Read::set_attributes(&mut record, attributes);
                    Some(record)
                }
            };
            let (full, empty) = (body(&start, &full), may_be_empty.then(|| body(&quote!(), &empty)).into_iter());
            quote! {
                fn scan(scanner: &mut xml::Scanner<'a>) -> Option<Self> { #full }
                #(fn scan_empty(scanner: &mut xml::Scanner<'a>) -> Option<Self> { #empty })*
                fn has_attributes() -> bool { true }
            }
        } else {
            let empty = may_be_empty.then_some(empty).into_iter();
            quote! {
                #[inline]
                fn scan(scanner: &mut xml::Scanner<'a>) -> Option<Self> { #start Some(#full) }
                #(fn empty() -> Option<Self> { Some(#empty) })*
            }
        };
        quote!(impl<'a> xml::Scan<'a> for #name<xml::Text<'a>> { #methods })
    }

    fn group(&self, group: &Group) -> TokenStream {
        let name = ident(&group.rust);
        let body = if group.is_choice {
            let branches = group.particles.iter().zip(branch_names(&group.particles)).map(|(branch, variant)| {
                let (sees, is_single) = (sees(&branch.term), Holder::of(branch) == Holder::Required);
                let (take, run) = (self.take(&branch.term), self.run(branch));
                let value = if is_single { take } else { quote!(#run.map(xml::OneOrMore)) };
                quote!(if #sees { #value.map(Self::#variant) } else)
            });
            quote!(#(#branches)* { None })
        } else {
            let fields = self.fields(&group.particles);
            quote!(Some(Self { #fields }))
        };
        quote! {
            impl<'a> xml::Scan<'a> for #name<xml::Text<'a>> {
                fn scan(scanner: &mut xml::Scanner<'a>) -> Option<Self> { #body }
            }
        }
    }

    fn fields(&self, sequence: &[Particle]) -> TokenStream {
        let fields = sequence.iter().map(|particle| (ident(&particle.field), self.field(particle)));
        fields.map(|(field, value)| quote!(#field: #value,)).collect()
    }

    fn field(&self, particle: &Particle) -> TokenStream {
        let (term, holder) = (&particle.term, Holder::of(particle));
        let is_plain = self.element.is_plain(particle) && !term.element().is_some_and(Element::has_attributes);
        let (tag, sees, take, run) = (term.name(), sees(term), self.take(term), self.run(particle));
        match (term, holder) {
            (Term::Any(wildcard), _) if is_plain => {
                let namespace = wildcard.namespaces.to_string();
                quote!(scanner.any(#namespace)?)
            }
            (_, Holder::OneOrMore) if is_plain => quote!(scanner.one_or_more(#tag)?),
            (_, Holder::Vec) if is_plain => quote!(scanner.repeated(#tag)?),
            (_, Holder::Required) if is_plain => quote!(scanner.required(#tag)?),
            (_, Holder::Option) if is_plain => quote!(scanner.optional(#tag)?),
            (_, Holder::OneOrMore) => quote!(xml::OneOrMore(#run?)),
            (_, Holder::Vec) => quote!(#run?),
            (_, Holder::Required) => quote!(if #sees { xml::Required(Some(#take?)) } else { return None }),
            (_, Holder::Option) => quote!(if #sees { Some(#take?) } else { None }),
        }
    }

    fn run(&self, particle: &Particle) -> TokenStream {
        let (min, max, sees, take) =
            (bound(particle.min), bound(particle.max), sees(&particle.term), self.take(&particle.term));
        let take = if particle.term.group().is_some() { quote!(xml::Scan::scan) } else { quote!(|scanner| #take) };
        quote!(scanner.run((#min, #max), |scanner| #sees, #take))
    }

    /// Reads one occurrence of a term that has been seen.
    fn take(&self, term: &Term) -> TokenStream {
        let (name, default) = (term.name(), self.namespace);
        let element = match term {
            Term::Element(element) => element,
            Term::Any(_) => return quote!(scanner.take_any(#default)),
            Term::Group(_) => return quote!(xml::Scan::scan(scanner)),
        };
        let take = match &element.foreign {
            Some(namespace) => quote!(scanner.take_in(#namespace)),
            None if element.has_attributes() => quote!(scanner.take_in(NAMESPACE)),
            None => quote!(scanner.take(#name)),
        };
        let Some(simple) = element.refined_leaf() else { return take };
        let table = static_name(&simple.rust, "VALUE");
        let token = simple.is_enum().then(|| quote!(.map(|text| #table.token(text))));
        quote!(#take.and_then(|text| #table.admit(text)) #token)
    }
}

/// Whether the next tag can start `term`.
fn sees(term: &Term) -> TokenStream {
    let tests = term.first().into_iter().map(|first| {
        let name = first.name();
        match (first, first.element().and_then(|element| element.foreign.as_ref())) {
            (Term::Any(wildcard), _) => {
                let namespaces = rules::namespaces(&wildcard.namespaces);
                quote!(scanner.sees_any(#namespaces))
            }
            (_, Some(namespace)) => quote!(scanner.sees_in(#namespace, #name)),
            (_, None) => quote!(scanner.sees(#name)),
        }
    });
    quote!(#(#tests)||*)
}
