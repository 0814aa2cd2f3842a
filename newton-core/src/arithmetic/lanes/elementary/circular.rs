//! The sine, cosine and tangent on the vector back ends, whose fused multiply-add reduces a moderate angle.

use core::f64::consts::{FRAC_1_PI, PI};

use crate::arithmetic::estimate::circular::reduced_sine;
use crate::arithmetic::estimate::{Estimate, ROUNDER};
use crate::arithmetic::lanes::{Intervals, Lanes, Mask};

/// `pi - PI`, to within 3e-33.
const PI_REST: f64 = 1.2246467991473532e-16;

/// Below this, `x / pi` is found to within 2^-29. The scalar code reduces larger arguments.
pub(super) const LIMIT: f64 = (1 << 24) as f64;

/// Where a sinusoid rises through zero, in units of pi.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::arithmetic::lanes) struct Phase(pub f64);

impl Phase {
    pub const SIN: Self = Self(0.0);
    pub const COS: Self = Self(-0.5);
}

/// A sinusoid at a point.
pub(super) struct Sample<L> {
    pub value: Estimate<L>,
    /// `j + ROUNDER`, where the nearest zero of the sinusoid is at `(j + phase) pi`. It rises there if
    /// `j` is even.
    branch: L,
}

/// With `r = x - (j + phase) pi`, the sinusoid is `(-1)^j sin r`.
///
/// For `|x| >= 1` the first step of the reduction is exact, its result being a multiple of 2^-52
/// below 2. Otherwise it is exact or cancels nothing. So `r` is within 2 u, and an absolute 3e-33 for
/// each multiple of pi. Its sine adds 5.5 u.
#[inline(always)]
pub(super) fn sample<L: Lanes>(x: L, phase: Phase) -> Sample<L> {
    let branch = x.mul_add(L::splat(FRAC_1_PI), L::splat(-phase.0)) + L::splat(ROUNDER);
    let turns = branch - L::splat(ROUNDER) + L::splat(phase.0);
    let r = turns.mul_add(L::splat(-PI_REST), turns.mul_add(L::splat(-PI), x));
    let sine = Estimate::within(7.5, reduced_sine(r));
    let error = turns.abs().mul_add(L::splat(1e-32), sine.error);
    Sample { value: Estimate { value: sine.value.xor(branch.shift_left(63)), error }, branch }
}

/// The range of a sinusoid on lanes whose ends are below [`LIMIT`].
///
/// The extremes lie between the branches. An end is put in the wrong branch only if it is within
/// 2^-27 of an extreme, where the sinusoid is within u / 4 of it and so its enclosure reaches it.
#[inline(always)]
pub(super) fn sinusoid<L: Lanes>(x: Intervals<L>, phase: Phase) -> Intervals<L> {
    let (low, high) = (sample(x.inf(), phase), sample(x.sup, phase));
    let (zero, one) = (L::splat(0.0), L::splat(1.0));
    // 1 if the first extreme is a minimum, else 0.
    let falling = L::select(low.branch.shift_left(63).xor(one).less(zero), one, zero);
    let extremes = high.branch - low.branch;
    let ends = Intervals::from(low.value).hull(high.value.into());
    Intervals {
        neg_inf: L::select((one - falling).less(extremes), one, ends.neg_inf.min(one)),
        sup: L::select(falling.less(extremes), one, ends.sup.min(one)),
    }
}

/// The tangent rises between poles, and a pole shows as a change in the cosine's sign unless the
/// interval is wider than pi.
#[inline(always)]
pub(super) fn tan<L: Lanes>(x: Intervals<L>) -> Intervals<L> {
    let zero = L::splat(0.0);
    let narrow = x.width().less_equal(L::splat(PI)) & !x.is_empty();
    if !narrow.any() {
        return Intervals::entire();
    }
    let (low_sin, low_cos) = Intervals::sin_cos_at(L::select(narrow, x.inf(), zero));
    let (high_sin, high_cos) = Intervals::sin_cos_at(L::select(narrow, x.sup, zero));
    let ends = Intervals { neg_inf: (low_sin / low_cos).neg_inf, sup: (high_sin / high_cos).sup };
    Intervals::select(narrow & zero.less(low_cos.hull(high_cos).mignitude()), ends, Intervals::entire())
}
