//! Enclosures of any precision, as a midpoint and a radius.
//!
//! Each operation works out the midpoint exactly or in integers, and adds what it drops to the radius. One that may be
//! undefined or unbounded on its operand gives `None`.

mod elementary;
mod magnitude;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

pub use magnitude::Magnitude;
use newton_core::arithmetic::Interval;
use num_bigint::{BigInt, Sign};
use num_traits::{ToPrimitive, Zero};

use crate::graph::Rational;

/// A midpoint keeps so many bits below its radius.
const GUARD: i64 = 40;

/// The reals within `radius` of `mantissa * 2^exponent`.
#[derive(Clone, Debug)]
pub struct Ball {
    mantissa: BigInt,
    exponent: i64,
    radius: Magnitude,
    /// The bits that a result keeps: the greatest number of any operand.
    precision: u32,
}

/// The greatest float that is at most `mantissa * 2^exponent`.
pub(crate) fn float_below(mantissa: &BigInt, exponent: i64) -> f64 {
    let dropped = (mantissa.bits() as i64 - 53).max(-1074 - exponent).max(0);
    // The shift rounds down, and leaves an integer that is a float at this exponent.
    let kept = (mantissa >> dropped.min(mantissa.bits() as i64 + 1)).to_f64().unwrap_or(0.0);
    libm::ldexp(kept, (exponent + dropped).min(2000) as i32).min(f64::MAX)
}

impl Ball {
    /// Zero, exactly.
    pub const ZERO: Self =
        Self { mantissa: BigInt::ZERO, exponent: 0, radius: Magnitude::ZERO, precision: 64 };

    /// Holds all within `radius` of `mantissa * 2^exponent`.
    pub fn new(mut mantissa: BigInt, mut exponent: i64, mut radius: Magnitude, precision: u32) -> Self {
        let bits = mantissa.bits() as i64;
        let dropped = (bits - i64::from(precision)).max(radius.exponent() - GUARD - exponent).min(bits);
        if dropped > 0 {
            exponent += dropped;
            if mantissa.trailing_zeros().is_some_and(|zeros| (zeros as i64) < dropped) {
                radius = radius + Magnitude::power_of_two(exponent);
            }
            mantissa >>= dropped;
        }
        Self { exponent: if mantissa.is_zero() { 0 } else { exponent }, mantissa, radius, precision }
    }

    /// An integer, exactly.
    pub fn integer(value: i64) -> Self {
        Self { mantissa: value.into(), ..Self::ZERO }
    }

    /// A magnitude, exactly.
    pub fn of_magnitude(value: Magnitude) -> Self {
        let (mantissa, exponent) = value.parts();
        Self { exponent, ..Self::integer(mantissa) }
    }

    /// A finite float, exactly.
    pub fn of_float(value: f64) -> Self {
        let size = Self::of_magnitude(Magnitude::new(value, 0));
        if value < 0.0 { -&size } else { size }
    }

    /// Holds an interval, if that is bounded.
    pub fn of_interval(x: Interval) -> Option<Self> {
        let radius = (x - Interval::point(x.mid())).magnitude();
        (!x.is_empty() && x.is_bounded()).then(|| Self::of_float(x.mid()).widened(Magnitude::new(radius, 0)))
    }

    /// Holds a rational.
    pub fn of_rational(value: &Rational, precision: u32) -> Self {
        let (numerator, denominator) = value.parts();
        Self::of_quotient(&numerator, &denominator, precision)
    }

    /// Holds the quotient of two integers, of which the second is not zero.
    pub fn of_quotient(numerator: &BigInt, denominator: &BigInt, precision: u32) -> Self {
        let shift = (i64::from(precision) + 2 + denominator.bits() as i64 - numerator.bits() as i64).max(0);
        let dividend = numerator << shift;
        let quotient = &dividend / denominator;
        let is_exact = &quotient * denominator == dividend;
        let zeros = if is_exact { quotient.trailing_zeros().unwrap_or(0) as i64 } else { 0 };
        let radius = if is_exact { Magnitude::ZERO } else { Magnitude::power_of_two(-shift) };
        Self::new(quotient >> zeros, zeros - shift, radius, precision)
    }

    /// About what a product and a sum cost at this precision, in counted work.
    pub fn work(precision: u32) -> u64 {
        let words = u64::from(precision / 64);
        70 + 3 * words + words * words / 3
    }

    /// The same reals, for operations that keep so many bits.
    #[must_use]
    pub fn with_precision(&self, precision: u32) -> Self {
        Self::new(self.mantissa.clone(), self.exponent, self.radius, precision)
    }

    /// With a radius that is greater by `more`.
    #[must_use]
    pub fn widened(self, more: Magnitude) -> Self {
        Self { radius: self.radius + more, ..self }
    }

    /// Its midpoint, exactly.
    #[must_use]
    pub fn mid(&self) -> Self {
        Self { radius: Magnitude::ZERO, ..self.clone() }
    }

    /// Its radius.
    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero() && self.radius.is_zero()
    }

    /// At least the size of its midpoint.
    pub fn size(&self) -> Magnitude {
        Magnitude::around(&self.mantissa, self.exponent)[1]
    }

    /// At least the size of every member.
    pub fn magnitude(&self) -> Magnitude {
        self.size() + self.radius
    }

    /// At most the size of every member.
    pub fn mignitude(&self) -> Magnitude {
        Magnitude::around(&self.mantissa, self.exponent)[0].less(self.radius)
    }

    /// How all its members compare with zero, if they are seen to agree.
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || !self.mignitude().is_zero())
            .then(|| self.mantissa.sign().cmp(&Sign::NoSign))
    }

    /// The floats on either side of its midpoint.
    fn mid_enclosure(&self) -> Interval {
        Interval::raw(
            float_below(&self.mantissa, self.exponent),
            -float_below(&-&self.mantissa, self.exponent),
        )
    }

    /// Holds it.
    pub fn enclosure(&self) -> Interval {
        let radius = self.radius.enclosure().sup();
        self.mid_enclosure() + Interval::raw(-radius, radius)
    }

    /// Lies in it, and may be empty.
    pub fn interior(&self) -> Interval {
        let (mid, radius) = (self.mid_enclosure(), Interval::point(self.radius.enclosure().inf()));
        Interval::try_new((mid - radius).sup(), (mid + radius).inf()).unwrap_or(Interval::EMPTY)
    }

    /// Whether it is seen to lie in another.
    pub fn is_inside(&self, other: &Self) -> bool {
        (self - &other.mid()).magnitude() <= other.radius
    }

    /// `self * 2^by`
    #[must_use]
    pub fn shifted(&self, by: i64) -> Self {
        Self { exponent: self.exponent + by, radius: self.radius.shifted(by), ..self.clone() }
    }

    /// The greatest integer that is at most its midpoint times `2^by`.
    pub fn floor_of_mid(&self, by: i64) -> BigInt {
        let shift = self.exponent + by;
        if shift < 0 { &self.mantissa >> -shift } else { &self.mantissa << shift }
    }

    /// `1 / self`. Over the ball, the reciprocal differs from `1 / m` by at most `r / (|m| (|m| - r))`.
    pub fn recip(&self) -> Option<Self> {
        let least = Some(self.mignitude()).filter(|least| !least.is_zero())?;
        let mid = Self::of_quotient(&1.into(), &self.mantissa, self.precision).shifted(-self.exponent);
        let spread = self.radius * mid.magnitude() / least;
        Some(mid.widened(spread))
    }

    /// The quotient by an integer that is not zero.
    #[must_use]
    pub fn divided(&self, by: u32) -> Self {
        let shift = (i64::from(self.precision) + 32 - self.mantissa.bits() as i64).max(0);
        let ulp = if self.mantissa.is_zero() {
            Magnitude::ZERO
        } else {
            Magnitude::power_of_two(self.exponent - shift)
        };
        let radius = self.radius / Magnitude::new(by.into(), 0) + ulp;
        Self::new((&self.mantissa << shift) / by, self.exponent - shift, radius, self.precision)
    }

    /// The sum of some products. Their midpoints are added on one scale, with one rounding each.
    pub fn dot(pairs: &[(&Self, &Self)]) -> Self {
        let (mut top, mut bottom, mut precision, mut radius) =
            (i64::MIN / 4, i64::MAX / 8, 64, Magnitude::ZERO);
        for (a, b) in pairs {
            precision = precision.max(a.precision).max(b.precision);
            if !(a.radius.is_zero() && b.radius.is_zero()) {
                radius = radius + a.magnitude() * b.radius + b.size() * a.radius;
            }
            if !(a.mantissa.is_zero() || b.mantissa.is_zero()) {
                let exponent = a.exponent + b.exponent;
                top = top.max(exponent + (a.mantissa.bits() + b.mantissa.bits()) as i64);
                bottom = bottom.min(exponent);
            }
        }
        let scale = bottom.max(top - i64::from(precision) - GUARD).max(radius.exponent() - GUARD);
        let (mut sum, mut roundings) = (BigInt::ZERO, 0.0);
        for (a, b) in pairs.iter().filter(|(a, b)| !(a.mantissa.is_zero() || b.mantissa.is_zero())) {
            let (product, shift) = (&a.mantissa * &b.mantissa, a.exponent + b.exponent - scale);
            sum += if shift < 0 { product >> -shift } else { product << shift };
            roundings += f64::from(shift < 0);
        }
        Self::new(sum, scale, radius + Magnitude::new(roundings, scale), precision)
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { mantissa: -&self.mantissa, ..*self }
    }
}

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: Self) -> Ball {
        let precision = self.precision.max(other.precision);
        let (low, high) = if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let gap = high.exponent - low.exponent;
        if high.mantissa.is_zero() {
            Ball { precision, radius: low.radius + high.radius, ..low.clone() }
        } else if low.mantissa.is_zero() || gap > i64::from(precision) + low.mantissa.bits() as i64 + GUARD {
            Ball { precision, radius: low.magnitude() + high.radius, ..high.clone() }
        } else {
            Ball::new(
                (&high.mantissa << gap) + &low.mantissa,
                low.exponent,
                low.radius + high.radius,
                precision,
            )
        }
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: Self) -> Ball {
        self + &-other
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: Self) -> Ball {
        let radius = self.magnitude() * other.radius + other.size() * self.radius;
        let precision = self.precision.max(other.precision);
        Ball::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent, radius, precision)
    }
}
