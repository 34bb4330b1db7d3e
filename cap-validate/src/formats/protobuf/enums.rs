//! Each version's enums against the numbers of the messages.

use crate::formats::protobuf::IntoWire;
use crate::formats::protobuf::encode::{Encode, enumeration};
use crate::model::{v1dot0, v1dot1, v1dot2};
use crate::typing::context::Context;
use crate::typing::fields::{Field, StandIn, Value, read_unlisted};
use cap_generated::Element;
use cap_generated::protobuf::{alert, info};
use cap_generated::xml::{Enumeration, Required};

/// Lists each value once, with its name in the message where that differs. The match is
/// exhaustive, so a value that a schema gains stops the build until it is listed.
macro_rules! enums {
    ($($typed:ty = $wire:ty { $($value:ident $(= $renamed:ident)?),+ } $(or else $default:ident)?;)+) => {$(
        impl IntoWire<i32> for $typed {
            #[inline]
            fn into_wire(self) -> i32 {
                match self { $(Self::$value => enums!(@wire $wire, $value $($renamed)?) as i32,)+ }
            }

            $(fn for_empty_list() -> Vec<i32> {
                vec![Self::$default.into_wire()]
            })?
        }

        impl Encode for $typed {
            #[inline]
            fn encode(&self, number: u8, out: &mut Vec<u8>) {
                enumeration(*self, number, out);
            }

            $(fn encode_none(number: u8, out: &mut Vec<u8>) {
                Self::$default.encode(number, out);
            })?
        }

        impl Value<i32> for $typed {
            #[inline]
            fn read(number: i32, context: &mut Context<'_, '_>) -> Option<Self> {
                let known = Self::ALL.iter().copied().find(|value| number == IntoWire::<i32>::into_wire(*value));
                known.or_else(|| unknown(number, <$wire>::try_from(number).ok().map(|wire| wire.as_str_name()), context))
            }

            $(fn for_empty_list(context: &mut Context<'_, '_>) -> Option<Self> {
                if !context.has_lost(Element::Category) {
                    context.enter(Element::Category, 0, false);
                    context.missing();
                }
                Some(Self::$default)
            })?
        }
    )+};
    (@wire $wire:ty, $value:ident) => { <$wire>::$value };
    (@wire $wire:ty, $value:ident $renamed:ident) => { <$wire>::$renamed };
}

/// A number that is no value, or one that only another version has.
#[cold]
fn unknown<E: Enumeration>(number: i32, name: Option<&str>, context: &mut Context<'_, '_>) -> Option<E> {
    read_unlisted(&name.map_or_else(|| number.to_string(), |name| name.replace('_', " ")), context)
}

enums! {
    v1dot0::Status = alert::Status { Actual, Exercise, System, Test };
    v1dot2::Status = alert::Status { Actual, Exercise, System, Test, Draft };
    v1dot2::MessageType = alert::MsgType { Alert, Update, Cancel, Ack, Error };
    v1dot2::Scope = alert::Scope { Public, Restricted, Private };
    v1dot0::Category = info::Category { Geo, Met, Safety, Security, Rescue, Fire, Health, Env, Transport, Infra, Other };
    v1dot2::Category = info::Category { Geo, Met, Safety, Security, Rescue, Fire, Health, Env, Transport, Infra, CBRNE = Cbrne, Other } or else Other;
    v1dot1::ResponseType = info::ResponseType { Shelter, Evacuate, Prepare, Execute, Monitor, Assess, None };
    v1dot2::ResponseType = info::ResponseType { Shelter, Evacuate, Prepare, Execute, Avoid, Monitor, Assess, AllClear, None };
    v1dot2::Urgency = info::Urgency { Immediate, Expected, Future, Past, Unknown = UnknownUrgency };
    v1dot2::Severity = info::Severity { Extreme, Severe, Moderate, Minor, Unknown = UnknownSeverity };
    v1dot0::Certainty = info::Certainty { VeryLikely, Likely, Possible, Unlikely, Unknown = UnknownCertainty };
    v1dot2::Certainty = info::Certainty { Observed, Likely, Possible, Unlikely, Unknown = UnknownCertainty };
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
