//! The forward operations on lanes. The cheap ones are inlined, and free of branches on a vector.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::backend::stepping;
use super::{Intervals, Lanes};
use crate::arithmetic::Stepped;
use crate::arithmetic::{Interval, Number};
use crate::with_functions;

impl<L: Lanes> Neg for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { neg_inf: self.sup, sup: self.neg_inf }
    }
}

impl<L: Lanes> Add for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { neg_inf: self.neg_inf.add_up(other.neg_inf), sup: self.sup.add_up(other.sup) }
    }
}

impl<L: Lanes> Sub for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<L: Lanes> Mul for Intervals<L> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if const { L::WIDTH == 1 } {
            Self::splat((Stepped(self.lane(0)) * Stepped(other.lane(0))).0)
        } else if L::DIRECTED {
            directed_product(self, other)
        } else {
            stepped_product(self, other)
        }
    }
}

/// The hull of `b` times each end of `a`.
#[inline(always)]
fn directed_product<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Intervals<L> {
    let zero = L::splat(0.0);
    let (low, for_low) = (a.neg_inf.abs(), b.negate_where(zero.less(a.neg_inf)));
    let (high, for_high) = (a.sup.abs(), b.negate_where(a.sup.less_equal(zero)));
    // Zero times infinity is NaN, and should be zero. In the second product it is made so. In the
    // first, `max` drops it, which is right as the second is then at least zero: either zero is an
    // end of `b`, or `a` starts at zero and both products have the same infinite factor, or `a` is zero.
    Intervals {
        neg_inf: low.mul_up(for_low.neg_inf).max(high.mul_up(for_high.neg_inf).zero_if_nan()),
        sup: low.mul_up(for_low.sup).max(high.mul_up(for_high.sup).zero_if_nan()),
    }
}

/// Takes the sign of each end from the operands' signs, so that a zero stays exact and an underflow
/// is known for one. A positive upper end is a product of like ends. Any other is the negated
/// product of the mignitudes.
#[inline(always)]
fn stepped_product<L: Lanes>(a: Intervals<L>, b: Intervals<L>) -> Intervals<L> {
    #[inline(always)]
    fn upper_end<L: Lanes>(a: Intervals<L>, b: Intervals<L>, otherwise: L) -> L {
        let positive = L::splat(0.0).less(a.sup.min(b.sup).max(a.neg_inf.min(b.neg_inf)));
        // The least normal float covers an underflow, and each `max` drops a zero times infinity.
        let nearest = (a.sup * b.sup).max((a.neg_inf * b.neg_inf).max(L::splat(f64::MIN_POSITIVE)));
        L::select(positive, stepping::above(nearest), otherwise)
    }
    let inner = stepping::negated(a.negated_mignitude() * b.negated_mignitude());
    Intervals { neg_inf: upper_end(a, -b, inner), sup: upper_end(a, b, inner) }
}

impl<L: Lanes> Div for Intervals<L> {
    type Output = Self;
    /// The whole line where the divisor is zero or straddles it.
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        if const { L::WIDTH == 1 } {
            return Self::splat((Stepped(self.lane(0)) / Stepped(other.lane(0))).0.or_entire());
        }
        let zero = L::splat(0.0);
        let (inner, greatest) = (other.neg_inf.min(other.sup), other.magnitude());
        let (a, least) = (self.negate_where(other.sup.less_equal(zero)), inner.abs());
        // `least` is finite and divides only what is positive; `greatest` divides only what is finite.
        let quotient = Self {
            neg_inf: a.neg_inf.div_up(L::select(zero.less(a.neg_inf), least, greatest)),
            sup: a.sup.div_up(L::select(zero.less(a.sup), least, greatest)),
        };
        Self::select(zero.less(inner) | greatest.equal(zero), Self::entire(), quotient)
    }
}

impl<L: Lanes> Intervals<L> {
    /// The product with a float in each lane. It is the whole line where that is not finite.
    #[inline(always)]
    pub fn scale(self, factor: L) -> Self {
        let (x, size) = (self.negate_where(factor.less(L::splat(0.0))), factor.abs());
        let product = Self { neg_inf: x.neg_inf.mul_up(size), sup: x.sup.mul_up(size) };
        let product = Self::select(size.less(L::splat(f64::INFINITY)), product, Self::entire());
        Self::select(factor.equal(L::splat(0.0)), Self::exact(0.0), product)
    }

    /// The sines and the cosines, for little more than the cost of one.
    #[inline(always)]
    pub fn sin_cos(self) -> (Self, Self) {
        L::forward_sin_cos(self)
    }

    /// Encloses `e^point`, for about half the cost of `exp`.
    #[inline(always)]
    pub fn exp_at(point: L) -> Self {
        L::exp_at(point)
    }

    /// Encloses the logarithm of `point` where that is positive, for about half the cost of `ln`.
    #[inline(always)]
    pub fn ln_at(point: L) -> Self {
        L::ln_at(point)
    }

    /// Encloses the sine and the cosine of `point`, for about half the cost of `sin_cos`.
    #[inline(always)]
    pub fn sin_cos_at(point: L) -> (Self, Self) {
        L::sin_cos_at(point)
    }

    /// `x |x|^(n - 1)` for `n >= 1`, which is odd and increasing, so both ends are treated alike.
    #[inline(always)]
    pub(super) fn signed_power(self, n: u32) -> Self {
        // Rounding up keeps the sign, and the factor without a sign errs in the same direction.
        let mut power = self;
        for bit in (0..(n | 1).ilog2()).rev() {
            power = power.times_magnitude_of(power);
            if n >> bit & 1 == 1 {
                power = power.times_magnitude_of(self);
            }
        }
        power
    }

    #[inline(always)]
    fn times_magnitude_of(self, other: Self) -> Self {
        Self { neg_inf: self.neg_inf.mul_up(other.neg_inf.abs()), sup: self.sup.mul_up(other.sup.abs()) }
    }
}

/// The functions that are calls. The others are written out below.
macro_rules! calls {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt
            arithmetic { float: $float:path, lanes: $(inline)? $(call $call:ident)?, $($inverse:tt)* }
            network $network:tt
        })* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal {
            definition $definition2:tt symbolic $symbolic2:tt spelled $spelled2:tt
            arithmetic { float: $float2:path, lanes: $(inline)? $(call $call2:ident)?, $($inverse2:tt)* }
            network $network2:tt
        })* }
    ) => {
        $($(#[inline(always)]
        fn $unary(self) -> Self {
            L::$call(self)
        })?)*
        $($(#[inline(always)]
        fn $binary(self, other: Self) -> Self {
            L::$call2(self, other)
        })?)*
    };
}

impl<L: Lanes> Number for Intervals<L> {
    with_functions!(calls);

    #[inline(always)]
    fn exact(value: f64) -> Self {
        Self::splat(Interval::raw(value, value))
    }

    #[inline(always)]
    fn literal(_nearest: f64, inf: f64, sup: f64) -> Self {
        Self::splat(Interval::raw(inf, sup))
    }

    #[inline(always)]
    fn enclosed(value: Interval) -> Self {
        Self::splat(value.or_entire())
    }

    #[inline(always)]
    fn square(self) -> Self {
        let (inner, outer) = (self.negated_mignitude(), self.magnitude());
        if L::DIRECTED {
            return Self { neg_inf: inner.mul_up(-inner), sup: outer.mul_up(outer) };
        }
        // A square that underflows is below both its root and the least normal float.
        let nearest = (outer * outer).max(outer.min(L::splat(f64::MIN_POSITIVE)));
        Self { neg_inf: stepping::negated(inner * inner), sup: stepping::above(nearest) }
    }

    #[inline(always)]
    fn powi(self, n: i32) -> Self {
        match n {
            0 => Self::exact(1.0),
            1 => self,
            2 => self.square(),
            3 => self.times_magnitude_of(self).times_magnitude_of(self),
            4 => self.square().square(),
            _ => L::forward_powi(self, n),
        }
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self::exact(1.0) / self
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let zero = L::splat(0.0);
        Self::new(self.inf().max(zero).sqrt_down(), self.sup.max(zero).sqrt_up())
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self { neg_inf: self.negated_mignitude(), sup: self.magnitude() }
    }

    #[inline(always)]
    fn sign(self) -> Self {
        #[inline(always)]
        fn sign<L: Lanes>(x: L) -> L {
            let zero = L::splat(0.0);
            L::select(zero.less(x), L::splat(1.0), L::select(x.less(zero), L::splat(-1.0), zero))
        }
        Self { neg_inf: sign(self.neg_inf), sup: sign(self.sup) }
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self { neg_inf: self.neg_inf.max(other.neg_inf), sup: self.sup.min(other.sup) }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self { neg_inf: self.neg_inf.min(other.neg_inf), sup: self.sup.max(other.sup) }
    }

    #[inline(always)]
    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        let zero = L::splat(0.0);
        let (always, never) = if strict {
            (self.sup.less(zero), self.neg_inf.less_equal(zero))
        } else {
            (self.sup.less_equal(zero), self.neg_inf.less(zero))
        };
        Self::select(always, then, Self::select(never, otherwise, then.hull(otherwise)))
    }

    #[inline(always)]
    fn abs_slope(self) -> Self {
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        Self {
            neg_inf: L::select(self.neg_inf.less(zero), -one, one),
            sup: L::select(self.sup.less(zero), -one, one),
        }
    }

    /// A quotient or power that is defined nowhere is the whole line already.
    #[inline(always)]
    fn or_entire(self) -> Self {
        self
    }
}
