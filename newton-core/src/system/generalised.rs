//! The number in which the public `jacobian` is evaluated, so that it encloses every derivative that exists
//! at a point of the box, even from one side only.
//!
//! Where every operation is Lipschitz near a point, the chain rule gives that already. It fails in two ways.
//!
//! - A factor is infinite, as the slope of `sqrt` at zero, and another is zero: `sqrt(x)^2`. Interval
//!   arithmetic makes that product zero, but its limit may be anything.
//! - An operation jumps at the point, so that its value there is not its limit from one side: the `sign` in
//!   `x * sign(x)`, or the choice between the derivatives of two branches.
//!
//! Pruning needs neither case, since it asks only for slopes between two points of one box.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::kernel::Scalar;
use crate::arithmetic::{Decorated, Interval, Number};
use crate::arithmetic::{Function, Function2};
use crate::with_functions;

/// Encloses an expression's values on a box, and its limits at the points of the box from any side.
#[derive(Clone, Copy, Debug)]
pub struct Generalised {
    value: Decorated,
    /// Whether it may change with the variables, on the box or next to it.
    varies: bool,
    /// Whether an infinite end of the range may be a limit at a point of the box.
    is_singular: bool,
}

impl Generalised {
    #[inline]
    fn constant(value: Decorated) -> Self {
        Self { value, varies: false, is_singular: false }
    }

    /// The result of an operation on two operands.
    #[inline]
    fn join(self, other: Self, value: Decorated) -> Self {
        Self { value, varies: self.varies | other.varies, is_singular: self.is_singular | other.is_singular }
    }

    /// The same with more in its range, if `condition` holds.
    #[inline]
    fn widened_if(mut self, condition: bool, more: Interval) -> Self {
        if condition {
            self.value.range = self.value.range.hull(more);
        }
        self
    }

    /// Whether it may tend to zero without being zero all around.
    #[inline]
    fn may_vanish(self) -> bool {
        self.varies && self.value.range.contains(0.0)
    }

    #[inline]
    fn may_diverge(self) -> bool {
        self.is_singular && !self.value.range.is_bounded()
    }

    /// Encloses its values on the box and next to it, as far as an operation's limits depend on them.
    fn neighbourhood(self) -> Decorated {
        const NEAR_ZERO: Interval = Interval::raw(-f64::MIN_POSITIVE, f64::MIN_POSITIVE);
        Decorated::new(if self.varies { self.value.range + NEAR_ZERO } else { self.value.range })
    }

    /// Takes in the limits at a jump, given the operation's values on the neighbourhood of its operands.
    fn with_limits(self, around: Decorated) -> Self {
        let is_constant = around.range.is_point();
        Self { varies: self.varies && !is_constant, ..self }.widened_if(!around.continuous, around.range)
    }

    #[inline(always)]
    fn unary(self, function: Function, apply: impl Fn(Decorated) -> Decorated) -> Self {
        let result = Self { value: apply(self.value), ..self };
        if function.has_jumps() { result.with_limits(apply(self.neighbourhood())) } else { result }
    }

    #[inline(always)]
    fn binary(
        self,
        function: Function2,
        other: Self,
        apply: impl Fn(Decorated, Decorated) -> Decorated,
    ) -> Self {
        let result = self.join(other, apply(self.value, other.value));
        if function.has_jumps() {
            return result.with_limits(apply(self.neighbourhood(), other.neighbourhood()));
        }
        // A derivative has the exponent less one. On a base that reaches above zero, the range of that power
        // holds its limits at zero already.
        let lacks_limits =
            function == Function2::Powf && self.value.range.sup() == 0.0 && other.value.range.inf() <= 0.0;
        result.widened_if(lacks_limits, Interval::NON_NEGATIVE)
    }

    /// A branch at the edge of its test. It may have any limit at a point where it is undefined.
    fn at_edge(self) -> Self {
        let has_gap = !self.value.defined;
        Self { is_singular: self.is_singular | has_gap, ..self }.widened_if(has_gap, Interval::ENTIRE)
    }
}

impl Neg for Generalised {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Add for Generalised {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.join(other, self.value + other.value)
    }
}

impl Sub for Generalised {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.join(other, self.value - other.value)
    }
}

impl Mul for Generalised {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let value = self.value * other.value;
        if self.is_zero() || other.is_zero() {
            return Self::constant(value);
        }
        let is_indeterminate =
            (self.may_vanish() && other.may_diverge()) || (self.may_diverge() && other.may_vanish());
        self.join(other, value).widened_if(is_indeterminate, Interval::ENTIRE)
    }
}

impl Div for Generalised {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let is_indeterminate = self.may_vanish() && other.may_vanish();
        self.join(other, self.value / other.value).widened_if(is_indeterminate, Interval::ENTIRE)
    }
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $(#[inline]
        fn $unary(self) -> Self {
            self.unary(Function::$Unary, Decorated::$unary)
        })*
        $(#[inline]
        fn $binary(self, other: Self) -> Self {
            self.binary(Function2::$Binary, other, Decorated::$binary)
        })*
    };
}

impl Number for Generalised {
    with_functions!(functions);

    #[inline]
    fn exact(value: f64) -> Self {
        Self::constant(Decorated::exact(value))
    }

    #[inline]
    fn literal(nearest: f64, inf: f64, sup: f64) -> Self {
        Self::constant(Decorated::literal(nearest, inf, sup))
    }

    #[inline]
    fn enclosed(value: Interval) -> Self {
        Self::constant(Decorated::enclosed(value))
    }

    fn powi(self, n: i32) -> Self {
        Self { value: self.value.powi(n), ..self }
    }

    fn square(self) -> Self {
        Self { value: self.value.square(), ..self }
    }

    fn recip(self) -> Self {
        Self { value: self.value.recip(), ..self }
    }

    fn abs_slope(self) -> Self {
        Self { value: self.value.abs_slope(), ..self }.with_limits(self.neighbourhood().abs_slope())
    }

    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        let (test, value) = (self.value.range, self.value.choose(strict, then.value, otherwise.value));
        if self.may_vanish() {
            let (then, otherwise) = (then.at_edge(), otherwise.at_edge());
            let value = Decorated { range: then.value.range.hull(otherwise.value.range), ..value };
            let both = then.join(otherwise, value);
            Self { varies: both.varies || !value.range.is_point(), ..both }
        } else if test.contains(0.0) {
            then.join(otherwise, value)
        } else {
            Self { value, ..if test.sup() < 0.0 { then } else { otherwise } }
        }
    }

    /// The compiler wraps in this each factor that may be infinite where its function is defined.
    fn or_entire(self) -> Self {
        Self { value: self.value.or_entire(), is_singular: true, ..self }
    }
}

impl Scalar for Generalised {
    type Input = Interval;

    #[inline]
    fn input(value: Interval) -> Self {
        Self { varies: true, ..Self::enclosed(value) }
    }

    #[inline]
    fn output(self) -> Interval {
        self.value.range
    }

    #[inline]
    fn is_zero(self) -> bool {
        !self.varies && self.value.range.is_zero()
    }

    #[inline]
    fn integer_power(self, exponent: Self) -> Self {
        self.powi(exponent.value.range.inf() as i32)
    }
}
