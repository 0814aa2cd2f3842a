//! A search at rest.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Limit, Limits, Load, Queue, Task};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Stats, Status};
use crate::finish::cause::{Cause, Remains, likely_cause, sample};
use crate::finish::finish;
use crate::homotopy::Census;
use crate::search::Continuum;
use crate::search::{Found, Goal};
use crate::strategy::Engine;

/// A search at rest. Every solution lies in something found, or in a box of a task.
#[derive(Clone, Debug)]
pub struct State {
    /// What is finished, unsorted and with repeats.
    pub found: Found,
    /// What is not.
    pub tasks: Queue,
    /// What was done so far.
    pub stats: Stats,
    /// Where it stands with homotopy continuation. The tasks cover all solutions without it.
    pub continuation: Continuation,
}

/// Where a search stands with homotopy continuation.
#[derive(Clone, Debug)]
pub enum Continuation {
    /// The tasks of this generation wait until no earlier one is left. The search is then the same whoever has run
    /// it, and can decide by its work.
    Before(u32),
    /// All tasks wait while paths are followed.
    Tracking(Box<Census>),
    /// It has been tried, or will not be, but the tasks of this generation wait as before, for the exact methods.
    After(u32),
    /// No task waits any more.
    Over,
}

impl Continuation {
    /// That of a search which has not begun, or has forgotten.
    pub(crate) fn first(goal: Goal) -> Self {
        if goal == Goal::Depth { Self::Before(1) } else { Self::Over }
    }
}

/// How the boxes of a system are searched: by breadth if the solutions are a region or a curve.
pub fn goal_of(engine: Engine<'_>) -> Goal {
    if engine.network.equations < engine.network.variables { Goal::Breadth } else { Goal::Depth }
}

impl State {
    /// A search of the whole domain that has not begun.
    pub fn new(engine: Engine<'_>) -> Self {
        Self::for_goal(engine, goal_of(engine))
    }

    pub(crate) fn for_goal(engine: Engine<'_>, goal: Goal) -> Self {
        let variables = engine.network.variables;
        let domain = (0..variables).map(|variable| engine.settings.domain(engine.relations, variable));
        let mut task = Task::of_box(domain);
        if goal == Goal::Breadth {
            task = task.map(|task| Task::new(task.words, variables, task.hints, Goal::Breadth));
        }
        Self { continuation: Continuation::first(goal), ..Self::of_tasks(variables, task) }
    }

    /// A search of some tasks that has not begun.
    #[inline]
    pub fn of_tasks(variables: usize, tasks: impl IntoIterator<Item = Task>) -> Self {
        let (found, continuation) = (Found::new(variables), Continuation::Over);
        let mut state = Self { found, tasks: Queue::default(), stats: Stats::default(), continuation };
        state.tasks.extend(tasks);
        state
    }

    /// Whether there is a task that need not wait for [`Self::continuation`].
    #[inline]
    pub(crate) fn has_due_task(&self) -> bool {
        self.tasks.next().is_some_and(|task| match self.continuation {
            Continuation::Before(generation) | Continuation::After(generation) => {
                task.priority == 0.0 && task.hints.generation() < generation
            }
            Continuation::Tracking(_) => false,
            Continuation::Over => true,
        })
    }

    /// How many boxes it holds, finished or pending.
    pub fn kept(&self) -> usize {
        self.found.count() + self.tasks.boxes()
    }

    /// Why it stopped, or left some of its `finished` boxes undecided.
    pub(crate) fn likely_cause(&self, engine: Engine<'_>, finished: Option<&Boxes<Status>>) -> Option<Cause> {
        if self.tasks.is_empty() && self.found.cells.count() == 0 {
            return None;
        }
        let mut boxes: Vec<(Status, &[Interval])> = match finished.filter(|_| self.tasks.is_empty()) {
            Some(finished) => finished.iter().collect(),
            None => sample(self.found.cells.count(), 0..self.found.cells.count())
                .map(|cell| (self.found.cells.labels[cell].0, self.found.cells.get(cell)))
                .collect(),
        };
        boxes.retain(|(status, _)| matches!(status, Status::Unknown | Status::Exists));
        let newest = sample(self.tasks.count(), self.tasks.iter()).filter_map(|task| task.entries().last());
        let has_met = |task: &Task| task.hints.continuum() != Continuum::Unseen;
        let remains = Remains {
            has_unknown: boxes.iter().any(|(status, _)| *status == Status::Unknown),
            undecided: boxes.into_iter().map(|(_, cell)| cell).collect(),
            waiting: newest.map(|entry| entry.intervals().collect()).collect(),
            met_curve: (!self.tasks.is_empty()).then(|| self.tasks.iter().any(has_met)),
        };
        likely_cause(engine, &remains)
    }

    /// The boxes to report, and the limit that has cut short the proofs on the undecided ones, if one has.
    pub fn finish(&self, engine: Engine<'_>, limits: &Limits<'_>) -> (Boxes<Status>, Option<Limit>) {
        /// So much work is done whatever the limits say: some milliseconds.
        const LEAST: u64 = 5_000_000;
        // A search that has used up its work may do a quarter more.
        let most = limits.work.saturating_sub(self.stats.work).max(self.stats.work / 4);
        let (mut spent, mut met) = (0_u64, None);
        let mut leave = |work: u64| {
            spent = spent.saturating_add(work);
            if met.is_none() && spent > LEAST {
                met = (spent > most).then_some(Limit::Work).or_else(|| limits.interruption());
            }
            met.is_none()
        };
        let waiting = &mut self.tasks.iter().flat_map(Task::entries);
        (finish(engine, &self.found, waiting, &mut leave), met)
    }
}

/// A search that is under way, at one moment.
pub(crate) struct View<'a> {
    pub state: &'a State,
    /// The tasks that are being worked on, as they were before anything that `state` does not hold yet.
    pub lent: &'a [&'a Task],
    /// What other ranks have, beyond that. Only a view without it can be saved.
    pub abroad: Load,
}

impl<'a> View<'a> {
    pub fn of(state: &'a State) -> Self {
        Self { state, lent: &[], abroad: Load::default() }
    }

    pub fn tasks(&self) -> impl Iterator<Item = &'a Task> + Clone + use<'a> {
        self.state.tasks.iter().chain(self.lent.iter().copied())
    }
}
