//! Numbers that are not negative, with the digits of a double and an exponent that does not overflow.

use std::ops::{Add, Div, Mul};

use newton_core::arithmetic::Interval;
use num_bigint::BigInt;

/// `fraction * 2^exponent`, where the fraction is 0, or at least 1/2 and below 1. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude {
    exponent: i64,
    fraction: f64,
}

impl Magnitude {
    /// Zero.
    pub const ZERO: Self = Self { exponent: i64::MIN / 4, fraction: 0.0 };
    /// One.
    pub const ONE: Self = Self::power_of_two(0);

    /// `|value| * 2^exponent` exactly, for a finite value.
    pub fn new(value: f64, exponent: i64) -> Self {
        let (fraction, more) = libm::frexp(value.abs());
        if value == 0.0 { Self::ZERO } else { Self { exponent: exponent + i64::from(more), fraction } }
    }

    /// `2^exponent`
    pub const fn power_of_two(exponent: i64) -> Self {
        Self { exponent: exponent + 1, fraction: 0.5 }
    }

    /// A lower and an upper bound of `|integer| * 2^exponent`.
    pub fn around(integer: &BigInt, exponent: i64) -> [Self; 2] {
        let mut digits = integer.iter_u64_digits();
        let (count, high) = (digits.len() as i64, digits.next_back().unwrap_or(0));
        if count <= 1 && high < 1 << 53 {
            return [Self::new(high as f64, exponent); 2];
        }
        // The further digits are less than 2^-64 of these two, so they and the rounding stay within one float.
        let top = high as f64 + digits.next_back().unwrap_or(0) as f64 / 18_446_744_073_709_551_616.0;
        [top.next_down().next_down(), top.next_up().next_up()]
            .map(|top| Self::new(top, exponent + 64 * (count - 1)))
    }

    /// Whether it is zero.
    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The least `e` such that it is below `2^e`. That of zero is very negative.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// It is exactly this integer, times 2 to the power of the second.
    pub fn parts(self) -> (i64, i64) {
        if self.is_zero() {
            (0, 0)
        } else {
            ((self.fraction * (1_u64 << 53) as f64) as i64, self.exponent - 53)
        }
    }

    /// `self * 2^by`, exactly.
    #[must_use]
    pub fn shifted(self, by: i64) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + by, ..self } }
    }

    /// The greater.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    /// Its fraction on the scale of a number that is at least as large. What is tiny beside that is raised.
    fn beside(self, larger: Self) -> f64 {
        self.fraction * f64::from_bits((1023 - (larger.exponent - self.exponent).min(100) as u64) << 52)
    }

    /// A lower bound of `self - other`, or zero.
    #[must_use]
    pub fn less(self, other: Self) -> Self {
        match () {
            () if other >= self => Self::ZERO,
            () if other.is_zero() => self,
            () => Self::new((self.fraction - other.beside(self)).next_down(), self.exponent),
        }
    }

    /// Encloses it in doubles.
    pub fn enclosure(self) -> Interval {
        match self.exponent {
            _ if self.is_zero() => Interval::ZERO,
            ..-1000 => Interval::raw(0.0, libm::ldexp(1.0, self.exponent.max(-1074) as i32)),
            1025.. => Interval::raw(f64::MAX, f64::INFINITY),
            exponent => Interval::point(libm::ldexp(self.fraction, exponent as i32)),
        }
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (small, large) = if self < other { (self, other) } else { (other, self) };
        if small.is_zero() {
            large
        } else {
            Self::new((large.fraction + small.beside(large)).next_up(), large.exponent)
        }
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.fraction * other.fraction;
        if product == 0.0 { Self::ZERO } else { Self::new(product.next_up(), self.exponent + other.exponent) }
    }
}

/// The divisor is not zero.
impl Div for Magnitude {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = self.fraction / other.fraction;
        if self.is_zero() { self } else { Self::new(quotient.next_up(), self.exponent - other.exponent) }
    }
}

impl std::iter::Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
