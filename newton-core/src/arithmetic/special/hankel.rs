//! The Bessel functions of the orders 0 and 1 at a large argument, by the trapezoidal rule on Hankel's integrals.
//!
//! With `w = s^2 / (2 x)` for `K`, and `i` times that for `J + i Y`, the factors beside the leading term are the means of
//! `(1 + w)^(-1/2)` and of `2 s^2 (1 + w)^(1/2)` under the weight `e^(-s^2) / sqrt(pi)` on the whole line.
//!
//! If a function is analytic where `|Im s| <= a`, and the integral of its size along each such line is at most `M`, the rule
//! with the step `h` errs by at most `2 M / (e^(2 pi a / h) - 1)` (Trefethen and Weideman, "The exponentially convergent
//! trapezoidal rule"). Take `a = 1.7` and `h = 1/4`, so the error is below `5.7e-19 M`. The weight grows by `e^(a^2) < 18`.
//! From the least arguments below on, `|1 + w|` is at least 0.1, and at most `1 + |s|^2 / 4`. So `M` is below 57 for the
//! first integral, and below 177 for the second. The nodes past 6.5 add less than 1e-17.

use super::{point, up_to};
use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;

/// The least argument for `J` and `Y`, and that for `K`.
pub const LEAST: [f64; 2] = [4.0, 2.0];
/// The nodes on each side of zero.
const NODES: i32 = 26;
/// Bounds the error of either integral.
const ERROR: f64 = 1.2e-16;

/// The rule for several functions at once, each given at `s^2`.
fn means<const N: usize>(at: impl Fn(Interval) -> [Interval; N]) -> [Interval; N] {
    let mut sums = [Interval::ZERO; N];
    for node in (0..=NODES).rev() {
        let square = point(f64::from(node * node) / 16.0);
        let weight = (-square).exp() * if node == 0 { 0.25 } else { 0.5 };
        sums.iter_mut().zip(at(square)).for_each(|(sum, value)| *sum += weight * value);
    }
    sums.map(|sum| sum / PI.sqrt() + up_to(point(ERROR)))
}

/// `e^x` times `K` of the orders 0 and 1.
pub fn scaled_k(x: f64) -> [Interval; 2] {
    let leading = (0.5 * PI).sqrt() / point(x).sqrt();
    let factors = means(|square| {
        let root = (1.0 + 0.5 * square / x).sqrt();
        [root.recip(), 2.0 * square * root]
    });
    factors.map(|factor| leading * factor)
}

/// `J` of the orders 0 and 1, and then `Y`.
pub fn j_and_y(x: f64) -> [[Interval; 2]; 2] {
    let [p0, q0, p1, q1] = means(|square| {
        // The root of `1 + i w`.
        let w = 0.5 * square / x;
        let size = (1.0 + w.squared()).sqrt();
        let real = (0.5 * (size + 1.0)).sqrt();
        let imaginary = 0.5 * w / real;
        [real / size, -imaginary / size, 2.0 * square * real, 2.0 * square * imaginary]
    });
    // The leading term of order 0 is `sqrt(2 / (pi x)) e^(i (x - pi / 4))`, and that of order 1 is `-i` times it.
    let ((sin, cos), scale) = (point(x).sin_cos(), PI.sqrt() * point(x).sqrt());
    let (real, imaginary) = ((cos + sin) / scale, (sin - cos) / scale);
    [
        [real * p0 - imaginary * q0, imaginary * p1 + real * q1],
        [imaginary * p0 + real * q0, imaginary * q1 - real * p1],
    ]
}
