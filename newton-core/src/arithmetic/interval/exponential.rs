//! Exponentials, logarithms, real powers, the hyperbolic functions and `erf`.
//!
//! Each is monotone, or so in each argument, and takes its extremes at the ends.

use super::Interval;
use crate::arithmetic::estimate::Estimate;
use crate::arithmetic::estimate::exponential::{self, Power};
use crate::arithmetic::estimate::power::{self, EXP_LIMIT};
use crate::arithmetic::float;
use crate::arithmetic::vector::Portable;

/// This many doublings make any subnormal float normal.
const DOUBLINGS: i32 = 54;

impl Interval {
    /// `e^self`.
    pub fn exp(self) -> Self {
        self.increasing(|x| if x == 0.0 { Self::ONE } else { scaled_exp(x, 0) })
    }

    /// `2^self`.
    pub fn exp2(self) -> Self {
        self.increasing(|x| {
            let power = Power::of_two(Portable(x.clamp(-1100.0, 1100.0)));
            scaled(power.significand().exact_where(x == power.exponent().0), power.exponent().0 as i32)
        })
    }

    /// `e^self - 1`, with no loss of digits near zero.
    pub fn exp_m1(self) -> Self {
        // The enclosure at -700 reaches -1.
        let at = |x: f64| match x {
            700.0.. => scaled_exp(x, 0) - 1.0,
            _ => Self::near_identity(x.max(-700.0), |x| Self::estimated(exponential::exp_m1(x))),
        };
        self.increasing(at).intersect(Self::raw(-1.0, f64::INFINITY))
    }

    /// `ln(1 + x)` of the members above -1, with no loss of digits near zero.
    pub fn ln_1p(self) -> Self {
        let at = |x| Self::near_identity(x, |x| Self::estimated(exponential::ln_1p(x)));
        let above = if self.sup > -1.0 { self } else { Self::EMPTY };
        above.increasing(|x| if x > -1.0 && x.is_finite() { at(x) } else { Self::ENTIRE })
    }

    /// The natural logarithms of the positive members.
    pub fn ln(self) -> Self {
        self.logarithms(|x| Self::estimated(exponential::ln(x)))
    }

    /// The logarithms to base 2 of the positive members.
    pub fn log2(self) -> Self {
        self.logarithms(|x| match exponential::split(x) {
            (exponent, Portable(1.0)) => Self::point(exponent.0),
            _ => Self::estimated(exponential::log2(x)),
        })
    }

    /// The logarithms to base 10 of the positive members.
    pub fn log10(self) -> Self {
        self.logarithms(|x| {
            let logarithm = exponential::log10(x);
            match (logarithm.value.0 + 0.5) as i32 {
                // These powers of ten are floats, and so is every product on the way to them.
                n @ 0..=22 if float::powi(10.0, n) == x.0 => Self::point(f64::from(n)),
                _ => Self::estimated(logarithm),
            }
        })
    }

    /// The image of the positive members under a logarithm, given its enclosure `at` a normal float.
    #[inline]
    fn logarithms(self, at: impl Fn(Portable) -> Self) -> Self {
        let positive = if self.sup > 0.0 { self.intersect(Self::NON_NEGATIVE) } else { Self::EMPTY };
        positive.increasing(|x| match x {
            f64::MIN_POSITIVE..=f64::MAX => at(Portable(x)),
            0.0 | f64::INFINITY => Self::ENTIRE,
            _ => at(Portable(x * two_to(DOUBLINGS))) - at(Portable(two_to(DOUBLINGS))),
        })
    }

    /// `x^y` for the members with `x > 0`, or `x = 0` and `y > 0`.
    pub fn powf(self, exponent: Self) -> Self {
        let base = self.intersect(Self::NON_NEGATIVE);
        if base.is_empty() || exponent.is_empty() {
            return Self::EMPTY;
        }
        if base == Self::ZERO {
            return if exponent.sup > 0.0 { Self::ZERO } else { Self::EMPTY };
        }
        let low = real_powers(base.inf, exponent);
        if base.is_point() { low } else { low.hull(real_powers(base.sup, exponent)) }
    }

    /// The hyperbolic sines.
    pub fn sinh(self) -> Self {
        self.increasing(|x| match x {
            ..-709.0 => -scaled_exp(-x, -1),
            709.0.. => scaled_exp(x, -1),
            _ => Self::near_identity(x, |x| Self::estimated(exponential::sinh(x))),
        })
    }

    /// The hyperbolic cosines.
    pub fn cosh(self) -> Self {
        let at =
            |x| if x < 700.0 { Self::estimated(exponential::cosh(Portable(x))) } else { scaled_exp(x, -1) };
        self.abs().increasing(at).intersect(Self::FROM_ONE)
    }

    /// The hyperbolic tangents.
    pub fn tanh(self) -> Self {
        // The enclosure at 20 reaches 1.
        let at =
            |x: f64| Self::near_identity(x.clamp(-20.0, 20.0), |x| Self::estimated(exponential::tanh(x)));
        self.increasing(at).intersect(Self::UNIT)
    }

    /// The inverse hyperbolic sines.
    pub fn asinh(self) -> Self {
        let at = |x| Self::near_identity(x, |x| Self::estimated(exponential::asinh(x)));
        self.increasing(|x| if x.is_finite() { at(x) } else { Self::ENTIRE })
    }

    /// The inverse hyperbolic cosines of the members from 1 on.
    pub fn acosh(self) -> Self {
        let at = |x| Self::estimated(exponential::acosh(Portable(x)));
        self.intersect(Self::FROM_ONE).increasing(|x| if x.is_finite() { at(x) } else { Self::ENTIRE })
    }

    /// The inverse hyperbolic tangents of the members strictly between -1 and 1.
    pub fn atanh(self) -> Self {
        if self.mignitude() >= 1.0 {
            return Self::EMPTY;
        }
        let at = |x| Self::near_identity(x, |x| Self::estimated(exponential::atanh(x)));
        self.increasing(|x| if x.abs() < 1.0 { at(x) } else { Self::ENTIRE })
    }

    /// The error function.
    pub fn erf(self) -> Self {
        // The one function that rests on `libm`: docs/internals/arithmetic.md has the evidence that it is within 4 ulps.
        let at = |x| if x == 0.0 { Self::ZERO } else { within_4_ulps(libm::erf(x)) };
        self.increasing(at).intersect(Self::UNIT)
    }
}

/// Floats just below a power of two are half an ulp of those above it apart, so this takes 8 steps to each side.
fn within_4_ulps(x: f64) -> Interval {
    let bits = x.abs().to_bits();
    let size = Interval::raw(f64::from_bits(bits.saturating_sub(8)), f64::from_bits(bits + 8));
    if x < 0.0 { -size } else { size }
}

/// `2^k`, which must be a normal float.
const fn two_to(k: i32) -> f64 {
    f64::from_bits(((1023 + k) as u64) << 52)
}

/// Encloses `2^k significand`, for a significand from 1/2 to 2, and `|k| <= 2000`.
#[inline]
fn scaled(significand: Estimate<Portable>, k: i32) -> Interval {
    let Interval { inf, sup } = Interval::estimated(significand);
    let exactly = |k| Interval::raw(inf * two_to(k), sup * two_to(k));
    if k.abs() <= 1000 { exactly(k) } else { exactly(k / 2) * two_to(k - k / 2) }
}

/// Encloses `2^shift e^x`, or its limit. Past the clamp, the enclosure already holds all that is beyond the floats.
#[inline]
fn scaled_exp(x: f64, shift: i32) -> Interval {
    let power = Power::of_e(Portable(x.clamp(-EXP_LIMIT, EXP_LIMIT)));
    scaled(power.significand(), power.exponent().0 as i32 + shift)
}

fn integer(x: f64) -> Option<i32> {
    Some(x as i32).filter(|&n| f64::from(n) == x)
}

/// Encloses `x^y` for one `x >= 0` and every `y` in `exponent`, with its limits along the edges of a box.
fn real_powers(x: f64, exponent: Interval) -> Interval {
    let doublings = if x < f64::MIN_POSITIVE { DOUBLINGS } else { 0 };
    let logarithm = power::logarithm(x * two_to(doublings), f64::from(-doublings));
    let at = |y: f64| {
        if x == 1.0 || y == 0.0 {
            return Interval::ONE;
        } else if x == 0.0 || x.is_infinite() {
            return Interval::point(if (x > 1.0) == (y > 0.0) { f64::INFINITY } else { 0.0 });
        }
        let (significand, k) = power::power(logarithm, y);
        let enclosure = scaled(significand, k as i32);
        // Roots and products are tight, so a second enclosure by them finds results such as 4^1.5.
        match (integer(y), integer(2.0 * y), integer(4.0 * y)) {
            (Some(n @ -64..=64), ..) => enclosure.intersect(Interval::point(x).powi(n)),
            (_, Some(n @ -64..=64), _) => enclosure.intersect(Interval::point(x).sqrt().powi(n)),
            (.., Some(n @ -64..=64)) => enclosure.intersect(Interval::point(x).sqrt().sqrt().powi(n)),
            _ => enclosure,
        }
    };
    if exponent.is_point() { at(exponent.inf) } else { at(exponent.inf).hull(at(exponent.sup)) }
}
