use crate::support::*;
use cap_validate::geo::Point;
use cap_validate::v1dot2::Alert;
use serde_json::{Value, json};

type Ring = Vec<[f64; 2]>;

fn geometry(shapes: &str) -> Value {
    CLEAN.swap(&CLEAN.element("polygon"), shapes).parse::<Alert>().unwrap().to_geojson()["features"][0]["geometry"]
        .take()
}

fn signed_area(ring: &Ring) -> f64 {
    ring.windows(2).map(|edge| edge[0][0] * edge[1][1] - edge[1][0] * edge[0][1]).sum::<f64>() / 2.0
}

/// The polygons of a geometry, each checked against RFC 7946.
fn polygons(shapes: &str) -> Vec<Vec<Ring>> {
    let geometry = geometry(shapes);
    let coordinates =
        if geometry["type"] == "Polygon" { json!([geometry["coordinates"]]) } else { geometry["coordinates"].clone() };
    let polygons: Vec<Vec<Ring>> = serde_json::from_value(coordinates).unwrap();
    for (index, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
        assert!(ring.len() >= 4 && ring.first() == ring.last() && (signed_area(ring) > 0.0) == (index == 0));
        assert!(ring.iter().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0));
    }
    polygons
}

fn areas(shapes: &str) -> Vec<f64> {
    let mut areas: Vec<f64> =
        polygons(shapes).iter().map(|rings| rings.iter().map(signed_area).sum::<f64>().round()).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

#[test]
fn longitude_comes_first_and_outlines_run_counter_clockwise() {
    for ring in ["10,20 10,21.123456789 11,21 10,20", "10,20 11,21 10,21.123456789 10,20"] {
        assert_eq!(
            polygons(&format!("<polygon>{ring}</polygon>")),
            [[[[20.0, 10.0], [21.123456789, 10.0], [21.0, 11.0], [20.0, 10.0]]]]
        );
    }
}

#[test]
fn shapes_are_cut_at_the_antimeridian() {
    assert_eq!(areas("<polygon>0,170 0,-175 2,-175 2,170 0,170</polygon>"), [10.0, 20.0]);
    let fork = "<polygon>0,170 0,-170 1,-170 1,175 2,175 2,-170 3,-170 3,170 0,170</polygon>";
    assert_eq!(areas(fork), [10.0, 10.0, 25.0]);
    assert_eq!(polygons("<circle>0,179.9 100</circle>").len(), 2);
    assert_eq!(areas("<polygon>80,0 80,120 80,-120 80,0</polygon>").iter().sum::<f64>(), 3600.0);
}

#[test]
fn a_ring_that_crosses_itself_becomes_valid_parts() {
    assert_eq!(areas("<polygon>0,0 4,4 0,4 4,0 0,0</polygon>"), [4.0, 4.0]);
}

#[test]
fn a_circle_is_a_ring_at_its_radius() {
    let center = Point::new(60.0, 10.0).unwrap();
    let ring = &polygons("<circle>60,10 250</circle>")[0][0];
    assert_eq!(ring.len(), 65);
    assert!(ring.iter().all(|[x, y]| (center.distance_km(Point::new(*y, *x).unwrap()) - 250.0).abs() < 0.001));
}

#[test]
fn circles_may_hold_a_pole_or_the_whole_earth() {
    assert_eq!(areas("<circle>90,0 1111.95</circle>").iter().sum::<f64>(), 3600.0);
    assert_eq!(areas("<circle>10,10 30000</circle>"), [64_800.0]);
    assert_eq!(polygons("<circle>0,120 19000</circle>")[0].len(), 2);
}

#[test]
fn a_zero_radius_is_a_point_and_no_shape_is_null() {
    assert_eq!(geometry("<circle>1,2 0</circle>"), json!({"type": "Point", "coordinates": [2.0, 1.0]}));
    assert_eq!(geometry(&format!("<polygon>{RING}</polygon><circle>1,2 0</circle>"))["type"], "GeometryCollection");
    assert_eq!(geometry(""), Value::Null);
}
