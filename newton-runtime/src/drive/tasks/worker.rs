//! Works on a task for a time slice: until it is done, has done its quota, or must pause.

use alloc::vec::Vec;
use core::cell::Cell;

use super::scratch::Scratch;
use super::task::goal_with;
use super::{Allowance, Ending, Limit, Task};
use crate::arithmetic::Interval;
use crate::context::{Counters, Meter, Stats, Status, is_inside};
use crate::search::{Call, Findings, Found, Goal, Pause, Stack, Work};
use crate::strategy::Engine;

/// A time slice ends with the step in which its meter has asked this often whether to stop: a little later than
/// an ordinary task's quota. So what slow steps achieve is handed in, and can be saved, after each of them.
const MOST_QUESTIONS: u32 = 100;
/// A search by depth meets a root's neighbours soon after the root, so it looks at only so many regions.
const RECENT: usize = 16;
/// Once the local solver runs, it meets the same roots again and again.
const RECENT_LATER: usize = 96;

/// Does tasks, one at a time.
pub struct Worker<'a> {
    pub(crate) engine: Engine<'a>,
    goal: Goal,
    scratch: Scratch,
    /// Whether each time slice is one step.
    is_stepwise: bool,
}

impl<'a> Worker<'a> {
    /// A worker with scratch memory of its own.
    pub fn new(engine: Engine<'a>, goal: Goal) -> Self {
        Self { engine, goal, scratch: Scratch::new(engine.scratch_words), is_stepwise: false }
    }

    /// A worker that pauses after each step.
    #[cfg(feature = "plot")]
    pub(crate) fn stepwise(engine: Engine<'a>, goal: Goal) -> Self {
        Self { is_stepwise: true, ..Self::new(engine, goal) }
    }

    /// The tasks that go on from one on which it has worked.
    pub fn successors(&self, task: Task, ending: Ending) -> impl Iterator<Item = Task> + use<> {
        task.successors(ending, self.goal, self.engine).into_iter().flatten()
    }

    /// Does a time slice, and adds what it finds to `found`. It asks `must_stop` every few tens of microseconds.
    pub fn work(
        &mut self,
        task: &mut Task,
        found: &mut Found,
        allowance: Allowance,
        must_stop: &dyn Fn() -> Option<Limit>,
    ) -> (Ending, Stats) {
        let (questions, reason) = (Cell::new(0_u32), Cell::new(None));
        let must_stop = || {
            questions.set(questions.get().saturating_add(1));
            reason.set(must_stop());
            reason.get().is_some()
        };
        let mut findings = Collector {
            first_own: found.roots.count(),
            found,
            earlier: &task.recent,
            remembered: if task.hints.generation() < 2 { RECENT } else { RECENT_LATER },
            allowance,
            questions: &questions,
        };
        let (mut counters, stride) = (Counters::new(task.hints), Stack::stride(task.variables));
        let ending = loop {
            let room = (task.boxes + task.boxes / 2 + 2 * self.engine.lanes + 8) * stride;
            task.words.resize(room.max(task.words.capacity()), 0);
            let quota = if self.is_stepwise && task.due != (0, 0) { (0, 1) } else { task.due };
            let mut call = Call {
                scratch: &mut self.scratch.0,
                work: Work {
                    stack: Stack::new(&mut task.words, task.variables, task.boxes),
                    counters,
                    meter: Meter::new(allowance.work.saturating_sub(counters.stats.work), Some(&must_stop)),
                    findings: &mut findings,
                    goal: goal_with(task.hints, self.goal),
                    quota,
                },
            };
            let pause = (self.engine.work)(&mut call);
            (task.boxes, counters) = (call.work.stack.length(), call.work.counters);
            task.due.0 = task.due.0.saturating_add(call.work.quota.0 - quota.0);
            match pause {
                Pause::Done => return (Ending::Done, counters.stats),
                Pause::Quota if counters.hints.follows_curve() => break Ending::Quota,
                Pause::Quota if counters.stats.work < task.due.0 || counters.stats.boxes < task.due.1 => {
                    break Ending::Paused;
                }
                Pause::Quota => break Ending::Quota,
                Pause::Satisfied => break Ending::Paused,
                Pause::Interrupted => break Ending::Stopped(reason.get().unwrap_or(Limit::Work)),
                Pause::Full => {}
                Pause::NoScratch => self.scratch.0.resize(2 * self.scratch.0.len() + 64, 0),
            }
        };
        let mut recent: Vec<&[Interval]> = findings.recent().collect();
        recent.reverse();
        task.recent = recent.concat();
        task.hints = counters.hints;
        task.due =
            (task.due.0.saturating_sub(counters.stats.work), task.due.1.saturating_sub(counters.stats.boxes));
        #[cfg(feature = "std")]
        if ending == Ending::Quota && self.goal == Goal::Depth {
            task.drop_ghosts(self.engine);
        }
        (if task.boxes == 0 { Ending::Done } else { ending }, counters.stats)
    }
}

/// Takes the findings of one time slice. It looks only at the task's own roots, so that what it answers does not
/// depend on which tasks ran before.
struct Collector<'a> {
    found: &'a mut Found,
    first_own: usize,
    /// The regions that the task remembers from its earlier time slices.
    earlier: &'a [Interval],
    /// How many regions it looks at.
    remembered: usize,
    /// What is left of it.
    allowance: Allowance,
    questions: &'a Cell<u32>,
}

impl Collector<'_> {
    /// The regions of the task's last roots, newest first.
    fn recent(&self) -> impl Iterator<Item = &[Interval]> {
        let regions = &self.found.regions;
        let own = (self.first_own..regions.count()).rev().map(|root| regions.get(root));
        own.chain(self.earlier.rchunks(regions.dimension.max(1))).take(self.remembered)
    }

    fn count(&mut self, status: Option<Status>) {
        let is_proved = status.is_some_and(Status::is_proved);
        self.allowance.findings = self.allowance.findings.saturating_sub(1);
        self.allowance.proofs = self.allowance.proofs.saturating_sub(usize::from(is_proved));
    }
}

impl Findings for Collector<'_> {
    fn has_room(&self, _: usize) -> bool {
        true
    }

    fn root(&mut self, status: Option<Status>, root: &[Interval], region: &[Interval]) {
        self.found.roots.push(status, root);
        self.found.regions.push((), region);
        self.count(status);
    }

    fn cell(&mut self, status: Status, cell: &[Interval], blurred: bool) {
        self.found.cells.push((status, blurred), cell);
        self.count(Some(status));
    }

    fn covers(&self, cell: &[Interval]) -> bool {
        self.recent().any(|region| is_inside(cell, region))
    }

    fn some_region(&self, choice: u64) -> Option<&[Interval]> {
        self.recent().nth(choice.checked_rem(self.recent().count() as u64)? as usize)
    }

    fn wants_more(&self) -> bool {
        self.allowance.findings > 0 && self.allowance.proofs > 0 && self.questions.get() < MOST_QUESTIONS
    }
}
