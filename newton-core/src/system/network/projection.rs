//! The parts of which the compiler builds the kernels of propagation.

use super::sum::Padded;
use super::{Network, Operator, Slots, Step, operands};
use crate::arithmetic::{Intervals, Lanes, Mask, Slice, broken};

/// Narrows slots by a program. A kernel is a sequence of calls of the methods below, each of which takes
/// the next run of the program: a count, then so many steps or rows.
pub struct Projection<'a, L> {
    /// The tables.
    pub network: &'a Network<'a>,
    /// What is narrowed.
    pub slots: Slots<'a, L>,
    /// Scratch memory for the longest sum.
    pub partial_sums: &'a mut [[[L; 2]; 2]],
    /// What is left to run.
    pub program: &'a [u32],
    /// Whether inequalities narrow too.
    pub inequalities: bool,
    /// The lanes that are known to hold no solution.
    pub dead: u32,
}

/// Narrows a slot to `value`, which holds at every solution, as the slot itself does.
#[inline(always)]
fn narrow<L: Lanes>(slots: &mut Slots<'_, L>, slot: usize, value: Intervals<L>) -> L::Mask {
    let narrowed = slots.get(slot).intersect(value);
    slots.set(slot, narrowed);
    narrowed.is_empty()
}

impl<'a, L: Lanes> Projection<'a, L> {
    /// The next kernel, while some lane is alive.
    #[inline(always)]
    pub fn kernel(&mut self) -> Option<u32> {
        let (&kernel, rest) = self.program.split_first()?;
        self.program = rest;
        (self.dead != (1 << L::WIDTH) - 1).then_some(kernel)
    }

    #[inline(always)]
    fn next_run(&mut self) -> &'a [u32] {
        let run = self.program.split_first().and_then(|(&count, rest)| rest.split_at_checked(count as usize));
        let Some((run, rest)) = run else { broken() };
        self.program = rest;
        run
    }

    /// Calls `each` on the slot and the operands of each step of the next run, and marks the lanes that it
    /// finds empty.
    #[inline(always)]
    fn for_steps(&mut self, mut each: impl FnMut(&mut Slots<'_, L>, usize, [u32; 3]) -> L::Mask) {
        let (run, steps, first) = (self.next_run(), Slice(self.network.steps), self.network.first_step());
        let (mut slots, mut empty) = (self.slots.reborrow(), L::Mask::from_bits(0));
        for &step in run {
            let Step { operands, .. } = steps[step as usize];
            empty = empty | each(&mut slots, first + step as usize, operands);
        }
        self.dead |= empty.bits();
    }

    /// Narrows steps to the values that their operands allow.
    #[inline]
    pub fn forward<O: Operator>(&mut self) {
        L::enter(
            #[inline(always)]
            || {
                self.for_steps(
                    #[inline(always)]
                    |slots, slot, indices| narrow(slots, slot, O::value(&operands::<O, L>(slots, indices))),
                );
            },
        );
    }

    /// Evaluates steps that only a branch of an `if` uses. They may be undefined at a solution, so they
    /// are never narrowed, and prove nothing empty.
    #[inline]
    pub fn guarded<O: Operator>(&mut self) {
        L::enter(
            #[inline(always)]
            || {
                self.for_steps(
                    #[inline(always)]
                    |slots, slot, indices| {
                        slots.set(slot, O::value(&operands::<O, L>(slots, indices)));
                        L::Mask::from_bits(0)
                    },
                );
            },
        );
    }

    /// Narrows the operands of steps to where the steps can take their values.
    #[inline]
    pub fn backward<O: Operator>(&mut self) {
        L::enter(
            #[inline(always)]
            || {
                self.for_steps(
                    #[inline(always)]
                    |slots, slot, [a, b, c]| {
                        let mut x = operands::<O, L>(slots, [a, b, c]);
                        O::project(slots.get(slot), &mut x);
                        slots.set(a as usize, x.first);
                        let mut empty = x.first.is_empty();
                        if O::ARITY > 1 {
                            empty = empty | narrow(slots, b as usize, x.second);
                        }
                        if O::ARITY > 2 {
                            empty = empty | narrow(slots, c as usize, x.test);
                        }
                        empty
                    },
                );
            },
        );
    }

    #[inline(always)]
    pub(crate) fn narrow_sums_here(&mut self, is_guarded: bool) {
        let sums = Padded::new(self.network);
        self.for_steps(
            #[inline(always)]
            |slots, slot, [sum, ..]| {
                let value = sums.value(slots, sum as usize);
                if is_guarded {
                    slots.set(slot, Intervals::entire());
                }
                narrow(slots, slot, value) & L::Mask::from_bits(if is_guarded { 0 } else { u32::MAX })
            },
        );
    }

    #[inline(always)]
    pub(crate) fn project_sums_here(&mut self) {
        let (sums, partial_sums) = (Padded::new(self.network), core::mem::take(&mut self.partial_sums));
        self.for_steps(
            #[inline(always)]
            |slots, slot, [sum, ..]| sums.project(slots, partial_sums, sum as usize, Some(slots.get(slot))),
        );
        self.partial_sums = partial_sums;
    }

    #[inline(always)]
    pub(crate) fn project_rows_here(&mut self) {
        let (run, sums, inequalities) = (self.next_run(), Padded::new(self.network), self.inequalities);
        let (mut slots, mut empty) = (self.slots.reborrow(), L::Mask::from_bits(0));
        for &row in run {
            if inequalities || self.network.sum(row as usize).1.sup() < f64::INFINITY {
                empty = empty | sums.project(&mut slots, self.partial_sums, row as usize, None);
            }
        }
        self.dead |= empty.bits();
    }
}
