//! One map of many alerts.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use askama::Template;

use super::Visit;
use super::borders::{Bounds, COUNTRIES, LAKES, Place, TURNS};
use super::filters::Filters;
use super::framing::frame;
use super::grade::Grade;
use super::grounds::{self, Ground};
use super::projection::View;
use super::selection::Match;
use super::towns::{self, Label};

/// The alerts beyond any of these are only counted. The worst come first, so it is the mildest that go.
const MOST_ALERTS: usize = 5000;
const MOST_WEIGHT: usize = grounds::MOST_WEIGHT / 2;
const MOST_AREA_BYTES: usize = 350_000;
/// An area smaller than this, in the `viewBox`, is drawn as a dot.
const LEAST_VISIBLE: f64 = 8.0;
/// The size that `style.css` gives to names, in the `viewBox`, and how many there are: on a phone, and added elsewhere.
const CITIES: (f64, usize) = (36.0, 10);
const TOWNS: (f64, usize) = (24.0, 20);

#[derive(Template)]
#[template(path = "overview.html")]
pub struct Overview<'a> {
    visit: &'a Visit,
    /// West, south, east and north, for the script to turn a click into a place.
    edges: String,
    land: String,
    lakes: String,
    provinces: String,
    /// The worst first.
    layers: Vec<Layer>,
    cities: Vec<Label>,
    towns: Vec<Label>,
    pin: Option<[i32; 2]>,
    /// Alerts with ground that is not known, in whole or in part.
    shapeless: usize,
    out_of_view: usize,
    over_limit: usize,
    zoom: String,
    zoom_in: String,
    zoom_out: String,
}

struct Layer {
    name: &'static str,
    word: String,
    hatching: &'static str,
    /// Of the alerts whose worst block is of this grade, drawn or not.
    count: usize,
    path: String,
}

/// The ground of each of an alert's blocks.
type Grounded = Vec<(Grade, Arc<Ground>)>;

impl<'a> Overview<'a> {
    pub fn new(visit: &'a Visit, matches: &[Match<'_>], filters: &Filters) -> Self {
        let alerts = gather(visit, matches);
        let mut extents: Vec<Bounds> = Vec::new();
        for (_, ground) in alerts.iter().flatten() {
            extents.extend(ground.polygons.iter().map(|(bounds, _)| *bounds));
        }
        let place: Option<Place> = filters.point.map(|point| [point.longitude(), point.latitude()]);
        let (view, zoom) = frame(&extents, place, filters.zoom);

        let mut canvas = Canvas::default();
        alerts.iter().for_each(|alert| canvas.draw(&view, alert));
        let mut counts: BTreeMap<Grade, usize> = canvas.paths.keys().map(|grade| (*grade, 0)).collect();
        for one in matches {
            let alert = one.standing.alert();
            let blocks = one.blocks.iter().filter_map(|block| alert.info.get(*block));
            if let Some(worst) = blocks.map(|info| Grade::of(alert, info)).min() {
                *counts.entry(worst).or_default() += 1;
            }
        }
        let mut layers = Vec::new();
        for (grade, count) in counts {
            let (word, path) = (grade.word(visit.words), canvas.paths.remove(&grade).unwrap_or_default());
            layers.push(Layer { name: grade.name(), word, hatching: grade.hatching(), count, path });
        }

        let cities = towns::labels(&view, CITIES.0, CITIES.1, &[]);
        let (Bounds { min, max }, fields) = (view.bounds, &filters.fields);
        Self {
            visit,
            edges: format!("{:.5} {:.5} {:.5} {:.5}", min[0], min[1], max[0], max[1]),
            land: COUNTRIES.within(view.bounds).map(|ring| view.trace(ring) + "z").collect(),
            lakes: LAKES.within(view.bounds).map(|ring| view.trace(ring) + "z").collect(),
            provinces: view.provinces(),
            layers,
            towns: towns::labels(&view, TOWNS.0, TOWNS.1, &cities),
            cities,
            pin: place.map(|place| view.project(view.near(place))),
            shapeless: alerts.iter().filter(|alert| alert.iter().any(|(_, ground)| !ground.is_whole)).count(),
            out_of_view: canvas.out_of_view,
            over_limit: matches.len() - alerts.len() + canvas.over_limit,
            zoom: if zoom == 0 { String::new() } else { zoom.to_string() },
            zoom_in: fields.link_at_zoom(zoom.saturating_add(1)),
            zoom_out: fields.link_at_zoom(zoom.saturating_sub(1)),
        }
    }
}

impl askama::filters::HtmlSafe for Overview<'_> {}

/// The ground of as many alerts as the limits allow.
fn gather(visit: &Visit, matches: &[Match<'_>]) -> Vec<Grounded> {
    let (mut alerts, mut weight) = (Vec::new(), 0);
    for one in matches.iter().take(MOST_ALERTS) {
        let (alert, mut grounded) = (one.standing.alert(), Grounded::new());
        for &block in &one.blocks {
            let ground = visit.pages.grounds.of(&visit.app.view.atlas, one.standing, block);
            let (Some(info), Some(ground)) = (alert.info.get(block), ground) else { continue };
            weight += ground.weight;
            if weight > MOST_WEIGHT {
                return alerts;
            }
            grounded.push((Grade::of(alert, info), ground));
        }
        alerts.push(grounded);
    }
    alerts
}

/// One path for each grade. A county under several warnings is in it once.
#[derive(Default)]
struct Canvas {
    paths: BTreeMap<Grade, String>,
    drawn: HashSet<(Grade, String)>,
    bytes: usize,
    out_of_view: usize,
    over_limit: usize,
}

impl Canvas {
    fn draw(&mut self, view: &View, alert: &Grounded) {
        let mut shapes: Vec<(Grade, String)> = Vec::new();
        for (grade, ground) in alert {
            shapes.extend(trace(view, ground).into_iter().map(|shape| (*grade, shape)));
        }
        if shapes.is_empty() && alert.iter().any(|(_, ground)| !ground.polygons.is_empty()) {
            self.out_of_view += 1;
        }
        shapes.sort_unstable();
        shapes.dedup();
        shapes.retain(|shape| !self.drawn.contains(shape));
        let bytes: usize = shapes.iter().map(|(_, shape)| shape.len()).sum();
        if self.bytes + bytes > MOST_AREA_BYTES {
            self.over_limit += 1;
            return;
        }
        self.bytes += bytes;
        for (grade, shape) in shapes {
            self.paths.entry(grade).or_default().push_str(&shape);
            self.drawn.insert((grade, shape));
        }
    }
}

/// A path for each polygon in view, or one dot if together they are too small to see.
fn trace(view: &View, ground: &Ground) -> Vec<String> {
    let mut shapes: Vec<String> = Vec::new();
    let mut corners: Vec<Place> = Vec::new();
    for turn in TURNS {
        let turned = move |place: &Place| [place[0] + turn, place[1]];
        for (bounds, rings) in ground.polygons.iter().filter(|(bounds, _)| view.bounds.meets(bounds, turn)) {
            shapes.push(rings.iter().map(|ring| view.trace(ring.iter().map(turned)) + "z").collect());
            corners.extend([turned(&bounds.min), turned(&bounds.max)]);
        }
    }
    let is_tiny = |extent: &Bounds| (0..2_usize).all(|axis| extent.size()[axis] * view.scale[axis] < LEAST_VISIBLE);
    match Bounds::around(corners).filter(is_tiny) {
        Some(extent) => {
            let [x, y] = view.project(extent.centre());
            vec![format!("M{x} {y}m-5 0a5 5 0 0 1 10 0a5 5 0 0 1-10 0z")]
        }
        None => shapes,
    }
}
