//! Towns to know a place by, from Natural Earth.

use std::sync::LazyLock;

use super::borders::Place;
use super::projection::View;

/// A name, and its point in the `viewBox`.
pub type Label = (String, [i32; 2]);

/// The most prominent first.
static TOWNS: LazyLock<Vec<(&'static str, Place)>> =
    LazyLock::new(|| include_str!("../../data/towns.txt").lines().filter_map(read).collect());

/// `None` for a comment.
fn read(line: &str) -> Option<(&str, Place)> {
    let mut fields = line.splitn(3, ' ');
    let longitude: f64 = fields.next()?.parse().ok()?;
    let latitude: f64 = fields.next()?.parse().ok()?;
    Some((fields.next()?, [longitude / 100.0, latitude / 100.0]))
}

pub fn within(view: &View) -> impl Iterator<Item = (&'static str, Place)> {
    let towns = TOWNS.iter().map(move |(name, place)| (*name, view.near(*place)));
    towns.filter(move |(_, place)| view.bounds.contains(*place))
}

/// The most prominent towns whose names, at a size of `font`, clear the edges, each other and what is `taken`.
pub fn labels(view: &View, font: f64, most: usize, taken: &[Label]) -> Vec<Label> {
    let half_width = |name: &str| (name.chars().count() as f64 * 0.3 + 0.5) * font;
    let mut labels: Vec<Label> = Vec::new();
    for (name, place) in within(view) {
        if labels.len() == most {
            break;
        }
        let point = view.project(place);
        let ([x, y], half) = (point.map(f64::from), half_width(name));
        let is_clear = |(other, at): &Label| {
            (f64::from(at[0]) - x).abs() > half + half_width(other.as_str())
                || (f64::from(at[1]) - y).abs() > 2.2 * font
        };
        let fits = x > half && x < view.size[0] - half && y > 1.5 * font && y < view.size[1] - 0.5 * font;
        if fits && taken.iter().chain(&labels).all(is_clear) {
            labels.push((name.to_owned(), point));
        }
    }
    labels
}
