//! Linear algebra: elimination in intervals, and among the heuristics all that is done in floats.

pub mod heuristics;
#[cfg(feature = "alloc")]
pub mod matrix;
#[cfg(feature = "alloc")]
pub mod sparse;
