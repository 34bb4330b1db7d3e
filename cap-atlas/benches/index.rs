//! Point queries, insertion and removal, beside a scan with `Alert::covers`.
//!
//! `cargo bench --package cap-atlas`
//!
//! Half of the alerts are small polygons anywhere from 60°S to 70°N, a quarter are circles there,
//! and a quarter name one to three US counties. The scan cannot place those, and calls them Unknown.

use cap_atlas::{Atlas, Index};
use cap_validate::v1dot2::{
    Alert, Area, Category, Certainty, Circle, Info, Point, Polygon, Scope, Severity, Status, Urgency,
};
use cap_validate::{Coverage, DateTime};
use fastrand::Rng;
use std::hint::black_box;
use std::time::Instant;

const QUERIES: usize = 20_000;
const SCANS: usize = 50;

fn template() -> Alert {
    let info = Info::builder(Category::Met, "Storm", Urgency::Expected, Severity::Severe, Certainty::Likely).build();
    let alert =
        Alert::builder("a".parse().unwrap(), "b".parse().unwrap(), DateTime::now(), Status::Test, Scope::Public);
    alert.info(info).build().unwrap()
}

fn with_area(template: &Alert, area: Area) -> Alert {
    let mut alert = template.clone();
    alert.info[0].areas = vec![area];
    alert
}

fn counties(atlas: &Atlas, template: &Alert) -> Vec<String> {
    let codes = (1..=56).flat_map(|state| (1..200).step_by(2).map(move |county| format!("0{state:02}{county:03}")));
    let exists = |code: &String| {
        let alert = with_area(template, Area::builder("County").geocode("SAME", code).build());
        atlas.locate(&alert, &alert.info[0]).unresolved().count() == 0
    };
    codes.filter(exists).collect()
}

fn anywhere(random: &mut Rng) -> Point {
    Point::new(130.0 * random.f64() - 60.0, 358.0 * random.f64() - 179.0).unwrap()
}

fn in_the_us(random: &mut Rng) -> Point {
    Point::new(31.0 + 16.0 * random.f64(), 40.0 * random.f64() - 120.0).unwrap()
}

fn any_area(counties: &[String], random: &mut Rng) -> Area {
    let (area, centre) = (Area::builder("Somewhere"), anywhere(random));
    let area = match random.u8(..4) {
        0 => area.circle(Circle::new(centre, 5.0 + 45.0 * random.f64()).unwrap()),
        1 => {
            let named = counties.iter().skip(random.usize(..counties.len())).take(random.usize(1..=3));
            named.fold(area, |area, code| area.geocode("SAME", code))
        }
        _ => {
            let reach = 0.1 + 0.4 * random.f64();
            let corner = |step: u8| {
                let (north, east) = (f64::from(step % 8) * std::f64::consts::FRAC_PI_4).sin_cos();
                Point::new(centre.latitude() + reach * north, centre.longitude() + reach * east).unwrap()
            };
            area.polygon(Polygon::try_from((0..=8).map(corner).collect::<Vec<Point>>()).unwrap())
        }
    };
    area.build()
}

/// Microseconds for each of `count` things that `work` does, and what it returns.
fn timed<T>(count: usize, work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64() * 1e6 / count as f64, result)
}

fn query(name: &str, index: &Index<usize>, alerts: &[Alert], points: &[Point]) {
    let (indexed, hits) = timed(points.len(), || points.iter().map(|&point| index.at(point).count()).sum::<usize>());
    let scan = |&point: &Point| alerts.iter().filter(|alert| alert.covers(point) != Coverage::Outside).count();
    let (scanned, offered) = timed(SCANS, || points.iter().take(SCANS).map(scan).sum::<usize>());
    let (hits, offered) = (hits as f64 / points.len() as f64, offered / SCANS);
    println!("  {name:<22}{indexed:>8.2} µs, {hits:.1} hits; a scan {scanned:.0} µs, {offered} hits");
}

fn main() {
    let (atlas, template) = (Atlas::builtin(), template());
    let counties = counties(&atlas, &template);
    for count in [10_000, 100_000] {
        let mut random = Rng::with_seed(1);
        let alerts: Vec<Alert> = (0..count).map(|_| with_area(&template, any_area(&counties, &mut random))).collect();
        println!("{count} alerts");
        let report = |name: &str, time: f64| println!("  {name:<22}{time:>8.2} µs");

        let (time, footprints) =
            timed(count, || alerts.iter().map(|alert| atlas.locate(alert, &alert.info[0])).collect::<Vec<_>>());
        report("locate", time);

        let mut index: Index<usize> = Index::new();
        let (time, _) =
            timed(count, || (0..count).filter_map(|key| index.insert(key, footprints[key].clone())).count());
        report("insert", time);

        let world: Vec<Point> = (0..QUERIES).map(|_| anywhere(&mut random)).collect();
        let us: Vec<Point> = (0..QUERIES).map(|_| in_the_us(&mut random)).collect();
        query("a point anywhere", &index, &alerts, &world);
        query("a point in the US", &index, &alerts, &us);

        let (time, _) = timed(count, || (0..count).filter_map(|key| index.remove(&key)).count());
        report("remove", time);

        let (time, _) = timed(count, || (0..count).filter_map(|key| index.insert(key, footprints[0].clone())).count());
        report("insert, all the same", time);
        let (time, _) = timed(count, || (0..count).filter_map(|key| index.remove(&key)).count());
        report("remove, all the same", time);
    }
}
