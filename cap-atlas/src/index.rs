//! Finds the footprints at a place.

use crate::answer::Answer;
use crate::boxes;
use crate::footprint::Footprint;
use cap_validate::geo::{Bounds, Point};
use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};
use std::borrow::Borrow;
use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::hash::Hash;

/// Footprints by place, each under a key of the caller's. It is changed one footprint at a time.
///
/// ```
/// # use cap_atlas::{Atlas, Index};
/// # use cap_validate::{Coverage, DateTime, v1dot2::*};
/// # let info = Info::builder(Category::Met, "Flood", Urgency::Expected, Severity::Severe, Certainty::Likely)
/// #     .area(Area::builder("Shawnee County").geocode("SAME", "020177").build()).build();
/// # let alert = Alert::builder("a".parse()?, "b".parse()?, DateTime::now(), Status::Test, Scope::Public)
/// #     .info(info).build()?;
/// let mut index = Index::new();
/// index.insert("flood", Atlas::builtin().locate(&alert, &alert.info[0]));
///
/// let topeka = Point::new(39.05, -95.68)?;
/// let hits: Vec<_> = index.at(topeka).map(|(key, answer)| (*key, answer.coverage)).collect();
/// assert_eq!(hits, [("flood", Coverage::Inside)]);
///
/// index.remove("flood");
/// assert_eq!(index.at(topeka).count(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Index<K> {
    /// Each box once. Many alerts name one county, and an R-tree is slow to tell equal boxes apart.
    tree: RTree<Rectangle<[f64; 2]>>,
    /// The slots of the footprints that have each box.
    sharers: HashMap<[u64; 4], BTreeSet<usize>>,
    slots: Vec<Option<(K, Footprint)>>,
    free: Vec<usize>,
    by_key: HashMap<K, usize>,
}

fn rectangle(bounds: Bounds) -> Rectangle<[f64; 2]> {
    Rectangle::from_corners([bounds.west, bounds.south], [bounds.east, bounds.north])
}

fn key_of(rectangle: &Rectangle<[f64; 2]>) -> [u64; 4] {
    let ([west, south], [east, north]) = (rectangle.lower(), rectangle.upper());
    boxes::key(Bounds { south, west, north, east })
}

impl<K> Index<K> {
    /// An empty index.
    pub fn new() -> Self {
        Self {
            tree: RTree::new(),
            sharers: HashMap::new(),
            slots: Vec::new(),
            free: Vec::new(),
            by_key: HashMap::new(),
        }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.by_key.len()
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.by_key.is_empty()
    }

    /// The keys for which `point` is `Inside` or `Unknown`, each once and in no set order.
    pub fn at(&self, point: Point) -> impl Iterator<Item = (&K, Answer)> {
        let slots = self.slots_in([boxes::at([point.longitude(), point.latitude()])]);
        slots.into_iter().filter_map(move |slot| {
            let (key, footprint) = self.slots.get(slot)?.as_ref()?;
            Some((key, footprint.find(point)?))
        })
    }

    /// The keys whose footprints [meet](Footprint::meets) `bounds`, each once and in no set order.
    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = &K> {
        self.slots_in(boxes::widened(bounds, 0.0)).into_iter().filter_map(move |slot| {
            let (key, footprint) = self.slots.get(slot)?.as_ref()?;
            footprint.meets(bounds).then_some(key)
        })
    }

    fn slots_in(&self, windows: impl IntoIterator<Item = Bounds>) -> Vec<usize> {
        let mut slots: Vec<usize> = Vec::new();
        for window in windows {
            let envelope = AABB::from_corners([window.west, window.south], [window.east, window.north]);
            for found in self.tree.locate_in_envelope_intersecting(envelope) {
                slots.extend(self.sharers.get(&key_of(found)).into_iter().flatten());
            }
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }
}

impl<K: Clone + Eq + Hash> Index<K> {
    /// Adds a footprint, and returns the one that `key` had before.
    pub fn insert(&mut self, key: K, footprint: Footprint) -> Option<Footprint> {
        let before = self.remove(&key);
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        for rectangle in footprint.boxes().into_iter().map(rectangle) {
            let sharers = self.sharers.entry(key_of(&rectangle)).or_default();
            if sharers.is_empty() {
                self.tree.insert(rectangle);
            }
            sharers.insert(slot);
        }
        self.by_key.insert(key.clone(), slot);
        self.slots[slot] = Some((key, footprint));
        before
    }

    /// Takes out the footprint of `key`.
    pub fn remove<Q>(&mut self, key: &Q) -> Option<Footprint>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        let slot = self.by_key.remove(key)?;
        let (_, footprint) = self.slots.get_mut(slot)?.take()?;
        self.free.push(slot);
        for rectangle in footprint.boxes().into_iter().map(rectangle) {
            let shared = key_of(&rectangle);
            let Some(sharers) = self.sharers.get_mut(&shared) else { continue };
            sharers.remove(&slot);
            if sharers.is_empty() {
                self.sharers.remove(&shared);
                self.tree.remove(&rectangle);
            }
        }
        Some(footprint)
    }
}

impl<K> Default for Index<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K> fmt::Debug for Index<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").field("len", &self.len()).finish_non_exhaustive()
    }
}
