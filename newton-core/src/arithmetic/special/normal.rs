//! The tails of the normal distribution, to full relative accuracy.

use super::{at_ends, point, up_to};
use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;

/// From here on, the enclosure of either tail reaches down to zero, and so holds all later values.
const FARTHEST: f64 = 40.0;

/// `erfc(x sqrt(scale))`, for a `scale` of 1 or 1/2.
fn tail(x: f64, scale: f64) -> Interval {
    if x == 0.0 {
        return Interval::ONE;
    }
    let size = x.abs().min(FARTHEST);
    // The square of the first 26 bits is exact, so the exponential has no rounding to magnify.
    let head = point(f64::from_bits(size.to_bits() >> 27 << 27));
    let bell = (-head.squared() * scale).exp() * ((head - size) * (head + size) * scale).exp() / PI.sqrt();
    let t = point(scale).sqrt() * size;
    let upper = if t.inf() < 1.0 { 1.0 - 2.0 * bell * series(t) } else { bell / fraction(t) };
    if x < 0.0 { 2.0 - upper } else { upper }
}

/// The sum of `2^k t^(2 k + 1) / (2 k + 1)!!` (DLMF 7.6), for `t` up to about 1. By the last term that is taken, each is
/// under half of the one before, so all the rest is less than that term.
fn series(t: Interval) -> Interval {
    let (mut sum, mut term, ratio) = (t, t, 2.0 * t.squared());
    for k in 1..20 {
        term = term * ratio / point(2 * k + 1);
        sum += term;
    }
    sum + up_to(term)
}

/// `t + (1/2) / (t + (2/2) / (t + (3/2) / …))` (DLMF 7.9). All its terms are positive, so what is cut off is at least `t`.
fn fraction(t: Interval) -> Interval {
    let depth = 10 + (200.0 / (t.inf() * t.inf())) as i32;
    (1..=depth).rev().fold(Interval::raw(t.inf(), f64::INFINITY), |rest, k| t + 0.5 * f64::from(k) / rest)
}

impl Interval {
    /// The complementary error function, `1 - erf`.
    pub fn erfc(self) -> Self {
        at_ends(self, &|x| tail(x, 1.0)).intersect(Self::raw(0.0, 2.0))
    }

    /// The distribution function of the standard normal distribution.
    pub fn normcdf(self) -> Self {
        at_ends(self, &|x| 0.5 * tail(-x, 0.5)).intersect(Self::raw(0.0, 1.0))
    }
}
