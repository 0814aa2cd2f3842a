//! Bounds and narrows a box by the envelopes of its operations. A linear program chooses the multipliers of the cuts,
//! and only safe bounds are used.

use alloc::vec::Vec;

use super::envelope::{Cut, first_cuts, tangent};
use super::heuristics::linear_program::{LinearProgram, WIDEST_UNIT};
use super::problem::Problem;
use super::propagate::{Excluded, Propagation};
use super::safe_bound::SafeBound;
use crate::arithmetic::Interval;
use crate::arithmetic::interval::round::add_down;
use crate::context::Meter;
use crate::linear::heuristics::simplex::Ending;
use crate::system::tape::Definition;

/// The relaxation of one box.
#[derive(Debug, Default)]
pub struct Relaxation {
    pub program: LinearProgram,
    pub last: SafeBound,
    /// The slots that are defined at every feasible point of this box.
    pub is_needed: Vec<bool>,
    cuts: Vec<Cut>,
}

impl Relaxation {
    /// Sets up the program. Tells whether there is one. `focus` is empty, or has the slots at the best point.
    pub fn build(
        &mut self,
        problem: &Problem<'_>,
        ranges: &[Interval],
        focus: &[f64],
        meter: &mut Meter<'_>,
    ) -> bool {
        self.is_needed.clone_from(&problem.is_needed);
        if self.is_needed[problem.variables..].contains(&false) {
            problem.spread_need(&mut self.is_needed, ranges);
        }
        if ranges.iter().zip(&self.is_needed).any(|(range, &is_needed)| is_needed && range.is_empty()) {
            return false;
        }
        if !self.program.begin(problem, ranges, &self.is_needed) {
            return false;
        }
        self.cuts.clear();
        for slot in problem.variables..ranges.len() {
            match problem.definitions[slot] {
                _ if !self.is_needed[slot] => {}
                Definition::Sum(..) => self.program.add_range(slot, ranges[slot]),
                Definition::Unary(..) => {
                    first_cuts(problem, ranges, slot as u32, focus, &mut self.cuts);
                    meter.charge(60);
                }
                _ => first_cuts(problem, ranges, slot as u32, focus, &mut self.cuts),
            }
        }
        self.cuts.iter().enumerate().for_each(|(number, cut)| _ = self.program.add_cut(number, cut));
        meter.charge(8 * self.cuts.len() + problem.size());
        self.program.start(problem.cost);
        true
    }

    /// A lower bound on `sign` times a slot, by the program's multipliers.
    fn safe_bound(
        &mut self,
        problem: &Problem<'_>,
        ranges: &[Interval],
        target: (usize, f64),
        meter: &mut Meter<'_>,
    ) -> f64 {
        self.last.take(problem, ranges, (&self.cuts, self.program.multipliers()), target, meter)
    }

    /// Solves the program, and adds tangents at its solution while that closes much of what is left up to `cutoff`.
    /// Returns a lower bound on the cost, and whether the vertex is feasible.
    pub fn bound(
        &mut self,
        problem: &Problem<'_>,
        ranges: &[Interval],
        (cutoff, rounds): (f64, usize),
        meter: &mut Meter<'_>,
    ) -> Result<(f64, bool), Excluded> {
        let mut last = f64::NEG_INFINITY;
        for round in 0.. {
            let ending = self.program.pivot(meter);
            self.program.read_vertex();
            if ending == Ending::Infeasible {
                if self.safe_bound(problem, ranges, (problem.cost, 0.0), meter) > 0.0 {
                    return Err(Excluded);
                }
                // The multipliers of the basis still give a bound.
                self.program.forget_conflict();
                return Ok((self.safe_bound(problem, ranges, (problem.cost, 1.0), meter), false));
            }
            let value = self.program.values[problem.cost];
            let gains = value - last > 0.1 * (cutoff - value).min(0.1 * value.abs().max(1.0));
            if !(ending == Ending::Optimal
                && round < rounds
                && gains
                && self.separate(problem, ranges, meter))
            {
                return Ok((
                    self.safe_bound(problem, ranges, (problem.cost, 1.0), meter),
                    ending == Ending::Optimal,
                ));
            }
            last = value;
        }
        unreachable!("the rounds are limited")
    }

    /// Adds the tangents that cut off the vertex. Tells whether there is any.
    fn separate(&mut self, problem: &Problem<'_>, ranges: &[Interval], meter: &mut Meter<'_>) -> bool {
        let mut is_cut_off = false;
        for slot in problem.variables..ranges.len() {
            let Definition::Unary(function, a) = problem.definitions[slot] else { continue };
            let (value, at) = (self.program.values[slot], self.program.values[a as usize]);
            let least = 1e-9 * (ranges[slot].width().min(1.0) + 1e-3 * value.abs());
            if self.is_needed[slot] && (function.estimate(at) - value).abs() > least {
                let cuts_off = |cut: &Cut| cut.terms[0].1 * value + cut.terms[1].1 * at < cut.least - least;
                let cut =
                    tangent(function, [slot as u32, a], ranges[a as usize], [value, at]).filter(cuts_off);
                is_cut_off |= cut.is_some_and(|cut| self.program.add_cut(self.cuts.len(), &cut));
                self.cuts.extend(cut);
                meter.charge(30);
            }
        }
        is_cut_off
    }

    /// From a feasible vertex, tries to bound all the columns that have an infinite end. Tells whether it has.
    ///
    /// No safe bound on one of them is finite, since rounding leaves a small multiple of the others in it. But at a
    /// feasible point let `m` be the greatest of their magnitudes. If each infinite end has a bound `b + e m`, with
    /// `e` at most a half, then `m` is at most twice the greatest `b` or finite end.
    pub fn confine(
        &mut self,
        problem: &Problem<'_>,
        ranges: &mut [Interval],
        propagation: &mut Propagation,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Excluded> {
        let is_open = |&slot: &usize| {
            self.is_needed[slot]
                && !ranges[slot].is_bounded()
                && !matches!(problem.definitions[slot], Definition::Sum(..))
        };
        let open: Vec<usize> = (0..ranges.len()).filter(is_open).collect();
        if open.is_empty() {
            return Ok(false);
        }
        let (mut without, mut most) = (ranges.to_vec(), 0.0_f64);
        open.iter().for_each(|&slot| without[slot] = Interval::ZERO);
        for (slot, sign) in open.iter().rev().flat_map(|&slot| [(slot, 1.0), (slot, -1.0)]) {
            let mut least = (ranges[slot] * sign).inf();
            if least.is_infinite() {
                self.program.reoptimise(slot, sign, meter);
                least = self.safe_bound(problem, &without, (slot, sign), meter);
                let mut share = Interval::ZERO;
                for &other in &open {
                    match (self.last.reduced[other] * ranges[other]).inf() {
                        f64::NEG_INFINITY => share += self.last.reduced[other].magnitude(),
                        term => least = add_down(least, term),
                    }
                }
                if share.sup() > 0.5 || !least.is_finite() || meter.is_spent() {
                    return Ok(false);
                }
            }
            most = most.max(-least);
        }
        let allowed = Interval::raw(-most, most) * 2.0;
        open.into_iter()
            .try_for_each(|slot| propagation.narrow(problem, ranges, slot, allowed))
            .map(|()| true)
    }

    /// From a feasible vertex, minimises and maximises each of some slots in turn, and narrows it to the safe
    /// bounds. An end that some vertex on the way is near is passed over.
    pub fn tighten(
        &mut self,
        problem: &Problem<'_>,
        ranges: &mut [Interval],
        slots: &[usize],
        propagation: &mut Propagation,
        meter: &mut Meter<'_>,
    ) -> Result<(), Excluded> {
        let mut reached: Vec<Interval> = slots.iter().map(|&slot| self.program.values[slot].into()).collect();
        for (place, sign) in
            [1.0, -1.0].into_iter().flat_map(|sign| (0..slots.len()).map(move |place| (place, sign)))
        {
            let (slot, range) = (slots[place], ranges[slots[place]]);
            let is_near = |reached: Interval| {
                let distance =
                    if sign > 0.0 { reached.inf() - range.inf() } else { range.sup() - reached.sup() };
                distance.is_finite()
                    && distance <= 0.05 * range.width().min(WIDEST_UNIT * reached.magnitude().max(1.0))
            };
            if is_near(reached[place]) || meter.is_spent() {
                continue;
            }
            self.program.reoptimise(slot, sign, meter);
            self.program.read_vertex();
            reached
                .iter_mut()
                .zip(slots)
                .for_each(|(seen, &slot)| *seen = seen.hull(self.program.values[slot].into()));
            if !is_near(reached[place]) {
                let least =
                    Interval::raw(self.safe_bound(problem, ranges, (slot, sign), meter), f64::INFINITY);
                propagation.narrow(problem, ranges, slot, if sign > 0.0 { least } else { -least })?;
            }
        }
        Ok(())
    }
}
