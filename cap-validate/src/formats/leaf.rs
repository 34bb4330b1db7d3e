//! A value on its way into any format.

use crate::model::v1dot0;
use crate::values::datetime::DateTime;
use crate::values::delimited_items::Item;
use crate::values::digest::Sha1;
use crate::values::geo::circle::Circle;
use crate::values::geo::point::Point;
use crate::values::number::write_decimal;
use crate::values::references::Reference;
use crate::values::spelling::{Output, Spelled};
use cap_generated::xml::{Spell, XmlWriter};
use std::io::Write;

/// A value that is about to be written, still borrowed and unformatted.
#[derive(Clone, Copy)]
pub(crate) enum Leaf<'a> {
    Text(&'a str),
    Time(DateTime),
    Decimal(f64),
    Size(u64),
    Points(&'a [Point]),
    Circle(&'a Circle),
    Items(&'a [Item]),
    References(&'a [Reference]),
    OldReferences(&'a [v1dot0::Reference]),
    /// CAP 1.0's `name=value`.
    Pair(&'a str, &'a str),
    Digest(&'a Sha1),
    Content(&'a [u8]),
}

impl Leaf<'_> {
    #[inline(never)]
    fn write(&self, out: &mut impl Output) {
        match *self {
            Self::Text(text) => out.text(text),
            Self::Time(time) => out.plain().extend_from_slice(&time.to_ascii()),
            Self::Decimal(number) => write_decimal(number, out.plain()),
            // Writing to a vector cannot fail.
            Self::Size(size) => drop(write!(out.plain(), "{}", size.min(i64::MAX as u64))),
            Self::Points(points) => points.spell(out),
            Self::Circle(circle) => circle.spell(out),
            Self::Items(items) => items.spell(out),
            Self::References(references) => references.spell(out),
            Self::OldReferences(references) => references.spell(out),
            Self::Pair("", value) if !value.contains('=') && !crate::text::is_blank(value) => out.text(value),
            Self::Pair(name, value) => {
                if name.contains('=') {
                    out.text(&name.replace('=', "%3D"))
                } else {
                    out.text(name)
                }
                out.plain().push(b'=');
                out.text(value);
            }
            Self::Digest(digest) => digest.spell(out),
            Self::Content(bytes) => base64_simd::STANDARD.encode_append(bytes, out.plain()),
        }
    }

    #[cfg(any(feature = "serde", feature = "prost"))]
    pub(crate) fn write_unescaped(&self, out: &mut Vec<u8>) {
        self.write(out);
    }

    #[cfg(any(feature = "serde", feature = "prost"))]
    pub(crate) fn to_text(self) -> String {
        let mut bytes = Vec::with_capacity(if matches!(self, Self::Time(_)) { 25 } else { 0 });
        self.write_unescaped(&mut bytes);
        crate::text::from_assembled(bytes)
    }
}

impl Spell for Leaf<'_> {
    #[inline]
    fn spell(&self, out: &mut XmlWriter) {
        if let Self::Text(text) = self { out.escape(text) } else { self.write(out) }
    }
}
