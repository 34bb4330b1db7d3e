//! Puts a file's polygons in the form that `Shape` needs.

use super::projection::ADVICE;
use crate::boxes::{self, Position};
use crate::shape::Polygon;

/// A step in longitude longer than this is taken to go the other way, over the antimeridian.
const LONGEST_STEP: f64 = 300.0;

/// Checks the range, closes rings, drops those with no ground, and cuts at the antimeridian.
pub(super) fn tidy(polygons: Vec<Polygon>) -> Result<Vec<Polygon>, String> {
    // Some files count longitude up to 360, and rounding may overshoot a pole.
    let is_degrees = |[x, y]: Position| x.abs() <= 360.0 && y.abs() <= 90.001;
    if let Some([x, y]) = polygons.iter().flatten().flatten().copied().find(|&position| !is_degrees(position)) {
        return Err(format!(
            "{x:?}, {y:?} is not a longitude and a latitude, so it is in a projection that it does not name; {ADVICE}"
        ));
    }
    let mut result = Vec::new();
    for polygon in polygons {
        let mut rings = polygon.into_iter().map(|ring| closed(ring).map(unwrapped));
        let Some(Some(outline)) = rings.next() else { continue };
        let bounds = boxes::around(&outline);
        let mut polygon = vec![outline];
        // A hole may have been unwrapped to the other side from its outline.
        polygon.extend(rings.flatten().map(|hole| {
            let turns = ((bounds.west + bounds.east) / 2.0 - hole[0][0]) / 360.0;
            shifted(&hole, 360.0 * turns.round())
        }));
        if bounds.west >= -180.0 && bounds.east <= 180.0 {
            // A hole that leaves the map leaves its outline too, and so is none.
            polygon.retain(|ring| ring.iter().all(|[x, _]| x.abs() <= 180.0));
            result.push(polygon);
            continue;
        }
        for turn in [-360.0, 0.0, 360.0] {
            if bounds.west + turn < 180.0 && bounds.east + turn > -180.0 {
                let mut pieces = polygon.iter().map(|ring| closed(cut(&closed(cut(&shifted(ring, turn), 1.0))?, -1.0)));
                if let Some(Some(outline)) = pieces.next() {
                    result.push(std::iter::once(outline).chain(pieces.flatten()).collect());
                }
            }
        }
    }
    Ok(result)
}

fn closed(mut ring: Vec<Position>) -> Option<Vec<Position>> {
    let first = *ring.first()?;
    if ring.last() != Some(&first) {
        ring.push(first);
    }
    ring.iter_mut().for_each(|position| position[1] = position[1].clamp(-90.0, 90.0));
    (ring.len() >= 4).then_some(ring)
}

fn shifted(ring: &[Position], degrees: f64) -> Vec<Position> {
    ring.iter().map(|&[x, y]| [x + degrees, y]).collect()
}

/// Lets longitude run on past ±180. A band or a cap that spans the map stays as it is.
fn unwrapped(ring: Vec<Position>) -> Vec<Position> {
    let step = |edge: &[Position]| edge[1][0] - edge[0][0];
    if ring.windows(2).all(|edge| step(edge).abs() <= LONGEST_STEP) {
        return ring;
    }
    let (mut result, mut turn) = (vec![ring[0]], 0.0);
    for edge in ring.windows(2) {
        if step(edge).abs() > LONGEST_STEP {
            turn -= 360.0_f64.copysign(step(edge));
        }
        result.push([edge[1][0] + turn, edge[1][1]]);
    }
    let bounds = boxes::around(&result);
    let width = bounds.east - bounds.west;
    let is_sound = turn == 0.0 && width > 0.0 && width < 360.0 && bounds.west > -540.0 && bounds.east < 540.0;
    if is_sound { result } else { ring }
}

/// What is left of a closed ring without all that lies beyond longitude `180 * side`.
fn cut(ring: &[Position], side: f64) -> Vec<Position> {
    let edge_of_map = 180.0 * side;
    let mut kept = Vec::new();
    for edge in ring.windows(2) {
        let ([ax, ay], [bx, by]) = (edge[0], edge[1]);
        let (a_is_kept, b_is_kept) = (ax * side <= 180.0, bx * side <= 180.0);
        if a_is_kept {
            kept.push([ax, ay]);
        }
        if a_is_kept != b_is_kept {
            kept.push([edge_of_map, ay + (edge_of_map - ax) / (bx - ax) * (by - ay)]);
        }
    }
    kept
}

#[test]
fn a_hole_that_leaves_the_map_is_dropped() {
    let outline = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 0.0]];
    let hole = vec![[2.0, 2.0], [7.0, 3.0], [-358.0, 1.0], [-179.0, 2.0], [179.0, 1.0]];
    assert_eq!(tidy(vec![vec![outline.clone(), hole]]), Ok(vec![vec![outline]]));
}
