//! The outlines of countries and lakes and the borders of provinces, from Natural Earth.

use std::sync::LazyLock;

/// Longitude and latitude, in degrees.
pub type Place = [f64; 2];

/// A view may run past the antimeridian, so each shape is tried in these three places.
pub const TURNS: [f64; 3] = [-360.0, 0.0, 360.0];

#[derive(Clone, Copy)]
pub struct Bounds {
    pub min: Place,
    pub max: Place,
}

impl Bounds {
    pub fn around(places: impl IntoIterator<Item = Place>) -> Option<Self> {
        places.into_iter().map(|place| Self { min: place, max: place }).reduce(|a, b| Self {
            min: [0, 1].map(|axis| a.min[axis].min(b.min[axis])),
            max: [0, 1].map(|axis| a.max[axis].max(b.max[axis])),
        })
    }

    pub fn size(&self) -> Place {
        [0, 1].map(|axis| self.max[axis] - self.min[axis])
    }

    pub fn centre(&self) -> Place {
        [0, 1].map(|axis| self.min[axis].midpoint(self.max[axis]))
    }

    pub fn contains(&self, place: Place) -> bool {
        self.meets(&Self { min: place, max: place }, 0.0)
    }

    /// Whether `other` reaches into it when moved east by `turn` degrees.
    pub fn meets(&self, other: &Self, turn: f64) -> bool {
        let shift = [turn, 0.0];
        (0..2).all(|axis| {
            other.min[axis] + shift[axis] <= self.max[axis] && other.max[axis] + shift[axis] >= self.min[axis]
        })
    }
}

pub struct Lines(Vec<(Bounds, Vec<Place>)>);

/// Closed rings.
pub static COUNTRIES: LazyLock<Lines> = LazyLock::new(|| Lines::read(include_str!("../../data/borders.txt")));
pub static LAKES: LazyLock<Lines> = LazyLock::new(|| Lines::read(include_str!("../../data/lakes.txt")));
/// Open lines.
pub static PROVINCES: LazyLock<Lines> = LazyLock::new(|| Lines::read(include_str!("../../data/provinces.txt")));

impl Lines {
    fn read(text: &str) -> Self {
        let read_line = |line: &str| {
            let hundredths: Vec<f64> = line.split(' ').flat_map(str::parse).collect();
            let places = hundredths.chunks_exact(2).scan([0.0; 2], |place, step| {
                *place = [0, 1].map(|axis| place[axis] + step[axis] / 100.0);
                Some(*place)
            });
            let places: Vec<Place> = places.collect();
            Some((Bounds::around(places.iter().copied())?, places))
        };
        Self(text.lines().filter(|line| !line.starts_with('#')).filter_map(read_line).collect())
    }

    /// Those that reach into `view`.
    pub fn within(&'static self, view: Bounds) -> impl Iterator<Item = impl Iterator<Item = Place>> {
        TURNS.into_iter().flat_map(move |turn| {
            let lines = self.0.iter().filter(move |(bounds, _)| view.meets(bounds, turn));
            lines.map(move |(_, line)| line.iter().map(move |[longitude, latitude]| [longitude + turn, *latitude]))
        })
    }
}
