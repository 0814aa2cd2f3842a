//! Inverses of the powers, and of `hypot`.

use super::Pair;
use super::monotone::covers;
use crate::arithmetic::{Interval, Intervals, Lanes, Number};

#[inline(always)]
pub(in crate::arithmetic::lanes) fn cube<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    if covers(result, Interval::ENTIRE) { x } else { x.intersect(result.cbrt()) }
}

#[inline(always)]
pub(in crate::arithmetic::lanes) fn powi<L: Lanes>(
    result: Intervals<L>,
    x: Intervals<L>,
    n: i32,
) -> Intervals<L> {
    let is_even = n & 1 == 0;
    if covers(result, if is_even { Interval::NON_NEGATIVE } else { Interval::ENTIRE }) {
        return x;
    }
    let degree = n.unsigned_abs();
    let power = if n < 0 {
        super::recip(result, if is_even { x.abs() } else { x }.signed_power(degree))
    } else {
        result
    };
    let mut root = power;
    for _ in 0..degree.trailing_zeros() {
        root = root.sqrt();
    }
    match degree >> (degree.trailing_zeros() & 31) {
        1 => {}
        3 => root = root.cbrt(),
        odd => root = odd_root(root, f64::from(odd)),
    }
    let narrowed = if is_even {
        super::abs(root, x).empty_where(power.sup.less(L::splat(0.0)))
    } else {
        x.intersect(root)
    };
    narrowed.empty_where(power.is_empty())
}

/// `sign(y) exp(ln |y| / degree)`, which is odd and increasing.
#[inline(always)]
fn odd_root<L: Lanes>(y: Intervals<L>, degree: f64) -> Intervals<L> {
    #[inline(always)]
    fn upper_end<L: Lanes>(end: L, degree: L) -> L {
        let (zero, size) = (L::splat(0.0), end.abs());
        let logarithm = Intervals::ln_at(size.min(L::splat(f64::MAX)));
        let negative = end.less(zero);
        let exponent = L::select(negative, logarithm.neg_inf, logarithm.sup).div_up(degree);
        let root = Intervals::exp_at(L::select(negative, -exponent, exponent));
        let is_own_root = size.equal(zero) | size.equal(L::splat(f64::INFINITY));
        L::select(is_own_root, end, L::select(negative, root.neg_inf, root.sup))
    }
    Intervals { neg_inf: upper_end(y.neg_inf, L::splat(degree)), sup: upper_end(y.sup, L::splat(degree)) }
}

/// Solves `ln result = exponent * ln base`.
///
/// A solution with a zero base has a zero result and a positive exponent. Both logarithms are then
/// unbounded below, so the equation holds for that exponent and bases as near zero as one likes.
#[inline(always)]
pub(in crate::arithmetic::lanes) fn powf<L: Lanes>(
    result: Intervals<L>,
    base: Intervals<L>,
    exponent: Intervals<L>,
) -> Pair<L> {
    let product = result.ln();
    let logarithm = super::mul(product, base.ln(), exponent);
    let gone = logarithm.is_empty() | result.sup.less(L::splat(0.0));
    let base = base.intersect(logarithm.exp()).empty_where(gone);
    (base, super::mul(product, exponent, logarithm).empty_where(gone))
}

#[inline(always)]
pub(in crate::arithmetic::lanes) fn hypot<L: Lanes>(
    result: Intervals<L>,
    a: Intervals<L>,
    b: Intervals<L>,
) -> Pair<L> {
    let sum = result.clamp(Interval::NON_NEGATIVE).square();
    // Neither side is longer than the hypotenuse, which still binds where the squares overflow.
    let reach = Intervals { neg_inf: result.sup, sup: result.sup };
    (super::square(sum - b.square(), a).intersect(reach), super::square(sum - a.square(), b).intersect(reach))
}
