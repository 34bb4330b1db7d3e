//! From places on Earth to SVG paths.

use super::borders::{Bounds, PROVINCES, Place};

/// A finer step, in the `viewBox`, adds bytes and nothing to see.
const LEAST_STEP: u32 = 2;
/// Provinces that take more are too dense to tell apart, and are left out.
const MOST_PROVINCE_BYTES: usize = 70_000;

/// How much shorter a degree of longitude is than one of latitude, kept sane at the poles.
fn squeeze(latitude: f64) -> f64 {
    latitude.to_radians().cos().max(0.1)
}

/// An equirectangular projection.
pub struct View {
    pub bounds: Bounds,
    /// Of the `viewBox`.
    pub size: [f64; 2],
    /// Units of the `viewBox` to a degree, on each axis.
    pub scale: [f64; 2],
}

impl View {
    /// True to shape at its centre.
    pub fn new(size: [f64; 2], centre: Place, degrees_high: f64) -> Self {
        let scale = [squeeze(centre[1]), 1.0].map(|factor| factor * size[1] / degrees_high);
        let corner = |sign: f64| [0, 1].map(|axis| centre[axis] + sign * size[axis] / scale[axis] / 2.0);
        Self { bounds: Bounds { min: corner(-1.0), max: corner(1.0) }, size, scale }
    }

    pub fn of(size: [f64; 2], bounds: Bounds) -> Self {
        Self { bounds, size, scale: [0, 1].map(|axis| size[axis] / bounds.size()[axis]) }
    }

    /// How high a view of this size must be for `subject` to fit.
    pub fn degrees_to_hold(size: [f64; 2], subject: Bounds) -> f64 {
        let [width, height] = subject.size();
        height.max(width * squeeze(subject.centre()[1]) * size[1] / size[0])
    }

    /// The same place, on the view's side of the antimeridian.
    pub fn near(&self, [longitude, latitude]: Place) -> Place {
        [longitude - 360.0 * ((longitude - self.bounds.centre()[0]) / 360.0).round(), latitude]
    }

    pub fn project(&self, [longitude, latitude]: Place) -> [i32; 2] {
        let offsets = [longitude - self.bounds.min[0], self.bounds.max[1] - latitude];
        [0, 1].map(|axis| (offsets[axis] * self.scale[axis]).round() as i32)
    }

    /// A closed path, to the nearest unit.
    pub fn path(&self, ring: impl Iterator<Item = Place>) -> String {
        let mut path = "M".to_owned();
        for [x, y] in self.corners(ring, 1) {
            path += &format!("{x} {y} ");
        }
        path + "Z"
    }

    /// An open path in few bytes, for maps with much on them. A line too small to see becomes a speck.
    pub fn trace(&self, line: impl Iterator<Item = Place>) -> String {
        let corners = self.corners(line, LEAST_STEP);
        let Some([x, y]) = corners.first() else { return String::new() };
        let mut path = format!("M{x} {y}{}", if corners.len() == 1 { "h0" } else { "l" });
        for pair in corners.windows(2) {
            for axis in [0_usize, 1] {
                let step = pair[1][axis].saturating_sub(pair[0][axis]);
                if step >= 0 && !path.ends_with('l') {
                    path.push(' ');
                }
                path += &step.to_string();
            }
        }
        path
    }

    pub fn provinces(&self) -> String {
        let mut path = String::new();
        for line in PROVINCES.within(self.bounds) {
            path += &self.trace(line);
            if path.len() > MOST_PROVINCE_BYTES {
                return String::new();
            }
        }
        path
    }

    /// Leaves out each point within `step` of the one before, or beyond the same edges as both its neighbours.
    fn corners(&self, line: impl Iterator<Item = Place>, step: u32) -> Vec<[i32; 2]> {
        let mut points: Vec<[i32; 2]> = line.map(|place| self.project(place)).collect();
        let end = points.last().copied();
        points.dedup_by(|next, kept| (0..2_usize).all(|axis| next[axis].abs_diff(kept[axis]) < step));
        if points.last().copied() != end {
            points.extend(end);
        }
        let beyond = |point: &[i32; 2]| {
            [0, 1].map(|axis| i8::from(f64::from(point[axis]) > self.size[axis]) - i8::from(point[axis] < 0))
        };
        let runs = points.chunk_by(|a, b| beyond(a) == beyond(b) && beyond(a) != [0, 0]);
        runs.flat_map(|run| run.first().into_iter().chain(run[1..].last())).copied().collect()
    }
}
