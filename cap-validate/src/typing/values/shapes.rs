//! Heights, circles and polygons.

use crate::findings::error::invalid;
use crate::findings::log::Cost;
use crate::findings::rule::{LIKELY_MISTAKES, rules};
use crate::text::Quoted;
use crate::typing::context::Context;
use crate::typing::fields::FromText;
use crate::values::geo::altitude::{ALTITUDE_NUMERIC, Altitude};
use crate::values::geo::circle::Circle;
use crate::values::geo::point::{COORDINATE_FORM, Point};
use crate::values::geo::polygon::{Polygon, parse_points};
use crate::values::number::{parse_decimal, parse_float};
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
            let circle = context.accept(text.parse())?;
            context.forgive(invalid!(COORDINATE_FORM, "found {}, expected `{circle}`", Quoted(trim(&text))), circle);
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
        let (points, forgiven) = context.accept(parse_points(&text))?;
        if let Some(error) = forgiven {
            context.forgive(error, "the same points");
        }
        read_ring(points, context)
    }
}

#[inline]
pub(crate) fn read_ring(points: Vec<Point>, context: &mut Context<'_, '_>) -> Option<Polygon> {
    Polygon::from_points(points).map_or_else(|points| close_ring(points, context), Some)
}

#[cold]
fn close_ring(mut points: Vec<Point>, context: &mut Context<'_, '_>) -> Option<Polygon> {
    let error = Polygon::fault(&points);
    if points.first() != points.last() {
        points.push(points[0]);
    }
    let Ok(polygon) = Polygon::from_points(points) else { return context.reject(error) };
    let (rule, message) = error.into_parts();
    context.note(rule, Cost::Salvage, message, Some(&"closed"));
    Some(polygon)
}
