//! The ground of the alerts in force, kept from one drawing of the front page to the next.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use cap_atlas::Atlas;
use cap_validate::geojson::Rings;
use cap_validate::v1dot2::{Alert, Info};

use super::borders::{Bounds, Place};
use super::outlines;
use crate::server::view::Standing;

/// In corners, of 16 bytes each. At this, all are dropped, and the next drawing brings back those still in force.
pub const MOST_WEIGHT: usize = 2_000_000;
/// What a block or a polygon costs beside its corners.
const OVERHEAD: usize = 8;

pub struct Ground {
    /// Outlines run clockwise and holes the other way, so that polygons can overlap in one path.
    pub polygons: Vec<(Bounds, Rings)>,
    /// Whether every area of the block is among them.
    pub is_whole: bool,
    pub weight: usize,
}

#[derive(Default)]
pub struct Grounds(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    /// By the place in the log, and block.
    grounds: HashMap<(i64, usize), Arc<Ground>>,
    weight: usize,
}

impl Grounds {
    pub fn of(&self, atlas: &Atlas, standing: &Standing, block: usize) -> Option<Arc<Ground>> {
        let (key, alert) = ((standing.entry().place, block), standing.alert());
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner).grounds.get(&key).cloned();
        if known.is_some() {
            return known;
        }
        let ground = Arc::new(Ground::new(atlas, alert, alert.info.get(block)?));
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.weight + ground.weight > MOST_WEIGHT {
            *kept = Kept::default();
        }
        kept.weight += ground.weight;
        kept.grounds.insert(key, ground.clone());
        Some(ground)
    }
}

impl Ground {
    fn new(atlas: &Atlas, alert: &Alert, info: &Info) -> Self {
        let (mut polygons, mut weight) = (Vec::new(), OVERHEAD);
        for mut rings in outlines::of(atlas, alert, info) {
            weight += OVERHEAD;
            for (number, ring) in rings.iter_mut().enumerate() {
                weight += ring.len();
                if is_clockwise(ring) != (number == 0) {
                    ring.reverse();
                }
            }
            if let Some(bounds) = Bounds::around(rings.iter().flatten().copied()) {
                polygons.push((bounds, rings));
            }
        }
        let is_whole = !polygons.is_empty()
            && info.distinct_areas().all(|area| {
                area.has_shape() || atlas.ground(alert, info, area).is_some_and(|ground| ground.is_whole())
            });
        Self { polygons, is_whole, weight }
    }
}

fn is_clockwise(ring: &[Place]) -> bool {
    ring.windows(2).map(|edge| (edge[1][0] - edge[0][0]) * (edge[1][1] + edge[0][1])).sum::<f64>() > 0.0
}
