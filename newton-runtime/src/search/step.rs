//! One step of the search, and the loop around it.

use super::call::{Goal, Pause, Work};
use super::cases;
use super::heuristics::budget::Budget;
use super::stack::Header;
use super::state::{Fates, Search};
use crate::arithmetic::{Intervals, Lanes, MOST_LANES, Mask, Slice};
use crate::context::{Context, HAS_HEAP, Interrupted, Place, Problem, lanes_in, span};
use crate::contract::Contractor;
use crate::prove::newton::Attempt;
use crate::system::network::Network;

/// What every step costs.
#[inline(always)]
fn least_work(network: &Network<'_>) -> u64 {
    18 * network.variables as u64 + network.slots() as u64 + 40
}

impl<L: Lanes> Search<'_, L> {
    /// Takes steps until there is a reason to pause.
    pub fn run(
        &mut self,
        problem: Problem<'_, L>,
        recipe: &mut dyn Contractor<L>,
        work: &mut Work<'_>,
    ) -> Pause {
        let mut context = Context {
            problem,
            meter: work.meter,
            counters: work.counters,
            step_began: 0,
            seeks_proofs: true,
        };
        if HAS_HEAP {
            cases::adopt(problem, &mut work.stack, &mut context.counters.hints);
            work.counters = context.counters;
        }
        let pause = loop {
            let (count, stats) = (work.stack.length().min(L::WIDTH), &work.counters.stats);
            if count == 0 {
                break Pause::Done;
            } else if !work.findings.wants_more() {
                break Pause::Satisfied;
            } else if (stats.work >= work.quota.0 && stats.boxes >= work.quota.1)
                || (HAS_HEAP && work.can_divide() && work.counters.hints.follows_curve())
            {
                break Pause::Quota;
            } else if !work.stack.has_room(if work.goal == Goal::Breadth { 2 * L::WIDTH } else { L::WIDTH })
                || !work.findings.has_room(count)
            {
                break Pause::Full;
            }
            if HAS_HEAP && context.counters.hints.get(Place::OWED) > 0 {
                // In parts that are no larger than a step, so that any limit which allows a step allows them.
                let owed = context.counters.hints.at(Place::OWED);
                let part = least_work(problem.network).min((*owed).into());
                let Ok(()) = context.meter.spend(part) else { break Pause::Interrupted };
                *owed -= part as u32;
                context.counters.stats.work += part;
                // A task that ended sooner for it would leave too few boxes undecided to notice a curve.
                work.quota.0 = work.quota.0.saturating_add(part);
                work.counters = context.counters;
                continue;
            }
            context.step_began = context.meter.spent();
            self.has_wide_parameters |= *context.counters.hints.at(Place::WIDE_CONSTANTS) != 0;
            let is_local = HAS_HEAP && self.is_local_due(&context, work.goal);
            if is_local {
                let Ok(fates) = self.multistart(recipe, &mut context, work) else { break Pause::Interrupted };
                self.take_roots(fates, &mut context, work);
            } else {
                let Ok(fates) = self.work_on(count, recipe, &mut context, work) else {
                    break Pause::Interrupted;
                };
                work.stack.discard(count, work.goal == Goal::Breadth);
                self.settle(fates, &mut context, work);
                context.counters.stats.boxes += count as u64;
            }
            let spent = context.meter.spent() - context.step_began;
            context.counters.stats.work += spent;
            if HAS_HEAP {
                context.counters.hints.book_step(spent, is_local);
            }
            work.counters = context.counters;
        };
        work.stack.compact();
        pause
    }

    /// Puts boxes in the lanes. Idle lanes get a copy, so that they hold ordinary numbers.
    #[inline(always)]
    fn load(&mut self, network: &Network<'_>, count: usize, work: &Work<'_>) {
        let first = if work.goal == Goal::Breadth { 0 } else { work.stack.length() - count };
        if count < L::WIDTH {
            for (variable, x) in work.stack.entry(first).intervals().enumerate() {
                self.batch.slots.set(variable, Intervals::splat(x));
            }
        }
        // What an idle lane kept from earlier steps would differ after a pause.
        self.headers = [Header::default(); MOST_LANES];
        for (lane, header) in self.headers.iter_mut().enumerate().take(count) {
            let entry = work.stack.entry(first + lane);
            *header = entry.header();
            if lane > 0 || count == L::WIDTH {
                for (variable, x) in entry.intervals().enumerate() {
                    self.batch.slots.set_lane(variable, lane, x);
                }
            }
        }
        self.forget(network);
        self.batch.relaxed = 0;
        (self.batch.alive, self.batch.promising, self.batch.shrinking) = ((1 << count) - 1, 0, 0);
    }

    /// The lanes whose box is as narrow as the tolerance asks, and those whose box is well within the floats.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn measure(&self, problem: Problem<'_, L>) -> (u32, u32) {
        let (mut small, mut bounded) = (!L::Mask::from_bits(0), !L::Mask::from_bits(0));
        for variable in 0..problem.network.variables {
            let x = self.batch.slots.get(variable);
            small = small & span(x).less_equal(problem.settings.enough(variable, x));
            bounded = bounded & x.magnitude().less(L::splat(0.5 * f64::MAX));
        }
        (small.bits(), bounded.bits())
    }

    /// The part of a step that can be interrupted: pruning and proving.
    fn work_on(
        &mut self,
        count: usize,
        recipe: &mut dyn Contractor<L>,
        context: &mut Context<'_, L>,
        work: &Work<'_>,
    ) -> Result<Fates, Interrupted> {
        L::enter(
            #[inline(always)]
            || {
                let (problem, network) = (context.problem, context.problem.network);
                context.meter.spend(least_work(network))?;
                self.load(network, count, work);
                if work.goal != Goal::Prove {
                    for lane in lanes_in(if cases::are_taken(problem) { self.batch.alive } else { 0 }) {
                        cases::impose(network, Slice(&self.headers)[lane], &mut self.batch, lane);
                    }
                    recipe.contract(&mut self.batch, context)?;
                }
                let (small, bounded) = self.measure(problem);
                let mut fates = Fates { small, ..Fates::default() };
                let last_chance = if work.goal == Goal::Prove { u32::MAX } else { small };
                let wanted =
                    if self.has_wide_parameters { u32::MAX } else { self.batch.promising | last_chance };
                if !network.is_square() || self.batch.alive & bounded & wanted == 0 {
                    return Ok(fates);
                }
                for lane in lanes_in(self.batch.alive & bounded & wanted) {
                    self.batch.slots.copy_lane(lane, &mut self.cell);
                    // The only root that the box can hold was taken already.
                    if work.findings.covers(&self.cell) {
                        self.batch.alive &= !(1 << lane);
                    }
                }
                let lanes = self.batch.alive & bounded & wanted;
                if lanes != 0 {
                    let floor = problem.settings.fine_width();
                    let before = self.batch.size(network.variables, floor);
                    let attempt =
                        Attempt { lanes, last_chance, has_wide_parameters: self.has_wide_parameters };
                    let outcome =
                        self.storage.attempt(&mut self.newton, &mut self.batch, context, attempt)?;
                    if lanes & small & !self.batch.alive != 0 {
                        Budget::of(&mut context.counters.hints).note_late_exclusion();
                    }
                    if outcome.limited != 0 && !self.has_wide_parameters && self.has_wide_constants(network) {
                        // From the next step on, the constant is treated as an interval parameter.
                        *context.counters.hints.at(Place::WIDE_CONSTANTS) = 1;
                    }
                    let gain = before - self.batch.size(network.variables, floor);
                    self.batch.shrinking |= L::splat(1.0 + 0.25 * network.variables as f64).less(gain).bits();
                    recipe.learn(&mut self.batch, context, lanes, outcome.proved);
                    let small = self.measure(problem).0;
                    // A box that has only now become small is still due its last chance.
                    self.batch.shrinking |= small & !last_chance;
                    let sharpened = if outcome.proved == 0 {
                        0
                    } else {
                        self.sharpen_roots(outcome.proved, recipe, context)?
                    };
                    fates = Fates { proved: outcome.proved, sharpened, blurred: outcome.blurred, small };
                }
                Ok(fates)
            },
        )
    }
}
