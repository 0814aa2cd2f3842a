//! The part of a turn that is searched for an angle.
//!
//! An angle's domain runs from a little past `-pi` to as much past `pi`, so that a root at `pi` lies inside it.

use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;
use crate::system::Bounds;

/// Bounds that hold each angle of `part` between `-pi` and `pi`, or that angle a turn on, and never both.
pub(crate) fn restricted(turn: Bounds, part: Interval) -> Bounds {
    let most = |bound: Interval, end: f64| Interval::raw(bound.inf().max(end), bound.sup().max(end));
    let least = |bound: Interval, end: f64| -most(-bound, -end);
    if part.inf() <= -PI.inf() && part.sup() >= PI.inf() {
        turn
    } else if part.sup() < PI.inf() {
        // It stops short of the seam, so its other end may reach back to it.
        Bounds { lower: most(-PI, part.inf()), upper: least(turn.upper, part.sup()) }
    } else if part.inf() < turn.lower.sup() {
        Bounds { lower: most(-PI, part.inf()), upper: PI }
    } else {
        Bounds { lower: most(turn.lower, part.inf()), upper: least(turn.upper, part.sup()) }
    }
}
