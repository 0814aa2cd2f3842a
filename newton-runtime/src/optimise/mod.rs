//! Global optimisation: branch and bound on a system's factorable form. `docs/internals/optimiser.md` has the argument.
//!
//! The *cost* is what is minimised. The *cutoff* lies a little below the cost of the best point that is proved
//! feasible. For each feasible point whose cost is at most the cutoff, some box that is kept has a bound no greater
//! than that cost, and holds a feasible point that is at least as good. Every step here keeps that true.
//!
//! This is scalar code with no type parameter for the system, so it is compiled once.

#[cfg(feature = "std")]
mod checkpoint;
mod envelope;
mod feasible;
mod heuristics;
mod monitor;
mod monotone;
mod outcome;
mod problem;
mod propagate;
mod relaxation;
mod safe_bound;
mod search;
mod subproblem;
mod taylor;
mod threads;

pub use heuristics::schedule::Steps;
pub use monitor::Monitor;
pub use outcome::{Bracket, Conclusion, Shortfall};
pub use problem::Problem;
pub use search::{BranchAndBound, Settings};
