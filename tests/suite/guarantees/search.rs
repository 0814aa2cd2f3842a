//! Searches a system given as text, by the interpreter, so that a test can have thousands of them.

use newton::{Backend, Interval, Select, Stats, Status, Strategy, Tighten};
use newton_compiler::interpret::Interpreter;
use newton_compiler::model::FlatModel;
use newton_compiler::network::Plan;
use newton_core::system::{Relations, Sense};
use newton_runtime::context::Settings;
use newton_runtime::drive::tasks::{Limits, State, goal_of};
use newton_runtime::strategy::{self, Method, Recipe, with_engine};

const ALLOWANCES: &str = "allow underdetermined, overdetermined, singular, duplicate, unused, infeasible;";

/// A compiled text, with values for its parameters.
pub struct Compiled {
    model: FlatModel,
    plan: Plan,
    parameters: Vec<Interval>,
}

/// What searches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Default(Backend),
    /// The recipe that needs no heap.
    Compact(Backend),
    Published(Strategy),
}

/// What a search reported.
#[derive(Debug, PartialEq)]
pub struct Answer {
    pub boxes: Vec<(Status, Vec<Interval>)>,
    pub pending: Vec<Vec<Interval>>,
    pub stats: Stats,
}

impl Compiled {
    pub fn new(text: &str, parameters: &[Interval]) -> Result<Self, String> {
        let model = newton_compiler::import::model_of(&format!("{ALLOWANCES} {text}"))
            .map_err(|why| format!("{why:?}"))?;
        Ok(Self { plan: Plan::of(&model), model, parameters: parameters.to_vec() })
    }

    pub fn system(&self) -> Interpreter {
        Interpreter::new(&self.model, &self.parameters).with_plan(self.plan.clone())
    }

    /// How many rows the compiler has derived from the equations.
    pub fn derived_rows(&self) -> usize {
        self.plan.derived_rows
    }

    /// Searches, and lets `meddle` at the findings before they are finished.
    pub fn search_and(
        &self,
        engine: Engine,
        settings: &Settings<'_>,
        work: u64,
        meddle: &dyn Fn(&mut State),
    ) -> Answer {
        self.answer(engine, settings, &|bound, state| {
            state.run(bound, goal_of(bound), &Limits::counted(work, 100_000));
            meddle(state);
        })
    }

    /// Searches with many pauses. In each, a search of the whole domain leaves its traces in scratch memory.
    pub fn search_brokenly(&self, engine: Engine, settings: &Settings<'_>, work: u64) -> Answer {
        self.answer(engine, settings, &|bound, state| {
            let mut random = fastrand::Rng::with_seed(work);
            let mut pauses: Vec<u64> = (0..100).map(|_| random.u64(..work)).chain([work]).collect();
            pauses.sort_unstable();
            for pause in pauses {
                State::new(bound).run(bound, goal_of(bound), &Limits::counted(pause % 4000, 100_000));
                state.run(bound, goal_of(bound), &Limits::counted(pause, 100_000));
            }
        })
    }

    /// Reports what `drive` makes of a search that has not begun.
    pub fn answer(
        &self,
        engine: Engine,
        settings: &Settings<'_>,
        drive: &dyn Fn(strategy::Engine<'_>, &mut State),
    ) -> Answer {
        let mut search = |bound: strategy::Engine<'_>| {
            let mut state = State::new(bound);
            drive(bound, &mut state);
            let entries = state.tasks.iter().flat_map(|task| task.entries());
            let (boxes, _) = state.finish(bound, &Limits::counted(u64::MAX, usize::MAX));
            Answer {
                boxes: boxes.iter().map(|(status, cell)| (status, cell.to_vec())).collect(),
                pending: entries.map(|entry| entry.intervals().collect()).collect(),
                stats: state.stats,
            }
        };
        let system = self.system();
        let (backend, recipe) = match engine {
            Engine::Default(backend) => (backend, Recipe::Allocating(None)),
            Engine::Compact(backend) => (backend, Recipe::Compact),
            Engine::Published(strategy) => {
                (Backend::Portable, Recipe::Allocating(Method::new(&system, strategy)))
            }
        };
        with_engine(&system, backend, recipe, settings, &mut search).expect("the back end is available")
    }

    pub fn search(&self, engine: Engine, settings: &Settings<'_>, work: u64) -> Answer {
        self.search_and(engine, settings, work, &|_| {})
    }
}

impl Answer {
    /// The statuses of the boxes that meet `x`.
    pub fn around(&self, x: &[Interval]) -> Vec<Status> {
        self.boxes.iter().filter(|(_, cell)| meets(cell, x)).map(|(status, _)| *status).collect()
    }

    /// Whether some box, pending or not, meets `x`.
    pub fn covers(&self, x: &[Interval]) -> bool {
        !self.around(x).is_empty() || self.pending.iter().any(|cell| meets(cell, x))
    }
}

/// Every back end that this machine has, with each recipe.
pub fn engines() -> Vec<Engine> {
    Backend::available().flat_map(|backend| [Engine::Default(backend), Engine::Compact(backend)]).collect()
}

/// Every published strategy, with box consistency up to the third order.
pub fn strategies() -> Vec<Strategy> {
    use Select::*;
    let mut strategies = vec![Strategy::Newton, Strategy::HansenSengupta, Strategy::Cuts];
    strategies.extend((0..=3).map(Strategy::BoxConsistency));
    for select in [
        Transversal,
        AllPairs,
        QueuedTransversal,
        QueuedAllPairs,
        DynamicTransversal,
        QueuedDynamicTransversal,
    ] {
        let steps = [Tighten::HerbortRatz, Tighten::BoxConsistency];
        strategies.extend(steps.map(|tighten| Strategy::GaussSeidel { select, tighten }));
    }
    strategies
}

pub fn meets(first: &[Interval], second: &[Interval]) -> bool {
    first.iter().zip(second).all(|(a, &b)| !a.intersect(b).is_empty())
}

pub fn point(x: &[f64]) -> Vec<Interval> {
    x.iter().map(|&value| Interval::point(value)).collect()
}

/// Encloses a constant expression.
pub fn constant(text: &str) -> Interval {
    let compiled =
        Compiled::new(&format!("var v; v == {text};"), &[]).unwrap_or_else(|why| panic!("{text}: {why}"));
    -compiled.system().value(0, &point(&[0.0])).range
}

/// Whether plain evaluation, and so many levels of bisection, show that a box holds no solution.
pub fn is_refuted(system: &dyn Relations, x: &[Interval], levels: usize) -> bool {
    let fails = |(relation, sense): (usize, &Sense)| {
        let range = system.value(relation, x).range;
        match sense {
            Sense::Equal => !range.contains(0.0),
            Sense::AtMost => range.inf() > 0.0,
            Sense::Below => range.inf() >= 0.0,
            Sense::AtLeast => range.sup() < 0.0,
            Sense::Above => range.sup() <= 0.0,
        }
    };
    let is_outside = |(variable, x): (usize, &Interval)| {
        x.sup() < system.bounds(variable).lower.inf() || x.inf() > system.bounds(variable).upper.sup()
    };
    if system.signature().senses.iter().enumerate().any(fails) || x.iter().enumerate().any(is_outside) {
        return true;
    }
    let (variable, mut half) = (levels % x.len(), x.to_vec());
    let side = x[variable];
    levels > 0
        && [Interval::new(side.inf(), side.mid()), Interval::new(side.mid(), side.sup())].into_iter().all(
            |part| {
                half[variable] = part;
                is_refuted(system, &half, levels - 1)
            },
        )
}
