//! Narrowing to the integers.

use crate::arithmetic::float;
use crate::arithmetic::{Interval, Intervals, Lanes};

/// Narrows `x` in `x - k = result`, where `k` is the nearest integer. For a result of zero, each end moves
/// inward to an integer.
#[inline(always)]
pub fn off_integer<L: Lanes>(result: Intervals<L>, mut x: Intervals<L>) -> Intervals<L> {
    for lane in 0..L::WIDTH {
        let (offsets, side) = (result.lane(lane).intersect(Interval::raw(-0.5, 0.5)), x.lane(lane));
        let narrowed = match offsets.is_empty() {
            true => Interval::raw(1.0, 0.0),
            false => Interval::raw(least(side.inf(), offsets), -least(-side.sup(), -offsets)),
        };
        x.set_lane(lane, narrowed);
    }
    x
}

/// At most the least number from `end` on that is an integer plus one of `offsets`.
fn least(end: f64, offsets: Interval) -> f64 {
    let off = float::off_integer(end);
    // Half-way, `end` is also the integer below plus 1/2. An infinite one has NaN.
    if off.is_nan() || offsets.contains(off) || (off == -0.5 && offsets.sup() == 0.5) {
        return end;
    }
    let integer = Interval::point(end - off) + Interval::point(if off > offsets.sup() { 1.0 } else { 0.0 });
    (integer + offsets).inf().max(end)
}
