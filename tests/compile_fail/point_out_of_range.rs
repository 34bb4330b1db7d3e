use cap_validate::geo::Point;

fn main() {}

fn _attempt(point: &mut Point) {
    point.latitude = 100.0;
}
