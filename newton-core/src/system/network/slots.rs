//! The intervals of a network's slots, for one box in each lane.

use super::{CoefficientSize, Term};
use crate::arithmetic::{Arena, Interval, Intervals, Lanes, Slice, SliceMut};

/// Each slot is the two ends of an [`Intervals`] as an array, so that a negated term reads them swapped
/// with no branch.
pub struct Slots<'a, L>(pub SliceMut<'a, [L; 2]>);

impl<'a, L: Lanes> Slots<'a, L> {
    /// Takes so many slots from an arena, if that has enough.
    pub fn new(arena: &mut Arena<'a>, count: usize) -> Option<Self> {
        Some(Self(SliceMut(arena.take(count)?)))
    }

    /// The same slots, for a shorter time.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Slots<'_, L> {
        Slots(SliceMut(&mut self.0))
    }

    /// One slot.
    #[inline(always)]
    pub fn get(&self, slot: usize) -> Intervals<L> {
        let [neg_inf, sup] = self.0[slot];
        Intervals { neg_inf, sup }
    }

    /// Writes one slot.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: Intervals<L>) {
        self.0[slot] = [value.neg_inf, value.sup];
    }

    /// The interval of one slot in one lane.
    #[inline(always)]
    pub fn lane(&self, slot: usize, lane: usize) -> Interval {
        let [neg_inf, sup] = &self.0[slot];
        let at = |end: &L| Slice(end.lanes())[lane];
        // Subtracting from zero keeps a negative zero out of reports.
        Interval::raw(0.0 - at(neg_inf), at(sup) + 0.0)
    }

    /// Copies the first slots of one lane.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn copy_lane(&self, lane: usize, to: &mut [Interval]) {
        for (slot, to) in to.iter_mut().enumerate() {
            *to = self.lane(slot, lane);
        }
    }

    /// Writes one slot in one lane.
    #[inline(always)]
    pub fn set_lane(&mut self, slot: usize, lane: usize, value: Interval) {
        let [neg_inf, sup] = &mut self.0[slot];
        SliceMut(neg_inf.lanes_mut())[lane] = -value.inf();
        SliceMut(sup.lanes_mut())[lane] = value.sup();
    }

    /// The value of a term.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn term(&self, term: Term, coefficients: &[CoefficientSize]) -> Intervals<L> {
        let (ends, side) = (&self.0[term.slot()], term.side());
        let value = Intervals { neg_inf: ends[side], sup: ends[1 - side] };
        if term.coefficient == 0 {
            return value;
        }
        let CoefficientSize { lower, upper, .. } = Slice(coefficients)[term.coefficient as usize];
        scaled(value, lower, upper)
    }
}

/// The product with a positive factor between `low` and `high`: a negative end is greatest at the first.
#[inline(always)]
fn scaled<L: Lanes>(value: Intervals<L>, low: f64, high: f64) -> Intervals<L> {
    let (low, high, zero) = (L::splat(low), L::splat(high), L::splat(0.0));
    Intervals {
        neg_inf: value.neg_inf.mul_up(L::select(value.neg_inf.less(zero), low, high)),
        sup: value.sup.mul_up(L::select(value.sup.less(zero), low, high)),
    }
}
