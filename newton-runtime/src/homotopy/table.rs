//! Evaluates polynomials and their derivatives, as sums over one list of monomials.

use alloc::vec::Vec;

use super::complex::{Complex, Rectangle};
use super::polynomial::{IntervalPolynomial, Monomial};
use crate::arithmetic::{Interval, Intervals, Lanes};

/// The *entries* are, for each equation, its derivative in each variable and then its value.
pub(super) struct Table {
    pub variables: usize,
    pub degrees: Vec<usize>,
    /// The monomials, in ascending order.
    all: Vec<Monomial>,
    /// Each monomial after the first, which is 1, is an earlier one times a variable.
    products: Vec<(usize, usize)>,
    /// The terms of all entries: a monomial, and about its coefficient.
    terms: Vec<(usize, f64)>,
    /// Encloses the coefficient of each term.
    coefficients: Vec<Interval>,
    /// Where the terms of each entry begin, and where the last end.
    starts: Vec<usize>,
}

/// Adds a monomial to a sorted list, with those that it is made of.
fn include(monomials: &mut Vec<Monomial>, mut monomial: Monomial) {
    while let Err(place) = monomials.binary_search(&monomial) {
        monomials.insert(place, monomial);
        monomial = monomial.without(0);
    }
}

/// The entries of one equation. It is scaled, to the size of the equations at which the paths start.
fn entries_of(polynomial: &IntervalPolynomial, variables: usize) -> Option<Vec<IntervalPolynomial>> {
    let scale = 1.0 / polynomial.0.iter().map(|term| term.1.magnitude()).fold(0.0, f64::max);
    if polynomial.degree() == 0
        || !scale.is_normal()
        || polynomial.0.iter().any(|term| term.1.is_empty() || !term.1.is_bounded())
    {
        return None;
    }
    let mut entries = alloc::vec![IntervalPolynomial::default(); variables + 1];
    for &(monomial, coefficient) in &polynomial.0 {
        let coefficient = coefficient * Interval::point(scale);
        entries[variables].add(monomial, coefficient);
        for (place, variable) in monomial.factors().enumerate() {
            entries[variable].add(monomial.without(place), coefficient);
        }
    }
    Some(entries)
}

impl Table {
    /// The table of a square system, unless an equation is a constant or has a coefficient beyond the floats.
    pub fn new(polynomials: &[IntervalPolynomial]) -> Option<Self> {
        let (variables, mut entries) = (polynomials.len(), Vec::new());
        for polynomial in polynomials {
            entries.append(&mut entries_of(polynomial, variables)?);
        }
        let mut monomials = alloc::vec![Monomial::ONE];
        entries.iter().flat_map(|entry| &entry.0).for_each(|term| include(&mut monomials, term.0));
        let place = |monomial: Monomial| monomials.partition_point(|&other| other < monomial);
        let product = |monomial: &Monomial| Some((place(monomial.without(0)), monomial.factors().next()?));
        let (mut terms, mut coefficients, mut starts) = (Vec::new(), Vec::new(), alloc::vec![0]);
        for entry in &entries {
            for &(monomial, coefficient) in &entry.0 {
                terms.push((place(monomial), coefficient.mid()));
                coefficients.push(coefficient);
            }
            starts.push(terms.len());
        }
        let degrees = polynomials.iter().map(IntervalPolynomial::degree).collect();
        let products = monomials.iter().filter_map(product).collect();
        Some(Self { variables, degrees, all: monomials, products, terms, coefficients, starts })
    }

    /// Words that tell this table from any other.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        let indices = self.products.iter().flat_map(|&(a, b)| [a, b]).chain(self.starts.iter().copied());
        let ends = self.coefficients.iter().flat_map(|x| [x.inf().to_bits(), x.sup().to_bits()]);
        indices.chain(self.terms.iter().map(|term| term.0)).map(|index| index as u64).chain(ends)
    }

    pub fn monomials(&self) -> usize {
        self.products.len() + 1
    }

    /// The place of a monomial of the system or of its derivatives.
    pub fn place(&self, monomial: Monomial) -> usize {
        self.all.partition_point(|&other| other < monomial)
    }

    /// Writes the value of each monomial at a point.
    #[inline(always)]
    pub fn multiply_out<L: Lanes>(&self, x: &[Complex<L>], monomials: &mut [Complex<L>]) {
        monomials[0] = Complex::splat(1.0, 0.0);
        for (place, &(earlier, variable)) in self.products.iter().enumerate() {
            monomials[place + 1] = monomials[earlier] * x[variable];
        }
    }

    /// The work of one Newton step: an evaluation, and a linear system.
    pub fn step_work(&self) -> u64 {
        let order = self.variables;
        (self.terms.len() / 3 + self.products.len() + order * order * (order + 12) / 4 + 20) as u64
    }

    /// Writes each equation's entries at a point to the start of a row of `matrix`, approximately.
    #[inline(never)]
    pub fn evaluate<L: Lanes>(
        &self,
        x: &[Complex<L>],
        monomials: &mut [Complex<L>],
        matrix: &mut [Complex<L>],
    ) {
        L::enter(
            #[inline(always)]
            || {
                self.multiply_out(x, monomials);
                let mut spans = self.starts.windows(2);
                for row in matrix.chunks_exact_mut(matrix.len() / self.variables) {
                    for (entry, span) in row[..=self.variables].iter_mut().zip(&mut spans) {
                        let mut sum = Complex::splat(0.0, 0.0);
                        for &(monomial, coefficient) in &self.terms[span[0]..span[1]] {
                            sum = sum.add_scaled(monomials[monomial], L::splat(coefficient));
                        }
                        *entry = sum;
                    }
                }
            },
        );
    }

    /// Encloses some columns of the entries on a box, for all coefficients.
    #[inline(never)]
    pub fn enclose<L: Lanes>(
        &self,
        x: &[Rectangle<L>],
        columns: core::ops::Range<usize>,
        monomials: &mut [Rectangle<L>],
        entries: &mut [Rectangle<L>],
    ) {
        L::enter(
            #[inline(always)]
            || {
                monomials[0] = Rectangle::exact(1.0);
                for (place, &(earlier, variable)) in self.products.iter().enumerate() {
                    let mut product = Rectangle::exact(0.0);
                    product.add_product(&monomials[earlier], &x[variable]);
                    monomials[place + 1] = product;
                }
                for (place, entry) in entries.iter_mut().enumerate() {
                    if !columns.contains(&(place % (self.variables + 1))) {
                        continue;
                    }
                    let mut sum = Rectangle::exact(0.0);
                    for term in self.starts[place]..self.starts[place + 1] {
                        let (Complex { re, im }, by) =
                            (monomials[self.terms[term].0], Intervals::splat(self.coefficients[term]));
                        sum = sum + Complex { re: re * by, im: im * by };
                    }
                    *entry = sum;
                }
            },
        );
    }
}
