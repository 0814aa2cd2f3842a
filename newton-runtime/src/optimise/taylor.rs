//! A lower bound from the second-order expansion of the Lagrangian. Its error falls with the cube of a box's width,
//! and vanishes where the Lagrangian is convex, so boxes do not pile up around a minimum.
//!
//! The Lagrangian is the cost less multiples of the rows' distances from their bounds. With the right signs it is
//! at most the cost at a feasible point. In the scaled step `t` from a centre, it is `value + slopes t + t H t / 2`
//! for some `H` in the interval Hessian. Floats choose the multipliers and a factor `L`; intervals do the rest.

use alloc::vec;
use alloc::vec::Vec;

use super::heuristics::branch::is_wide;
use super::problem::Problem;
use crate::arithmetic::{Interval, float};
use crate::context::Meter;
use crate::linear::heuristics::quadratic::{Quadratic, cholesky};
use crate::linear::heuristics::simplex::greatest;
use crate::system::tape::Derivatives;

/// The memory of the bound.
#[derive(Debug, Default)]
pub struct Taylor {
    at: Derivatives<Interval>,
    /// The variables that can move, each with its unit; and each variable's place among them.
    free: Vec<(usize, f64)>,
    places: Vec<usize>,
    /// The range of each scaled step.
    steps: Vec<Interval>,
    value: Interval,
    slopes: Vec<Interval>,
    hessian: Vec<Interval>,
    factor: Vec<f64>,
    program: Quadratic,
}

impl Taylor {
    /// A lower bound on the cost of the feasible points of `x`. `on` has the derivatives on `x`, `centre` lies in
    /// it, and there is a multiplier for each row.
    pub fn bound(
        &mut self,
        problem: &Problem<'_>,
        (x, on): (&[Interval], &Derivatives<Interval>),
        (centre, multipliers): (&[f64], &[f64]),
        meter: &mut Meter<'_>,
    ) -> Option<f64> {
        self.scale(x, centre)?;
        on.is_continuous[problem.cost].then_some(())?;
        let centre: Vec<Interval> = centre.iter().map(|&x| x.into()).collect();
        self.at.evaluate(problem, &centre, meter);
        self.at.differentiate(problem, meter);
        self.expand(problem, on, multipliers, meter)?;
        self.linearise_rows(problem, on);
        let n = self.free.len();
        meter.charge(n * n * (n + 100) / 16 + 4 * self.program.rows.len());
        self.factorise()?;
        let middle: Vec<f64> = self.slopes.iter().map(|slope| slope.mid()).collect();
        self.program.solve(&self.factor, &middle);
        meter.charge_floats(&mut self.program.operations);
        self.conclude(meter)
    }

    fn scale(&mut self, x: &[Interval], centre: &[f64]) -> Option<()> {
        self.free.clear();
        self.places.clear();
        self.steps.clear();
        for (variable, (&range, &centre)) in x.iter().zip(centre).enumerate() {
            range.contains(centre).then_some(())?;
            self.places.push(if range.is_point() { usize::MAX } else { self.free.len() });
            if !range.is_point() {
                let unit = if is_wide(range) { centre.abs().max(1.0) } else { range.width() };
                self.free.push((variable, unit));
                self.steps.push((range - centre) / unit);
            }
        }
        (!self.free.is_empty()).then_some(())
    }

    /// Works out the value, the slopes and the Hessian of the Lagrangian.
    fn expand(
        &mut self,
        problem: &Problem<'_>,
        on: &Derivatives<Interval>,
        multipliers: &[f64],
        meter: &mut Meter<'_>,
    ) -> Option<()> {
        let (n, mut weights) = (self.free.len(), vec![Interval::ZERO; problem.primary]);
        self.value = Interval::ZERO;
        self.slopes.clear();
        self.slopes.resize(n, Interval::ZERO);
        let rows = problem.rows.iter().zip(multipliers).filter_map(|(row, &multiplier)| {
            let range = problem.outer[row.slot];
            let end = if multiplier > 0.0 { range.inf() } else { range.sup() };
            (multiplier.is_normal() && end.is_finite() && on.is_continuous[row.slot]).then_some((
                row.slot,
                -multiplier,
                end,
            ))
        });
        for (slot, weight, end) in rows.chain([(problem.cost, 1.0, 0.0)]) {
            weights[slot] += weight;
            self.value += (self.at.values[slot] - end) * weight;
            for (variable, slope) in self.at.gradient(problem, slot).filter(|entry| self.places[entry.0] < n)
            {
                self.slopes[self.places[variable]] += slope * weight * self.free[self.places[variable]].1;
            }
        }
        on.hessian(problem, &mut weights, (&self.places, n), &mut self.hessian, meter);
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            self.hessian[i * n + j] = self.hessian[i * n + j] * self.free[i].1 * self.free[j].1;
        }
        self.hessian.iter().chain(&self.slopes).all(|entry| entry.is_bounded()).then_some(())
    }

    /// Gives the program a range for `a t` from each row, by the mean value theorem. Where that range is narrow,
    /// with middle `m` and radius `r`, a multiple of `(a t - m)^2 - r^2` is added to the Lagrangian: that is not
    /// positive at a feasible point, and makes up for negative curvature across the row.
    fn linearise_rows(&mut self, problem: &Problem<'_>, on: &Derivatives<Interval>) {
        let (n, program) = (self.free.len(), &mut self.program);
        let size = self.hessian.iter().fold(0.0, |most, entry| entry.magnitude().max(most));
        program.rows.clear();
        program.ends.clear();
        program.ends.extend(self.steps.iter().map(|step| [step.inf(), step.sup()]));
        let mut row = vec![0.0; n];
        for slot in problem.rows.iter().map(|row| row.slot).filter(|&slot| on.is_continuous[slot]) {
            let entries = || {
                let free = on.gradient(problem, slot).filter(|entry| self.places[entry.0] < n);
                free.map(|(variable, slope)| {
                    (self.places[variable], slope * self.free[self.places[variable]].1)
                })
            };
            row.fill(0.0);
            entries().for_each(|(place, slope)| row[place] = slope.mid());
            let scale = 1.0 / greatest(&row);
            if !scale.is_normal() || on.values[slot].is_subset(problem.outer[slot]) {
                continue;
            }
            row.iter_mut().for_each(|entry| *entry *= scale);
            let spread: Interval =
                entries().map(|(place, slope)| (slope * scale - row[place]) * self.steps[place]).sum();
            let range = (problem.outer[slot] - self.at.values[slot]) * scale - spread;
            program.rows.extend(&row);
            program.ends.push([range.inf(), range.sup()]);
            if range.width() < 0.1 && !range.is_empty() {
                let (middle, weight) =
                    (range.mid(), Interval::point(size * (1e-2 / range.width()).clamp(1.0, 1e2)));
                self.value +=
                    weight * 0.5 * (Interval::point(middle).squared() - (range - middle).squared().sup());
                for (i, &entry) in row.iter().enumerate().filter(|pair| *pair.1 != 0.0) {
                    self.slopes[i] -= weight * middle * entry;
                    (0..=i).for_each(|j| self.hessian[i * n + j] += weight * entry * row[j]);
                }
            }
        }
    }

    /// Factors the middle of the Hessian, less what its width may take off the diagonal, plus what it needs.
    fn factorise(&mut self) -> Option<()> {
        let n = self.free.len();
        let size =
            self.hessian.iter().chain(&self.slopes).fold(1e-200, |most, entry| entry.magnitude().max(most));
        let roots: Vec<f64> = (0..n).map(|i| float::sqrt(self.hessian[i * n + i].magnitude())).collect();
        // This is kept back from the factor, so that what is left of the Hessian is convex despite rounding.
        let reserve = 8.0 * (n + 2) as f64 * f64::EPSILON * roots.iter().sum::<f64>();
        let mut shift = 0.0;
        for _ in 0..15 {
            self.factor.clear();
            self.factor.extend(self.hessian.iter().map(|entry| entry.mid()));
            for (i, root) in roots.iter().enumerate() {
                let widths: f64 = (0..n).map(|j| self.hessian[i.max(j) * n + i.min(j)].width()).sum();
                self.factor[i * n + i] += shift - 0.5 * widths - reserve * root;
            }
            if cholesky(&mut self.factor, n) {
                return Some(());
            }
            shift = if shift == 0.0 { 1e-11 * size } else { (4.0 * shift).max(1e-5 * size) };
        }
        None
    }

    /// With `E = H - L L'`, the term `t E t` is at least `-sum(e[i] t[i]^2)`, where `e` has the rows' sums of
    /// magnitudes off the diagonal, less the diagonal. And `|L' t|^2 / 2` is at least `v L' t - |v|^2 / 2` for any
    /// `v`. What is left is a parabola in each `t[i]`. It is at least its concave part, which is least at an end;
    /// and if it is convex, at least its least value anywhere.
    fn conclude(&mut self, meter: &mut Meter<'_>) -> Option<f64> {
        let (n, program) = (self.free.len(), &self.program);
        let factor = |i: usize, j: usize| Interval::point(self.factor[i * n + j]);
        let mut total = self.value;
        for k in 0..n {
            let v = Some((k..n).map(|i| self.factor[i * n + k] * program.point[i]).sum::<f64>())
                .filter(|v| v.is_finite())?;
            total -= Interval::point(v).squared() * 0.5;
            (k..n).for_each(|i| self.slopes[i] += factor(i, k) * v);
        }
        let rows = program.rows.chunks_exact(n).zip(&program.ends[n..]).zip(&program.multipliers[n..]);
        for ((row, &[lower, upper]), &multiplier) in rows.filter(|row| row.1.is_normal()) {
            total += Interval::raw(lower, upper) * multiplier;
            self.slopes
                .iter_mut()
                .zip(row)
                .for_each(|(slope, &entry)| *slope -= Interval::point(entry) * multiplier);
        }
        let mut losses = vec![Interval::ZERO; n];
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let is_term = |&k: &usize| self.factor[i * n + k] != 0.0 && self.factor[j * n + k] != 0.0;
            let terms = (0..=j).filter(is_term).inspect(|_| meter.charge(2));
            let rest = self.hessian[i * n + j] - terms.map(|k| factor(i, k) * factor(j, k)).sum::<Interval>();
            if i == j {
                losses[i] -= rest;
            } else {
                [i, j].into_iter().for_each(|place| losses[place] += rest.magnitude());
            }
        }
        for ((step, &slope), loss) in self.steps.iter().zip(&self.slopes).zip(losses) {
            let at = |t: f64| slope * t - Interval::point(t).squared() * loss.sup().max(0.0) * 0.5;
            let anywhere =
                if loss.sup() < 0.0 { slope.squared() / loss.sup() * 0.5 } else { Interval::ENTIRE };
            // An infinite end stands for all beyond the last float, so `at` covers the whole way there.
            let least = at(step.inf()).hull(at(step.sup())).inf().max(anywhere.inf());
            total += Some(least).filter(|least| least.is_finite())?;
        }
        (!total.is_empty()).then_some(total.inf())
    }
}
