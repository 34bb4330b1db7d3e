//! Points, polygons, circles and heights, in WGS 84.
//!
//! CAP does not say how the edge between two points runs. Here it is straight in latitude and
//! longitude, and takes the shorter way round, so a ring may cross the antimeridian.

pub(crate) mod altitude;
pub(crate) mod bounds;
pub(crate) mod circle;
pub(crate) mod crossing;
pub(crate) mod plane;
pub(crate) mod point;
pub(crate) mod polygon;
pub(crate) mod simple;
pub(crate) mod twist;

pub use altitude::Altitude;
pub use bounds::Bounds;
pub use circle::Circle;
pub use point::Point;
pub use polygon::Polygon;
