//! Small alerts and small files of shapes.

use cap_atlas::{Atlas, Error, Footprint, Loaded};
use cap_validate::DateTime;
use cap_validate::v1dot2::{Alert, Area, Category, Certainty, Info, Point, Scope, Severity, Status, Urgency};
use serde_json::{Value, json};

/// Latitude, then longitude.
pub type Place = (f64, f64);

pub const TOPEKA: Place = (39.05, -95.68);
pub const WICHITA: Place = (37.69, -97.34);
pub const PARIS: Place = (48.86, 2.35);
pub const BERLIN: Place = (52.52, 13.40);

pub fn point((latitude, longitude): Place) -> Point {
    Point::new(latitude, longitude).unwrap()
}

pub fn area(codes: &[(&str, &str)]) -> Area {
    codes.iter().fold(Area::builder("Somewhere"), |area, &(name, value)| area.geocode(name, value)).build()
}

/// The areas are put in after the check, so they may be as wrong as real ones.
pub fn alert(event: &str, areas: Vec<Area>) -> Alert {
    let info = Info::builder(Category::Met, event, Urgency::Expected, Severity::Severe, Certainty::Likely).build();
    let alert =
        Alert::builder("a".parse().unwrap(), "b".parse().unwrap(), DateTime::now(), Status::Test, Scope::Public);
    let mut alert = alert.info(info).build().unwrap();
    alert.info[0].areas = areas;
    alert
}

pub fn locate_areas(atlas: &Atlas, event: &str, areas: Vec<Area>) -> Footprint {
    let alert = alert(event, areas);
    atlas.locate(&alert, &alert.info[0])
}

pub fn locate(atlas: &Atlas, codes: &[(&str, &str)]) -> Footprint {
    locate_areas(atlas, "Flood", vec![area(codes)])
}

pub fn said(footprint: &Footprint, place: Place) -> String {
    footprint.covers(point(place)).to_string()
}

/// A closed ring that reaches `reach` degrees each way. It runs clockwise.
pub fn ring((y, x): Place, reach: f64) -> Vec<[f64; 2]> {
    let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
    corners.into_iter().map(|(east, north)| [x + east * reach, y + north * reach]).collect()
}

/// A square about 4 km across.
pub fn feature(properties: Value, centre: Place) -> Value {
    let geometry = json!({"type": "Polygon", "coordinates": [ring(centre, 0.02)]});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

pub fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

pub fn load_named(
    atlas: &mut Atlas,
    name: &str,
    content: impl AsRef<[u8]>,
    scheme: Option<&str>,
    id_property: Option<&str>,
) -> Result<Loaded, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    atlas.load(&path, scheme, id_property)
}

/// Loads a file whose name tells nothing.
pub fn load(atlas: &mut Atlas, content: impl AsRef<[u8]>) -> Result<Loaded, Error> {
    load_named(atlas, "data", content, None, None)
}

pub fn atlas_of(features: &[Value]) -> Atlas {
    let mut atlas = Atlas::builtin();
    load(&mut atlas, collection(features)).unwrap();
    atlas
}

pub fn refusal(content: impl AsRef<[u8]>) -> String {
    load(&mut Atlas::builtin(), content).unwrap_err().to_string()
}
