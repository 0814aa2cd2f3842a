//! An interval whose four operators may round one float further out than they must, for a quarter of the cost.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::interval::{product, quotient, round};
use super::{Interval, Number};
use crate::with_functions;

/// An [`Interval`] that rounds as `round::stepped` does.
#[derive(Clone, Copy, Debug)]
pub struct Stepped(pub Interval);

impl Neg for Stepped {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Add for Stepped {
    type Output = Self;
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn add(self, Self(b): Self) -> Self {
        let (a, up) = (self.0, round::stepped::add_up);
        Self(if a.is_empty() || b.is_empty() {
            Interval::EMPTY
        } else {
            Interval::raw(-up(-a.inf, -b.inf), up(a.sup, b.sup))
        })
    }
}

impl Sub for Stepped {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Stepped {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        Self(product(self.0, other.0, round::stepped::mul_up))
    }
}

impl Div for Stepped {
    type Output = Self;
    #[inline(never)]
    fn div(self, other: Self) -> Self {
        Self(quotient(self.0, other.0, round::stepped::div_up))
    }
}

/// Defines methods by those of [`Interval`].
macro_rules! as_intervals {
    ($(fn $name:ident $parameters:tt $body:block)*) => {$(
        #[inline(always)]
        fn $name $parameters -> Self {
            Self($body)
        }
    )*};
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        as_intervals! {
            $(fn $unary(self) { Number::$unary(self.0) })*
            $(fn $binary(self, other: Self) { Number::$binary(self.0, other.0) })*
        }
    };
}

impl Number for Stepped {
    with_functions!(functions);

    as_intervals! {
        fn exact(value: f64) { Interval::point(value) }
        fn literal(_nearest: f64, inf: f64, sup: f64) { Interval::raw(inf, sup) }
        fn enclosed(value: Interval) { value }
        fn powi(self, n: i32) { self.0.powi(n) }
        fn recip(self) { (Self(Interval::ONE) / self).0 }
        fn choose(self, strict: bool, then: Self, otherwise: Self) { self.0.choose(strict, then.0, otherwise.0) }
        fn abs_slope(self) { self.0.abs_slope() }
        fn or_entire(self) { self.0.or_entire() }
    }

    #[inline(never)]
    fn square(self) -> Self {
        let (least, greatest, up) = (self.0.mignitude(), self.0.magnitude(), round::stepped::mul_up);
        if self.0.is_empty() { self } else { Self(Interval::raw(-up(-least, least), up(greatest, greatest))) }
    }
}
