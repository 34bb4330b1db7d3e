//! Writes a typed alert straight into protobuf bytes, which spares copying it into a message first.
//! A property test holds the result to prost's.

use crate::formats::leaf::Leaf;
use crate::formats::protobuf::IntoWire;
use crate::formats::to_raw::ToRaw;
use crate::model::area::Area;
use crate::model::v1dot0;
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Items;
use crate::values::digest::Sha1;
use crate::values::embedded::EmbeddedContent;
use crate::values::geo::circle::Circle;
use crate::values::geo::point::Point;
use crate::values::geo::polygon::Polygon;
use crate::values::id::Id;
use crate::values::language::Language;
use crate::values::map::Map;
use crate::values::references::References;
use crate::values::uri::{Uri, Url};
use cap_generated::protobuf::numbers;
use cap_generated::xml::Enumeration;

const VARINT: u8 = 0;
const FIXED_64: u8 = 1;
const DELIMITED: u8 = 2;

/// A value that can be written as the field with some number.
pub(crate) trait Encode: Sized {
    fn encode(&self, number: u8, out: &mut Vec<u8>);

    /// Writes what an empty list of these stands for.
    fn encode_none(_number: u8, _out: &mut Vec<u8>) {}
}

#[inline]
fn varint(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

#[inline]
fn key(number: u8, kind: u8, out: &mut Vec<u8>) {
    varint(u64::from(number) << 3 | u64::from(kind), out);
}

/// For a field whose length is known before it is written.
#[inline]
fn header(number: u8, length: usize, out: &mut Vec<u8>) {
    key(number, DELIMITED, out);
    varint(length as u64, out);
}

#[inline]
pub(crate) fn text(number: u8, text: &str, out: &mut Vec<u8>) {
    header(number, text.len(), out);
    out.extend_from_slice(text.as_bytes());
}

/// For a field whose length is not. Most fit the one byte that is left for it.
#[inline]
pub(crate) fn delimited(number: u8, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    header(number, 0, out);
    let start = out.len();
    write(out);
    let end = out.len();
    varint((end - start) as u64, out);
    let mut length = [0; 10];
    let length = &mut length[..out.len() - end];
    length.copy_from_slice(&out[end..]);
    if length.len() > 1 {
        out.copy_within(start..end, start + length.len() - 1);
    }
    out[start - 1..][..length.len()].copy_from_slice(length);
    out.pop();
}

fn double(number: u8, value: f64, out: &mut Vec<u8>) {
    key(number, FIXED_64, out);
    out.extend_from_slice(&value.to_le_bytes());
}

fn leaf(number: u8, leaf: Leaf<'_>, out: &mut Vec<u8>) {
    delimited(number, out, |out| leaf.write_unescaped(out));
}

/// A point with its key and length, all of whose field numbers fit one byte.
#[inline]
fn point_field(number: u8, point: &Point) -> [u8; 20] {
    let mut field = [0; 20];
    field[..3].copy_from_slice(&[number << 3 | DELIMITED, 18, numbers::Point::latitude << 3 | FIXED_64]);
    field[3..11].copy_from_slice(&point.latitude().to_le_bytes());
    field[11] = numbers::Point::longitude << 3 | FIXED_64;
    field[12..].copy_from_slice(&point.longitude().to_le_bytes());
    field
}

macro_rules! encode {
    ($($($kind:ty),+: |$value:pat_param, $number:ident, $out:ident| $body:expr,)+) => {$(
        encode!(@each [$($kind),+] $value, $number, $out, $body);
    )+};
    (@each [$($kind:ty),+] $value:pat_param, $number:ident, $out:ident, $body:expr) => {$(
        impl Encode for $kind {
            #[inline]
            fn encode(&self, $number: u8, $out: &mut Vec<u8>) {
                let $value = self;
                $body;
            }
        }
    )+};
}

encode! {
    String, Id, Uri, Url: |value, number, out| text(number, value, out),
    Language: |language, number, out| language.as_option_str().into_iter().for_each(|tag| text(number, tag, out)),
    DateTime, Sha1, v1dot0::Password: |value, number, out| leaf(number, value.to_raw(), out),
    EmbeddedContent: |content, number, out| {
        header(number, content.len().div_ceil(3) * 4, out);
        Leaf::Content(content).write_unescaped(out)
    },
    u64: |size, number, out| {
        key(number, VARINT, out);
        varint((*size).min(i64::MAX as u64), out)
    },
    Items: |items, number, out| delimited(number, out, |out| items.iter().for_each(|item| text(numbers::Group::value, item, out))),
    References: |list, number, out| delimited(number, out, |out| {
        list.chunks(1).for_each(|one| leaf(numbers::Group::value, Leaf::References(one), out));
    }),
    v1dot0::References: |list, number, out| delimited(number, out, |out| {
        list.chunks(1).for_each(|one| leaf(numbers::Group::value, Leaf::OldReferences(one), out));
    }),
    Map: |map, number, out| for (name, value) in map {
        let size = |text: &str| 1 + prost::length_delimiter_len(text.len()) + text.len();
        header(number, size(name) + size(value), out);
        text(numbers::ValuePair::value_name, name, out);
        text(numbers::ValuePair::value, value, out);
    },
    Polygon: |polygon, number, out| {
        header(number, 20 * polygon.points().len(), out);
        polygon.iter().for_each(|point| out.extend_from_slice(&point_field(numbers::Polygon::point, point)))
    },
    Circle: |circle, number, out| delimited(number, out, |out| {
        out.extend_from_slice(&point_field(numbers::Circle::point, &circle.center));
        double(numbers::Circle::radius, circle.radius_km(), out);
    }),
    Area: |Area { area_desc, polygons, circles, geocode, altitude }, number, out| delimited(number, out, |out| {
        area_desc.encode(numbers::Area::area_desc, out);
        polygons.encode(numbers::Area::polygon, out);
        circles.encode(numbers::Area::circle, out);
        geocode.encode(numbers::Area::geocode, out);
        if let Some(altitude) = altitude {
            double(numbers::Area::altitude, altitude.feet(), out);
            altitude.ceiling_feet().into_iter().for_each(|feet| double(numbers::Area::ceiling, feet, out));
        }
    }),
}

pub(super) fn enumeration<E: Enumeration + IntoWire<i32>>(value: E, number: u8, out: &mut Vec<u8>) {
    key(number, VARINT, out);
    varint(value.into_wire() as u64, out);
}

impl<T: Encode> Encode for Option<T> {
    #[inline]
    fn encode(&self, number: u8, out: &mut Vec<u8>) {
        self.iter().for_each(|value| value.encode(number, out));
    }
}

impl<T: Encode> Encode for Vec<T> {
    #[inline]
    fn encode(&self, number: u8, out: &mut Vec<u8>) {
        if self.is_empty() {
            T::encode_none(number, out);
        }
        self.iter().for_each(|value| value.encode(number, out));
    }
}
