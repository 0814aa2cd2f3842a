//! The promise of docs/reference/guarantees.md: no solution is lost, no status is false, and hard cases end usefully.

mod branch;
mod certify;
mod code_paths;
mod constants;
mod hard_cases;
mod homotopy;
pub mod operators;
mod options;
pub mod planted;
mod random;
mod rewrites;
mod roots_first;
pub mod search;
mod structure;
mod sturm;
mod through_macro;
mod wide_constants;

/// `quick`, or many times that in the long mode.
pub fn rounds(quick: u64) -> u64 {
    if std::env::var_os("NEWTON_LONG_TESTS").is_some() { 50 * quick } else { quick }
}
