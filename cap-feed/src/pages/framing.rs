//! Which part of the Earth the front page's map shows.

use super::borders::{Bounds, Place};
use super::projection::View;

/// The `viewBox` in `overview.html`.
const SIZE: [f64; 2] = [1200.0, 800.0];
const WORLD: Bounds = Bounds { min: [-180.0, -90.0], max: [180.0, 90.0] };
const LEAST_DEGREES_HIGH: f64 = 5.5;
/// Closer than this, the coasts and borders are too rough to go by.
const CLOSEST_DEGREES_HIGH: f64 = 1.0;

/// A view of all `extents` and the `place`, or a part of that which is halved `zoom` times, with the zoom it reached.
pub fn frame(extents: &[Bounds], place: Option<Place>, zoom: u8) -> (View, u8) {
    let mut whole = holding(extents);
    // Only then, so that a click on the map does not move it.
    if let Some(place) = place.filter(|place| !whole.bounds.contains(whole.near(*place))) {
        let mut wider = extents.to_vec();
        wider.push(Bounds { min: place, max: place });
        whole = holding(&wider);
    }
    let high = whole.bounds.size()[1];
    let zoom = zoom.min((high / CLOSEST_DEGREES_HIGH).log2() as u8);
    if zoom == 0 {
        return (whole, 0);
    }
    let centre = place.unwrap_or_else(|| middle(extents, &whole));
    (around(centre, high / f64::from(zoom).exp2()), zoom)
}

fn holding(extents: &[Bounds]) -> View {
    let Some(subject) = span(extents) else { return View::of(SIZE, WORLD) };
    around(subject.centre(), (View::degrees_to_hold(SIZE, subject) * 1.08).max(LEAST_DEGREES_HIGH))
}

/// Kept between the poles, and to once round the Earth.
fn around([longitude, latitude]: Place, degrees_high: f64) -> View {
    let centre = [(longitude + 180.0).rem_euclid(360.0) - 180.0, latitude];
    let Bounds { min, max } = View::new(SIZE, centre, degrees_high).bounds;
    if max[0] - min[0] > 360.0 || degrees_high > 180.0 {
        return View::of(SIZE, WORLD);
    }
    let shift = (-90.0 - min[1]).max(0.0) - (max[1] - 90.0).max(0.0);
    View::of(SIZE, Bounds { min: [min[0], min[1] + shift], max: [max[0], max[1] + shift] })
}

/// The narrowest box around them all. It leaves out the widest gap in longitude, so it may cross the antimeridian.
fn span(extents: &[Bounds]) -> Option<Bounds> {
    let mut all = Bounds::around(extents.iter().flat_map(|extent| [extent.min, extent.max]))?;
    let mut ranges: Vec<[f64; 2]> = extents.iter().map(|extent| [extent.min[0], extent.max[0]]).collect();
    ranges.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut widest, mut reached) = (360.0 - all.size()[0], all.min[0]);
    for [west, east] in ranges {
        if west - reached > widest {
            widest = west - reached;
            all.min[0] = west;
            all.max[0] = reached + 360.0;
        }
        reached = reached.max(east);
    }
    Some(all)
}

/// The centre of the extent nearest the median, so that zooming in never lands on empty sea.
fn middle(extents: &[Bounds], view: &View) -> Place {
    let centres: Vec<Place> = extents.iter().map(|extent| view.near(extent.centre())).collect();
    let median: Place = [0_usize, 1].map(|axis| {
        let mut values: Vec<f64> = centres.iter().map(|centre| centre[axis]).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or_default()
    });
    let distance = |place: &Place| (place[0] - median[0]).hypot(place[1] - median[1]);
    centres.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(median)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(place: Place) -> Bounds {
        Bounds { min: place, max: place }
    }

    #[test]
    fn a_view_takes_the_short_way_round() {
        let places = [[178.0, -17.0], [-172.0, -14.0]];
        let (view, _) = frame(&places.map(at), None, 0);
        assert!(view.bounds.size()[0] < 15.0);
        assert!(places.iter().all(|place| view.bounds.contains(view.near(*place))));
    }

    #[test]
    fn a_view_holds_the_chosen_place_at_any_zoom() {
        for zoom in [0, 1, 5, u8::MAX] {
            for place in [[0.0, 90.0], [-180.0, -90.0], [139.7, 35.7]] {
                let (view, _) = frame(&[at([-99.0, 19.0])], Some(place), zoom);
                let [x, y] = view.project(view.near(place));
                assert!((0..=1200).contains(&x) && (0..=800).contains(&y), "{place:?} at {zoom}");
                assert!(view.bounds.size()[1] > 0.99 * CLOSEST_DEGREES_HIGH);
            }
        }
    }
}
