//! A real power. `e^(y ln x)` magnifies the error of the logarithm up to 750 times, so that is kept in two floats.

use core::ops::{Add, Mul};

use super::Estimate;
use super::exponential::{LN_2_HIGH, LN_2_LOW, Power, split};
use crate::arithmetic::vector::Portable;

/// Beyond this, `e^x` is above the last float or below the least one, even when it is halved.
pub const EXP_LIMIT: f64 = 750.0;

/// The sum of two floats, of which the second is below an ulp of the first. An operation errs by less than 2^-100
/// of its operands' size, which the bounds here neglect.
#[derive(Clone, Copy)]
pub struct DoubleDouble(f64, f64);

impl DoubleDouble {
    /// Exactly `a + b`, by Knuth's two-sum.
    fn sum(a: f64, b: f64) -> Self {
        let (sum, b_part) = (a + b, (a + b) - a);
        Self(sum, (a - (sum - b_part)) + (b - b_part))
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let Self(sum, error) = Self::sum(self.0, other.0);
        Self::sum(sum, error + (self.1 + other.1))
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    /// Dekker's product: halves of 26 bits multiply exactly.
    fn mul(self, other: Self) -> Self {
        let [(a, a_low), (b, b_low)] = [self.0, other.0].map(|x| {
            let spread = x * f64::from((1 << 27) + 1);
            (spread - (spread - x), x - (spread - (spread - x)))
        });
        let product = self.0 * other.0;
        let error = (a * b - product) + a * b_low + a_low * b + a_low * b_low;
        Self::sum(product, error + (self.0 * other.1 + self.1 * other.0))
    }
}

/// `ln(2^shift x)` for a positive normal `x`, within 0.0012 u.
///
/// `ln m = 2 s (1 + z / 3 + z^2 / 5 + …)` with `s = (m - 1) / (m + 1)` and `z = s^2 <= 0.0295`. The terms from the
/// third on are under 0.00018, and plain floats give them to within 6.5 u.
pub fn logarithm(x: f64, shift: f64) -> DoubleDouble {
    const THIRD: DoubleDouble = DoubleDouble(1.0 / 3.0, f64::EPSILON / 12.0);
    let float = |x: f64| DoubleDouble(x, 0.0);
    let (Portable(k), Portable(m)) = split(Portable(x));
    let quotient = (m - 1.0) / (m + 1.0);
    let remainder = float(m - 1.0) + DoubleDouble::sum(m, 1.0) * float(-quotient);
    let s = DoubleDouble::sum(quotient, remainder.0 / (m + 1.0));
    let z = s * s;
    let rest = (2..13).rev().fold(0.0, |sum, n| sum * z.0 + 1.0 / f64::from(2 * n + 1));
    let series = z * THIRD + DoubleDouble::sum(1.0, z.0 * z.0 * rest);
    DoubleDouble(2.0 * s.0, 2.0 * s.1) * series
        + DoubleDouble::sum((k + shift) * LN_2_HIGH, (k + shift) * LN_2_LOW)
}

/// `e^(y logarithm)`, as a significand and a power of two. The logarithm costs 0.9 u, the exponential of the first
/// float of the product 3 u, and the correction for the second u.
pub fn power(logarithm: DoubleDouble, y: f64) -> (Estimate<Portable>, f64) {
    // No logarithm but zero is below 2^-54, so a clamped exponent still leaves the floats, and nothing overflows.
    let DoubleDouble(high, low) = logarithm * DoubleDouble(y.clamp(-1e21, 1e21), 0.0);
    let (high, low) = if high.abs() < EXP_LIMIT { (high, low) } else { (EXP_LIMIT.copysign(high), 0.0) };
    let power = Power::of_e(Portable(high));
    let significand = power.significand().value;
    (Estimate::within(5.0, significand + significand * Portable(low)), power.exponent().0)
}
