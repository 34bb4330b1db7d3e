use cap_validate::v1dot2::Alert;

fn main() {}

fn _attempt(alert: &mut Alert) {
    alert.scope = None;
}
