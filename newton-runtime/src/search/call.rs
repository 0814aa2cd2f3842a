//! One call of the search: what it works on, where its findings go, and why it returns.

use super::stack::Stack;
use crate::arithmetic::Interval;
use crate::context::{Counters, Meter, Status};

/// Takes the boxes that a search has finished with.
pub trait Findings {
    /// Whether so many more fit.
    fn has_room(&self, count: usize) -> bool;

    /// `region` holds exactly one root of the equations, and it lies in `root`. The status is `Unique` or
    /// `Borderline`, or `None` if the root is no solution. The same root may come again from a neighbour.
    fn root(&mut self, status: Option<Status>, root: &[Interval], region: &[Interval]);

    /// A box that is `Inner`, `Unknown` or, in a covering, `Exists`. It is `blurred` if parameters,
    /// overflow or the horizon, not the tolerance, set its size.
    fn cell(&mut self, status: Status, cell: &[Interval], blurred: bool);

    /// Whether a box lies in the region of a root that was already taken. `false` is always safe.
    fn covers(&self, cell: &[Interval]) -> bool;

    /// The region of one of the roots that were taken lately, chosen by any number. `None` is always safe.
    fn some_region(&self, _choice: u64) -> Option<&[Interval]> {
        None
    }

    /// Whether the search should go on.
    fn wants_more(&self) -> bool;
}

/// What to do with the boxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Search them, the newest first, which needs little memory.
    Depth,
    /// Search them, the oldest first, so that a stopped search shows the whole shape of a region.
    Breadth,
    /// Prune them until nothing is gained, and hand them over as `Unknown` cells. Nothing is split.
    Contract,
    /// Try hard to prove that each holds at most one root, which then comes as a root. The others come as
    /// `Unknown` cells. Nothing is split.
    Prove,
    /// Like `Depth`, but an engine may take each interval parameter at its midpoint.
    Nominal,
}

/// A stretch of searching.
pub struct Call<'a> {
    /// Memory for the operators. What it holds does not matter.
    pub scratch: &'a mut [u64],
    /// What to search.
    pub work: Work<'a>,
}

/// The state that a call works on, and when it ends.
pub struct Work<'a> {
    /// The boxes to search.
    pub stack: Stack<'a>,
    /// Its `stats.work` counts finished steps only.
    pub counters: Counters,
    /// Interrupts a step.
    pub meter: Meter<'a>,
    /// Takes what is found.
    pub findings: &'a mut dyn Findings,
    /// What to do.
    pub goal: Goal,
    /// It ends between two steps once `counters.stats` has reached both this work and this many boxes. The work on
    /// undecided boxes is added to the first as it is counted.
    pub quota: (u64, u64),
}

impl Work<'_> {
    /// Whether its boxes are a task, which can be handed on in parts.
    pub(super) fn can_divide(&self) -> bool {
        self.quota.0 < u64::MAX
    }
}

/// Why a call ended. In every case, each solution lies in a finding or in a box on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The stack is empty.
    Done,
    /// The quota is reached.
    Quota,
    /// The meter interrupted a step.
    Interrupted,
    /// The findings want no more.
    Satisfied,
    /// The next step might not fit in the stack or the findings.
    Full,
    /// The scratch memory is too small for this system.
    NoScratch,
}
