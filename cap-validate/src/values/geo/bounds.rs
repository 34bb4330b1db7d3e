use crate::values::geo::circle::Circle;
use crate::values::geo::plane;
use crate::values::geo::point::EARTH_RADIUS_KM;
use crate::values::geo::polygon::Polygon;

/// A box of latitudes and longitudes, in degrees. It never crosses the antimeridian: that takes two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least latitude.
    pub south: f64,
    /// The least longitude.
    pub west: f64,
    /// The greatest latitude.
    pub north: f64,
    /// The greatest longitude.
    pub east: f64,
}

/// Covers the rounding in a turn of 360°, and in a circle's trigonometry.
const SLACK: f64 = 1e-6;

impl Bounds {
    /// Boxes for longitudes that may run past ±180. One that reaches a pole goes right round it.
    fn wrapping((south, north): (f64, f64), (west, east): (f64, f64)) -> impl Iterator<Item = Self> {
        let is_round = south <= -90.0 || north >= 90.0 || east - west >= 360.0;
        let (west, east) = if is_round { (-180.0, 180.0) } else { (west, east) };
        plane::turns((west, east)).take(if is_round { 1 } else { 2 }).map(move |turn| {
            let slack = if turn == 0.0 { 0.0 } else { SLACK };
            let (west, east) = ((west - turn - slack).max(-180.0), (east - turn + slack).min(180.0));
            Self { south: south.max(-90.0), west, north: north.min(90.0), east }
        })
    }

    pub(crate) fn of_polygon(polygon: &Polygon) -> impl Iterator<Item = Self> {
        let ring = plane::flatten(polygon.points());
        Self::wrapping(plane::extent(&ring, 1), plane::extent(&ring, 0))
    }

    pub(crate) fn of_circle(circle: &Circle) -> impl Iterator<Item = Self> {
        let (latitude, longitude) = (circle.center.latitude(), circle.center.longitude());
        let angle = circle.radius_km() / EARTH_RADIUS_KM;
        let height = angle.to_degrees() + SLACK;
        let width = (angle.sin() / latitude.to_radians().cos()).clamp(0.0, 1.0).asin().to_degrees() + SLACK;
        Self::wrapping((latitude - height, latitude + height), (longitude - width, longitude + width))
    }
}
