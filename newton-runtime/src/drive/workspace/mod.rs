//! Runs a whole search in memory of a fixed size, and hands over each solution as it is found.
//!
//! Nothing here allocates, recurses or panics. All that a search knows between two calls is in the
//! workspace, and it pauses only between steps, so its answer does not depend on where it paused.

mod examine;
mod kept;
mod run;
mod size;
mod state;

pub(crate) use run::Run;
pub(crate) use size::recipe_for;
pub use size::{Words, WorkspaceSizes, proof_words, row_words, scratch_words};
pub(crate) use state::State;

/// Why a search in a [`Workspace`](crate::solver::Workspace) returned. In every case, each solution lies in a box that the callback
/// was given, or in one of
/// [`Workspace::pending`](crate::solver::Workspace::pending).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "unless it is `Complete`, there may be more solutions"]
#[non_exhaustive]
pub enum Outcome {
    /// The whole domain is searched, and nothing is pending.
    Complete,
    /// The budget is used up, or a limit is met. The search can go on.
    Paused,
    /// The callback stopped the search. It can go on.
    Stopped,
    /// The next step needs more than the whole budget, so none was taken. The search can go on with more.
    Starved,
    /// The workspace has no room for the next step. The search needs one with more boxes.
    Full,
}
