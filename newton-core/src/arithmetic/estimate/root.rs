//! The cube root.

use super::Estimate;
use crate::arithmetic::vector::Floats;

/// Two steps of the binomial series from a guess `w` at `a^(-1/3)`, with no division.
///
/// With `e = 1 - a w^3`, exactly `a^(-1/3) = w (1 - e)^(-1/3)` and `a^(1/3) = a w^2 (1 - e)^(-2/3)`.
/// The guess is within 0.058 in the binary logarithm, so `|e| < 0.13`. Four terms of the first series
/// leave `|e| < 1.5e-4`, and then four of the second leave 2.2 u. Rounding `a w^2` costs 2 u directly
/// and 1.4 u through `e`, an unfused product in `e` costs 0.7 u, and the last step u.
#[inline(always)]
pub fn cbrt<L: Floats>(x: L) -> Estimate<L> {
    #[inline(always)]
    fn corrected<L: Floats>(value: L, e: L, [first, second, third]: [f64; 3]) -> L {
        let series = e.mul_add(L::splat(third), L::splat(second)).mul_add(e, L::splat(first));
        (value * e).mul_add(series, value)
    }
    let (one, least) = (L::splat(1.0), L::splat(f64::MIN_POSITIVE));
    let a = x.abs().max(least);
    // The shift undoes `rough_log2`.
    let guess =
        a.rough_log2().mul_add(L::splat(-1.0 / 3.0), L::splat(4096.0 + 1023.0 - 0.043)).shift_left(12);
    let w = corrected(guess, (a * guess * guess).mul_add(-guess, one), [1.0 / 3.0, 2.0 / 9.0, 14.0 / 81.0]);
    let near = a * w * w;
    let root = corrected(near, near.mul_add(-w, one), [2.0 / 3.0, 5.0 / 9.0, 40.0 / 81.0]);
    let root = L::select(x.equal(L::splat(0.0)), L::splat(0.0), root);
    // The root of a subnormal is between zero and that of the least normal float.
    let error = L::select(x.abs().less(least), root, Estimate::within(7.5, root).error);
    Estimate { value: root, error }.signed_as(x)
}
