//! The limits of a run. The clock and Ctrl-C count from its start, so they also stop the reading of a model.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use newton::{Limit, Model, Solver};

use crate::arguments::{Limits, Source};
use crate::output::Failure;
use crate::{STOPPED, input};

/// How often the clock and Ctrl-C are looked at while a model is read.
const PERIOD: Duration = Duration::from_millis(10);
/// A model that is read within this time is read whatever the time limit is, so that there is a report.
const GRACE: Duration = Duration::from_millis(250);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A model that has been read, and the time that is left for it.
pub struct Prepared {
    pub model: Model,
    time_left: Option<Duration>,
}

impl Limits {
    /// Reads a model, and then calls `prepare` on it. From here on Ctrl-C stops the work, and a second one ends the
    /// program.
    pub fn read(
        &self,
        source: &Source,
        prepare: impl FnOnce(&Model) + Send + 'static,
    ) -> Result<Prepared, Failure> {
        // Where there can be no handler, Ctrl-C ends the program at once.
        let _ = ctrlc::set_handler(|| {
            if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(STOPPED.into());
            }
        });
        let (start, own, (sender, receiver)) = (Instant::now(), source.clone(), mpsc::channel());
        // Reading changes nothing outside the process, so its thread can be left behind.
        let reader = std::thread::Builder::new().spawn(move || {
            let _ = sender.send(input::load_whole(&own).inspect(prepare));
        });
        let model = loop {
            match receiver.recv_timeout(PERIOD) {
                Ok(model) => break model?,
                Err(RecvTimeoutError::Disconnected) => match reader.map(std::thread::JoinHandle::join) {
                    Ok(Err(panic)) => std::panic::resume_unwind(panic),
                    _ => break input::load_whole(source)?,
                },
                Err(RecvTimeoutError::Timeout) => self.check_reading(start.elapsed())?,
            }
        };
        Ok(Prepared { model, time_left: self.time_limit.map(|limit| limit.saturating_sub(start.elapsed())) })
    }

    fn check_reading(&self, elapsed: Duration) -> Result<(), Failure> {
        if IS_INTERRUPTED.load(Ordering::Relaxed) {
            Err(Failure::stopped("Ctrl-C stopped the reading of the model", ""))
        } else if self.time_limit.is_some_and(|limit| elapsed >= limit.max(GRACE)) {
            Err(Failure::stopped(
                "the time limit was met while the model was being read",
                "raise `--time-limit`",
            ))
        } else {
            Ok(())
        }
    }

    /// A solver with these options, which Ctrl-C stops.
    pub fn solver<'a>(&self, prepared: &'a Prepared) -> Solver<'a, Model> {
        fn with<S, T>(solver: S, value: Option<T>, set: fn(S, T) -> S) -> S {
            value.into_iter().fold(solver, set)
        }
        let mut solver = prepared.model.solver();
        solver = with(solver, prepared.time_left, Solver::time_limit);
        solver = with(solver, self.work_limit, Solver::work_limit);
        solver = with(solver, self.box_limit, Solver::box_limit);
        solver = with(solver, self.memory_limit, Solver::memory_limit);
        solver = with(solver, self.checkpoint.as_ref(), Solver::checkpoint);
        solver = with(solver, self.checkpoint_interval, Solver::checkpoint_interval);
        solver.threads(self.threads.into()).cancel_on(&IS_INTERRUPTED).progress_bar()
    }

    /// What stopped the search, and what to do about it, in terms of flags.
    pub fn advice(&self, limit: Limit) -> String {
        let cause = match limit {
            Limit::Time => "The time limit stopped the search: raise `--time-limit`.",
            Limit::Work => "The work limit stopped the search: raise `--work-limit`.",
            Limit::Boxes => {
                "The limit on stored boxes stopped the search: loosen `--tolerance`, or raise `--box-limit`."
            }
            Limit::Memory => {
                "The memory limit stopped the search: loosen `--tolerance`, or raise `--memory-limit`."
            }
            Limit::Solutions => {
                "The search stopped at the solutions that were asked for: raise `--solution-limit`."
            }
            Limit::Cancelled => "Ctrl-C stopped the search.",
            _ => return "The search stopped because its checkpoint could not be written.".into(),
        };
        match self.checkpoint {
            Some(_) => format!("{cause} With the same `--checkpoint`, it goes on from here."),
            None => format!("{cause} With `--checkpoint FILE`, a search can go on later."),
        }
    }
}
