//! Path tracking, in floats. It only suggests where to try a proof.

pub mod path;
pub mod track;
