//! Texts, lists and shapes against the fields of the messages.

use crate::findings::error::invalid;
use crate::findings::log::Cost;
use crate::formats::leaf::Leaf;
use crate::formats::protobuf::IntoWire;
use crate::formats::to_raw::ToRaw;
use crate::formats::xml::prepare::XML_WELL_FORMED;
use crate::model::{area, v1dot0};
use crate::typing::context::Context;
use crate::typing::fields::{Field, FromText, Pair, StandIn, Value};
use crate::typing::records::read_heights;
use crate::typing::values::SIZE_NON_NEGATIVE;
use crate::typing::values::shapes::{read_circle, read_points, read_polygons, read_ring};
use crate::values::datetime::DateTime;
use crate::values::delimited_items::{Item, Items};
use crate::values::digest::Sha1;
use crate::values::embedded::EmbeddedContent;
use crate::values::geo;
use crate::values::geo::altitude::Altitude;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::map::Map;
use crate::values::references::References;
use crate::values::uri::{Uri, Url};
use cap_generated::Element;
use cap_generated::protobuf::{Area, Circle, Group, Point, Polygon, ValuePair};
use cap_generated::xml::{Required, Text, is_char};

impl<T: FromText> Value<String> for T {
    #[inline]
    fn read(text: String, context: &mut Context<'_, '_>) -> Option<T> {
        if T::IS_FREE_TEXT && context.log.verbose && !text.chars().all(is_char) {
            let message = "the text has a character that XML cannot hold";
            context.note(&XML_WELL_FORMED, Cost::Free, message, Some(&"written as U+FFFD in XML"));
        }
        Value::read(Text::Owned(text), context)
    }
}

impl<T: FromText + StandIn> Field<String> for T {
    #[inline]
    fn read(text: String, element: Element, context: &mut Context<'_, '_>) -> Self {
        Field::read(Required(Some(text)), element, context)
    }
}

/// CAP 1.2 requires `mimeType`, and the message does not.
impl Field<Option<String>> for String {
    fn read(text: Option<String>, element: Element, context: &mut Context<'_, '_>) -> Self {
        Field::read(Required(text), element, context)
    }
}

impl Value<i64> for u64 {
    fn read(size: i64, context: &mut Context<'_, '_>) -> Option<Self> {
        context.accept(
            size.try_into().map_err(|_| invalid!(SIZE_NON_NEGATIVE, "found {size}, expected a number of bytes")),
        )
    }
}

impl Value<f64> for Altitude {
    fn read(feet: f64, context: &mut Context<'_, '_>) -> Option<Self> {
        context.accept(Self::new(feet))
    }
}

impl Value<Group> for Items {
    fn read(Group { value }: Group, context: &mut Context<'_, '_>) -> Option<Self> {
        // Some writers leave the quotes of the XML form in.
        let item = |text: String| {
            Item::new(text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).map(str::to_owned).unwrap_or(text))
        };
        context.accept(value.into_iter().map(item).collect::<Result<Self, _>>()).filter(|items| !items.is_empty())
    }
}

macro_rules! reference_lists {
    ($($kind:ty),+) => {$(
        impl Value<Group> for $kind {
            fn read(Group { value }: Group, context: &mut Context<'_, '_>) -> Option<Self> {
                Value::read(<[String; 1]>::try_from(value).map_or_else(|many| many.join(" "), |[one]| one), context)
            }
        }
    )+};
}
reference_lists!(References, v1dot0::References);

fn degrees(Point { latitude, longitude }: Point) -> (f64, f64) {
    (latitude, longitude)
}

impl Value<Polygon> for geo::Polygon {
    fn read(Polygon { point }: Polygon, context: &mut Context<'_, '_>) -> Option<Self> {
        if point.is_empty() {
            Self::on_absent(context);
            return None;
        }
        let points = read_points(&point.into_iter().map(degrees).collect::<Vec<_>>(), context)?;
        read_ring(points, context)
    }
}

impl Value<Circle> for geo::Circle {
    fn read(Circle { point, radius }: Circle, context: &mut Context<'_, '_>) -> Option<Self> {
        read_circle(degrees(point), radius, context)
    }
}

impl Pair for ValuePair {
    fn size(&self) -> usize {
        self.value_name.len() + self.value.len()
    }

    #[inline]
    fn push_to(self, map: &mut Map, _: &mut Context<'_, '_>) {
        let Self { value_name, value } = self;
        map.push(value_name, value);
    }
}

impl Value<Area> for area::Area {
    fn read(
        Area { area_desc, polygon, circle, geocode, altitude, ceiling }: Area,
        context: &mut Context<'_, '_>,
    ) -> Option<Self> {
        Some(context.inside(|context| Self {
            area_desc: Field::read(area_desc, Element::AreaDesc, context),
            polygons: read_polygons(polygon, context),
            circles: Field::read(circle, Element::Circle, context),
            geocode: Field::read(geocode, Element::Geocode, context),
            altitude: read_heights(altitude, ceiling, context),
        }))
    }
}

fn spelled<'a>(value: &'a impl ToRaw<'a, Leaf<'a>>) -> String {
    value.to_raw().to_text()
}

macro_rules! into_wire {
    ($($kind:ty as $wire:ty: $value:pat => $result:expr,)+) => {$(
        impl IntoWire<$wire> for $kind {
            #[inline]
            fn into_wire(self) -> $wire {
                let $value = self;
                $result
            }
        }
    )+};
}

into_wire! {
    String as String: text => text,
    String as Option<String>: text => Some(text),
    Id as String: id => id.into(),
    Uri as String: uri => uri.into(),
    Url as String: url => url.into(),
    Language as Option<String>: language => language.into_inner(),
    v1dot0::Password as String: password => spelled(&password),
    DateTime as String: time => spelled(&time),
    Sha1 as String: digest => spelled(&digest),
    EmbeddedContent as String: content => base64_simd::STANDARD.encode_to_string(content),
    u64 as i64: size => size.try_into().unwrap_or(i64::MAX),
    Items as Group: items => Group { value: items.into_iter().map(Item::into_inner).collect() },
    References as Group: list => Group { value: list.chunks(1).map(|one| Leaf::References(one).to_text()).collect() },
    v1dot0::References as Group: list => Group { value: list.chunks(1).map(|one| Leaf::OldReferences(one).to_text()).collect() },
    Map as Vec<ValuePair>: map => map.iter().map(|(name, value)| ValuePair { value_name: name.into(), value: value.into() }).collect(),
    geo::Point as Point: point => Point { latitude: point.latitude(), longitude: point.longitude() },
    geo::Polygon as Polygon: polygon => Polygon { point: polygon.into_iter().map(IntoWire::into_wire).collect() },
    geo::Circle as Circle: circle => Circle { point: circle.center.into_wire(), radius: circle.radius_km() },
    area::Area as Area: area::Area { area_desc, polygons, circles, geocode, altitude } => Area {
        area_desc,
        polygon: polygons.into_wire(),
        circle: circles.into_wire(),
        geocode: geocode.into_wire(),
        altitude: altitude.map(|altitude| altitude.feet()),
        ceiling: altitude.and_then(|altitude| altitude.ceiling_feet()),
    },
}

impl<W, T: IntoWire<W>> IntoWire<Option<W>> for Option<T> {
    #[inline]
    fn into_wire(self) -> Option<W> {
        self.map(T::into_wire)
    }
}

impl<W, T: IntoWire<W>> IntoWire<Vec<W>> for Vec<T> {
    #[inline]
    fn into_wire(self) -> Vec<W> {
        if self.is_empty() {
            return T::for_empty_list();
        }
        self.into_iter().map(T::into_wire).collect()
    }
}
