//! Newton's method and Krawczyk's test on some equations, in some of the variables.
//!
//! The other variables count as parameters, so a proof holds for each of their values.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::nearby::Prover;
use super::nearby::square::{Shape, Square};
use crate::arithmetic::Interval;
use crate::linear::matrix::Matrix;
use crate::system::{Relations, Sense};

/// The most variables for which dense matrices are formed.
pub(super) const MOST_VARIABLES: usize = 300;
/// The most points at which Newton's method evaluates the equations, from a start that is close to a regular root.
const MOST_EVALUATIONS: u32 = 16;

/// Functions whose zeros are sought: the relations as written, or the rows of an optimisation.
pub(crate) trait Residuals {
    /// The variables that one depends on.
    fn support(&self, row: usize) -> Vec<usize>;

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
    fn support(&self, row: usize) -> Vec<usize> {
        self.signature().pattern[self.signature().row(row)].iter().map(|entry| entry.1 as usize).collect()
    }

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

    /// Newton's method from the point `x`, on as many equations and variables as are independent there. Returns `None`
    /// if there is no first step.
    pub fn converge(&self, x: &mut Vec<Interval>) -> Option<()> {
        let (order, shape) = (self.rows.len().min(self.columns.len()), alloc::vec![Interval::UNIT; x.len()]);
        let is_square = self.rows.len() == self.columns.len();
        let part = if is_square { self.clone() } else { self.regular_part(x, &shape, order)? };
        let (square, mut words) = (Restricted::new(&part, x)?, Vec::new());
        let mut prover = Prover::at(&square.start(), &square, &mut words);
        let is_regular = prover.converge(&square, MOST_EVALUATIONS);
        let moved = square.with(&prover.parts().centre);
        let is_finite = part.columns.iter().all(|&column| moved[column].is_point());
        (is_finite && (is_regular || moved != *x)).then(|| *x = moved)
    }

    /// Proves a root of a square subsystem near `x`, whose own variables are points. Returns a tight box
    /// around the root, and a region in which it is the only one.
    pub fn enclose(&self, x: &[Interval]) -> Option<[Vec<Interval>; 2]> {
        let (square, mut words) = (Restricted::new(self, x)?, Vec::new());
        let mut prover = Prover::at(&square.start(), &square, &mut words);
        // One evaluation does not move the centre, and leaves the inverse there.
        prover.converge(&square, 1).then_some(())?;
        prover.enclose(&square, &[], &[]).ok()?;
        Some([square.with(&prover.parts().cell), square.region.take()])
    }
}

/// A square subsystem as a function of its own variables. The others keep their values in `x`.
struct Restricted<'a> {
    subsystem: &'a Subsystem<'a>,
    x: &'a [Interval],
    /// The row and the column of each entry.
    pattern: Vec<(usize, usize)>,
    /// The box on which the slopes were last taken.
    region: RefCell<Vec<Interval>>,
}

impl<'a> Restricted<'a> {
    fn new(subsystem: &'a Subsystem<'a>, x: &'a [Interval]) -> Option<Self> {
        let (Subsystem { residuals, rows, columns }, mut pattern) = (subsystem, Vec::new());
        for (place, &row) in rows.iter().enumerate() {
            let own = residuals.support(row).into_iter().filter_map(|at| columns.binary_search(&at).ok());
            pattern.extend(own.map(|column| (place, column)));
        }
        (columns.len() <= MOST_VARIABLES).then_some(Self {
            subsystem,
            x,
            pattern,
            region: RefCell::default(),
        })
    }

    fn start(&self) -> Vec<f64> {
        self.subsystem.columns.iter().map(|&column| self.x[column].mid()).collect()
    }

    /// The box with these values for its own variables.
    fn with<T: Copy + Into<Interval>>(&self, own: &[T]) -> Vec<Interval> {
        let mut x = self.x.to_vec();
        self.subsystem.columns.iter().zip(own).for_each(|(&column, &value)| x[column] = value.into());
        x
    }
}

impl Shape for &Restricted<'_> {
    const MOST_INFLATIONS: usize = 6;

    fn sizes(self) -> [usize; 3] {
        [self.subsystem.columns.len(), self.subsystem.rows.len(), self.pattern.len()]
    }

    fn for_entries(self, mut each: impl FnMut(usize, usize, usize)) {
        self.pattern.iter().zip(0..).for_each(|(&(row, column), place)| each(row, column, place));
    }
}

/// Writes the midpoints of some enclosures, or NaN.
fn midpoints(enclosures: &[Interval], floats: &mut [f64]) {
    floats
        .iter_mut()
        .zip(enclosures)
        .for_each(|(to, x)| *to = if x.is_bounded() { x.mid() } else { f64::NAN });
}

impl Square for Restricted<'_> {
    fn estimate(&self, x: &[f64], values: &mut [f64]) {
        values.fill(f64::NAN);
        midpoints(&self.subsystem.values(&self.with(x)).unwrap_or_default(), values);
    }

    fn estimate_slopes(&self, x: &[f64], entries: &mut [f64]) {
        let mut slopes = alloc::vec![Interval::ENTIRE; self.pattern.len()];
        self.slopes(&x.iter().map(|&x| x.into()).collect::<Vec<_>>(), &mut slopes);
        midpoints(&slopes, entries);
    }

    fn values(&self, x: &[Interval], values: &mut [Interval]) {
        match self.subsystem.values(&self.with(x)) {
            Some(found) => values.copy_from_slice(&found),
            None => values.fill(Interval::ENTIRE),
        }
    }

    fn slopes(&self, x: &[Interval], entries: &mut [Interval]) -> bool {
        *self.region.borrow_mut() = self.with(x);
        let Some(jacobian) = self.subsystem.jacobian(&self.region.borrow()) else { return false };
        entries
            .iter_mut()
            .zip(&self.pattern)
            .for_each(|(to, &(row, column))| *to = jacobian.row(row)[column]);
        true
    }
}
