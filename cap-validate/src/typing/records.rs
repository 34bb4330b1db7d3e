//! Typed structs from the raw ones.
//!
//! Each raw struct is taken apart in full, so an element that a schema gains stops the build
//! until the model lists it.

use crate::findings::rule::{STANDARD, rules};
use crate::model;
use crate::model::alert::alert;
use crate::model::any_version::Alert;
use crate::model::area::Area;
use crate::model::info::info;
use crate::model::resource::resource;
use crate::typing::context::Context;
use crate::typing::fields::{Document, Field, Pair, Value};
use crate::typing::values::shapes::read_polygons;
use crate::values::geo::altitude::Altitude;
use crate::values::map::Map;
use crate::version::Version;
use cap_generated::Element;
use cap_generated::field;
use cap_generated::xml::{Required, Text};

rules! {
    STANDARD {
        CEILING_NEEDS_ALTITUDE "ceiling-needs-altitude" Error [section: Some("3.2.4")]
            "`ceiling` comes only with `altitude`."
            "Add `altitude` as the lower bound.";
    }
}

/// The document element. `signatures` is the raw field of the wildcard, where there is one.
macro_rules! document {
    (
        $(#[$doc:meta])* pub struct Alert { $($(#[$field_doc:meta])* pub $field:ident: $kind:ty = $element:ident,)+ }
        $module:ident $version:ident $(signatures: $signatures:ident)?
    ) => {
        impl Document for cap_generated::$module::Alert<Text<'_>> {
            const VERSION: Version = Version::$version;

            fn signatures(&self) -> impl Iterator<Item = &str> {
                std::iter::empty()$(.chain(self.$signatures.iter().map(|markup| &**markup)))?
            }

            #[inline]
            fn into_alert(self, context: &mut Context<'_, '_>) -> Alert {
                let Self { $($element,)+ $($signatures: _,)? } = self;
                model::$module::Alert { $($field: Field::read($element, field::$element, context),)+ }.into()
            }
        }
    };
}

/// A struct that is an item of a list in another.
macro_rules! nested {
    (
        $(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $kind:ty = $element:ident,)+ }
        $module:ident
    ) => {
        impl Value<cap_generated::$module::$name<Text<'_>>> for model::$module::$name {
            #[inline]
            fn read(raw: cap_generated::$module::$name<Text<'_>>, context: &mut Context<'_, '_>) -> Option<Self> {
                if raw.is_blank() {
                    context.mark_lost();
                    return None;
                }
                let cap_generated::$module::$name { $($element,)+ } = raw;
                Some(context.inside(|context| Self { $($field: Field::read($element, field::$element, context),)+ }))
            }
        }
    };
}

macro_rules! version {
    (v1dot0 $version:ident $($any:ident)?) => { version!(@ v1dot0 $version $(signatures: $any)?; pairs:); };
    ($module:ident $version:ident $($any:ident)?) => {
        version!(@ $module $version $(signatures: $any)?; pairs: EventCode Parameter Geocode);
    };
    (@ $module:ident $version:ident $(signatures: $signatures:ident)?; pairs: $($pair:ident)*) => {
        alert!($module => document $module $version $(signatures: $signatures)?);
        info!($module => nested $module);
        resource!($module => nested $module);

        impl Value<cap_generated::$module::Area<Text<'_>>> for Area {
            #[inline]
            fn read(raw: cap_generated::$module::Area<Text<'_>>, context: &mut Context<'_, '_>) -> Option<Self> {
                if raw.is_blank() {
                    context.mark_lost();
                    return None;
                }
                let cap_generated::$module::Area { area_desc, polygon, circle, geocode, altitude, ceiling } = raw;
                Some(context.inside(|context| Self {
                    area_desc: Field::read(area_desc, field::area_desc, context),
                    polygons: read_polygons(polygon, context),
                    circles: Field::read(circle, field::circle, context),
                    geocode: Field::read(geocode, field::geocode, context),
                    altitude: read_heights(altitude, ceiling, context),
                }))
            }
        }

        $(impl Pair for cap_generated::$module::$pair<Text<'_>> {
            #[inline]
            fn size(&self) -> usize {
                self.value_name.0.as_deref().map_or(0, str::len) + self.value.0.as_deref().map_or(0, str::len)
            }

            #[inline]
            fn push_to(self, map: &mut Map, context: &mut Context<'_, '_>) {
                let Self { value_name: Required(name), value: Required(value) } = &self;
                if name.is_none() || value.is_none() {
                    context.mark_lost();
                }
                if !self.is_blank() {
                    map.push(name.as_deref().unwrap_or_default(), value.as_deref().unwrap_or_default());
                }
            }
        })*
    };
}

cap_generated::each_root!(version);

/// Reads `altitude` and `ceiling` as one value.
#[inline]
pub(crate) fn read_heights<R>(
    altitude: Option<R>,
    ceiling: Option<R>,
    context: &mut Context<'_, '_>,
) -> Option<Altitude>
where
    Altitude: Value<R>,
{
    let lowest: Option<Altitude> = Field::read(altitude, Element::Altitude, context);
    let Some(highest) = <Option<Altitude>>::read(ceiling, Element::Ceiling, context) else { return lowest };
    match lowest {
        Some(lowest) => Some(lowest.up_to(highest)),
        None if context.has_lost(Element::Altitude) => None,
        None => context.lose(&CEILING_NEEDS_ALTITUDE, "there is a `ceiling` but no `altitude`"),
    }
}
