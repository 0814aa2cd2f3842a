//! Conditioning: combinations of relations, each of which depends mainly on one variable.
//!
//! They are the rows of the inverse of the Jacobian's midpoint. Where that is singular or not square,
//! elimination gives a combination to as many variables as it finds pivots for. Any finite multipliers keep
//! every solution, so the rounding here does not matter.

use alloc::vec::Vec;

use super::Evaluator;
use super::linearise::Linearisation;
use crate::arithmetic::{Floats, Lanes, Portable, SliceMut};
use crate::context::Interrupted;
use crate::context::sort::sort;
use crate::linear::heuristics::inverse::Inverse;
use crate::system::Sense;

/// The matrices are dense, so no more variables or relations than this are conditioned.
const MOST_ORDER: usize = 1000;
/// A multiplier this much smaller than the greatest in its row is dropped, which keeps a band narrow.
const NEGLIGIBLE: f64 = 1e-24;
/// Where relations are spare, one is passed over if elimination leaves no greater share of it than this.
const DEPENDENT: f64 = 1e-12;

/// The combinations for one box.
#[derive(Default)]
pub(super) struct Preconditioner {
    /// The relation of each row that gave a pivot, and the factor that makes its greatest midpoint 1.
    rows: Vec<(usize, f64)>,
    /// The parts of an [`Inverse`].
    stride: usize,
    columns: Vec<Portable>,
    pivots: Vec<u32>,
    spare: Vec<Portable>,
    /// The places of the pivots, in the order of their variables.
    ascending: Vec<usize>,
}

impl Preconditioner {
    /// Inverts the midpoints of the equations. `with_inequalities` lets those serve where equations run out.
    pub fn invert(
        &mut self,
        linear: &Linearisation,
        with_inequalities: bool,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Interrupted> {
        self.load(linear, with_inequalities, evaluator);
        evaluator.stats.preconditionings += u64::from(!self.rows.is_empty());
        let (columns, pivots, spare) =
            (SliceMut(&mut self.columns), SliceMut(&mut self.pivots), SliceMut(&mut self.spare));
        let (mut inverse, mut rank) = (Inverse { stride: self.stride, columns, pivots, spare }, 0);
        let width = inverse.pivots.len();
        while rank < self.rows.len().min(width) {
            evaluator.meter.spend(2 * width as u64)?;
            if inverse.eliminate(rank, |_| 1.0, if self.rows.len() > width { DEPENDENT } else { 0.0 }) {
                rank += 1;
            } else {
                inverse.columns.chunks_mut(self.stride).for_each(|column| column[rank..].rotate_left(1));
                self.rows.remove(rank);
            }
        }
        self.rows.truncate(rank);
        inverse.substitute(rank, &mut evaluator.meter)?;
        self.ascending.extend(0..rank);
        sort(&mut self.ascending, &|a, b| self.pivots[a].cmp(&self.pivots[b]));
        Ok(())
    }

    fn load(&mut self, linear: &Linearisation, with_inequalities: bool, evaluator: &Evaluator<'_>) {
        let (signature, width) = (evaluator.signature, evaluator.signature.variables);
        self.rows.clear();
        self.ascending.clear();
        for is_equation in [true, false] {
            if width > MOST_ORDER || !(is_equation || (with_inequalities && self.rows.len() < width)) {
                break;
            }
            for (relation, &sense) in signature.senses.iter().enumerate() {
                let slopes = &linear.slopes[signature.row(relation)];
                let scale = 1.0 / slopes.iter().map(|slope| slope.mid().abs()).fold(0.0, f64::max);
                let is_usable = scale.is_finite() && slopes.iter().all(|slope| slope.is_bounded());
                if (sense == Sense::Equal) == is_equation && is_usable && self.rows.len() < MOST_ORDER {
                    self.rows.push((relation, scale));
                }
            }
        }
        (self.stride, self.pivots) = (self.rows.len(), (0..width as u32).collect());
        self.spare.resize(self.stride, Portable::splat(0.0));
        self.columns.clear();
        self.columns.resize(width * self.stride, Portable::splat(0.0));
        for (row, &(relation, scale)) in self.rows.iter().enumerate() {
            for (variable, slope) in
                evaluator.variables_of(relation).zip(&linear.slopes[signature.row(relation)])
            {
                self.columns[variable * self.stride + row] = Portable::splat(slope.mid() * scale);
            }
        }
    }

    /// The variables that have a combination, ascending, each with its terms: a factor and a relation.
    pub fn combinations(&self) -> impl Iterator<Item = (usize, impl Iterator<Item = (f64, usize)> + Clone)> {
        self.ascending.iter().map(move |&place| {
            let multiplier = move |&pivot: &u32| self.columns[pivot as usize * self.stride + place].total();
            let terms = self.pivots.iter().map(multiplier).zip(&self.rows);
            let least = NEGLIGIBLE * terms.clone().map(|(factor, _)| factor.abs()).fold(0.0, f64::max);
            let terms = terms.filter(move |(factor, _)| factor.abs() > least);
            let terms = terms.map(|(factor, &(relation, scale))| (factor * scale, relation));
            (self.pivots[place] as usize, terms.filter(|(factor, _)| factor.is_finite()))
        })
    }

    /// The relations that gave a pivot.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.0)
    }
}
