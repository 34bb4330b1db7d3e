//! Each version's enums as the numbers that the generator paired them with.

use crate::formats::protobuf::IntoWire;
use crate::formats::protobuf::encode::{Encode, enumeration};
use crate::model::v1dot2;
use crate::typing::context::Context;
use crate::typing::fields::{Field, StandIn, Value, read_unlisted};
use cap_generated::Element;
use cap_generated::wire::Numbered;
use cap_generated::xml::{Enumeration, Required};

/// From 1.1 on a block needs a category, and one without is `Other`.
macro_rules! numbered {
    (v1dot0 $name:ident) => { numbered!(@ v1dot0 $name); };
    ($module:ident Category) => { numbered!(@ $module Category or else Other); };
    ($module:ident $name:ident) => { numbered!(@ $module $name); };
    (@ $module:ident $name:ident $(or else $default:ident)?) => {
        impl IntoWire<i32> for cap_generated::$module::$name {
            #[inline]
            fn into_wire(self) -> i32 {
                self.number()
            }

            $(fn for_empty_list() -> Vec<i32> {
                vec![Self::$default.number()]
            })?
        }

        impl Encode for cap_generated::$module::$name {
            #[inline]
            fn encode(&self, number: u8, out: &mut Vec<u8>) {
                enumeration(*self, number, out);
            }

            $(fn encode_none(number: u8, out: &mut Vec<u8>) {
                Self::$default.encode(number, out);
            })?
        }

        impl Value<i32> for cap_generated::$module::$name {
            #[inline]
            fn read(number: i32, context: &mut Context<'_, '_>) -> Option<Self> {
                Self::from_number(number).or_else(|| unknown(number, context))
            }

            $(fn for_empty_list(context: &mut Context<'_, '_>) -> Option<Self> {
                if !context.has_lost(Element::Category) {
                    context.enter(Element::Category, 0, false);
                    context.missing();
                }
                Some(Self::$default)
            })?
        }
    };
}
cap_generated::each_numbered_enum!(numbered);

/// A number that is no value, or one that only another version has.
#[cold]
fn unknown<E: Enumeration + Numbered>(number: i32, context: &mut Context<'_, '_>) -> Option<E> {
    let name = E::NUMBERS.iter().find(|(known, _)| *known == number).map(|(_, name)| name.replace('_', " "));
    read_unlisted(&name.unwrap_or_else(|| number.to_string()), context)
}

impl<E: Value<i32> + StandIn> Field<i32> for E {
    #[inline]
    fn read(number: i32, element: Element, context: &mut Context<'_, '_>) -> Self {
        Field::read(Required(Some(number)), element, context)
    }
}

impl Field<Option<i32>> for v1dot2::Scope {
    fn read(number: Option<i32>, element: Element, context: &mut Context<'_, '_>) -> Self {
        Field::read(Required(number), element, context)
    }
}

impl IntoWire<Option<i32>> for v1dot2::Scope {
    fn into_wire(self) -> Option<i32> {
        Some(self.into_wire())
    }
}
