//! Typed structs against the messages.
//!
//! Each message is taken apart in full, so a field that the proto gains stops the build until
//! the model lists it.

use crate::formats::protobuf::IntoWire;
use crate::formats::protobuf::encode::{self, Encode};
use crate::formats::xml::schema_faults::SCHEMA_UNKNOWN_ELEMENT;
use crate::model;
use crate::model::alert::alert;
use crate::model::info::info;
use crate::model::resource::resource;
use crate::typing::context::Context;
use crate::typing::fields::{Field, Value};
use cap_generated::Element;
use cap_generated::field;
use cap_generated::protobuf::{self as message, numbers};

/// Reports a field that has `count` values although the alert's version lacks it.
#[inline]
fn refuse(count: usize, element: Element, context: &mut Context<'_, '_>) {
    if count > 0 {
        context.enter(element, 0, true);
        let version = context.version;
        context.lose::<()>(&SCHEMA_UNKNOWN_ELEMENT, format_args!("CAP {version} has no `{}`", element.name()));
    }
}

/// `lacks` are the message's fields that this version does not have.
macro_rules! record {
    (
        $(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $kind:ty = $element:ident,)+ }
        $module:ident lacks [$($lacked:ident)*] $(namespace in $xmlns:ident)?
    ) => {
        impl model::$module::$name {
            #[inline]
            #[allow(deprecated, reason = "CAP 1.0 still has its password")]
            pub(super) fn from_message(message: message::$name, context: &mut Context<'_, '_>) -> Self {
                let message::$name { $($element,)+ $($lacked,)* $($xmlns: _,)? } = message;
                $(refuse($lacked.iter().len(), field::$lacked, context);)*
                Self { $($field: Field::read($element, field::$element, context),)+ }
            }

            pub(super) fn encode_fields(&self, out: &mut Vec<u8>) {
                $(encode::text(numbers::$name::$xmlns, cap_generated::$module::NAMESPACE, out);)?
                $(self.$field.encode(numbers::$name::$element, out);)+
            }
        }

        impl IntoWire<message::$name> for model::$module::$name {
            #[inline]
            #[allow(deprecated, reason = "CAP 1.0 still has its password")]
            fn into_wire(self) -> message::$name {
                message::$name {
                    $($element: self.$field.into_wire(),)+
                    $($lacked: Default::default(),)*
                    $($xmlns: cap_generated::$module::NAMESPACE.into(),)?
                }
            }
        }
    };
}

/// Lets a record be an item of a list in another.
macro_rules! nested {
    ($module:ident: $($name:ident)+) => {$(
        impl Encode for model::$module::$name {
            fn encode(&self, number: u8, out: &mut Vec<u8>) {
                encode::delimited(number, out, |out| self.encode_fields(out));
            }
        }

        impl Value<message::$name> for model::$module::$name {
            #[inline]
            fn read(message: message::$name, context: &mut Context<'_, '_>) -> Option<Self> {
                Some(context.inside(|context| Self::from_message(message, context)))
            }
        }
    )+};
}

/// The other messages are the same in every version, and have code of their own.
macro_rules! message {
    ($module:ident Alert $lacks:tt) => {
        alert!($module => record $module lacks $lacks namespace in xmlns);
        nested!($module: Info Resource);
    };
    ($module:ident Info $lacks:tt) => { info!($module => record $module lacks $lacks); };
    ($module:ident Resource $lacks:tt) => { resource!($module => record $module lacks $lacks); };
    ($module:ident $other:ident []) => {};
}
cap_generated::each_message!(message);
