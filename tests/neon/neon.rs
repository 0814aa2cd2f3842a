//! These tests run on every back end that the processor has.

#[path = "../../newton-core/tests/suite/arithmetic/mod.rs"]
mod arithmetic;
#[path = "../suite/workspace/mod.rs"]
mod workspace;

#[test]
fn the_back_end_is_neon() {
    assert_eq!(newton::Backend::best(), newton::Backend::Neon);
}
