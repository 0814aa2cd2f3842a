//! The parts of which the compiler builds the evaluation of a network.

use core::ops::Range;

use super::{Network, Operands, Operator, Slots, sum};
use crate::arithmetic::{Intervals, Lanes, Slice, SliceMut};

/// Reads the operands of a step.
#[inline(always)]
pub fn operands<O: Operator, L: Lanes>(slots: &Slots<'_, L>, [a, b, c]: [u32; 3]) -> Operands<L> {
    let first = slots.get(a as usize);
    Operands {
        first,
        second: if O::ARITY > 1 { slots.get(b as usize) } else { first },
        test: if O::ARITY > 2 { slots.get(c as usize) } else { first },
        exponent: c.cast_signed(),
    }
}

/// Gives steps their natural values, and their partial derivatives if there is room for those.
pub struct Evaluation<'a, L> {
    /// The tables.
    pub network: &'a Network<'a>,
    /// Where the values go.
    pub slots: Slots<'a, L>,
    /// The steps to evaluate. No run of steps straddles an end of it.
    pub wanted: Range<usize>,
    /// One pair for each primary step, or none.
    pub partials: SliceMut<'a, [Intervals<L>; 2]>,
}

impl<L: Lanes> Evaluation<'_, L> {
    /// Evaluates a run of steps of one operator.
    #[inline]
    pub fn run<O: Operator>(&mut self, first: usize, end: usize) {
        if !self.wanted.contains(&first) {
            return;
        }
        L::enter(
            #[inline(always)]
            || {
                let (steps, offset) = (Slice(self.network.steps), self.network.first_step());
                for step in first..end {
                    let x = operands::<O, L>(&self.slots, steps[step].operands);
                    let value = O::value(&x);
                    self.slots.set(offset + step, value);
                    if let Some(partials) = self.partials.get_mut(step) {
                        *partials = O::partials(value, &x);
                    }
                }
            },
        );
    }

    #[inline(always)]
    pub(crate) fn sums_here(&mut self, first: usize, end: usize) {
        if !self.wanted.contains(&first) {
            return;
        }
        L::enter(
            #[inline(always)]
            || {
                let (steps, offset) = (Slice(self.network.steps), self.network.first_step());
                for step in first..end {
                    let value = sum::value(self.network, &self.slots, steps[step].operands[0] as usize);
                    self.slots.set(offset + step, value);
                }
            },
        );
    }
}
