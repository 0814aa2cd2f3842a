//! Boxes as sets of points.

use crate::arithmetic::Interval;

/// Whether one box lies in another.
#[cfg_attr(target_os = "none", inline(never))]
pub fn is_inside(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.iter().zip(outer).all(|(inner, &outer)| inner.is_subset(outer))
}

/// Whether two boxes share a point.
pub fn meets(first: &[Interval], second: &[Interval]) -> bool {
    first.iter().zip(second).all(|(a, b)| a.inf() <= b.sup() && b.inf() <= a.sup())
}

/// Widens `hull` to hold `other`.
pub fn join(hull: &mut [Interval], other: &[Interval]) {
    hull.iter_mut().zip(other).for_each(|(hull, &other)| *hull = hull.hull(other));
}

/// Narrows `common` to what it shares with `other`.
pub fn intersect(common: &mut [Interval], other: &[Interval]) {
    common.iter_mut().zip(other).for_each(|(common, &other)| *common = common.intersect(other));
}

/// An interval that reaches beyond `x` on both sides, by a share of its width and a few floats.
pub fn widen(x: Interval, share: f64) -> Interval {
    // Zero times an infinite width would be NaN.
    let part = if share == 0.0 { 0.0 } else { share * x.width() };
    let margin = |end: f64| part + 4.0 * f64::EPSILON * end.abs() + 1e-307;
    x + Interval::raw(-margin(x.inf()), margin(x.sup()))
}
