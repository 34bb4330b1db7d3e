//! The ground of one code, laid out for quick tests.

use crate::boxes::{self, KM_PER_DEGREE, Position};
use cap_validate::geo::Bounds;
use std::collections::BTreeMap;
use std::fmt;

/// The outline and then the holes, each closed, and none across the antimeridian.
pub(crate) type Polygon = Vec<Vec<Position>>;

/// So many edges share a box, which lets a test skip most of a long coast.
const EDGES_IN_RUN: usize = 32;

/// Moves a point off the edge of the map, where a ring's own edge may lie.
const NUDGE: f64 = 1e-9;

/// Polygons, which may overlap.
pub(crate) struct Shape {
    parts: Vec<Part>,
    bounds: Bounds,
    boxes: Vec<Bounds>,
}

struct Part {
    rings: Polygon,
    bounds: Bounds,
    runs: Vec<Run>,
}

struct Run {
    bounds: Bounds,
    ring: usize,
    start: usize,
    end: usize,
}

impl Part {
    fn new(rings: Polygon) -> Self {
        let mut runs = Vec::new();
        for (ring, positions) in rings.iter().enumerate() {
            for start in (0..positions.len().saturating_sub(1)).step_by(EDGES_IN_RUN) {
                let end = positions.len().min(start + EDGES_IN_RUN + 1);
                runs.push(Run { bounds: boxes::around(&positions[start..end]), ring, start, end });
            }
        }
        Self { bounds: runs.iter().map(|run| run.bounds).fold(boxes::EMPTY, boxes::join), rings, runs }
    }

    /// The edges that may touch `window`.
    fn edges(&self, window: Bounds) -> impl Iterator<Item = (Position, Position)> {
        let runs = self.runs.iter().filter(move |run| boxes::overlap(run.bounds, window));
        runs.flat_map(|run| self.rings[run.ring][run.start..run.end].windows(2)).map(|edge| (edge[0], edge[1]))
    }

    fn contains(&self, [x, y]: Position) -> bool {
        let ray = Bounds { south: y, west: x, north: y, east: 180.0 };
        let turn = |edge: &[Position]| {
            let ([ax, ay], [bx, by]) = (edge[0], edge[1]);
            let crosses = (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax);
            if crosses { i32::from(by > y) - i32::from(ay > y) } else { 0 }
        };
        // A ring holds all that it winds around, as it does when it is written as GeoJSON.
        let winds = |runs: &[Run]| {
            let runs = runs.iter().filter(|run| boxes::overlap(run.bounds, ray));
            runs.flat_map(|run| self.rings[run.ring][run.start..run.end].windows(2)).map(turn).sum::<i32>() != 0
        };
        let mut rings = self.runs.chunk_by(|a, b| a.ring == b.ring);
        rings.next().is_some_and(winds) && !rings.any(winds)
    }
}

impl Shape {
    pub(crate) fn new(polygons: Vec<Polygon>) -> Self {
        let parts: Vec<Part> = polygons.into_iter().map(Part::new).filter(|part| !part.runs.is_empty()).collect();
        // One box for each part of the world, so that far islands do not claim the ocean between.
        let mut clusters = BTreeMap::new();
        for part in &parts {
            let cell = [part.bounds.west, part.bounds.south].map(|degrees| (degrees / 45.0).floor() as i32);
            let cluster = clusters.entry(cell).or_insert(boxes::EMPTY);
            *cluster = boxes::join(*cluster, part.bounds);
        }
        let clusters: Vec<Bounds> = clusters.into_values().collect();
        Self { parts, bounds: clusters.iter().copied().fold(boxes::EMPTY, boxes::join), boxes: clusters }
    }

    pub(crate) fn polygons(&self) -> impl Iterator<Item = &Polygon> {
        self.parts.iter().map(|part| &part.rings)
    }

    /// A few boxes that hold it all.
    pub(crate) fn boxes(&self) -> &[Bounds] {
        &self.boxes
    }

    fn parts_in(&self, window: Bounds) -> impl Iterator<Item = &Part> {
        let parts: &[Part] = if boxes::overlap(self.bounds, window) { &self.parts } else { &[] };
        parts.iter().filter(move |part| boxes::overlap(part.bounds, window))
    }

    pub(crate) fn contains(&self, [x, y]: Position) -> bool {
        let y = y.clamp(NUDGE - 90.0, 90.0 - NUDGE);
        let holds = |x: f64| self.parts_in(boxes::at([x, y])).any(|part| part.contains([x, y]));
        if x.abs() < 180.0 { holds(x) } else { holds(NUDGE - 180.0) || holds(180.0 - NUDGE) }
    }

    /// Whether an edge is within `km`, which must be short enough for the ground to count as flat.
    pub(crate) fn has_edge_near(&self, [x, y]: Position, km: f64) -> bool {
        let reach = km / KM_PER_DEGREE;
        if km <= 0.0 || y + reach < self.bounds.south || y - reach > self.bounds.north {
            return false;
        }
        let squeeze = y.to_radians().cos().max(NUDGE);
        [x, x - 360.0, x + 360.0].into_iter().any(|x| {
            let sideways = reach / squeeze;
            let window = Bounds { south: y - reach, west: x - sideways, north: y + reach, east: x + sideways };
            let flat = |position: Position| [(position[0] - x) * squeeze, position[1] - y];
            let mut edges = self.parts_in(window).flat_map(|part| part.edges(window));
            edges.any(|(a, b)| squared_distance(flat(a), flat(b)) <= reach * reach)
        })
    }

    /// Whether it shares ground with `window`, each edge counting as its box.
    pub(crate) fn meets(&self, window: Bounds) -> bool {
        self.parts_in(window).any(|part| {
            part.edges(window).any(|(a, b)| boxes::overlap(boxes::around(&[a, b]), window))
                || part.contains([window.west, window.south])
        })
    }
}

/// From the origin to the edge between two positions.
fn squared_distance([ax, ay]: Position, [bx, by]: Position) -> f64 {
    let (dx, dy) = (bx - ax, by - ay);
    let length = dx * dx + dy * dy;
    let along = if length > 0.0 { (-(ax * dx + ay * dy) / length).clamp(0.0, 1.0) } else { 0.0 };
    (ax + along * dx).powi(2) + (ay + along * dy).powi(2)
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shape").field("boxes", &self.boxes).finish_non_exhaustive()
    }
}
