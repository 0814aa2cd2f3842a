//! Newton's method and Krawczyk's test on some equations, in some of the variables.
//!
//! The other variables count as parameters, so a proof holds for each of their values.

use alloc::vec::Vec;

use super::krawczyk::{self, Dense};
use crate::arithmetic::{Arena, Floats, Interval, Intervals, Portable};
use crate::context::{Meter, widen};
use crate::linear::matrix::Matrix;
use crate::system::network::Lists;
use crate::system::{Relations, Sense};

/// The most variables for which dense matrices are formed.
pub(super) const MOST_VARIABLES: usize = 300;
const MOST_INFLATIONS: usize = 6;
/// Newton's method has converged once no step is more than this share of its variable.
const CONVERGED: f64 = 1e-12;

/// How long Newton's method goes on: at most so many steps, each of which is tried at so many lengths.
#[derive(Clone, Copy)]
pub struct Effort(usize, u32);

impl Effort {
    /// For a start that is close to a regular root.
    pub const NEAR: Self = Self(12, 2);
    /// For any start. At a multiple root each step gains only a fraction of a digit.
    pub const FAR: Self = Self(200, 30);
}

/// Functions whose zeros are sought: the relations as written, or the rows of an optimisation.
pub(crate) trait Residuals {
    /// The values of some, if they are defined and continuous on all of `x`.
    fn values(&self, rows: &[usize], x: &[Interval]) -> Option<Vec<Interval>>;

    /// If they are, calls `each` with a place in `rows`, a variable, and an enclosure of the slopes in it on `x`.
    fn slopes(
        &self,
        rows: &[usize],
        x: &[Interval],
        each: &mut dyn FnMut(usize, usize, Interval),
    ) -> Option<()>;
}

impl Residuals for &dyn Relations {
    fn values(&self, rows: &[usize], x: &[Interval]) -> Option<Vec<Interval>> {
        let value = |&row: &usize| Some(self.value(row, x)).filter(|value| value.continuous);
        rows.iter().map(|row| Some(value(row)?.range)).collect()
    }

    fn slopes(
        &self,
        rows: &[usize],
        x: &[Interval],
        each: &mut dyn FnMut(usize, usize, Interval),
    ) -> Option<()> {
        let (signature, mut slopes) = (self.signature(), x.to_vec());
        (signature.total || self.values(rows, x).is_some()).then_some(())?;
        for (place, &row) in rows.iter().enumerate() {
            Relations::slopes(*self, row, x, &mut slopes);
            for (&(_, variable), &slope) in signature.pattern[signature.row(row)].iter().zip(&slopes) {
                each(place, variable as usize, slope);
            }
        }
        Some(())
    }
}

/// Some equations in some variables, which are in ascending order.
#[derive(Clone)]
pub(crate) struct Subsystem<'a> {
    pub residuals: &'a dyn Residuals,
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl<'a> Subsystem<'a> {
    /// All equations in all variables.
    pub fn whole(relations: &'a &dyn Relations) -> Self {
        let signature = relations.signature();
        let rows = (0..signature.senses.len()).filter(|&row| signature.senses[row] == Sense::Equal).collect();
        Self { residuals: relations, rows, columns: (0..signature.variables).collect() }
    }

    /// The equations' values, if they are defined and continuous on all of `x`.
    pub fn values(&self, x: &[Interval]) -> Option<Vec<Interval>> {
        self.residuals.values(&self.rows, x)
    }

    /// Encloses the equations' slopes on `x`. That takes continuity: there is no slope across a jump.
    fn jacobian(&self, x: &[Interval]) -> Option<Matrix> {
        (self.columns.len() <= MOST_VARIABLES).then_some(())?;
        let mut matrix = Matrix::zero(self.rows.len(), self.columns.len());
        self.residuals.slopes(&self.rows, x, &mut |place, variable, slope| {
            if let Ok(column) = self.columns.binary_search(&variable) {
                matrix.row_mut(place)[column] = slope;
            }
        })?;
        Some(matrix)
    }

    fn part(&self, pivots: &[(usize, usize)]) -> Self {
        let mut columns: Vec<usize> = pivots.iter().map(|pivot| self.columns[pivot.1]).collect();
        crate::context::sort::sort(&mut columns, &|a, b| a.cmp(&b));
        Self { rows: pivots.iter().map(|pivot| self.rows[pivot.0]).collect(), columns, ..*self }
    }

    /// A square part of this order that is regular on `x`. It prefers variables in which `shape` is wide.
    pub fn regular_part(&self, x: &[Interval], shape: &[Interval], order: usize) -> Option<Self> {
        let scales: Vec<f64> = self.columns.iter().map(|&column| shape[column].width()).collect();
        let pivots = if order == 0 { Vec::new() } else { self.jacobian(x)?.pivots(&scales, order) };
        (pivots.len() == order).then(|| self.part(&pivots))
    }

    /// Whether the equations are proved to have at most one root in `x`.
    ///
    /// By the mean value theorem, the difference of two roots is in the kernel of a matrix in the Jacobian.
    pub fn is_injective(&self, x: &[Interval]) -> bool {
        let (order, scales) = (self.columns.len(), alloc::vec![1.0; self.columns.len()]);
        let is_regular = |matrix: Matrix| matrix.pivots(&scales, order).len() == order;
        let preconditioned = |jacobian: &Matrix| {
            let pivots = jacobian.mid().pivots(&scales, order);
            let square = (pivots.len() == order).then(|| self.part(&pivots))?.jacobian(x)?;
            Some(square.rough_inverse()?.times(&square))
        };
        self.jacobian(x).is_some_and(|jacobian| {
            is_regular(jacobian.clone()) || preconditioned(&jacobian).is_some_and(is_regular)
        })
    }

    /// Newton's method from the point `x`, on as many equations and variables as are independent. A step is halved
    /// until the one after it would be shorter, which does not depend on how the equations are scaled. Returns
    /// `None` if there is no first step.
    pub fn converge(&self, x: &mut Vec<Interval>, Effort(steps, lengths): Effort) -> Option<()> {
        let (order, shape) = (self.rows.len().min(self.columns.len()), alloc::vec![Interval::UNIT; x.len()]);
        let length = |steps: &[f64]| steps.iter().fold(0.0_f64, |length, step| length.max(step.abs()));
        for taken in 0..steps {
            let is_square = self.rows.len() == self.columns.len();
            let square = if is_square { Some(self.clone()) } else { self.regular_part(x, &shape, order) };
            let inverse = square.as_ref().and_then(|square| square.jacobian(x)?.rough_inverse());
            let correct = |x: &[Interval]| -> Option<Vec<f64>> {
                let steps = inverse.as_ref()?.apply(&square.as_ref()?.values(x)?);
                steps.iter().map(|step| step.is_bounded().then(|| step.mid())).collect()
            };
            let (Some(steps), Some(square)) = (correct(x), &square) else { return (taken > 0).then_some(()) };
            let moves = || square.columns.iter().zip(&steps);
            let mut trials = (0..lengths).map(|halvings| {
                let mut trial = x.clone();
                for (&column, step) in moves() {
                    trial[column] = Interval::point(x[column].mid() - step / f64::from(1 << halvings));
                }
                trial
            });
            let is_last = moves().all(|(&column, step)| step.abs() <= CONVERGED * x[column].magnitude());
            let is_shorter =
                |trial: &[Interval]| correct(trial).is_some_and(|next| length(&next) < length(&steps));
            let is_better = |trial: &Vec<Interval>| {
                square.columns.iter().all(|&column| trial[column].is_point())
                    && (is_last || is_shorter(trial))
            };
            let Some(better) = trials.find(is_better) else { break };
            *x = better;
            if is_last {
                break;
            }
        }
        Some(())
    }

    /// Proves a root of a square subsystem near `x`, whose own variables are points. Returns a tight box
    /// around the root, and a region in which it is the only one.
    ///
    /// This is Krawczyk's test: the image of the region lies strictly inside it.
    pub fn enclose(&self, x: &[Interval]) -> Option<[Vec<Interval>; 2]> {
        let (order, mut region, mut root) = (self.columns.len(), x.to_vec(), x.to_vec());
        let values: Vec<Intervals<Portable>> = self.values(x)?.into_iter().map(Intervals::splat).collect();
        let (mut steps, mut blurs) = (values.clone(), alloc::vec![Portable::splat(0.0); order]);
        let mut words = alloc::vec![0; krawczyk::words(order, order * order, 1)];
        let mut dense = Dense::new(&mut Arena::new(&mut words), order, order * order)?;
        for _ in 0..=MOST_INFLATIONS {
            let (jacobian, mut starts, mut items, mut entries) =
                (self.jacobian(&region)?, alloc::vec![0], Vec::new(), Vec::new());
            for column in 0..order {
                for row in (0..order).filter(|&row| jacobian.row(row)[column] != Interval::ZERO) {
                    items.push(row as u32);
                    entries.push(Intervals::splat(jacobian.row(row)[column]));
                }
                starts.push(items.len() as u32);
            }
            let reach = |&column: &usize| Portable::splat((region[column] - x[column]).magnitude());
            let reach: Vec<Portable> = self.columns.iter().map(reach).collect();
            // These only choose the pivots. Times a tiny slope, the reach itself might underflow.
            let most = reach.iter().fold(0.0, |most, reach| reach.0.max(most));
            let weights: Vec<_> =
                reach.iter().map(|reach| Portable(if most > 0.0 { reach.0 / most } else { 1.0 })).collect();
            dense
                .factor(
                    Lists { starts: &starts, items: &items },
                    &entries,
                    &weights,
                    1,
                    &mut Meter::unlimited(),
                )
                .ok()?;
            dense.step(&values, &reach, 1, &mut steps, &mut blurs);
            let mut is_inside = true;
            for (&column, step) in self.columns.iter().zip(&steps) {
                root[column] = Some(x[column] + step.lane(0)).filter(|root| root.is_bounded())?;
                is_inside &=
                    region[column].inf() < root[column].inf() && root[column].sup() < region[column].sup();
            }
            if is_inside {
                return Some([root, region]);
            }
            for &column in &self.columns {
                region[column] = Some(widen(root[column].hull(x[column]), 0.5)).filter(|x| x.is_bounded())?;
            }
        }
        None
    }
}
