//! Proves that an exactly feasible point lies near an approximate one.
//!
//! Some variables are fixed at floats within their bounds. The equations, and the inequalities that are nearly
//! active, are solved for as many of the others, and Krawczyk's test proves a root of that square system in a small
//! box. Whatever was not solved for must hold on the whole of that box.

use alloc::vec;
use alloc::vec::Vec;

use super::budget::Meter;
use super::derivatives::Derivatives;
use super::local::inset;
use super::problem::{Problem, Row};
use crate::arithmetic::Interval;
use crate::linear::simplex::{add_multiple, dot, greatest};

/// A value this near a bound, relative to its size, is taken to be at it.
const NEAR: f64 = 1e-10;
/// A pivot is at least this share of the greatest slope of its row.
const LEAST_PIVOT: f64 = 1e-8;
/// The short binary fractions are the multiples of the reciprocal of this.
const SHORT: f64 = 1024.0;

/// Which variables are fixed, besides integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixing {
    /// Those at a bound.
    Bounds,
    /// Also those near a short binary fraction. Where more constraints are active than there are variables, only
    /// exact arithmetic shows that all hold.
    ShortFractions,
}

/// A row that is solved for a variable.
#[derive(Clone, Copy, Debug)]
struct Pivot {
    row: usize,
    variable: usize,
    /// Encloses a value that the row allows.
    target: Interval,
}

/// The memory of a proof.
#[derive(Debug, Default)]
pub struct Prover {
    at: Derivatives<f64>,
    on: Derivatives<Interval>,
    point: Vec<f64>,
    is_free: Vec<bool>,
    pivots: Vec<Pivot>,
    /// An approximate inverse of the pivots' Jacobian: a row for each variable.
    inverse: Vec<f64>,
    /// The box that was last tried.
    pub cell: Vec<Interval>,
}

impl Prover {
    /// If [`Self::cell`] can be made to hold a feasible point near `x`, returns a bound on the cost there.
    pub fn prove(
        &mut self,
        problem: &Problem<'_>,
        x: &[f64],
        fixing: Fixing,
        meter: &mut Meter<'_>,
    ) -> Option<f64> {
        self.fix(problem, x, fixing);
        self.pivots.clear();
        self.set_cell(problem);
        if let Some(cost) = self.check(problem, meter) {
            return Some(cost);
        } else if !problem.has_derivatives() {
            return None;
        }
        self.choose_pivots(problem, meter)?;
        self.refine(problem, meter);
        self.krawczyk(problem, meter)?;
        self.check(problem, meter)
    }

    fn fix(&mut self, problem: &Problem<'_>, x: &[f64], fixing: Fixing) {
        self.point.clear();
        self.is_free.clear();
        for (variable, (&x, &inner)) in x.iter().zip(&problem.inner).enumerate() {
            let (x, short) = (x.min(inner.sup()).max(inner.inf()), libm::round(x * SHORT) / SHORT);
            let is_near =
                |to: &f64, share: f64| (x - to).abs() <= share * x.abs().max(inner.width().min(1.0));
            let bound = [inner.inf(), inner.sup()].into_iter().find(|end| is_near(end, NEAR));
            let short =
                Some(short).filter(|short| fixing == Fixing::ShortFractions && is_near(short, 1e3 * NEAR));
            let fixed = problem.pinned[variable].map(Interval::mid).or(bound).or(short);
            self.point.push(fixed.unwrap_or(x));
            self.is_free.push(fixed.is_none() && !problem.is_integer[variable]);
        }
    }

    fn set_cell(&mut self, problem: &Problem<'_>) {
        self.cell.clear();
        self.cell
            .extend(self.point.iter().zip(&problem.pinned).map(|(&x, pinned)| pinned.unwrap_or(x.into())));
    }

    /// The bound on the cost, if all that the pivots leave open holds on the whole cell. A pinned variable's
    /// interval stands for its one value.
    fn check(&mut self, problem: &Problem<'_>, meter: &mut Meter<'_>) -> Option<f64> {
        let keeps_bounds = |(variable, &x): (usize, &Interval)| {
            (problem.pinned[variable].is_some() || x.is_subset(problem.inner[variable]))
                && x.is_bounded()
                && !x.is_empty()
                && (!problem.is_integer[variable] || (x.is_point() && libm::floor(x.inf()) == x.inf()))
        };
        self.cell.iter().enumerate().all(keeps_bounds).then_some(())?;
        self.on.evaluate(problem, &self.cell, meter);
        let holds = |(number, row): (usize, &Row)| {
            (self.on.values[row.slot].is_subset(row.range) && (!row.is_equation || row.range.is_point()))
                || row.is_redundant
                || self.pivots.iter().any(|pivot| pivot.row == number)
        };
        problem.rows.iter().enumerate().all(holds).then_some(())?;
        meter.charge(2 * problem.size());
        let cost = self.on.values[problem.cost].sup().min(problem.written.cost(&self.cell).range.sup());
        (problem.is_defined_on(&self.cell) && cost.is_finite()).then_some(cost)
    }

    /// The value that a row is solved for, if it is nearly active. `size` is its greatest slope.
    fn target(row: &Row, value: f64, size: f64) -> Option<Interval> {
        if row.is_equation || row.range.is_empty() {
            return Some(row.range).filter(|range| !row.is_redundant && !range.is_empty());
        }
        let ([lower, upper], near) = (inset(row.range, 1e-3, 0.0), NEAR * (size + value.abs()));
        let target = value.max(lower).min(upper);
        (value < lower + near || value > upper - near)
            .then_some(target.into())
            .filter(|_| row.range.contains(target))
    }

    /// Chooses independent rows and a variable for each, equations first, by Gauss-Jordan elimination.
    fn choose_pivots(&mut self, problem: &Problem<'_>, meter: &mut Meter<'_>) -> Option<()> {
        self.at.evaluate(problem, &self.point, meter);
        self.at.differentiate(problem, meter);
        // A row has its slopes, and then the multiples of the chosen rows of which it is made.
        let (n, mut rows) = (problem.variables, Vec::<f64>::new());
        let unit = |variable: usize| {
            let (x, inner) = (self.point[variable], problem.inner[variable]);
            x.abs().max(1.0).min(1e3 * (x - inner.inf()).min(inner.sup() - x))
        };
        let units: Vec<f64> =
            (0..n).map(|variable| if self.is_free[variable] { unit(variable) } else { 0.0 }).collect();
        let mut order: Vec<usize> = (0..problem.rows.len()).collect();
        order.sort_by_key(|&row| !problem.rows[row].is_equation && problem.rows[row].range.width() > 1e-3);
        let mut row = vec![0.0; 2 * n];
        for number in order {
            (!meter.is_interrupted()).then_some(())?;
            let slot = problem.rows[number].slot;
            row.fill(0.0);
            self.at
                .gradient(problem, slot)
                .for_each(|(variable, slope)| row[variable] = slope * units[variable]);
            let size = greatest(&row);
            let target = Self::target(&problem.rows[number], self.at.values[slot], size);
            let Some(target) = target.filter(|_| self.pivots.len() < n) else { continue };
            row[n + self.pivots.len()] = 1.0;
            for (pivot, earlier) in self.pivots.iter().zip(rows.chunks_exact(2 * n)) {
                let factor = row[pivot.variable];
                add_multiple(&mut row, -factor, earlier);
            }
            let most = greatest(&row[..n]);
            let variable = row[..n].iter().position(|slope| slope.abs() == most && most > LEAST_PIVOT * size);
            let Some(variable) = variable else { continue };
            let pivot = row[variable];
            row.iter_mut().for_each(|entry| *entry /= pivot);
            for earlier in rows.chunks_exact_mut(2 * n) {
                add_multiple(earlier, -earlier[variable], &row);
            }
            rows.extend(&row);
            self.pivots.push(Pivot { row: number, variable, target });
            meter.charge(rows.len() / 4);
        }
        self.inverse.clear();
        for (pivot, row) in self.pivots.iter().zip(rows.chunks_exact(2 * n)) {
            self.inverse
                .extend(row[n..][..self.pivots.len()].iter().map(|entry| entry * units[pivot.variable]));
        }
        (!self.pivots.is_empty() && self.inverse.iter().all(|entry| entry.is_finite())).then_some(())
    }

    /// Takes Newton steps with the one inverse.
    fn refine(&mut self, problem: &Problem<'_>, meter: &mut Meter<'_>) {
        for round in 0..3 {
            if round > 0 {
                self.at.evaluate(problem, &self.point, meter);
            }
            let residual = |pivot: &Pivot| self.at.values[problem.rows[pivot.row].slot] - pivot.target.mid();
            let residuals: Vec<f64> = self.pivots.iter().map(residual).collect();
            for (pivot, row) in self.pivots.iter().zip(self.inverse.chunks_exact(residuals.len())) {
                self.point[pivot.variable] -= dot(row, &residuals);
            }
        }
    }

    /// Makes the cell hold a root of the pivots' rows `f`, if it can.
    ///
    /// With `c` the inverse and `J` the slopes on `x + d`, the continuous map `e -> e - c f(x + e)` takes `d` into
    /// `-c f(x) + (1 - c J) d`. If that lies strictly inside `d`, the map has a fixed point there by Brouwer's
    /// theorem, and `c` is regular, so the fixed point is a root.
    fn krawczyk(&mut self, problem: &Problem<'_>, meter: &mut Meter<'_>) -> Option<()> {
        self.point.iter().all(|x| x.is_finite()).then_some(())?;
        let (count, slot) = (self.pivots.len(), |pivot: &Pivot| problem.rows[pivot.row].slot);
        self.set_cell(problem);
        self.on.evaluate(problem, &self.cell, meter);
        let step = |row: &[f64]| -> Interval {
            row.iter()
                .zip(&self.pivots)
                .map(|(&by, pivot)| (pivot.target - self.on.values[slot(pivot)]) * by)
                .sum()
        };
        let steps: Vec<Interval> = self.inverse.chunks_exact(count).map(step).collect();
        let (mut image, mut remainder) = (steps.clone(), vec![Interval::ZERO; problem.variables]);
        for _ in 0..4 {
            let floor = 1e-6 * image.iter().fold(1e-290, |most, x| x.magnitude().max(most));
            let radii: Vec<f64> = image.iter().map(|x| 2.0 * x.magnitude() + floor).collect();
            radii.iter().all(|radius| radius.is_finite()).then_some(())?;
            for (pivot, &radius) in self.pivots.iter().zip(&radii) {
                self.cell[pivot.variable] = Interval::raw(-radius, radius) + self.point[pivot.variable];
            }
            self.on.evaluate(problem, &self.cell, meter);
            self.pivots.iter().all(|pivot| self.on.is_continuous[slot(pivot)]).then_some(())?;
            self.on.differentiate(problem, meter);
            for (place, row) in self.inverse.chunks_exact(count).enumerate() {
                (!meter.is_interrupted()).then_some(())?;
                remainder.fill(Interval::ZERO);
                remainder[self.pivots[place].variable] = Interval::ONE;
                for (pivot, &by) in self.pivots.iter().zip(row).filter(|pair| *pair.1 != 0.0) {
                    self.on
                        .gradient(problem, slot(pivot))
                        .for_each(|(variable, slope)| remainder[variable] -= slope * by);
                    meter.charge(2 * problem.support(slot(pivot)).len());
                }
                let term = |(pivot, &radius): (&Pivot, &f64)| {
                    remainder[pivot.variable] * Interval::raw(-radius, radius)
                };
                image[place] = steps[place] + self.pivots.iter().zip(&radii).map(term).sum::<Interval>();
            }
            if image.iter().zip(&radii).all(|(x, &radius)| !x.is_empty() && x.magnitude() < radius) {
                self.pivots
                    .iter()
                    .zip(image)
                    .for_each(|(pivot, x)| self.cell[pivot.variable] = x + self.point[pivot.variable]);
                return Some(());
            }
        }
        None
    }
}
