//! A quick proof that a ring meets itself nowhere, which spares most rings the sweep.
//!
//! The ring is halved again and again, and edges are compared only where the boxes of two parts
//! overlap. That is linear for a real outline. For any other, it gives up after linear work.

use crate::values::geo::plane::{Xy, side};

/// The edges in the smallest part.
const LEAF: usize = 8;
/// Pairs of parts that may be compared, for each smallest part.
const EFFORT: usize = 24;

/// West, south, and the negatives of east and north, so that each only ever shrinks.
#[derive(Clone, Copy)]
struct Corners([f64; 4]);

impl Corners {
    fn of(a: Xy, b: Xy) -> Self {
        Self([a[0], a[1], -a[0], -a[1]]).with(Self([b[0], b[1], -b[0], -b[1]]))
    }

    fn with(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| if self.0[at] < other.0[at] { self.0[at] } else { other.0[at] }))
    }

    fn meets(&self, other: &Self) -> bool {
        let ([west, south, east, north], [w, s, e, n]) = (self.0, other.0);
        (west <= -e) & (south <= -n) & (w <= -east) & (s <= -north)
    }
}

struct Parts<'a> {
    ring: &'a [Xy],
    edges: Vec<Corners>,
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
    let edges: Vec<Corners> = ring.windows(2).map(|edge| Corners::of(edge[0], edge[1])).collect();
    let first_leaf = edges.len().div_ceil(LEAF).next_power_of_two();
    let nothing = Corners([f64::INFINITY; 4]);
    let mut boxes = vec![nothing; 2 * first_leaf];
    for (leaf, edges) in boxes[first_leaf..].iter_mut().zip(edges.chunks(LEAF)) {
        *leaf = edges.iter().copied().fold(nothing, Corners::with);
    }
    for part in (1..first_leaf).rev() {
        boxes[part] = boxes[2 * part].with(boxes[2 * part + 1]);
    }
    let mut parts = Parts { ring, edges, boxes, first_leaf, effort: EFFORT * first_leaf };
    (1..first_leaf).all(|part| parts.are_apart(2 * part, 2 * part + 1))
        && (first_leaf..2 * first_leaf).all(|leaf| parts.are_leaves_apart(leaf, leaf))
}

impl Parts<'_> {
    /// For two parts of one size, in the order of the ring.
    fn are_apart(&mut self, one: usize, other: usize) -> bool {
        if !self.boxes[one].meets(&self.boxes[other]) {
            return true;
        }
        let Some(effort) = self.effort.checked_sub(1) else { return false };
        self.effort = effort;
        if one >= self.first_leaf {
            return self.are_leaves_apart(one, other);
        }
        [[0, 0], [0, 1], [1, 0], [1, 1]].iter().all(|[a, b]| self.are_apart(2 * one + a, 2 * other + b))
    }

    fn are_leaves_apart(&self, one: usize, other: usize) -> bool {
        let count = self.edges.len();
        let edges_of = |leaf: usize| (leaf - self.first_leaf) * LEAF..((leaf - self.first_leaf + 1) * LEAF).min(count);
        let others = edges_of(other);
        for a in edges_of(one).filter(|a| self.edges[*a].meets(&self.boxes[other])) {
            // Neighbours that run along each other bring a third edge onto one of them.
            for b in others.start.max(a + 2)..others.end {
                if self.edges[a].meets(&self.edges[b]) && b - a != count - 1 && self.may_touch(a, b) {
                    return false;
                }
            }
        }
        true
    }

    fn may_touch(&self, a: usize, b: usize) -> bool {
        let is_beside = |edge: usize, other: usize| {
            let [from, to] = [other, other + 1].map(|end| side(self.ring[edge], self.ring[edge + 1], self.ring[end]));
            (from > 0.0 && to > 0.0) || (from < 0.0 && to < 0.0)
        };
        !is_beside(a, b) && !is_beside(b, a)
    }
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
        for _ in 0..6000 {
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
