//! Upward rounding for instruction sets that only round to nearest: step outward from that float.
//!
//! For a normal `x`, `|x| 2^-52` is at least an ulp, and rounding is monotone. So scaling by
//! `1 ± 2^-52` moves `x` at least one float, past every real that rounds to it.
#![cfg_attr(not(all(feature = "simd", any(target_arch = "x86_64", target_arch = "aarch64"))), allow(unused))]

use crate::arithmetic::Lanes;

/// At least every real that rounds to `x`, a positive normal float. Zero and infinity stay.
#[inline(always)]
pub(in crate::arithmetic::lanes) fn above<L: Lanes>(x: L) -> L {
    x * L::splat(1.0 + f64::EPSILON)
}

/// At most every real that rounds to `x`, a positive normal float. Zero and infinity stay.
#[inline(always)]
pub(super) fn below<L: Lanes>(x: L) -> L {
    x * L::splat(1.0 - f64::EPSILON)
}

/// At least the negative of every non-negative real that rounds to `x`, and at most zero.
#[inline(always)]
pub(in crate::arithmetic::lanes) fn negated<L: Lanes>(x: L) -> L {
    // An overflow counts as the last float, and the addend covers an underflow.
    let finite = x.min(L::splat(f64::MAX));
    finite.mul_add(L::splat(f64::EPSILON - 1.0), L::splat(f64::MIN_POSITIVE)).min(L::splat(0.0))
}

/// The float after a normal `x`, and a finite one after `-inf`. Zero, a subnormal and NaN stay.
#[inline(always)]
fn next<L: Lanes>(x: L) -> L {
    const OVER_HALF_AN_ULP: f64 = 0.5 * f64::EPSILON * (1.0 + f64::EPSILON);
    let x = L::splat(f64::MIN).max(x);
    x.abs().mul_add(L::splat(OVER_HALF_AN_ULP), x)
}

/// A sum that is zero or subnormal is exact, and needs no step.
#[inline(always)]
pub(super) fn add_up<L: Lanes>(a: L, b: L) -> L {
    next(a + b)
}

#[inline(always)]
pub(super) fn mul_up<L: Lanes>(a: L, b: L) -> L {
    let zero = L::splat(0.0);
    // Adding +0 inside the fused operation makes an exact zero +0, while an underflow keeps its sign.
    // So the sign bit is set just where the product is positive.
    let negative = (-a).mul_add(b, zero);
    let minus_one = L::select(zero.less(negative), L::splat(f64::from_bits(u64::MAX)), zero);
    let lower = negative.add_bits(negative.shift_right(63)).add_bits(minus_one);
    // The pattern after -inf is a NaN.
    -lower.max(L::splat(f64::NEG_INFINITY))
}

#[inline(always)]
pub(super) fn div_up<L: Lanes>(a: L, b: L) -> L {
    let zero = L::splat(0.0);
    let exact_zero = a.equal(zero) | b.abs().equal(L::splat(f64::INFINITY));
    next(a / b) + L::select(exact_zero, zero, L::splat(f64::MIN_POSITIVE))
}

/// Implements the directed operations of `Lanes` by stepping. No root is subnormal.
macro_rules! rounded_up {
    () => {
        const DIRECTED: bool = false;

        crate::arithmetic::vector::methods! {
            fn add_up(self, other: Self) -> Self { stepping::add_up(self, other) }
            fn mul_up(self, other: Self) -> Self { stepping::mul_up(self, other) }
            fn div_up(self, other: Self) -> Self { stepping::div_up(self, other) }
            fn sqrt_up(self) -> Self { stepping::above(self.sqrt()) }
            fn sqrt_down(self) -> Self { stepping::below(self.sqrt()) }
        }
    };
}
pub(super) use rounded_up;
