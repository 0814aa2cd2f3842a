//! Closed sets of reals with float ends, as in the set-based flavour of IEEE 1788.

mod algebraic;
mod arithmetic;
mod decimal;
mod display;
mod exponential;
mod integer;
pub mod round;
#[cfg(feature = "serde")]
pub mod stored;
mod trigonometric;

pub use arithmetic::divide_extended;
pub(super) use arithmetic::{product, quotient};
pub use display::certain_digits;

use super::estimate::Estimate;
use super::vector::Portable;
use crate::arithmetic::float::{greater, lesser};

/// A closed, connected set of real numbers: empty, bounded, or unbounded on either side.
///
/// An operation returns an interval that holds its value at every point of the operands where it
/// is defined. `+`, `-`, `*`, `/` and `sqrt` return the narrowest such interval, so an exact result
/// stays exact. An infinite end is not a member, so zero times any interval is zero.
/// The default is zero.
///
/// ```
/// # use newton_core::arithmetic as newton;
/// let x = newton::Interval::new(1.0, 2.0);
/// assert_eq!(x * x - 1.0, newton::Interval::new(0.0, 3.0));
/// ```
#[derive(Clone, Copy, Default, PartialEq)]
#[must_use]
#[repr(C)]
pub struct Interval {
    // Neither end is NaN. Either `inf <= sup`, `inf < +inf` and `sup > -inf`, or this is `EMPTY`.
    // The sign of a zero means nothing.
    pub(super) inf: f64,
    pub(super) sup: f64,
}

/// Why two floats are not the ends of an [`Interval`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IntervalError {
    /// An end is NaN.
    NotANumber,
    /// The lower end is above the upper one.
    Reversed,
    /// Both ends are the same infinity, which is no real number.
    Infinite,
}

impl IntervalError {
    const fn message(self) -> &'static str {
        match self {
            Self::NotANumber => "an end of the interval is NaN",
            Self::Reversed => "the interval's lower end is above its upper end",
            Self::Infinite => "both ends of the interval are the same infinity",
        }
    }
}

impl core::error::Error for IntervalError {}

impl Interval {
    /// The set with no member. Its `inf()` is `+inf` and its `sup()` is `-inf`.
    pub const EMPTY: Self = Self::raw(f64::INFINITY, f64::NEG_INFINITY);
    /// The whole real line.
    pub const ENTIRE: Self = Self::raw(f64::NEG_INFINITY, f64::INFINITY);

    #[doc(hidden)]
    pub const ZERO: Self = Self::raw(0.0, 0.0);
    #[doc(hidden)]
    pub const ONE: Self = Self::raw(1.0, 1.0);
    #[doc(hidden)]
    pub const UNIT: Self = Self::raw(-1.0, 1.0);
    #[doc(hidden)]
    pub const NON_NEGATIVE: Self = Self::raw(0.0, f64::INFINITY);
    pub(crate) const FROM_ONE: Self = Self::raw(1.0, f64::INFINITY);

    /// The reals from `inf` to `sup`.
    ///
    /// # Panics
    ///
    /// Where [`try_new`](Self::try_new) returns an error.
    #[track_caller]
    pub const fn new(inf: f64, sup: f64) -> Self {
        match Self::try_new(inf, sup) {
            Ok(interval) => interval,
            Err(error) => panic!("{}", error.message()),
        }
    }

    /// The reals from `inf` to `sup`.
    ///
    /// # Errors
    ///
    /// If an end is NaN, the ends are reversed, or both are the same infinity.
    pub const fn try_new(inf: f64, sup: f64) -> Result<Self, IntervalError> {
        if inf.is_nan() || sup.is_nan() {
            Err(IntervalError::NotANumber)
        } else if inf > sup {
            Err(IntervalError::Reversed)
        } else if inf == f64::INFINITY || sup == f64::NEG_INFINITY {
            Err(IntervalError::Infinite)
        } else {
            Ok(Self::raw(inf, sup))
        }
    }

    /// Takes the ends unchecked.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn raw(inf: f64, sup: f64) -> Self {
        Self { inf, sup }
    }

    /// The set of `value` alone. An infinity gives all that lies beyond the last float on its side,
    /// and NaN the whole line, so that a failed computation excludes nothing.
    #[inline]
    pub const fn point(value: f64) -> Self {
        if value.is_nan() {
            Self::ENTIRE
        } else {
            Self::raw(lesser(value, f64::MAX), greater(value, f64::MIN))
        }
    }

    /// The lower end.
    #[inline(always)]
    #[must_use]
    pub const fn inf(self) -> f64 {
        self.inf
    }

    /// The upper end.
    #[inline(always)]
    #[must_use]
    pub const fn sup(self) -> f64 {
        self.sup
    }

    /// Whether the set has no member.
    #[inline(always)]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.inf > self.sup
    }

    /// Whether the set reaches neither infinity. The empty set is bounded.
    #[inline]
    #[must_use]
    pub const fn is_bounded(self) -> bool {
        self.inf > f64::NEG_INFINITY && self.sup < f64::INFINITY
    }

    /// A finite member near the middle, an infinite end counting as the last float; NaN if empty.
    #[inline]
    #[must_use]
    pub const fn mid(self) -> f64 {
        if self.is_empty() {
            return f64::NAN;
        }
        let middle = 0.5 * greater(self.inf, f64::MIN) + 0.5 * lesser(self.sup, f64::MAX);
        // Halving a subnormal may round it out of the interval.
        lesser(greater(middle, self.inf), self.sup)
    }

    /// `sup - inf`, rounded up; zero if empty.
    #[inline]
    #[must_use]
    pub fn width(self) -> f64 {
        greater(round::sub_up(self.sup, self.inf), 0.0)
    }

    /// The greatest absolute value of a member; zero if empty.
    #[inline]
    #[must_use]
    pub const fn magnitude(self) -> f64 {
        greater(greater(-self.inf, self.sup), 0.0)
    }

    /// The least absolute value of a member; infinite if empty.
    #[inline]
    #[must_use]
    pub const fn mignitude(self) -> f64 {
        greater(greater(self.inf, -self.sup), 0.0)
    }

    /// Whether `value` is a member. NaN and the infinities never are.
    #[inline]
    #[must_use]
    pub const fn contains(self, value: f64) -> bool {
        self.inf <= value && value <= self.sup && value.is_finite()
    }

    /// Whether every member is one of `of` too.
    #[inline]
    #[must_use]
    pub const fn is_subset(self, of: Self) -> bool {
        of.inf <= self.inf && self.sup <= of.sup
    }

    /// The narrowest interval that holds both.
    #[inline]
    pub const fn hull(self, other: Self) -> Self {
        Self::raw(lesser(other.inf, self.inf), greater(other.sup, self.sup))
    }

    /// The members of both.
    #[inline]
    pub const fn intersect(self, other: Self) -> Self {
        let common = Self::raw(greater(other.inf, self.inf), lesser(other.sup, self.sup));
        if common.is_empty() { Self::EMPTY } else { common }
    }

    #[inline(always)]
    #[doc(hidden)]
    pub const fn is_point(self) -> bool {
        self.inf == self.sup
    }

    /// The image under a non-decreasing function, given its enclosure `at` a float or an infinity.
    #[inline]
    fn increasing(self, at: impl Fn(f64) -> Self) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let low = at(self.inf);
        if self.is_point() { low } else { Self::raw(low.inf, at(self.sup).sup) }
    }

    #[inline]
    fn estimated(Estimate { value, error }: Estimate<Portable>) -> Self {
        Self::raw(value.0 - error.0, value.0 + error.0)
    }

    /// Encloses `f(x)` by `otherwise`, for a function that is `x + O(x^2)` at zero. So close to zero the square is far
    /// below an ulp, while an estimate might underflow.
    #[inline]
    fn near_identity(x: f64, otherwise: impl FnOnce(Portable) -> Self) -> Self {
        if x.abs() >= 1e-100 {
            otherwise(Portable(x))
        } else if x == 0.0 {
            Self::ZERO
        } else {
            Self::raw(x.next_down(), x.next_up())
        }
    }
}

/// [`Interval::point`].
impl From<f64> for Interval {
    #[inline]
    fn from(value: f64) -> Self {
        Self::point(value)
    }
}

/// Encloses pi. The nearest float is below it.
pub const PI: Interval = Interval::raw(core::f64::consts::PI, core::f64::consts::PI.next_up());
/// Encloses the angles of the right half plane.
pub(crate) const RIGHT_HALF: Interval = Interval::raw(-HALF_PI.sup, HALF_PI.sup);
/// Encloses the angles of the upper half plane.
pub(crate) const UPPER_HALF: Interval = Interval::raw(0.0, PI.sup);
/// Encloses half of pi.
pub const HALF_PI: Interval = Interval::raw(0.5 * PI.inf, 0.5 * PI.sup);
