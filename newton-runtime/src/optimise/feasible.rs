//! Proves that an exactly feasible point lies near an approximate one.
//!
//! Some variables are fixed at floats within their bounds. The equations, and the inequalities that are nearly
//! active, are solved for as many of the others, and Krawczyk's test proves a root of that square system in a small
//! box. Whatever was not solved for must hold on the whole of that box.

use alloc::vec::Vec;
use core::cell::RefCell;

use super::problem::{Problem, Row};
use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::context::sort::sort;
use crate::prove::subsystem::{Residuals, Subsystem};
use crate::system::tape::Derivatives;

/// A box that is proved to hold a feasible point, and a bound on the cost of that point.
#[derive(Clone, Debug, PartialEq)]
pub struct Feasible {
    cell: Vec<Interval>,
    cost: f64,
}

/// A row that is to be solved for a variable. Any choice is safe.
#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub row: usize,
    pub variable: usize,
    /// The value that an inequality is to take.
    pub aim: f64,
}

impl Pivot {
    /// Encloses a value that the row allows, or is empty.
    fn target(&self, problem: &Problem<'_>) -> Interval {
        let Row { range, is_equation, .. } = problem.rows[self.row];
        if is_equation { range } else { range.intersect(self.aim.into()) }
    }
}

/// The pivots' rows, each less its target.
struct Active<'a, 'm> {
    problem: &'a Problem<'a>,
    pivots: &'a [Pivot],
    memory: RefCell<(&'a mut Derivatives<Interval>, &'a mut Meter<'m>)>,
}

impl Active<'_, '_> {
    fn subsystem(&self) -> Subsystem<'_> {
        let mut columns: Vec<usize> = self.pivots.iter().map(|pivot| pivot.variable).collect();
        sort(&mut columns, &|a, b| a.cmp(&b));
        Subsystem { residuals: self, rows: (0..self.pivots.len()).collect(), columns }
    }

    /// The pivots whose variables need an enclosure: their rows are not exactly zero at `x`, or depend on such a
    /// variable. The others stay floats, so that a row which depends on theirs can be seen to hold.
    fn inexact(&self, x: &[Interval]) -> Option<Vec<Pivot>> {
        let values = self.subsystem().values(x)?;
        let mut moves = alloc::vec![false; x.len()];
        loop {
            let mut has_grown = false;
            for (pivot, &value) in self.pivots.iter().zip(&values) {
                let support = self.problem.support(self.problem.rows[pivot.row].slot);
                if !moves[pivot.variable]
                    && (value != Interval::ZERO || support.iter().any(|&at| moves[at as usize]))
                {
                    (moves[pivot.variable], has_grown) = (true, true);
                }
            }
            if !has_grown {
                return Some(self.pivots.iter().copied().filter(|pivot| moves[pivot.variable]).collect());
            }
        }
    }
}

impl Residuals for Active<'_, '_> {
    fn support(&self, row: usize) -> Vec<usize> {
        self.problem
            .support(self.problem.rows[self.pivots[row].row].slot)
            .iter()
            .map(|&at| at as usize)
            .collect()
    }

    fn values(&self, rows: &[usize], x: &[Interval]) -> Option<Vec<Interval>> {
        let (on, meter) = &mut *self.memory.borrow_mut();
        (!meter.is_interrupted()).then_some(())?;
        on.evaluate(self.problem, x, meter);
        let value = |&place: &usize| {
            let (slot, target) =
                (self.problem.rows[self.pivots[place].row].slot, self.pivots[place].target(self.problem));
            (on.is_continuous[slot] && !target.is_empty()).then(|| on.values[slot] - target)
        };
        rows.iter().map(value).collect()
    }

    fn slopes(
        &self,
        rows: &[usize],
        x: &[Interval],
        each: &mut dyn FnMut(usize, usize, Interval),
    ) -> Option<()> {
        self.values(rows, x)?;
        let (on, meter) = &mut *self.memory.borrow_mut();
        on.differentiate(self.problem, meter);
        // The caller inverts them.
        meter.charge(rows.len().pow(2) * (rows.len() + 24) / 8);
        for (place, &row) in rows.iter().enumerate() {
            let slot = self.problem.rows[self.pivots[row].row].slot;
            on.gradient(self.problem, slot).for_each(|(variable, slope)| each(place, variable, slope));
        }
        Some(())
    }
}

impl Feasible {
    /// Proves a feasible point that is `point` but for the variables of the `pivots`, which solve their rows.
    pub fn prove(
        problem: &Problem<'_>,
        point: &[f64],
        pivots: &[Pivot],
        on: &mut Derivatives<Interval>,
        meter: &mut Meter<'_>,
    ) -> Option<Self> {
        let mut cell: Vec<Interval> =
            point.iter().zip(&problem.pinned).map(|(&x, pinned)| pinned.unwrap_or(x.into())).collect();
        let mut solved = pivots.to_vec();
        if !pivots.is_empty() {
            let active = Active { problem, pivots, memory: RefCell::new((on, meter)) };
            active.subsystem().converge(&mut cell)?;
            solved = active.inexact(&cell)?;
            if !solved.is_empty() {
                [cell, _] = Active { pivots: &solved, ..active }.subsystem().enclose(&cell)?;
            }
        }
        // All that the pivots leave open must hold on the whole cell. A pinned variable's interval stands for its one
        // value.
        let keeps_bounds = |(variable, &x): (usize, &Interval)| {
            problem.pinned[variable].map_or(x.is_subset(problem.inner[variable]), |pinned| pinned == x)
                && x.is_bounded()
                && !x.is_empty()
                && (!problem.is_integer[variable] || (x.is_point() && libm::floor(x.inf()) == x.inf()))
        };
        cell.iter().enumerate().all(keeps_bounds).then_some(())?;
        on.evaluate(problem, &cell, meter);
        let holds = |(number, row): (usize, &Row)| {
            (on.values[row.slot].is_subset(row.range) && (!row.is_equation || row.range.is_point()))
                || row.is_redundant
                || solved.iter().any(|pivot| pivot.row == number)
        };
        problem.rows.iter().enumerate().all(holds).then_some(())?;
        meter.charge(2 * problem.size());
        let cost = on.values[problem.cost].sup().min(problem.written.cost(&cell).range.sup());
        (problem.is_defined_on(&cell) && cost.is_finite()).then_some(Self { cell, cost })
    }

    /// One that was proved before it was stored.
    #[cfg(feature = "std")]
    pub fn stored(cell: Vec<Interval>, cost: f64) -> Self {
        Self { cell, cost }
    }

    pub fn cell(&self) -> &[Interval] {
        &self.cell
    }

    pub fn cost(&self) -> f64 {
        self.cost
    }
}
