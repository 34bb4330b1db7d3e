//! Points, polygons, circles and heights, in WGS 84.
//!
//! CAP does not say how the edge between two points runs. Here it is straight in latitude and
//! longitude, and takes the shorter way round, so a ring may cross the antimeridian.

mod altitude;
mod circle;
pub(crate) mod crossing;
pub(crate) mod plane;
mod point;
mod polygon;

pub use altitude::Altitude;
pub use circle::Circle;
pub use point::Point;
pub use polygon::Polygon;
pub(crate) use polygon::parse_points;
