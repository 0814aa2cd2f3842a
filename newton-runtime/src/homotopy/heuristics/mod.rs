//! Path tracking, in floats. It only suggests where to try a proof.

pub mod path;
pub(super) mod polyhedral;
pub(super) mod total_degree;
pub mod track;
