//! Where one `info` block applies.

use crate::answer::{Answer, Basis};
use crate::boxes;
use crate::choice::{Choice, Patch};
use crate::resolve::Resolver;
use cap_validate::Coverage;
use cap_validate::geo::{Bounds, Point};
use cap_validate::v1dot2::{Area, Info};
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

/// Where one `info` block applies. It borrows nothing, and is cheap to clone.
///
/// A code with no shape never makes a point `Outside` that it could cover.
///
/// ```
/// # use cap_validate::{Coverage, DateTime, v1dot2::*};
/// # let info = Info::builder(Category::Met, "Heat", Urgency::Expected, Severity::Severe, Certainty::Likely);
/// let info = info.area(Area::builder("A zone in Kansas").geocode("UGC", "KSZ039").build()).build();
/// # let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public);
/// let alert = alert.info(info).build()?;
/// let footprint = cap_atlas::Atlas::builtin().locate(&alert, &alert.info[0]);
///
/// assert_eq!(footprint.covers(Point::new(37.69, -97.34)?).to_string(), "unknown, somewhere in or near US-KS");
/// assert_eq!(footprint.covers(Point::new(48.86, 2.35)?).coverage, Coverage::Outside);
/// assert_eq!(footprint.unresolved().collect::<Vec<_>>(), [("UGC", "KSZ039")]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Footprint(Arc<Parts>);

#[derive(Debug, Default)]
struct Parts {
    drawn: Vec<Area>,
    drawn_boxes: Vec<Bounds>,
    patches: Vec<Patch>,
    is_anywhere: bool,
    unresolved: BTreeSet<(Arc<str>, String)>,
}

fn has_breadth(area: &Area) -> bool {
    let is_broad = |points: &[Point]| {
        let step = |point: &Point| [point.longitude() - points[0].longitude(), point.latitude() - points[0].latitude()];
        let along = points.iter().map(step).find(|step| *step != [0.0; 2]).unwrap_or_default();
        let reach = along[0].hypot(along[1]);
        // A ring round a pole may keep to one latitude.
        points.iter().map(step).any(|[x, y]| (x * along[1] - y * along[0]).abs() > 1e-9 * reach || x.abs() > 180.0)
    };
    area.circles.iter().any(|circle| circle.radius_km() > 0.0)
        || area.polygons.iter().any(|ring| is_broad(ring.points()))
}

impl Footprint {
    pub(crate) fn new(resolver: &Resolver<'_>, info: &Info) -> Self {
        let mut parts = Parts::default();
        let (drawn, coded): (Vec<&Area>, Vec<&Area>) = info.distinct_areas().partition(|area| area.has_shape());
        let nothing = (drawn.is_empty() && coded.is_empty()).then(|| Choice::of_nothing(resolver));

        // Thousands of areas may come to one bound.
        let mut seen = HashSet::new();
        // A mere point or line does not say how far the danger reaches, so its codes may.
        let marked = drawn.iter().filter(|area| !area.geocode.is_empty() && !has_breadth(area));
        let marked = marked.map(|area| Choice::of_area(resolver, area).doubted());
        for choice in coded.into_iter().map(|area| Choice::of_area(resolver, area)).chain(marked).chain(nothing) {
            parts.patches.extend(choice.patches.into_iter().filter(|patch| {
                seen.insert((Arc::as_ptr(&patch.place.shape), patch.place.margin_km.to_bits(), patch.is_inside))
            }));
            parts.is_anywhere |= choice.is_anywhere;
            parts.unresolved.extend(choice.unresolved);
        }
        let bounds = drawn.iter().flat_map(|area| area.bounds());
        parts.drawn_boxes = bounds.flat_map(|bounds| boxes::widened(bounds, 0.0)).collect();
        parts.drawn = drawn.into_iter().cloned().collect();
        Self(Arc::new(parts))
    }

    /// Whether the block covers `point`, and what that rests on. Heights are ignored.
    pub fn covers(&self, point: Point) -> Answer {
        self.find(point).unwrap_or_else(|| {
            // Outside is only as sure as the roughest thing that it rests on.
            let bases = || self.0.patches.iter().map(|patch| &patch.basis);
            let basis = bases().find(|basis| matches!(basis, Basis::Bound(_))).or_else(|| bases().next_back());
            Answer { coverage: Coverage::Outside, basis: basis.cloned().unwrap_or(Basis::Shape) }
        })
    }

    /// The answer, unless it is `Outside`.
    pub(crate) fn find(&self, point: Point) -> Option<Answer> {
        let Parts { drawn, patches, is_anywhere, .. } = &*self.0;
        if drawn.iter().any(|area| area.covers(point) == Coverage::Inside) {
            return Some(Answer { coverage: Coverage::Inside, basis: Basis::Shape });
        }
        let position = [point.longitude(), point.latitude()];
        if let Some(patch) = patches.iter().find(|patch| patch.is_inside && patch.place.shape.contains(position)) {
            return Some(Answer { coverage: Coverage::Inside, basis: patch.basis.clone() });
        }
        let doubtful = patches.iter().find(|patch| {
            let place = &patch.place;
            (!patch.is_inside && place.shape.contains(position)) || place.shape.has_edge_near(position, place.margin_km)
        });
        let basis = doubtful.map(|patch| patch.basis.clone()).or_else(|| is_anywhere.then_some(Basis::Nothing))?;
        Some(Answer { coverage: Coverage::Unknown, basis })
    }

    /// Whether the block may apply within `bounds`.
    ///
    /// It is true if any point there is not `Outside`. It can be true of a near miss too, since the
    /// alert's own shapes count as their boxes.
    pub fn meets(&self, bounds: Bounds) -> bool {
        let Parts { drawn_boxes, patches, is_anywhere, .. } = &*self.0;
        *is_anywhere
            || boxes::widened(bounds, 0.0).any(|window| drawn_boxes.iter().any(|&own| boxes::overlap(own, window)))
            || patches.iter().any(|Patch { place, .. }| {
                // The first test is the index's, so that the two agree on a near miss.
                let mut reach = place.shape.boxes().iter().flat_map(|&own| boxes::widened(own, place.margin_km));
                reach.any(|own| boxes::widened(bounds, 0.0).any(|window| boxes::overlap(own, window)))
                    && boxes::widened(bounds, place.margin_km).any(|window| place.shape.meets(window))
            })
    }

    /// The schemes and codes whose shapes would sharpen the answers, each pair once and in order.
    ///
    /// Codes that are not needed, beside a shape or a finer scheme that resolves, are left out.
    pub fn unresolved(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.unresolved.iter().map(|(scheme, code)| (&**scheme, code.as_str()))
    }

    /// Boxes that hold every point that is not `Outside`. Some may repeat.
    pub(crate) fn boxes(&self) -> Vec<Bounds> {
        if self.0.is_anywhere {
            return vec![boxes::WORLD];
        }
        let mut all = self.0.drawn_boxes.clone();
        for Patch { place, .. } in &self.0.patches {
            all.extend(place.shape.boxes().iter().flat_map(|&bounds| boxes::widened(bounds, place.margin_km)));
        }
        all
    }
}
