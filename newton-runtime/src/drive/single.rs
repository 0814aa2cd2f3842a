//! One thread on a search.

use super::continuation::Tracking;
use super::monitor::Monitor;
use super::tasks::{Allowance, Continuation, Ending, Limit, Limits, QUOTA, State, View, Worker};
use crate::search::Goal;
use crate::strategy::Engine;

impl State {
    /// Works on this thread until no task is left, or a limit is met.
    pub fn run(&mut self, engine: Engine<'_>, goal: Goal, limits: &Limits<'_>) -> Option<Limit> {
        self.run_alone(&mut Worker::new(engine, goal), limits, None, 1, false)
    }

    /// As [`Self::run`], under a monitor. Paths are followed on so many `threads`. If it `may_spread` it also returns, with no limit and
    /// with tasks left, once it has done enough work that other threads are worth their start, and has tasks for them.
    pub(crate) fn run_alone(
        &mut self,
        worker: &mut Worker<'_>,
        limits: &Limits<'_>,
        mut monitor: Option<&mut Monitor<'_>>,
        threads: usize,
        may_spread: bool,
    ) -> Option<Limit> {
        let (begun, mut overdraft, mut tracking) = (self.stats.work, 0_u64, None::<Tracking>);
        let mut alone_until = begun + QUOTA.0;
        while !self.tasks.is_empty() {
            let proofs = monitor.as_ref().map_or(usize::MAX, |monitor| monitor.proofs_wanted());
            let mut allowance = match limits.allowance(self.stats.work, self.kept(), proofs) {
                Ok(_) if proofs == 0 => return Some(Limit::Solutions),
                Ok(allowance) => allowance,
                Err(limit) => return Some(limit),
            };
            let is_due = self.has_due_task();
            if is_due && may_spread && self.stats.work >= alone_until && self.tasks.count() > 1 {
                break;
            }
            allowance.work = allowance.work.saturating_add(overdraft);
            let ending = match &tracking {
                _ if is_due => self.work_on_next(worker, limits, allowance)?,
                Some(tracking) if matches!(self.continuation, Continuation::Tracking(_)) => {
                    tracking.work(self, worker.engine, limits, allowance.work)
                }
                _ => match self.decide(worker.engine, limits, (threads, allowance.work)) {
                    Ok(next) => {
                        (tracking, alone_until) = (next, 0);
                        continue;
                    }
                    Err(limit) => Ending::Stopped(limit),
                },
            };
            let told = monitor.as_mut().and_then(|monitor| {
                monitor.look(&View::of(self));
                monitor.tell()
            });
            match ending {
                _ if self.tasks.is_empty() => {}
                Ending::Stopped(Limit::Work) if limits.insists && self.stats.work == begun => {
                    overdraft = allowance.work.saturating_mul(2).saturating_add(1);
                }
                Ending::Stopped(limit) => return Some(limit),
                _ => {
                    if let Some(limit) = told.or_else(|| limits.interruption()) {
                        return Some(limit);
                    }
                }
            }
        }
        None
    }

    /// Does a time slice of the next task.
    #[inline]
    fn work_on_next(
        &mut self,
        worker: &mut Worker<'_>,
        limits: &Limits<'_>,
        allowance: Allowance,
    ) -> Option<Ending> {
        let mut task = self.tasks.pop()?;
        let (ending, stats) = worker.work(&mut task, &mut self.found, allowance, &|| limits.interruption());
        self.stats += stats;
        if ending != Ending::Done {
            self.tasks.extend(worker.successors(task, ending));
        }
        Some(ending)
    }
}
