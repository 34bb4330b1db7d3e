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
    let ring = unwrap(points);
    let side = ring.iter().map(|[_, y]| y).sum();
    close_over_pole(ring, side)
}

/// Closes a ring that goes right round the globe, over the pole on the side that `side`'s sign gives.
pub(crate) fn close_over_pole(mut ring: Vec<Xy>, side: f64) -> Vec<Xy> {
    if let [[first_x, first_y], .., [last_x, _]] = ring[..]
        && first_x != last_x
    {
        let pole = 90_f64.copysign(side);
        ring.extend([[last_x, pole], [first_x, pole], [first_x, first_y]]);
    }
    ring
}

/// Adds whole turns to longitudes so that no edge jumps across the map.
///
/// An edge between -180 and 180 may run round the world, as a box around all of it does, or be
/// a step over the antimeridian. The rest of the ring says which.
pub(crate) fn unwrap(points: &[Point]) -> Vec<Xy> {
    let (mut ring, turns) = lay_out(points, false);
    let is_seam = |pair: &[Point]| (pair[1].longitude() - pair[0].longitude()).abs() == 360.0;
    if !points.windows(2).any(is_seam) {
        return ring;
    }
    let (stepping, stepping_turns) = lay_out(points, true);
    let has_inland =
        |sign: f64| points.iter().any(|point| (f64::MIN_POSITIVE..180.0).contains(&(sign * point.longitude())));
    let goes_on = (has_inland(1.0) && has_inland(-1.0)) || doubles_back(&ring);
    if (stepping_turns == 0.0 && goes_on && !is_level(&stepping, 0))
        || (stepping_turns != 0.0 && is_level(&ring, 1) && points.len() > 4)
    {
        return stepping;
    }
    let closing = points.windows(2).position(|pair| pair[1].longitude() - pair[0].longitude() == 360.0 * turns);
    if let Some(seam) = closing.filter(|_| turns != 0.0) {
        ring[seam + 1..].iter_mut().for_each(|[x, _]| *x -= 360.0 * turns);
    }
    ring
}

/// The ring, and the turns that it ends away from its start.
fn lay_out(points: &[Point], seams_are_steps: bool) -> (Vec<Xy>, f64) {
    let mut turns = 0.0;
    let mut previous = points.first().map_or(0.0, Point::longitude);
    let place = |point: &Point| {
        let step = point.longitude() - std::mem::replace(&mut previous, point.longitude());
        if step.abs() > 180.0 && (seams_are_steps || step.abs() < 360.0) {
            turns -= step.signum();
        }
        [point.longitude() + 360.0 * turns, point.latitude()]
    };
    (points.iter().map(place).collect(), turns)
}

fn is_level(ring: &[Xy], axis: usize) -> bool {
    ring.windows(2).all(|edge| edge[0][axis] == edge[1][axis])
}

/// Whether an edge round the world runs back over the edge before it, or the next over it.
fn doubles_back(ring: &[Xy]) -> bool {
    ring.windows(3).any(|three| {
        let (first, second) = (three[1][0] - three[0][0], three[2][0] - three[1][0]);
        is_level(three, 1) && first * second < 0.0 && first.abs().max(second.abs()) == 360.0
    })
}

/// The least and greatest of a flat ring's longitudes (axis 0) or latitudes (axis 1).
pub(crate) fn extent(ring: &[Xy], axis: usize) -> (f64, f64) {
    let widen = |(least, most): (f64, f64), point: &Xy| (least.min(point[axis]), most.max(point[axis]));
    ring.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// The multiples of 360° at which a copy of the map meets these longitudes.
pub(crate) fn turns((west, east): (f64, f64)) -> impl Iterator<Item = f64> {
    // A ring that spirals round the globe more often than this is taken no further.
    [0.0, 360.0, -360.0, 720.0, -720.0].into_iter().filter(move |turn| west <= turn + 180.0 && east >= turn - 180.0)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Outside,
    OnEdge,
    Inside,
}

/// Where `point` is for a ring, which holds what it winds around.
pub(crate) fn place(points: &[Point], point: Point) -> Place {
    let jumps = points.windows(2).any(|edge| (edge[1].longitude() - edge[0].longitude()).abs() > 180.0);
    let (x, y) = (point.longitude(), point.latitude());
    if !jumps && x.abs() < 180.0 && y.abs() < 90.0 {
        return place_flat(points.iter().map(|point| [point.longitude(), point.latitude()]), [x, y]);
    }
    let ring = flatten(points);
    // A pole is the whole edge of the map.
    if y.abs() == 90.0 && ring.iter().any(|[_, own]| *own == y) {
        return Place::OnEdge;
    }
    turns(extent(&ring, 0)).map(|turn| place_flat(ring.iter().copied(), [x + turn, y])).max().unwrap_or(Place::Outside)
}

pub(crate) fn place_flat(ring: impl Iterator<Item = Xy> + Clone, target @ [x, y]: Xy) -> Place {
    let mut winding = 0_i64;
    for (a, b) in ring.clone().zip(ring.skip(1)).filter(|(a, b)| a[1].min(b[1]) <= y && y <= a[1].max(b[1])) {
        let side = side(a, b, target);
        if side == 0.0 && a[0].min(b[0]) <= x && x <= a[0].max(b[0]) {
            return Place::OnEdge;
        }
        winding += i64::from(y < b[1] && side > 0.0) - i64::from(y < a[1] && side < 0.0);
    }
    if winding == 0 { Place::Outside } else { Place::Inside }
}
