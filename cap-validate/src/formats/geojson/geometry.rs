//! A feature's geometry, from its areas.

use super::{Piece, Rings};
use crate::formats::geojson::disc;
use crate::formats::geojson::region::{self, Patch};
use crate::model::area::Area;
use crate::values::geo::plane::{self, Xy};
use crate::values::geo::polygon::Polygon;
use serde::Serialize;
use std::collections::HashSet;
use std::io::{self, Write};

fn flat(polygon: &Polygon) -> Vec<Xy> {
    plane::flatten(polygon.points())
}

/// An area's holes cut into all its shapes, and into no other area's.
fn patches(area: &Area) -> Vec<Patch> {
    let discs = area.circles.iter().filter(|circle| circle.radius_km() > 0.0).map(disc::patch);
    let own = area.polygons.iter().map(|polygon| Patch { outline: flat(polygon), holes: Vec::new() }).chain(discs);
    let holes: Vec<_> = area.holes().map(|hole| flat(&hole)).collect();
    if holes.is_empty() { own.collect() } else { region::less(own.collect(), holes) }
}

/// What a geometry turned out to be.
pub(super) struct Written {
    pub is_null: bool,
    pub is_rough: bool,
}

/// Whether none of its shapes encloses anything. The first test is the cheap one.
fn is_thin(area: &Area) -> bool {
    let twice_area = |ring: &[Xy]| -> f64 {
        ring.windows(2).map(|edge| (edge[1][0] - edge[0][0]) * (edge[1][1] + edge[0][1])).sum()
    };
    area.polygons.iter().all(|polygon| twice_area(&flat(polygon)).abs() < 1e-6)
        && area.circles.iter().all(|circle| circle.radius_km() < 0.001)
        && region::union(patches(area), &mut false).is_empty()
}

pub(super) fn write(pieces: &[Piece<'_>], out: &mut impl Write) -> io::Result<Written> {
    let areas = || pieces.iter().map(|piece| piece.area);
    let coded = pieces.iter().filter_map(|piece| piece.ground.as_ref()).flat_map(|ground| &ground.polygons);
    // Many areas may name one shape.
    let mut seen = HashSet::new();
    let coded = coded
        .filter(|rings| seen.insert(std::ptr::from_ref(**rings)))
        .filter_map(|rings| rings.split_first())
        .map(|(outline, holes)| Patch { outline: outline.clone(), holes: holes.to_vec() });
    let mut is_rough = false;
    let polygons: Vec<Rings> = region::union(areas().flat_map(patches).chain(coded).collect(), &mut is_rough);

    let place = |point: &crate::values::geo::point::Point| [point.longitude(), point.latitude()];
    // Without these, a warning whose shapes are too thin to draw would be nowhere on the map.
    let is_lost =
        |area: &&Area| area.holes().next().is_none() && (polygons.is_empty() || (pieces.len() > 1 && is_thin(area)));
    let circles = areas().flat_map(|area| {
        let is_lost = !area.circles.is_empty() && is_lost(&area);
        area.circles.iter().filter(move |circle| circle.radius_km() == 0.0 || is_lost)
    });
    let mut points: Vec<Xy> = circles.map(|circle| place(&circle.center)).collect();
    let mut lines = Vec::new();
    for polygon in areas().filter(|area| !area.polygons.is_empty()).filter(is_lost).flat_map(|area| &area.polygons) {
        for run in polygon.points().chunk_by(|a, b| (a.longitude() - b.longitude()).abs() <= 180.0) {
            let mut line: Vec<Xy> = run.iter().map(place).collect();
            line.dedup();
            if let [point] = line[..] { points.push(point) } else { lines.push(line) }
        }
    }

    let kinds = [polygons.len(), lines.len(), points.len()].iter().filter(|count| **count > 0).count();
    let (start, end): (&[u8], &[u8]) = match kinds {
        0 => (b"null", b""),
        1 => (b"", b""),
        _ => (br#"{"type":"GeometryCollection","geometries":["#, b"]}"),
    };
    out.write_all(start)?;
    write_kind("Polygon", &polygons, false, out)?;
    write_kind("LineString", &lines, !polygons.is_empty(), out)?;
    write_kind("Point", &points, !polygons.is_empty() || !lines.is_empty(), out)?;
    out.write_all(end).map(|()| Written { is_null: kinds == 0, is_rough })
}

fn write_kind(kind: &str, shapes: &[impl Serialize], follows: bool, out: &mut impl Write) -> io::Result<()> {
    if shapes.is_empty() {
        return Ok(());
    }
    let (comma, many) = (if follows { "," } else { "" }, if shapes.len() > 1 { "Multi" } else { "" });
    write!(out, r#"{comma}{{"type":"{many}{kind}","coordinates":"#)?;
    match shapes {
        [only] => serde_json::to_writer(&mut *out, only)?,
        _ => serde_json::to_writer(&mut *out, shapes)?,
    }
    out.write_all(b"}")
}
