//! The functions of one operand, each with its first and second derivative.

use core::f64::consts::{FRAC_2_SQRT_PI, LN_2, LOG2_E, LOG10_E, TAU};

use super::{Operands, Operator};
use crate::arithmetic::lanes::inverse;
use crate::arithmetic::{Intervals, Lanes, Number};
use crate::with_functions;

/// A function of one operand. `n` is the exponent of [`Power`]; the others ignore it.
pub trait Curve {
    /// Encloses the values where it is defined.
    fn at<L: Lanes>(x: Intervals<L>, n: i32) -> Intervals<L>;

    /// Keeps the points of `x` whose value may lie in `y`.
    fn inverse<L: Lanes>(y: Intervals<L>, x: Intervals<L>, n: i32) -> Intervals<L>;

    /// Encloses the derivative, given the values `y`.
    fn slope<L: Lanes>(x: Intervals<L>, y: Intervals<L>, n: i32) -> Intervals<L>;

    /// Encloses the second derivative, given the values `y`.
    fn curvature<L: Lanes>(x: Intervals<L>, y: Intervals<L>, n: i32) -> Intervals<L>;

    /// Where it is continuous on all of `x`, and twice differentiable inside it.
    fn is_smooth<L: Lanes>(x: Intervals<L>, y: Intervals<L>, n: i32) -> L::Mask;
}

impl<C: Curve> Operator for C {
    const ARITY: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(x: &Operands<L>) -> Intervals<L> {
        C::at(x.first, x.exponent)
    }

    #[inline(always)]
    fn project<L: Lanes>(result: Intervals<L>, x: &mut Operands<L>) {
        x.first = C::inverse(result, x.first, x.exponent);
    }

    #[inline(always)]
    fn partials<L: Lanes>(result: Intervals<L>, x: &Operands<L>) -> [Intervals<L>; 2] {
        [C::slope(x.first, result, x.exponent), Intervals::exact(0.0)]
    }
}

/// The positive real whose nearest float is `nearest`.
#[inline(always)]
fn rounded<T: Number>(nearest: f64) -> T {
    T::literal(nearest, nearest.next_down(), nearest.next_up())
}

#[inline(always)]
fn within<L: Lanes>(x: Intervals<L>, low: f64, high: f64) -> L::Mask {
    x.neg_inf.less_equal(L::splat(-low)) & x.sup.less_equal(L::splat(high))
}

#[inline(always)]
fn always<L: Lanes>(x: Intervals<L>) -> L::Mask {
    within(x, f64::NEG_INFINITY, f64::INFINITY)
}

#[inline(always)]
fn positive<L: Lanes>(x: Intervals<L>) -> L::Mask {
    x.neg_inf.less(L::splat(0.0))
}

#[inline(always)]
fn signed<L: Lanes>(x: Intervals<L>) -> L::Mask {
    positive(x) | positive(-x)
}

/// Where no pole lies in the operand: the values would be unbounded.
#[inline(always)]
fn bounded<L: Lanes>(y: Intervals<L>) -> L::Mask {
    within(y, f64::MIN, f64::MAX)
}

/// Where no step lies in the operand.
#[inline(always)]
fn constant<L: Lanes>(y: Intervals<L>) -> L::Mask {
    y.sup.equal(y.inf())
}

macro_rules! curves {
    ($($name:ident $function:ident: |$x:ident, $y:ident, $n:ident, $r:ident| $slope:expr, $curvature:expr, $smooth:expr;)*) => {$(
        #[doc = concat!("`", stringify!($function), "(x)`")]
        #[derive(Debug)]
        pub struct $name;

        #[allow(unused_variables, reason = "each formula takes the operand, the value or both")]
        impl $name {
            /// The derivative at `x`, where the value is `y`.
            #[inline(always)]
            pub fn slope<T: Number>($x: T, $y: T) -> T {
                let ($n, $r) = (T::exact, rounded::<T>);
                $slope
            }

            /// The second derivative.
            #[inline(always)]
            pub fn curvature<T: Number>($x: T, $y: T) -> T {
                let ($n, $r) = (T::exact, rounded::<T>);
                $curvature
            }
        }

        #[allow(unused_variables, reason = "each formula takes the operand, the value or both")]
        impl Curve for $name {
            #[inline(always)]
            fn at<L: Lanes>(x: Intervals<L>, _: i32) -> Intervals<L> {
                Number::$function(x)
            }

            #[inline(always)]
            fn inverse<L: Lanes>(y: Intervals<L>, x: Intervals<L>, _: i32) -> Intervals<L> {
                inverse::$function(y, x)
            }

            #[inline(always)]
            fn slope<L: Lanes>($x: Intervals<L>, $y: Intervals<L>, _: i32) -> Intervals<L> {
                Self::slope($x, $y)
            }

            #[inline(always)]
            fn curvature<L: Lanes>($x: Intervals<L>, $y: Intervals<L>, _: i32) -> Intervals<L> {
                Self::curvature($x, $y)
            }

            #[inline(always)]
            fn is_smooth<L: Lanes>($x: Intervals<L>, $y: Intervals<L>, _: i32) -> L::Mask {
                $smooth
            }
        }
    )*};
}

macro_rules! functions {
    (
        unary { $($Name:ident $name:ident $doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt arithmetic $arithmetic:tt
            network {
                |$x:ident, $y:ident, $n:ident, $r:ident|
                slope: $slope:expr, curvature: $curvature:expr, smooth: $smooth:expr, work: $work:expr
            }
        })* }
        binary $binary:tt
    ) => {
        curves! { $($Name $name: |$x, $y, $n, $r| $slope, $curvature, $smooth;)* }
    };
}

curves! { Square square: |x, y, n, r| x + x, n(2.0), always(x); }
with_functions!(functions);

/// `x^n`, for a constant integer that is far from the ends of `i32`.
#[derive(Debug)]
pub struct Power;

impl Curve for Power {
    #[inline(always)]
    fn at<L: Lanes>(x: Intervals<L>, n: i32) -> Intervals<L> {
        x.powi(n)
    }

    #[inline(always)]
    fn inverse<L: Lanes>(y: Intervals<L>, x: Intervals<L>, n: i32) -> Intervals<L> {
        inverse::powi(y, x, n)
    }

    #[inline(always)]
    fn slope<L: Lanes>(x: Intervals<L>, _: Intervals<L>, n: i32) -> Intervals<L> {
        x.powi(n.wrapping_sub(1)).scale(L::splat(f64::from(n)))
    }

    #[inline(always)]
    fn curvature<L: Lanes>(x: Intervals<L>, y: Intervals<L>, n: i32) -> Intervals<L> {
        Self::slope(x, y, n.wrapping_sub(1)).scale(L::splat(f64::from(n)))
    }

    #[inline(always)]
    fn is_smooth<L: Lanes>(x: Intervals<L>, _: Intervals<L>, n: i32) -> L::Mask {
        if n < 0 { signed(x) } else { always(x) }
    }
}
