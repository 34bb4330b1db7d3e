//! GeoJSON, TopoJSON, aliases and folders.

use crate::support::*;
use cap_atlas::Atlas;
use cap_validate::Coverage::{self, Inside, Outside, Unknown};
use serde_json::json;
use std::fs;

fn coverage(atlas: &Atlas, name: &str, value: &str, place: Place) -> Coverage {
    locate(atlas, &[(name, value)]).covers(point(place)).coverage
}

#[test]
fn publishers_properties_tell_the_scheme_and_the_code() {
    for (properties, name, value) in [
        (json!({"STATE": "KS", "ZONE": 39}), "UGC", "KSZ039"),
        (json!({"id": "KSZ039", "type": "public"}), "UGC", "KSZ039"),
        (json!({"GEOID": "20999"}), "SAME", "020999"),
        (json!({"code": "DE241", "type": "EMMA_ID"}), "EMMA_ID", "DE241"),
        (json!({"NUTS_ID": "FR718"}), "NUTS3", "FR718"),
        (json!({"WARNCELLID": 803159016}), "WARNCELLID", "803159016"),
        (json!({"ISO3166-2": "AU-NSW"}), "ISO3166-2", "AU-NSW"),
        (json!({"Dist_LGD": 440}), "LGD", "440"),
    ] {
        let mut atlas = Atlas::builtin();
        assert_eq!(load(&mut atlas, collection(&[feature(properties, TOPEKA)])).unwrap().schemes, [name]);
        assert_eq!(coverage(&atlas, name, value, TOPEKA), Inside, "{name}");
    }
}

#[test]
fn the_scheme_and_the_property_can_be_named() {
    let file = collection(&[feature(json!({"a": "X", "b": 7}), PARIS)]);
    let mut atlas = Atlas::builtin();
    let mut attempt = |scheme: Option<&str>, property: Option<&str>| {
        load_named(&mut atlas, "data", &file, scheme, property).map_err(|error| error.to_string())
    };
    assert!(attempt(None, None).unwrap_err().contains("cannot tell its geocode scheme"));
    assert!(attempt(Some("Local"), None).unwrap_err().contains("(its properties: a, b)"));
    assert!(attempt(Some("Local"), Some("c")).unwrap_err().contains("found no property c"));
    assert_eq!(attempt(Some("Local"), Some("a+b")).unwrap().codes, 1);
    assert_eq!(coverage(&atlas, "local", "x7", PARIS), Inside);
}

#[test]
fn the_files_name_tells_the_scheme_of_its_ids() {
    let mut record = feature(json!({"code": "FR034", "type": "EMMA_ID"}), PARIS);
    record["id"] = json!("FR714");
    let mut atlas = Atlas::builtin();
    load_named(&mut atlas, "nuts3-2013.json", record.to_string(), None, None).unwrap();
    assert_eq!(coverage(&atlas, "NUTS3", "FR714", PARIS), Inside);
    assert_eq!(coverage(&atlas, "EMMA_ID", "FR714", PARIS), Unknown);
}

#[test]
fn five_digits_abroad_are_no_us_county() {
    let mut record = feature(json!({}), BERLIN);
    record["id"] = json!("20177");
    assert!(refusal(record.to_string()).contains("cannot tell its geocode scheme"));
}

#[test]
fn one_files_records_merge_and_a_later_file_replaces_them() {
    let zone = |centre: Place| feature(json!({"UGC": "KSZ039"}), centre);
    let mut atlas = atlas_of(&[zone(TOPEKA), zone(WICHITA)]);
    assert_eq!([TOPEKA, WICHITA].map(|place| coverage(&atlas, "UGC", "KSZ039", place)), [Inside, Inside]);
    let loaded = load(&mut atlas, collection(&[zone(WICHITA), feature(json!({}), PARIS)])).unwrap();
    assert_eq!((loaded.codes, loaded.skipped), (1, 1));
    assert_eq!([TOPEKA, WICHITA].map(|place| coverage(&atlas, "UGC", "KSZ039", place)), [Outside, Inside]);
}

#[test]
fn a_ring_over_the_antimeridian_is_cut_and_keeps_its_hole() {
    for east in [-178, 182] {
        let outline = json!([[178, -18, 0], [east, -18, 0], [east, -16, 0], [178, -16, 0]]);
        let geometry = json!({"coordinates": [outline, ring((-17.0, -179.0), 0.2)], "type": "Polygon"});
        let atlas = atlas_of(&[json!({"type": "Feature", "properties": {"ISO3166-2": "FJ-E"}, "geometry": geometry})]);
        let coverages =
            [179.0, 180.0, -180.0, -178.5, -179.0, 28.0].map(|x| coverage(&atlas, "ISO3166-2", "FJ-E", (-17.0, x)));
        assert_eq!(coverages, [Inside, Inside, Inside, Inside, Outside, Outside]);
    }
}

#[test]
fn topojson_arcs_are_scaled_shared_and_reversed() {
    let topology = json!({
        "type": "Topology",
        "transform": {"scale": [0.5, 0.5], "translate": [-96, 38]},
        "arcs": [[[1, 0], [0, 1]], [[1, 1], [-1, 0], [0, -1], [1, 0]], [[1, 0], [1, 0], [0, 1], [-1, 0]]],
        "objects": {"zones": {"type": "GeometryCollection", "geometries": [
            {"type": "Polygon", "id": "KSZ001", "arcs": [[0, 1]]},
            {"type": "MultiPolygon", "id": "KSZ002", "arcs": [[[2, -1]]]},
            {"type": null, "id": "KSZ003"},
        ]}},
    });
    let mut atlas = Atlas::builtin();
    assert_eq!(load(&mut atlas, topology.to_string()).unwrap().codes, 2);
    let places = [(38.25, -95.75), (38.25, -95.25)];
    assert_eq!(places.map(|place| coverage(&atlas, "UGC", "KSZ001", place)), [Inside, Outside]);
    assert_eq!(places.map(|place| coverage(&atlas, "UGC", "KSZ002", place)), [Outside, Inside]);
}

#[test]
fn topojson_cannot_grow_without_limit() {
    let topology = |indexes: Vec<i64>| {
        let (line, shape) = (vec![[0, 0]; 1000], json!({"type": "Polygon", "arcs": [indexes]}));
        json!({"type": "Topology", "arcs": [line], "objects": {"a": shape}}).to_string()
    };
    assert!(refusal(topology(vec![0; 1000])).contains("used too many times"));
    assert!(refusal(topology(vec![i64::MIN])).contains("is missing"));
}

#[test]
fn a_projection_is_refused_by_name() {
    let with_crs = |name: &str| {
        let mut record = feature(json!({"UGC": "KSZ039"}), TOPEKA);
        record["crs"] = json!({"type": "name", "properties": {"name": name}});
        record.to_string()
    };
    assert!(refusal(with_crs("urn:ogc:def:crs:EPSG::3826")).contains("projection urn:ogc:def:crs:EPSG::3826"));
    assert!(load(&mut Atlas::builtin(), with_crs("urn:ogc:def:crs:OGC:1.3:CRS84")).is_ok());
    let in_metres = feature(json!({"UGC": "KSZ039"}), (2_700_000.0, 250_000.0));
    assert!(refusal(in_metres.to_string()).contains("is not a longitude and a latitude"));
}

#[test]
fn a_damaged_file_is_refused_and_changes_nothing() {
    let good = feature(json!({"UGC": "KSZ039"}), TOPEKA);
    let file = collection(std::slice::from_ref(&good));
    let mut atlas = Atlas::builtin();
    for end in 0..file.len() {
        assert!(load(&mut atlas, &file[..end]).is_err());
    }
    for coordinates in [json!([[[1]]]), json!([[1, 2]]), json!([[[1, 2], 3]]), json!([[[1, null]]])] {
        let bad = json!({"type": "Polygon", "coordinates": coordinates});
        assert!(load(&mut atlas, collection(&[good.clone(), bad])).is_err());
    }
    assert!(load(&mut atlas, format!(r#"{{"type":"Polygon","coordinates":{}"#, "[".repeat(100_000))).is_err());
    assert_eq!(coverage(&atlas, "UGC", "KSZ039", TOPEKA), Unknown);
}

#[test]
fn aliases_lead_to_emma_shapes_but_not_the_german_nuts3_ones() {
    let mut atlas = Atlas::builtin();
    let table = "CODE,ALIAS_CODE,ALIAS_TYPE\r\nFR001,FR101,NUTS3\r\nDE001,DE300,NUTS3\r\nDE001,111000000,WARNCELL\r\n";
    let loaded = load(&mut atlas, table).unwrap();
    assert_eq!((loaded.codes, loaded.skipped), (2, 1));
    assert_eq!(coverage(&atlas, "NUTS3", "FR101", PARIS), Unknown);

    let shapes = [feature(json!({"EMMA_ID": "FR001"}), PARIS), feature(json!({"EMMA_ID": "DE001"}), BERLIN)];
    load(&mut atlas, collection(&shapes)).unwrap();
    assert_eq!(coverage(&atlas, "NUTS3", "FR101", PARIS), Inside);
    assert_eq!(coverage(&atlas, "WARNCELLID", "111000000", BERLIN), Inside);
    assert_eq!(coverage(&atlas, "NUTS3", "DE300", BERLIN), Unknown);
}

#[test]
fn a_tree_is_read_as_needed_and_tells_of_its_failures() {
    let root = tempfile::tempdir().unwrap();
    let zones = root.path().join("ugc");
    fs::create_dir(&zones).unwrap();
    let shape = feature(json!({}), TOPEKA).to_string();
    fs::write(zones.join("KSZ039.geojson"), &shape).unwrap();
    fs::write(zones.join("KSZ040.geojson"), "{").unwrap();
    fs::write(root.path().join("outside.geojson"), feature(json!({"EMMA_ID": "FR001"}), TOPEKA).to_string()).unwrap();
    fs::write(root.path().join("README.txt"), "Notes").unwrap();

    let mut atlas = Atlas::builtin();
    assert_eq!(atlas.load(root.path(), None, None).unwrap().schemes, ["EMMA_ID", "UGC"]);
    assert_eq!(coverage(&atlas, "UGC", "KSZ039", TOPEKA), Inside);
    assert_eq!(coverage(&atlas, "UGC", "../outside", TOPEKA), Unknown);
    assert!(atlas.failures().is_empty());

    assert_eq!(coverage(&atlas, "UGC", "KSZ040", TOPEKA), Unknown);
    assert_eq!(atlas.failures().len(), 1);
    assert_eq!(atlas.failures()[0].path(), zones.join("KSZ040.geojson"));
}

#[cfg(unix)]
#[test]
fn a_link_in_a_tree_is_an_alias() {
    let root = tempfile::tempdir().unwrap();
    for scheme in ["EMMA_ID", "NUTS3"] {
        fs::create_dir(root.path().join(scheme)).unwrap();
    }
    fs::write(root.path().join("EMMA_ID/FR001.geojson"), feature(json!({}), PARIS).to_string()).unwrap();
    std::os::unix::fs::symlink("../EMMA_ID/FR001.geojson", root.path().join("NUTS3/FR101.geojson")).unwrap();
    let mut atlas = Atlas::builtin();
    assert_eq!(atlas.load(root.path(), None, None).unwrap().codes, 2);
    assert_eq!(coverage(&atlas, "NUTS3", "FR101", PARIS), Inside);
}
