//! States that the types must rule out.
//!
//! Run from this crate, because trybuild builds the dependencies of its caller a second time.

#[test]
fn these_do_not_compile() {
    trybuild::TestCases::new().compile_fail("../tests/compile_fail/*.rs");
}
