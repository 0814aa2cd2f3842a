//! Finds a local minimum in floats, by sequential quadratic programming with exact Hessians. It proves nothing.

use alloc::vec::Vec;

use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::linear::heuristics::quadratic::{Quadratic, cholesky};
use crate::linear::heuristics::simplex::{add_multiple, dot, greatest};
use crate::optimise::problem::{Problem, Row};
use crate::system::tape::Definition;
use crate::system::tape::Derivatives;

const MOST_ITERATIONS: usize = 50;
/// The first and the least multiple of the identity that is added to the Hessian. It keeps steps short.
const DAMPING: (f64, f64) = (0.1, 1e-8);
/// A row with two ends is aimed at this share of its width inside each.
const INSET: f64 = 0.01;
/// A step this short is taken even if the merit rises, as it may along a curved constraint near a minimum.
const TRUSTED_STEP: f64 = 1e-3;

/// The memory of a local search. Variables are measured in `units`, and rows so that their greatest slope is 1.
#[derive(Debug, Default)]
pub struct Local {
    /// The slots at the last point.
    pub at: Derivatives<f64>,
    /// For each row, its multiplier at the last point.
    pub multipliers: Vec<f64>,
    /// The variables that stay as they are. The caller sets it.
    pub is_held: Vec<bool>,
    program: Quadratic,
    /// The variables that may move, and each variable's place among them.
    free: Vec<usize>,
    places: Vec<usize>,
    units: Vec<f64>,
    /// The range that is aimed at: for each free variable, then for each row.
    targets: Vec<[f64; 2]>,
    /// For each row, its greatest slope, and the weight of its violation in the merit.
    norms: Vec<f64>,
    penalties: Vec<f64>,
    gradient: Vec<f64>,
    hessian: Vec<f64>,
    factor: Vec<f64>,
    scratch: Vec<f64>,
}

/// The part of a range that lies `margin` inside its ends, relative to their size, if there is room.
pub fn inset(range: Interval, share: f64, margin: f64) -> [f64; 2] {
    let width = range.sup() - range.inf();
    let by = |end: f64| match end.is_finite() {
        true => (margin * end.abs().max(1.0)).min(0.25 * width).max(if width.is_finite() {
            share * width.min(1e-6)
        } else {
            0.0
        }),
        false => 0.0,
    };
    [range.inf() + by(range.inf()), range.sup() - by(range.sup())]
}

fn distance(value: f64, [lower, upper]: [f64; 2]) -> f64 {
    if value.is_finite() { (lower - value).max(value - upper).max(0.0) } else { f64::INFINITY }
}

fn target(row: &Row, problem: &Problem<'_>, margin: f64) -> [f64; 2] {
    match row.range.is_empty() {
        true => [problem.outer[row.slot].mid(); 2],
        false if row.is_equation => [row.range.mid(); 2],
        false => inset(row.range, INSET, margin),
    }
}

impl Local {
    /// Evaluates a point. Returns its cost, and the greatest violation of a row relative to that row's size.
    pub fn assess(&mut self, problem: &Problem<'_>, x: &[f64], meter: &mut Meter<'_>) -> (f64, f64) {
        self.at.evaluate(problem, x, meter);
        let violation = |row: &Row| {
            let [lower, upper] = target(row, problem, 0.0);
            distance(self.at.values[row.slot], [lower, upper]) / lower.abs().min(upper.abs()).max(1.0)
        };
        (self.at.values[problem.cost], problem.rows.iter().map(violation).fold(0.0, f64::max))
    }

    /// Moves `x` towards a local minimum that lies `margin` inside each inequality. Tells whether it
    /// ends nearly feasible, with a cost below `goal`. It gives up once that is out of reach.
    pub fn minimise(
        &mut self,
        problem: &Problem<'_>,
        x: &mut [f64],
        margin: f64,
        goal: f64,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.begin(problem, x, margin, meter);
        let (mut damping, mut conflicts) = (if margin > 0.0 { 1.0 } else { DAMPING.0 }, 0);
        for iteration in 0..if margin > 0.0 { 3 } else { MOST_ITERATIONS } {
            let cost = self.at.values[problem.cost];
            if self.free.is_empty() || !self.merit(problem).is_finite() || meter.is_spent() {
                break;
            }
            let violation = self.linearise(problem, x, meter);
            let Some((size, is_feasible)) = self.find_step(problem, damping, meter) else { break };
            let (length, change) =
                (greatest(&self.program.point), dot(&self.gradient, &self.program.point).abs());
            conflicts += usize::from(!is_feasible);
            if iteration > 1
                && is_feasible
                && violation < 1e-3
                && cost - 20.0 * change > goal
                && damping < 1e-2
            {
                return false;
            }
            self.update_multipliers(size);
            let Some(share) = self.search_line(problem, x, length, meter) else { break };
            damping =
                if share == 1.0 { (0.03 * damping).max(DAMPING.1) } else { (damping / share).max(1e-3) };
            let has_converged = violation < 1e-7 && change < 1e-10 * cost.abs().max(1.0) && share == 1.0;
            if has_converged || length < 1e-10 || conflicts > 4 {
                break;
            }
        }
        let (cost, violation) = self.assess(problem, x, meter);
        cost < goal && violation < 1e-4
    }

    fn begin(&mut self, problem: &Problem<'_>, x: &mut [f64], margin: f64, meter: &mut Meter<'_>) {
        self.free.clear();
        self.places.clear();
        self.targets.clear();
        for (variable, (&range, x)) in problem.inner.iter().zip(x.iter_mut()).enumerate() {
            let is_free = !self.is_held[variable] && range.inf() < range.sup();
            self.places.push(if is_free { self.free.len() } else { usize::MAX });
            if is_free {
                let [lower, upper] = inset(range, 0.0, margin);
                self.free.push(variable);
                self.targets.push([lower, upper]);
                *x = x.max(lower).min(upper);
            }
        }
        self.targets.extend(problem.rows.iter().map(|row| target(row, problem, margin)));
        for (vector, length) in [
            (&mut self.multipliers, problem.rows.len()),
            (&mut self.penalties, problem.rows.len()),
            (&mut self.program.multipliers, self.targets.len()),
        ] {
            vector.clear();
            vector.resize(length, 0.0);
        }
        self.at.evaluate(problem, x, meter);
    }

    /// The cost plus the weighted violations.
    fn merit(&self, problem: &Problem<'_>) -> f64 {
        let rows = problem.rows.iter().zip(&self.targets[self.free.len()..]).zip(&self.penalties);
        rows.fold(self.at.values[problem.cost], |sum, ((row, &ends), by)| {
            sum + by * distance(self.at.values[row.slot], ends)
        })
    }

    /// Writes the gradient and the constraints of the quadratic program. Returns the greatest violation.
    fn linearise(&mut self, problem: &Problem<'_>, x: &[f64], meter: &mut Meter<'_>) -> f64 {
        let (n, program, mut violation) = (self.free.len(), &mut self.program, 0.0_f64);
        self.at.differentiate(problem, meter);
        self.units.clear();
        program.ends.clear();
        for (&variable, &[lower, upper]) in self.free.iter().zip(&self.targets) {
            let unit = x[variable].abs().max(1.0).min(upper - lower).max(1e-100);
            self.units.push(unit);
            program.ends.push([lower, upper].map(|end| (end - x[variable]) / unit));
        }
        let write = |slot: usize, to: &mut [f64]| {
            to.fill(0.0);
            for (variable, slope) in self.at.gradient(problem, slot).filter(|entry| self.places[entry.0] < n)
            {
                to[self.places[variable]] = slope * self.units[self.places[variable]];
            }
        };
        self.gradient.resize(n, 0.0);
        write(problem.cost, &mut self.gradient);
        program.rows.resize(n * problem.rows.len(), 0.0);
        self.norms.clear();
        for ((row, entries), &ends) in
            problem.rows.iter().zip(program.rows.chunks_exact_mut(n)).zip(&self.targets[n..])
        {
            write(row.slot, entries);
            let (norm, value) = (greatest(entries), self.at.values[row.slot]);
            // The slopes of a product of two factors that are both about zero are noise.
            let is_vanishing = matches!(problem.definitions[row.slot], Definition::Product(..))
                && distance(0.0, ends) == 0.0;
            let counts =
                norm > if is_vanishing { 1e-11 } else { 1e-100 } && norm.is_finite() && !row.is_redundant;
            let scale = if counts { 1.0 / norm } else { 0.0 };
            entries.iter_mut().for_each(|entry| *entry *= scale);
            program.ends.push(if counts {
                ends.map(|end| (end - value) * scale)
            } else {
                [f64::NEG_INFINITY, f64::INFINITY]
            });
            violation = violation.max(distance(value, ends) * scale);
            self.norms.push(if counts { norm } else { 1.0 });
        }
        program.operations += 3 * program.rows.len() + 100;
        violation
    }

    /// Solves the quadratic program. Returns the size by which its costs were divided, and whether it was feasible.
    fn find_step(
        &mut self,
        problem: &Problem<'_>,
        mut damping: f64,
        meter: &mut Meter<'_>,
    ) -> Option<(f64, bool)> {
        let n = self.free.len();
        self.scratch.clear();
        self.scratch.resize(problem.primary, 0.0);
        self.scratch[problem.cost] = 1.0;
        problem
            .rows
            .iter()
            .zip(&self.multipliers)
            .for_each(|(row, multiplier)| self.scratch[row.slot] -= multiplier);
        self.at.hessian(problem, &mut self.scratch, (&self.places, n), &mut self.hessian, meter);
        for (row, unit) in self.hessian.chunks_exact_mut(n).zip(&self.units) {
            row.iter_mut().zip(&self.units).for_each(|(entry, other)| *entry *= unit * other);
        }
        let size = Some(greatest(&self.gradient).max(1e-6 * greatest(&self.hessian)))
            .filter(|&size| size > 1e-100)
            .unwrap_or(1.0);
        for attempt in 0..16 {
            (!meter.is_interrupted()).then_some(())?;
            let stiffness = if attempt == 0 { 1.0 } else { 100.0 };
            if attempt > 1 {
                damping = (6.0 * damping).max(0.02);
            }
            self.convexify(size, stiffness, damping);
            self.program.operations += n * n * (n + 24) / 6;
            meter.charge_floats(&mut self.program.operations);
            if cholesky(&mut self.factor, n) {
                let is_feasible = self.program.solve(&self.factor, &self.scratch);
                meter.charge_floats(&mut self.program.operations);
                return self.program.point.iter().all(|step| step.is_finite()).then_some((size, is_feasible));
            }
        }
        None
    }

    /// Writes the program's matrix to `factor` and its gradient to `scratch`. The squared violation of each
    /// constraint that was active is added, which leaves the step as it is while that stays active.
    fn convexify(&mut self, size: f64, stiffness: f64, damping: f64) {
        let (n, program) = (self.free.len(), &self.program);
        self.factor.clear();
        self.factor.extend(self.hessian.iter().map(|entry| entry / size));
        self.scratch.clear();
        self.scratch.extend(self.gradient.iter().map(|entry| entry / size));
        (0..n).for_each(|i| self.factor[i * n + i] += damping);
        for (constraint, (&multiplier, ends)) in program.multipliers.iter().zip(&program.ends).enumerate() {
            let end = ends[usize::from(multiplier < 0.0)];
            if (multiplier == 0.0 && ends[1] - ends[0] > 1e-6) || !end.is_finite() {
                continue;
            }
            let Some(row) = constraint.checked_sub(n) else {
                self.factor[constraint * (n + 1)] += stiffness;
                self.scratch[constraint] -= stiffness * end;
                continue;
            };
            let row = &program.rows[row * n..][..n];
            for (i, &entry) in row.iter().enumerate().filter(|pair| *pair.1 != 0.0) {
                add_multiple(&mut self.factor[i * n..][..=i], stiffness * entry, row);
                self.scratch[i] -= stiffness * end * entry;
            }
        }
    }

    fn update_multipliers(&mut self, size: f64) {
        let of_rows = &self.program.multipliers[self.free.len()..];
        for (row, (multiplier, norm)) in of_rows.iter().zip(&self.norms).enumerate() {
            // Nearly dependent rows have huge multipliers, which would swamp the Hessian.
            self.multipliers[row] = multiplier.clamp(-1e4, 1e4) * size / norm;
            let least = (1.5 * self.multipliers[row].abs()).max(1e-3 * size / norm);
            self.penalties[row] = least.max(0.5 * (self.penalties[row] + least));
        }
    }

    /// Takes as much of the step as lowers the merit, and returns that share.
    fn search_line(
        &mut self,
        problem: &Problem<'_>,
        x: &mut [f64],
        length: f64,
        meter: &mut Meter<'_>,
    ) -> Option<f64> {
        let (before, mut share) = (self.merit(problem), 1.0);
        self.scratch.clear();
        self.scratch.extend(&*x);
        while share > 1e-6 {
            for (place, &variable) in self.free.iter().enumerate() {
                let moved = self.scratch[variable] + share * self.program.point[place] * self.units[place];
                x[variable] = moved.max(self.targets[place][0]).min(self.targets[place][1]);
            }
            self.at.evaluate(problem, x, meter);
            let after = self.merit(problem);
            let is_trusted =
                share == 1.0 && length < TRUSTED_STEP && after < before + 1e-4 * before.abs().max(1.0);
            if after.is_finite() && (after < before || is_trusted) {
                return Some(share);
            }
            share *= 0.3;
        }
        x.copy_from_slice(&self.scratch);
        None
    }
}
