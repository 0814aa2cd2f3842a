//! The memory of a search that allocates nothing.

use core::fmt::{self, Debug, Formatter};
use core::ops::ControlFlow;

use super::System;
use crate::context::Stats;
use crate::drive::workspace::{Run, State, Words};
use crate::report::Cell;

/// The memory of a search of the system `S`, for [`solve_in`](crate::solver::Solver::solve_in).
///
/// It has room for `BOXES` boxes for each lane of the back end. A box that waits to be searched takes one
/// of them, a root that was found takes two, and three must be free. It holds no pointer and starts as
/// zeros, so it can be a `static` that costs no flash. Each search may reuse it.
///
/// ```
/// let (system, mut count) = (newton::system! { var x in [-9, 9]; x^2 == 2; }, 0);
/// let mut workspace: newton::Workspace<_> = newton::Workspace::new();
/// system.solve_in(&mut workspace, |_| count += 1).unwrap();
/// assert_eq!(count, 2);
/// ```
pub struct Workspace<S: System, const BOXES: usize = 64> {
    state: State,
    scratch: S::Scratch,
    rows: [S::Row; BOXES],
}

/// What a callback returns: nothing, or a [`ControlFlow`] whose `Break` stops the search.
pub trait Flow {
    /// Whether the search is to stop.
    fn stops(self) -> bool;
}

impl Flow for () {
    fn stops(self) -> bool {
        false
    }
}

impl Flow for ControlFlow<()> {
    fn stops(self) -> bool {
        self.is_break()
    }
}

impl<S: System, const BOXES: usize> Workspace<S, BOXES> {
    /// A workspace that holds no search.
    #[must_use]
    pub const fn new() -> Self {
        const { assert!(BOXES >= 4, "a workspace needs room for at least 4 boxes") };
        Self { state: State::NONE, scratch: S::Scratch::ZERO, rows: [S::Row::ZERO; BOXES] }
    }

    /// The boxes that may hold a solution which the callback has not been given.
    pub fn pending(&self) -> impl Iterator<Item = Cell<S>> {
        let entries = self.state.pending(S::Row::flatten(&self.rows), S::SIGNATURE.variables);
        entries.map(|entry| Cell::new(entry.intervals()))
    }

    /// The exact number of solutions, if the search is complete and has proved that.
    #[must_use]
    pub fn count(&self) -> Option<usize> {
        self.state.count()
    }

    /// What the search has done since it began.
    #[must_use]
    pub fn stats(&self) -> Stats {
        self.state.stats()
    }

    /// The workspace with its types erased, so that the code of a search exists once.
    pub(crate) fn run(&mut self) -> Run<'_> {
        Run {
            state: &mut self.state,
            scratch: S::Scratch::flatten_mut(core::slice::from_mut(&mut self.scratch)),
            pool: S::Row::flatten_mut(&mut self.rows),
        }
    }
}

/// The copy goes on from the same point of the search.
impl<S: System, const BOXES: usize> Clone for Workspace<S, BOXES> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}

impl<S: System, const BOXES: usize> Default for Workspace<S, BOXES> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: System, const BOXES: usize> Debug for Workspace<S, BOXES> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace")
            .field("pending", &self.pending().count())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
