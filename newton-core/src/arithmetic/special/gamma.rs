//! The gamma function, the logarithm of its size, and the derivatives of that.
//!
//! For a positive argument, Stirling's series and each of its derivatives err by less than the first term that is left
//! out (DLMF 5.11). `ln |gamma|` is convex between any two poles, as its second derivative is a sum of squares.

use super::{at_ends, by_order, point, up_to};
use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;

/// The Bernoulli numbers `B(2)` to `B(16)`, as fractions. The last only bounds the error.
const BERNOULLI: [[i16; 2]; 8] =
    [[1, 6], [-1, 30], [1, 42], [-1, 30], [5, 66], [-691, 2730], [7, 6], [-3617, 510]];
/// A smaller argument is raised to this by the recurrence.
const LARGE: f64 = 12.0;
/// The gamma function is beyond the floats from here on.
const OVERFLOW: f64 = 172.0;
/// Holds the one positive point at which the gamma function is least.
const LEAST_AT: Interval = Interval::raw(1.4616, 1.4617);
/// How often the place of a minimum is halved, before a tangent bounds it.
const HALVINGS: usize = 12;

/// The sum of `B(2 k) factor(k)`, where each factor is `ratio(k)` times the one before.
fn asymptotic(mut factor: Interval, ratio: &dyn Fn(i32) -> Interval) -> Interval {
    let mut sum = Interval::ZERO;
    for (k, [above, below]) in (1..).zip(BERNOULLI) {
        let term = factor * point(above) / point(below);
        sum += if k as usize == BERNOULLI.len() { up_to(term) } else { term };
        factor *= ratio(k);
    }
    sum
}

/// `ln gamma(x) - (x - 1/2) ln x + x`, for a large `x`.
fn stirling(x: Interval) -> Interval {
    let square = x.recip().squared();
    let ratio = |k: i32| square * point(k * (2 * k - 1)) / point((k + 1) * (2 * k + 1));
    0.5 * (2.0 * PI).ln() + asymptotic(0.5 / x, &ratio)
}

/// The gamma function at a positive `x`.
fn at_positive(x: f64) -> Interval {
    if x >= OVERFLOW {
        return point(f64::INFINITY);
    } else if x < 24.0 && libm::floor(x) == x {
        return (2..x as i32).map(point).product();
    }
    let steps = libm::ceil(LARGE - x).max(0.0) as i32;
    let large = point(x) + point(steps);
    // The power alone would overflow before the function does.
    let root = large.powf(0.5 * large - 0.25);
    let value = root * (-large).exp() * stirling(large).exp() * root;
    (0..steps).rev().fold(value, |value, k| value / (point(x) + point(k)))
}

fn is_pole(x: f64) -> bool {
    x <= 0.0 && libm::floor(x) == x
}

/// Whether a member is zero or a negative integer.
pub fn has_pole(x: Interval) -> bool {
    libm::ceil(x.inf()) <= x.sup().min(0.0)
}

/// Whether there may be a pole strictly inside. Far out, floats are too sparse to tell.
fn straddles_pole(x: Interval) -> bool {
    let next = libm::floor(x.inf()) + 1.0;
    x.inf() < -4e15 || (next <= 0.0 && next < x.sup())
}

/// `|sin(pi x)| / pi` and `-x`, for a negative `x` that is no pole. By the reflection formula, their product is
/// `1 / |gamma(x) gamma(-x)|`. The distance from the nearest integer is exact.
fn reflection(x: f64) -> [Interval; 2] {
    let distance = point((x - libm::round(x)).abs());
    [(PI * distance).sinc() * distance, point(-x)]
}

/// `|gamma(x)|`, or its limit.
fn size_at(x: f64) -> Interval {
    if is_pole(x) {
        point(f64::INFINITY)
    } else if x > 0.0 {
        at_positive(x)
    } else {
        let [sine, size] = reflection(x);
        // `gamma(1 - x)`, which near zero has a slope of less than 1.
        let factorial = if x > -1e-100 { 1.0 + up_to(size) } else { size * at_positive(-x) };
        (sine * factorial).recip()
    }
}

/// `ln |gamma(x)|`, or its limit.
fn logarithm_at(x: f64) -> Interval {
    if is_pole(x) || x == f64::INFINITY {
        point(f64::INFINITY)
    } else if x.abs() < 1e-100 {
        // Here `gamma(1 + x)` is within 1e-100 of 1.
        up_to(point(1e-99)) - point(x.abs()).ln()
    } else if x.abs() < 100.0 {
        size_at(x).ln()
    } else {
        let size = point(x.abs());
        let positive = (size - 0.5) * (size.ln() - 1.0) - 0.5 + stirling(size);
        if x > 0.0 {
            positive
        } else {
            -reflection(x).map(Interval::ln).into_iter().sum::<Interval>() - positive
        }
    }
}

/// Bounds `ln |gamma|` from below, if it may be least inside `x`, which straddles no pole.
fn inner_minimum(x: Interval) -> Option<f64> {
    let slope = |at: f64| polygamma(0, point(at));
    let mut place = if x.inf() >= 0.0 { x.intersect(LEAST_AT) } else { x };
    let rises = || !is_pole(place.inf()) && slope(place.inf()).inf() >= 0.0;
    let falls = || !is_pole(place.sup()) && slope(place.sup()).sup() <= 0.0;
    if x.is_point() || place.is_empty() || rises() || falls() {
        return None;
    }
    for _ in 0..HALVINGS {
        let middle = place.mid();
        match slope(middle) {
            slope if slope.is_empty() => break,
            slope if slope.inf() > 0.0 => place = Interval::raw(place.inf(), middle),
            slope if slope.sup() < 0.0 => place = Interval::raw(middle, place.sup()),
            _ => break,
        }
    }
    // A convex function lies above its tangent.
    let bound = logarithm_at(place.mid()) + slope(place.mid()) * (place - place.mid());
    Some(if bound.is_empty() { f64::NEG_INFINITY } else { bound.inf() })
}

/// The sum of `(x + k)^-(n + 1)` over all `k` from 0, or `-digamma(x)` if `n` is 0. On the non-negative `x`, it falls.
fn hurwitz(n: i32, x: Interval) -> Interval {
    at_ends(x, &|x| {
        if x == 0.0 {
            return point(f64::INFINITY);
        }
        let steps = libm::ceil(LARGE + f64::from(4 + 2 * n) - x).max(0.0) as i32;
        let large = point(x) + point(steps);
        let (power, square) = (large.powi(-n - 1), large.recip().squared());
        let ratio = |k: i32| square * point((n + 2 * k) * (n + 2 * k + 1)) / point((2 * k + 1) * (2 * k + 2));
        let integral = if n == 0 { -large.ln() } else { large.powi(-n) / point(n) };
        let tail = integral + (0.5 * power + asymptotic(0.5 * point(n + 1) * power / large, &ratio));
        (0..steps).rev().fold(tail, |sum, k| sum + (point(x) + point(k)).powi(-n - 1))
    })
}

/// Encloses the derivative of `ln |gamma|` of order `n + 1`.
pub fn polygamma(n: i32, x: Interval) -> Interval {
    if n < 0 || x.is_empty() || (x.is_point() && is_pole(x.inf())) {
        return Interval::EMPTY;
    } else if straddles_pole(x) {
        return Interval::ENTIRE;
    }
    let signed = |sum: Interval| if n & 1 == 0 { -sum } else { sum };
    let sum = if x.inf() >= 0.0 {
        hurwitz(n, x)
    } else {
        // The terms with `x + k` below zero, mirrored, are the difference of two such sums.
        let pole = libm::floor(x.inf());
        hurwitz(n, x - pole) + signed(hurwitz(n, (pole + 1.0) - x) - hurwitz(n, 1.0 - x))
    };
    signed((2..=n).map(point).product::<Interval>() * sum)
}

impl Interval {
    /// The gamma function: the whole line if there is a pole inside.
    pub fn gamma(self) -> Self {
        if self.is_empty() || (self.is_point() && is_pole(self.inf())) {
            return Self::EMPTY;
        } else if straddles_pole(self) {
            return Self::ENTIRE;
        }
        let least = inner_minimum(self).map_or(Self::EMPTY, |least| point(point(least).exp().inf()));
        let size = at_ends(self, &size_at).hull(least);
        if self.inf() < 0.0 && libm::floor(self.inf()) as i64 & 1 == 1 { -size } else { size }
    }

    /// The logarithm of the size of the gamma function: the whole line if there is a pole inside.
    pub fn ln_gamma(self) -> Self {
        if self.is_empty() || (self.is_point() && is_pole(self.inf())) {
            return Self::EMPTY;
        } else if straddles_pole(self) {
            return Self::ENTIRE;
        }
        at_ends(self, &logarithm_at).hull(inner_minimum(self).map_or(Self::EMPTY, point))
    }

    /// The derivative of the digamma function of the order `self`.
    pub(crate) fn polygamma(self, x: Self) -> Self {
        by_order(self, x, polygamma)
    }
}
