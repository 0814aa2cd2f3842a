//! A curve plus a multiple of its own operand, as one operator.
//!
//! As two terms, each would be blind to how the other moves with the operand. As one, it has its exact
//! range wherever it is monotone, and Newton steps from both ends of the operand invert it.

use core::marker::PhantomData;

use super::{Atan, Cos, Curve, Exp, Ln, Operands, Operator, Power, Sin, Sinh, Sqrt, Tanh};
use crate::arithmetic::lanes::inverse;
use crate::arithmetic::{Interval, Intervals, Lanes, Mask};

/// `C(a) + b * a`
#[derive(Debug)]
pub struct CurvePlusLinear<C>(PhantomData<C>);

macro_rules! plus_linear {
    ($($name:ident $curve:ident)*) => {
        $(
            #[doc = concat!("[`", stringify!($curve), "`], [`CurvePlusLinear`].")]
            pub type $name = CurvePlusLinear<$curve>;
        )*
    };
}
plus_linear! {
    PowerPlusLinear Power SqrtPlusLinear Sqrt ExpPlusLinear Exp LnPlusLinear Ln SinPlusLinear Sin CosPlusLinear Cos
    AtanPlusLinear Atan SinhPlusLinear Sinh TanhPlusLinear Tanh
}

/// The ends of an interval. An infinite one is all that lies past the last float.
#[inline(always)]
fn ends<L: Lanes>(x: Intervals<L>) -> [Intervals<L>; 2] {
    [Intervals::point(x.inf()), Intervals::point(x.sup)]
}

impl<C: Curve> CurvePlusLinear<C> {
    #[inline(always)]
    fn at_ends<L: Lanes>(x: &Operands<L>) -> [Intervals<L>; 2] {
        let mut values = ends(x.first);
        for value in &mut values {
            *value = C::at(*value, x.exponent) + x.second * *value;
        }
        values
    }
}

impl<C: Curve> Operator for CurvePlusLinear<C> {
    const ARITY: usize = 2;

    /// Where the slope has one sign for every `b`, the values lie between those at the ends.
    #[inline(always)]
    fn value<L: Lanes>(x: &Operands<L>) -> Intervals<L> {
        let (a, b, n) = (x.first, x.second, x.exponent);
        let curve = C::at(a, n);
        // A Newton step evaluates at a point.
        if a.sup.equal(a.inf()).all() {
            return curve + b * a;
        }
        let [low, high] = Self::at_ends(x);
        let slope = C::slope(a, curve, n) + b;
        let is_monotone = slope.neg_inf.min(slope.sup).less_equal(L::splat(0.0)) & C::is_smooth(a, curve, n);
        Intervals::select(is_monotone, low.hull(high), curve + b * a)
    }

    /// Each term is the result less the other. And by the mean value theorem, the result differs from the
    /// value at an end by some slope times the distance from that end.
    #[inline(always)]
    fn project<L: Lanes>(result: Intervals<L>, x: &mut Operands<L>) {
        let (mut a, b, n) = (x.first, x.second, x.exponent);
        let (ends, values) = (ends(a), Self::at_ends(x));
        let curve = C::at(a, n);
        let (both, is_smooth) = (values[0].hull(values[1]), C::is_smooth(a, curve, n));
        if (both.neg_inf.less_equal(result.neg_inf) & both.sup.less_equal(result.sup) & is_smooth).all() {
            return;
        }
        let slope = C::slope(a, curve, n) + b;
        let mut is_gone = L::Mask::from_bits(0);
        for (end, value) in ends.into_iter().zip(values) {
            let distance = inverse::mul(result - value, a - end, slope);
            is_gone = is_gone | distance.is_empty() & is_smooth;
            a = Intervals::select(is_smooth, a.intersect(end + distance), a);
            is_gone = is_gone | a.is_empty();
        }
        a = inverse::mul(result - curve, a, b);
        is_gone = is_gone | a.is_empty();
        a = C::inverse(result - b * a, a, n);
        x.first = Intervals::select(is_gone, Intervals::splat(Interval::EMPTY), a);
    }

    #[inline(always)]
    fn partials<L: Lanes>(_: Intervals<L>, x: &Operands<L>) -> [Intervals<L>; 2] {
        [C::slope(x.first, C::at(x.first, x.exponent), x.exponent) + x.second, x.first]
    }
}
