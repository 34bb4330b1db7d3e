//! Any object of GeoJSON or TopoJSON. Members come in any order, so one struct takes them all.

use super::coordinates::Coordinates;
use super::record::Record;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub(super) struct Object {
    /// It may be null but not absent, or a file of `{}`s would take a hundred times its size.
    #[serde(rename = "type", deserialize_with = "Option::deserialize")]
    kind: Option<String>,
    id: Option<Box<RawValue>>,
    properties: Option<BTreeMap<String, Box<RawValue>>>,
    pub(super) crs: Option<Box<RawValue>>,
    pub(super) features: Option<Vec<Object>>,
    pub(super) geometry: Option<Box<Object>>,
    pub(super) geometries: Option<Vec<Object>>,
    pub(super) coordinates: Option<Coordinates>,
    pub(super) objects: Option<BTreeMap<String, Object>>,
    /// Positions in a topology, and indexes in its geometries.
    pub(super) arcs: Option<Box<RawValue>>,
    pub(super) transform: Option<Box<RawValue>>,
}

impl Object {
    pub(super) fn is(&self, kind: &str) -> bool {
        self.kind.as_deref() == Some(kind)
    }

    /// A record with its id and properties, and no polygons yet.
    pub(super) fn take_record(&mut self) -> Record {
        let properties = self.properties.take().unwrap_or_default();
        Record {
            id: self.id.as_deref().map(text).filter(|id| !id.trim().is_empty()),
            properties: properties.into_iter().map(|(name, value)| (name, text(&value))).collect(),
            ..Record::default()
        }
    }
}

/// A number keeps its digits, however many.
fn text(value: &RawValue) -> String {
    let json = value.get();
    if json.starts_with(|c: char| c.is_ascii_digit()) {
        json.strip_suffix(".0").unwrap_or(json).to_owned()
    } else if json.starts_with('"') {
        serde_json::from_str(json).unwrap_or_default()
    } else {
        String::new()
    }
}
