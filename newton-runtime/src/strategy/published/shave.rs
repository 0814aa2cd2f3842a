//! Box(k) consistency, from box(k - 1).

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::consistency::{Refute, trim};
use super::curve::End;
use super::{Contract, Evaluator, Stop, store};
use crate::arithmetic::Interval;
use crate::context::Interrupted;

/// Narrows until each end slice of each variable survives a weaker operator.
pub struct Shave {
    weaker: Box<dyn Contract>,
    /// The pruned boxes of nested pieces of one variable, end to end. Each holds all solutions in its own piece.
    trials: Vec<Interval>,
}

/// Rules out values of one variable by pruning the box with just those.
struct Slices<'a> {
    shave: &'a mut Shave,
    cell: &'a [Interval],
    variable: usize,
}

impl Refute for Slices<'_> {
    fn shrink(&mut self, piece: Interval, evaluator: &mut Evaluator<'_>) -> Result<Interval, Interrupted> {
        let (Shave { weaker, trials }, count) = (&mut *self.shave, self.cell.len());
        // What pruning has shown of a larger piece holds for this one, and need not be shown again.
        while trials.rchunks(count).next().is_some_and(|last| !piece.is_subset(last[self.variable])) {
            trials.truncate(trials.len() - count);
        }
        let first = trials.len();
        match first.checked_sub(count) {
            Some(last) => trials.extend_from_within(last..),
            None => trials.extend_from_slice(self.cell),
        }
        let trial = &mut trials[first..];
        if core::mem::replace(&mut trial[self.variable], piece) == piece {
            return Ok(piece);
        }
        // What a slice promises, the whole box does not.
        let is_promising = core::mem::take(&mut evaluator.is_promising);
        let outcome = weaker.contract(trial, evaluator);
        evaluator.is_promising = is_promising;
        match outcome {
            Ok(()) => Ok(trial[self.variable]),
            Err(Stop::Empty) => {
                trials.truncate(first);
                Ok(Interval::EMPTY)
            }
            Err(Stop::Interrupted) => Err(Interrupted),
        }
    }

    fn admits(&mut self, slice: Interval, evaluator: &mut Evaluator<'_>) -> Result<bool, Interrupted> {
        Ok(!self.shrink(slice, evaluator)?.is_empty())
    }
}

impl Shave {
    /// One level above `weaker`.
    pub fn new(weaker: Box<dyn Contract>) -> Self {
        Self { weaker, trials: Vec::new() }
    }
}

impl Contract for Shave {
    fn contract(&mut self, cell: &mut [Interval], evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        self.weaker.contract(cell, evaluator)?;
        // It ends once every variable has had a turn since the last gain.
        let (mut turns, mut variable) = (cell.len(), 0);
        while turns > 0 && !(evaluator.is_promising && evaluator.is_square()) {
            let before = cell[variable];
            if !evaluator.is_narrow(variable, before) {
                for end in End::BOTH {
                    self.trials.clear();
                    let x =
                        trim(&mut Slices { shave: self, cell, variable }, cell[variable], end, evaluator)?;
                    store(&mut cell[variable], x)?;
                }
            }
            turns -= 1;
            if evaluator.is_gain(variable, before, cell[variable]) {
                self.weaker.contract(cell, evaluator)?;
                turns = cell.len();
            }
            variable = (variable + 1) % cell.len();
        }
        Ok(())
    }
}
