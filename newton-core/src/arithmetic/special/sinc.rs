//! `sin(x) / x` and its derivatives. That of order `n` is the integral of `t^n cos(x t + n pi / 2)` from 0 to 1.

use super::{along_chord, by_order, point, up_to};
use crate::arithmetic::Interval;

/// Below this, a derivative is taken from its Taylor series, of so many terms.
const SERIES: (f64, i32) = (2.0, 26);

/// Bounds the derivative of order `n` on `x`: by the integral of `t^n`, and through integration by parts.
fn size(n: i32, x: Interval) -> f64 {
    let far = if x.contains(0.0) { f64::INFINITY } else { (point(1 + n.min(1)) / x.mignitude()).sup() };
    point(n + 1).recip().sup().min(far)
}

/// The derivative of the sine of order `n`.
fn turned(n: i32, sin: Interval, cos: Interval) -> Interval {
    let size = if n & 1 == 0 { sin } else { cos };
    if n & 2 == 0 { size } else { -size }
}

fn at(n: i32, x: f64) -> Interval {
    if x.abs() >= SERIES.0 || (n == 0 && x.abs() > 1e-100) {
        // Leibniz's rule on `x sinc(x) = sin(x)`.
        let (sin, cos) = point(x).sin_cos();
        return (0..=n).fold(Interval::ZERO, |before, k| (turned(k, sin, cos) - point(k) * before) / x);
    }
    let (mut sum, mut power) = (Interval::ZERO, Interval::ONE);
    for k in 0..SERIES.1 {
        sum += power * turned(n + k, Interval::ONE, Interval::ZERO) / point(n + k + 1);
        power = power * x / point(k + 1);
    }
    // Lagrange's remainder, as no derivative exceeds 1.
    sum + up_to(power)
}

/// Encloses the derivative of order `n`.
pub fn derivative(n: i32, x: Interval) -> Interval {
    if n < 0 || x.is_empty() {
        return Interval::EMPTY;
    }
    along_chord(x, size(n, x), size(n + 2, x), &|x| at(n, x))
}

impl Interval {
    /// `sin(x) / x`, and 1 at zero.
    pub fn sinc(self) -> Self {
        let range = derivative(0, self);
        if self.contains(0.0) || self.is_point() { range } else { range.intersect(self.sin() / self) }
    }

    /// The derivative of `sinc` of the order `self`.
    pub(crate) fn sinc_derivative(self, x: Self) -> Self {
        by_order(self, x, derivative)
    }
}
