//! Areas.

use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::meaning::checks::text::{check_not_empty, check_plain_text};
use crate::meaning::findings::Findings;
use crate::model::area::Area;
use crate::values::geo::polygon::Polygon;
use crate::values::geo::twist;
use crate::values::geo::{crossing, plane};
use cap_generated::Element;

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

/// Whether an area has no shape, and had none that was unusable.
pub(crate) fn lacks_shape(area: &Area, path: Path, findings: &Findings<'_>) -> bool {
    !area.has_shape()
        && ![Element::Polygon, Element::Circle].into_iter().any(|shape| findings.is_unusable(path.child(shape)))
}

pub(super) fn check_area(area: &Area, path: Path, findings: &mut Findings<'_>) {
    check_not_empty(&area.area_desc, path.child(Element::AreaDesc), findings);
    check_plain_text(&area.area_desc, path.child(Element::AreaDesc), findings);
    for (path, message) in
        path.each(Element::Polygon, &area.polygons).filter_map(|(path, polygon)| Some((path, self_crossing(polygon)?)))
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
