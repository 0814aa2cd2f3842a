//! How far out a variable that has no bound is searched.
//!
//! Far out, terms overflow or cancel along whole surfaces, which splitting would follow down to the last
//! float. So the more splits the far boxes have cost, the nearer the horizon beyond which a box that pruning
//! leaves is reported as it is. That loses nothing: the box is `Unknown`.

use crate::arithmetic::Interval;
use crate::context::{Place, Problem, SearchHints, Settings};
use crate::system::Relations;

/// The horizon never comes nearer than 2³², and nearer boxes cost nothing.
const NEAREST: f64 = 4_294_967_296.0;
/// After this many splits the horizon is 2⁵¹². Each time that they double, it falls to its square root.
const FREE_SPLITS: u32 = 1024;
/// A task that has split so many far boxes itself is busy with them.
const BUSY: u32 = 64;

impl SearchHints {
    /// What both halves of a task inherit. Neither will hear of the other's splits, so if they are busy far
    /// out, each reckons with twice as many.
    pub fn divided(mut self) -> Self {
        if core::mem::take(self.at(Place::OWN_FAR_SPLITS)) >= BUSY {
            *self.at(Place::FAR_SPLITS) = self.at(Place::FAR_SPLITS).saturating_mul(2);
        }
        self
    }
}

/// The first variable in which a box lies far out where the domain has no bound, and how far out the box lies.
pub fn far_direction(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    cell: impl Iterator<Item = Interval>,
) -> Option<(usize, f64)> {
    let is_open = |&(variable, x): &(usize, Interval)| {
        let domain = settings.domain(relations, variable);
        if x.inf() > 0.0 { domain.sup() } else { domain.inf() }.is_infinite()
    };
    let far = cell.enumerate().filter(|(_, x)| x.mignitude() > NEAREST).filter(is_open);
    far.map(|(variable, x)| (variable, x.mignitude())).reduce(|first, next| (first.0, first.1.max(next.1)))
}

/// Counts a split of a box if that is far out, and tells whether to give it up instead.
pub(crate) fn is_beyond<L>(
    problem: Problem<'_, L>,
    cell: impl Iterator<Item = Interval>,
    hints: &mut SearchHints,
) -> bool {
    let Some((_, distance)) = far_direction(problem.relations, problem.settings, cell) else { return false };
    let own = hints.at(Place::OWN_FAR_SPLITS);
    *own = own.saturating_add(1);
    let splits = hints.at(Place::FAR_SPLITS);
    *splits = splits.saturating_add(1);
    let Some(doublings) = (*splits / FREE_SPLITS).checked_ilog2() else { return false };
    distance > f64::from_bits((1023 + (512 >> doublings)) << 52)
}
