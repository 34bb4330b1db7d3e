//! Heights, circles and polygons.

use crate::findings::error::ValueError;
use crate::findings::error::invalid;
use crate::findings::log::Cost;
use crate::findings::rule::{LIKELY_MISTAKES, rules};
use crate::text::Quoted;
use crate::typing::context::Context;
use crate::typing::fields::{Field, FromText};
use crate::typing::values::markers::{between_markers, is_far};
use crate::values::geo::altitude::{ALTITUDE_NUMERIC, Altitude};
use crate::values::geo::circle::{self, Circle};
use crate::values::geo::point::Degrees;
use crate::values::geo::point::{COORDINATE_FORM, Point};
use crate::values::geo::polygon::{self, Polygon};
use crate::values::number::{parse_decimal, parse_float};
use cap_generated::Element;
use cap_generated::xml::{Text, trim};

rules! {
    LIKELY_MISTAKES {
        POLYGON_EMPTY "polygon-empty" Warning
            "A `polygon` is not empty."
            "Leave the element out.";
    }
}

impl FromText for Altitude {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trim(&text);
        if let Some(feet) = parse_decimal(text) {
            return context.accept(Self::new(feet));
        }
        let error = invalid!(ALTITUDE_NUMERIC, "found {}, expected a decimal number of feet", Quoted(text));
        let Some(altitude) = parse_float(text).and_then(|feet| Self::new(feet).ok()) else {
            return context.reject(error);
        };
        context.forgive(error, altitude.feet());
        Some(altitude)
    }
}

impl FromText for Circle {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        Self::parse_exact(&text).or_else(|| {
            let (center, radius_km) = context.accept(circle::parse_parts(&text))?;
            let circle = read_circle(center, radius_km, context)?;
            if circle.center.longitude() == center.1 {
                context
                    .forgive(invalid!(COORDINATE_FORM, "found {}, expected `{circle}`", Quoted(trim(&text))), circle);
            }
            Some(circle)
        })
    }
}

impl FromText for Polygon {
    fn on_absent(context: &mut Context<'_, '_>) {
        context.note(&POLYGON_EMPTY, Cost::Free, "the polygon has no points", Some(&"read as absent"));
    }

    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        if let Some(points) = polygon::parse_exact(&text) {
            return read_ring(points, context);
        }
        let (degrees, forgiven) = context.accept(polygon::parse_loose(&text))?;
        let points = read_points(&degrees, context)?;
        if let Some(error) = forgiven {
            context.forgive(error, "the same points");
        }
        read_ring(points, context)
    }
}

/// An area's polygons, and after them the further rings that any of them held.
#[inline]
pub(crate) fn read_polygons<R>(raw: R, context: &mut Context<'_, '_>) -> Vec<Polygon>
where
    Vec<Polygon>: Field<R>,
{
    let mut polygons = <Vec<Polygon> as Field<R>>::read(raw, Element::Polygon, context);
    polygons.append(&mut context.further_rings);
    polygons
}

#[inline]
pub(crate) fn read_ring(points: Vec<Point>, context: &mut Context<'_, '_>) -> Option<Polygon> {
    Polygon::from_points(points).map_or_else(|points| close_ring(points, context), Some)
}

pub(crate) fn read_circle(center: Degrees, radius_km: f64, context: &mut Context<'_, '_>) -> Option<Circle> {
    let center = *read_points(&[center], context)?.first()?;
    context.accept(Circle::new(center, radius_km))
}

pub(crate) fn read_points(degrees: &[Degrees], context: &mut Context<'_, '_>) -> Option<Vec<Point>> {
    polygon::in_range(degrees).map_or_else(|error| wrap(degrees, error, context), Some)
}

#[cold]
fn wrap(degrees: &[Degrees], error: ValueError, context: &mut Context<'_, '_>) -> Option<Vec<Point>> {
    let mut along = Vec::with_capacity(degrees.len());
    for (from, to) in degrees.iter().zip(degrees.iter().skip(1).chain(degrees.last())) {
        along.push(*from);
        // Once wrapped, an edge this long would be taken the other way round.
        if (to.1 - from.1).abs() >= 180.0 && from.1.abs().max(to.1.abs()) > 180.0 {
            along.extend(
                [0.25, 0.5, 0.75].map(|part| (from.0 + part * (to.0 - from.0), from.1 + part * (to.1 - from.1))),
            );
        }
    }
    let Some(points) = along.into_iter().map(Point::wrapped).collect() else { return context.reject(error) };
    context.salvage(error, "each longitude is brought within ±180");
    Some(points)
}

/// The rings between markers, unless there is none or it may be a true corner.
fn marked_rings(points: &[Point]) -> Option<Vec<Polygon>> {
    let degrees = |point: &Point| (point.latitude(), point.longitude());
    let runs = between_markers(points, |point| Some(degrees(point)));
    let has_marker = runs.iter().map(|run| run.len()).sum::<usize>() < points.len();
    let stands_alone = |run: &&[Point]| (run.len() > 3 && run.first() == run.last()) || is_far(run.iter().map(degrees));
    let close = |run: &&[Point]| {
        let mut ring = run.to_vec();
        ring.extend(run.first().filter(|first| run.last() != Some(*first)).copied());
        Polygon::from_points(ring).ok()
    };
    (has_marker && runs.iter().all(stands_alone)).then(|| runs.iter().filter_map(close).collect())
}

#[cold]
fn close_ring(mut points: Vec<Point>, context: &mut Context<'_, '_>) -> Option<Polygon> {
    let error = Polygon::fault(&points);
    if let Some(rings) = marked_rings(&points) {
        let mut rings = rings.into_iter();
        let Some(first) = rings.next() else { return context.reject(error) };
        context.salvage(error, "cut at each marker `-1,-1` into closed rings, without any of under three corners");
        context.further_rings.extend(rings);
        return Some(first);
    }
    let repair = match points[..] {
        [first, .., last] if first == last => "",
        // Closing these would draw an edge out to a point that is no part of the ring.
        [_, second, _, _, .., last] if second == last => {
            points.remove(0);
            "the ring closes at its second point, so the first is dropped"
        }
        [first, _, _, .., before_last, _] if first == before_last => {
            points.pop();
            "the ring closes before its last point, so that is dropped"
        }
        _ => {
            points.extend(points.first().copied());
            "closed"
        }
    };
    let Ok(polygon) = Polygon::from_points(points) else { return context.reject(error) };
    context.salvage(error, repair);
    Some(polygon)
}
