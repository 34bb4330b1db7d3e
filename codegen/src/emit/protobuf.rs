//! The protobuf messages from prost-build, and what prost leaves out.

use super::{field_name, static_name, type_name};
use proc_macro2::{Literal, TokenStream};
use prost_types::field_descriptor_proto::{Label, Type};
use prost_types::{DescriptorProto, FieldDescriptorProto, FileDescriptorProto};
use quote::quote;
use std::path::Path;

pub(crate) fn read(path: &Path) -> Result<FileDescriptorProto, String> {
    let mut set = protox::compile([path], path.parent()).map_err(|error| error.to_string())?;
    set.file.pop().ok_or_else(|| "no definitions".to_owned())
}

pub(crate) fn generate(file: &FileDescriptorProto) -> Result<TokenStream, String> {
    emit(file).map_err(|error| error.to_string())
}

fn emit(file: &FileDescriptorProto) -> Result<TokenStream, Box<dyn std::error::Error>> {
    let secretive: Vec<_> =
        file.message_type.iter().filter(|message| message.field.iter().any(is_deprecated)).collect();
    let module = prost_build::Module::from_protobuf_package_name(file.package());
    let messages = prost_build::Config::new()
        .skip_debug(secretive.iter().map(|message| format!(".{}.{}", file.package(), message.name())))
        .generate(vec![(module, file.clone())])?;
    let mut code: TokenStream = messages.into_values().collect::<String>().parse()?;
    code.extend(secretive.into_iter().map(debug_without_deprecated_fields));
    code.extend(file.message_type.iter().map(required_fields));
    let numbers = file.message_type.iter().map(field_numbers);
    code.extend(quote! {
        /// The number of each field, by message.
        #[allow(missing_docs, non_snake_case, non_upper_case_globals)]
        pub mod numbers { #(#numbers)* }
    });
    Ok(code)
}

fn field_numbers(message: &DescriptorProto) -> TokenStream {
    let name = type_name(message.name());
    let fields = message.field.iter().map(|field| field_name(field.name()));
    let numbers = message.field.iter().map(|field| Literal::i32_unsuffixed(field.number()));
    quote!(pub mod #name { #(pub const #fields: u8 = #numbers;)* })
}

pub(super) fn is_deprecated(field: &FieldDescriptorProto) -> bool {
    field.options.as_ref().is_some_and(|options| options.deprecated())
}

/// The one deprecated field is a secret, which must not reach a log.
fn debug_without_deprecated_fields(message: &DescriptorProto) -> TokenStream {
    let (label, name) = (message.name(), type_name(message.name()));
    let labels: Vec<_> = message.field.iter().filter(|field| !is_deprecated(field)).map(|field| field.name()).collect();
    let fields = labels.iter().map(|label| field_name(label));
    quote! {
        impl std::fmt::Debug for #name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(#label) #(.field(#labels, &self.#fields))* .finish_non_exhaustive()
            }
        }
    }
}

/// prost reads a missing required field as its default; this table lets a caller notice.
fn required_fields(message: &DescriptorProto) -> TokenStream {
    let (name, shape) = (type_name(message.name()), static_name(message.name(), "SHAPE"));
    let relevant =
        message.field.iter().filter(|field| field.label() == Label::Required || field.r#type() == Type::Message);
    let fields = relevant.map(|field| {
        let (label, number) = (field.name(), Literal::i32_unsuffixed(field.number()));
        let required = field.label() == Label::Required;
        let nested = field
            .type_name()
            .rsplit('.')
            .next()
            .filter(|_| field.r#type() == Type::Message)
            .map(|name| static_name(name, "SHAPE"));
        let nested = nested.map_or(quote!(None), |shape| quote!(Some(&#shape)));
        quote!((#number, wire::Field { name: #label, required: #required, message: #nested }))
    });
    quote! {
        static #shape: wire::Shape = wire::Shape::new(size_of::<#name>(), &[#(#fields),*]);

        impl wire::Shaped for #name {
            fn shape() -> &'static wire::Shape {
                &#shape
            }
        }
    }
}
