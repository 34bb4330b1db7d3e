//! A quick proof that a ring meets itself nowhere, which spares most rings the sweep.
//!
//! The ring is halved again and again, and edges are compared only where the boxes of two parts
//! overlap. That is linear for a real outline. For any other, it gives up after linear work.

use crate::values::geo::plane::{Xy, side};
use wide::f32x4;

/// The edges in the smallest part.
const LEAF: usize = 8;
/// Pairs of parts that may be compared, for each smallest part.
const EFFORT: usize = 24;

/// West, south, and the negatives of east and north, so that each only ever shrinks.
///
/// Rounding to `f32` keeps numbers in order, so boxes that meet still do.
#[derive(Clone, Copy)]
struct Corners(f32x4);

impl Corners {
    const NOTHING: Self = Self(f32x4::from_array([f32::INFINITY; 4]));

    /// Measured from `origin`, so that a small ring keeps its detail.
    fn of_point(point: Xy, origin: Xy) -> Self {
        let [x, y] = [0, 1].map(|axis| (point[axis] - origin[axis]) as f32);
        Self(f32x4::from_array([x, y, -x, -y]))
    }

    fn with(self, other: Self) -> Self {
        Self(self.0.fast_min(other.0))
    }

    /// The test for the boxes that meet this one.
    fn reach(self) -> impl Fn(&Self) -> bool {
        let [west, south, east, north] = self.0.to_array();
        let far_sides = -f32x4::from_array([east, north, west, south]);
        move |other| other.0.simd_le(far_sides).all()
    }
}

struct Parts<'a> {
    ring: &'a [Xy],
    /// The boxes of each smallest part's edges.
    edges: Vec<[Corners; LEAF]>,
    /// A heap: part `n` has the halves `2n` and `2n + 1`, and the smallest parts start at `first_leaf`.
    boxes: Vec<Corners>,
    first_leaf: usize,
    effort: usize,
}

/// If so, no two edges of this closed ring have a point in common, other than neighbours their corner.
/// If not, nothing is known. No point may equal the next.
pub(crate) fn is_surely_simple(ring: &[Xy]) -> bool {
    if ring.len() < 4 || ring.first() != ring.last() {
        return false;
    }
    let mut edges = vec![[Corners::NOTHING; LEAF]; (ring.len() - 1).div_ceil(LEAF)];
    let mut start = Corners::of_point(ring[0], ring[0]);
    for (edge, end) in edges.as_flattened_mut().iter_mut().zip(&ring[1..]) {
        let end = Corners::of_point(*end, ring[0]);
        *edge = std::mem::replace(&mut start, end).with(end);
    }
    let (leaves, first_leaf) = (edges.len(), edges.len().next_power_of_two());
    let mut boxes = vec![Corners::NOTHING; 2 * first_leaf];
    for (leaf, edges) in boxes[first_leaf..].iter_mut().zip(&edges) {
        *leaf = edges.iter().copied().fold(Corners::NOTHING, Corners::with);
    }
    for part in (1..first_leaf).rev() {
        boxes[part] = boxes[2 * part].with(boxes[2 * part + 1]);
    }
    let mut parts = Parts { ring, edges, boxes, first_leaf, effort: EFFORT * first_leaf };
    (1..first_leaf).all(|part| parts.are_apart(2 * part, 2 * part + 1))
        && (0..leaves).all(|leaf| parts.are_leaves_apart(leaf, leaf))
}

impl Parts<'_> {
    /// For two parts of one size, in the order of the ring.
    #[inline]
    fn are_apart(&mut self, one: usize, other: usize) -> bool {
        !self.boxes[one].reach()(&self.boxes[other]) || self.are_halves_apart(one, other)
    }

    fn are_halves_apart(&mut self, one: usize, other: usize) -> bool {
        let Some(effort) = self.effort.checked_sub(1) else { return false };
        self.effort = effort;
        if one >= self.first_leaf {
            return self.are_leaves_apart(one - self.first_leaf, other - self.first_leaf);
        }
        [[0, 0], [0, 1], [1, 0], [1, 1]].iter().all(|[a, b]| self.are_apart(2 * one + a, 2 * other + b))
    }

    fn are_leaves_apart(&self, one: usize, other: usize) -> bool {
        // A bit for each edge, since branches here would be hard to predict.
        let meeting = |leaf: usize, corners: Corners| {
            let meets = corners.reach();
            self.edges[leaf].iter().rev().fold(0, |bits, edge| bits << 1 | u32::from(meets(edge)))
        };
        let last_edge = self.ring.len() - 2;
        places(meeting(one, self.boxes[self.first_leaf + other])).all(|place| {
            // Neighbours that run along each other bring a third edge onto one of them.
            let a = one * LEAF + place;
            let past_neighbour = u32::MAX << (a + 2).saturating_sub(other * LEAF);
            places(meeting(other, self.edges[one][place]) & past_neighbour)
                .map(|place| other * LEAF + place)
                .all(|b| b - a == last_edge || !self.may_touch(a, b))
        })
    }

    fn may_touch(&self, a: usize, b: usize) -> bool {
        let is_beside = |edge: usize, other: usize| {
            let [from, to] = [other, other + 1].map(|end| side(self.ring[edge], self.ring[edge + 1], self.ring[end]));
            (from > 0.0 && to > 0.0) || (from < 0.0 && to < 0.0)
        };
        !is_beside(a, b) && !is_beside(b, a)
    }
}

/// The places of the bits that are set.
fn places(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::values::geo::{crossing, twist};

    /// Stars on a grid, each with one corner moved at random, are often simple, and often touch, cross or twist.
    #[test]
    fn it_passes_most_plain_rings_and_none_that_the_sweep_would_report() {
        let mut state = 1_u64;
        let mut random = |below: u64| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) % below
        };
        let (mut passed, mut reported) = (0, 0);
        for round in 0..6000 {
            let count = 3 + random(70);
            let mut corner = |step: u64| {
                let (radius, angle) = (count / 2 + 1 + random(4), step as f64 * std::f64::consts::TAU / count as f64);
                [angle.cos(), angle.sin()].map(|part| (part * radius as f64).round() + 0.0)
            };
            let mut ring: Vec<Xy> = (0..count).map(&mut corner).collect();
            let (moved, near) = (random(count) as usize, random(count) as usize);
            if random(2) == 0 {
                ring[moved] = ring[near].map(|part| part + random(3) as f64 - 1.0);
            }
            // One corner far off leaves the others closer together than an `f32` can tell.
            if round % 4 == 0 {
                ring[0][0] += 1e9;
            }
            ring.push(ring[0]);
            let is_reported = crossing::find(&ring, |_| true).is_some() || twist::is_twisted(&ring);
            ring.dedup();
            let has_passed = is_surely_simple(&ring);
            assert!(!(has_passed && is_reported), "{ring:?}");
            (passed, reported) = (passed + usize::from(has_passed), reported + usize::from(is_reported));
        }
        assert!(passed > 3000 && reported > 500, "{passed} passed, {reported} reported");
    }
}
