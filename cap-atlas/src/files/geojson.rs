//! The records of GeoJSON.

use super::coordinates::Coordinates;
use super::object::Object;
use super::projection;
use super::record::Sink;
use crate::shape::Polygon;

pub(super) fn read(mut object: Object, sink: &mut Sink<'_>) -> Result<(), String> {
    if let Some(features) = object.features.take() {
        projection::check_crs(object.crs.as_deref())?;
        for feature in features {
            read(feature, sink)?;
        }
        return Ok(());
    }
    let mut record = object.take_record();
    add_polygons(object, &mut record.polygons)?;
    sink(record)
}

fn add_polygons(mut object: Object, polygons: &mut Vec<Polygon>) -> Result<(), String> {
    projection::check_crs(object.crs.as_deref())?;
    if object.is("Polygon") || object.is("MultiPolygon") {
        match object.coordinates.take() {
            Some(Coordinates::Polygon(polygon)) if object.is("Polygon") => polygons.push(polygon),
            Some(Coordinates::Polygons(several)) => polygons.extend(several),
            Some(Coordinates::Empty) | None => {}
            Some(_) => return Err("a polygon's coordinates are not nested as its type says".to_owned()),
        }
    }
    for inner in object.geometry.map(|inner| *inner).into_iter().chain(object.geometries.unwrap_or_default()) {
        add_polygons(inner, polygons)?;
    }
    Ok(())
}
