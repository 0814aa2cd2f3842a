//! Factors, inverses and the solutions of small programs, in floats. Their users take any result as a mere choice.

#[cfg(feature = "alloc")]
pub mod gram;
pub mod inverse;
#[cfg(feature = "alloc")]
pub mod quadratic;
#[cfg(feature = "alloc")]
pub mod simplex;
