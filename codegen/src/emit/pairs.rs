//! Pairs each value of an XSD's enumeration with its number in the protobuf definition, and
//! stops where the two disagree.

use super::{field_name, ident, type_name, variant_names};
use crate::schema::builtins::Datatype;
use crate::schema::simple::{Simple, compare};
use crate::schema::{Element, Schema, names};
use proc_macro2::{Literal, TokenStream};
use prost_types::field_descriptor_proto::{Label, Type};
use prost_types::{DescriptorProto, EnumDescriptorProto, FieldDescriptorProto, FileDescriptorProto};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// The field that stands for the root's namespace, and so for no element.
const NAMESPACE_FIELD: &str = "xmlns";

/// `is_whole` says that `schemas` are every version that the definition serves.
pub(crate) fn generate(schemas: &[Schema], file: &FileDescriptorProto, is_whole: bool) -> Result<TokenStream, String> {
    let mut pairing = Pairing {
        file,
        problems: Vec::new(),
        unused: BTreeMap::new(),
        used: BTreeSet::new(),
        enums: BTreeMap::new(),
        lacks: BTreeMap::new(),
        as_text: Vec::new(),
        is_strict: false,
    };
    for (index, schema) in schemas.iter().enumerate() {
        pairing.is_strict = is_whole && index + 1 == schemas.len();
        let (label, root) = (&*schema.label, &schema.root.name);
        match file.message_type.iter().find(|message| key(message.name()) == key(root)) {
            Some(message) => pairing.record(&schema.root, message, &schemas[..=index]),
            None if is_whole => pairing.problems.push(format!("the root of {label} is `{root}`, which has no message")),
            // A borrowed definition may be about something else.
            None => {}
        }
        for (message, problem) in std::mem::take(&mut pairing.as_text) {
            if pairing.lacks.contains_key(&(schema.module.clone(), message)) {
                pairing.problems.push(problem);
            }
        }
    }
    let Pairing { mut problems, unused, used, enums, lacks, .. } = pairing;
    problems.extend(unused.into_iter().filter(|(name, _)| is_whole && !used.contains(name)).map(|(name, kind)| {
        format!("no XSD has the {kind} `{name}`: add it to one, or mark it `[deprecated = true]`")
    }));
    if !problems.is_empty() {
        return Err(format!("this file and the XSDs disagree: {}", problems.join("; ")));
    }
    let (modules, names): (Vec<_>, Vec<_>) = enums.keys().map(|(module, name)| (ident(module), ident(name))).unzip();
    let impls = enums.values();
    let messages = lacks.iter().map(|((module, message), fields)| {
        let (module, message, fields) =
            (ident(module), type_name(message), fields.iter().map(|field| field_name(field)));
        quote!(#module #message [#(#fields)*])
    });
    Ok(quote! {
        #(#impls)*

        /// Calls a macro with the module of each version, each of its messages, and the fields that it lacks.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! each_message {
            ($each:ident) => { #($each!(#messages);)* };
        }

        /// Calls a macro with the module and name of each enum that has numbers.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! each_numbered_enum {
            ($each:ident) => { #($each!(#modules #names);)* };
        }
    })
}

/// A name apart from its case and separators.
fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_uppercase).collect()
}

/// A message's enums share one scope, so a value may carry its enum's name at either end.
fn spellings(value: &str, owner: &str) -> [String; 3] {
    let (value, owner) = (key(&names::spelled_out(value)), key(owner));
    [value.clone(), format!("{value}{owner}"), format!("{owner}{value}")]
}

/// Whether `field` has this default, or none.
fn shares_default(field: &FieldDescriptorProto, simple: &Simple, default: &str) -> bool {
    let default = simple.white_space.apply(default);
    field.default_value.as_ref().is_none_or(|own| match field.r#type() {
        Type::Enum => spellings(&default, Pairing::type_path(field).1).contains(&key(own)),
        _ => *own == default || compare(simple.datatype(), own, &default).is_some_and(|order| order.is_eq()),
    })
}

struct Pairing<'a> {
    file: &'a FileDescriptorProto,
    problems: Vec<String>,
    /// The fields and values that need an XSD to have them, and those that one has.
    unused: BTreeMap<String, &'static str>,
    used: BTreeSet<String>,
    enums: BTreeMap<(String, String), TokenStream>,
    /// The fields of each message that a version has nothing for, by module and message.
    lacks: BTreeMap<(String, String), Vec<String>>,
    /// The messages that stand for a text in this version, and what is wrong if they also stand for parts.
    as_text: Vec<(String, String)>,
    /// Older and borrowed versions may have a string where the definition has a number.
    is_strict: bool,
}

impl<'a> Pairing<'a> {
    /// `element` is of the last of `schemas`.
    fn record(&mut self, element: &Element, message: &DescriptorProto, schemas: &[Schema]) {
        let children = element.children().into_iter().filter_map(|child| {
            child.term.element().map(|inner| (&*inner.name, child.min, child.max, inner.leaf(), Some(inner)))
        });
        let attributes = element.attributes.iter().map(|it| (&*it.name, it.required.into(), 1, Some(&it.value), None));
        let text = element.text().map(|simple| (&*element.rust.text_field, 1, 1, Some(simple), None));
        let members: Vec<_> = children.chain(attributes).chain(text).collect();
        let (label, parent, owner) = (schemas.last().map_or("", |schema| &schema.label), &element.name, message.name());
        let module = schemas.last().map(|schema| schema.module.clone()).unwrap_or_default();
        let mut lacked = Vec::new();
        for field in message.field.iter().filter(|field| field.name() != NAMESPACE_FIELD) {
            let (name, min) =
                (field.name(), members.iter().find(|(name, ..)| key(name) == key(field.name())).map(|it| it.1));
            lacked.extend(min.is_none().then(|| name.to_owned()));
            if !super::protobuf::is_deprecated(field) {
                self.unused.insert(format!("{owner}.{name}"), "field");
            }
            if field.label() == Label::Required && min.unwrap_or(0) == 0 {
                self.problems.push(format!("`{owner}.{name}` is required, but `{parent}` of {label} may lack it"));
            }
        }
        self.lacks.insert((module, owner.to_owned()), lacked);
        let mut taken = BTreeSet::new();
        for (name, _, max, simple, child) in members {
            let Some(field) = message.field.iter().find(|field| key(field.name()) == key(name)) else {
                self.problems
                    .push(format!("`{parent}` of {label} has `{name}`, for which the message `{owner}` has no field"));
                continue;
            };
            let qualified = format!("{owner}.{}", field.name());
            if !taken.insert(field.name()) {
                self.problems
                    .push(format!("`{parent}` of {label} has a second `{name}`, and `{qualified}` holds only one"));
            }
            let attribute = element.attributes.iter().find(|it| child.is_none() && it.name == name);
            let default = attribute.map_or(simple.and_then(|it| it.default.as_ref()), |it| it.default.as_ref());
            if let Some((simple, default)) = simple.zip(default)
                && !shares_default(field, simple, default)
            {
                self.problems.push(format!("`{name}` of {label} defaults to `{default}`, unlike `{qualified}`"));
            }
            let other_type = format!("is an xs:{}", simple.map_or("", |simple| &simple.builtin));
            let mismatch = match (simple, child, self.enumeration(field), self.message(field)) {
                _ if max > 1 && field.label() != Label::Repeated => Some("may repeat"),
                (Some(simple), _, Some(numbers), _) if simple.is_enum() => {
                    self.pair(simple, name, numbers, schemas);
                    None
                }
                (Some(simple), _, numbers, _) if simple.is_enum() != numbers.is_some() => {
                    Some(if simple.is_enum() { "is an enumeration" } else { "is no enumeration" })
                }
                (None, Some(child), _, Some(message)) => {
                    self.record(child, message, schemas);
                    None
                }
                (None, ..) => Some("has parts"),
                (Some(simple), ..) if !self.holds(field, simple.datatype()) => Some(other_type.as_str()),
                (.., message) => {
                    let problem = format!("`{name}` of {label} has no parts, unlike `{qualified}`");
                    self.as_text.extend(message.map(|message| (message.name().to_owned(), problem)));
                    None
                }
            };
            self.problems.extend(mismatch.map(|what| format!("`{name}` of {label} {what}, unlike `{qualified}`")));
            self.used.insert(qualified);
        }
    }

    fn holds(&self, field: &FieldDescriptorProto, datatype: Datatype) -> bool {
        match field.r#type() {
            Type::String => true,
            // Its parts are parsed from the text, as a polygon's points are.
            Type::Message | Type::Group => matches!(datatype, Datatype::String | Datatype::List),
            Type::Bool => datatype == Datatype::Boolean,
            Type::Bytes => matches!(datatype, Datatype::HexBinary | Datatype::Base64Binary),
            _ if datatype == Datatype::String => !self.is_strict,
            Type::Double | Type::Float => datatype.is_number(),
            _ => datatype == Datatype::Integer,
        }
    }

    fn pair(&mut self, simple: &Simple, element: &str, numbers: &EnumDescriptorProto, schemas: &[Schema]) {
        let (label, owner) = (schemas.last().map_or("", |schema| &schema.label), numbers.name());
        let current = numbers.value.iter().filter(|value| !value.options.as_ref().is_some_and(|it| it.deprecated()));
        self.unused.extend(current.map(|value| (format!("{owner}.{}", value.name()), "value")));
        let mut paired = Vec::new();
        for text in simple.variants.iter().map(|variant| &variant.text) {
            let spellings = spellings(text, owner);
            let found = spellings.iter().find_map(|name| numbers.value.iter().find(|value| key(value.name()) == *name));
            match found.filter(|value| !paired.contains(&value.number())) {
                Some(value) => {
                    self.used.insert(format!("{owner}.{}", value.name()));
                    paired.push(value.number());
                }
                None => self
                    .problems
                    .push(format!("`{element}` of {label} has the value `{text}`, which the enum `{owner}` lacks")),
            }
        }
        let Some(home) = schemas
            .iter()
            .find(|schema| super::enums::namesake(simple, schema).is_some_and(|it| it.variants == simple.variants))
        else {
            return;
        };
        let (module, name, variants) = (ident(&home.module), ident(&simple.rust), variant_names(simple));
        let paired: Vec<_> = paired.into_iter().map(Literal::i32_unsuffixed).collect();
        let all_numbers = numbers.value.iter().map(|value| Literal::i32_unsuffixed(value.number()));
        let all_names = numbers.value.iter().map(|value| value.name());
        let code = quote! {
            impl wire::Numbered for super::#module::#name {
                const NUMBERS: &'static [(i32, &'static str)] = &[#((#all_numbers, #all_names)),*];

                #[inline]
                fn number(self) -> i32 {
                    match self { #(Self::#variants => #paired,)* }
                }

                #[inline]
                fn from_number(number: i32) -> Option<Self> {
                    match number { #(#paired => Some(Self::#variants),)* _ => None }
                }
            }
        };
        self.enums.insert((home.module.clone(), simple.rust.0.clone()), code);
    }

    /// The last parts of the name of a field's type: the message around it, and its own.
    fn type_path(field: &FieldDescriptorProto) -> (&str, &str) {
        let mut parts = field.type_name().rsplit('.');
        let name = parts.next().unwrap_or_default();
        (parts.next().unwrap_or_default(), name)
    }

    fn enumeration(&self, field: &FieldDescriptorProto) -> Option<&'a EnumDescriptorProto> {
        let (outer, name) = Self::type_path(field);
        let nested = self
            .file
            .message_type
            .iter()
            .filter(|message| message.name() == outer)
            .flat_map(|message| &message.enum_type);
        nested.chain(&self.file.enum_type).find(|found| field.r#type() == Type::Enum && found.name() == name)
    }

    fn message(&self, field: &FieldDescriptorProto) -> Option<&'a DescriptorProto> {
        self.file
            .message_type
            .iter()
            .find(|found| field.r#type() == Type::Message && found.name() == Self::type_path(field).1)
    }
}
