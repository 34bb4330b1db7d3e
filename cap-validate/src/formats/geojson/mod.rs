//! Alerts as GeoJSON (RFC 7946).
//!
//! Each geometry is valid, and is the ground that [`covers`](crate::v1dot2::Area::covers) tests.
//! Longitude comes first, outlines run counter-clockwise, shapes that overlap are merged, and one
//! that crosses the antimeridian is cut there. A circle becomes a ring of 64 corners or more, or a
//! point if its radius is zero. A ring that encloses nothing becomes a line.

mod disc;
mod geometry;
mod properties;
mod region;

use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info};
use serde_json::Value;
use std::io::{self, Write};

/// An outline and then any holes: closed rings of longitude and latitude.
pub type Rings = Vec<Vec<[f64; 2]>>;

/// The ground that an area's geocodes stand for, as `cap-atlas` finds it.
#[derive(Clone, Debug)]
pub struct Ground<'a> {
    /// The scheme of the codes, which goes in the property `shapeFrom`.
    pub scheme: &'a str,
    /// If not, the feature gets the property `incomplete`.
    pub is_whole: bool,
    /// They may overlap, and need not be valid.
    pub polygons: Vec<&'a Rings>,
}

impl Alert {
    /// A `FeatureCollection` with one feature for each area of each `info`.
    ///
    /// An area with no shape, and an `info` with no area, have a null geometry. Every feature
    /// repeats its block's texts, so for an alert from a stranger use a [`Writer`] instead.
    ///
    /// ```
    /// # use cap_validate::{DateTime, v1dot2::*};
    /// let area = Area::builder("Fiji").polygon("-16,177 -16,-179 -19,-179 -19,177 -16,177".parse::<Polygon>()?);
    /// let info = Info::builder(Category::Met, "Cyclone", Urgency::Expected, Severity::Severe, Certainty::Likely);
    /// let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
    ///     .info(info.area(area.build()).build())
    ///     .build()?;
    /// let feature = &alert.to_geojson()["features"][0];
    /// assert_eq!(feature["geometry"]["type"], "MultiPolygon");
    /// assert_eq!(feature["properties"]["severity"], "Severe");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_geojson(&self) -> Value {
        let mut writer = Writer::new(Vec::new());
        // Writing to a vector cannot fail, and what is written is JSON.
        let json = writer.write(self).and_then(|()| writer.finish()).unwrap_or_default();
        serde_json::from_slice(&json).unwrap_or_default()
    }
}

/// Writes one `FeatureCollection` a feature at a time, in memory that does not grow with their number.
///
/// ```
/// # use cap_validate::{DateTime, geojson::Writer, v1dot2::*};
/// let info = Info::builder(Category::Met, "Fog", Urgency::Expected, Severity::Minor, Certainty::Likely)
///     .area(Area::builder("North").polygon("2,0 2,1 3,1 2,0".parse::<Polygon>()?).build())
///     .area(Area::builder("South").polygon("0,0 0,1 1,1 0,0".parse::<Polygon>()?).build());
/// let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
///     .info(info.build())
///     .build()?;
/// let mut writer = Writer::new(Vec::new()).per_block();
/// writer.write(&alert)?;
/// let json = String::from_utf8(writer.finish()?)?;
/// assert!(json.contains(r#""areaDesc":"North; South""#) && json.contains("MultiPolygon"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    is_per_block: bool,
    has_features: bool,
}

const START: &[u8] = br#"{"type":"FeatureCollection","features":["#;

impl<W: Write> Writer<W> {
    /// A writer of one feature for each area. Give it a buffered stream.
    pub fn new(out: W) -> Self {
        Self { out, is_per_block: false, has_features: false }
    }

    /// Writes one feature for each `info` instead, so that its texts stand once.
    ///
    /// The geometry is the union of its areas, and `areaDesc` and `geocode` are theirs together.
    /// If some area has no shape, the feature has the property `incomplete`.
    #[must_use]
    pub fn per_block(mut self) -> Self {
        self.is_per_block = true;
        self
    }

    /// Adds every block of an alert.
    pub fn write(&mut self, alert: &Alert) -> io::Result<()> {
        alert.info.iter().try_for_each(|info| self.write_block(alert, info, &[], |_| None))
    }

    /// Adds one block, with `extra` properties. `ground` is asked about each
    /// [distinct area](Info::distinct_areas) that has no shape.
    pub fn write_block<'a>(
        &mut self,
        alert: &Alert,
        info: &'a Info,
        extra: &[(&str, &str)],
        mut ground: impl FnMut(&'a Area) -> Option<Ground<'a>>,
    ) -> io::Result<()> {
        let shared = properties::of_block(alert, info, extra)?;
        let mut distinct = info.distinct_areas().peekable();
        let mut pieces = info.areas.iter().map(|area| {
            let is_distinct = distinct.next_if(|next| std::ptr::eq(*next, area)).is_some();
            let lacks_shape = is_distinct && !area.has_shape();
            Piece { area, lacks_shape, ground: lacks_shape.then(|| ground(area)).flatten() }
        });
        if self.is_per_block || info.areas.is_empty() {
            return self.feature(&shared, &pieces.collect::<Vec<_>>());
        }
        pieces.try_for_each(|piece| self.feature(&shared, &[piece]))
    }

    fn feature(&mut self, shared: &[u8], pieces: &[Piece<'_>]) -> io::Result<()> {
        let out = &mut self.out;
        out.write_all(if std::mem::replace(&mut self.has_features, true) { b"," } else { START })?;
        out.write_all(br#"{"type":"Feature","geometry":"#)?;
        let geometry = geometry::write(pieces, out)?;
        out.write_all(br#","properties":{"#)?;
        out.write_all(shared)?;
        properties::write_of_areas(pieces, &geometry, out)?;
        out.write_all(b"}}")
    }

    /// Ends the collection, and gives the stream back.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.write_all(if self.has_features { b"" } else { START })?;
        self.out.write_all(b"]}").map(|()| self.out)
    }
}

/// An area, with what stands in for its shape.
struct Piece<'a> {
    area: &'a Area,
    /// Whether neither it nor a sibling draws it.
    lacks_shape: bool,
    ground: Option<Ground<'a>>,
}
