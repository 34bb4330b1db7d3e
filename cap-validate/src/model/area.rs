//! The area, which is the same in every version.

use crate::values::geo::altitude::Altitude;
use crate::values::geo::circle::Circle;
use crate::values::geo::polygon::Polygon;
use crate::values::map::Map;

/// A place: the union of its polygons, circles and geocodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    /// The place, in words.
    pub area_desc: String,
    /// Outlines.
    pub polygons: Vec<Polygon>,
    /// Circles.
    pub circles: Vec<Circle>,
    /// The place in some code lists.
    pub geocode: Map,
    /// Its height, with the ceiling if it has one.
    pub altitude: Option<Altitude>,
}

impl Area {
    /// Whether it has a polygon or circle.
    pub fn has_shape(&self) -> bool {
        !self.polygons.is_empty() || !self.circles.is_empty()
    }
}
