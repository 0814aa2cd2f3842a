//! Narrows each slot by its operands, and the operands by the slot, while that gains: HC4 on the factorable form.
//!
//! No feasible point is lost. At one, each slot that is needed is defined and equals its definition, and each
//! projection keeps all such values. A slot that only a branch of an `if` uses may be undefined there, so it is
//! evaluated but never projected, and an empty range of it proves nothing.

use alloc::vec::Vec;

use super::problem::Problem;
use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::system::tape::Definition;

/// A change is passed on if it takes this share of a range's width.
const WORTHWHILE: f64 = 0.02;
/// The most passes up and down.
const MOST_SWEEPS: usize = 24;

/// It is proved that a box holds no feasible point whose cost is at most the cutoff.
#[derive(Clone, Copy, Debug)]
pub struct Excluded;

/// The slots that wait for a visit.
#[derive(Debug, Default)]
pub struct Propagation {
    awaits_evaluation: Vec<bool>,
    awaits_projection: Vec<bool>,
    is_waiting: bool,
    /// The terms of a sum, each with the total of those before it.
    terms: Vec<[Interval; 2]>,
}

fn is_worthwhile(old: Interval, new: Interval) -> bool {
    let moved =
        |old: f64, new: f64| old != new && (old.is_infinite() || (new - old).abs() > WORTHWHILE * new.abs());
    let width = old.sup() - old.inf();
    // An end that is far from the other matters by its own size, as it does to a logarithm or a quotient.
    new.sup() - new.inf() < (1.0 - WORTHWHILE) * width
        || moved(old.inf(), new.inf())
        || moved(old.sup(), new.sup())
}

impl Propagation {
    /// Begins a box. If it is `new`, every slot is visited; else only those that are narrowed or marked.
    pub fn begin(&mut self, problem: &Problem<'_>, new: bool) {
        for flags in [&mut self.awaits_evaluation, &mut self.awaits_projection] {
            flags.clear();
            flags.resize(problem.definitions.len(), new);
        }
        self.is_waiting = new;
    }

    /// Notes that a slot has changed.
    pub fn mark(&mut self, problem: &Problem<'_>, slot: usize) {
        problem.users[slot].iter().for_each(|&user| self.awaits_evaluation[user as usize] = true);
        (self.awaits_projection[slot], self.is_waiting) = (true, true);
    }

    /// Narrows a slot to `range`, which holds its value at every feasible point of the box.
    pub fn narrow(
        &mut self,
        problem: &Problem<'_>,
        ranges: &mut [Interval],
        slot: usize,
        range: Interval,
    ) -> Result<(), Excluded> {
        let old = ranges[slot];
        let mut new = old.intersect(range);
        if problem.is_integer[slot] {
            new = new.integers();
        }
        if new != old {
            ranges[slot] = new;
            if problem.is_integer[slot] || is_worthwhile(old, new) {
                self.mark(problem, slot);
            }
        }
        if new.is_empty() && problem.is_needed[slot] { Err(Excluded) } else { Ok(()) }
    }

    /// Visits the slots that wait, and those that they change. Without `projects` it only evaluates.
    pub fn run(
        &mut self,
        problem: &Problem<'_>,
        ranges: &mut [Interval],
        projects: bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), Excluded> {
        for _ in 0..MOST_SWEEPS {
            if !self.is_waiting {
                break;
            }
            for slot in 0..ranges.len() {
                if core::mem::take(&mut self.awaits_evaluation[slot]) {
                    let definition = &problem.definitions[slot];
                    let value = definition.value(&problem.addends, |operand| ranges[operand as usize]).0;
                    let awaited = self.awaits_projection[slot];
                    self.narrow(problem, ranges, slot, value)?;
                    // A range that holds all the values says nothing of the operands but their domain.
                    self.awaits_projection[slot] = awaited || !value.is_subset(ranges[slot]);
                    meter.charge(work(definition));
                }
            }
            self.is_waiting = false;
            for slot in (problem.variables..ranges.len()).rev().filter(|_| projects) {
                if core::mem::take(&mut self.awaits_projection[slot]) && problem.is_needed[slot] {
                    let mut terms = core::mem::take(&mut self.terms);
                    let narrow = |ranges: &mut [Interval], operand, range| {
                        self.narrow(problem, ranges, operand, range)
                    };
                    let projected = problem.definitions[slot].project(
                        &problem.addends,
                        ranges[slot],
                        (ranges, &mut terms),
                        narrow,
                    );
                    self.terms = terms;
                    projected?;
                    meter.charge(2 * work(&problem.definitions[slot]));
                }
            }
            meter.charge(ranges.len() / 2);
        }
        Ok(())
    }
}

/// What evaluating a slot costs.
fn work(definition: &Definition) -> usize {
    match definition {
        Definition::Sum(first, end, _) => 2 + 2 * (end - first) as usize,
        Definition::Unary(..) | Definition::Binary(..) => 12,
        _ => 4,
    }
}
