//! The shapes in `data/builtin.bin`, each decoded when first asked for. `data/README.md` has the layout.

use crate::boxes::Position;
use crate::shape::{Polygon, Shape};
use std::sync::{Arc, LazyLock, OnceLock};

static DATA: &[u8] = include_bytes!("../data/builtin.bin");
static TABLE: LazyLock<Option<Table>> = LazyLock::new(Table::read);

const KEY_BYTES: usize = 8;
const ROW_BYTES: usize = KEY_BYTES + 4;
const UNITS_PER_DEGREE: f64 = 10_000.0;

struct Table {
    rows: &'static [[u8; ROW_BYTES]],
    encoded: &'static [u8],
    decoded: Vec<OnceLock<Option<Arc<Shape>>>>,
}

impl Table {
    fn read() -> Option<Self> {
        let (count, rest) = DATA.split_first_chunk::<4>()?;
        let count = u32::from_le_bytes(*count) as usize;
        let (rows, encoded) = rest.split_at_checked(count * ROW_BYTES)?;
        Some(Self { rows: rows.as_chunks().0, encoded, decoded: (0..count).map(|_| OnceLock::new()).collect() })
    }

    fn shape(&self, row: usize) -> Option<Arc<Shape>> {
        let decode = || -> Option<Arc<Shape>> {
            let offset = u32::from_le_bytes(*self.rows.get(row)?.last_chunk::<4>()?) as usize;
            let mut decoder = Decoder { bytes: self.encoded.get(offset..)?.iter(), last: [0, 0] };
            let polygons = (0..decoder.number()?).map(|_| decoder.polygon()).collect::<Option<_>>()?;
            Some(Arc::new(Shape::new(polygons)))
        };
        self.decoded.get(row)?.get_or_init(decode).clone()
    }
}

struct Decoder {
    bytes: std::slice::Iter<'static, u8>,
    last: [i64; 2],
}

impl Decoder {
    fn number(&mut self) -> Option<i64> {
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = *self.bytes.next()?;
            number |= i64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn degrees(&mut self, axis: usize) -> Option<f64> {
        let zigzag = self.number()?;
        self.last[axis] += (zigzag >> 1) ^ -(zigzag & 1);
        Some(self.last[axis] as f64 / UNITS_PER_DEGREE)
    }

    fn ring(&mut self) -> Option<Vec<Position>> {
        let count = usize::try_from(self.number()?).ok()?;
        let mut ring = Vec::with_capacity(count + 1);
        for _ in 0..count {
            ring.push([self.degrees(0)?, self.degrees(1)?]);
        }
        let first = *ring.first()?;
        ring.push(first);
        Some(ring)
    }

    fn polygon(&mut self) -> Option<Polygon> {
        (0..self.number()?).map(|_| self.ring()).collect()
    }
}

fn find(prefix: &str, code: &str) -> Option<Arc<Shape>> {
    let table = TABLE.as_ref()?;
    let mut key = [0; KEY_BYTES];
    key.get_mut(..prefix.len())?.copy_from_slice(prefix.as_bytes());
    key.get_mut(prefix.len()..prefix.len() + code.len())?.copy_from_slice(code.as_bytes());
    table.shape(table.rows.binary_search_by(|row| row[..KEY_BYTES].cmp(&key[..])).ok()?)
}

/// A US state by its two digits, or a county by its five.
pub(crate) fn fips(code: &str) -> Option<Arc<Shape>> {
    find("", code)
}

/// A bound round the marine zones with this UGC prefix.
pub(crate) fn sea(prefix: &str) -> Option<Arc<Shape>> {
    find("sea:", prefix)
}

/// A bound round a country and its waters, by its two or three capital letters.
pub(crate) fn country(code: &str) -> Option<Arc<Shape>> {
    find("iso:", code)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_decodes_and_is_on_the_map() {
        let table = TABLE.as_ref().unwrap();
        assert!(table.rows.len() > 3_700 && table.rows.is_sorted());
        for row in 0..table.rows.len() {
            let shape = table.shape(row).unwrap();
            assert!(!shape.boxes().is_empty());
            assert!(shape.polygons().flatten().flatten().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0));
        }
    }
}
