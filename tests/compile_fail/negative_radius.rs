use cap_validate::geo::Circle;

fn main() {}

fn _attempt(circle: &mut Circle) {
    circle.radius_km = -1.0;
}
