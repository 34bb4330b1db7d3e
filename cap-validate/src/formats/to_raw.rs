//! Turns the fields of a typed struct into those of a raw one that borrows from it.

use crate::formats::leaf::Leaf;
use crate::model::alert::alert;
use crate::model::area::Area;
use crate::model::info::info;
use crate::model::resource::resource;
use crate::model::{self, v1dot0, v1dot1};
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::digest::Sha1;
use crate::values::embedded::EmbeddedContent;
use crate::values::geo::circle::Circle;
use crate::values::geo::polygon::Polygon;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::map::Map;
use crate::values::references::References;
use crate::values::uri::{Uri, Url};
use cap_generated::xml::{Enumeration, OneOrMore, Required, Token};

pub(crate) trait ToRaw<'a, R> {
    fn to_raw(&'a self) -> R;
}

/// The raw form of an entry of a [`Map`].
pub(crate) trait FromPair<'a> {
    fn from_pair(name: &'a str, value: &'a str) -> Self;
}

macro_rules! leaves {
    ($($kind:ty: $value:ident => $leaf:expr,)+) => {$(
        impl<'a> ToRaw<'a, Leaf<'a>> for $kind {
            #[inline]
            fn to_raw(&'a self) -> Leaf<'a> {
                let $value = self;
                $leaf
            }
        }
    )+};
}

leaves! {
    String: text => Leaf::Text(text),
    Id: id => Leaf::Text(id),
    Uri: uri => Leaf::Text(uri),
    Url: url => Leaf::Text(url),
    v1dot0::Password: password => Leaf::Text(password.expose()),
    DateTime: time => Leaf::Time(*time),
    u64: size => Leaf::Size(*size),
    Polygon: polygon => Leaf::Points(polygon.points()),
    Circle: circle => Leaf::Circle(circle),
    Items: items => Leaf::Items(items),
    References: references => Leaf::References(references),
    v1dot0::References: references => Leaf::OldReferences(references),
    Sha1: digest => Leaf::Digest(digest),
    EmbeddedContent: content => Leaf::Content(content),
}

impl<'a, E: Enumeration> ToRaw<'a, Token<E, Leaf<'a>>> for E {
    #[inline]
    fn to_raw(&'a self) -> Token<E, Leaf<'a>> {
        Token::Known(*self)
    }
}

impl<'a, R, T: ToRaw<'a, R>> ToRaw<'a, Required<R>> for T {
    #[inline]
    fn to_raw(&'a self) -> Required<R> {
        Required(Some(self.to_raw()))
    }
}

impl<'a, R, T: ToRaw<'a, R>> ToRaw<'a, Option<R>> for Option<T> {
    #[inline]
    fn to_raw(&'a self) -> Option<R> {
        self.as_ref().map(T::to_raw)
    }
}

/// For a schema that requires what CAP leaves optional.
impl<'a, T: ToRaw<'a, Leaf<'a>>> ToRaw<'a, Required<Leaf<'a>>> for Option<T> {
    #[inline]
    fn to_raw(&'a self) -> Required<Leaf<'a>> {
        Required(self.as_ref().map(T::to_raw))
    }
}

impl<'a, R, T: ToRaw<'a, R>> ToRaw<'a, Vec<R>> for Vec<T> {
    #[inline]
    fn to_raw(&'a self) -> Vec<R> {
        self.iter().map(T::to_raw).collect()
    }
}

impl<'a> ToRaw<'a, OneOrMore<Token<v1dot1::Category, Leaf<'a>>>> for Vec<v1dot1::Category> {
    #[inline]
    fn to_raw(&'a self) -> OneOrMore<Token<v1dot1::Category, Leaf<'a>>> {
        OneOrMore(if self.is_empty() { vec![Token::Known(v1dot1::Category::Other)] } else { self.to_raw() })
    }
}

impl<'a> ToRaw<'a, Option<Leaf<'a>>> for Language {
    #[inline]
    fn to_raw(&'a self) -> Option<Leaf<'a>> {
        self.as_option_str().map(Leaf::Text)
    }
}

impl<'a, R: FromPair<'a>> ToRaw<'a, Vec<R>> for Map {
    #[inline]
    fn to_raw(&'a self) -> Vec<R> {
        let mut pairs = Vec::with_capacity(self.len());
        pairs.extend(self.iter().map(|(name, value)| R::from_pair(name, value)));
        pairs
    }
}

impl<'a> FromPair<'a> for Leaf<'a> {
    fn from_pair(name: &'a str, value: &'a str) -> Self {
        Self::Pair(name, value)
    }
}

/// `signatures` is the raw field of the wildcard, which is never written.
macro_rules! record {
    (
        $(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $kind:ty = $element:ident,)+ }
        $module:ident $(signatures: $signatures:ident)?
    ) => {
        impl<'a> ToRaw<'a, cap_generated::$module::$name<Leaf<'a>>> for model::$module::$name {
            #[inline]
            fn to_raw(&'a self) -> cap_generated::$module::$name<Leaf<'a>> {
                cap_generated::$module::$name { $($element: self.$field.to_raw(),)+ $($signatures: Vec::new(),)? }
            }
        }
    };
}

macro_rules! version {
    (v1dot0 $version:ident $($any:ident)?) => { version!(@ v1dot0 $(signatures: $any)?; pairs:); };
    ($module:ident $version:ident $($any:ident)?) => {
        version!(@ $module $(signatures: $any)?; pairs: EventCode Parameter Geocode);
    };
    (@ $module:ident $(signatures: $signatures:ident)?; pairs: $($pair:ident)*) => {
        alert!($module => record $module $(signatures: $signatures)?);
        info!($module => record $module);
        resource!($module => record $module);

        impl model::$module::Alert {
            pub(crate) fn as_raw(&self) -> cap_generated::$module::Alert<Leaf<'_>> {
                self.to_raw()
            }
        }

        impl<'a> ToRaw<'a, cap_generated::$module::Area<Leaf<'a>>> for Area {
            #[inline]
            fn to_raw(&'a self) -> cap_generated::$module::Area<Leaf<'a>> {
                let Self { area_desc, polygons, circles, geocode, altitude } = self;
                cap_generated::$module::Area {
                    area_desc: area_desc.to_raw(),
                    polygon: polygons.to_raw(),
                    circle: circles.to_raw(),
                    geocode: geocode.to_raw(),
                    altitude: altitude.map(|altitude| Leaf::Decimal(altitude.feet())),
                    ceiling: altitude.and_then(|altitude| altitude.ceiling_feet()).map(Leaf::Decimal),
                }
            }
        }

        $(impl<'a> FromPair<'a> for cap_generated::$module::$pair<Leaf<'a>> {
            #[inline]
            fn from_pair(name: &'a str, value: &'a str) -> Self {
                Self { value_name: Required(Some(Leaf::Text(name))), value: Required(Some(Leaf::Text(value))) }
            }
        })*
    };
}

cap_generated::each_root!(version);
