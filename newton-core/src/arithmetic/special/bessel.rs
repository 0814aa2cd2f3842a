//! The Bessel functions of integer order.
//!
//! The modulus `M(n, x)`, which is `|J + i Y|`, grows with the order and falls with the argument. For `x > n >= 1`, its
//! square is at most `2 / (pi sqrt(x^2 - n^2))` (both follow from Nicholson's integral, DLMF 10.9).

use super::{along_chord, at_ends, by_order, by_parity, hankel, point, up_to};
use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;

/// Encloses Euler's constant.
const EULER: Interval = Interval::raw(0.577_215_664_901_532_7, 0.577_215_664_901_533);
/// From here on, `I` is beyond the floats and `K` below them.
const FARTHEST: f64 = 1000.0;
/// How far past its order the continued fraction for `J` begins.
const EXTRA_ORDERS: i32 = 48;

/// The power series of `J` if `sign` is -1, and of `I` if it is 1; and the same with the weights `(H(k) + H(k + n)) / 2`,
/// in harmonic numbers, if `n` is 0 or 1.
fn series(n: i32, x: f64, sign: f64) -> [Interval; 2] {
    let (half, square) = (0.5 * point(x), 0.25 * point(x).squared());
    let mut term: Interval = (1..=n).map(|k| half / point(k)).product();
    let (mut sum, mut weighted, mut weight, mut k) = (Interval::ZERO, Interval::ZERO, 0.5 * point(n), 1);
    loop {
        let ratio = square / point(k * (k + n));
        // The ratios only fall, and a weight grows by at most 1 from term to term.
        if ratio.sup() <= 0.25 && term.magnitude() <= 1e-18 * sum.magnitude() + 1e-320 {
            // Positive terms only add, which keeps the lower end of a sum that has overflowed.
            let rest = if sign > 0.0 { (2.0 * term).hull(Interval::ZERO) } else { up_to(2.0 * term) };
            return [sum + rest, weighted + up_to(2.0 * (weight + 1.0) * term)];
        }
        (sum, weighted) = (sum + term, weighted + weight * term);
        weight += point(2 * k + n) / point(2 * k * (k + n));
        (term, k) = (term * ratio * sign, k + 1);
    }
}

/// What the series of `Y` and of `K` share, for the orders 0 and 1 (DLMF 10.8 and 10.31).
fn logarithmic_series(x: f64, sign: f64) -> [Interval; 2] {
    let logarithm = point(x).ln() - point(2).ln() + EULER;
    let [first, second] =
        [0, 1].map(|n| series(n, x, sign)).map(|[sum, weighted]| logarithm * sum - weighted);
    [first, second + sign / point(x)]
}

/// The factor of the recurrence at the order `k`.
fn factor(k: i32, x: f64) -> Interval {
    point(2 * k) / x
}

/// `sqrt(x^2 - n^2)`, with no overflow.
fn leg(n: i32, x: f64) -> Interval {
    (point(x) - point(n)).sqrt() * (point(x) + point(n)).sqrt()
}

/// Takes `J` or `Y` from the orders 0 and 1 up to `n - 1` and `n`, where `1 <= n < x`.
///
/// Intervals would grow exponentially here, so the recurrence runs on their midpoints. An error at the order `k` reaches
/// the order `n` times a cross product, `pi x / 2` times `J(k) Y(n) - Y(k) J(n)` or that of a neighbour of `k`. That is at most
/// `pi x M(n)^2 / 2`, and so at most `x / sqrt(x^2 - n^2)`.
fn ascend(start: [Interval; 2], n: i32, x: f64) -> [Interval; 2] {
    if n == 1 {
        return start;
    }
    let mut errors = Interval::ZERO;
    let mut middle = |value: Interval| {
        errors += up_to(value - value.mid());
        point(value.mid())
    };
    let [mut before, mut current] = start.map(&mut middle);
    for k in 1..n {
        (before, current) = (current, middle(factor(k, x) * current - before));
    }
    [before, current].map(|value| value + errors * (x / leg(n, x)))
}

/// The greatest order up to `n` to which [`ascend`] goes, for `n >= 1` and a large `x`.
fn reached(n: i32, x: f64) -> i32 {
    n.min((x - 1.0) as i32)
}

fn j_at(n: i32, x: f64) -> Interval {
    if x == 0.0 {
        return point(i32::from(n == 0));
    } else if x < hankel::LEAST[0] {
        return series(n, x, -1.0)[0];
    }
    let [start, _] = hankel::j_and_y(x);
    if n == 0 {
        return start[0];
    }
    let order = reached(n, x);
    let mut value = ascend(start, order, x)[1];
    if order < n {
        // At an order above `x`, `J(k) / J(k - 1)` lies between 0 and 1. Going down shrinks that interval.
        let mut ratio = Interval::raw(0.0, 1.0);
        for k in (order + 1..=n + EXTRA_ORDERS).rev() {
            ratio = (factor(k, x) - ratio).recip();
            value = if k <= n { value * ratio } else { value };
        }
    }
    value
}

fn y_at(n: i32, x: f64) -> Interval {
    if x == 0.0 {
        return point(f64::NEG_INFINITY);
    }
    let is_small = x < hankel::LEAST[0];
    let start =
        if is_small { logarithmic_series(x, -1.0).map(|sum| 2.0 / PI * sum) } else { hankel::j_and_y(x)[1] };
    if n == 0 {
        return start[0];
    }
    let mut order = if is_small { 1 } else { reached(n, x) };
    let [mut before, mut current] = ascend(start, order, x);
    while order < n && f64::from(order) < x {
        (before, current, order) = (current, factor(order, x) * current - before, order + 1);
    }
    // From here on no order vanishes, and a recurrence of the ratios keeps intervals narrow.
    let mut fall = before / current;
    for k in order..n {
        let ratio = factor(k, x) - fall;
        (current, fall) = (current * ratio, ratio.recip());
    }
    current
}

fn i_at(n: i32, x: f64) -> Interval {
    if x == 0.0 {
        return point(i32::from(n == 0));
    }
    let value = series(n, x.min(FARTHEST), 1.0)[0].intersect(Interval::NON_NEGATIVE);
    if x > FARTHEST { value.hull(point(f64::INFINITY)) } else { value }
}

fn k_at(n: i32, x: f64) -> Interval {
    if x == 0.0 {
        return point(f64::INFINITY);
    }
    let x = x.min(FARTHEST);
    let ([mut current, mut next], scale) = if x < hankel::LEAST[1] {
        let [first, second] = logarithmic_series(x, 1.0);
        ([-first, second], Interval::ONE)
    } else {
        (hankel::scaled_k(x), point(-0.5 * x).exp())
    };
    for k in 1..=n {
        (current, next) = (next, factor(k, x) * next + current);
    }
    current * scale * scale
}

/// The range of `J` or `Y` on a part of the non-negative numbers, given that it rises up to `turn`.
///
/// From there on, it and the functions of the next two orders stay within 1, and within their modulus. The second
/// derivative is a mean of three such functions.
fn oscillating(n: i32, x: Interval, turn: i32, at: fn(i32, f64) -> Interval) -> Interval {
    let turn = f64::from(turn);
    let rising = if x.inf() < turn { x.intersect(Interval::raw(0.0, turn)) } else { Interval::EMPTY };
    let rising = at_ends(rising, &|x| at(n, x));
    if x.inf() < turn && x.sup() <= turn {
        return rising;
    }
    let x = x.intersect(Interval::raw(turn, f64::INFINITY));
    let modulus = |order: i32| {
        if x.inf() > f64::from(order) { (2.0 / PI / leg(order, x.inf())).sqrt().sup().min(1.0) } else { 1.0 }
    };
    rising.hull(along_chord(x, modulus(n.max(1)), modulus(n + 2), &|x| at(n, x)))
}

/// A negative odd order negates `J` and `Y`.
fn reflected(n: i32, range: Interval) -> Interval {
    if n < 0 && n & 1 == 1 { -range } else { range }
}

/// The range on the positive members, given one on a part of the non-negative numbers.
fn on_positive(x: Interval, range: &dyn Fn(Interval) -> Interval) -> Interval {
    if x.sup() > 0.0 { range(x.intersect(Interval::NON_NEGATIVE)) } else { Interval::EMPTY }
}

/// The first maximum of `J` lies at or past its order (DLMF 10.21).
pub fn j(n: i32, x: Interval) -> Interval {
    reflected(n, by_parity(x, n & 1 == 1, &|x| oscillating(n.abs(), x, n.abs(), j_at)))
}

/// The first maximum of `Y` lies more than 2 past its order.
pub fn y(n: i32, x: Interval) -> Interval {
    reflected(n, on_positive(x, &|x| oscillating(n.abs(), x, n.abs() + 2, y_at)))
}

/// `I` rises from zero on.
pub fn i(n: i32, x: Interval) -> Interval {
    by_parity(x, n & 1 == 1, &|x| at_ends(x, &|x| i_at(n.abs(), x)))
}

/// `K` falls.
pub fn k(n: i32, x: Interval) -> Interval {
    on_positive(x, &|x| at_ends(x, &|x| k_at(n.abs(), x)))
}

/// Defines the methods, whose `self` is the order, and the enclosures of their derivatives in the argument.
macro_rules! kinds {
    ($($method:ident $slope:ident $kind:ident $below:literal $above:literal;)*) => {$(
        impl Interval {
            pub(crate) fn $method(self, x: Self) -> Self {
                by_order(self, x, $kind)
            }
        }

        pub fn $slope(order: Interval, x: Interval) -> Interval {
            by_order(order, x, |n, x| match n {
                0 => $kind(1, x) * (2.0 * $above),
                _ => $kind(n - 1, x) * $below + $kind(n + 1, x) * $above,
            })
        }
    )*};
}

kinds! {
    bessel_j j_slope j 0.5 -0.5;
    bessel_y y_slope y 0.5 -0.5;
    bessel_i i_slope i 0.5 0.5;
    bessel_k k_slope k -0.5 -0.5;
}
