//! Decorated intervals whose every operation is a call.
//!
//! Every user's crate compiles its system's [`Relations`](super::Relations), which the search calls only now
//! and then. So their time to build and their size in flash matter more than their speed.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::kernel::Scalar;
use crate::arithmetic::{Decorated, Interval, Number};
use crate::with_functions;

/// A [`Decorated`] whose operations are compiled once, in this crate.
#[derive(Clone, Copy, Debug)]
pub struct Outlined(pub Decorated);

macro_rules! outline {
    ($Trait:ident: $($unary:ident)*; $($binary:ident)*) => {
        $(#[inline(never)]
        fn $unary(self) -> Self {
            Self($Trait::$unary(self.0))
        })*
        $(#[inline(never)]
        fn $binary(self, other: Self) -> Self {
            Self($Trait::$binary(self.0, other.0))
        })*
    };
}

macro_rules! operators {
    ($($Trait:ident: $($unary:ident)?; $($binary:ident)?,)*) => {$(
        impl $Trait for Outlined {
            type Output = Self;
            outline!($Trait: $($unary)?; $($binary)?);
        }
    )*};
}

operators!(Neg: neg;, Add:; add, Sub:; sub, Mul:; mul, Div:; div,);

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        outline!(Number: $($unary)*; $($binary)*);
    };
}

impl Number for Outlined {
    with_functions!(functions);
    outline!(Number: square recip abs_slope or_entire total;);

    // A search reads the bounds often, and most are constants.
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn exact(value: f64) -> Self {
        Self(Decorated::exact(value))
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn literal(nearest: f64, inf: f64, sup: f64) -> Self {
        Self(Decorated::literal(nearest, inf, sup))
    }

    #[inline(never)]
    fn enclosed(value: Interval) -> Self {
        Self(Decorated::enclosed(value))
    }

    #[inline(never)]
    fn powi(self, n: i32) -> Self {
        Self(self.0.powi(n))
    }

    #[inline(never)]
    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        Self(self.0.choose(strict, then.0, otherwise.0))
    }
}

impl Scalar for Outlined {
    type Input = Interval;

    #[inline(always)]
    fn input(value: Interval) -> Self {
        Self::enclosed(value)
    }

    #[inline(always)]
    fn output(self) -> Interval {
        self.0.range
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.0.range.is_zero()
    }

    #[inline]
    fn integer_power(self, exponent: Self) -> Self {
        self.powi(exponent.0.range.inf() as i32)
    }
}
