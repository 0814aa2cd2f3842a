//! Keeps a curve of solutions from starving the rest of the domain.
//!
//! By depth, a search follows a curve at the tolerance until its limit on boxes is met. So a task that has left many
//! boxes undecided ends early. Its fine boxes then wait until all else is done, and are searched by breadth, which
//! keeps them coarse. No choice here can lose a solution.

use crate::arithmetic::Interval;
use crate::context::{Place, SearchHints};

/// So many undecided boxes in one task suggest a curve: around a multiple root there are fewer. Once a curve is
/// suspected, the second number confirms it.
const MOST_UNDECIDED: [u32; 2] = [1024, 32];
/// A box is fine if it is narrower than this share of the domain, or of its own size, in every variable.
const FINE: f64 = 1.0 / 64.0;

/// What a task knows of a curve or a surface of solutions among its boxes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Continuum {
    /// Nothing.
    Unseen,
    /// An ancestor has met one.
    Suspected,
    /// Its boxes lie near one, and wait.
    Deferred,
}

impl Continuum {
    /// Whether a box is to wait, once its task has met a curve.
    pub fn is_fine(cell: impl Iterator<Item = Interval>, domain: impl Fn(usize) -> Interval) -> bool {
        cell.enumerate().all(|(variable, x)| {
            x.width() <= FINE * domain(variable).width().min(16.0 * x.mignitude().max(1.0))
        })
    }
}

impl SearchHints {
    /// What the task knows of a curve.
    pub fn continuum(self) -> Continuum {
        match self.get(Place::CONTINUUM) {
            0 => Continuum::Unseen,
            1 => Continuum::Suspected,
            _ => Continuum::Deferred,
        }
    }

    /// The same hints, for a task that knows this.
    pub fn with_continuum(mut self, continuum: Continuum) -> Self {
        (*self.at(Place::CONTINUUM), *self.at(Place::UNDECIDED)) = (continuum as u32, 0);
        self
    }

    /// Whether the task seems to be following a curve by depth.
    pub fn follows_curve(self) -> bool {
        MOST_UNDECIDED.get(self.continuum() as usize).is_some_and(|&most| self.get(Place::UNDECIDED) >= most)
    }
}
