//! A circle on the globe as a ring on the flat map.

use crate::formats::geojson::region::Patch;
use crate::values::geo::circle::Circle;
use crate::values::geo::plane::{self, Place, Xy};
use crate::values::geo::point::Point;
use std::f64::consts::TAU;

const CORNERS: u32 = 64;
/// How far an edge may stray from the circle, as a share of the radius. One of 64 even edges strays 0.12%.
const TOLERANCE: f64 = 0.002;
const MOST_HALVINGS: u32 = 12;
const WORLD: [Xy; 5] = [[-180.0, -90.0], [180.0, -90.0], [180.0, 90.0], [-180.0, 90.0], [-180.0, -90.0]];

pub(super) fn patch(circle: &Circle) -> Patch {
    let (latitude, longitude) = (circle.center.latitude(), circle.center.longitude());
    let opposite = Point::in_range(-latitude, longitude - 180_f64.copysign(longitude)).unwrap_or(circle.center);
    // A circle round most of the Earth is also a small one round the opposite point.
    let scale_km = circle.radius_km().min(circle.center.distance_km(opposite) - circle.radius_km());
    if scale_km <= 0.0 {
        return Patch { outline: WORLD.into(), holes: Vec::new() };
    }
    let mut corners = Vec::new();
    for index in 0..CORNERS {
        let bearings = [index, index + 1].map(|index| TAU * f64::from(index) / f64::from(CORNERS));
        add_edge(circle, bearings, TOLERANCE * scale_km, MOST_HALVINGS, &mut corners);
    }
    corners.extend(corners.first().copied());
    let ring = plane::close_over_pole(plane::unwrap(&corners), latitude);
    let ring: Vec<Xy> = ring.into_iter().map(|point| point.map(|degrees| (degrees * 1e6).round() / 1e6)).collect();

    let holds = |point: Point| {
        let mut copies = plane::turns(plane::extent(&ring, 0)).map(|turn| [point.longitude() + turn, point.latitude()]);
        copies.any(|copy| plane::place_flat(ring.iter().copied(), copy) != Place::Outside)
    };
    // With both poles inside the circle, the ring outlines the one part of the Earth that is not.
    if scale_km < circle.radius_km() && !holds(circle.center) {
        Patch { outline: WORLD.into(), holes: vec![ring] }
    } else {
        Patch { outline: ring, holes: Vec::new() }
    }
}

/// Adds the first corner of an edge, and more wherever the map bends the circle away from it, as near a pole.
fn add_edge(circle: &Circle, [from, to]: [f64; 2], tolerance_km: f64, halvings: u32, corners: &mut Vec<Point>) {
    let [start, end] = [from, to].map(|bearing| circle.center.destination(bearing, circle.radius_km()));
    let eastward = (end.longitude() - start.longitude() + 540.0).rem_euclid(360.0) - 180.0;
    let strays = |part: f64| {
        let latitude = start.latitude() + part * (end.latitude() - start.latitude());
        let between = Point::wrapped((latitude, start.longitude() + part * eastward));
        between
            .is_some_and(|point| (circle.center.distance_km(point) - circle.radius_km()).abs() > tolerance_km.max(1e-4))
    };
    if halvings > 0 && [0.25, 0.5, 0.75].into_iter().any(strays) {
        let middle = from.midpoint(to);
        [[from, middle], [middle, to]]
            .into_iter()
            .for_each(|half| add_edge(circle, half, tolerance_km, halvings - 1, corners));
    } else {
        corners.push(start);
    }
}
