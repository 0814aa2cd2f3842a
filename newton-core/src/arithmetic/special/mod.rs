//! The special functions, on one interval. The lanes call them one by one, so each is compiled once.
//!
//! Each is a series, a continued fraction or a quadrature in interval arithmetic, which accounts for all rounding. What
//! is cut off is bounded beside the code, and added. Sections are those of NIST's "Digital Library of Mathematical
//! Functions" (DLMF).

pub mod bessel;
pub mod gamma;
mod hankel;
pub mod inverse;
mod normal;
pub mod sinc;
mod steps;

use super::Interval;

/// Beyond this order, nothing is claimed. The language allows half of it, which leaves room for derivatives.
const GREATEST_ORDER: f64 = 200.0;

fn point(x: impl Into<f64>) -> Interval {
    Interval::point(x.into())
}

/// All that is no larger in size than a member of `x`.
fn up_to(x: Interval) -> Interval {
    Interval::raw(-x.magnitude(), x.magnitude())
}

/// Whether `order` is one integer, as a function of an order needs to be defined.
pub fn is_order(order: Interval) -> bool {
    order.is_point() && order.inf().abs() <= GREATEST_ORDER && libm::floor(order.inf()) == order.inf()
}

/// Encloses a function of an integer order, given its enclosure `of` one order on an interval that is not empty.
fn by_order(order: Interval, x: Interval, of: fn(i32, Interval) -> Interval) -> Interval {
    let (least, greatest) = (libm::ceil(order.inf()), libm::floor(order.sup()));
    if least > greatest || x.is_empty() {
        Interval::EMPTY
    } else if least < greatest || least.abs() > GREATEST_ORDER {
        Interval::ENTIRE
    } else {
        of(least as i32, x)
    }
}

/// The hull of a function's enclosures `at` the ends of an interval.
fn at_ends(x: Interval, at: &dyn Fn(f64) -> Interval) -> Interval {
    match x {
        _ if x.is_empty() => x,
        _ if x.is_point() => at(x.inf()),
        _ => at(x.inf()).hull(at(x.sup())),
    }
}

/// The range of a function that stays within `size`, and whose second derivative stays within `curvature`. It leaves its
/// chord by at most `curvature width^2 / 8`.
fn along_chord(x: Interval, size: f64, curvature: f64, at: &dyn Fn(f64) -> Interval) -> Interval {
    let (all, width) = (Interval::raw(-size, size), x.width());
    if width > 4.0 {
        return all;
    }
    (at_ends(x, at) + up_to(point(width).squared() * curvature * 0.125)).intersect(all)
}

/// The range of a function that is even or odd, given its range on a part of the non-negative numbers.
fn by_parity(x: Interval, is_odd: bool, range: &dyn Fn(Interval) -> Interval) -> Interval {
    if !is_odd || x.inf() >= 0.0 {
        range(x.abs())
    } else if x.sup() <= 0.0 {
        -range(-x)
    } else {
        range(Interval::raw(0.0, x.sup())).hull(-range(Interval::raw(0.0, -x.inf())))
    }
}

/// The values in floats that `libm` lacks, or has in another form. They decide nothing.
pub mod float {
    use super::point;

    pub fn normcdf(x: f64) -> f64 {
        0.5 * libm::erfc(-x * core::f64::consts::FRAC_1_SQRT_2)
    }

    pub fn sinc(x: f64) -> f64 {
        if x == 0.0 { 1.0 } else { crate::arithmetic::float::sin(x) / x }
    }

    macro_rules! midpoints {
        ($($name:ident)*) => {$(
            pub fn $name(order: f64, x: f64) -> f64 {
                match point(order).$name(point(x)) {
                    _ if x.is_nan() => x,
                    range if range.is_bounded() => range.mid(),
                    range => range.inf() + range.sup(),
                }
            }
        )*};
    }
    midpoints!(bessel_j bessel_y bessel_i bessel_k polygamma sinc_derivative);
}
