//! Real files, from the folder that `CAP_SHARED_DIR` names.

use crate::support::*;
use cap_atlas::{Atlas, Footprint};
use cap_validate::Coverage::{Inside, Outside};
use serde_json::Value;
use std::path::PathBuf;

fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("CAP_SHARED_DIR").expect("CAP_SHARED_DIR is not set"))
        .join("sources/data")
        .join(name)
}

fn features(name: &str) -> Vec<Value> {
    let collection: Value = serde_json::from_slice(&std::fs::read(data(name)).unwrap()).unwrap();
    collection["features"].as_array().unwrap().clone()
}

/// By its codes, whether or not it has a polygon.
fn locate_nws(atlas: &Atlas, properties: &Value) -> Footprint {
    let mut codes = Vec::new();
    for (name, values) in properties["geocode"].as_object().unwrap() {
        codes.extend(values.as_array().unwrap().iter().map(|value| (name.as_str(), value.as_str().unwrap())));
    }
    locate_areas(atlas, properties["event"].as_str().unwrap(), vec![area(&codes)])
}

#[test]
#[ignore = "needs CAP_SHARED_DIR"]
fn every_file_of_shapes_loads_with_all_its_ids() {
    let mut files = 0;
    for entry in std::fs::read_dir(data("shapes")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.ends_with(".tsv") {
            continue;
        }
        let loaded = Atlas::builtin().load(data("shapes").join(&name), None, None).unwrap();
        if name.ends_with(".geojson") {
            assert_eq!(loaded.codes, features(&format!("shapes/{name}")).len(), "{name}");
            assert!(name.starts_with(loaded.schemes[0].as_str()), "{name}");
        } else {
            // The table of aliases lists most German cells under two names for one scheme.
            assert!(loaded.codes > 800, "{name}");
        }
        files += 1;
    }
    assert!(files >= 15);
    assert!(Atlas::builtin().load(data("shapes"), None, None).unwrap().codes > 5000);
}

#[test]
#[ignore = "needs CAP_SHARED_DIR"]
fn built_in_shapes_miss_none_of_the_nws_zones_and_spare_paris() {
    let (builtin, mut zones) = (Atlas::builtin(), Atlas::builtin());
    zones.load(data("shapes/UGC-nws-snapshot.geojson"), Some("UGC"), None).unwrap();
    let mut checked = 0;
    for record in features("nws/active-2026-07-15.geojson") {
        let properties = &record["properties"];
        let rough = locate_nws(&builtin, properties);
        assert_eq!(rough.covers(point(PARIS)).coverage, Outside);
        if !record["geometry"].is_null() {
            continue;
        }
        for code in properties["geocode"]["UGC"].as_array().into_iter().flatten() {
            let zone = alert(properties["event"].as_str().unwrap(), vec![area(&[("UGC", code.as_str().unwrap())])]);
            let Some(ground) = zones.ground(&zone, &zone.info[0], &zone.info[0].areas[0]) else { continue };
            for &[x, y] in ground.polygons().flatten().flatten().step_by(5) {
                assert_ne!(rough.covers(point((y, x))).coverage, Outside, "{code} at {y},{x}");
                checked += 1;
            }
        }
    }
    assert!(checked > 20_000, "{checked}");
}

#[test]
#[ignore = "needs CAP_SHARED_DIR"]
fn meteoalarms_aliases_lead_to_its_shapes() {
    let mut atlas = Atlas::builtin();
    atlas.load(data("shapes/meteoalarm-aliases.csv"), None, None).unwrap();
    atlas.load(data("shapes/NUTS3.geojson"), Some("EMMA_ID"), Some("code")).unwrap();
    let isere = locate(&atlas, &[("NUTS3", "FR714")]);
    assert_eq!([(45.19, 5.72), PARIS].map(|place| isere.covers(point(place)).coverage), [Inside, Outside]);
}
