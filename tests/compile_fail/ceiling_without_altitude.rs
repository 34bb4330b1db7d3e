use cap_validate::v1dot2::Area;

fn main() {}

fn _attempt(area: &mut Area) {
    area.ceiling = Some(100.0);
}
