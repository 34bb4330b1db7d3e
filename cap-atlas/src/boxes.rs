//! Boxes in latitude and longitude.

use cap_validate::geo::Bounds;

/// Longitude, then latitude.
pub(crate) type Position = [f64; 2];

pub(crate) const KM_PER_DEGREE: f64 = 111.195;
pub(crate) const WORLD: Bounds = Bounds { south: -90.0, west: -180.0, north: 90.0, east: 180.0 };

/// Overlaps nothing, and adds nothing when joined.
pub(crate) const EMPTY: Bounds =
    Bounds { south: f64::INFINITY, west: f64::INFINITY, north: f64::NEG_INFINITY, east: f64::NEG_INFINITY };

pub(crate) fn at([x, y]: Position) -> Bounds {
    Bounds { south: y, west: x, north: y, east: x }
}

pub(crate) fn around(positions: &[Position]) -> Bounds {
    positions.iter().map(|&position| at(position)).fold(EMPTY, join)
}

pub(crate) fn join(a: Bounds, b: Bounds) -> Bounds {
    Bounds {
        south: a.south.min(b.south),
        west: a.west.min(b.west),
        north: a.north.max(b.north),
        east: a.east.max(b.east),
    }
}

pub(crate) fn overlap(a: Bounds, b: Bounds) -> bool {
    a.south <= b.north && b.south <= a.north && a.west <= b.east && b.west <= a.east
}

/// In square degrees.
pub(crate) fn size(bounds: Bounds) -> f64 {
    (bounds.north - bounds.south) * (bounds.east - bounds.west)
}

/// Equal for equal boxes. Adding zero gives zero one sign.
pub(crate) fn key(bounds: Bounds) -> [u64; 4] {
    [bounds.south, bounds.west, bounds.north, bounds.east].map(|degrees| (degrees + 0.0).to_bits())
}

/// Boxes that hold all within `km` of `bounds`, under each name of the antimeridian and the poles.
pub(crate) fn widened(bounds: Bounds, km: f64) -> impl Iterator<Item = Bounds> {
    let reach = km / KM_PER_DEGREE;
    let (south, north) = ((bounds.south - reach).max(-90.0), (bounds.north + reach).min(90.0));
    let latitude = south.abs().max(north.abs());
    let sideways = if latitude >= 90.0 { 360.0 } else { reach / latitude.to_radians().cos() };
    let east = if bounds.east < bounds.west { bounds.east + 360.0 } else { bounds.east };
    let (west, east) = (bounds.west - sideways, east + sideways);
    let (west, east) = if east - west < 360.0 { (west, east) } else { (-180.0, 180.0) };
    [0.0, -360.0, 360.0]
        .into_iter()
        .map(move |turn: f64| Bounds { south, west: (west + turn).max(-180.0), north, east: (east + turn).min(180.0) })
        .filter(|piece| piece.west <= piece.east)
}
