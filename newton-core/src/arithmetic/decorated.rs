//! Intervals that remember whether the expression behind them is defined and continuous.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::Interval;
use super::{Function, Function2};
use crate::arithmetic::Number;
use crate::arithmetic::number::branches;
use crate::with_functions;

/// What is known of an expression on a box. A flag that is false claims nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decorated {
    /// Encloses the values at the points where the expression is defined. Empty only if there is none.
    pub range: Interval,
    /// The expression is defined at every point of the box.
    pub defined: bool,
    /// It is defined, and its restriction to the box is continuous.
    pub continuous: bool,
}

impl Decorated {
    /// A variable or a constant that ranges over `range`.
    #[inline]
    pub const fn new(range: Interval) -> Self {
        Self { range, defined: !range.is_empty(), continuous: !range.is_empty() }
    }

    /// The result of a function that is continuous on its domain, in which the operand lies if `inside`.
    #[inline(always)]
    fn then(self, range: Interval, inside: bool) -> Self {
        Self { range, defined: self.defined & inside, continuous: self.continuous & inside }
    }

    /// The same for two operands.
    #[inline(always)]
    fn join(self, other: Self, range: Interval, inside: bool) -> Self {
        Self {
            range,
            defined: self.defined & other.defined & inside,
            continuous: self.continuous & other.continuous & inside,
        }
    }

    #[inline(always)]
    fn jumps_if(self, jump: bool) -> Self {
        Self { continuous: self.continuous & !jump, ..self }
    }
}

impl Neg for Decorated {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self.then(-self.range, true)
    }
}

macro_rules! total_operators {
    ($($Operator:ident $operator:ident),*) => {$(
        impl $Operator for Decorated {
            type Output = Self;
            #[inline]
            fn $operator(self, other: Self) -> Self {
                self.join(other, self.range.$operator(other.range), true)
            }
        }
    )*};
}

total_operators!(Add add, Sub sub, Mul mul);

impl Div for Decorated {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        self.join(other, self.range / other.range, !other.range.contains(0.0))
    }
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $(#[inline]
        fn $unary(self) -> Self {
            let (function, x, y) = (Function::$Unary, self.range, self.range.$unary());
            self.then(y, function.is_defined_on(x, y)).jumps_if(function.jumps_on(x, y))
        })*
        $(#[inline]
        fn $binary(self, other: Self) -> Self {
            let (function, a, b) = (Function2::$Binary, self.range, other.range);
            self.join(other, a.$binary(b), function.is_defined_on(a, b)).jumps_if(function.jumps_on(a, b))
        })*
    };
}

impl Number for Decorated {
    #[inline]
    fn exact(value: f64) -> Self {
        Self::new(Interval::exact(value))
    }

    #[inline]
    fn literal(_nearest: f64, inf: f64, sup: f64) -> Self {
        Self::new(Interval::raw(inf, sup))
    }

    #[inline]
    fn enclosed(value: Interval) -> Self {
        Self::new(value)
    }

    with_functions!(functions);

    #[inline]
    fn square(self) -> Self {
        self.then(self.range.square(), true)
    }

    #[inline]
    fn recip(self) -> Self {
        self.then(self.range.recip(), !self.range.contains(0.0))
    }

    #[inline]
    fn or_entire(self) -> Self {
        self.then(self.range.or_entire(), true)
    }

    #[inline]
    fn total(self) -> Self {
        Self { defined: !self.range.is_empty(), ..self }
    }

    #[inline]
    fn powi(self, n: i32) -> Self {
        self.then(self.range.powi(n), n >= 0 || !self.range.contains(0.0))
    }

    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        let taken = match branches(self.range, strict) {
            (true, true) => then.join(otherwise, then.range.hull(otherwise.range), true).jumps_if(true),
            (true, false) => then,
            (false, true) => otherwise,
            (false, false) => Self::new(Interval::EMPTY),
        };
        // A jump in a test that is decided does not show in the result.
        taken.then(taken.range, self.defined)
    }

    fn abs_slope(self) -> Self {
        self.then(self.range.abs_slope(), true).jumps_if(self.range.contains(0.0))
    }
}
