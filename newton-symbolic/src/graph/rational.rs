//! Exact rational numbers, and the floats that enclose them.
//!
//! Cargo builds macros unoptimised, so numbers that fit machine words never touch the big-integer crate.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use newton_core::arithmetic::Interval;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// An exact rational number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Form);

/// In lowest terms with a positive denominator, and `Big` only if it must be: each number has one form.
#[derive(Clone)]
enum Form {
    /// The numerator is never `i64::MIN`, so that it can be negated.
    Small(i64, i64),
    Big(Arc<BigRational>),
}

use Form::{Big, Small};

// The crate's own equality and hash allow for fractions that are not in lowest terms, and take a division for each
// term of the continued fraction.
impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Small(a, b), Small(c, d)) => a == c && b == d,
            (Big(a), Big(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            _ => false,
        }
    }
}

impl Eq for Form {}

impl Hash for Form {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Small(numerator, denominator) => (numerator, denominator).hash(state),
            Big(value) => (value.numer(), value.denom()).hash(state),
        }
    }
}

impl Rational {
    /// `digits × 10^exponent`, if `digits` is a decimal integer.
    pub fn decimal(digits: &str, exponent: i32) -> Option<Self> {
        let mantissa = match digits.parse::<i64>() {
            Ok(small) => Self::from(small),
            Err(_) => Self::from_big(BigRational::from_integer(digits.parse().ok()?)),
        };
        Some(if exponent == 0 { mantissa } else { &mantissa * &Self::from(10).pow(exponent) })
    }

    /// The value of a finite float.
    pub fn from_float(value: f64) -> Option<Self> {
        BigRational::from_float(value).map(Self::from_big)
    }

    /// The quotient of two integers, of which the second is not 0.
    pub fn of_parts(numerator: BigInt, denominator: BigInt) -> Self {
        Self::from_big(BigRational::new(numerator, denominator))
    }

    fn from_big(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) if numerator != i64::MIN => {
                Self(Small(numerator, denominator))
            }
            _ => Self(Big(Arc::new(value))),
        }
    }

    fn reduced(numerator: i128, denominator: i128) -> Self {
        let (mut divisor, mut rest) = (numerator.unsigned_abs(), denominator.unsigned_abs());
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let divisor = if denominator < 0 { -(divisor as i128) } else { divisor as i128 };
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        const MOST: i128 = i64::MAX as i128;
        if numerator.unsigned_abs() <= MOST as u128 && denominator <= MOST {
            Self(Small(numerator as i64, denominator as i64))
        } else {
            Self(Big(Arc::new(BigRational::new_raw(numerator.into(), denominator.into()))))
        }
    }

    fn big(&self) -> BigRational {
        match &self.0 {
            Small(numerator, denominator) => BigRational::new_raw((*numerator).into(), (*denominator).into()),
            Big(value) => BigRational::clone(value),
        }
    }

    /// The numerator and the positive denominator, in lowest terms.
    pub fn parts(&self) -> (BigInt, BigInt) {
        self.big().into_raw()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1, 1))
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        self.sign() < 0
    }

    /// Whether the denominator is 1.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, denominator) => *denominator == 1,
            Big(value) => value.is_integer(),
        }
    }

    /// The value, if it is an integer that fits.
    pub fn integer(&self) -> Option<i64> {
        match self.0 {
            Small(numerator, 1) => Some(numerator),
            _ => None,
        }
    }

    /// -1, 0 or 1.
    pub fn sign(&self) -> i64 {
        match &self.0 {
            Small(numerator, _) => numerator.signum(),
            Big(value) if value.is_negative() => -1,
            Big(_) => 1,
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest integer that is not above this.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Small(numerator, denominator) => Self::from(numerator.div_euclid(*denominator)),
            Big(value) => Self::from_big(value.floor()),
        }
    }

    /// The power. Like division, it panics if it divides by zero.
    pub fn pow(&self, exponent: i32) -> Self {
        if let Small(numerator, denominator) = self.0
            && let Some(numerator) = i128::from(numerator).checked_pow(exponent.unsigned_abs())
            && let Some(denominator) = i128::from(denominator).checked_pow(exponent.unsigned_abs())
            && numerator != i128::MIN
            && numerator != 0
        {
            return if exponent < 0 {
                Self::reduced(denominator, numerator)
            } else {
                Self::reduced(numerator, denominator)
            };
        }
        Self::from_big(self.big().pow(exponent))
    }

    /// The length in bits of the numerator or of the denominator, whichever is longer.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(numerator, denominator) => {
                u64::from(64 - (numerator.unsigned_abs() | *denominator as u64).leading_zeros())
            }
            Big(value) => value.numer().bits().max(value.denom().bits()),
        }
    }

    /// The work of one exact operation on numbers of so many bits: reducing a fraction is quadratic in them.
    pub fn cost(bits: u64) -> u64 {
        if bits < 64 { 0 } else { bits / 8 + bits * bits / 8192 }
    }

    /// The tightest interval of floats around this.
    pub fn enclosure(&self) -> Interval {
        match self.as_floats() {
            Some((integer, 1.0)) => Interval::point(integer),
            Some((numerator, denominator)) => Interval::point(numerator) / Interval::point(denominator),
            None => {
                let [toward_zero, _, away] = self.rounded_magnitudes();
                if self.is_negative() {
                    Interval::raw(-away, -toward_zero)
                } else {
                    Interval::raw(toward_zero, away)
                }
            }
        }
    }

    /// The nearest float; ties go to the even one.
    pub fn nearest(&self) -> f64 {
        match self.as_floats() {
            Some((numerator, denominator)) => numerator / denominator,
            None => self.rounded_magnitudes()[1] * self.sign() as f64,
        }
    }

    /// The numerator and denominator, if both are floats exactly.
    fn as_floats(&self) -> Option<(f64, f64)> {
        match self.0 {
            Small(numerator, denominator) if self.bits() <= 53 => {
                Some((numerator as f64, denominator as f64))
            }
            _ => None,
        }
    }

    /// The magnitude of a number other than 0, rounded down, to nearest and up.
    fn rounded_magnitudes(&self) -> [f64; 3] {
        let (numerator, denominator) = self.parts();
        let (numerator, denominator) = (numerator.into_parts().1, denominator.into_parts().1);
        let over_power_of_two = |exponent: i64| -> (BigUint, BigUint) {
            (&numerator << (-exponent).max(0), &denominator << exponent.max(0))
        };
        let estimate = numerator.bits() as i64 - denominator.bits() as i64;
        let (top, bottom) = over_power_of_two(estimate);
        let exponent = (estimate - i64::from(top < bottom)).max(-1022);
        if exponent > 1023 {
            return [f64::MAX, f64::INFINITY, f64::INFINITY];
        }
        let (top, bottom) = over_power_of_two(exponent - 52);
        let ulps = (&top / &bottom).iter_u64_digits().next().unwrap_or(0);
        let rest = top % &bottom;
        // A normal number's leading bit carries into the exponent field; a subnormal has none.
        let down = (((exponent + 1022) as u64) << 52) + ulps;
        let up = down + u64::from(!rest.is_zero());
        let nearest = match (rest << 1u8).cmp(&bottom) {
            Ordering::Less => down,
            Ordering::Equal => down + (down & 1),
            Ordering::Greater => up,
        };
        [down, nearest, up].map(f64::from_bits)
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        if value == i64::MIN { Self::reduced(value.into(), 1) } else { Self(Small(value, 1)) }
    }
}

/// Implements an operator from its formula on `a / b` and `c / d`, which cannot overflow 128 bits.
macro_rules! operator {
    ($Trait:ident $method:ident |$a:ident, $b:ident, $c:ident, $d:ident| $numerator:expr, $denominator:expr) => {
        impl $Trait for &Rational {
            type Output = Rational;

            fn $method(self, other: Self) -> Rational {
                if let (&Small($a, $b), &Small($c, $d)) = (&self.0, &other.0) {
                    let ($a, $b, $c, $d) = ($a as i128, $b as i128, $c as i128, $d as i128);
                    let denominator = $denominator;
                    assert!(denominator != 0, "a rational is divided by zero");
                    return Rational::reduced($numerator, denominator);
                }
                Rational::from_big(self.big().$method(other.big()))
            }
        }
    };
}

operator!(Add add |a, b, c, d| a * d + c * b, b * d);
operator!(Sub sub |a, b, c, d| a * d - c * b, b * d);
operator!(Mul mul |a, b, c, d| a * c, b * d);
operator!(Div div |a, b, c, d| a * d, b * c);

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        match &self.0 {
            Small(numerator, denominator) => Rational(Small(-numerator, *denominator)),
            Big(_) => Rational::from_big(-self.big()),
        }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (&Small(a, b), &Small(c, d)) = (&self.0, &other.0) {
            return (a as i128 * d as i128).cmp(&(c as i128 * b as i128));
        }
        // The crate compares by continued fractions, which recurses once for each term.
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As `n` or `n/d`.
impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(numerator, 1) => write!(formatter, "{numerator}"),
            Small(numerator, denominator) => write!(formatter, "{numerator}/{denominator}"),
            Big(value) => write!(formatter, "{value}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
