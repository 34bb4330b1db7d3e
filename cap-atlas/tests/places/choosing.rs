//! Which of an area's shapes and schemes decides.

use crate::support::*;
use cap_atlas::Atlas;
use cap_validate::Coverage::{Inside, Outside, Unknown};
use cap_validate::v1dot2::{Area, Circle};
use serde_json::{Value, json};

/// In Topeka's county, 15 km from the city.
const AUBURN: Place = (38.92, -95.80);
/// 13 km outside that county.
const NEXT_COUNTY: Place = (39.05, -95.35);
const SHAWNEE: (&str, &str) = ("SAME", "020177");

fn zone(number: &str, centre: Place) -> Value {
    feature(json!({"STATE": "KS", "ZONE": number}), centre)
}

#[test]
fn an_areas_own_shape_comes_before_its_codes() {
    let circle: Circle = "39.05,-95.68 2".parse().unwrap();
    let drawn = Area::builder("Storm").circle(circle).geocode("SAME", "020177").geocode("UGC", "KSZ039").build();
    let (atlas, alert) = (Atlas::builtin(), alert("Storm", vec![drawn.clone()]));
    let footprint = atlas.locate(&alert, &alert.info[0]);
    assert_eq!(said(&footprint, TOPEKA), "inside, by its own shape");
    assert_eq!(said(&footprint, AUBURN), "outside, by its own shape");
    assert_eq!(footprint.unresolved().count(), 0);
    assert!(atlas.ground(&alert, &alert.info[0], &drawn).is_none());
}

#[test]
fn a_zone_that_resolves_decides_and_its_county_does_not() {
    let footprint = locate(&atlas_of(&[zone("039", TOPEKA)]), &[SHAWNEE, ("UGC", "KSZ039")]);
    assert_eq!(said(&footprint, TOPEKA), "inside, by its UGC codes");
    assert_eq!(said(&footprint, AUBURN), "outside, by its UGC codes");
}

#[test]
fn counties_stand_in_for_zones_with_a_wider_margin() {
    let atlas = Atlas::builtin();
    let footprint = locate(&atlas, &[SHAWNEE, ("UGC", "KSZ039")]);
    assert_eq!(said(&footprint, AUBURN), "inside, by its SAME codes");
    assert_eq!(said(&footprint, NEXT_COUNTY), "unknown, in or near its SAME codes");
    assert_eq!(said(&footprint, WICHITA), "outside, by its SAME codes");
    assert_eq!(footprint.unresolved().collect::<Vec<_>>(), [("UGC", "KSZ039")]);
    assert_eq!(said(&locate(&atlas, &[SHAWNEE]), NEXT_COUNTY), "outside, by its SAME codes");
}

#[test]
fn a_list_that_partly_resolves_keeps_what_it_has() {
    let atlas = atlas_of(&[zone("083", WICHITA)]);
    let alone = locate(&atlas, &[("UGC", "KSZ083"), ("UGC", "KSZ039")]);
    assert_eq!(said(&alone, WICHITA), "inside, by its UGC codes");
    assert_eq!(said(&alone, AUBURN), "unknown, somewhere in or near US-KS");
    assert_eq!(said(&alone, PARIS), "outside, away from US-KS");

    let with_county = locate(&atlas, &[("UGC", "KSZ083"), ("UGC", "KSZ039"), SHAWNEE]);
    assert_eq!(said(&with_county, WICHITA), "inside, by its UGC codes");
    assert_eq!(said(&with_county, AUBURN), "inside, by its SAME codes");
}

#[test]
fn counties_do_not_hide_a_zone_at_sea_or_in_another_state() {
    let footprint = locate(&Atlas::builtin(), &[("UGC", "KSZ039 LSZ162 COZ040"), SHAWNEE]);
    assert_eq!(said(&footprint, (47.6, -87.5)), "unknown, somewhere in or near LS waters");
    assert_eq!(said(&footprint, (39.74, -104.99)), "unknown, somewhere in or near US-CO");
    assert_eq!(footprint.covers(point(WICHITA)).coverage, Outside);
}

#[test]
fn loaded_shapes_win_under_either_name_of_a_code() {
    let lake = (47.6, -87.5);
    let county = feature(json!({"STATE": "KS", "FIPS": "20177"}), TOPEKA);
    let atlas = atlas_of(&[county, feature(json!({"ID": "LSZ162"}), lake)]);
    for code in [SHAWNEE, ("UGC", "KSC177"), ("SAME", "120177")] {
        let footprint = locate(&atlas, &[code]);
        assert_eq!([TOPEKA, AUBURN].map(|place| footprint.covers(point(place)).coverage), [Inside, Outside]);
    }
    assert_eq!(said(&locate(&atlas, &[("SAME", "091162")]), lake), "inside, by its SAME codes");
}

#[test]
fn a_part_of_a_county_is_finer_than_the_county() {
    let atlas = atlas_of(&[feature(json!({"STATE": "KS", "FIPS": "20177", "AREA_SAME": "520177"}), TOPEKA)]);
    let footprint = locate(&atlas, &[("UGC", "KSC177"), ("SAME", "520177")]);
    assert_eq!(said(&footprint, TOPEKA), "inside, by its SAME codes");
    assert_eq!(footprint.covers(point(AUBURN)).coverage, Outside);
}

#[test]
fn fire_zones_and_public_zones_are_kept_apart() {
    let public = feature(json!({"STATE_ZONE": "KS039", "FE_AREA": "ec", "SHORTNAME": "Shawnee"}), TOPEKA);
    let fire = feature(json!({"STATE_ZONE": "KS039", "FE_AREA": "ec"}), AUBURN);
    let coverages = |atlas: &Atlas, event: &str| {
        let footprint = locate_areas(atlas, event, vec![area(&[("UGC", "KSZ039"), SHAWNEE])]);
        [TOPEKA, AUBURN, WICHITA].map(|place| footprint.covers(point(place)).coverage)
    };
    assert_eq!(coverages(&atlas_of(std::slice::from_ref(&public)), "Red Flag Warning"), [Inside, Unknown, Outside]);
    let both = atlas_of(&[public, fire]);
    assert_eq!(coverages(&both, "Red Flag Warning"), [Outside, Inside, Outside]);
    assert_eq!(coverages(&both, "Heat Advisory"), [Inside, Outside, Outside]);
}

#[test]
fn a_parent_bounds_a_nested_code_and_never_widens_it() {
    let baoding = (38.87, 115.46);
    let atlas = atlas_of(&[feature(json!({"ct_adcode": "130600", "pr_adcode": "130000"}), baoding)]);
    let footprint = locate(&atlas, &[("CPEAS Geographic Code", "130602")]);
    assert_eq!([baoding, (31.2, 121.5)].map(|place| footprint.covers(point(place)).coverage), [Unknown, Outside]);
}

#[test]
fn the_ground_is_what_is_called_inside() {
    let atlas = atlas_of(&[zone("039", TOPEKA)]);
    let ground = |codes: &[(&str, &str)]| {
        let alert = alert("Flood", vec![area(codes)]);
        atlas.ground(&alert, &alert.info[0], &alert.info[0].areas[0])
    };
    let zone = ground(&[SHAWNEE, ("UGC", "KSZ039")]).unwrap();
    assert_eq!((zone.scheme(), zone.is_whole()), ("UGC", true));
    assert_eq!(zone.polygons().cloned().collect::<Vec<_>>(), [vec![ring(TOPEKA, 0.02)]]);
    assert_eq!(ground(&[SHAWNEE, ("UGC", "KSZ040")]).unwrap().scheme(), "SAME");
    assert!(!ground(&[("UGC", "KSZ039 KSZ040")]).unwrap().is_whole());
    assert!(ground(&[("UGC", "KSZ040")]).is_none());
}
