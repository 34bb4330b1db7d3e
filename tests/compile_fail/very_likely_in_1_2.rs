use cap_validate::v1dot2::Certainty;

fn main() {}

fn _attempt() {
    let _ = Certainty::VeryLikely;
}
