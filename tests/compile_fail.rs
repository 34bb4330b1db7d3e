//! States that the types must rule out.

#[test]
fn these_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/*.rs");
}
