//! A slot's range as a ball, and a step's value as an affine or a quadratic form of its operands.

use crate::arithmetic::{Intervals, Lanes};

/// A slot lies within `radius` of `centre`.
#[derive(Clone, Copy)]
pub struct Ball<L> {
    pub centre: L,
    pub radius: L,
}

impl<L: Lanes> Ball<L> {
    /// A ball that holds `x`. Its radius is infinite or NaN if `x` is unbounded.
    #[inline(always)]
    pub fn around(x: Intervals<L>) -> Self {
        let centre = (x.sup - x.neg_inf) * L::splat(0.5);
        Self { centre, radius: x.sup.add_up(-centre).max(x.neg_inf.add_up(centre)) }
    }
}

/// Wherever a step is defined on the box, it lies within `noise` of `centre` plus the slopes times the
/// operands' distances from their centres.
///
/// The fields may be off by a few roundings, relative to `|centre| + noise + Σ |slope| radius`, and by an
/// underflow; the caller allows for that. A noise that is not finite says nothing.
#[derive(Clone, Copy)]
pub struct AffineForm<L> {
    pub slopes: [L; 2],
    pub centre: L,
    pub noise: L,
}

impl<L: Lanes> AffineForm<L> {
    /// The affine form with these slopes whose distance from the plane through zero lies in `offset`.
    #[inline(always)]
    pub fn spanning(slopes: [L; 2], offset: Intervals<L>, is_valid: L::Mask) -> Self {
        let Ball { centre, radius } = Ball::around(offset);
        Self { slopes, centre, noise: L::select(is_valid, radius, L::splat(f64::INFINITY)) }
    }
}

/// An affine form with one more term: `curvature` times the distances of the step's two
/// [factors](crate::system::network::Pairs::factors) from their centres. Its size counts towards the roundings too.
#[derive(Clone, Copy)]
pub struct QuadraticForm<L> {
    pub affine: AffineForm<L>,
    pub curvature: L,
}

/// The ends of an interval, kept finite so that they are points.
#[inline(always)]
pub fn ends<L: Lanes>(x: Intervals<L>) -> (L, L, L::Mask) {
    let most = L::splat(f64::MAX);
    (-x.neg_inf.min(most), x.sup.min(most), x.magnitude().less(most))
}

/// What is known of one slot.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Record<L> {
    pub centre: L,
    pub radius: L,
    pub adjoint: L,
    /// For a step, the centre of its affine form less its own.
    pub offset: L,
    pub noise: L,
    /// For a step, a bound on the rounding errors that passing an adjoint of 1 through it commits.
    pub rounding_error: L,
    pub slopes: [L; 2],
}

#[allow(unsafe_code)]
// SAFETY: fields of one plain type in C's layout leave no padding.
unsafe impl<L: bytemuck::Pod> bytemuck::Pod for Record<L> {}
#[allow(unsafe_code)]
// SAFETY: as above.
unsafe impl<L: bytemuck::Pod> bytemuck::Zeroable for Record<L> {}
