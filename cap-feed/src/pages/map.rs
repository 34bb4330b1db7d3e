//! An SVG map of an alert's areas.

use cap_validate::geo::Point;
use cap_validate::geojson::Rings;

use super::borders::{self, Bounds, Place};
use crate::server::labeller::Landmarks;

/// The `viewBox` in `card.html`.
const SIZE: [f64; 2] = [600.0, 440.0];
const LEAST_DEGREES_HIGH: f64 = 5.5;
/// With fewer points of coast or border in view, a place is hard to recognise.
const ENOUGH_OUTLINE: usize = 80;
/// An area smaller than this, in the `viewBox`, also gets a ring around it.
const LEAST_VISIBLE: f64 = 8.0;
/// More than this beside larger shapes are a coast's islets, and rings would bury the map.
const MOST_RINGS: usize = 3;

pub struct Map {
    pub land: String,
    pub areas: Vec<String>,
    pub rings: Vec<[i32; 2]>,
    pub epicentre: Option<[i32; 2]>,
    pub labels: Vec<(String, [i32; 2])>,
}

impl Map {
    /// `None` if there is nothing to draw.
    pub fn new(mut shapes: Vec<Rings>, landmarks: &Landmarks) -> Option<Self> {
        // Puts the parts on either side of the antimeridian together again, moving each whole.
        let extent = |shape: &Rings| Bounds::around(shape.first()?.iter().copied());
        let anchor = extent(shapes.first()?)?.centre()[0];
        let turn = |longitude: f64| 360.0 * ((longitude - anchor) / 360.0).round();
        let near = |[longitude, latitude]: Place| [longitude - turn(longitude), latitude];
        for shape in &mut shapes {
            let turn = extent(shape).map_or(0.0, |extent| turn(extent.centre()[0]));
            shape.iter_mut().flatten().for_each(|corner| corner[0] -= turn);
        }
        let epicentre = landmarks.epicentre.map(place).map(near);
        let view = View::around(Bounds::around(shapes.iter().flatten().flatten().copied().chain(epicentre))?);

        let extents: Vec<_> = shapes.iter().filter_map(extent).collect();
        let is_tiny = |extent: &Bounds| (0..2).all(|axis| extent.size()[axis] * view.scale[axis] < LEAST_VISIBLE);
        let mut rings: Vec<_> =
            extents.into_iter().filter(is_tiny).map(|extent| view.project(extent.centre())).collect();
        if rings.len() > MOST_RINGS && rings.len() < shapes.len() {
            rings.clear();
        }
        let mut labels: Vec<(String, [i32; 2])> = Vec::new();
        for (name, point) in &landmarks.names {
            let [x, y] = view.project(near(place(*point)));
            let has_room = labels.iter().all(|(_, other)| (other[0] - x).abs() > 80 || (other[1] - y).abs() > 18);
            if has_room && (45..555).contains(&x) && (20..425).contains(&y) {
                labels.push((name.clone(), [x, y]));
            }
        }
        Some(Self {
            land: borders::within(view.bounds).map(|ring| view.path(ring)).collect(),
            areas: shapes
                .iter()
                .map(|shape| shape.iter().map(|ring| view.path(ring.iter().copied())).collect())
                .collect(),
            rings,
            epicentre: epicentre.map(|place| view.project(place)),
            labels,
        })
    }
}

fn place(point: Point) -> Place {
    [point.longitude(), point.latitude()]
}

/// How much shorter a degree of longitude is than one of latitude, kept sane at the poles.
fn squeeze(latitude: f64) -> f64 {
    latitude.to_radians().cos().max(0.1)
}

/// An equirectangular projection, true to shape at its centre.
struct View {
    bounds: Bounds,
    /// Units of the `viewBox` to a degree, on each axis.
    scale: [f64; 2],
}

impl View {
    fn around(subject: Bounds) -> Self {
        let (centre, [width, height]) = (subject.centre(), subject.size());
        let needed = height.max(width * squeeze(centre[1]) * SIZE[1] / SIZE[0]) * 1.3;
        let at_zoom = |zoom: f64| Self::new(centre, needed.max(LEAST_DEGREES_HIGH * zoom));
        let is_recognisable = |view: &Self| {
            borders::within(view.bounds)
                .flatten()
                .filter(|&place| view.bounds.contains(place))
                .nth(ENOUGH_OUTLINE)
                .is_some()
        };
        [1.0, 1.5, 2.5, 4.0].map(at_zoom).into_iter().find(is_recognisable).unwrap_or_else(|| at_zoom(6.0))
    }

    fn new(centre: Place, degrees_high: f64) -> Self {
        let scale = [squeeze(centre[1]), 1.0].map(|factor| factor * SIZE[1] / degrees_high);
        let corner = |sign: f64| [0, 1].map(|axis| centre[axis] + sign * SIZE[axis] / scale[axis] / 2.0);
        Self { bounds: Bounds { min: corner(-1.0), max: corner(1.0) }, scale }
    }

    fn project(&self, [longitude, latitude]: Place) -> [i32; 2] {
        let offsets = [longitude - self.bounds.min[0], self.bounds.max[1] - latitude];
        [0, 1].map(|axis| (offsets[axis] * self.scale[axis]).round() as i32)
    }

    /// Leaves out each point that, like both its neighbours, is beyond the same edges.
    fn path(&self, ring: impl Iterator<Item = Place>) -> String {
        let mut points: Vec<_> = ring.map(|place| self.project(place)).collect();
        points.dedup();
        let beyond = |point: &[i32; 2]| {
            [0, 1].map(|axis| i8::from(f64::from(point[axis]) > SIZE[axis]) - i8::from(point[axis] < 0))
        };
        let mut path = "M".to_owned();
        for run in points.chunk_by(|a, b| beyond(a) == beyond(b) && beyond(a) != [0, 0]) {
            for [x, y] in run.first().into_iter().chain(run[1..].last()) {
                path += &format!("{x} {y} ");
            }
        }
        path + "Z"
    }
}
