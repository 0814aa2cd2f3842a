//! Affine and quadratic forms from derivatives, for the operations that have no formula of their own. One copy of the code
//! serves them all, which keeps builds quick.

use super::form::{AffineForm, Ball, QuadraticForm, ends};
use crate::arithmetic::{Intervals, Lanes, broken};
use crate::system::network::{self, Curve, Operands, Operation, Operator};
use crate::with_functions;

/// The affine form of a primary step, which is never a curve plus a linear term. `balls` hold its first two operands.
#[inline(always)]
pub fn enclose<L: Lanes>(operation: Operation, x: &Operands<L>, balls: [Ball<L>; 2]) -> AffineForm<L> {
    L::enter(
        #[inline(always)]
        || {
            if operation.arity() == 1 {
                chord(operation, x, balls[0])
            } else {
                mean_value(operation, x, balls)
            }
        },
    )
}

/// A curve's values, its derivative of the first or second `order`, and where it is smooth.
#[inline(never)]
fn jet<L: Lanes>(
    operation: Operation,
    x: Intervals<L>,
    n: i32,
    order: u8,
) -> (Intervals<L>, Intervals<L>, L::Mask) {
    macro_rules! jets {
        (unary { $($name:ident $method:ident $doc:literal $entry:tt)* } binary $binary:tt) => {
            jets!(Power $($name)*)
        };
        ($($name:ident)*) => {
            match operation {
                $(Operation::$name => L::enter(#[inline(always)] || {
                    let y = network::$name::at(x, n);
                    let derivative = match order {
                        0 => y,
                        1 => <network::$name as Curve>::slope(x, y, n),
                        _ => <network::$name as Curve>::curvature(x, y, n),
                    };
                    (y, derivative, network::$name::is_smooth(x, y, n))
                }),)*
                _ => broken(),
            }
        };
    }
    with_functions!(jets)
}

/// An affine form along the chord of a smooth curve.
///
/// The curve leaves its chord by `-f''(ξ) (x - inf) (sup - x) / 2`, and the last two factors make at most
/// the square of the radius. A convex curve also lies above each tangent, and a concave one below.
#[inline(always)]
fn chord<L: Lanes>(operation: Operation, x: &Operands<L>, ball: Ball<L>) -> AffineForm<L> {
    let (range, zero) = (x.first, L::splat(0.0));
    let jet = |at: Intervals<L>, order: u8| jet(operation, at, x.exponent, order);
    let (inf, sup, is_bounded) = ends(range);
    let (at_inf, at_sup) = (jet(Intervals::point(inf), 0).0, jet(Intervals::point(sup), 0).0);
    let slope = (at_sup.sup - at_inf.sup) / (sup - inf);
    let slope = L::select(slope.abs().less(L::splat(f64::MAX)), slope, zero);
    let centre = Intervals::point(L::select(is_bounded, ball.centre, zero));
    let at_ends = (at_inf - (Intervals::point(inf) - centre).scale(slope))
        .hull(at_sup - (Intervals::point(sup) - centre).scale(slope));

    let (_, curvature, is_smooth) = jet(range, 2);
    let reach = ball.radius.mul_up(ball.radius).mul_up(L::splat(0.5)).min(L::splat(f64::INFINITY));
    let offset = at_ends - curvature * Intervals { neg_inf: zero, sup: reach };

    // Any tangent will do, and the one parallel to the chord is the best.
    let touching = match operation {
        Operation::Ln => L::splat(1.0) / slope,
        Operation::Sqrt => L::splat(0.25) / (slope * slope),
        _ => ball.centre,
    };
    let point = Intervals::point(touching.max(inf).min(sup));
    let (at_point, slope_there, _) = jet(point, 1);
    let tilt = slope_there - Intervals::point(slope);
    let tangent = at_point - (point - centre).scale(slope) + tilt * (range - point);
    // At an end of its domain a curve may have no tangent.
    let is_inside = inf.less(point.sup) & point.sup.less(sup);
    let free = L::splat(f64::INFINITY);
    let offset = offset.intersect(Intervals {
        neg_inf: L::select(is_inside & curvature.neg_inf.less_equal(zero), tangent.neg_inf, free),
        sup: L::select(is_inside & curvature.sup.less_equal(zero), tangent.sup, free),
    });
    // A single point may be one where the derivatives are undefined; its slot's own range serves better.
    AffineForm::spanning([slope, zero], offset, is_bounded & inf.less(sup) & is_smooth)
}

/// A quadratic form of a smooth curve, by Taylor's theorem: the curve leaves its tangent by `f''(ξ) d² / 2`.
#[inline(always)]
pub fn taylor<L: Lanes>(operation: Operation, x: &Operands<L>, ball: Ball<L>) -> QuadraticForm<L> {
    let ((inf, sup, is_bounded), half) = (ends(x.first), L::splat(0.5));
    // At an end of its domain a curve may have no tangent.
    let is_inside = is_bounded & inf.less(ball.centre) & ball.centre.less(sup);
    let centre = Intervals::point(L::select(is_inside, ball.centre, half));
    let (value, slope, _) = jet(operation, centre, x.exponent, 1);
    let (_, curvature, is_smooth) = jet(operation, x.first, x.exponent, 2);
    let (value, slope, curvature) = (Ball::around(value), Ball::around(slope), Ball::around(curvature));
    let noise =
        (curvature.radius * half).mul_add(ball.radius, slope.radius).mul_add(ball.radius, value.radius);
    let noise = L::select(is_inside & is_smooth, noise, L::splat(f64::INFINITY));
    QuadraticForm {
        affine: AffineForm { slopes: [slope.centre, L::splat(0.0)], centre: value.centre, noise },
        curvature: curvature.centre * half,
    }
}

/// The values of an operation of two operands, and its derivatives if they are wanted.
#[inline(never)]
fn surface<L: Lanes>(
    operation: Operation,
    x: &Operands<L>,
    with_partials: bool,
) -> (Intervals<L>, [Intervals<L>; 2]) {
    macro_rules! surfaces {
        (unary $unary:tt binary { $($name:ident $method:ident $doc:literal $entry:tt)* }) => {
            match operation {
                $(Operation::$name => L::enter(#[inline(always)] || {
                    let value = network::$name::value(x);
                    (value, if with_partials { network::$name::partials(value, x) } else { [value; 2] })
                }),)*
                _ => broken(),
            }
        };
    }
    with_functions!(surfaces)
}

/// The mean value form, where the operation is continuous on the whole box.
#[inline(always)]
fn mean_value<L: Lanes>(operation: Operation, x: &Operands<L>, balls: [Ball<L>; 2]) -> AffineForm<L> {
    macro_rules! continuity {
        (unary $unary:tt binary { $($name:ident $method:ident $doc:literal $entry:tt)* }) => {
            match operation {
                $(Operation::$name => network::$name::is_continuous(x.first, x.second),)*
                _ => broken(),
            }
        };
    }
    let is_continuous = with_functions!(continuity);
    let is_bounded = ends(x.first).2 & ends(x.second).2;
    let first = Intervals::point(L::select(is_bounded, balls[0].centre, L::splat(1.0)));
    let second = Intervals::point(L::select(is_bounded, balls[1].centre, L::splat(1.0)));
    let [by_first, by_second] = surface(operation, x, true).1;
    let slopes = [by_first.mid(), by_second.mid()];
    let offset = surface(operation, &Operands { first, second, ..*x }, false).0
        + (by_first - Intervals::point(slopes[0])) * (x.first - first)
        + (by_second - Intervals::point(slopes[1])) * (x.second - second);
    AffineForm::spanning(slopes, offset, is_bounded & is_continuous)
}
