//! The enclosure of a monotone function, from estimates at the two ends.

use crate::arithmetic::estimate::Estimate;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::lanes::{Intervals, Lanes};

impl<L: Lanes> From<Estimate<L>> for Intervals<L> {
    #[inline(always)]
    fn from(Estimate { value, error }: Estimate<L>) -> Self {
        Self { neg_inf: error - value, sup: value + error }
    }
}

/// The image of `$x` under an increasing function with values in `$range`, which `$estimate` can
/// evaluate on `$window`. This is a macro because only a direct call is sure to be inlined.
macro_rules! increasing {
    ($x:expr, $estimate:path, $window:expr, $range:expr) => {{
        use $crate::arithmetic::lanes::elementary::monotone::{clamp, join};
        let (x, window) = ($x, $window);
        join(x, $estimate(clamp(x.inf(), window)), $estimate(clamp(x.sup, window)), window, $range)
    }};
}
pub(super) use increasing;

#[inline(always)]
pub(super) fn clamp<L: Lanes>(x: L, window: Interval) -> L {
    x.min(L::splat(window.sup())).max(L::splat(window.inf()))
}

/// An end that was moved outward into the window still bounds the function. One that was moved
/// inward, or is NaN, gives way to the end of the range.
#[inline(always)]
pub(super) fn join<L: Lanes>(
    x: Intervals<L>,
    low: Estimate<L>,
    high: Estimate<L>,
    window: Interval,
    range: Interval,
) -> Intervals<L> {
    let (window, range) = (Intervals::<L>::splat(window), Intervals::<L>::splat(range));
    let inside =
        range.intersect(Intervals { neg_inf: Intervals::from(low).neg_inf, sup: Intervals::from(high).sup });
    Intervals {
        neg_inf: L::select(x.neg_inf.less_equal(window.neg_inf), inside.neg_inf, range.neg_inf),
        sup: L::select(x.sup.less_equal(window.sup), inside.sup, range.sup),
    }
}
