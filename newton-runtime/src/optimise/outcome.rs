//! What an optimisation says while it runs, and at its end.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::time::Duration;

use crate::arithmetic::Interval;
use crate::context::Stats;
use crate::drive::Error;
use crate::drive::tasks::Limit;

/// Why the gap of an optimisation is not closed. It prints as a sentence that says what to change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Shortfall {
    /// A limit stopped the search.
    Stopped(Limit),
    /// The objective could not be bounded: far out in the domain, or next to a pole.
    Unbounded,
    /// Some boxes could not be excluded, yet no point was proved feasible.
    NoFeasiblePoint,
    /// Boxes that cannot be split any more may hold better points than the best that is proved.
    Undecided,
}

impl Display for Shortfall {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stopped(Limit::Boxes) => "The limit on stored boxes stopped the search: loosen `gap`, or raise `box_limit`.",
            Self::Stopped(Limit::Memory) => "The memory limit stopped the search: loosen `gap`, or raise `memory_limit`.",
            Self::Stopped(Limit::Time) => "The time limit stopped the search: loosen `gap`, or raise `time_limit`.",
            Self::Stopped(Limit::Work) => "The work limit stopped the search: loosen `gap`, or raise `work_limit`.",
            Self::Stopped(Limit::Cancelled) => "The search was cancelled.",
            Self::Stopped(Limit::Checkpoint) => "The search stopped because its checkpoint could not be written.",
            Self::Stopped(limit) => return limit.fmt(f),
            Self::Unbounded => {
                "The objective may be unbounded, far out or next to a pole: give the variables bounds that keep it finite."
            }
            Self::NoFeasiblePoint => {
                "No point could be proved feasible, though some may be: the constraints may leave no room around them."
            }
            Self::Undecided => {
                "Boxes that cannot be split any more may hold better points: the optimum may not be reached, or lie \
                 where the constraints are singular. Loosen `gap`."
            }
        })
    }
}

/// How far an optimisation has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bracket {
    /// Encloses the optimum. It only ever shrinks.
    pub value: Interval,
    /// How many boxes wait to be searched.
    pub pending: usize,
    /// What was done so far.
    pub stats: Stats,
    /// The time since this run began; zero on a platform without a clock.
    pub elapsed: Duration,
}

impl Display for Bracket {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "the optimum is in {:.6e}, after {} boxes", self.value, self.stats.boxes)
    }
}

/// The result of an optimisation, apart from the system's type.
#[derive(Clone, Debug, PartialEq)]
pub struct Conclusion {
    /// Encloses the optimum of the objective.
    pub value: Interval,
    /// A box that holds a feasible point whose objective lies in `value`.
    pub best: Option<Vec<Interval>>,
    /// Why the gap is open, if it is.
    pub shortfall: Option<Shortfall>,
    /// Whether the objective is maximised.
    pub maximises: bool,
    /// By how much an equation may be missed.
    pub equation_slack: f64,
    /// What the search did.
    pub stats: Stats,
    /// Why the checkpoint could not be brought up to date at the end.
    pub unsaved: Option<Error>,
}
