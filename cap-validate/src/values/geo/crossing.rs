//! Finds two edges that cross, in n log n time, with a sweep from west to east (Shamos and Hoey).
//!
//! Edges that only touch or run along each other do not count: outlines of real districts do
//! both, and neither changes what is inside.

use crate::values::geo::plane::{Xy, side};
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

/// Up to this many edges, trying every pair is faster than sweeping.
const FEW_EDGES: usize = 24;

/// Two points of the path. It is only a reference, since the sweep line may meet every edge at once.
#[derive(Clone, Copy)]
struct Edge<'a>(&'a [Xy; 2]);

impl Edge<'_> {
    /// West, then east.
    fn ends(&self) -> [Xy; 2] {
        let [a, b] = *self.0;
        if a < b { [a, b] } else { [b, a] }
    }

    fn crosses(&self, other: &Self) -> bool {
        let splits = |[from, to]: [Xy; 2], ends: [Xy; 2]| {
            let [west, east] = ends.map(|end| side(from, to, end));
            (west < 0.0 && east > 0.0) || (west > 0.0 && east < 0.0)
        };
        let shares_an_end = self.0.iter().any(|end| other.0.contains(end));
        !shares_an_end && splits(*self.0, *other.0) && splits(*other.0, *self.0)
    }
}

/// South to north, where the later of two edges starts, and else in the order of the path. That is
/// a total order among the edges under the sweep line for as long as none of them cross.
impl Ord for Edge<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let place = |earlier: [Xy; 2], later: [Xy; 2]| {
            let ends = later.into_iter().filter(|end| !earlier.contains(end));
            let offset = ends.map(|end| side(earlier[0], earlier[1], end)).find(|offset| *offset != 0.0);
            offset.map(|offset| 0_f64.total_cmp(&offset))
        };
        let (own, others) = (self.ends(), other.ends());
        let order = if own[0] <= others[0] { place(own, others) } else { place(others, own).map(Ordering::reverse) };
        order.unwrap_or_else(|| self.0.as_ptr().cmp(&other.0.as_ptr()))
    }
}

impl PartialOrd for Edge<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Edge<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Edge<'_> {}

/// Two crossing edges, each as the index of its first point, the lower first.
///
/// An edge runs from `points[i]` to `points[i + 1]` for each `i` that `is_edge` accepts.
pub(crate) fn find(points: &[Xy], is_edge: impl Fn(usize) -> bool) -> Option<(usize, usize)> {
    let edge = |index: u32| points[index as usize..].first_chunk().map(Edge);
    let ends_of = |index: &u32| edge(*index).map(|edge| edge.ends());
    let crossing = |a: &Edge<'_>, b: &Edge<'_>| {
        let (a, b) = a.crosses(b).then(|| points.element_offset(&a.0[0]).zip(points.element_offset(&b.0[0])))??;
        Some((a.min(b), a.max(b)))
    };
    let count = u32::try_from(points.len().saturating_sub(1)).ok()?;
    let has_length = |index: usize| points[index] != points[index + 1];
    let mut starts: Vec<u32> = (0..count).filter(|i| is_edge(*i as usize) && has_length(*i as usize)).collect();
    if starts.len() <= FEW_EDGES {
        return starts
            .iter()
            .enumerate()
            .find_map(|(at, a)| starts[at + 1..].iter().find_map(|b| crossing(&edge(*a)?, &edge(*b)?)));
    }

    let mut ends = starts.clone();
    for (indexes, end) in [(&mut starts, 0), (&mut ends, 1)] {
        let place = |index: &u32| ends_of(index).map(|ends| ends[end]);
        indexes.sort_by(|a, b| place(a).partial_cmp(&place(b)).unwrap_or(Ordering::Equal));
    }
    let mut starts = starts.into_iter().filter_map(edge).peekable();
    let mut active = BTreeSet::new();
    for ending in ends.into_iter().filter_map(edge) {
        while let Some(starting) = starts.next_if(|starting| starting.ends()[0] < ending.ends()[1]) {
            let (south, north) = neighbours(&active, starting);
            if let Some(found) = [south, north].iter().flatten().find_map(|neighbour| crossing(&starting, neighbour)) {
                return Some(found);
            }
            active.insert(starting);
        }
        active.remove(&ending);
        if let (Some(south), Some(north)) = neighbours(&active, ending)
            && let Some(found) = crossing(&south, &north)
        {
            return Some(found);
        }
    }
    None
}

fn neighbours<'a>(active: &BTreeSet<Edge<'a>>, of: Edge<'a>) -> (Option<Edge<'a>>, Option<Edge<'a>>) {
    (active.range(..of).next_back().copied(), active.range((Excluded(of), Unbounded)).next().copied())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Paths on a small grid are full of shared points, overlaps and vertical edges. Each is grown
    /// without a crossing, and then given one more edge at random.
    #[test]
    fn the_sweep_agrees_with_trying_every_pair() {
        let mut state = 1_u64;
        let mut random_point = || {
            [(); 2].map(|()| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                ((state >> 33) % 9) as f64
            })
        };
        let crosses = |path: &[Xy], next: Xy| {
            path.windows(2).any(|pair| Edge(&[pair[0], pair[1]]).crosses(&Edge(&[path[path.len() - 1], next])))
        };
        let mut verdicts = [0; 2];
        for _ in 0..1500 {
            let mut path = vec![random_point()];
            while path.len() < 2 * FEW_EDGES {
                let next = random_point();
                if !crosses(&path, next) && path.last() != Some(&next) {
                    path.push(next);
                }
            }
            let last = random_point();
            let expected = crosses(&path, last);
            path.push(last);
            assert_eq!(find(&path, |_| true).is_some(), expected, "{path:?}");
            verdicts[usize::from(expected)] += 1;
        }
        assert!(verdicts.iter().all(|count| *count > 100), "{verdicts:?}");
    }
}
