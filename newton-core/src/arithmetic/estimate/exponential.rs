//! Exponentials, logarithms and the hyperbolic functions.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E, LOG10_E};

use super::polynomial::{EXP, LN, evaluate};
use super::{Estimate, ROUNDER};
use crate::arithmetic::vector::Floats;

/// The first 42 bits of `ln 2`, so that its product with any exponent is exact.
pub(super) const LN_2_HIGH: f64 = 0.6931471805598903;
/// The rest of it, to within 2^-102.
pub(super) const LN_2_LOW: f64 = 5.497923018708371e-14;

/// `2^k (1 + excess)`.
pub struct Power<L> {
    /// `k + ROUNDER`.
    rounded: L,
    excess: L,
}

impl<L: Floats> Power<L> {
    /// `2^k e^r`, where `|r| <= 0.347`, and `r` is within 1.4 u.
    ///
    /// The error of `r` costs `excess` 1.7 u. The tail is at most 0.19 of it, and is within 10 u
    /// (4.5 from the fit, 3 from evaluating it, 2 from the products). With the last step: 4.6 u.
    #[inline(always)]
    fn new(rounded: L, r: L) -> Self {
        Self { rounded, excess: (r * r).mul_add(evaluate(&EXP, r), r) }
    }

    /// `e^x` for `|x| <= 1400`, by Cody and Waite's reduction. Its first step is exact: unless `k` is zero, the
    /// result is a multiple of 2^-54 and below one half. The second costs u, and an absolute 2^-86.
    #[inline(always)]
    pub fn of_e(x: L) -> Self {
        let rounded = x.mul_add(L::splat(LOG2_E), L::splat(ROUNDER));
        let k = rounded - L::splat(ROUNDER);
        Self::new(rounded, k.mul_add(L::splat(-LN_2_LOW), k.mul_add(L::splat(-LN_2_HIGH), x)))
    }

    /// `2^x`. The difference `x - k` is exact, and `LN_2` is within 0.31 u.
    #[inline(always)]
    pub fn of_two(x: L) -> Self {
        let rounded = x + L::splat(ROUNDER);
        Self::new(rounded, (x - (rounded - L::splat(ROUNDER))) * L::splat(LN_2))
    }

    /// `k`.
    #[inline(always)]
    pub fn exponent(&self) -> L {
        self.rounded - L::splat(ROUNDER)
    }

    /// `1 + excess`, within 3 u, as `excess` is at most 0.42 of it.
    #[inline(always)]
    pub fn significand(&self) -> Estimate<L> {
        Estimate::within(3.0, self.excess + L::splat(1.0))
    }

    /// `2^k`, which must be a normal float.
    #[inline(always)]
    fn scale(&self) -> L {
        self.rounded.shift_left(52).add_bits(L::splat(1.0))
    }

    /// As accurate as the significand. If it is not fused, `k` must be above -900, lest the product underflow.
    #[inline(always)]
    fn value(&self) -> L {
        self.excess.mul_add(self.scale(), self.scale())
    }

    /// Within 8 u for `k >= 0`. The product is at most 1.42 times the result, and the last step rounds. So does
    /// `2^k - 1` from `k = 54` on, where the product is at most 0.42 times the result.
    #[inline(always)]
    fn minus_one(&self) -> L {
        self.excess.mul_add(self.scale(), self.scale() - L::splat(1.0))
    }
}

#[inline(always)]
pub fn exp<L: Floats>(x: L) -> Estimate<L> {
    Estimate::within(3.0, Power::of_e(x).value()).exact_where(x.equal(L::splat(0.0)))
}

#[inline(always)]
pub fn exp2<L: Floats>(x: L) -> Estimate<L> {
    let power = Power::of_two(x);
    Estimate::within(3.0, power.value()).exact_where(x.equal(power.exponent()))
}

/// `(m + m / (m + 1)) / 2` with `m = e^|x| - 1`. Nothing cancels. Two steps round on at most half of the
/// whole, and the sum rounds.
#[inline(always)]
pub fn sinh<L: Floats>(x: L) -> Estimate<L> {
    let m = Power::of_e(x.abs()).minus_one();
    Estimate::within(10.0, (m + m / (m + L::splat(1.0))) * L::splat(0.5)).signed_as(x)
}

/// `(e^x + 1 / e^x) / 2` for `x >= 0`: two more roundings than `exp`.
#[inline(always)]
pub fn cosh<L: Floats>(x: L) -> Estimate<L> {
    let (power, half) = (Power::of_e(x).value(), L::splat(0.5));
    Estimate::within(5.0, power.mul_add(half, half / power)).exact_where(x.equal(L::splat(0.0)))
}

/// `m / (m + 2)` with `m = e^(2 |x|) - 1`: two more roundings than `m`.
#[inline(always)]
pub fn tanh<L: Floats>(x: L) -> Estimate<L> {
    let m = Power::of_e(x.abs() * L::splat(2.0)).minus_one();
    Estimate::within(10.0, m / (m + L::splat(2.0))).signed_as(x)
}

/// `e^x - 1` for `|x| <= 700`. Below zero it is `-m / (m + 1)` with `m = e^|x| - 1`: two more roundings than `m`.
#[inline(always)]
pub fn exp_m1<L: Floats>(x: L) -> Estimate<L> {
    let m = Power::of_e(x.abs()).minus_one();
    Estimate::within(10.0, L::select(x.less(L::splat(0.0)), -m / (m + L::splat(1.0)), m))
}

/// The integer `k` and the `m` within a factor `sqrt 2` of 1 for which `x = 2^k m`. `x` is a positive normal float.
#[inline(always)]
pub fn split<L: Floats>(x: L) -> (L, L) {
    const OFFSET: f64 = f64::from_bits(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    const FRACTION: f64 = f64::from_bits((1 << 52) - 1);
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let shifted = x.add_bits(L::splat(OFFSET));
    let k = shifted.shift_right(52).xor(L::splat(TWO_TO_52)) - L::splat(TWO_TO_52 + 1023.0);
    (k, shifted.and(L::splat(FRACTION)).add_bits(L::splat(FRAC_1_SQRT_2)))
}

/// `k ln 2 + ln(1 + f) + tiny` within 4.5 u, where `1 + f` is within a factor `sqrt 2` of 1.
///
/// `ln(1 + f) = 2 atanh s` for `s = f / (f + 2)`. That is within 2 u, and costs the logarithm 2.1 u. The tail, a
/// hundredth of the whole, costs 0.2 u, and the sum u. All that is at most the result, and the last step costs u.
#[inline(always)]
fn logarithm<L: Floats>(k: L, f: L, tiny: L) -> L {
    // Halving last keeps the least float from vanishing.
    let twice_s = f / f.mul_add(L::splat(0.5), L::splat(1.0));
    let s = twice_s * L::splat(0.5);
    let z = s * s;
    let tail = (s * z).mul_add(evaluate(&LN, z), k.mul_add(L::splat(LN_2_LOW), tiny));
    k.mul_add(L::splat(LN_2_HIGH), twice_s + tail)
}

/// `ln(1 + x)` for `x >= 0`, within 4.5 u, and no more sensitive to `x` than `x` is.
///
/// Near zero it takes `x` itself. Elsewhere, what the sum rounded away is added back to first order.
#[inline(always)]
fn logarithm_of_one_plus<L: Floats>(x: L) -> L {
    let (zero, one) = (L::splat(0.0), L::splat(1.0));
    let sum = x + one;
    let (k, m) = split(sum);
    let near = k.equal(zero);
    logarithm(k, L::select(near, x, m - one), L::select(near, zero, (x - (sum - one)) / sum))
}

/// `ln(1 + x)` for a finite `x > -1`. Below zero it is `-ln(1 + |x| / (1 + x))`, whose argument is within 2 u.
#[inline(always)]
pub fn ln_1p<L: Floats>(x: L) -> Estimate<L> {
    let argument = L::select(x.less(L::splat(0.0)), -x / (L::splat(1.0) + x), x);
    Estimate::within(6.5, logarithm_of_one_plus(argument)).signed_as(x)
}

/// The logarithm of a positive normal float.
#[inline(always)]
pub fn ln<L: Floats>(x: L) -> Estimate<L> {
    let (k, m) = split(x);
    Estimate::within(4.5, logarithm(k, m - L::splat(1.0), L::splat(0.0)))
}

/// The constant is within 0.13 u.
#[inline(always)]
pub fn log2<L: Floats>(x: L) -> Estimate<L> {
    Estimate::within(6.0, ln(x).value * L::splat(LOG2_E))
}

/// The constant is within 0.23 u.
#[inline(always)]
pub fn log10<L: Floats>(x: L) -> Estimate<L> {
    Estimate::within(6.0, ln(x).value * L::splat(LOG10_E))
}

/// `ln(1 + argument)`, for an argument within 3.5 u. Where `size` is so large that the argument may
/// have overflowed, `ln(2 size)` is the same to 150 digits.
#[inline(always)]
fn inverse_hyperbolic<L: Floats>(size: L, argument: L) -> Estimate<L> {
    let large = L::splat(1e150).less(size);
    let doubling = L::select(large, L::splat(LN_2), L::splat(0.0));
    Estimate::within(8.0, logarithm_of_one_plus(L::select(large, size, argument)) + doubling)
}

/// `ln(1 + a + a^2 / (1 + sqrt(1 + a^2)))` with `a = |x|`. The last term is within 5 u, and at most `a`.
#[inline(always)]
pub fn asinh<L: Floats>(x: L) -> Estimate<L> {
    let (a, one) = (x.abs(), L::splat(1.0));
    inverse_hyperbolic(a, a.mul_add(a / (one + a.mul_add(a, one).sqrt()), a)).signed_as(x)
}

/// `ln(1 + t + sqrt(t^2 + 2 t))` with `t = x - 1`. The root is within 2 u. From 2^53 on `t` is rounded too, but
/// there the logarithm shrinks all these errors 36 times.
#[inline(always)]
pub fn acosh<L: Floats>(x: L) -> Estimate<L> {
    let t = x - L::splat(1.0);
    inverse_hyperbolic(x, t + t.mul_add(t, t + t).sqrt())
}

/// `ln(1 + 2 a / (1 - a)) / 2` with `a = |x|`: the argument is within 2 u.
#[inline(always)]
pub fn atanh<L: Floats>(x: L) -> Estimate<L> {
    let a = x.abs();
    Estimate::within(6.5, logarithm_of_one_plus((a + a) / (L::splat(1.0) - a)) * L::splat(0.5)).signed_as(x)
}
