//! The bounds that the multipliers of a linear program prove.
//!
//! They are applied to the exact cuts and definitions in intervals, as in Neumaier and Shcherbina, "Safe bounds in
//! linear and mixed-integer linear programming". Wrong multipliers give a weak bound, never a false one.

use alloc::vec::Vec;

use super::envelope::Cut;
use super::heuristics::linear_program::Source;
use super::problem::Problem;
use super::propagate::{Excluded, Propagation};
use crate::arithmetic::Interval;
use crate::arithmetic::interval::round::{add_down, mul_down, sub_up};
use crate::context::Meter;
use crate::system::tape::{Addend, Definition, Real};

/// The parts of the last bound.
#[derive(Debug, Default)]
pub struct SafeBound {
    /// The multiple of each slot in the last bound.
    pub reduced: Vec<Interval>,
    /// For each slot, the multiplier of its range in the last bound.
    pub multipliers: Vec<f64>,
    /// For each slot, how much the last bound would gain from raising or lowering it against its operands.
    pub weights: Vec<f64>,
}

impl SafeBound {
    /// A lower bound on `sign` times a slot, over the feasible points of the box.
    ///
    /// Subtracting multiples of the cuts leaves a constant plus a multiple of each slot. From the last sum down,
    /// each keeps its row's multiplier, and hands the rest to its terms by its definition. What is left is a sum of
    /// multiples of slots, each of which lies in its range.
    pub fn take(
        &mut self,
        problem: &Problem<'_>,
        ranges: &[Interval],
        (cuts, multipliers): (&[Cut], impl Iterator<Item = (Source, f64)>),
        (target, sign): (usize, f64),
        meter: &mut Meter<'_>,
    ) -> f64 {
        for vector in [&mut self.multipliers, &mut self.weights] {
            vector.clear();
            vector.resize(ranges.len(), 0.0);
        }
        self.reduced.clear();
        self.reduced.resize(ranges.len(), Interval::ZERO);
        self.reduced[target] = Interval::point(sign);
        let (mut total, mut operations) = (0.0, ranges.len());
        for (source, multiplier) in multipliers {
            match source {
                _ if !multiplier.is_finite() => {}
                Source::Range(slot) => self.multipliers[slot] = multiplier,
                Source::Cut(number) if multiplier > 0.0 => {
                    let Cut { terms, least } = cuts[number];
                    total = add_down(total, mul_down(multiplier, least));
                    self.weights[terms[0].0 as usize] += (multiplier * terms[0].1).abs();
                    for (slot, by) in terms.into_iter().filter(|term| term.1 != 0.0) {
                        self.reduced[slot as usize] -= Interval::point(multiplier).scaled(by.into());
                    }
                    operations += 8;
                }
                Source::Cut(_) => {}
            }
        }
        for slot in (0..ranges.len()).rev() {
            if let Definition::Sum(first, end, constant) = problem.definitions[slot] {
                let rest = self.reduced[slot] - self.multipliers[slot];
                self.reduced[slot] = self.multipliers[slot].into();
                if rest != Interval::ZERO {
                    total = add_down(total, (rest * constant).inf());
                    for &Addend(operand, by) in problem.addends(first, end) {
                        self.reduced[operand as usize] += rest.scaled(by);
                        operations += 2;
                    }
                }
            }
            if self.reduced[slot] != Interval::ZERO {
                total = add_down(total, (self.reduced[slot] * ranges[slot]).inf());
                self.multipliers[slot] = self.reduced[slot].mid();
                self.weights[slot] += self.reduced[slot].mignitude();
                operations += 3;
            }
        }
        meter.charge(operations);
        if total.is_nan() { f64::NEG_INFINITY } else { total }
    }

    /// Narrows the slots by the multiples in the last bound, which must be `bound`, taken on these ranges.
    ///
    /// That bound had each slot at one end. Moving it away adds its multiple times the distance, and no point of
    /// interest has a cost above the end of the cost's range.
    pub fn narrow_by_multipliers(
        &self,
        problem: &Problem<'_>,
        ranges: &mut [Interval],
        bound: f64,
        propagation: &mut Propagation,
    ) -> Result<(), Excluded> {
        let room = sub_up(ranges[problem.cost].sup(), bound);
        for (slot, multiple) in self.reduced.iter().enumerate().filter(|_| room.is_finite()) {
            let (range, size) = (ranges[slot], multiple.mignitude());
            if size * (range.sup() - range.inf()) > room {
                let reach = Interval::point(room) / size;
                let kept = match multiple.inf() > 0.0 {
                    true => Interval::raw(f64::NEG_INFINITY, (reach + range.inf()).sup()),
                    false => Interval::raw((range.sup() - reach).inf(), f64::INFINITY),
                };
                propagation.narrow(problem, ranges, slot, kept)?;
            }
        }
        Ok(())
    }
}
