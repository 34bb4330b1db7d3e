use cap_validate::{v1dot1, v1dot2};

fn main() {}

fn _attempt(alert: v1dot2::Alert) {
    let _: v1dot1::Alert = alert;
}
