//! The sine of a reduced angle, and the inverse circular functions.
//!
//! The floats nearest to pi, pi / 2 and pi / 4 are within 0.36 u.

use core::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use super::Estimate;
use super::polynomial::{ASIN, ATAN, SIN, evaluate};
use crate::arithmetic::vector::Floats;

/// `sin r` for `|r| <= 1.5709`, which is no more sensitive to `r` than `r` is.
///
/// The tail is within 7.6 u (1.4 from the fit, 3 from evaluating it, 3.2 from the products), and the last step
/// costs u. The tail is at most 0.58 of the sine, 0.12 up to pi / 4, and 0.03 up to pi / 8: 5.5 u, 1.9 u and 1.3 u.
#[inline(always)]
pub fn reduced_sine<L: Floats>(r: L) -> L {
    let z = r * r;
    (r * z).mul_add(evaluate(&SIN, z), r)
}

/// `asin a` up to one half, and from there on `asin sqrt((1 - a) / 2)`, which is half of `acos a`.
///
/// The root costs u. The tail is at most 0.046 of the whole and within 24 u (18 from the fit, 3 from
/// evaluating it, 3 from the products), and costs 1.1 u. With the last step: 3.1 u.
#[inline(always)]
fn small_arcsine<L: Floats>(a: L, steep: L::Mask) -> L {
    let rest = a.mul_add(L::splat(-0.5), L::splat(0.5));
    let (z, s) = (L::select(steep, rest, a * a), L::select(steep, rest.sqrt(), a));
    (s * z).mul_add(evaluate(&ASIN, z), s)
}

/// In `pi / 2 - 2 p` the terms are at most 3 and 2 times the result: 1.1 u + 6.2 u + u.
#[inline(always)]
pub fn asin<L: Floats>(x: L) -> Estimate<L> {
    let steep = L::splat(0.5).less(x.abs());
    let p = small_arcsine(x.abs(), steep);
    Estimate::within(8.5, L::select(steep, p.mul_add(L::splat(-2.0), L::splat(FRAC_PI_2)), p)).signed_as(x)
}

/// `acos(-x)`, which rises. The terms are at most 1.5 and 1 times the result: 0.6 u + 3.1 u + u.
#[inline(always)]
pub fn mirrored_acos<L: Floats>(x: L) -> Estimate<L> {
    let steep = L::splat(0.5).less(x.abs());
    let p = small_arcsine(x.abs(), steep).xor(x.and(L::splat(-0.0)));
    let edge = L::select(x.less(L::splat(0.0)), L::splat(0.0), L::splat(PI));
    Estimate::within(5.0, L::select(steep, p.mul_add(L::splat(-2.0), edge), p + L::splat(FRAC_PI_2)))
}

/// Turning by 0, pi / 4 or pi / 2 leaves a tangent `t` of at most `tan(pi / 8)`, within 3 u.
///
/// The tail is at most 0.06 of `atan t` and within 10 u, and the sum costs u: 4.6 u. The turn is at
/// most twice the result and `atan t` at most the result, which adds 0.8 u + u.
#[inline(always)]
pub fn atan<L: Floats>(x: L) -> Estimate<L> {
    let (a, one) = (x.abs(), L::splat(1.0));
    let (flat, steep) = (a.less(L::splat(SQRT_2 - 1.0)), L::splat(SQRT_2 + 1.0).less(a));
    let rise = L::select(flat, a, L::select(steep, -one, a - one));
    let run = L::select(flat, one, L::select(steep, a, a + one));
    let turn = L::select(flat, L::splat(0.0), L::select(steep, L::splat(FRAC_PI_2), L::splat(FRAC_PI_4)));
    let t = rise / run;
    let z = t * t;
    Estimate::within(6.5, turn + (t * z).mul_add(evaluate(&ATAN, z), t)).signed_as(x)
}
