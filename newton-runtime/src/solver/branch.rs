//! Following one root as the parameters change.

use core::fmt::{self, Debug, Display, Formatter};

use super::certify::certify_cheaply;
use super::generic::with_prover;
use super::{System, Uncertified};
use crate::arithmetic::{Interval, copy};
use crate::context::{Settings, Status};
use crate::drive::{Error, check};
use crate::prove::nearby::Obstacle;
use crate::prove::nearby::follow::Stop;
use crate::report::Solution;

/// A simple root of a square system, which can be followed as the parameters change.
///
/// It needs no heap, though with `std` it uses one to prove that the branches of an `if` meet. Each call does a bounded
/// amount of work, and does not panic.
///
/// ```
/// newton::system! { struct Root { param square; var x in [0, 9]; x^2 == square; } }
/// let mut branch = newton::Branch::new(Root { square: 4.0 }, [2.0]).unwrap();
/// assert!(branch.follow(Root { square: 4.41 }).unwrap().x.inf() > 2.09);
/// ```
pub struct Branch<S: System> {
    system: S,
    solution: Solution<S>,
}

/// Why [`Branch::follow`] could not prove a step.
///
/// The branch is proved over the first part of the step, whose share is `reached`. The cause is the solver's best
/// account of what lies just beyond, and is not itself proved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Unfollowed {
    /// A parameter is bad.
    Input(Error),
    /// The Jacobian becomes singular, or nearly: the branch turns back, meets another, or runs off to infinity.
    #[non_exhaustive]
    Fold {
        /// The share of the step that is proved, from 0 to 1.
        reached: f64,
    },
    /// The branch reaches a bound or an inequality.
    #[non_exhaustive]
    Bound {
        /// The share of the step that is proved, from 0 to 1.
        reached: f64,
    },
    /// An equation jumps, or is no longer defined.
    #[non_exhaustive]
    Discontinuity {
        /// The share of the step that is proved, from 0 to 1.
        reached: f64,
    },
    /// The work of one call did not suffice. Shorter steps may succeed.
    #[non_exhaustive]
    TooLong {
        /// The share of the step that is proved, from 0 to 1.
        reached: f64,
    },
}

impl Display for Unfollowed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (cause, reached) = match *self {
            Self::Input(ref error) => return Display::fmt(error, f),
            Self::Fold { reached } => ("it nears a fold or another branch", reached),
            Self::Bound { reached } => ("it nears a bound or an inequality", reached),
            Self::Discontinuity { reached } => ("an equation jumps or is undefined", reached),
            Self::TooLong { reached } => ("the step is too long for one call; take shorter ones", reached),
        };
        write!(f, "the root could be followed over only {}% of the step: {cause}", (100.0 * reached) as u32)
    }
}

impl core::error::Error for Unfollowed {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        if let Self::Input(error) = self { Some(error) } else { None }
    }
}

impl From<Error> for Unfollowed {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl<S: System> Branch<S> {
    /// The branch of the solution to which Newton's method leads from `point`, which has one number for each variable
    /// in the order of declaration.
    ///
    /// # Errors
    ///
    /// If no simple root could be proved to be a solution, or the input is bad.
    #[inline(never)]
    pub fn new(system: S, point: impl AsRef<[f64]>) -> Result<Self, Uncertified> {
        let mut root = S::array(Interval::EMPTY);
        certify_cheaply(&system, point.as_ref(), root.as_mut())?;
        Self::start(system, root.as_ref())
    }

    /// Moves to the solution of `system` that lies on this branch.
    ///
    /// That is proved: as the parameters go in a straight line from their last values to the new ones, the last
    /// solution moves continuously to the new one. On the way it meets no other root, and keeps every bound and
    /// inequality. The status is always `Unique`. An `angle` has no bound, and is reported between `-pi` and `pi`.
    ///
    /// # Errors
    ///
    /// If that could not be proved, or a parameter is bad. The branch then stays where it was.
    pub fn follow(&mut self, system: S) -> Result<&Solution<S>, Unfollowed> {
        check(Some(S::SIGNATURE), &system, &Settings::DEFAULT)?;
        let (mut root, mut next) = (S::array(Interval::EMPTY), S::array(Interval::EMPTY));
        copy(root.as_mut(), self.solution.intervals());
        let followed =
            with_prover(|prover| prover.follow(&self.system, &system, root.as_mut(), next.as_mut()));
        if let Err(Stop { reached, obstacle, has_stalled }) = followed {
            return Err(match obstacle {
                Obstacle::Bound => Unfollowed::Bound { reached },
                Obstacle::Discontinuity => Unfollowed::Discontinuity { reached },
                Obstacle::Unproved if has_stalled => Unfollowed::Fold { reached },
                Obstacle::Unproved => Unfollowed::TooLong { reached },
            });
        }
        self.system = system;
        Ok(self.keep(root.as_ref()))
    }

    // These two are calls of their own, so that the copies which they make are not on the stack during a proof.

    #[inline(never)]
    fn start(system: S, root: &[Interval]) -> Result<Self, Uncertified> {
        Ok(Self { system, solution: Solution::new(Status::Unique, root) })
    }

    #[inline(never)]
    fn keep(&mut self, root: &[Interval]) -> &Solution<S> {
        self.solution = Solution::new(Status::Unique, root);
        &self.solution
    }

    /// The last solution that was proved.
    pub fn solution(&self) -> &Solution<S> {
        &self.solution
    }

    /// The system of which it is a solution.
    pub fn system(&self) -> &S {
        &self.system
    }
}

impl<S: System + Clone> Clone for Branch<S> {
    fn clone(&self) -> Self {
        Self { system: self.system.clone(), solution: self.solution.clone() }
    }
}

impl<S: System + Debug> Debug for Branch<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Branch").field("system", &self.system).field("solution", &self.solution).finish()
    }
}
