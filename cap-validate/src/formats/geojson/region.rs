//! Flat rings as valid polygons within ±180°, by i_overlay on a grid of a millionth of a degree.

use super::Rings;
use crate::values::geo::crossing;
use crate::values::geo::plane::{self, Xy};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use std::collections::BTreeMap;

/// About a tenth of a metre. Five turns of the globe still fit i_overlay's integers.
const GRID: f64 = 1e6;
/// Up to this many patches are tried for lying apart, which lets each keep its own points and place.
const FEW_PATCHES: usize = 64;
/// Edges can cross in the square of their number of places. Past this many, only a box is drawn.
const MOST_CROSSINGS: f64 = 200_000.0;

type Contour = Vec<IntPoint>;
type Shape = Vec<Contour>;

/// What a closed ring winds around, less its holes. Longitudes may run past ±180°.
pub(super) struct Patch {
    pub outline: Vec<Xy>,
    pub holes: Vec<Vec<Xy>>,
}

impl Patch {
    fn of(mut rings: Rings) -> Option<Self> {
        (!rings.is_empty()).then(|| Self { outline: rings.remove(0), holes: rings })
    }
}

fn overlay(subject: &[Contour], clip: &[Contour], rule: OverlayRule) -> Vec<Shape> {
    let options = IntOverlayOptions { ogc: true, ..IntOverlayOptions::keep_all_points() };
    let mut shapes =
        Overlay::with_contours_custom(subject, clip, options, Default::default()).overlay(rule, FillRule::NonZero);
    // i_overlay winds a hole that touches its outline like an outline, which the next overlay would fill.
    for (index, contour) in shapes.iter_mut().flat_map(|shape| shape.iter_mut().enumerate()) {
        if is_counter_clockwise(contour) != (index == 0) {
            contour.reverse();
        }
    }
    shapes
}

fn is_counter_clockwise(contour: &Contour) -> bool {
    let edges = contour.iter().zip(contour.iter().cycle().skip(1));
    edges.map(|(a, b)| i128::from(a.x) * i128::from(b.y) - i128::from(b.x) * i128::from(a.y)).sum::<i128>() > 0
}

fn on_grid(ring: &[Xy]) -> Contour {
    let snap = |degrees: f64| (degrees.clamp(-900.0, 900.0) * GRID).round() as i32;
    let mut contour: Contour = ring.iter().map(|[x, y]| IntPoint::new(snap(*x), snap(*y))).collect();
    contour.dedup();
    contour.truncate(contour.len() - usize::from(contour.len() > 1 && contour.first() == contour.last()));
    contour
}

fn off_grid(shape: Shape) -> Rings {
    let closed = |contour: Contour| {
        contour.iter().chain(contour.first()).map(|point| [point.x, point.y].map(|n| f64::from(n) / GRID)).collect()
    };
    shape.into_iter().map(closed).collect()
}

fn box_around(ring: &[Xy]) -> Vec<Xy> {
    let ((west, east), (south, north)) = (plane::extent(ring, 0), plane::extent(ring, 1));
    vec![[west, south], [east, south], [east, north], [west, north], [west, south]]
}

/// The parts of the map that a ring winds around, wound so that they add up. They may overlap.
fn fill(ring: &[Xy]) -> Vec<Shape> {
    let (contour, longitudes @ (west, east)) = ([on_grid(ring)], plane::extent(ring, 0));
    if west >= -180.0 && east <= 180.0 {
        return overlay(&contour, &[], OverlayRule::Subject);
    }
    let cut = |turn: f64| {
        let map = on_grid(&box_around(&[[turn - 180.0, -90.0], [turn + 180.0, 90.0]]));
        let mut shapes = overlay(&contour, &[map], OverlayRule::Intersect);
        shapes.iter_mut().flatten().flatten().for_each(|point| point.x -= (turn * GRID) as i32);
        shapes
    };
    plane::turns(longitudes).flat_map(cut).collect()
}

fn contours(shapes: impl IntoIterator<Item = Shape>) -> Vec<Contour> {
    shapes.into_iter().flatten().collect()
}

fn subtract(shapes: Vec<Shape>, holes: &[Vec<Xy>]) -> Vec<Shape> {
    if holes.is_empty() {
        return shapes;
    }
    overlay(&contours(shapes), &contours(holes.iter().flat_map(|hole| fill(hole))), OverlayRule::Difference)
}

fn shapes(patch: &Patch) -> Vec<Shape> {
    subtract(fill(&patch.outline), &patch.holes)
}

/// The patches, with the same holes cut from all.
pub(super) fn less(patches: Vec<Patch>, holes: Vec<Vec<Xy>>) -> Vec<Patch> {
    if is_tangle(patches.iter().map(|patch| &patch.outline).chain(&holes)) {
        return patches;
    }
    let left = subtract(patches.iter().flat_map(shapes).collect(), &holes).into_iter().map(off_grid);
    left.filter_map(Patch::of).collect()
}

/// All that the patches cover, as polygons that do not overlap. `is_rough` is set if they cover more.
pub(super) fn union(mut patches: Vec<Patch>, is_rough: &mut bool) -> Vec<Rings> {
    let is_tangled =
        |patches: &[Patch]| is_tangle(patches.iter().flat_map(|patch| patch.holes.iter().chain([&patch.outline])));
    if is_tangled(&patches) {
        // Most crossings of a heap of shapes are inside it, and merging half at a time never meets them.
        if patches.len() > 1 {
            let halves = [patches.split_off(patches.len() / 2), patches];
            patches = halves.into_iter().flat_map(|half| union(half, is_rough)).filter_map(Patch::of).collect();
        }
        if is_tangled(&patches) {
            (patches, *is_rough) = (boxes_around(&patches), true);
        }
    }
    if patches.len() <= FEW_PATCHES && lie_apart(&patches) {
        return patches.into_iter().flat_map(alone).collect();
    }
    overlay(&contours(patches.iter().flat_map(shapes)), &[], OverlayRule::Subject).into_iter().map(off_grid).collect()
}

/// One box for each part of the world, so that shapes on either side of the antimeridian do not claim all between.
fn boxes_around(patches: &[Patch]) -> Vec<Patch> {
    let mut cells: BTreeMap<_, Vec<Xy>> = BTreeMap::new();
    for corners in patches.iter().map(|patch| box_around(&patch.outline)) {
        cells.entry(corners[0].map(|degrees| (degrees / 45.0).floor() as i32)).or_default().extend(corners);
    }
    cells.values().map(|corners| Patch { outline: box_around(corners), holes: Vec::new() }).collect()
}

fn lie_apart(patches: &[Patch]) -> bool {
    let boxes: Vec<_> = patches.iter().map(|patch| [0, 1].map(|axis| plane::extent(&patch.outline, axis))).collect();
    let are_apart = |a: (f64, f64), b: (f64, f64)| a.1 + 2.0 / GRID < b.0 || b.1 + 2.0 / GRID < a.0;
    boxes.iter().enumerate().all(|(at, [x, y])| {
        x.0 >= -180.0
            && x.1 <= 180.0
            && boxes[..at].iter().all(|[other_x, other_y]| are_apart(*x, *other_x) || are_apart(*y, *other_y))
    })
}

/// A ring that is valid as it is keeps its exact points.
fn alone(patch: Patch) -> Vec<Rings> {
    let shapes = shapes(&patch);
    let mut ring = patch.outline;
    let (mut own, has_holes) = (on_grid(&ring), !patch.holes.is_empty());
    let mut corners = ring.clone();
    corners.dedup();
    let is_unchanged = matches!(&shapes[..], [shape] if shape.len() == 1 && shape[0].len() == own.len()) && {
        let mut drawn = shapes[0][0].clone();
        [&mut own, &mut drawn].into_iter().for_each(|contour| contour.sort_unstable());
        own == drawn && own.len() + 1 == corners.len() && own.windows(2).all(|pair| pair[0] != pair[1])
    };
    if has_holes || !is_unchanged || crossing::find(&ring, |_| true).is_some() {
        return shapes.into_iter().map(off_grid).collect();
    }
    let clockwise_area: f64 = ring.windows(2).map(|edge| (edge[1][0] - edge[0][0]) * (edge[1][1] + edge[0][1])).sum();
    if clockwise_area > 0.0 {
        ring.reverse();
    }
    vec![vec![ring]]
}

/// Whether the rings' edges cross too often to draw, judging by a sample of their pairs.
fn is_tangle<'a>(rings: impl Iterator<Item = &'a Vec<Xy>>) -> bool {
    let edges: Vec<&[Xy]> = rings.flat_map(|ring| ring.windows(2)).collect();
    let pairs = (edges.len() as f64).powi(2) / 2.0;
    if pairs <= MOST_CROSSINGS {
        return false;
    }
    let mut state = 1_u64;
    let mut any_edge = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        edges[(state >> 33) as usize % edges.len()]
    };
    let splits = |a: &[Xy], b: &[Xy]| plane::side(a[0], a[1], b[0]) * plane::side(a[0], a[1], b[1]) < 0.0;
    let samples = 8 * edges.len();
    let hits = (0..samples).map(|_| (any_edge(), any_edge())).filter(|(a, b)| splits(a, b) && splits(b, a)).count();
    // A few hits among very many edges may be chance, as neighbouring districts overlap a little.
    hits > 64 && hits as f64 / samples as f64 * pairs > MOST_CROSSINGS
}
