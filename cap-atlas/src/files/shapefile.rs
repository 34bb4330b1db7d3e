//! The records of zipped shapefiles.
//!
//! The `shapefile` crate reserves memory by the counts that a file claims, so polygons are read here.

use super::projection;
use super::record::{Record, Sink};
use crate::boxes::{self, Position};
use crate::shape::{Polygon, Shape};
use dbase::{FieldValue, ReaderBuilder, UnicodeLossy};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub(super) const MAGIC: [u8; 4] = [0, 0, 0x27, 0x0a];

const HEADER_BYTES: usize = 100;
const MOST_FIELDS: usize = 256;
/// Each hole is tried against each outline of its record.
const MOST_PAIRS: usize = 100_000_000;
const DAMAGED: &str = "the .shp is damaged";

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Each member's index, by its name in lower case.
    members: BTreeMap<String, usize>,
    /// How many more bytes may be unpacked.
    allowance: u64,
}

impl<'a> Archive<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self, String> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
        let names = zip.file_names().enumerate();
        let members = names.filter_map(|(index, name)| Some((name.ok()?.to_lowercase(), index))).collect();
        Ok(Self { zip, members, allowance: (bytes.len() as u64 * 100).clamp(1 << 24, 1 << 30) })
    }

    fn unpack(&mut self, stem: &str, extension: &str) -> Result<Option<Vec<u8>>, String> {
        let Some(&index) = self.members.get(&format!("{stem}.{extension}")) else { return Ok(None) };
        let member = self.zip.by_index(index).map_err(|error| error.to_string())?;
        let mut bytes = Vec::new();
        member.take(self.allowance + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        let left = self.allowance.checked_sub(bytes.len() as u64);
        self.allowance = left.ok_or("it unpacks to over 100 times its size, or over 1 GiB")?;
        Ok(Some(bytes))
    }
}

pub(super) fn read(bytes: &[u8], sink: &mut Sink<'_>) -> Result<(), String> {
    let mut archive = Archive::new(bytes)?;
    let names = archive.members.keys().filter(|name| !name.starts_with("__macosx/"));
    let stems: Vec<String> = names.filter_map(|name| name.strip_suffix(".shp")).map(str::to_owned).collect();
    if stems.is_empty() {
        return Err("found no .shp in the archive".to_owned());
    }
    for stem in stems {
        if let Some(prj) = archive.unpack(&stem, "prj")? {
            projection::check_prj(&String::from_utf8_lossy(&prj))?;
        }
        let table = archive.unpack(&stem, "dbf")?.ok_or_else(|| format!("found no {stem}.dbf in the archive"))?;
        read_layer(&archive.unpack(&stem, "shp")?.unwrap_or_default(), table, sink)?;
    }
    Ok(())
}

fn read_layer(shapes: &[u8], mut table: Vec<u8>, sink: &mut Sink<'_>) -> Result<(), String> {
    // `dbase` refuses a table whose date of last change was left blank.
    if let Some(month_and_day) = table.get_mut(2..4) {
        month_and_day.fill(1);
    }
    let bad_table = |error: dbase::Error| format!("the .dbf is damaged: {error}");
    // Codes are ASCII, whatever the code page.
    let mut table = ReaderBuilder::new().with_encoding(UnicodeLossy).build(Cursor::new(table)).map_err(bad_table)?;
    if table.fields().len() > MOST_FIELDS {
        return Err("the .dbf has too many fields".to_owned());
    }
    let mut rows = table.iter_records();
    // Only their order ties shapes to rows, so one too few would give ground to the wrong code.
    let mismatch = "the .shp and the .dbf have different numbers of records";
    let mut rest = body(shapes).ok_or(DAMAGED)?;
    while !rest.is_empty() {
        let rings = take_record(&mut rest).and_then(rings).ok_or(DAMAGED)?;
        let row = rows.next().ok_or(mismatch)?.map_err(bad_table)?;
        let mut properties: Vec<(String, String)> = row.into_iter().map(|(name, value)| (name, text(value))).collect();
        properties.sort_unstable();
        sink(Record { properties, polygons: polygons(rings)?, ..Record::default() })?;
    }
    if rows.next().is_some() { Err(mismatch.to_owned()) } else { Ok(()) }
}

fn text(value: FieldValue) -> String {
    match value {
        FieldValue::Character(Some(text)) => text,
        FieldValue::Numeric(Some(number)) | FieldValue::Double(number) => number.to_string(),
        FieldValue::Integer(number) => number.to_string(),
        // Single precision, which would turn a long code into its neighbour's.
        FieldValue::Float(Some(number)) if number.abs() < 16e6 => number.to_string(),
        _ => String::new(),
    }
}

/// Lengths are counted in pairs of bytes.
fn length_at(bytes: &[u8], at: usize) -> Option<usize> {
    (u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize).checked_mul(2)
}

fn count_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn body(file: &[u8]) -> Option<&[u8]> {
    file.get(HEADER_BYTES..length_at(file, 24)?).filter(|_| file.starts_with(&MAGIC))
}

fn take_record<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let bytes: &'a [u8] = rest;
    let (record, after) = bytes.get(8..)?.split_at_checked(length_at(bytes, 4)?)?;
    *rest = after;
    Some(record)
}

fn rings(record: &[u8]) -> Option<Vec<Vec<Position>>> {
    // Polygons: plain, with heights and with measures.
    if !matches!(count_at(record, 0)?, 5 | 15 | 25) {
        return Some(Vec::new());
    }
    let (starts, rest) = record.get(44..)?.split_at_checked(count_at(record, 36)?.checked_mul(4)?)?;
    let (numbers, _) = rest.get(..count_at(record, 40)?.checked_mul(16)?)?.as_chunks::<8>();
    let (points, _) = numbers.as_chunks::<2>();
    let mut limits: Vec<usize> = starts.as_chunks::<4>().0.iter().map(|&at| u32::from_le_bytes(at) as usize).collect();
    limits.push(points.len());
    let ring = |limits: &[usize]| -> Option<Vec<Position>> {
        Some(points.get(limits[0]..limits[1])?.iter().map(|point| point.map(f64::from_le_bytes)).collect())
    };
    limits.windows(2).map(ring).collect()
}

/// Outlines run clockwise. A hole goes to the smallest that holds it, and is an outline if none does.
fn polygons(rings: Vec<Vec<Position>>) -> Result<Vec<Polygon>, String> {
    let is_clockwise = |ring: &Vec<Position>| {
        ring.windows(2).map(|edge| (edge[1][0] - edge[0][0]) * (edge[1][1] + edge[0][1])).sum::<f64>() >= 0.0
    };
    let (mut outlines, holes): (Vec<_>, Vec<_>) =
        rings.into_iter().filter(|ring| ring.len() > 2).partition(is_clockwise);
    if outlines.len().saturating_mul(holes.len()) > MOST_PAIRS {
        return Err("a record has too many rings".to_owned());
    }
    let mut tests: Vec<Shape> = Vec::new();
    if !holes.is_empty() {
        outlines.sort_by_cached_key(|ring| boxes::size(boxes::around(ring)).to_bits());
        tests.extend(outlines.iter().map(|ring| Shape::new(vec![vec![ring.clone()]])));
    }
    let mut polygons: Vec<Polygon> = outlines.into_iter().map(|ring| vec![ring]).collect();
    for hole in holes {
        // A hole may touch its outline at a corner, but not along an edge.
        let middle = [hole[0][0].midpoint(hole[1][0]), hole[0][1].midpoint(hole[1][1])];
        match tests.iter().position(|outline| outline.contains(middle)) {
            Some(at) => polygons[at].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    Ok(polygons)
}
