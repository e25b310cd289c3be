//! Run with `TRYBUILD=overwrite` to accept new wording.

#[test]
fn each_mistake_is_told_at_its_own_token() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
