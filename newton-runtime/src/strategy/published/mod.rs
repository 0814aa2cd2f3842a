//! The published methods, as recipes over scalar operators.
//!
//! An operator narrows one box by the relations as written, so that its counts compare with the papers'. The
//! search, the proofs and the refinement of proved roots are those of the default strategy, on one lane.
//! A program reaches this module only through [`Method::new`], so one that chooses no strategy links none
//! of it.

pub mod combination;
pub mod compose;
pub mod consistency;
pub mod curve;
pub mod cuts;
pub mod distributed;
mod evaluator;
pub mod gauss_seidel;
mod linearise;
mod precondition;
pub mod projection;
pub mod queue;
mod recipes;
mod secant;
pub mod shave;
pub mod taylor;
pub mod transversal;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use evaluator::Evaluator;

use super::engine::Method;
use super::full;
use super::names::{Select, Strategy, Tighten};
use super::recipes::compact;
use crate::arithmetic::{Interval, Portable};
use crate::context::{Batch, Context, Interrupted, Meter, Problem, Settings};
use crate::contract::{Contractor, Resources};
use crate::prove::heap::Heap;
use crate::search::{Call, Goal, Pause, Search};
use crate::system::Expanded;

/// Why an operator ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The box holds no solution.
    Empty,
    /// A limit was met.
    Interrupted,
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// Shrinks one box without losing a solution. What it does to a box does not depend on earlier boxes.
pub trait Contract {
    /// After a [`Stop`] the box may be left in any state.
    fn contract(&mut self, cell: &mut [Interval], evaluator: &mut Evaluator<'_>) -> Result<(), Stop>;
}

/// Stores a variable's narrowed interval, unless nothing is left of it.
fn store(variable: &mut Interval, narrowed: Interval) -> Result<(), Stop> {
    if narrowed.is_empty() {
        return Err(Stop::Empty);
    }
    *variable = narrowed;
    Ok(())
}

impl<'a> Method<'a> {
    /// `None` for the default strategy.
    #[inline]
    pub fn new(system: &'a dyn Expanded, strategy: Strategy) -> Option<Self> {
        (strategy != Strategy::Auto).then_some(Self { system, strategy, search })
    }
}

fn search(method: Method<'_>, problem: Problem<'_, Portable>, call: &mut Call<'_>) -> Option<Pause> {
    let mut settings = Settings { halves: true, ..*problem.settings };
    if matches!(call.work.goal, Goal::Prove | Goal::Nominal) {
        // The proofs that follow a search are the same for every strategy, and take the cheapest recipe.
        return full::run(compact, Problem { settings: &settings, ..problem }, call, true);
    }
    // Each call builds its recipe anew. That is not counted, or the counts would depend on the pauses.
    let mut uncounted = evaluator(method.system, problem, call.work.meter);
    let Ok((recipe, splitting)) = recipes::of(method.strategy, &mut uncounted) else {
        return Some(Pause::Interrupted);
    };
    settings.splitting.get_or_insert(splitting);
    let (problem, resources) =
        (Problem { settings: &settings, ..problem }, &mut Resources::new(call.scratch, problem.network));
    let mut storage = Heap::new(&mut resources.arena, problem.network)?;
    let cell = alloc::vec![Interval::ENTIRE; problem.network.variables];
    let mut recipe = OneLane { system: method.system, recipe, cell };
    Some(Search::new(resources, problem, &mut storage)?.run(problem, &mut recipe, &mut call.work))
}

fn evaluator<'a>(
    system: &'a dyn Expanded,
    problem: Problem<'a, Portable>,
    meter: Meter<'a>,
) -> Evaluator<'a> {
    // An exactly rounded operation takes about three units.
    let relation_work = 3 * problem.network.evaluation_work / system.signature().senses.len().max(1) as u64;
    Evaluator::new(system, problem.settings, meter, relation_work)
}

/// A scalar recipe as an operator of the shared search.
struct OneLane<'a> {
    system: &'a dyn Expanded,
    recipe: Box<dyn Contract>,
    cell: Vec<Interval>,
}

impl Contractor<Portable> for OneLane<'_> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, Portable>,
        context: &mut Context<'_, Portable>,
    ) -> Result<(), Interrupted> {
        let mut evaluator = evaluator(self.system, context.problem, context.meter);
        batch.slots.copy_lane(0, &mut self.cell);
        let outcome = self.recipe.contract(&mut self.cell, &mut evaluator);
        context.meter.follow(&evaluator.meter);
        context.counters.stats += evaluator.stats;
        match outcome {
            Err(Stop::Interrupted) => return Err(Interrupted),
            Err(Stop::Empty) => batch.alive = 0,
            Ok(()) => {
                for (variable, &x) in self.cell.iter().enumerate() {
                    batch.slots.set_lane(variable, 0, x);
                }
                batch.promising = u32::from(evaluator.is_promising);
            }
        }
        Ok(())
    }
}
