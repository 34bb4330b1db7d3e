use cap_validate::geo::{Point, Polygon};

fn main() {}

fn _attempt(points: Vec<Point>) {
    let _: Polygon = points;
}
