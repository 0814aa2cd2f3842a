//! A relation as written, as slots. It is recorded by evaluating the relation in a number that takes notes, so a system
//! needs no table for it.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::definition::{Addend, Definition};
use super::univariate::Univariate;
use crate::arithmetic::{Function, Function2, Interval, Number};
use crate::system::kernel::Scalar;
use crate::with_functions;

/// Takes down a definition, and returns its slot. A sum comes with its own addends, which it numbers from 0.
type Recorder<'a> = &'a dyn Fn(Definition, &[Addend]) -> u32;

/// A number that records what is done to it.
#[derive(Clone, Copy)]
pub enum Recorded<'a> {
    /// It depends on no variable.
    Constant(Interval),
    /// The value of a slot.
    Slot(Recorder<'a>, u32),
    /// It depends on an `if`. A branch may be undefined at a solution, which no recorded slot may be.
    Piecewise,
}

impl<'a> Recorded<'a> {
    /// Records a definition.
    pub fn new(recorder: Recorder<'a>, definition: Definition, addends: &[Addend]) -> Self {
        Self::Slot(recorder, recorder(definition, addends))
    }

    #[inline(never)]
    fn with(self, other: Self, define: &dyn Fn(u32, u32) -> Definition) -> Self {
        let slot = |recorder, value| Self::new(recorder, Definition::Constant(value), &[]);
        match (self, other) {
            (Self::Slot(recorder, a), Self::Slot(_, b)) => Self::new(recorder, define(a, b), &[]),
            (Self::Slot(recorder, _), Self::Constant(b)) => self.with(slot(recorder, b), define),
            (Self::Constant(a), Self::Slot(recorder, _)) => slot(recorder, a).with(other, define),
            (Self::Constant(a), Self::Constant(b)) => {
                Self::Constant(define(0, 1).value(&[], |slot| if slot == 0 { a } else { b }).0)
            }
            _ => Self::Piecewise,
        }
    }

    /// `self + by * other`
    #[inline(never)]
    fn plus(self, by: Interval, other: Self) -> Self {
        let sum = |recorder, addends: &[Addend], constant| {
            Self::new(recorder, Definition::Sum(0, addends.len() as u32, constant), addends)
        };
        match (self, other) {
            (Self::Slot(recorder, a), Self::Slot(_, b)) => {
                sum(recorder, &[Addend(a, Interval::ONE), Addend(b, by)], Interval::ZERO)
            }
            (Self::Slot(recorder, a), Self::Constant(b)) => {
                sum(recorder, &[Addend(a, Interval::ONE)], by * b)
            }
            (Self::Constant(a), Self::Slot(recorder, b)) => sum(recorder, &[Addend(b, by)], a),
            (Self::Constant(a), Self::Constant(b)) => Self::Constant(a + by * b),
            _ => Self::Piecewise,
        }
    }
}

macro_rules! operators {
    ($($Operator:ident $method:ident |$a:ident $(, $b:ident)?| $body:expr;)*) => {$(
        impl $Operator for Recorded<'_> {
            type Output = Self;

            fn $method(self $(, $b: Self)?) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Neg neg |a| Self::exact(0.0) - a;
    Add add |a, b| a.plus(Interval::ONE, b);
    Sub sub |a, b| a.plus(-Interval::ONE, b);
    Div div |a, b| a.with(b, &Definition::Quotient);
    Mul mul |a, b| match (a, b) {
        (Self::Constant(by), other) | (other, Self::Constant(by)) => Self::exact(0.0).plus(by, other),
        _ => a.with(b, &Definition::Product),
    };
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $(#[inline]
        fn $unary(self) -> Self {
            self.with(self, &|a, _| Definition::Unary(Univariate::Function(Function::$Unary), a))
        })*
        $(#[inline]
        fn $binary(self, other: Self) -> Self {
            self.with(other, &|a, b| Definition::Binary(Function2::$Binary, a, b))
        })*
    };
}

impl Number for Recorded<'_> {
    with_functions!(functions);

    fn exact(value: f64) -> Self {
        Self::enclosed(Interval::point(value))
    }

    fn literal(_nearest: f64, inf: f64, sup: f64) -> Self {
        Self::enclosed(Interval::raw(inf, sup))
    }

    fn enclosed(value: Interval) -> Self {
        Self::Constant(value)
    }

    fn square(self) -> Self {
        self.powi(2)
    }

    fn powi(self, n: i32) -> Self {
        self.with(self, &|a, _| Definition::Unary(Univariate::Power(n), a))
    }

    fn recip(self) -> Self {
        Self::exact(1.0) / self
    }

    fn choose(self, _: bool, _: Self, _: Self) -> Self {
        Self::Piecewise
    }

    fn abs_slope(self) -> Self {
        Self::Piecewise
    }

    fn or_entire(self) -> Self {
        Self::Piecewise
    }
}

impl Scalar for Recorded<'_> {
    type Input = Self;

    fn input(value: Self) -> Self {
        value
    }

    fn output(self) -> Self {
        self
    }

    fn is_zero(self) -> bool {
        matches!(self, Self::Constant(Interval::ZERO))
    }

    fn integer_power(self, exponent: Self) -> Self {
        match exponent {
            Self::Constant(exponent) => self.powi(exponent.inf() as i32),
            _ => Self::Piecewise,
        }
    }
}
