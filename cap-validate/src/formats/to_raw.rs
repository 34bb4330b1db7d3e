//! Turns the fields of a typed struct into those of a raw one that borrows from it.

use super::Leaf;
use crate::delimited_items::Items;
use crate::digest::Sha1;
use crate::geo::{Circle, Polygon};
use crate::id::Id;
use crate::language::Language;
use crate::map::Map;
use crate::references::References;
use crate::{DateTime, EmbeddedContent, Uri, Url, v1dot0, v1dot1};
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
            #[inline(always)]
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
    #[inline(always)]
    fn to_raw(&'a self) -> Token<E, Leaf<'a>> {
        Token::Known(*self)
    }
}

impl<'a, R, T: ToRaw<'a, R>> ToRaw<'a, Required<R>> for T {
    #[inline(always)]
    fn to_raw(&'a self) -> Required<R> {
        Required(Some(self.to_raw()))
    }
}

impl<'a, R, T: ToRaw<'a, R>> ToRaw<'a, Option<R>> for Option<T> {
    #[inline(always)]
    fn to_raw(&'a self) -> Option<R> {
        self.as_ref().map(T::to_raw)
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

/// About how many bytes a map takes as XML.
pub(crate) fn xml_size(map: &Map) -> usize {
    map.text_len() + 96 * map.len()
}
