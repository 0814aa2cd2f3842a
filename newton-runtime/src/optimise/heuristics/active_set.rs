//! Chooses the square system by which a point is proved feasible: which variables to fix, and which rows to solve.

use alloc::vec;
use alloc::vec::Vec;

use super::local::inset;
use crate::arithmetic::{Interval, Portable, SliceMut};
use crate::context::Meter;
use crate::linear::heuristics::inverse::Inverse;
use crate::optimise::feasible::Pivot;
use crate::optimise::problem::{Problem, Row};
use crate::system::tape::Derivatives;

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

/// The point to prove for the guess `x`, and which of its variables may still move.
pub fn fix(problem: &Problem<'_>, x: &[f64], fixing: Fixing) -> (Vec<f64>, Vec<bool>) {
    let fix = |(variable, (&x, &inner)): (usize, (&f64, &Interval))| {
        let (x, short) = (x.min(inner.sup()).max(inner.inf()), libm::round(x * SHORT) / SHORT);
        let is_near = |to: &f64, share: f64| (x - to).abs() <= share * x.abs().max(inner.width().min(1.0));
        let bound = [inner.inf(), inner.sup()].into_iter().find(|end| is_near(end, NEAR));
        let short =
            Some(short).filter(|short| fixing == Fixing::ShortFractions && is_near(short, 1e3 * NEAR));
        let fixed = problem.pinned[variable].map(Interval::mid).or(bound).or(short);
        (fixed.unwrap_or(x), fixed.is_none() && !problem.is_integer[variable])
    };
    x.iter().zip(&problem.inner).enumerate().map(fix).unzip()
}

/// The value that a row is solved for, if it is nearly active. `size` is its greatest slope.
fn aim(row: &Row, value: f64, size: f64) -> Option<f64> {
    if row.is_equation || row.range.is_empty() {
        return (!row.is_redundant && !row.range.is_empty()).then_some(value);
    }
    let ([lower, upper], near) = (inset(row.range, 1e-3, 0.0), NEAR * (size + value.abs()));
    Some(value.max(lower).min(upper))
        .filter(|&aim| (value < lower + near || value > upper - near) && row.range.contains(aim))
}

/// Chooses independent rows and a variable for each, equations first, by elimination.
pub fn pivots(
    problem: &Problem<'_>,
    (point, is_free): (&[f64], &[bool]),
    at: &mut Derivatives<f64>,
    meter: &mut Meter<'_>,
) -> Option<Vec<Pivot>> {
    at.evaluate(problem, point, meter);
    at.differentiate(problem, meter);
    let unit = |variable: usize| {
        let (x, inner) = (point[variable], problem.inner[variable]);
        if is_free[variable] {
            x.abs().max(1.0).min(1e3 * (x - inner.inf()).min(inner.sup() - x))
        } else {
            0.0
        }
    };
    let slopes = |row: usize| {
        at.gradient(problem, problem.rows[row].slot)
            .map(|(variable, slope)| (variable, slope * unit(variable)))
    };
    let mut active = Vec::new();
    for is_late in [false, true] {
        for (number, row) in problem.rows.iter().enumerate() {
            if is_late == (!row.is_equation && row.range.width() > 1e-3) {
                let size = slopes(number).fold(0.0, |most, (_, slope)| slope.abs().max(most));
                active.extend(aim(row, at.values[row.slot], size).map(|aim| (number, aim, size)));
            }
        }
    }
    let (n, stride, mut chosen) = (problem.variables, active.len(), Vec::new());
    let (mut columns, mut spare) = (vec![Portable(0.0); n * stride], vec![Portable(0.0); stride]);
    for (place, &(row, ..)) in active.iter().enumerate() {
        slopes(row).for_each(|(variable, slope)| columns[variable * stride + place] = Portable(slope));
    }
    let mut variables: Vec<u32> = (0..n as u32).collect();
    let pivots = SliceMut(&mut variables[..]);
    let mut matrix = Inverse { stride, columns: SliceMut(&mut columns), pivots, spare: SliceMut(&mut spare) };
    for (place, &(row, aim, size)) in active.iter().enumerate() {
        (!meter.is_interrupted()).then_some(())?;
        // The row takes the place of those that were dependent.
        let rank = chosen.len();
        matrix.columns.chunks_exact_mut(stride).for_each(|column| column[rank] = column[place]);
        if rank < n && matrix.eliminate(rank, |_| 1.0, LEAST_PIVOT * size) {
            chosen.push(Pivot { row, variable: matrix.pivots[rank] as usize, aim });
        }
        meter.charge((n - rank) * stride / 4);
    }
    (!chosen.is_empty()).then_some(chosen)
}
