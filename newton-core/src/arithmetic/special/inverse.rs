//! Narrowing the operand `x` of a special function, given an interval `y` for its value.

use super::{float, point, up_to};
use crate::arithmetic::Interval;

/// The floats in their order, as integers.
fn rank(x: f64) -> i64 {
    let bits = x.abs().to_bits().cast_signed();
    if x < 0.0 { -bits } else { bits }
}

/// Cuts from each end of `x` a part on which the function is proved to miss `y`.
///
/// So many halvings on the `guide`, its value in floats, propose where to cut. That finds the whole part where the
/// function is monotone. Only its `range` on the part decides.
fn shave(
    y: Interval,
    x: Interval,
    halvings: u32,
    guide: &dyn Fn(f64) -> f64,
    range: &dyn Fn(Interval) -> Interval,
) -> Interval {
    if range(x).intersect(y).is_empty() {
        return Interval::EMPTY;
    }
    // The guide aims past `y` by more than an enclosure is wide.
    let margin = |end: f64| 1e-12 * end.abs() + 1e-300;
    let side = |at: f64| match guide(at) {
        value if value < y.inf() - margin(y.inf()) => -1,
        value => i32::from(value > y.sup() + margin(y.sup())),
    };
    let cut = |end: f64, other: f64| {
        let (mut outside, mut inside) = (end.clamp(f64::MIN, f64::MAX), other.clamp(f64::MIN, f64::MAX));
        let own = side(outside);
        if own == 0 {
            return end;
        }
        for _ in 0..halvings {
            // A wide range is halved by its count of floats.
            let by_rank = (rank(outside) >> 1) + (rank(inside) >> 1);
            let by_rank = f64::from_bits(by_rank.unsigned_abs()).copysign(by_rank as f64);
            let is_wide = halvings == EVERY_BIT || (outside - inside).abs() > 1e3;
            let middle = if is_wide { by_rank } else { 0.5 * (outside + inside) };
            *(if side(middle) == own { &mut outside } else { &mut inside }) = middle;
        }
        let part = Interval::raw(end.min(outside), end.max(outside));
        if x.contains(outside) && range(part).intersect(y).is_empty() { outside } else { end }
    };
    x.intersect(Interval::raw(cut(x.inf(), x.sup()), cut(x.sup(), x.inf())))
}

/// The halvings for a guide that is cheap, and for one that costs as much as an enclosure.
const EVERY_BIT: u32 = 64;
const A_FEW_BITS: u32 = 6;

pub fn erfc(y: Interval, x: Interval) -> Interval {
    if y.sup() <= 0.0 || y.inf() >= 2.0 {
        Interval::EMPTY
    } else {
        shave(y, x, EVERY_BIT, &libm::erfc, &Interval::erfc)
    }
}

pub fn normcdf(y: Interval, x: Interval) -> Interval {
    if y.sup() <= 0.0 || y.inf() >= 1.0 {
        return Interval::EMPTY;
    }
    shave(y, x, EVERY_BIT, &float::normcdf, &Interval::normcdf)
}

/// Encloses the values in `y` of a function with the gamma function's poles. The two sides of the first pole are taken
/// apart, since the hull of their values is the whole line.
fn beside_pole(y: Interval, x: Interval, range: fn(Interval) -> Interval) -> Interval {
    let pole = libm::floor(x.inf()) + 1.0;
    if pole <= 0.0 && x.inf() < pole && pole < x.sup() {
        let [below, above] = [Interval::raw(x.inf(), pole), Interval::raw(pole, x.sup())].map(range);
        below.intersect(y).hull(above.intersect(y))
    } else {
        range(x)
    }
}

pub fn gamma(y: Interval, x: Interval) -> Interval {
    if y == Interval::ZERO {
        Interval::EMPTY
    } else {
        shave(y, x, EVERY_BIT, &libm::tgamma, &|x| beside_pole(y, x, Interval::gamma))
    }
}

pub fn ln_gamma(y: Interval, x: Interval) -> Interval {
    shave(y, x, EVERY_BIT, &libm::lgamma, &|x| beside_pole(y, x, Interval::ln_gamma))
}

/// `|sinc x|` is at most `1 / |x|`.
pub fn sinc(y: Interval, x: Interval) -> Interval {
    if y.contains(0.0) {
        return x;
    }
    let x = x.intersect(up_to(point(y.mignitude()).recip()));
    shave(y, x, EVERY_BIT, &float::sinc, &Interval::sinc)
}

pub fn exp_m1(y: Interval, x: Interval) -> Interval {
    x.intersect(y.ln_1p())
}

pub fn ln_1p(y: Interval, x: Interval) -> Interval {
    x.intersect(y.exp_m1())
}

/// Keeps the points that are an integer of `y` plus some `offset`.
fn near_integers(y: Interval, x: Interval, offset: Interval) -> Interval {
    x.intersect(Interval::raw(libm::ceil(y.inf()), libm::floor(y.sup())) + offset)
}

pub fn floor(y: Interval, x: Interval) -> Interval {
    near_integers(y, x, Interval::raw(0.0, 1.0))
}

pub fn ceil(y: Interval, x: Interval) -> Interval {
    near_integers(y, x, Interval::raw(-1.0, 0.0))
}

pub fn round(y: Interval, x: Interval) -> Interval {
    near_integers(y, x, Interval::raw(-0.5, 0.5))
}

/// Keeps all of `x`, for a function that swings too often to gain from more.
pub fn whole(_order: Interval, _: Interval, x: Interval) -> Interval {
    x
}

pub fn bessel_y(_order: Interval, _: Interval, x: Interval) -> Interval {
    x.intersect(Interval::NON_NEGATIVE)
}

pub fn bessel_i(order: Interval, y: Interval, x: Interval) -> Interval {
    shave(y, x, A_FEW_BITS, &|x| float::bessel_i(order.mid(), x), &|x| order.bessel_i(x))
}

pub fn bessel_k(order: Interval, y: Interval, x: Interval) -> Interval {
    if y.sup() <= 0.0 {
        return Interval::EMPTY;
    }
    let guide = |x: f64| float::bessel_k(order.mid(), x.max(f64::MIN_POSITIVE));
    shave(y, x.intersect(Interval::NON_NEGATIVE), A_FEW_BITS, &guide, &|x| order.bessel_k(x))
}
