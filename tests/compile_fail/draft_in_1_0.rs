use cap_validate::v1dot0::Status;

fn main() {}

fn _attempt() {
    let _ = Status::Draft;
}
