//! Encloses the graph of one step in a quadratic form.

use super::form::{AffineForm, Ball, QuadraticForm};
use super::general;
use crate::arithmetic::{Intervals, Lanes};
use crate::system::network::{self, Operation, Slots, operands};

/// A higher power is expanded as any other curve is. This one takes a few roundings.
const HIGHEST_POWER: u32 = 16;

/// The quadratic form of a step that has [factors](network::Pairs::factors). `balls` hold its two operands, and
/// the result.
#[inline(always)]
pub fn enclose<L: Lanes>(
    operation: Operation,
    slots: &Slots<'_, L>,
    indices: [u32; 3],
    [a, b, own]: [Ball<L>; 3],
) -> QuadraticForm<L> {
    let exact = |slopes: [L; 2], centre: L, curvature: L| QuadraticForm {
        affine: AffineForm { slopes, centre, noise: L::splat(0.0) },
        curvature,
    };
    match (operation, indices[2]) {
        (Operation::Product | Operation::Square, _) => {
            exact([b.centre, a.centre], a.centre * b.centre, L::splat(1.0))
        }
        (Operation::Quotient, _) => {
            // `a = q b`, multiplied out around the centres of `q` and `b`, and solved for `q`.
            let scale = L::splat(1.0) / b.centre;
            exact([scale, -own.centre * scale], a.centre * scale, -scale)
        }
        (Operation::Power, exponent @ 3..=HIGHEST_POWER) => power(a, exponent),
        (Operation::Sin | Operation::Cos, _) => {
            let (sine, cosine) = Intervals::sin_cos_at(a.centre);
            let (y, z) = if operation == Operation::Sin { (sine, cosine) } else { (cosine, -sine) };
            cyclic([Ball::around(y), Ball::around(z)], -1.0, L::splat(1.0), a.radius)
        }
        (Operation::Exp, _) => {
            let (y, most) =
                (Ball::around(Intervals::exp_at(a.centre)), Intervals::exp_at(a.centre.add_up(a.radius)));
            cyclic([y, y], 1.0, most.sup, a.radius)
        }
        _ => general::taylor(operation, &operands::<network::Product, L>(slots, indices), a),
    }
}

/// The quadratic form of `Σ c[k] d^k`, give or take `rest`, for `|d| <= r`.
///
/// By Chebyshev's polynomials, `d³` is within `r³/4` of `3r²d/4`, and `d⁴` within `r⁴/8` of `r²d² - r⁴/8`.
#[inline(always)]
fn economise<L: Lanes>(c: [L; 5], rest: L, r: L) -> QuadraticForm<L> {
    let (n, square) = (L::splat, r * r);
    let even = c[4] * square * square * n(0.125);
    QuadraticForm {
        affine: AffineForm {
            slopes: [(c[3] * square).mul_add(n(0.75), c[1]), n(0.0)],
            centre: c[0] - even,
            noise: (c[3].abs() * square * r).mul_add(n(0.25), even.abs() + rest),
        },
        curvature: c[4].mul_add(square, c[2]),
    }
}

/// By the binomial theorem, and by Taylor's for the terms after the fifth.
#[inline(always)]
fn power<L: Lanes>(Ball { centre, radius }: Ball<L>, exponent: u32) -> QuadraticForm<L> {
    let (n, mut binomials) = (L::splat, [1.0; 6]);
    for k in 1..6 {
        binomials[k] = binomials[k - 1] * (f64::from(exponent + 1) - k as f64) / k as f64;
    }
    let (mut c, mut raised, mut rest) = ([n(0.0); 5], n(1.0), n(binomials[5].abs()) * radius);
    for k in (0..=exponent as usize).rev() {
        match c.get_mut(k) {
            Some(coefficient) => *coefficient = n(binomials[k]) * raised,
            None if k > 5 => rest = rest * (centre.abs() + radius),
            None => {}
        }
        raised = raised * centre;
    }
    economise(c, rest * (radius * radius) * (radius * radius), radius)
}

/// The quadratic form of a curve whose second derivative is `sign` times itself, by Taylor's theorem. It has the value
/// `y` and the slope `z` at the centre, and a fifth derivative of at most `most`.
#[inline(always)]
fn cyclic<L: Lanes>([y, z]: [Ball<L>; 2], sign: f64, most: L, r: L) -> QuadraticForm<L> {
    let n = L::splat;
    let c =
        [y.centre, z.centre, y.centre * n(sign / 2.0), z.centre * n(sign / 6.0), y.centre * n(1.0 / 24.0)];
    // What is unknown of `y` and `z` is multiplied by at most `1 + r + r²/2 + r³/6 + r⁴/24`, which is below `(1 + r²)²`
    // times two.
    let (square, growth) = (r * r, r.mul_add(r, n(1.0)));
    let unknown = (y.radius + z.radius) * (growth + growth) * growth;
    economise(c, (most * square * square).mul_add(r * n(1.0 / 120.0), unknown), r)
}
