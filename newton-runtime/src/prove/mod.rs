//! Proofs: that a box holds exactly one root, and what that root means for the bounds and inequalities.

#[cfg(feature = "alloc")]
pub mod existence;
pub mod feasibility;
#[cfg(feature = "alloc")]
pub mod heap;
#[cfg(feature = "alloc")]
mod heuristics;
pub mod identity;
mod krawczyk;
#[cfg(feature = "alloc")]
pub mod miranda;
pub mod nearby;
pub mod newton;
#[cfg(feature = "std")]
pub mod seams;
pub mod storage;
#[cfg(feature = "alloc")]
pub mod subsystem;
