//! Areas.

use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::meaning::checks::text::{check_not_empty, check_plain_text};
use crate::meaning::findings::Findings;
use crate::model::area::Area;
use crate::values::geo::polygon::Polygon;
use crate::values::geo::{crossing, plane, simple, twist};
use cap_generated::Element;
use std::collections::BTreeMap;

rules! {
    STANDARD {
        GEOCODE_WITH_SHAPE "geocode-with-shape" Warning [section: Some("3.2.4")]
            "An area with a `geocode` also has a polygon or circle."
            "Add the shape, for receivers that lack the code list.";
        ALTITUDE_CEILING_ORDER "altitude-ceiling-order" Error [section: Some("3.2.4")]
            "`altitude` is not above `ceiling`."
            "Put the lower height in `altitude`.";
    }

    LIKELY_MISTAKES {
        POLYGON_SELF_INTERSECTS "polygon-self-intersects" Warning
            "A polygon does not cross itself, in an edge or at a corner. It may touch itself."
            "List the corners in order around the outline, or use several polygons.";
    }
}

/// Says where a ring crosses itself, if it does.
pub(crate) fn self_crossing(polygon: &Polygon) -> Option<String> {
    let points = polygon.points();
    let mut corners = plane::unwrap(points);
    corners.dedup();
    if simple::is_surely_simple(&corners) {
        return None;
    }
    drop(corners);
    let ring = plane::unwrap(points);
    let Some((first, second)) = crossing::find(&ring, |_| true) else {
        return twist::is_twisted(&ring).then(|| "the ring crosses itself at one of its points".to_owned());
    };
    Some(format!(
        "the edge from point {} ({}) crosses the edge from point {} ({})",
        first + 1,
        points[first],
        second + 1,
        points[second]
    ))
}

/// A ring's length, and the bits of its middle point.
type Likeness = (usize, [u64; 2]);

/// The verdicts on an alert's long rings, which its blocks in other languages repeat.
#[derive(Default)]
pub(super) struct Rings<'a>(BTreeMap<Likeness, (&'a Polygon, Option<String>)>);

impl<'a> Rings<'a> {
    /// A shorter ring is as quickly checked as found.
    const FEWEST_POINTS: usize = 16;

    fn self_crossing(&mut self, polygon: &'a Polygon) -> Option<String> {
        let points = polygon.points();
        if points.len() < Self::FEWEST_POINTS {
            return self_crossing(polygon);
        }
        let middle = points[points.len() / 2];
        let key = (points.len(), [middle.latitude(), middle.longitude()].map(f64::to_bits));
        let (known, verdict) = self.0.entry(key).or_insert_with(|| (polygon, self_crossing(polygon)));
        if std::ptr::eq(*known, polygon) || *known == polygon { verdict.clone() } else { self_crossing(polygon) }
    }
}

/// Whether an area has no shape, and had none that was unusable.
pub(crate) fn lacks_shape(area: &Area, path: Path, findings: &Findings<'_>) -> bool {
    !area.has_shape()
        && ![Element::Polygon, Element::Circle].into_iter().any(|shape| findings.is_unusable(path.child(shape)))
}

pub(super) fn check_area<'a>(area: &'a Area, path: Path, rings: &mut Rings<'a>, findings: &mut Findings<'_>) {
    check_not_empty(&area.area_desc, path.child(Element::AreaDesc), findings);
    check_plain_text(&area.area_desc, path.child(Element::AreaDesc), findings);
    for (path, message) in path
        .each(Element::Polygon, &area.polygons)
        .filter_map(|(path, polygon)| Some((path, rings.self_crossing(polygon)?)))
    {
        findings.report(&POLYGON_SELF_INTERSECTS, path, message);
    }
    if !area.geocode.is_empty() && lacks_shape(area, path, findings) {
        findings.report(&GEOCODE_WITH_SHAPE, path, "the area has a geocode, but no polygon or circle");
    }
    if let Some(altitude) = area.altitude
        && let Some(ceiling) = altitude.ceiling_feet().filter(|ceiling| *ceiling < altitude.feet())
    {
        findings.report(
            &ALTITUDE_CEILING_ORDER,
            path.child(Element::Ceiling),
            format_args!("the ceiling, {ceiling}, is below the altitude, {}", altitude.feet()),
        );
    }
}
