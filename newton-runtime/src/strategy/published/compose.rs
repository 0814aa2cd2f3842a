//! The simplest operator, and the ways to put operators together.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use super::{Contract, Evaluator, Stop};
use crate::arithmetic::{Decorated, Interval};
use crate::prove::feasibility::{Holds, holds};

/// Box(0) consistency: drops a box on which some relation's range rules it out.
pub struct RangeTest;

impl Contract for RangeTest {
    fn contract(&mut self, cell: &mut [Interval], evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        for (relation, &sense) in evaluator.signature.senses.iter().enumerate() {
            evaluator.stats.evaluations.natural += 1;
            if holds(sense, Decorated::new(evaluator.range(relation, cell)?)) == Holds::Nowhere {
                return Err(Stop::Empty);
            }
        }
        Ok(())
    }
}

/// One operator and then another.
impl<A: Contract, B: Contract> Contract for (A, B) {
    fn contract(&mut self, cell: &mut [Interval], evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        self.0.contract(cell, evaluator)?;
        self.1.contract(cell, evaluator)
    }
}

/// Two operators by turns, while the second gains. The first must leave nothing for itself to do, unless it has paused.
///
/// A box that is due a proof is left to that, which narrows it faster.
pub struct Alternate<A, B> {
    first: A,
    second: B,
    before: Vec<Interval>,
}

impl<A, B> Alternate<A, B> {
    /// Begins with `first`.
    pub fn new(first: A, second: B) -> Self {
        Self { first, second, before: Vec::new() }
    }
}

impl<A: Contract, B: Contract> Contract for Alternate<A, B> {
    fn contract(&mut self, cell: &mut [Interval], evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        let (is_square, mut has_paused) = (evaluator.is_square(), false);
        loop {
            evaluator.may_pause = is_square && !has_paused;
            let outcome = self.first.contract(cell, evaluator);
            (evaluator.may_pause, has_paused) = (false, core::mem::take(&mut evaluator.has_paused));
            outcome?;
            cell.clone_into(&mut self.before);
            self.second.contract(cell, evaluator)?;
            if (is_square && evaluator.is_promising)
                || !(has_paused || evaluator.is_progress(&self.before, cell))
            {
                return Ok(());
            }
        }
    }
}
