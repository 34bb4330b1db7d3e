use crate::support::*;
use cap_validate::Coverage;
use cap_validate::geo::Point;
use cap_validate::v1dot2::Alert;
use proptest::prelude::*;
use serde_json::{Value, json};

type Ring = Vec<[f64; 2]>;

fn geometry(shapes: &str) -> Value {
    CLEAN.swap(&CLEAN.element("polygon"), shapes).parse::<Alert>().unwrap().to_geojson()["features"][0]["geometry"]
        .take()
}

/// Measured from the first corner, since rounding would otherwise swamp a sliver far from the origin.
fn signed_area(ring: &Ring) -> f64 {
    let ring: Ring = ring.iter().map(|[x, y]| [x - ring[0][0], y - ring[0][1]]).collect();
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

fn shaped(shapes: &str) -> Alert {
    CLEAN.swap(&CLEAN.element("polygon"), shapes).parse().unwrap()
}

fn ring(points: &str) -> String {
    format!("<polygon>{points}</polygon>")
}

#[test]
fn a_ring_may_step_over_the_antimeridian_or_run_round_the_world() {
    for (points, expected, inside, outside) in [
        (
            "-16,177 -16,180 -16,-180 -16,-179 -19,-179 -19,-180 -19,180 -19,177 -16,177",
            &[3.0, 9.0][..],
            "-17,178",
            "-17,28",
        ),
        ("0,178 1,180 1,-180 0,-178 -1,-180 -1,180 0,178", &[2.0, 2.0], "0,-179", "0,0"),
        ("0,178 0,180 0,-180 2,-180 2,180 2,178 0,178", &[4.0], "1,179", "1,0"),
        ("0,-180 0,180 10,180 10,-180 0,-180", &[3600.0], "5,28", "11,0"),
        ("0,-180 0,0 0,180 10,180 10,-180 0,-180", &[3600.0], "5,28", "11,0"),
        ("80,-180 80,-60 80,60 80,180 80,-180", &[3600.0], "90,7", "79,0"),
    ] {
        assert_eq!(areas(&ring(points)), expected, "{points}");
        let covers = |place: &str| shaped(&ring(points)).covers(place.parse().unwrap());
        assert_eq!([covers(inside), covers(outside)], [Coverage::Inside, Coverage::Outside], "{points}");
    }
}

#[test]
fn overlaps_are_merged_and_spikes_dropped() {
    assert_eq!(areas(&(ring("0,0 2,0 2,2 0,2 0,0") + &ring("1,1 1,3 3,3 3,1 1,1"))), [7.0]);
    assert_eq!(areas(&ring("0,0 1,1 2,2 2,0 1,1 0,2 0,0")), [1.0, 1.0]);
    assert!(polygons(&ring("0,0 0,2 1,2 1,3 1,2 2,2 2,0 0,0"))[0][0].iter().all(|[x, _]| *x <= 2.0));
    assert_eq!(geometry(&ring("0,0 1,1 2,2 0,0"))["type"], "LineString");
}

#[test]
fn a_hole_that_touches_its_outline_stays_a_hole() {
    let cupped = ring("0,0 0,8 8,4 2,6 2,2 8,4 0,0");
    assert_eq!(areas(&cupped), [20.0]);
    assert_eq!(areas(&(cupped + &ring("0,0 0,8 -1,8 -1,0 0,0"))), [28.0]);
}

#[test]
fn crossing_at_a_corner_is_reported_and_touching_is_not() {
    let is_reported = |points| ids(check(&CLEAN.set("polygon", points)).findings()) == ["polygon-self-intersects"];
    let twisted =
        ["0,0 1,1 2,2 2,0 1,1 0,2 0,0", "0,0 2,2 2,0 1,1 0,2 0,0", "0,0 1,1 2,2 3,1 4,0 4,2 3,1 2,0 1,1 0,2 0,0"];
    let touching = [
        "0,0 1,1 2,0 2,2 1,1 0,2 0,0",
        "0,0 0,2 1,2 1,3 1,2 2,2 2,0 0,0",
        "1,3 1,2 2,2 2,0 0,0 0,2 1,2 1,3",
        "0,0 0,9 9,9 9,0 0,0 3,3 6,3 3,6 3,3 0,0",
    ];
    assert_eq!((twisted.map(is_reported), touching.map(is_reported)), ([true; 3], [false; 4]));
}

#[test]
fn an_excluded_polygon_is_a_hole() {
    let shapes =
        ring("40,5 40,9 44,9 44,5 40,5") + &pair("geocode", "EXCLUDE_POLYGON", "41,6 41,8 43,8 43,6 41,6 41,6 ");
    assert_eq!((areas(&shapes), polygons(&shapes)[0].len()), (vec![12.0], 2));
    let covers = ["42,7", "40.5,5.5", "41,7"].map(|place| shaped(&shapes).covers(place.parse().unwrap()));
    assert_eq!(covers, [Coverage::Outside, Coverage::Inside, Coverage::Inside]);
}

#[test]
fn heaps_of_circles_are_merged_where_they_are() {
    let heap = |longitude: f64| -> String {
        let step = |number: u32, stride: u32| f64::from(number * stride % 101) / 500.0;
        (0..500).map(|n| format!("<circle>{},{} 50</circle>", step(n, 7), longitude + step(n / 5, 13))).collect()
    };
    assert_eq!(areas(&(heap(178.0) + &heap(-172.0))), [1.0, 1.0]);
}

#[test]
fn a_thin_area_beside_another_stays_in_a_blocks_feature() {
    let thin = format!("<area><areaDesc>Road</areaDesc>{}</area>", ring("10,10 11,11 12,12 10,10"));
    let mut writer = cap_validate::geojson::Writer::new(Vec::new()).per_block();
    writer.write(&CLEAN.after("area", &thin).parse().unwrap()).unwrap();
    let collection: Value = serde_json::from_slice(&writer.finish().unwrap()).unwrap();
    assert_eq!(collection["features"][0]["geometry"]["geometries"][1]["type"], "LineString");
}

#[test]
fn a_tangle_too_dense_to_draw_becomes_its_box() {
    let star = (0..=3001).map(|n| f64::from(n % 3001) * 1500.0 / 3001.0 * std::f64::consts::TAU);
    let points: Vec<_> = star.map(|angle| format!("{:.6},{:.6}", angle.sin(), angle.cos())).collect();
    assert_eq!(areas(&ring(&points.join(" "))), [4.0]);
}

#[test]
fn features_carry_codes_and_references_and_a_block_can_be_one() {
    let further = format!(
        "<area><areaDesc>Hills</areaDesc>{}</area><area><areaDesc>Far</areaDesc></area>",
        ring("5,5 5,6 6,6 5,5")
    );
    let alert: Alert = CLEAN.add("scope", "references", EARLIER).after("area", &further).parse().unwrap();
    let features = &alert.to_geojson()["features"];
    assert_eq!(features[2]["properties"]["eventCode"], json!([{"valueName": "SAME", "value": "HWW"}]));
    assert_eq!(features[1]["properties"]["parameter"][0]["value"], "WXR");
    assert_eq!(features[0]["properties"]["references"], EARLIER);

    let mut writer = cap_validate::geojson::Writer::new(Vec::new()).per_block();
    writer.write(&alert).unwrap();
    let collection: Value = serde_json::from_slice(&writer.finish().unwrap()).unwrap();
    let [feature] = &collection["features"].as_array().unwrap()[..] else { panic!("{collection}") };
    assert_eq!(feature["geometry"]["coordinates"].as_array().unwrap().len(), 2);
    assert_eq!(
        [&feature["properties"]["areaDesc"], &feature["properties"]["incomplete"]],
        [&json!("Coast; Hills; Far"), &json!(true)]
    );
}

/// Even and odd, which knows nothing of how `covers` works. `None` for a point too near an edge to say.
fn drawn_over(polygons: &[Vec<Ring>], [x, y]: [f64; 2], margin: f64) -> Option<bool> {
    let mut crossings = 0;
    for edge in polygons.iter().flatten().flat_map(|ring| ring.windows(2)) {
        let ([ax, ay], [bx, by]) = (edge[0], edge[1]);
        let along =
            (((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax).powi(2) + (by - ay).powi(2))).clamp(0.0, 1.0);
        if (x - ax - along * (bx - ax)).hypot(y - ay - along * (by - ay)) < margin {
            return None;
        }
        crossings += usize::from((ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax));
    }
    Some(crossings % 2 == 1)
}

fn corner() -> impl Strategy<Value = (f64, f64)> {
    let tenths = |range: std::ops::RangeInclusive<i32>| range.prop_map(|tenths| f64::from(tenths) / 10.0);
    let latitude = prop_oneof![tenths(-900..=900), tenths(780..=900), tenths(-900..=-780), Just(90.0), Just(0.0)];
    (latitude, prop_oneof![tenths(-1800..=1800), tenths(1600..=1800), tenths(-1800..=-1600), Just(180.0), Just(-180.0)])
}

fn any_ring() -> impl Strategy<Value = String> {
    let spell =
        |corners: Vec<(f64, f64)>| corners.iter().chain(&corners[..1]).map(|(y, x)| format!("{y},{x} ")).collect();
    prop::collection::vec(corner(), 3..7).prop_map(spell)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn geojson_is_the_ground_that_covers_tests(
        rings in prop::collection::vec(any_ring(), 0..3),
        circles in prop::collection::vec((corner(), prop_oneof![1.0..2000.0, 2000.0..21000.0]), 0..2),
        hole in prop::option::of(any_ring()),
        places in prop::collection::vec((prop_oneof![-90.0..90.0, 80.0..90.0], prop_oneof![-180.0..180.0, 175.0..180.0, -180.0..-175.0]), 60),
    ) {
        let shapes = rings.iter().map(|points| ring(points))
            .chain(circles.iter().map(|((y, x), km)| format!("<circle>{y},{x} {km}</circle>")))
            .chain(hole.iter().map(|points| pair("geocode", "EXCLUDE_POLYGON", points)))
            .collect::<String>();
        let is_surface = geometry(&shapes)["type"].as_str().is_some_and(|kind| kind.ends_with("Polygon"));
        let (alert, drawn) = (shaped(&shapes), if is_surface { polygons(&shapes) } else { Vec::new() });
        let area = &alert.info[0].areas[0];
        for (y, x) in places {
            let point = Point::new(y, x).unwrap();
            let is_on_circle = area.circles.iter().any(|circle| (circle.center.distance_km(point) / circle.radius_km() - 1.0).abs() < 0.003);
            let is_inside = area.covers(point) == Coverage::Inside;
            prop_assert!(is_on_circle || drawn_over(&drawn, [x, y], 1e-5).is_none_or(|is_drawn| is_drawn == is_inside), "{point} in {shapes}");
            let is_boxed = area.bounds().iter().any(|b| (b.south..=b.north).contains(&y) && (b.west..=b.east).contains(&x));
            prop_assert!(is_boxed || !is_inside, "{point} in {shapes}");
        }
    }
}
