//! Inverses of the periodic functions, and of `atan2`.
//!
//! Cut the line into branches of length pi, on each of which the function is monotone. The
//! solutions in a branch are its centre plus one interval of offsets, negated on a falling branch.
//! Each end of the operand moves to the first solution in its own branch, or else in the next.

use core::f64::consts::{FRAC_1_PI, PI as NEAREST_PI};

use super::Pair;
use super::monotone::{covers, misses};
use crate::arithmetic::estimate::ROUNDER;
use crate::arithmetic::interval::PI;
use crate::arithmetic::lanes::elementary::circular::Phase;
use crate::arithmetic::{Interval, Intervals, Lanes, Number};

/// An end beyond this stays where it is. Up to it, `end / pi` is found to within 2^-20.
const LIMIT: f64 = (1u64 << 30) as f64;

/// At least the greatest solution that is at most `end`. The branches are centred at
/// `(j + phase) pi`, with solutions at the offsets `even` or `odd` according to `j`.
#[inline(always)]
fn last_solution<L: Lanes>(end: L, phase: f64, even: Intervals<L>, odd: Intervals<L>) -> L {
    // The bias makes sure that `end` is below the top of branch `j`, so no later branch counts.
    let rounded =
        end.mul_add(L::splat(FRAC_1_PI), L::splat(16.0 / (1 << 20) as f64 - phase)) + L::splat(ROUNDER);
    let is_odd = rounded.shift_left(63).xor(L::splat(1.0)).less(L::splat(0.0));
    let turns = rounded - L::splat(ROUNDER) + L::splat(phase);
    let own = multiple_of_pi(turns) + Intervals::select(is_odd, odd, even);
    let before = multiple_of_pi(turns - L::splat(1.0)).sup.add_up(L::select(is_odd, even.sup, odd.sup));
    // No solution in an earlier branch is above one in a later branch.
    let last = L::select(end.less(own.inf()), before, own.sup);
    L::select(end.abs().less(L::splat(LIMIT)), last, end)
}

/// Encloses `turns * pi`, for a multiple of one half.
#[inline(always)]
fn multiple_of_pi<L: Lanes>(turns: L) -> Intervals<L> {
    // With u = 2^-53, the constant is off by 0.36 u and each of the two operations by u, relatively.
    let nearest = turns * L::splat(NEAREST_PI);
    let (size, error) = (nearest.abs(), L::splat(1.5 * f64::EPSILON));
    Intervals { neg_inf: size.mul_add(error, -nearest), sup: size.mul_add(error, nearest) }
}

/// Narrows both ends. The mirror image has the opposite phase, and the opposite offsets.
#[inline(always)]
fn narrow<L: Lanes>(x: Intervals<L>, phase: f64, even: Intervals<L>, odd: Intervals<L>) -> Intervals<L> {
    x.intersect(Intervals {
        neg_inf: last_solution(x.neg_inf, -phase, -even, -odd),
        sup: last_solution(x.sup, phase, even, odd),
    })
}

/// Inverts the sinusoid that rises through zero at `phase * pi`.
#[inline(always)]
fn sinusoid<L: Lanes>(result: Intervals<L>, x: Intervals<L>, Phase(phase): Phase) -> Intervals<L> {
    if covers(result, Interval::UNIT) {
        return x;
    }
    let offsets = result.asin();
    narrow(x, phase, offsets, -offsets).empty_where(misses(result, Interval::UNIT))
}

#[inline(always)]
pub(in crate::arithmetic::lanes) fn sin<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    sinusoid(result, x, Phase::SIN)
}

#[inline(always)]
pub(in crate::arithmetic::lanes) fn cos<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    sinusoid(result, x, Phase::COS)
}

#[inline(always)]
pub(in crate::arithmetic::lanes) fn tan<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
    if covers(result, Interval::ENTIRE) {
        return x;
    }
    let offsets = result.atan();
    narrow(x, 0.0, offsets, offsets)
}

/// A point at the angle `t` is its distance times `(cos t, sin t)`, so also `y cos t = x sin t`.
#[inline(always)]
pub(in crate::arithmetic::lanes) fn atan2<L: Lanes>(
    result: Intervals<L>,
    y: Intervals<L>,
    x: Intervals<L>,
) -> Pair<L> {
    let range = Interval::raw(-PI.sup(), PI.sup());
    let (sin, cos) = result.clamp(range).sin_cos();
    let distance = y.hypot(x);
    let (y, x) = (y.intersect(distance * sin), x.intersect(distance * cos));
    let gone = misses(result, range) | y.is_empty() | x.is_empty();
    (super::mul(x * sin, y, cos).empty_where(gone), super::mul(y * cos, x, sin).empty_where(gone))
}
