//! The polyhedral homotopy (Huber and Sturmfels, *A polyhedral method for solving sparse polynomial systems*), which has
//! as many paths as the mixed volume.
//!
//! In its first half, the coefficients are points of the unit circle. For the paths of a mixed cell each term is damped by
//! `exp(-y * gap)`, so that only two of each equation are left at first, and `y` falls to zero. In the second half the
//! coefficients move to those of the system. Both halves are at rest where they meet.

use alloc::vec;
use alloc::vec::Vec;

use super::path::{HEAD, PER_VARIABLE, on_circle};
use super::track::Deformation;
use crate::arithmetic::{Interval, Lanes};
use crate::homotopy::complex::Complex;
use crate::homotopy::mixed::{MixedCell, support};
use crate::homotopy::polynomial::{IntervalPolynomial, Monomial};
use crate::homotopy::table::Table;

/// At the start, no term but the two is greater than `exp(-DAMPING)`.
const DAMPING: f64 = 12.0;

struct Term {
    monomial: Monomial,
    /// Its place in the table, and for each factor that variable and the place of the rest.
    place: usize,
    derivatives: Vec<(usize, usize)>,
    /// Its coefficient at the start, as a share of a turn and as a number, and at the end.
    turns: f64,
    start: [f64; 2],
    end: f64,
}

/// The start systems.
pub(in crate::homotopy) struct Polyhedral {
    equations: Vec<Vec<Term>>,
    cells: Vec<MixedCell>,
    /// For each cell, the paths up to its last.
    ends: Vec<usize>,
    /// For each cell, `y` is the first number times `exp(second * (2 s - 1)^2) - 1`.
    paces: Vec<[f64; 2]>,
}

impl Polyhedral {
    pub fn new(polynomials: &[IntervalPolynomial], table: &Table, cells: Vec<MixedCell>) -> Self {
        let mut turns = 0.0_f64;
        let equation = |polynomial: &IntervalPolynomial| {
            let largest = polynomial.0.iter().map(|term| term.1.magnitude()).fold(0.0, f64::max);
            let term = |monomial: Monomial| {
                turns = libm::modf(97.0 * turns + 0.618_033_988_75).0;
                let derivative = |(place, variable)| (variable, table.place(monomial.without(place)));
                let value =
                    polynomial.0.iter().find(|term| term.0 == monomial).map_or(Interval::ZERO, |term| term.1);
                let (place, derivatives) =
                    (table.place(monomial), monomial.factors().enumerate().map(derivative).collect());
                Term {
                    monomial,
                    place,
                    derivatives,
                    turns,
                    start: on_circle(turns),
                    end: value.mid() / largest,
                }
            };
            support(polynomial).into_iter().map(term).collect()
        };
        let pace = |cell: &MixedCell| {
            let gaps = || cell.gaps.iter().map(|&gap| f64::from(gap)).filter(|&gap| gap > 0.0);
            let (least, most) = (gaps().fold(1e30, f64::min), gaps().fold(1.0, f64::max));
            [1.0 / most, libm::log1p(DAMPING * most / least.min(most))]
        };
        let ends = cells.iter().scan(0, |end, cell| {
            *end += cell.volume;
            Some(*end)
        });
        Self {
            equations: polynomials.iter().map(equation).collect(),
            ends: ends.collect(),
            paces: cells.iter().map(pace).collect(),
            cells,
        }
    }

    /// The cell of a path, and the path's number in that. They are shuffled, so that the first paths are a fair sample.
    fn cell_of(&self, number: usize) -> (usize, usize) {
        let number = (number as u64 * super::path::SHUFFLE % self.ends[self.ends.len() - 1] as u64) as usize;
        let cell = self.ends.partition_point(|&end| end <= number);
        (cell, self.ends[cell] - 1 - number)
    }

    /// Puts a path at a root of the binomials of its cell. Its angles solve `E angles = sides + k`, for the matrix `E` of the
    /// edges and integers `k`. Those below the diagonal of a triangular form of `E` give all different roots.
    pub fn start(&self, path: &mut [f64], number: usize) {
        let ((cell, mut digits), order) = (self.cell_of(number), self.equations.len());
        let (cell, mut columns, mut sides) = (&self.cells[cell], vec![vec![0_i64; order]; order], Vec::new());
        for (row, (terms, &[a, b])) in self.equations.iter().zip(&cell.edges).enumerate() {
            terms[a].monomial.factors().for_each(|variable| columns[variable][row] -= 1);
            terms[b].monomial.factors().for_each(|variable| columns[variable][row] += 1);
            sides.push(0.5 + terms[a].turns - terms[b].turns);
        }
        for (row, side) in sides.iter_mut().enumerate() {
            for other in row + 1..order {
                while columns[other][row] != 0 {
                    let (quotient, column) =
                        (columns[row][row] / columns[other][row], columns[other].clone());
                    columns[row]
                        .iter_mut()
                        .zip(column)
                        .for_each(|(x, by)| *x = x.wrapping_sub(quotient.wrapping_mul(by)));
                    columns.swap(row, other);
                }
            }
            let count = (columns[row][row].unsigned_abs() as usize).max(1);
            (*side, digits) = (*side + (digits % count) as f64, digits / count);
        }
        for (variable, cubic) in path[HEAD..].chunks_exact_mut(PER_VARIABLE).enumerate() {
            let turns =
                cell.inverse.chunks(order).zip(&sides).map(|(column, side)| column[variable] * side).sum();
            cubic[..2].copy_from_slice(&on_circle(turns));
        }
    }
}

/// The homotopy on some lanes.
pub(in crate::homotopy) struct PolyhedralLanes<'a, L> {
    starts: &'a Polyhedral,
    table: &'a Table,
    /// For each term, its coefficient and the derivative of that in `-s`.
    coefficients: Vec<[Complex<L>; 2]>,
    monomials: Vec<Complex<L>>,
}

impl<'a, L: Lanes> PolyhedralLanes<'a, L> {
    pub fn new(starts: &'a Polyhedral, table: &'a Table) -> Self {
        let (zero, terms) = (Complex::splat(0.0, 0.0), starts.equations.iter().map(Vec::len).sum());
        Self { starts, table, coefficients: vec![[zero; 2]; terms], monomials: vec![zero; table.monomials()] }
    }
}

impl<L: Lanes> Deformation<L> for PolyhedralLanes<'_, L> {
    fn move_to(&mut self, numbers: L, left: L) {
        for (lane, (&number, &left)) in numbers.lanes().iter().zip(left.lanes()).enumerate() {
            let cell = self.starts.cell_of(number as usize).0;
            let [unit, pace] = self.starts.paces[cell];
            let (middle, is_first_half) = (2.0 * left - 1.0, left > 0.5);
            let growth = libm::exp(pace * middle * middle);
            let terms = self.starts.equations.iter().flatten().zip(&self.starts.cells[cell].gaps);
            for ([value, rate], (term, &gap)) in self.coefficients.iter_mut().zip(terms) {
                let (gap, [re, im]) = (unit * f64::from(gap), term.start);
                let [now, change] = if is_first_half {
                    let damping = Some(gap * (1.0 - growth)).filter(|&y| y > -40.0).map_or(0.0, libm::exp);
                    [damping, damping * gap * growth * pace * 4.0 * middle].map(|by| [by * re, by * im])
                } else {
                    let (share, way) = (middle * middle, [term.end - re, -im]);
                    let rest = 4.0 * left * (1.0 - left);
                    [[share * term.end + rest * re, rest * im], way.map(|part| -4.0 * middle * part)]
                };
                (value.re.lanes_mut()[lane], value.im.lanes_mut()[lane]) = (now[0], now[1]);
                (rate.re.lanes_mut()[lane], rate.im.lanes_mut()[lane]) = (change[0], change[1]);
            }
        }
    }

    fn evaluate(&mut self, x: &[Complex<L>], matrix: &mut [Complex<L>]) {
        L::enter(
            #[inline(always)]
            || {
                let (order, mut coefficients) = (x.len(), self.coefficients.iter());
                self.table.multiply_out(x, &mut self.monomials);
                matrix.fill(Complex::splat(0.0, 0.0));
                for (row, terms) in matrix.chunks_exact_mut(order + 2).zip(&self.starts.equations) {
                    for (term, &[value, rate]) in terms.iter().zip(&mut coefficients) {
                        row[order] = row[order] + value * self.monomials[term.place];
                        row[order + 1] = row[order + 1] + rate * self.monomials[term.place];
                        for &(variable, place) in &term.derivatives {
                            row[variable] = row[variable] + value * self.monomials[place];
                        }
                    }
                }
            },
        );
    }
}
