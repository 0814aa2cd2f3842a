//! The elementary functions on lanes: the bodies of the forward calls.
//!
//! The vector back ends take an estimate at each end. The portable one uses the scalar functions.

pub(super) mod circular;
mod monotone;

use circular::Phase;
use monotone::increasing;

use super::{Intervals, Lanes, Mask};
use crate::arithmetic::estimate::circular as inverse_circular;
use crate::arithmetic::estimate::{exponential, root};
use crate::arithmetic::interval::{RIGHT_HALF, UPPER_HALF};
use crate::arithmetic::{Interval, Number};

// The windows in which the estimates hold.
const FINITE: Interval = Interval::raw(f64::MIN, f64::MAX);
/// Here `e^x` is a normal float, and so is the power of two nearest to it.
const EXP_WINDOW: Interval = Interval::raw(-707.0, 709.0);
const EXP2_WINDOW: Interval = Interval::raw(-1020.0, 1023.0);
const SINH_WINDOW: Interval = Interval::raw(-709.0, 709.0);
const TANH_WINDOW: Interval = Interval::raw(-20.0, 20.0);
const ATANH_WINDOW: Interval = Interval::raw(-1f64.next_down(), 1f64.next_down());
const LN_WINDOW: Interval = Interval::raw(f64::MIN_POSITIVE, f64::MAX);
/// Beyond this the arctangent is a right angle to within 1e-30.
const ATAN_WINDOW: Interval = Interval::raw(-1e30, 1e30);

/// Overwrites the lanes of `mask` by a scalar function, or by the whole line where that fails.
#[inline(always)]
fn lane_by_lane<L: Lanes>(
    mut result: Intervals<L>,
    mask: u32,
    function: impl Fn(usize) -> Option<Interval>,
) -> Intervals<L> {
    for lane in (0..L::WIDTH).filter(|lane| mask >> lane & 1 == 1) {
        result.set_lane(lane, function(lane).map_or(Interval::ENTIRE, Interval::or_entire));
    }
    result
}

#[inline(always)]
pub(super) fn proper<L: Lanes>(x: &Intervals<L>, lane: usize) -> Option<Interval> {
    let ends = x.lane(lane);
    Interval::try_new(ends.inf(), ends.sup()).ok()
}

/// Defines each function by a body for the vector back ends, and by its scalar namesake otherwise.
macro_rules! functions {
    ($($name:ident($x:ident $(, $y:ident)?) $($vector:block)?;)*) => {$(
        #[inline(always)]
        pub(super) fn $name<L: Lanes>($x: Intervals<L> $(, $y: Intervals<L>)?) -> Intervals<L> {
            $(if const { L::WIDTH > 1 } {
                return $vector;
            })?
            lane_by_lane($x, u32::MAX, |lane| Some(proper(&$x, lane)?.$name($(proper(&$y, lane)?)?)))
        }
    )*};
}

functions! {
    cbrt(x) { increasing!(x, root::cbrt, FINITE, Interval::ENTIRE) };
    exp(x) { increasing!(x, exponential::exp, EXP_WINDOW, Interval::NON_NEGATIVE) };
    exp2(x) { increasing!(x, exponential::exp2, EXP2_WINDOW, Interval::NON_NEGATIVE) };
    ln(x) { increasing!(x, exponential::ln, LN_WINDOW, Interval::ENTIRE) };
    log2(x) { increasing!(x, exponential::log2, LN_WINDOW, Interval::ENTIRE) };
    log10(x) { increasing!(x, exponential::log10, LN_WINDOW, Interval::ENTIRE) };
    sinh(x) { increasing!(x, exponential::sinh, SINH_WINDOW, Interval::ENTIRE) };
    cosh(x) { increasing!(x.abs(), exponential::cosh, SINH_WINDOW, Interval::FROM_ONE) };
    tanh(x) { increasing!(x, exponential::tanh, TANH_WINDOW, Interval::UNIT) };
    asinh(x) { increasing!(x, exponential::asinh, FINITE, Interval::ENTIRE) };
    acosh(x) { increasing!(x, exponential::acosh, Interval::raw(1.0, f64::MAX), Interval::NON_NEGATIVE) };
    atanh(x) { increasing!(x, exponential::atanh, ATANH_WINDOW, Interval::ENTIRE) };
    asin(x) { increasing!(x, inverse_circular::asin, Interval::UNIT, RIGHT_HALF) };
    acos(x) { increasing!(-x, inverse_circular::mirrored_acos, Interval::UNIT, UPPER_HALF) };
    atan(x) { increasing!(x, inverse_circular::atan, ATAN_WINDOW, RIGHT_HALF) };
    sin(x) { sinusoid(x, Phase::SIN) };
    cos(x) { sinusoid(x, Phase::COS) };
    tan(x) { circular::tan(x) };
    erf(x);
    atan2(y, x);
    __off_integer(x);

    powf(base, exponent) {
        let zero = L::splat(0.0);
        let nowhere = base.sup.less(zero) | base.sup.max(exponent.sup).less_equal(zero);
        Intervals::select(nowhere, Intervals::entire(), (exponent * base.ln()).exp())
    };

    hypot(x, y) {
        // The longer side and the sum of the sides still bind where the squares overflow or underflow.
        let sides = Intervals { neg_inf: x.abs().max(y.abs()).neg_inf, sup: x.magnitude().add_up(y.magnitude()) };
        sides.intersect((x.square() + y.square()).sqrt())
    };
}

impl<L: Lanes> Intervals<L> {
    /// A scalar function in each lane, or the whole line where that fails.
    #[inline(never)]
    pub fn map(self, function: fn(Interval) -> Interval) -> Self {
        costly(self, self, &|x, _| function(x))
    }

    /// The same for two operands.
    #[inline(never)]
    pub fn zip(self, other: Self, function: fn(Interval, Interval) -> Interval) -> Self {
        costly(self, other, &function)
    }
}

/// Idle lanes often hold copies, so a lane that repeats the one before it takes that result.
#[inline(always)]
fn costly<L: Lanes>(
    a: Intervals<L>,
    b: Intervals<L>,
    function: &dyn Fn(Interval, Interval) -> Interval,
) -> Intervals<L> {
    let (mut result, mut last, mut value) = (a, None, Interval::ENTIRE);
    for lane in 0..L::WIDTH {
        let operands = proper(&a, lane).zip(proper(&b, lane));
        if core::mem::replace(&mut last, operands) != operands {
            value = operands.map_or(Interval::ENTIRE, |(a, b)| function(a, b).or_entire());
        }
        result.set_lane(lane, value);
    }
    result
}

/// Defines the special functions by their scalar namesakes.
macro_rules! special {
    ($($unary:ident)*; $($binary:ident)*) => {
        $(#[inline(always)]
        pub(super) fn $unary<L: Lanes>(x: Intervals<L>) -> Intervals<L> {
            x.map(Interval::$unary)
        })*
        $(#[inline(always)]
        pub(super) fn $binary<L: Lanes>(order: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
            order.zip(x, Interval::$binary)
        })*
    };
}

special! {
    floor ceil round exp_m1 ln_1p sinc erfc normcdf gamma ln_gamma;
    bessel_j bessel_y bessel_i bessel_k polygamma sinc_derivative
}

#[inline(always)]
fn sinusoid<L: Lanes>(x: Intervals<L>, phase: Phase) -> Intervals<L> {
    let unit = Intervals::splat(Interval::UNIT);
    let width = x.sup + x.neg_inf;
    let partial = width.less(L::splat(6.3)) & L::splat(0.0).less_equal(width);
    if !partial.any() {
        return unit;
    }
    let range = Intervals::select(partial, circular::sinusoid(x, phase), unit);
    let huge = partial & L::splat(circular::LIMIT).less_equal(x.magnitude());
    if huge.any() { huge_sinusoid(range, huge.bits(), x, phase) } else { range }
}

#[cold]
#[inline(never)]
fn huge_sinusoid<L: Lanes>(range: Intervals<L>, mask: u32, x: Intervals<L>, phase: Phase) -> Intervals<L> {
    lane_by_lane(range, mask, |lane| {
        proper(&x, lane).map(if phase == Phase::SIN { Interval::sin } else { Interval::cos })
    })
}

#[inline(always)]
pub(super) fn sin_cos<L: Lanes>(x: Intervals<L>) -> (Intervals<L>, Intervals<L>) {
    if const { L::WIDTH > 1 } {
        return (sin(x), cos(x));
    }
    let (sin, cos) = proper(&x, 0).unwrap_or(Interval::ENTIRE).sin_cos();
    (Intervals::splat(sin), Intervals::splat(cos))
}

#[inline(always)]
pub(super) fn sin_cos_at<L: Lanes>(x: L) -> (Intervals<L>, Intervals<L>) {
    if const { L::WIDTH > 1 } && x.abs().less(L::splat(circular::LIMIT)).all() {
        let unit = Intervals::splat(Interval::UNIT);
        let (sin, cos) = (circular::sample(x, Phase::SIN), circular::sample(x, Phase::COS));
        return (unit.intersect(sin.value.into()), unit.intersect(cos.value.into()));
    }
    Intervals::point(x).sin_cos()
}

/// Once inlined, the two ends are one computation.
#[inline(always)]
pub(super) fn exp_at<L: Lanes>(x: L) -> Intervals<L> {
    exp(Intervals::new(x, x))
}

#[inline(always)]
pub(super) fn ln_at<L: Lanes>(x: L) -> Intervals<L> {
    ln(Intervals::new(x, x))
}

#[inline(always)]
pub(super) fn powi<L: Lanes>(x: Intervals<L>, n: i32) -> Intervals<L> {
    let power = if n & 1 == 0 { x.abs() } else { x }.signed_power(n.unsigned_abs());
    if n < 0 { power.recip() } else { power }
}
