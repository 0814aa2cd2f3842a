//! The homotopy `(1 - s) F(x) + s G(x)`, where `F` is the system and `G[i]` is `x[i]^d[i] - 1` times a constant, whose
//! angle keeps the paths apart. It has as many paths as the product of the degrees, and each is cheap.

use alloc::vec;
use alloc::vec::Vec;

use super::path::{HEAD, PER_VARIABLE, SHUFFLE, on_circle};
use super::track::Deformation;
use crate::arithmetic::Lanes;
use crate::homotopy::complex::Complex;
use crate::homotopy::table::Table;

/// Puts a path at a root of `G`.
pub(in crate::homotopy) fn start(path: &mut [f64], number: usize, degrees: &[usize]) {
    let mut digits = number as u64 * SHUFFLE;
    for (cubic, &degree) in path[HEAD..].chunks_exact_mut(PER_VARIABLE).zip(degrees) {
        cubic[..2].copy_from_slice(&on_circle((digits % degree as u64) as f64 / degree as f64));
        digits /= degree as u64;
    }
}

/// The homotopy on some lanes.
pub(in crate::homotopy) struct TotalDegree<'a, L> {
    table: &'a Table,
    /// The constants of `G`.
    angles: Vec<[f64; 2]>,
    monomials: Vec<Complex<L>>,
    left: L,
}

impl<'a, L: Lanes> TotalDegree<'a, L> {
    pub fn new(table: &'a Table) -> Self {
        let angles =
            (0..table.variables).map(|row| on_circle(0.1372 + 0.618_033_988_75 * row as f64)).collect();
        Self {
            table,
            angles,
            monomials: vec![Complex::splat(0.0, 0.0); table.monomials()],
            left: L::splat(1.0),
        }
    }
}

impl<L: Lanes> Deformation<L> for TotalDegree<'_, L> {
    fn move_to(&mut self, _: L, left: L) {
        self.left = left;
    }

    fn evaluate(&mut self, x: &[Complex<L>], matrix: &mut [Complex<L>]) {
        self.table.evaluate(x, &mut self.monomials, matrix);
        L::enter(
            #[inline(always)]
            || {
                let (order, left, one) = (x.len(), self.left, Complex::splat(1.0, 0.0));
                for (variable, row) in matrix.chunks_exact_mut(order + 2).enumerate() {
                    let (x, degree, [re, im]) =
                        (x[variable], self.table.degrees[variable], self.angles[variable]);
                    let (angle, mut power) = (Complex::splat(re, im), one);
                    for _ in 1..degree {
                        power = power * x;
                    }
                    let start = angle * (power * x - one);
                    row[order + 1] = row[order] - start;
                    for entry in &mut row[..=order] {
                        *entry = entry.scale(L::splat(1.0) - left);
                    }
                    row[order] = row[order].add_scaled(start, left);
                    row[variable] = row[variable].add_scaled(angle * power, left * L::splat(degree as f64));
                }
            },
        );
    }
}
