use cap_validate::{DateTime, chrono::NaiveDateTime};

fn main() {}

fn _attempt(time: NaiveDateTime) {
    let _: DateTime = time;
}
