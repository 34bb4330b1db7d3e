//! Country outlines, from Natural Earth.

use std::sync::LazyLock;

/// Longitude and latitude, in degrees.
pub type Place = [f64; 2];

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

    fn meets(&self, other: &Self, turn: f64) -> bool {
        let shift = [turn, 0.0];
        (0..2).all(|axis| {
            other.min[axis] + shift[axis] <= self.max[axis] && other.max[axis] + shift[axis] >= self.min[axis]
        })
    }
}

static RINGS: LazyLock<Vec<(Bounds, Vec<Place>)>> = LazyLock::new(|| {
    let lines = include_str!("../../data/borders.txt").lines().filter(|line| !line.starts_with('#'));
    let read_ring = |line: &str| {
        let hundredths: Vec<f64> = line.split(' ').flat_map(str::parse).collect();
        let places = hundredths.chunks_exact(2).scan([0.0; 2], |place, step| {
            *place = [0, 1].map(|axis| place[axis] + step[axis] / 100.0);
            Some(*place)
        });
        let ring: Vec<Place> = places.collect();
        Some((Bounds::around(ring.iter().copied())?, ring))
    };
    lines.filter_map(read_ring).collect()
});

/// The outlines that reach into `view`, which may run past the antimeridian.
pub fn within(view: Bounds) -> impl Iterator<Item = impl Iterator<Item = Place>> {
    [-360.0, 0.0, 360.0].into_iter().flat_map(move |turn| {
        let rings = RINGS.iter().filter(move |(bounds, _)| view.meets(bounds, turn));
        rings.map(move |(_, ring)| ring.iter().map(move |[longitude, latitude]| [longitude + turn, *latitude]))
    })
}
