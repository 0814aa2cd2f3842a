//! The operations of the language, over any kind of number: generated code is written against them once.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::{Function, Function2};
use crate::arithmetic::{Interval, float, special};
use crate::with_functions;

macro_rules! define {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        /// A float, an enclosure of reals, or several enclosures side by side.
        pub trait Number:
            Copy
            + Add<Output = Self>
            + Sub<Output = Self>
            + Mul<Output = Self>
            + Div<Output = Self>
            + Neg<Output = Self>
        {
            /// A constant that is a finite float.
            fn exact(value: f64) -> Self;
            /// A real constant that is no float, and lies between `inf` and `sup`.
            fn literal(nearest: f64, inf: f64, sup: f64) -> Self;
            /// Some member of `value`. A float takes the midpoint.
            fn enclosed(value: Interval) -> Self;
            /// `self^2`.
            fn square(self) -> Self;
            /// `self^n`.
            fn powi(self, n: i32) -> Self;
            /// `1 / self`.
            fn recip(self) -> Self;
            $(#[doc = $unary_doc] fn $unary(self) -> Self;)*
            $(#[doc = $binary_doc] fn $binary(self, other: Self) -> Self;)*
            /// `then` where `self < 0` (or `<= 0` unless `strict`), else `otherwise`. Only a branch
            /// that may be taken counts.
            fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self;
            /// The generalised derivative of `abs`: -1 below zero, 1 above, and all between if
            /// `self` may be zero. A float takes its sign.
            fn abs_slope(self) -> Self;
            /// Wraps a derivative's factor that is undefined at the edge of a domain, such as
            /// `1 / (2 sqrt x)` at zero: the empty set becomes the whole line.
            fn or_entire(self) -> Self;
            /// The same value, of an expression that the compiler has made so that it is defined everywhere.
            #[inline(always)]
            fn total(self) -> Self {
                self
            }
        }

        impl Function {
            /// Its value at `x`.
            #[inline(always)]
            pub fn apply<T: Number>(self, x: T) -> T {
                match self {
                    $(Self::$Unary => x.$unary(),)*
                }
            }
        }

        impl Function2 {
            /// Its value at `(a, b)`.
            #[inline(always)]
            pub fn apply<T: Number>(self, a: T, b: T) -> T {
                match self {
                    $(Self::$Binary => a.$binary(b),)*
                }
            }
        }
    };
}
with_functions!(define);

macro_rules! on_floats {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt
            arithmetic { float: $float:path, $($lanes:tt)* }
            network $network:tt
        })* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal {
            definition $definition2:tt symbolic $symbolic2:tt spelled $spelled2:tt
            arithmetic { float: $float2:path, $($lanes2:tt)* }
            network $network2:tt
        })* }
    ) => {
        $(#[inline(always)]
        fn $unary(self) -> Self {
            $float(self)
        })*
        $(#[inline(always)]
        fn $binary(self, other: Self) -> Self {
            $float2(self, other)
        })*
    };
}

/// Each function is the inherent method of its name. If there is none, the call would be to itself.
macro_rules! on_intervals {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $(#[inline(always)]
        #[deny(unconditional_recursion)]
        fn $unary(self) -> Self {
            Interval::$unary(self)
        })*
        $(#[inline(always)]
        #[deny(unconditional_recursion)]
        fn $binary(self, other: Self) -> Self {
            Interval::$binary(self, other)
        })*
    };
}

impl Number for f64 {
    with_functions!(on_floats);

    #[inline(always)]
    fn exact(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn literal(nearest: f64, _inf: f64, _sup: f64) -> Self {
        nearest
    }

    #[inline(always)]
    fn enclosed(value: Interval) -> Self {
        // Generated code passes a float parameter as a point, which must cost nothing.
        if value.inf().to_bits() == value.sup().to_bits() { value.inf() } else { value.mid() }
    }

    #[inline(always)]
    fn square(self) -> Self {
        self * self
    }

    #[inline(always)]
    fn powi(self, n: i32) -> Self {
        float::powi(self, n)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        1.0 / self
    }

    #[inline(always)]
    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        if self < 0.0 || (!strict && self == 0.0) {
            then
        } else if self.is_nan() {
            self
        } else {
            otherwise
        }
    }

    #[inline(always)]
    fn abs_slope(self) -> Self {
        self.sign()
    }

    #[inline(always)]
    fn or_entire(self) -> Self {
        self
    }
}

/// Whether the first and the second branch of [`Number::choose`] may be taken.
#[inline]
pub fn branches(test: Interval, strict: bool) -> (bool, bool) {
    if strict { (test.inf() < 0.0, test.sup() >= 0.0) } else { (test.inf() <= 0.0, test.sup() > 0.0) }
}

#[doc(hidden)]
impl Number for Interval {
    with_functions!(on_intervals);

    #[inline(always)]
    fn recip(self) -> Self {
        Interval::recip(self)
    }

    #[inline(always)]
    fn exact(value: f64) -> Self {
        Self::point(value)
    }

    #[inline(always)]
    fn literal(_nearest: f64, inf: f64, sup: f64) -> Self {
        Self::raw(inf, sup)
    }

    #[inline(always)]
    fn enclosed(value: Interval) -> Self {
        value
    }

    #[inline(always)]
    fn square(self) -> Self {
        self.squared()
    }

    #[inline(always)]
    fn powi(self, n: i32) -> Self {
        Interval::powi(self, n)
    }

    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        let (first, second) = branches(self, strict);
        (if first { then } else { Self::EMPTY }).hull(if second { otherwise } else { Self::EMPTY })
    }

    fn abs_slope(self) -> Self {
        if self.contains(0.0) { Self::UNIT } else { self.sign() }
    }

    #[inline]
    fn or_entire(self) -> Self {
        if self.is_empty() { Self::ENTIRE } else { self }
    }
}
