//! Krawczyk's test in complex intervals, on one end point in each lane.
//!
//! Let `z` be a point, `R` a box around zero, `Y` any matrix, and `J` enclose the Jacobian on `z + R`. If
//! `-Y F(z) + (I - Y J) R` lies strictly inside `R`, then `z + R` holds exactly one root, and every matrix in `J` is
//! regular. This is the real theorem in twice as many variables: a product of complex rectangles is computed just as
//! that of the real matrices which stand for them. It holds for each choice of the coefficients.

use alloc::vec;
use alloc::vec::Vec;

use super::complex::{Complex, Rectangle, solve};
use super::heuristics::path::{self, HEAD, PER_VARIABLE, STAGE, Stage};
use super::table::Table;
use crate::arithmetic::{Intervals, Lanes, Mask};
use crate::context::{Interrupted, Meter};

/// So many Newton steps take an end point to full precision. The last also gives `Y`.
const REFINEMENTS: usize = 4;
/// A proof costs about as much as so many steps along a path.
const STEPS_PER_PROOF: u64 = 16;
/// A radius is twice its own Newton correction, and these shares of the greatest correction and of the point's size.
const SPARE: [f64; 2] = [0.125, 1e-15];

struct ComplexKrawczyk<'a, L> {
    table: &'a Table,
    centres: Vec<Complex<L>>,
    radii: Vec<L>,
    monomials: Vec<Complex<L>>,
    /// For each equation: its derivatives, its value, and a row of `Y`.
    matrix: Vec<Complex<L>>,
    region: Vec<Rectangle<L>>,
    enclosed_monomials: Vec<Rectangle<L>>,
    /// The table's entries: the derivatives on the region, and the values at its centre.
    entries: Vec<Rectangle<L>>,
    /// For each variable, bounds on the two parts of `Y F(z)`.
    corrections: Vec<Complex<L>>,
}

impl<L: Lanes> ComplexKrawczyk<'_, L> {
    #[inline(always)]
    fn refine(&mut self) {
        let order = self.centres.len();
        for refinement in 1..=REFINEMENTS {
            let width = if refinement == REFINEMENTS { 2 * order + 1 } else { order + 1 };
            let matrix = &mut self.matrix[..order * width];
            self.table.evaluate(&self.centres, &mut self.monomials, matrix);
            for (place, row) in matrix.chunks_exact_mut(width).enumerate() {
                for (column, entry) in row[order + 1..].iter_mut().enumerate() {
                    *entry = Complex::splat(f64::from(column == place), 0.0);
                }
            }
            solve(matrix, order);
            for (centre, row) in self.centres.iter_mut().zip(matrix.chunks_exact(width)) {
                *centre = *centre - row[order];
            }
        }
    }

    /// Bounds the two parts of an entry of `Y` times the entries, less the identity.
    #[inline(always)]
    fn bound(&self, row: usize, column: usize) -> Complex<L> {
        let order = self.centres.len();
        let mut sum = Rectangle::exact(if row == column { -1.0 } else { 0.0 });
        for (inner, y) in self.matrix[row * (2 * order + 1) + order + 1..][..order].iter().enumerate() {
            let y = Complex { re: Intervals::point(y.re), im: Intervals::point(y.im) };
            sum.add_product(&y, &self.entries[inner * (order + 1) + column]);
        }
        Complex { re: sum.re.magnitude(), im: sum.im.magnitude() }
    }

    /// Encloses some of the entries on the squares of `radii`.
    #[inline(always)]
    fn enclose(&mut self, columns: core::ops::Range<usize>) {
        for (variable, square) in self.region.iter_mut().enumerate() {
            *square = Rectangle::around(self.centres[variable], self.radii[variable]);
        }
        self.table.enclose(&self.region, columns, &mut self.enclosed_monomials, &mut self.entries);
    }

    /// The lanes in which the squares of `radii` around `centres` hold exactly one root, which is regular.
    #[inline(always)]
    fn prove(&mut self) -> u32 {
        let (order, mut spare, mut proved) = (self.centres.len(), L::splat(SPARE[1]), u32::MAX);
        self.refine();
        self.radii.fill(L::splat(0.0));
        self.enclose(order..order + 1);
        for variable in 0..order {
            let (correction, size) = (self.bound(variable, order), self.centres[variable].norm().sqrt());
            proved &= size.less(L::splat(f64::INFINITY)).bits();
            (self.corrections[variable], self.radii[variable]) =
                (correction, correction.re.max(correction.im));
            spare = (self.radii[variable] * L::splat(SPARE[0])).max(size * L::splat(SPARE[1])).max(spare);
        }
        for radius in &mut self.radii {
            *radius = radius.mul_add(L::splat(2.0), spare);
            proved &= radius.less(L::splat(f64::INFINITY)).bits();
        }
        self.enclose(0..order);
        for row in 0..order {
            // Each part of a product with a square is at most its radius times the sum of the factor's parts.
            let mut reach = L::splat(0.0);
            for (column, &radius) in self.radii.iter().enumerate() {
                let Complex { re, im } = self.bound(row, column);
                reach = reach.add_up(re.add_up(im).mul_up(radius));
            }
            let (Complex { re, im }, radius) = (self.corrections[row], self.radii[row]);
            proved &= (reach.add_up(re).less(radius) & reach.add_up(im).less(radius)).bits();
        }
        proved
    }
}

/// Makes each path of a chunk that has arrived proved or lost.
pub(super) fn prove<L: Lanes>(
    table: &Table,
    chunk: &mut [f64],
    meter: &mut Meter<'_>,
) -> Result<(), Interrupted> {
    let (order, zero, none) = (table.variables, Complex::<L>::splat(0.0, 0.0), Rectangle::<L>::exact(0.0));
    let mut prover = ComplexKrawczyk {
        table,
        centres: vec![zero; order],
        radii: vec![zero.re; order],
        monomials: vec![zero; table.monomials()],
        matrix: vec![zero; order * (2 * order + 1)],
        region: vec![none; order],
        enclosed_monomials: vec![none; table.monomials()],
        entries: vec![none; order * (order + 1)],
        corrections: vec![zero; order],
    };
    let mut arrived: Vec<&mut [f64]> =
        chunk.chunks_exact_mut(path::length(order)).filter(|path| Stage::Arrived.is_of(path)).collect();
    for paths in arrived.chunks_mut(L::WIDTH) {
        meter.spend(STEPS_PER_PROOF * table.step_work())?;
        for (lane, path) in paths.iter().enumerate() {
            for (centre, cubic) in prover.centres.iter_mut().zip(path[HEAD..].chunks_exact(PER_VARIABLE)) {
                (centre.re.lanes_mut()[lane], centre.im.lanes_mut()[lane]) = (cubic[0], cubic[1]);
            }
        }
        let proved = L::enter(
            #[inline(always)]
            || prover.prove(),
        );
        for (lane, path) in paths.iter_mut().enumerate() {
            path[STAGE] = if proved >> lane & 1 == 1 { Stage::Proved } else { Stage::Lost }.to_float();
            for (variable, square) in path[HEAD..].chunks_exact_mut(PER_VARIABLE).enumerate() {
                let (Complex { re, im }, radius) = (prover.centres[variable], prover.radii[variable]);
                square[..3].copy_from_slice(&[re.lanes()[lane], im.lanes()[lane], radius.lanes()[lane]]);
            }
        }
    }
    Ok(())
}
