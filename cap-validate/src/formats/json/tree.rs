//! JSON's data model, with the keys of an object kept in order and with repeats.

use crate::formats::leaf::Leaf;
use crate::version::Version;
use cap_generated::xml::{Sink, Tag, Write, is_char};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::borrow::Cow;
use std::fmt;

pub(super) const VERSION_KEY: &str = "version";
const MAX_DEPTH: usize = 64;

pub(super) enum Tree<'a> {
    Null,
    Text(Cow<'a, str>),
    Integer(u64),
    Decimal(f64),
    List(Vec<Tree<'a>>),
    Object(Vec<(Cow<'static, str>, Tree<'a>)>),
}

struct Entries<'a>(Vec<(Cow<'static, str>, Tree<'a>)>);

impl<'a> Tree<'a> {
    pub(super) fn alert(version: Version, raw: &impl Write<Leaf<'a>>) -> Self {
        let mut entries = Entries(vec![(VERSION_KEY.into(), Self::Text(version.name().into()))]);
        raw.write(&mut entries);
        Self::Object(entries.0)
    }

    /// Spells what XML cannot hold as the XML writer does, so that the two formats agree.
    fn text(text: Cow<'a, str>) -> Self {
        Self::Text(if text.chars().all(is_char) { text } else { text.replace(|c| !is_char(c), "\u{FFFD}").into() })
    }
}

impl<'a> Entries<'a> {
    fn add(&mut self, tag: &Tag, value: Tree<'a>) {
        match self.0.last_mut() {
            Some((name, Tree::List(items))) if name == tag.name => items.push(value),
            _ => self.0.push((tag.name.into(), if tag.repeats { Tree::List(vec![value]) } else { value })),
        }
    }
}

impl<'a> Sink<Leaf<'a>> for Entries<'a> {
    fn text(&mut self, tag: &'static Tag, leaf: &Leaf<'a>) {
        let value = match *leaf {
            Leaf::Text(text) => Tree::text(text.into()),
            Leaf::Size(size) => Tree::Integer(size.min(i64::MAX as u64)),
            Leaf::Decimal(number) => Tree::Decimal(number),
            other => Tree::text(other.to_text().into()),
        };
        self.add(tag, value);
    }

    fn word(&mut self, tag: &'static Tag, word: &'static str) {
        self.add(tag, Tree::Text(word.into()));
    }

    fn record(&mut self, tag: &'static Tag, record: &impl Write<Leaf<'a>>) {
        let mut entries = Self(Vec::new());
        record.write(&mut entries);
        self.add(tag, Tree::Object(entries.0));
    }

    fn markup(&mut self, _: &Leaf<'a>) {}
}

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Integer(number) => serializer.serialize_u64(*number),
            Self::Decimal(number) => serializer.serialize_f64(*number),
            Self::List(items) => serializer.collect_seq(items),
            Self::Object(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (&**key, value))),
        }
    }
}

impl<'de> Deserialize<'de> for Tree<'static> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        AtDepth(0).deserialize(deserializer)
    }
}

#[derive(Clone, Copy)]
struct AtDepth(usize);

impl<'de> DeserializeSeed<'de> for AtDepth {
    type Value = Tree<'static>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        if self.0 > MAX_DEPTH {
            return Err(de::Error::custom(format_args!("values nest over the limit of {MAX_DEPTH} deep")));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for AtDepth {
    type Value = Tree<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, number, array or object")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Tree::Null)
    }

    fn visit_none<E>(self) -> Result<Self::Value, E> {
        Ok(Tree::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Self::Value, E> {
        Ok(Tree::Text(value.to_string().into()))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Self::Value, E> {
        Ok(Tree::Text(number.to_string().into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Self::Value, E> {
        Ok(Tree::Integer(number))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Self::Value, E> {
        Ok(Tree::Decimal(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Tree::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(Self(self.0 + 1)).transpose())
            .collect::<Result<_, _>>()
            .map(Tree::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(key) = map.next_key::<String>()? {
            entries.push((key.into(), map.next_value_seed(Self(self.0 + 1))?));
        }
        Ok(Tree::Object(entries))
    }
}
