//! Where an alert applies, as far as its own shapes say. The crate `cap-atlas` adds its geocodes.

use crate::model::area::Area;
use crate::model::v1dot2::{Alert, Info};
use crate::values::geo::bounds::Bounds;
use crate::values::geo::plane::{self, Place};
use crate::values::geo::point::Point;
use crate::values::geo::polygon::Polygon;
use std::collections::HashSet;

/// The German weather service's geocode for a hole, whose value is a ring.
const HOLE: &str = "EXCLUDE_POLYGON";
/// It lists each of these cells as an area, and draws them all in areas of this name.
const DRAWN_CELL: &str = "WARNCELLID";
const DRAWING: &str = "polygonal event area";

/// Whether an alert applies at some place. Ordered from `Outside` to `Inside`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Coverage {
    /// Every area has a shape, its own or a sibling's, and none of them holds the place.
    Outside,
    /// No shape holds the place, but there is an area without one, or no area at all. Look at
    /// the geocodes before deciding that the alert can be ignored.
    Unknown,
    /// A polygon or circle holds the place.
    Inside,
}

impl Area {
    /// Whether the area holds `point`: its polygons and circles do, less any `EXCLUDE_POLYGON` holes.
    ///
    /// An edge is inside. Heights are ignored, and so are geocodes beside a shape.
    pub fn covers(&self, point: Point) -> Coverage {
        let is_inside = self.circles.iter().any(|circle| circle.contains(point))
            || self.polygons.iter().any(|polygon| polygon.contains(point));
        if is_inside && self.holes().all(|hole| plane::place(hole.points(), point) != Place::Inside) {
            Coverage::Inside
        } else if self.has_shape() {
            Coverage::Outside
        } else {
            Coverage::Unknown
        }
    }

    /// Boxes that together hold all its polygons and circles.
    pub fn bounds(&self) -> Vec<Bounds> {
        self.polygons
            .iter()
            .flat_map(Bounds::of_polygon)
            .chain(self.circles.iter().flat_map(Bounds::of_circle))
            .collect()
    }

    /// A hole that is no ring is ignored, which errs on the side of warning.
    pub(crate) fn holes(&self) -> impl Iterator<Item = Polygon> {
        let texts = self.geocode.iter().filter(|(name, _)| name.trim().eq_ignore_ascii_case(HOLE));
        texts.filter_map(|(_, ring)| ring.parse().ok())
    }
}

impl Info {
    /// Whether any of its [distinct areas](Self::distinct_areas) holds `point`.
    pub fn covers(&self, point: Point) -> Coverage {
        self.distinct_areas().map(|area| area.covers(point)).max().unwrap_or(Coverage::Unknown)
    }

    /// Its areas, less those without a shape whose ground a sibling draws.
    ///
    /// That is so for the cells that the German weather service lists beside its polygons, and where a
    /// sibling with a shape has the same description and codes. Codes alone do not show it, since
    /// a small shape often carries its whole county's.
    pub fn distinct_areas(&self) -> impl Iterator<Item = &Area> {
        let is_mixed = !self.areas.iter().all(Area::has_shape);
        let drawn = || self.areas.iter().filter(move |area| is_mixed && area.has_shape());
        let names: HashSet<&str> = drawn().map(|area| area.area_desc.trim()).collect();
        let codes: HashSet<_> =
            drawn().flat_map(|area| area.geocode.iter().map(|code| (area.area_desc.trim(), code))).collect();
        let is_drawn = move |area: &Area| {
            let is_listed = |code: (&str, &str)| {
                code.0.eq_ignore_ascii_case(DRAWN_CELL) || codes.contains(&(area.area_desc.trim(), code))
            };
            !names.is_empty()
                && !area.geocode.is_empty()
                && (names.contains(DRAWING) || area.geocode.iter().all(is_listed))
        };
        self.areas.iter().filter(move |area| area.has_shape() || !is_drawn(area))
    }
}

impl Alert {
    /// Whether any area of any `info` holds `point`.
    pub fn covers(&self, point: Point) -> Coverage {
        self.info.iter().map(|info| info.covers(point)).max().unwrap_or(Coverage::Unknown)
    }
}
