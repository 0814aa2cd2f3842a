//! What to split, what to try next, and where to look for points. All of it is in floats, and none of it is trusted.

mod active_set;
pub mod branch;
pub mod incumbent;
pub mod linear_program;
mod local;
pub mod schedule;
