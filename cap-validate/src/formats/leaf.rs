//! The one spelling of each value, for every format and for `Display`.

use crate::delimited_items::Item;
use crate::digest::Sha1;
use crate::geo::{Circle, Point};
use crate::references::Reference;
use crate::values::number::write_decimal;
use crate::{DateTime, v1dot0};
use cap_generated::xml::{Spell, XmlWriter};
use std::fmt;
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

trait Output {
    /// Appends users' text, escaped if the format needs it.
    fn text(&mut self, text: &str);

    /// For ASCII that no format escapes.
    fn plain(&mut self) -> &mut Vec<u8>;
}

impl Output for Vec<u8> {
    fn text(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    fn plain(&mut self) -> &mut Vec<u8> {
        self
    }
}

impl Output for XmlWriter {
    fn text(&mut self, text: &str) {
        self.escape(text);
    }

    fn plain(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }
}

fn spaced<O: Output, T>(items: &[T], out: &mut O, write: impl Fn(&T, &mut O)) {
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.plain().push(b' ');
        }
        write(item, out);
    }
}

#[inline(always)]
fn write_point(point: &Point, out: &mut Vec<u8>) {
    write_decimal(point.latitude(), out);
    out.push(b',');
    write_decimal(point.longitude(), out);
}

fn write_triple(sender: &str, identifier: &str, sent: DateTime, out: &mut impl Output) {
    for part in [sender, identifier] {
        out.text(part);
        out.plain().push(b',');
    }
    out.plain().extend_from_slice(&sent.to_ascii());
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
            Self::Points(points) => spaced(points, out.plain(), write_point),
            Self::Circle(circle) => {
                write_point(&circle.center, out.plain());
                out.plain().push(b' ');
                write_decimal(circle.radius_km(), out.plain());
            }
            Self::Items(items) => spaced(items, out, |item, out| {
                let quote = (item.is_empty() || item.contains(char::is_whitespace)).then_some(b'"');
                out.plain().extend(quote);
                out.text(item);
                out.plain().extend(quote);
            }),
            Self::References(references) => {
                spaced(references, out, |to, out| write_triple(&to.sender, &to.identifier, to.sent, out))
            }
            Self::OldReferences(references) => spaced(references, out, |to, out| match to.sent {
                Some(sent) => write_triple(&to.sender, &to.identifier, sent, out),
                None => {
                    [&to.identifier.replace('/', "%2F"), "/", &to.sender].into_iter().for_each(|part| out.text(part))
                }
            }),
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
            Self::Digest(digest) => digest.write(out.plain()),
            Self::Content(bytes) => base64_simd::STANDARD.encode_append(bytes, out.plain()),
        }
    }

    pub(crate) fn write_unescaped(&self, out: &mut Vec<u8>) {
        self.write(out);
    }

    pub(crate) fn to_text(self) -> String {
        let mut bytes = Vec::with_capacity(if matches!(self, Self::Time(_)) { 25 } else { 0 });
        self.write_unescaped(&mut bytes);
        crate::text::from_assembled(bytes)
    }
}

impl Spell for Leaf<'_> {
    #[inline(always)]
    fn spell(&self, out: &mut XmlWriter) {
        if let Self::Text(text) = self { out.escape(text) } else { self.write(out) }
    }
}

impl fmt::Display for Leaf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text())
    }
}
