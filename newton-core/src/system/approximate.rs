//! Floats for an iteration that only suggests points.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::kernel::Scalar;
use crate::arithmetic::{Interval, Number};
use crate::with_functions;

/// A float whose functions are the standard library's, or without that the midpoints of their enclosures. A proof
/// links those anyway, so firmware is spared a second sine with its tables and its deep call stack.
#[derive(Clone, Copy, Debug)]
pub struct Approximate(f64);

macro_rules! operators {
    ($($Operator:ident $operator:ident),*) => {$(
        impl $Operator for Approximate {
            type Output = Self;
            #[inline(always)]
            fn $operator(self, other: Self) -> Self {
                Self(self.0.$operator(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Approximate {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $(#[cfg_attr(feature = "std", inline(always))]
        #[cfg_attr(not(feature = "std"), inline)]
        fn $unary(self) -> Self {
            Self(if cfg!(feature = "std") {
                Number::$unary(self.0)
            } else {
                Number::$unary(Interval::point(self.0)).mid()
            })
        })*
        $(#[cfg_attr(feature = "std", inline(always))]
        #[cfg_attr(not(feature = "std"), inline)]
        fn $binary(self, other: Self) -> Self {
            Self(if cfg!(feature = "std") {
                Number::$binary(self.0, other.0)
            } else {
                Number::$binary(Interval::point(self.0), Interval::point(other.0)).mid()
            })
        })*
    };
}

/// Defines methods by those of `f64`.
macro_rules! as_floats {
    ($(fn $name:ident $parameters:tt $body:block)*) => {$(
        #[inline(always)]
        fn $name $parameters -> Self {
            Self($body)
        }
    )*};
}

impl Number for Approximate {
    with_functions!(functions);

    as_floats! {
        fn exact(value: f64) { value }
        fn literal(nearest: f64, _inf: f64, _sup: f64) { nearest }
        fn enclosed(value: Interval) { f64::enclosed(value) }
        fn square(self) { self.0 * self.0 }
        fn powi(self, n: i32) { Number::powi(self.0, n) }
        fn recip(self) { 1.0 / self.0 }
        fn choose(self, strict: bool, then: Self, otherwise: Self) { self.0.choose(strict, then.0, otherwise.0) }
        fn abs_slope(self) { self.0.abs_slope() }
        fn or_entire(self) { self.0 }
    }
}

impl Scalar for Approximate {
    type Input = f64;

    as_floats! {
        fn input(value: f64) { value }
        fn integer_power(self, exponent: Self) { self.0.integer_power(exponent.0) }
    }

    #[inline(always)]
    fn output(self) -> f64 {
        self.0
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0 == 0.0
    }
}
