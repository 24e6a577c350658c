//! Each `cases/NAME.rs` must fail to compile, with the words in `NAME.stderr`.
//! `TRYBUILD=overwrite` rewrites those.

#[test]
fn errors() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
