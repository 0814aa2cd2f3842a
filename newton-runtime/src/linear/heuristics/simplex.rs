//! The simplex method for small linear programs with many rows: least `c z`, where each `z` and each row lies
//! between two bounds. Nothing here needs to be accurate: any multipliers give a valid bound.
//!
//! A *constraint* is a column's bounds or a row's. The basis is one constraint for each column, each held at one
//! of its ends, and its inverse is kept whole. So a row that is slack costs only its own entries, and a row can
//! be added at any time.

use alloc::vec::Vec;

/// A constraint may be violated by this much. Rows are scaled so that their greatest entry is 1.
const FEASIBILITY: f64 = 1e-9;
/// A multiplier may have the wrong sign by this much. Costs are scaled so that the greatest is 1.
const OPTIMALITY: f64 = 1e-12;
/// A pivot is at least this share of the greatest entry of its row.
const LEAST_PIVOT: f64 = 1e-11;

/// How a run of pivots ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    /// The multipliers show that no point is feasible.
    Infeasible,
    /// The pivots ran out.
    Unfinished,
}

/// A constraint of the basis.
#[derive(Clone, Copy, Debug)]
struct Active {
    constraint: usize,
    /// 1 if it is at its lower end, and -1 at its upper.
    side: f64,
}

/// A linear program and a basis of it.
#[derive(Debug, Default)]
pub struct Simplex {
    /// The ends of each constraint: the columns first.
    ends: Vec<[f64; 2]>,
    is_active: Vec<bool>,
    /// The entries of all rows, and where each row ends.
    entries: Vec<(u32, f64)>,
    row_ends: Vec<usize>,
    basis: Vec<Active>,
    /// For each column, how it moves with each constraint of the basis.
    inverse: Vec<f64>,
    /// The costs, as a sum of multiples of the basis.
    multipliers: Vec<f64>,
    costs: Vec<f64>,
    /// The entering constraint, likewise.
    entering: Vec<f64>,
    /// That constraint and the side on which it is violated, if it could not enter.
    conflict: Option<Active>,
    scratch: Vec<f64>,
    rates: Vec<[f64; 2]>,
    /// The vertex of the basis.
    pub point: Vec<f64>,
    /// Counts multiplications.
    pub operations: usize,
}

/// Adds a multiple of one vector to another.
#[inline]
pub fn add_multiple(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
}

/// The inner product.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The greatest magnitude.
#[inline]
pub fn greatest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}

fn activity(row: &[(u32, f64)], point: &[f64]) -> f64 {
    row.iter().map(|&(column, entry)| entry * point[column as usize]).sum()
}

impl Simplex {
    /// Starts a program with no rows, whose columns have these finite bounds.
    pub fn reset(&mut self, bounds: impl Iterator<Item = [f64; 2]>) {
        self.ends.clear();
        self.ends.extend(bounds);
        self.entries.clear();
        self.row_ends.clear();
        self.row_ends.push(0);
        self.is_active.clear();
        self.is_active.resize(self.ends.len(), true);
        self.point.clear();
        self.point.resize(self.ends.len(), 0.0);
    }

    /// Adds a row whose greatest entry is about 1.
    pub fn add_row(&mut self, entries: impl Iterator<Item = (u32, f64)>, ends: [f64; 2]) {
        self.entries.extend(entries);
        self.row_ends.push(self.entries.len());
        self.ends.push(ends);
        self.is_active.push(false);
    }

    fn row(&self, row: usize) -> &[(u32, f64)] {
        &self.entries[self.row_ends[row]..self.row_ends[row + 1]]
    }

    fn end(&self, active: Active) -> f64 {
        self.ends[active.constraint][usize::from(active.side < 0.0)]
    }

    /// Takes the best corner of the bounds for these costs, from which [`Self::dual`] goes on.
    pub fn start(&mut self, costs: &[f64]) {
        let n = costs.len();
        self.inverse.clear();
        self.inverse.resize(n * n, 0.0);
        self.basis.clear();
        for (column, &cost) in costs.iter().enumerate() {
            let [lower, upper] = self.ends[column];
            let is_lower = cost > 0.0 || (cost == 0.0 && lower.abs() <= upper.abs());
            self.basis.push(Active { constraint: column, side: if is_lower { 1.0 } else { -1.0 } });
            self.point[column] = if is_lower { lower } else { upper };
            self.inverse[column * n + column] = 1.0;
        }
        self.entering.resize(n, 0.0);
        self.set_costs(costs);
        self.operations += n * n / 4;
    }

    /// Changes the costs and keeps the vertex, from which [`Self::primal`] goes on.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.costs.clear();
        self.costs.extend(costs);
        self.multipliers.clear();
        self.multipliers.resize(costs.len(), 0.0);
        self.conflict = None;
        self.refine_multipliers();
    }

    /// Corrects the multipliers for what they miss of the costs.
    fn refine_multipliers(&mut self) {
        let (n, mut missed) = (self.point.len(), core::mem::take(&mut self.scratch));
        missed.clone_from(&self.costs);
        for (active, &multiplier) in self.basis.iter().zip(&self.multipliers).filter(|pair| *pair.1 != 0.0) {
            match active.constraint.checked_sub(n) {
                None => missed[active.constraint] -= multiplier,
                Some(row) => {
                    self.row(row).iter().for_each(|&(at, entry)| missed[at as usize] -= multiplier * entry)
                }
            }
        }
        for (column, &missed) in missed.iter().enumerate().filter(|pair| *pair.1 != 0.0) {
            add_multiple(&mut self.multipliers, missed, &self.inverse[column * n..][..n]);
            self.operations += n / 2;
        }
        self.scratch = missed;
    }

    /// Corrects the vertex for what it misses of the basis. Tells whether that was enough to matter.
    fn refine_point(&mut self) -> bool {
        let (n, mut has_moved) = (self.point.len(), false);
        for place in 0..n {
            let active = self.basis[place];
            let missed = self.end(active) - self.value(active.constraint, &self.point);
            if missed.abs() > 0.01 * FEASIBILITY {
                self.advance(place, missed);
                has_moved = true;
            }
        }
        has_moved
    }

    fn value(&self, constraint: usize, point: &[f64]) -> f64 {
        constraint
            .checked_sub(point.len())
            .map_or_else(|| point[constraint], |row| activity(self.row(row), point))
    }

    /// Moves the vertex so that one constraint of the basis changes, and no other.
    fn advance(&mut self, place: usize, by: f64) {
        let rates = self.inverse[place..].iter().step_by(self.point.len());
        self.point.iter_mut().zip(rates).for_each(|(z, rate)| *z += by * rate);
    }

    /// Writes a constraint as a sum of multiples of the basis.
    fn express(&mut self, constraint: usize) {
        let n = self.point.len();
        let Some(row) = constraint.checked_sub(n) else {
            return self.entering.copy_from_slice(&self.inverse[constraint * n..][..n]);
        };
        self.entering.fill(0.0);
        for &(column, entry) in &self.entries[self.row_ends[row]..self.row_ends[row + 1]] {
            add_multiple(&mut self.entering, entry, &self.inverse[column as usize * n..][..n]);
            self.operations += n / 2;
        }
    }

    /// Puts the constraint that was last expressed in a place of the basis.
    fn pivot(&mut self, place: usize, entering: Active) {
        let (n, scale) = (self.point.len(), 1.0 / self.entering[place]);
        for row in self.inverse.chunks_exact_mut(n).chain([&mut self.multipliers[..]]) {
            let factor = row[place] * scale;
            if factor != 0.0 {
                add_multiple(row, -factor, &self.entering);
                row[place] = factor;
                self.operations += n / 2;
            }
        }
        // A column at its bound moves with nothing else, whatever the rounding has left.
        if entering.constraint < n {
            let row = &mut self.inverse[entering.constraint * n..][..n];
            row.fill(0.0);
            row[place] = 1.0;
        }
        self.is_active[self.basis[place].constraint] = false;
        self.is_active[entering.constraint] = true;
        self.basis[place] = entering;
    }

    /// The constraint that is violated most, and by how much.
    fn most_violated(&mut self) -> Option<(Active, f64)> {
        let (n, mut found, mut most) = (self.point.len(), None, FEASIBILITY);
        let mut consider = |constraint: usize, value: f64| {
            let [lower, upper] = self.ends[constraint];
            let (below, above) = (lower - value, value - upper);
            if (below > most || above > most) && below.max(above) > 1e-13 * value.abs() {
                most = below.max(above);
                found = Some(Active { constraint, side: if below > above { 1.0 } else { -1.0 } });
            }
        };
        for (column, &z) in self.point.iter().enumerate().filter(|pair| !self.is_active[pair.0]) {
            consider(column, z);
        }
        for (row, span) in self.row_ends.windows(2).enumerate().filter(|pair| !self.is_active[n + pair.0]) {
            consider(n + row, activity(&self.entries[span[0]..span[1]], &self.point));
        }
        self.operations += self.entries.len() + 2 * self.ends.len() + 6 * n;
        found.map(|active| (active, most))
    }

    fn is_equation(&self, active: Active) -> bool {
        self.ends[active.constraint][0] == self.ends[active.constraint][1]
    }

    /// The place whose multiplier first reaches zero as a constraint enters on `side`. Among near ties it has
    /// the greatest pivot: the ratio test of Harris.
    fn leaving(&self, side: f64) -> Option<usize> {
        let least = LEAST_PIVOT * greatest(&self.entering);
        let candidates = self.basis.iter().zip(&self.entering).zip(&self.multipliers).enumerate().filter_map(
            |(place, ((&active, entry), multiplier))| {
                let rate = side * entry * active.side;
                (rate > least && !self.is_equation(active))
                    .then(|| (place, rate, (multiplier * active.side).max(0.0)))
            },
        );
        let reach = candidates
            .clone()
            .fold(f64::INFINITY, |reach, (_, rate, room)| reach.min((room + OPTIMALITY) / rate));
        let near = candidates.filter(|&(_, rate, room)| room <= reach * rate);
        near.reduce(|best, other| if other.1 > best.1 { other } else { best }).map(|best| best.0)
    }

    /// Pivots towards a feasible vertex, and keeps the multipliers feasible.
    pub fn dual(&mut self, pivots: usize) -> Ending {
        let mut refinements = 0;
        for _ in 0..pivots {
            let Some((entering, violation)) = self.most_violated() else {
                refinements += 1;
                if refinements < 3 && self.refine_point() {
                    continue;
                }
                self.refine_multipliers();
                return Ending::Optimal;
            };
            self.express(entering.constraint);
            let Some(place) = self.leaving(entering.side) else {
                refinements += 1;
                if refinements < 3 && self.refine_point() {
                    continue;
                }
                self.conflict = Some(entering);
                return Ending::Infeasible;
            };
            self.advance(place, entering.side * violation / self.entering[place]);
            self.pivot(place, entering);
        }
        Ending::Unfinished
    }

    /// Pivots from a feasible vertex towards the best one.
    pub fn primal(&mut self, pivots: usize) -> Ending {
        let n = self.point.len();
        for _ in 0..pivots {
            let (mut chosen, mut steepest) = (None, 1e3 * OPTIMALITY);
            for (place, (&active, multiplier)) in self.basis.iter().zip(&self.multipliers).enumerate() {
                if -multiplier * active.side > steepest && !self.is_equation(active) {
                    (chosen, steepest) = (Some(place), -multiplier * active.side);
                }
            }
            let Some(place) = chosen else { return Ending::Optimal };
            let leaving = self.basis[place];
            self.scratch.clear();
            self.scratch.extend(self.inverse[place..].iter().step_by(n).map(|rate| rate * leaving.side));
            let Some((entering, step)) = self.blocking(leaving.constraint) else { break };
            self.advance(place, leaving.side * step);
            if entering.constraint == leaving.constraint {
                self.basis[place] = entering;
            } else {
                self.express(entering.constraint);
                self.pivot(place, entering);
            }
        }
        Ending::Unfinished
    }

    /// The constraint that first stops a move along `scratch`, and the length of that move.
    fn blocking(&mut self, leaving: usize) -> Option<(Active, f64)> {
        let (least, mut rates) =
            (1e2 * LEAST_PIVOT * greatest(&self.scratch), core::mem::take(&mut self.rates));
        let mut reach = f64::INFINITY;
        rates.clear();
        rates.resize(self.ends.len(), [0.0; 2]);
        for (constraint, (kept, [lower, upper])) in rates.iter_mut().zip(&self.ends).enumerate() {
            if self.is_active[constraint] && constraint != leaving {
                continue;
            }
            let rate = self.value(constraint, &self.scratch);
            if rate.abs() > least {
                let value = self.value(constraint, &self.point);
                *kept = [rate, if rate > 0.0 { upper - value } else { value - lower }.max(0.0)];
                reach = reach.min((kept[1] + FEASIBILITY) / rate.abs());
            }
        }
        let near =
            rates.iter().enumerate().filter(|(_, [rate, room])| *rate != 0.0 && *room <= reach * rate.abs());
        let best = near.reduce(|best, other| if other.1[0].abs() > best.1[0].abs() { other } else { best });
        let found = best.map(|(constraint, [rate, room])| {
            (Active { constraint, side: -rate.signum() }, room / rate.abs())
        });
        self.operations += 2 * self.entries.len() + 4 * self.ends.len();
        self.rates = rates;
        found.filter(|_| reach.is_finite())
    }

    /// Makes [`Self::row_multipliers`] those of the costs again.
    pub fn forget_conflict(&mut self) {
        self.conflict = None;
    }

    /// Each row of the basis with its multiplier, which is positive at the row's lower end. After
    /// [`Ending::Infeasible`] they are those of the conflict, for costs of zero.
    pub fn row_multipliers(&self) -> impl Iterator<Item = (usize, f64)> {
        let of_basis = self.basis.iter().enumerate().map(|(place, &active)| {
            (
                active,
                self.conflict
                    .map_or(self.multipliers[place], |conflict| -conflict.side * self.entering[place]),
            )
        });
        let all = of_basis.chain(self.conflict.map(|conflict| (conflict, conflict.side)));
        all.filter(|&(active, multiplier)| multiplier * active.side > 0.0 || self.is_equation(active))
            .filter_map(|(active, multiplier)| {
                Some((active.constraint.checked_sub(self.point.len())?, multiplier))
            })
            .filter(|(_, multiplier)| multiplier.is_finite())
    }
}
