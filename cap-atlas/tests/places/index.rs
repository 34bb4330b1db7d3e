//! The index against a plain scan.

use crate::support::*;
use cap_atlas::{Atlas, Footprint, Index};
use cap_validate::Coverage::Outside;
use cap_validate::geo::Bounds;
use cap_validate::v1dot2::{Area, Circle};
use fastrand::Rng;
use std::collections::BTreeMap;

/// Mostly where the footprints are: in Kansas, in the Aleutians, on the antimeridian and at a pole.
fn place(random: &mut Rng) -> Place {
    let (a, b) = (random.f64(), random.f64());
    match random.u8(..9) {
        0..=3 => (36.5 + 4.0 * a, -102.5 + 8.5 * b),
        4 => (51.0 + 2.0 * a, 180.0 - 3.0 * b),
        5 => (51.0 + 2.0 * a, 3.0 * b - 180.0),
        6 => (51.0 + 2.0 * a, if b < 0.5 { 180.0 } else { -180.0 }),
        7 => ((88.5 + 2.0 * a).min(90.0), 360.0 * b - 180.0),
        _ => (180.0 * a - 90.0, 360.0 * b - 180.0),
    }
}

fn any_footprint(atlas: &Atlas, random: &mut Rng) -> Footprint {
    let county = format!("020{:03}", 2 * random.u32(..105) + 1);
    let chosen = match random.u8(..20) {
        0 => area(&[]),
        1 => area(&[("UGC", "KSZ039")]),
        2 => area(&[("UGC", "PKZ784")]),
        3 => area(&[("SAME", "002016"), ("UGC", "AKZ187")]),
        4..=7 => area(&[("SAME", county.as_str())]),
        8..=11 => area(&[("SAME", county.as_str()), ("UGC", "KSZ039")]),
        _ => {
            let circle = Circle::new(point(place(random)), 1.0 + 150.0 * random.f64()).unwrap();
            Area::builder("Round").circle(circle).build()
        }
    };
    locate_areas(atlas, "Flood", vec![chosen])
}

#[test]
fn it_agrees_with_a_scan_as_footprints_come_and_go() {
    let (atlas, mut random) = (Atlas::builtin(), Rng::with_seed(7));
    let mut index: Index<u32> = Index::new();
    let mut all: BTreeMap<u32, Footprint> = BTreeMap::new();
    let mut hits = 0;
    for _ in 0..1500 {
        let key = random.u32(..120);
        if random.u8(..3) == 0 {
            assert_eq!(index.remove(&key).is_some(), all.remove(&key).is_some());
        } else {
            let footprint = any_footprint(&atlas, &mut random);
            assert_eq!(index.insert(key, footprint.clone()).is_some(), all.insert(key, footprint).is_some());
        }
        assert_eq!(index.len(), all.len());

        let (south, west) = place(&mut random);
        let here = point((south, west));
        let mut found: Vec<_> = index.at(here).map(|(key, answer)| (*key, answer)).collect();
        found.sort_by_key(|hit| hit.0);
        let answers = all.iter().map(|(key, footprint)| (*key, footprint.covers(here)));
        let scanned: Vec<_> = answers.filter(|hit| hit.1.coverage != Outside).collect();
        assert_eq!(found, scanned, "{here}");
        hits += found.len();

        let (north, east) = ((south + random.f64()).min(90.0), (west + random.f64()).min(180.0));
        let bounds = Bounds { south, west, north, east };
        let mut met: Vec<u32> = index.within(bounds).copied().collect();
        met.sort_unstable();
        let scanned: Vec<u32> = all.iter().filter(|entry| entry.1.meets(bounds)).map(|entry| *entry.0).collect();
        assert_eq!(met, scanned, "{bounds:?}");
        assert!(found.iter().all(|hit| met.contains(&hit.0)), "{bounds:?}");
    }
    assert!(hits > 5000, "{hits}");
}

#[test]
fn thousands_of_equal_footprints_are_kept_apart() {
    let footprint = locate(&Atlas::builtin(), &[("SAME", "020177 020045")]);
    let mut index: Index<u32> = Index::new();
    for key in 0..5000 {
        index.insert(key, footprint.clone());
    }
    assert_eq!(index.at(point(TOPEKA)).count(), 5000);
    for key in 1..5000_u32 {
        assert!(index.remove(&key).is_some());
    }
    assert_eq!(index.at(point(TOPEKA)).map(|hit| *hit.0).collect::<Vec<_>>(), [0]);
}

#[test]
fn a_box_meets_the_ground_and_not_the_ocean_between_its_islands() {
    let aleutians = locate(&Atlas::builtin(), &[("SAME", "002016")]);
    assert!(aleutians.meets(Bounds { south: 52.0, west: 172.0, north: 54.0, east: 174.0 }));
    assert!(!aleutians.meets(Bounds { south: 50.0, west: -10.0, north: 55.0, east: 10.0 }));
    let kansas = locate(&Atlas::builtin(), &[("SAME", "020000")]);
    assert!(kansas.meets(Bounds { south: 38.0, west: -99.0, north: 38.1, east: -98.9 }));
}
