//! Inverses of the monotone functions: the inverse function, on the part of the result that is in range.

use core::f64::consts::{FRAC_2_SQRT_PI, LN_10, PI};

use crate::arithmetic::interval::{HALF_PI, RIGHT_HALF, UPPER_HALF};
use crate::arithmetic::{Interval, Intervals, Lanes, Mask, Number};

/// Defines inverses as `name(result, x) = body`.
macro_rules! inverses {
    ($($name:ident($result:ident, $x:ident) $body:block)*) => {$(
        #[inline(always)]
        pub(in crate::arithmetic::lanes) fn $name<L: Lanes>($result: Intervals<L>, $x: Intervals<L>) -> Intervals<L> $body
    )*};
}

inverses! {
    exp(result, x) {
        if covers(result, Interval::NON_NEGATIVE) {
            return x;
        }
        x.intersect(result.ln()).empty_where(result.sup.less_equal(L::splat(0.0)))
    }

    exp2(result, x) {
        x.intersect(result.log2()).empty_where(result.sup.less_equal(L::splat(0.0)))
    }

    ln(result, x) {
        if covers(result, Interval::ENTIRE) {
            return x.intersect(Intervals::splat(Interval::NON_NEGATIVE));
        }
        x.intersect(result.exp())
    }

    log2(result, x) {
        x.intersect(result.exp2())
    }

    log10(result, x) {
        x.intersect((result * Intervals::literal(LN_10, LN_10.next_down(), LN_10.next_up())).exp())
    }

    asin(result, x) {
        x.intersect(result.clamp(RIGHT_HALF).sin()).empty_where(misses(result, RIGHT_HALF))
    }

    acos(result, x) {
        x.intersect(result.clamp(UPPER_HALF).cos()).empty_where(misses(result, UPPER_HALF))
    }

    atan(result, x) {
        // These are the floats of the range. An end beyond them bounds nothing.
        let range = Interval::raw(-HALF_PI.inf(), HALF_PI.inf());
        let (edge, any) = (L::splat(range.sup()), L::splat(f64::INFINITY));
        let tangent = result.clamp(range).tan();
        let bounds = Intervals {
            neg_inf: L::select(edge.less(result.neg_inf), any, tangent.neg_inf),
            sup: L::select(edge.less(result.sup), any, tangent.sup),
        };
        x.intersect(bounds).empty_where(misses(result, range))
    }

    sinh(result, x) {
        x.intersect(result.asinh())
    }

    cosh(result, x) {
        super::abs(result.acosh(), x).empty_where(result.sup.less(L::splat(1.0)))
    }

    tanh(result, x) {
        x.intersect(result.atanh()).empty_where(L::splat(1.0).less_equal(result.mignitude()))
    }

    asinh(result, x) {
        x.intersect(result.sinh())
    }

    acosh(result, x) {
        x.intersect(result.clamp(Interval::NON_NEGATIVE).cosh()).empty_where(result.sup.less(L::splat(0.0)))
    }

    atanh(result, x) {
        x.intersect(result.tanh())
    }

    erf(result, x) {
        let mut bounds = result;
        for end in bounds.neg_inf.lanes_mut().iter_mut().chain(bounds.sup.lanes_mut()) {
            *end = erf_inverse_up(*end);
        }
        x.intersect(bounds).empty_where(L::splat(1.0).less_equal(result.mignitude()))
    }
}

/// Whether no lane of `result` leaves out any of `range`. Empty lanes do not count.
#[inline(always)]
pub(super) fn covers<L: Lanes>(result: Intervals<L>, range: Interval) -> bool {
    let range = Intervals::<L>::splat(range);
    let short = result.neg_inf.less(range.neg_inf) | result.sup.less(range.sup);
    !(short & !result.is_empty()).any()
}

#[inline(always)]
pub(super) fn misses<L: Lanes>(result: Intervals<L>, range: Interval) -> L::Mask {
    result.intersect(Intervals::splat(range)).is_empty()
}

/// At least every `x` with `erf(x) <= y`.
fn erf_inverse_up(y: f64) -> f64 {
    // Aim past `y` by more than the width of an enclosure of `erf`.
    let target = y + y.abs() * (32.0 * f64::EPSILON);
    if target.abs() >= 1.0 || target.is_nan() {
        return f64::INFINITY;
    }
    // `erf(x)^2` is close to `1 - exp(-x^2 (4 / pi + a x^2) / (1 + a x^2))`, which a quadratic inverts.
    const A: f64 = 0.147;
    let logarithm = libm::log1p(-target * target);
    let half = 2.0 / (PI * A) + 0.5 * logarithm;
    let mut x = libm::sqrt((libm::sqrt(half * half - logarithm / A) - half).abs()).copysign(target);
    for _ in 0..5 {
        x -= (libm::erf(x) - target) / (FRAC_2_SQRT_PI * libm::exp(-x * x));
    }
    // Newton's method only proposes; the enclosure decides.
    if x.is_finite() && Interval::point(x).erf().inf() >= y { x } else { f64::INFINITY }
}
