//! The exact expressions of `newton-solver`, and the methods that work on them. Use it through that package.
//!
//! The compiler builds its models in `graph`. The rest, behind the feature `solve`, settles boxes on which intervals of
//! doubles are blind. `docs/internals/exact.md` has the arguments.
//!
//! Each module is a layer, and uses only those before it: `graph`, `ball`, `expression`, `system`, `seams`, `charts`,
//! `precise`, `ideal`.

#[cfg(feature = "solve")]
pub mod ball;
#[cfg(feature = "solve")]
pub mod charts;
#[cfg(feature = "solve")]
mod expression;
pub mod graph;
#[cfg(feature = "solve")]
pub mod ideal;
#[cfg(feature = "solve")]
pub mod precise;
#[cfg(feature = "solve")]
pub mod seams;
#[cfg(feature = "solve")]
pub mod system;
