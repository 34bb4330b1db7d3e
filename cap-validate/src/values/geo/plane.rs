//! Rings on a flat map whose longitudes run on past ±180°.

use crate::values::geo::point::Point;

/// Longitude, then latitude.
pub(crate) type Xy = [f64; 2];

/// Positive if `c` is left of the line from `a` to `b`, and zero only if it is exactly on it.
pub(crate) fn side(a: Xy, b: Xy, c: Xy) -> f64 {
    let coord = |[x, y]: Xy| robust::Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Lays a ring flat. One that goes right round the globe is closed over the nearer pole.
pub(crate) fn flatten(points: &[Point]) -> Vec<Xy> {
    let mut ring = unwrap(points);
    if let [[first_x, first_y], .., [last_x, _]] = ring[..]
        && first_x != last_x
    {
        let pole = 90_f64.copysign(ring.iter().map(|[_, y]| y).sum());
        ring.extend([[last_x, pole], [first_x, pole], [first_x, first_y]]);
    }
    ring
}

/// Adds whole turns to longitudes so that no edge jumps across the map.
pub(crate) fn unwrap(points: &[Point]) -> Vec<Xy> {
    let mut turns = 0.0;
    let mut previous = points.first().map_or(0.0, Point::longitude);
    let place = |point: &Point| {
        let step = point.longitude() - std::mem::replace(&mut previous, point.longitude());
        // An edge from -180 to 180 is how a box around the whole world is drawn.
        if step.abs() > 180.0 && step.abs() < 360.0 {
            turns -= step.signum();
        }
        [point.longitude() + 360.0 * turns, point.latitude()]
    };
    let mut ring: Vec<Xy> = points.iter().map(place).collect();
    // But if that leaves the ring unclosed, such an edge was a step over the antimeridian.
    if let Some(seam) = points
        .windows(2)
        .position(|pair| pair[1].longitude() - pair[0].longitude() == 360.0 * turns)
        .filter(|_| turns != 0.0)
    {
        ring[seam + 1..].iter_mut().for_each(|[x, _]| *x -= 360.0 * turns);
    }
    ring
}

/// The least and greatest longitude of a flat ring.
#[cfg(feature = "geojson")]
pub(crate) fn longitudes(ring: &[Xy]) -> (f64, f64) {
    ring.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(west, east), [x, _]| (west.min(*x), east.max(*x)))
}

/// Whether a flat ring winds around `point` or passes through it.
pub(crate) fn contains(ring: &[Xy], point: Point) -> bool {
    [0.0, 360.0, -360.0].into_iter().any(|turn| {
        let target @ [x, y] = [point.longitude() + turn, point.latitude()];
        let mut winding = 0_i64;
        for (a, b) in ring.iter().zip(ring.iter().skip(1)).filter(|(a, b)| a[1].min(b[1]) <= y && y <= a[1].max(b[1])) {
            let side = side(*a, *b, target);
            if side == 0.0 && a[0].min(b[0]) <= x && x <= a[0].max(b[0]) {
                return true;
            }
            winding += i64::from(y < b[1] && side > 0.0) - i64::from(y < a[1] && side < 0.0);
        }
        winding != 0
    })
}
