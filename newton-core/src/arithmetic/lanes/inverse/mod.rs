//! Narrowing the operands of an operation, given an interval for its result.
//!
//! Each function takes proper lanes. It keeps every point of the operands at which the operation is
//! defined and has its value in `result`. What it returns lies within the operands. A reversed lane
//! means that nothing is left; of a pair, one reversed half is enough.

pub(super) mod by_scalar;
pub(super) mod integer;
pub(super) mod monotone;
pub(super) mod periodic;
pub(super) mod power;

use super::{Intervals, Lanes, Pair};
use crate::arithmetic::{Function, Function2, Interval, Number};
use crate::with_functions;

/// Narrows `x` in `x * other = result`.
#[inline(always)]
pub fn mul<L: Lanes>(result: Intervals<L>, x: Intervals<L>, other: Intervals<L>) -> Intervals<L> {
    if const { L::WIDTH == 1 } {
        return Intervals::splat(factor(result.lane(0), x.lane(0), other.lane(0)));
    }
    let zero = L::splat(0.0);
    let inner = other.neg_inf.min(other.sup);
    let straddles = zero.less(inner);
    // Zero times anything is zero.
    let binds = result.neg_inf.min(result.sup).min(inner).less(zero);

    // Negating both leaves `x` alone. Afterwards `b` is non-negative, or straddles zero with `r`
    // positive, or nothing binds.
    let negate = other.sup.less_equal(zero) | (straddles & result.sup.less(zero));
    let (r, b) = (result.negate_where(negate), other.negate_where(negate));
    // Widening a divisor of zero keeps an end from reaching the far infinity.
    let (near, far) = (b.neg_inf.abs(), b.sup.max(L::splat(f64::from_bits(1))));
    let neg_inf = r.neg_inf.div_up(L::select(zero.less(r.neg_inf), near, far));
    let sup = L::select(straddles, r.neg_inf, r.sup).div_up(L::select(zero.less(r.sup), near, far));

    // With a straddling divisor, `x <= sup` or `-x <= neg_inf`: one holds if `x` misses the other.
    let raise = binds & (!straddles | sup.less(x.inf()));
    let lower = binds & (!straddles | x.sup.less(-neg_inf));
    Intervals {
        neg_inf: L::select(raise, neg_inf.min(x.neg_inf), x.neg_inf),
        sup: L::select(lower, sup.min(x.sup), x.sup),
    }
}

/// [`mul`] in one lane.
#[inline(never)]
fn factor(result: Interval, x: Interval, other: Interval) -> Interval {
    let [low, high] = crate::arithmetic::interval::divide_extended(result, other);
    x.intersect(low).hull(x.intersect(high))
}

/// Narrows both operands in `a / b = result`.
#[inline(always)]
pub fn div<L: Lanes>(result: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> Pair<L> {
    let a = a.intersect(result * b);
    (a, mul(a, b, result))
}

/// Narrows `x` in `1 / x = result`.
#[inline(always)]
pub fn recip<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    mul(Intervals::exact(1.0), x, result)
}

/// Narrows `x` in `|x| = result`.
#[inline(always)]
pub fn abs<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    // An end that is past the inner edge of the piece on its own side moves on to the other piece.
    // A negative `result` leaves both ends at most `result.sup`, or one below `-result.inf`.
    let inner = result.inf().max(L::splat(0.0));
    x.intersect(Intervals {
        neg_inf: L::select(x.neg_inf.less(inner), -inner, result.sup),
        sup: L::select(x.sup.less(inner), -inner, result.sup),
    })
}

/// Narrows `x` in `x^2 = result`.
#[inline(always)]
pub fn square<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    let root = result.sqrt();
    abs(Intervals { sup: L::select(result.sup.less(L::splat(0.0)), result.sup, root.sup), ..root }, x)
}

/// Narrows `x` in `x^n = result`.
#[inline(always)]
pub fn powi<L: Lanes>(result: Intervals<L>, x: Intervals<L>, n: i32) -> Intervals<L> {
    match n {
        0 => x.empty_where(result.intersect(Intervals::exact(1.0)).is_empty()),
        1 => x.intersect(result),
        2 => square(result, x),
        3 => L::inverse_cube(result, x),
        4 => abs(result.sqrt().sqrt(), x).empty_where(result.sup.less(L::splat(0.0))),
        _ => L::inverse_powi(result, x, n),
    }
}

/// Narrows `x` in `sqrt(x) = result`.
#[inline(always)]
pub fn sqrt<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    let root = result.intersect(Intervals::splat(Interval::NON_NEGATIVE));
    x.intersect(root.square()).empty_where(result.sup.less(L::splat(0.0)))
}

/// Narrows `x` in `cbrt(x) = result`.
#[inline(always)]
pub fn cbrt<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    x.intersect(result.powi(3))
}

/// Narrows `x` in `sign(x) = result`.
#[inline(always)]
pub fn sign<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    let (zero, one) = (L::splat(0.0), L::splat(1.0));
    let negative = one.less_equal(result.neg_inf) & (-one).less_equal(result.sup) & zero.less(x.neg_inf);
    let positive = one.less_equal(result.sup) & (-one).less_equal(result.neg_inf) & zero.less(x.sup);
    let vanishes = zero.less_equal(result.neg_inf.min(result.sup));
    Intervals {
        neg_inf: L::select(negative, x.neg_inf, x.neg_inf.min(zero)),
        sup: L::select(positive, x.sup, x.sup.min(zero)),
    }
    .empty_where(!(negative | positive | vanishes))
}

/// Narrows both operands in `min(a, b) = result`.
#[inline(always)]
pub fn min<L: Lanes>(result: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> Pair<L> {
    // Neither is below the minimum, and one is the minimum if the other is too high to be.
    let any = L::splat(f64::INFINITY);
    (
        a.intersect(Intervals { sup: L::select(result.sup.less(b.inf()), result.sup, any), ..result }),
        b.intersect(Intervals { sup: L::select(result.sup.less(a.inf()), result.sup, any), ..result }),
    )
}

/// Narrows both operands in `max(a, b) = result`.
#[inline(always)]
pub fn max<L: Lanes>(result: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> Pair<L> {
    let (a, b) = min(-result, -a, -b);
    (-a, -b)
}

/// Defines the inverses that are calls, and the two functions that pick an inverse by its operation.
macro_rules! inverses {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt
            arithmetic {
                float: $float:path, lanes: $(inline)? $(call $forward:ident)?,
                inverse: $(inline)? $(call $inverse:ident = $body:path)?
            }
            network $network:tt
        })* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal {
            definition $definition2:tt symbolic $symbolic2:tt spelled $spelled2:tt
            arithmetic {
                float: $float2:path, lanes: $(inline)? $(call $forward2:ident)?,
                inverse: $(inline)? $(call $inverse2:ident = $body2:path)?
            }
            network $network2:tt
        })* }
    ) => {
        $($(#[doc = concat!("Narrows `x` in `", stringify!($unary), "(x) = result`.")]
        #[inline(always)]
        pub fn $unary<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
            L::$inverse(result, x)
        })?)*

        $($(#[doc = concat!("Narrows both operands in `", stringify!($binary), "(a, b) = result`.")]
        #[inline(always)]
        pub fn $binary<L: Lanes>(result: Intervals<L>, a: Intervals<L>, b: Intervals<L>) -> Pair<L> {
            L::$inverse2(result, a, b)
        })?)*

        /// Narrows `x` in `function(x) = result`.
        #[inline(always)]
        pub fn unary<L: Lanes>(function: Function, result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
            match function {
                $(Function::$Unary => $unary(result, x),)*
            }
        }

        /// Narrows both operands in `function(a, b) = result`.
        #[inline(always)]
        pub fn binary<L: Lanes>(
            function: Function2,
            result: Intervals<L>,
            a: Intervals<L>,
            b: Intervals<L>,
        ) -> Pair<L> {
            match function {
                $(Function2::$Binary => $binary(result, a, b),)*
            }
        }
    };
}
with_functions!(inverses);
