//! Angles, which these proofs treat as unbounded, and bring back between `-pi` and `pi` afterwards.

use core::f64::consts::TAU;

use super::{Prover, ShapeOf};
use crate::arithmetic::interval::PI;
use crate::arithmetic::{Interval, copy};
use crate::context::intersect;
use crate::system::{Equations, Evaluators, Segment};

/// Moves each angle of a box by whole turns, so that its lower end lies above `-pi` and not above `pi`. Tells whether
/// any has moved. The relations repeat, so each solution of the old box has its counterpart in the new one.
#[inline(always)]
pub(super) fn turn_back(angles: &[u32], cell: &mut [Interval]) -> bool {
    let mut has_moved = false;
    for &angle in angles {
        let Some(x) = cell.get_mut(angle as usize) else { continue };
        if x.inf() < -PI.inf() || x.inf() > PI.inf() {
            *x -= (PI + PI) * libm::ceil((x.inf() - PI.inf()) / TAU);
            has_moved = true;
        }
    }
    has_moved
}

impl<S: Equations + Evaluators> Prover<'_, ShapeOf<S>> {
    /// Turns back the angles of a box that holds exactly one root. `turned` is room for a box.
    #[inline(always)]
    pub(super) fn turn_root_back(&mut self, system: &S, root: &mut [Interval], turned: &mut [Interval]) {
        copy(turned, root);
        if turn_back(S::ANGLES, turned) {
            self.move_centre(1.0, turned);
            // Rounding has widened the box. It holds the turned root, and a region around it holds no other.
            if self.enclose(&Segment::only(system), turned, &[]).is_ok() {
                copy(root, turned);
                intersect(root, &self.parts().cell);
            }
        }
    }
}
