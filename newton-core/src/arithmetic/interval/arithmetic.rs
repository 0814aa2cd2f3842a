//! The four operators, each as narrow as floats allow.

use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Interval;
use super::round::{add_down, add_up, div_up, mul_up};
use crate::arithmetic::float::greater;

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::raw(-self.sup, -self.inf)
    }
}

impl Add for Interval {
    type Output = Self;
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn add(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self::raw(add_down(self.inf, other.inf), add_up(self.sup, other.sup))
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    // A call keeps generated evaluators quick to compile.
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        product(self, other, mul_up)
    }
}

/// The product, given a way to round that of two floats upward. Firmware has one copy for all such ways.
#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
pub(in crate::arithmetic) fn product(a: Interval, b: Interval, up: fn(f64, f64) -> f64) -> Interval {
    if a.is_empty() || b.is_empty() {
        return Interval::EMPTY;
    }
    // Negate both, or swap them, until `a` is non-negative or both straddle zero.
    let (a, b) = if a.inf < 0.0 && a.sup > 0.0 { (b, a) } else { (a, b) };
    let (a, b) = if a.sup <= 0.0 { (-a, -b) } else { (a, b) };
    if a.inf < 0.0 {
        return straddling_product(a, b, up);
    }
    let for_inf = if b.inf < 0.0 { a.sup } else { a.inf };
    let for_sup = if b.sup < 0.0 { a.inf } else { a.sup };
    Interval::raw(0.0 - up(-for_inf, b.inf), up(for_sup, b.sup))
}

#[inline(never)]
fn straddling_product(a: Interval, b: Interval, up: fn(f64, f64) -> f64) -> Interval {
    Interval::raw(
        0.0 - greater(up(-a.inf, b.sup), up(-a.sup, b.inf)),
        greater(up(a.inf, b.inf), up(a.sup, b.sup)),
    )
}

impl Div for Interval {
    type Output = Self;
    #[inline(never)]
    fn div(self, other: Self) -> Self {
        quotient(self, other, div_up)
    }
}

/// The quotient, given a way to round that of two floats upward.
#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
pub(in crate::arithmetic) fn quotient(a: Interval, b: Interval, up: fn(f64, f64) -> f64) -> Interval {
    if a.is_empty() || b.is_empty() || b == Interval::ZERO {
        return Interval::EMPTY;
    }
    if a == Interval::ZERO {
        return Interval::ZERO;
    }
    let (a, b) = if b.sup <= 0.0 { (-a, -b) } else { (a, b) };
    if b.inf < 0.0 {
        return Interval::ENTIRE;
    }
    // A zero end of the divisor is approached from above. Only a non-zero end is divided by it,
    // and only a finite end by `b.sup`, so no NaN arises.
    let least = b.inf.abs();
    Interval::raw(
        0.0 - up(-a.inf, if a.inf < 0.0 { least } else { b.sup }),
        up(a.sup, if a.sup > 0.0 { least } else { b.sup }),
    )
}

/// Encloses every `x` with `b x = a` for some members of `a` and `b`, in at most two pieces.
///
/// The pieces ascend, and unused ones are empty and come last.
pub fn divide_extended(a: Interval, b: Interval) -> [Interval; 2] {
    if a.contains(0.0) && b.contains(0.0) {
        [Interval::ENTIRE, Interval::EMPTY]
    } else if b.inf < 0.0 && b.sup > 0.0 {
        let (by_negative, by_positive) = (a / Interval::raw(b.inf, 0.0), a / Interval::raw(0.0, b.sup));
        if a.inf > 0.0 { [by_negative, by_positive] } else { [by_positive, by_negative] }
    } else {
        [a / b, Interval::EMPTY]
    }
}

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Product for Interval {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

macro_rules! mixed_operators {
    ($($Operator:ident $operator:ident $Assign:ident $assign:ident;)*) => {$(
        impl $Operator<f64> for Interval {
            type Output = Self;
            #[inline]
            fn $operator(self, other: f64) -> Self {
                self.$operator(Self::point(other))
            }
        }

        impl $Operator<Interval> for f64 {
            type Output = Interval;
            #[inline]
            fn $operator(self, other: Interval) -> Interval {
                Interval::point(self).$operator(other)
            }
        }

        impl $Assign for Interval {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = self.$operator(other);
            }
        }

        impl $Assign<f64> for Interval {
            #[inline]
            fn $assign(&mut self, other: f64) {
                *self = self.$operator(other);
            }
        }
    )*};
}

mixed_operators! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
}
