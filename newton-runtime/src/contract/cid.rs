//! Constructive interval disjunction (CID), a form of shaving: a variable is cut into slices, each is
//! propagated, and the box becomes the hull of what is left (Trombettoni and Chabert, "Constructive interval
//! disjunction").
//!
//! It learns what splitting would, without multiplying the boxes, which is what large sparse systems need.
//! The lanes hold the slices of one box.

use super::worklist::{self, Reach, Worklist};
use super::{Contractor, Resources, hc4};
use crate::arithmetic::{Interval, Intervals, Lanes, Mask, SliceMut, copy};
use crate::context::{
    Batch, Context, Interrupted, Place, batch_vectors, cut_point, lanes_in, log_width, span,
};
use crate::contract::adaptive::Costly;
use crate::contract::heuristics::payoff::Payoff;
use crate::system::network::{Network, Slots};

/// On a sparse network a slice is propagated through this many segments at most, so a pass takes linear time.
const MOST_SEGMENTS: usize = 16;

/// The contractor.
pub struct Cid<'a, L> {
    worklist: Worklist<'a, L>,
    slices: Batch<'a, L>,
    /// The box, and its other slots, in every lane.
    whole: Slots<'a, L>,
    /// The hull, lane by lane, of the slices so far, for the variables that they changed.
    hull: Slots<'a, L>,
    /// The slots that the slices changed, and for each slot whether it is among them.
    changed: SliceMut<'a, u32>,
    is_changed: SliceMut<'a, u8>,
    /// How many boxes it has shaved.
    calls: Place,
}

/// The ends of `count` slices, a power of two up to 8, that cover `x`.
fn slice_ends(x: Interval, count: usize) -> [f64; 9] {
    let (mut ends, mut stride) = ([x.sup(); 9], count);
    ends[0] = x.inf();
    while stride > 1 {
        for start in (0..count).step_by(stride) {
            ends[start + stride / 2] = cut_point(Interval::raw(ends[start], ends[start + stride]));
        }
        stride /= 2;
    }
    ends
}

impl<'a, L: Lanes> Cid<'a, L> {
    const SLICES: usize = if L::WIDTH < 4 { 4 } else { L::WIDTH };

    pub fn new(resources: &mut Resources<'a>) -> Option<Self> {
        let (worklist, calls) = (Worklist::new(resources)?, resources.place()?);
        let (arena, network, slots) = (&mut resources.arena, resources.network, resources.network.slots());
        Some(Self {
            worklist,
            calls,
            slices: Batch::new(arena, network)?,
            whole: Slots::new(arena, slots)?,
            hull: Slots::new(arena, network.variables)?,
            changed: SliceMut(arena.take(slots)?),
            is_changed: SliceMut(arena.take(slots)?),
        })
    }

    /// Propagates the slices in the lanes. `changed` grows from `count` slots to as many as it returns.
    #[inline(always)]
    fn propagate_slices(
        &mut self,
        variable: usize,
        mut count: usize,
        context: &mut Context<'_, L>,
    ) -> Result<usize, Interrupted> {
        let network = context.problem.network;
        let mut note = |slot: u32| {
            if core::mem::replace(&mut self.is_changed[slot as usize], 1) == 0 {
                self.changed[count] = slot;
                count += 1;
            }
        };
        if network.used.count() == 0 {
            (0..network.slots() as u32).for_each(note);
            hc4::sweep_on(&mut self.slices, context, 1.0, 0.0)?;
        } else {
            note(variable as u32);
            self.worklist.start_from(network, variable);
            let touched = |segment: usize| network.used.list(segment).iter().copied().for_each(&mut note);
            let reach = Reach {
                least_gain: 1.0,
                floor: context.problem.settings.fine_width(),
                segments: MOST_SEGMENTS,
            };
            self.worklist.run(&mut self.slices, context, reach, touched)?;
        }
        Ok(count)
    }

    /// Shaves one variable of `whole`. Tells whether anything is left.
    ///
    /// No solution is lost: each lies in a slice, propagation keeps it there, and the hull holds all slices.
    #[inline(always)]
    fn shave(&mut self, variable: usize, context: &mut Context<'_, L>) -> Result<bool, Interrupted> {
        let (variables, floor) = (context.problem.network.variables, context.problem.settings.fine_width());
        let ends = slice_ends(self.whole.lane(variable, 0), Self::SLICES);
        let (mut count, mut is_left) = (0, false);
        for first in (0..Self::SLICES).step_by(L::WIDTH) {
            let (mut inf, mut sup) = (L::splat(0.0), L::splat(0.0));
            copy(inf.lanes_mut(), &ends[first..]);
            copy(sup.lanes_mut(), &ends[first + 1..]);
            self.slices.slots.set(variable, Intervals::new(inf, sup));
            self.slices.alive = (1 << L::WIDTH) - 1;
            let known = count;
            count = self.propagate_slices(variable, count, context)?;
            context.meter.spend(2 * count as u64 + 20)?;
            let (alive, nothing) = (L::Mask::from_bits(self.slices.alive), L::splat(f64::NEG_INFINITY));
            for (place, &slot) in self.changed[..count].iter().enumerate() {
                let (slot, whole) = (slot as usize, self.whole.get(slot as usize));
                if slot < variables {
                    // Earlier slices that are left and did not change the variable hold all of it.
                    let unchanged =
                        if is_left { whole } else { Intervals { neg_inf: nothing, sup: nothing } };
                    let so_far = if place < known { self.hull.get(slot) } else { unchanged };
                    self.hull.set(
                        slot,
                        Intervals::select(alive, so_far.hull(self.slices.slots.get(slot)), so_far),
                    );
                    self.worklist.restore(slot, log_width(whole, floor));
                }
                self.slices.slots.set(slot, whole);
            }
            is_left |= self.slices.alive != 0;
        }
        for &slot in &self.changed[..count] {
            let slot = slot as usize;
            self.is_changed[slot] = 0;
            if slot < variables && is_left {
                let hull = self.hull.get(slot);
                let hull = Intervals {
                    neg_inf: L::splat(hull.neg_inf.greatest()),
                    sup: L::splat(hull.sup.greatest()),
                };
                self.whole.set(slot, hull);
                self.slices.slots.set(slot, hull);
                self.worklist.restore(slot, log_width(hull, floor));
            }
        }
        Ok(is_left)
    }

    /// Shaves each variable of the box in one lane. Tells whether anything is left.
    #[inline(always)]
    fn shave_box(
        &mut self,
        batch: &mut Batch<'_, L>,
        lane: usize,
        context: &mut Context<'_, L>,
    ) -> Result<bool, Interrupted> {
        let (network, settings) = (context.problem.network, context.problem.settings);
        context.meter.spend(network.slots() as u64)?;
        for slot in 0..network.slots() {
            let x = Intervals::splat(batch.slots.lane(slot, lane));
            self.whole.set(slot, x);
            self.slices.slots.set(slot, x);
        }
        self.is_changed.fill(0);
        self.worklist.settle(&self.slices, settings.fine_width());
        // Up and down by turns, so that news travels both ways along a chain.
        let turn = context.counters.hints.at(self.calls);
        *turn = turn.wrapping_add(1);
        let is_upward = *turn % 2 == 1;
        for index in 0..network.variables {
            let variable = if is_upward { index } else { network.variables - 1 - index };
            let x = self.whole.get(variable);
            let is_wide = (settings.enough(variable, x) * L::splat(64.0)).less(span(x)).all();
            if is_wide && !self.shave(variable, context)? {
                return Ok(false);
            }
        }
        for variable in 0..network.variables {
            batch.slots.set_lane(variable, lane, self.whole.lane(variable, 0));
        }
        Ok(true)
    }
}

impl<L: Lanes> Contractor<L> for Cid<'_, L> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        L::enter(
            #[inline(always)]
            || {
                for lane in lanes_in(batch.stalled()) {
                    if !self.shave_box(batch, lane, context)? {
                        batch.alive &= !(1 << lane);
                    }
                }
                Ok(())
            },
        )
    }
}

/// How many vectors of memory [`Cid`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    worklist::vectors(network)
        + batch_vectors(network)
        + 3 * network.program.slots()
        + 2 * network.program.variables
}

impl<L: Lanes> Costly<L> for Cid<'_, L> {
    const PAYOFF: Payoff = Payoff { splits_per_variable: 0.3, boxes_per_split: 3.0, gain_per_variable: 0.07 };

    fn work(network: &Network<'_>, boxes: u32) -> u64 {
        let slices =
            if network.segments.count() == 0 { 2 * network.sweep_work } else { 8 * network.segment_work };
        u64::from(boxes) * (network.variables * Self::SLICES / L::WIDTH) as u64 * (slices + 40)
    }

    /// A dense system is first given the time of one call, in which a small one is solved.
    fn initial_balance(network: &Network<'_>) -> f64 {
        if network.segments.count() == 0 { -1.0 } else { 0.0 }
    }
}
