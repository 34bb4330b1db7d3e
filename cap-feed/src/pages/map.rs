//! An SVG map of an alert's areas.

use cap_validate::geo::Point;
use cap_validate::geojson::Rings;

use super::borders::{Bounds, COUNTRIES, LAKES, Place};
use super::projection::View;
use super::towns::{self, Label};
use crate::server::labeller::Landmarks;

/// The `viewBox` in `card.html`.
const SIZE: [f64; 2] = [600.0, 440.0];
const LEAST_DEGREES_HIGH: f64 = 5.5;
/// With fewer points of coast or border in view, and fewer towns, a place is hard to recognise.
const ENOUGH_OUTLINE: usize = 80;
const ENOUGH_TOWNS: usize = 4;
const MOST_TOWNS: usize = 10;
/// The largest that `style.css` makes a name, in the `viewBox`.
const FONT: f64 = 18.0;
/// An area smaller than this, in the `viewBox`, also gets a ring around it.
const LEAST_VISIBLE: f64 = 8.0;
/// More than this beside larger shapes are a coast's islets, and rings would bury the map.
const MOST_RINGS: usize = 3;

pub struct Map {
    pub land: String,
    pub lakes: String,
    pub provinces: String,
    pub towns: Vec<Label>,
    pub areas: Vec<String>,
    pub rings: Vec<[i32; 2]>,
    pub epicentre: Option<[i32; 2]>,
    pub labels: Vec<Label>,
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
        let view = view_of(Bounds::around(shapes.iter().flatten().flatten().copied().chain(epicentre))?);

        let extents: Vec<_> = shapes.iter().filter_map(extent).collect();
        let is_tiny = |extent: &Bounds| (0..2).all(|axis| extent.size()[axis] * view.scale[axis] < LEAST_VISIBLE);
        let mut rings: Vec<_> =
            extents.into_iter().filter(is_tiny).map(|extent| view.project(extent.centre())).collect();
        if rings.len() > MOST_RINGS && rings.len() < shapes.len() {
            rings.clear();
        }
        let mut labels: Vec<Label> = Vec::new();
        for (name, point) in &landmarks.names {
            let [x, y] = view.project(near(place(*point)));
            let has_room = labels.iter().all(|(_, other)| (other[0] - x).abs() > 80 || (other[1] - y).abs() > 18);
            if has_room && (45..555).contains(&x) && (20..425).contains(&y) {
                labels.push((name.clone(), [x, y]));
            }
        }
        let epicentre = epicentre.map(|place| view.project(place));
        let mut taken = labels.clone();
        taken.extend(epicentre.map(|point| (String::new(), point)));
        Some(Self {
            land: COUNTRIES.within(view.bounds).map(|ring| view.path(ring)).collect(),
            lakes: LAKES.within(view.bounds).map(|ring| view.trace(ring) + "z").collect(),
            provinces: view.provinces(),
            towns: towns::labels(&view, FONT, MOST_TOWNS, &taken),
            areas: shapes
                .iter()
                .map(|shape| shape.iter().map(|ring| view.path(ring.iter().copied())).collect())
                .collect(),
            rings,
            epicentre,
            labels,
        })
    }
}

fn place(point: Point) -> Place {
    [point.longitude(), point.latitude()]
}

/// The closest view of `subject` that has something to know the place by.
fn view_of(subject: Bounds) -> View {
    let needed = View::degrees_to_hold(SIZE, subject) * 1.3;
    let at_zoom = |zoom: f64| View::new(SIZE, subject.centre(), needed.max(LEAST_DEGREES_HIGH * zoom));
    let is_recognisable = |view: &View| {
        let mut outline = COUNTRIES.within(view.bounds).flatten().filter(|&place| view.bounds.contains(place));
        outline.nth(ENOUGH_OUTLINE).is_some() || towns::within(view).nth(ENOUGH_TOWNS).is_some()
    };
    [1.0, 1.5, 2.5, 4.0].map(at_zoom).into_iter().find(is_recognisable).unwrap_or_else(|| at_zoom(6.0))
}
