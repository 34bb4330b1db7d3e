//! The ground of a block, as the libraries draw it.

use serde::Deserialize;
use std::collections::HashSet;

use cap_atlas::Atlas;
use cap_validate::geojson::{Rings, Writer};
use cap_validate::v1dot2::{Alert, Info};
use serde_json::Value;

/// A block with more gets no map, since each circle becomes a ring of many corners.
const MOST_CIRCLES: usize = 500;

/// Polygons, cut at the antimeridian. A point or a line is a polygon with no breadth.
pub fn of(atlas: &Atlas, alert: &Alert, info: &Info) -> Vec<Rings> {
    if info.areas.iter().map(|area| area.circles.len()).sum::<usize>() > MOST_CIRCLES {
        return Vec::new();
    }
    let mut polygons = Vec::new();
    if info.areas.iter().any(|area| area.has_shape()) {
        let mut writer = Writer::new(Vec::new()).per_block();
        let json = writer.write_block(alert, info, &[], |_| None).and_then(|()| writer.finish()).unwrap_or_default();
        add(&serde_json::from_slice::<Value>(&json).unwrap_or_default()["features"][0]["geometry"], &mut polygons);
    }
    // Not merged, which for a nation's counties would take seconds. Each is drawn once.
    let mut seen = HashSet::new();
    for ground in info.distinct_areas().filter_map(|area| atlas.ground(alert, info, area)) {
        polygons.extend(ground.polygons().filter(|rings| seen.insert(std::ptr::from_ref(*rings))).cloned());
    }
    polygons
}

fn add(geometry: &Value, polygons: &mut Vec<Rings>) {
    let (kind, coordinates) = (geometry["type"].as_str().unwrap_or_default(), &geometry["coordinates"]);
    let (kind, shapes) = match kind.strip_prefix("Multi") {
        Some(kind) => (kind, coordinates.as_array().map_or(&[][..], Vec::as_slice)),
        None => (kind, std::slice::from_ref(coordinates)),
    };
    let read = |shape: &Value| match kind {
        "Polygon" => Deserialize::deserialize(shape).ok(),
        "LineString" => Some(vec![Deserialize::deserialize(shape).ok()?]),
        "Point" => Some(vec![vec![Deserialize::deserialize(shape).ok()?]]),
        _ => None,
    };
    polygons.extend(shapes.iter().filter_map(read));
    geometry["geometries"].as_array().into_iter().flatten().for_each(|part| add(part, polygons));
}
