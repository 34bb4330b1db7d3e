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

#[derive(Clone, Copy)]
struct Edge {
    west: Xy,
    east: Xy,
    index: u32,
}

impl Edge {
    fn crosses(&self, other: &Self) -> bool {
        let splits = |a: &Self, b: &Self| {
            let (west, east) = (side(a.west, a.east, b.west), side(a.west, a.east, b.east));
            (west < 0.0 && east > 0.0) || (west > 0.0 && east < 0.0)
        };
        let shares_an_end = [self.west, self.east].iter().any(|end| *end == other.west || *end == other.east);
        !shares_an_end && splits(self, other) && splits(other, self)
    }
}

/// South to north, where the later of two edges starts. That is a total order among the edges
/// under the sweep line for as long as none of them cross.
impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        let place = |earlier: &Self, later: &Self| {
            let ends = [later.west, later.east].into_iter().filter(|end| *end != earlier.west && *end != earlier.east);
            let offset = ends.map(|end| side(earlier.west, earlier.east, end)).find(|offset| *offset != 0.0);
            offset.map_or(earlier.index.cmp(&later.index), |offset| 0_f64.total_cmp(&offset))
        };
        if self.west <= other.west { place(self, other) } else { place(other, self).reverse() }
    }
}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Edge {}

/// Two crossing edges, each as the index of its first point, the lower first.
///
/// An edge runs from `points[i]` to `points[i + 1]` for each `i` that `is_edge` accepts.
pub(crate) fn find(points: &[Xy], is_edge: impl Fn(usize) -> bool) -> Option<(usize, usize)> {
    let edge = |index: u32| {
        let (a, b) = (points[index as usize], points[index as usize + 1]);
        if a < b { Edge { west: a, east: b, index } } else { Edge { west: b, east: a, index } }
    };
    let crossing =
        |a: &Edge, b: &Edge| a.crosses(b).then(|| (a.index.min(b.index) as usize, a.index.max(b.index) as usize));
    let count = u32::try_from(points.len().saturating_sub(1)).ok()?;
    let mut starts: Vec<u32> = (0..count).filter(|i| is_edge(*i as usize) && edge(*i).west != edge(*i).east).collect();
    if starts.len() <= FEW_EDGES {
        return starts
            .iter()
            .enumerate()
            .find_map(|(at, a)| starts[at + 1..].iter().find_map(|b| crossing(&edge(*a), &edge(*b))));
    }

    let by_position = |a: Xy, b: Xy| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
    let mut ends = starts.clone();
    starts.sort_by(|a, b| by_position(edge(*a).west, edge(*b).west));
    ends.sort_by(|a, b| by_position(edge(*a).east, edge(*b).east));
    let mut starts = starts.into_iter().map(edge).peekable();
    let mut active = BTreeSet::new();
    let neighbours = |active: &BTreeSet<Edge>, of: Edge| {
        (active.range(..of).next_back().copied(), active.range((Excluded(of), Unbounded)).next().copied())
    };
    for ending in ends.into_iter().map(edge) {
        while let Some(starting) = starts.next_if(|starting| starting.west < ending.east) {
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
            let edge = |a: Xy, b: Xy| Edge { west: a, east: b, index: 0 };
            path.windows(2).any(|pair| edge(pair[0], pair[1]).crosses(&edge(path[path.len() - 1], next)))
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
