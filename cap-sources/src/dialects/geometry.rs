//! GeoJSON and WKT, which put longitude first, as CAP's areas.

use crate::dialects::draft::{Object, items, pair};
use serde_json::Value;

/// An outline and then any holes, each as the text of a CAP polygon.
pub type Rings = Vec<String>;

/// The polygons of a geometry. One that is malformed stays so, and the library then says how.
pub fn polygons(geometry: &Value) -> Vec<Rings> {
    let list = |value: &'_ Value| value.as_array().map_or(0, Vec::len);
    let (coordinates, parts) = (&geometry["coordinates"], &geometry["geometries"]);
    match (geometry, geometry["type"].as_str()) {
        (Value::Null, _) => Vec::new(),
        (Value::String(text), _) => well_known_text(text),
        (_, Some("Polygon")) => vec![rings(coordinates)],
        (_, Some("MultiPolygon")) if coordinates.is_array() => {
            (0..list(coordinates)).map(|index| rings(&coordinates[index])).collect()
        }
        (_, Some("GeometryCollection")) => (0..list(parts)).flat_map(|index| polygons(&parts[index])).collect(),
        _ => vec![vec![geometry.to_string()]],
    }
}

fn rings(polygon: &Value) -> Rings {
    let point = |point: &Value| match (point[1].as_f64(), point[0].as_f64()) {
        (Some(latitude), Some(longitude)) => format!("{latitude},{longitude}"),
        _ => point.to_string(),
    };
    let ring = |ring: &Value| match ring {
        Value::Array(points) => points.iter().map(point).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    };
    polygon.as_array().map_or_else(|| vec![polygon.to_string()], |rings| rings.iter().map(ring).collect())
}

/// `POLYGON((x y, …), (…))` and `MULTIPOLYGON(((…)), ((…)))`.
fn well_known_text(text: &str) -> Vec<Rings> {
    let Some((_, body)) = text.split_once("POLYGON") else { return vec![vec![text.to_owned()]] };
    let mut polygons: Vec<Rings> = Vec::new();
    for part in body.split(')').filter(|part| part.contains('(')) {
        let points = part.rsplit('(').next().unwrap_or_default().split(',');
        let points = points.map(|point| point.split_ascii_whitespace().take(2).collect::<Vec<_>>());
        let ring =
            points.map(|point| point.into_iter().rev().collect::<Vec<_>>().join(",")).collect::<Vec<_>>().join(" ");
        match polygons.last_mut().filter(|_| part.matches('(').count() == 1) {
            Some(rings) => rings.push(ring),
            None => polygons.push(vec![ring]),
        }
    }
    polygons
}

/// `area` with these polygons. CAP has no holes but DWD's `EXCLUDE_POLYGON`, which cuts into
/// every polygon of its area, so a polygon with holes gets an area of its own.
pub fn areas(mut area: Object, polygons: Vec<Rings>) -> Vec<Value> {
    let (mut whole, holed): (Vec<_>, Vec<_>) = polygons.into_iter().partition(|rings| rings.len() < 2);
    let mut holed = holed.into_iter();
    if whole.is_empty() {
        whole.extend(holed.next());
    }
    let description = area.get("areaDesc").and_then(Value::as_str).unwrap_or_default();
    let description: String = description.chars().take(200).collect();
    whole.into_iter().for_each(|rings| add(&mut area, rings));
    let further = holed.map(|rings| {
        let mut area = Object::from_iter([("areaDesc".to_owned(), description.as_str().into())]);
        add(&mut area, rings);
        area
    });
    std::iter::once(area).chain(further).map(Value::Object).collect()
}

fn add(area: &mut Object, rings: Rings) {
    for (index, ring) in rings.into_iter().enumerate() {
        let (name, value) =
            if index == 0 { ("polygon", ring.into()) } else { ("geocode", pair("EXCLUDE_POLYGON", ring)) };
        let mut list = items(area.remove(name));
        list.push(value);
        area.insert(name.to_owned(), list.into());
    }
}
