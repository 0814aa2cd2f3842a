//! Choices that cannot lose a solution.

pub mod change;
pub mod least_squares;
pub mod split;
