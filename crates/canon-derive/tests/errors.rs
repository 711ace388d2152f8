//! What the compiler says of types for which `Symmetric` cannot be derived.
//!
//! The tests of what the macro accepts are with `petrisynth-canon`.

#[test]
fn errors_point_at_the_field() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}
