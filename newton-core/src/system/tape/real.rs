//! The numbers in which a tape is walked.

use super::univariate::{Univariate, binary};
use crate::arithmetic::{Function, Function2, Interval, Number, Stepped};

/// A float, or an enclosure of reals. Each method has a default by way of [`Interval`], which a number may sharpen.
pub trait Real: Number {
    /// What an operation costs, in sixteenths of a unit of counted work.
    const WORK: usize;

    /// An interval that holds it.
    fn enclosure(self) -> Interval;

    /// The product with a coefficient, which is most often 1 or -1.
    #[inline]
    fn scaled(self, by: Interval) -> Self {
        match (by.inf(), by.sup()) {
            (1.0, 1.0) => self,
            (-1.0, -1.0) => -self,
            _ => Self::enclosed(by) * self,
        }
    }

    /// The values of a function where it is defined, and whether it is defined and continuous on all of `x`.
    #[inline]
    fn unary(function: Univariate, x: Self) -> (Self, bool) {
        if matches!(function, Univariate::Power(2)) {
            return (x.square(), true);
        }
        let y = function.decorated(x.enclosure());
        (Self::enclosed(y.range), y.continuous)
    }

    /// The same for two operands.
    #[inline]
    fn binary(function: Function2, a: Self, b: Self) -> (Self, bool) {
        let y = binary(function, a.enclosure(), b.enclosure());
        (Self::enclosed(y.range), y.continuous)
    }

    /// The first two derivatives of a function whose values are `y`. One that is not known is the whole line.
    fn derivatives(function: Univariate, x: Self, y: Self) -> [Self; 2] {
        let is_abs = function == Univariate::Function(Function::Abs);
        let unknown = [if is_abs { Interval::UNIT } else { Interval::ENTIRE }, Interval::ENTIRE];
        let both = function.derivatives(x.enclosure(), y.enclosure()).unwrap_or(unknown);
        both.map(|derivative| Self::enclosed(derivative.or_entire()))
    }
}

#[doc(hidden)]
impl Real for Interval {
    const WORK: usize = 24;

    #[inline]
    fn enclosure(self) -> Interval {
        self
    }
}

impl Real for Stepped {
    const WORK: usize = 12;

    #[inline]
    fn enclosure(self) -> Interval {
        self.0
    }
}

impl Real for f64 {
    const WORK: usize = 5;

    #[inline]
    fn enclosure(self) -> Interval {
        Interval::point(self)
    }

    #[inline]
    fn scaled(self, by: Interval) -> Self {
        self * by.inf()
    }

    #[inline]
    fn unary(function: Univariate, x: Self) -> (Self, bool) {
        (function.estimate(x), true)
    }

    fn binary(function: Function2, a: Self, b: Self) -> (Self, bool) {
        (function.apply(a, b), true)
    }

    fn derivatives(function: Univariate, x: Self, y: Self) -> [Self; 2] {
        function.estimate_derivatives(x, y)
    }
}
