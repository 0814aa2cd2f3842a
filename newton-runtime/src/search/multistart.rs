//! Roots first: a long search spends a share of its work on a local solver, started in the boxes that wait.
//!
//! A point that it reaches becomes a root only by the same proof as any other. The boxes stay as they are, and later
//! drop out if they lie in that root's region. The starts come from a hash, and the share from counted work, so a
//! search repeats exactly.

use super::call::{Goal, Work};
use super::heuristics::starts;
use super::state::{Fates, Search};
use crate::arithmetic::{Interval, Intervals, Lanes};
use crate::context::random::mix;
use crate::context::{Context, Interrupted, Place, SearchHints, lanes_in};
use crate::contract::Contractor;
use crate::prove::newton::Attempt;

/// The radii of the boxes on which a proof is tried, relative to each coordinate. A wider one gives a wider region.
const RADII: [f64; 2] = [1e-3, 1e-8];
impl<L: Lanes> Search<'_, L> {
    /// Whether the next step is the local solver's.
    pub(super) fn is_local_due(&self, context: &Context<'_, L>, goal: Goal) -> bool {
        let (network, hints) = (context.problem.network, context.counters.hints);
        hints.account(Place::LOCAL_BALANCE).balance() > 0.0
            && matches!(goal, Goal::Depth | Goal::Breadth)
            && network.is_square()
            && !(network.outline.is_empty() || self.has_wide_parameters || context.problem.settings.halves)
    }

    /// Puts a random point of a waiting box in each lane, and the domain in `newton.region`.
    fn load_starts(&mut self, context: &mut Context<'_, L>, work: &Work<'_>) {
        let (problem, calls) = (context.problem, context.counters.hints.at(Place::LOCAL_CALLS));
        *calls = calls.wrapping_add(1);
        let words = work.stack.entry(work.stack.length() - 1).0.iter();
        let mut seed = words.fold(u64::from(*calls), |seed, word| mix(&mut (seed ^ word)));
        for lane in 0..L::WIDTH {
            let known = (&work.stack, &(|choice| work.findings.some_region(choice)) as _);
            starts::choose(problem.relations, problem.settings, known, &mut seed, &mut self.point);
            for (variable, &start) in self.point.iter().enumerate() {
                self.batch.slots.set_lane(variable, lane, start);
                self.newton.region.set_lane(
                    variable,
                    lane,
                    problem.settings.domain(problem.relations, variable),
                );
            }
        }
    }

    /// Runs the local solver from one start in each lane, and proves what it reaches.
    pub(super) fn multistart(
        &mut self,
        recipe: &mut dyn Contractor<L>,
        context: &mut Context<'_, L>,
        work: &Work<'_>,
    ) -> Result<Fates, Interrupted> {
        let variables = context.problem.network.variables;
        context.meter.spend(40 * variables as u64)?;
        self.load_starts(context, work);
        let mut lanes = self.storage.converge(&mut self.newton, &mut self.batch, context)?;
        let is_early = context.counters.hints.generation() < SearchHints::EARLY_GENERATIONS;
        for lane in lanes_in(lanes) {
            self.batch.slots.copy_lane(lane, &mut self.cell);
            let holds = |entry: usize| {
                work.stack.entry(entry).intervals().zip(self.cell.iter()).all(|(x, point)| point.is_subset(x))
            };
            if work.findings.covers(&self.cell) || !(is_early || (0..work.stack.length()).any(holds)) {
                lanes &= !(1 << lane);
            }
        }
        // One root at a time: the lanes often reach the same.
        let Some(lane) = lanes_in(lanes).next() else { return Ok(Fates::default()) };
        self.batch.slots.copy_lane(lane, &mut self.point);
        let largest = self.point.iter().map(|x| x.magnitude()).fold(0.0, f64::max);
        for (radius, last_chance) in RADII.into_iter().zip([0, 1]) {
            for (variable, &x) in self.point.iter().enumerate() {
                let reach = radius * (x.magnitude() + radius * largest.min(1.0));
                let x = x + Interval::raw(-reach, reach);
                L::enter(
                    #[inline(always)]
                    || self.batch.slots.set(variable, Intervals::splat(x)),
                );
            }
            self.batch.alive = 1;
            let attempt = Attempt { lanes: 1, last_chance, has_wide_parameters: false };
            if self.storage.attempt(&mut self.newton, &mut self.batch, context, attempt)?.proved != 0 {
                let sharpened = self.sharpen_roots(1, recipe, context)?;
                return Ok(Fates { proved: 1, sharpened, ..Fates::default() });
            }
        }
        Ok(Fates::default())
    }
}
