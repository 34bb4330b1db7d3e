//! Reads nested arrays of positions in one pass, before their geometry's type may be known.

use crate::boxes::Position;
use crate::shape::Polygon;
use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, SeqAccess, Visitor};
use std::fmt;

pub(super) enum Coordinates {
    Empty,
    Number(f64),
    Position(Position),
    Line(Vec<Position>),
    Polygon(Polygon),
    Polygons(Vec<Polygon>),
}

impl Coordinates {
    fn position(self) -> Option<Position> {
        if let Self::Position(position) = self { Some(position) } else { None }
    }

    pub(super) fn line(self) -> Option<Vec<Position>> {
        if let Self::Line(line) = self { Some(line) } else { None }
    }

    fn polygon(self) -> Option<Polygon> {
        if let Self::Polygon(polygon) = self { Some(polygon) } else { None }
    }
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ByDepth)
    }
}

struct ByDepth;

impl<'de> Visitor<'de> for ByDepth {
    type Value = Coordinates;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("coordinates")
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number as f64))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Coordinates, E> {
        Ok(Coordinates::Number(number as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Coordinates, A::Error> {
        while let Some(first) = items.next_element::<Coordinates>()? {
            return match first {
                Coordinates::Empty => continue,
                Coordinates::Number(x) => {
                    let y = items.next_element::<f64>()?;
                    while items.next_element::<IgnoredAny>()?.is_some() {}
                    y.map(|y| Coordinates::Position([x, y])).ok_or_else(|| Error::custom("a position has one number"))
                }
                Coordinates::Position(first) => gather(first, items, Coordinates::position).map(Coordinates::Line),
                Coordinates::Line(first) => gather(first, items, Coordinates::line).map(Coordinates::Polygon),
                Coordinates::Polygon(first) => gather(first, items, Coordinates::polygon).map(Coordinates::Polygons),
                Coordinates::Polygons(_) => Err(Error::custom("coordinates are nested too deeply")),
            };
        }
        Ok(Coordinates::Empty)
    }
}

fn gather<'de, A: SeqAccess<'de>, T>(
    first: T,
    mut items: A,
    take: impl Fn(Coordinates) -> Option<T>,
) -> Result<Vec<T>, A::Error> {
    let mut all = vec![first];
    while let Some(item) = items.next_element::<Coordinates>()? {
        if !matches!(item, Coordinates::Empty) {
            all.push(take(item).ok_or_else(|| <A::Error as Error>::custom("coordinates are nested unevenly"))?);
        }
    }
    all.shrink_to_fit();
    Ok(all)
}
