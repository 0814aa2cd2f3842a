//! Carries out one call of `solve`. Nothing here depends on the system's type, so it is compiled once.

use alloc::boxed::Box;

use super::options::Options;
use crate::context::{Boxes, Status};
use crate::drive::Error;
use crate::drive::checkpoint::Identity;
#[cfg(feature = "std")]
use crate::drive::checkpoint::{CheckpointError, Saver, format};
#[cfg(feature = "mpi")]
use crate::drive::cluster::Cluster;
use crate::drive::monitor::{Monitor, Notice};
#[cfg(feature = "std")]
use crate::drive::pool;
#[cfg(feature = "std")]
use crate::drive::tasks::Continuation;
use crate::drive::tasks::{Limit, Limits, State, Worker, goal_of};
#[cfg(feature = "std")]
use crate::drive::threads::Threads;
use crate::finish::cause::Cause;
use crate::report::{Record, Stop, explain};
use crate::search::Goal;
use crate::strategy::Engine;

/// A caller who waits for a stop is not kept waiting for more intervals than this to be sorted, nor for
/// proofs on undecided boxes whose Jacobians have more entries than this.
const MOST_IN_HASTE: (usize, usize) = (40_000, 1_000);
#[cfg(feature = "std")]
pub(super) const CHECKPOINT_INTERVAL: core::time::Duration = core::time::Duration::from_secs(60);

pub(super) type Listener<'a> = Option<&'a mut dyn FnMut(Notice<'_>)>;

/// One call of `solve`.
pub(super) struct Run<'a> {
    engine: Engine<'a>,
    options: &'a Options<'a>,
    identity: Identity,
    goal: Goal,
}

impl<'a> Run<'a> {
    pub fn carry_out(
        engine: Engine<'a>,
        options: &'a Options<'a>,
        listener: Listener<'_>,
    ) -> Result<Record, Error> {
        let (clock, identity) = (options.clock(), Identity::of(engine.relations, engine.settings));
        let goal = if options.takes_any { Goal::Depth } else { goal_of(engine) };
        let run = Self { engine, options, identity, goal };
        let earlier = run.check().inspect_err(|_| options.abstain())?;
        if let Some(complete) = earlier.filter(|earlier| earlier.stop.is_none()) {
            return Ok(complete.clone());
        }
        let (mut state, mut monitor) = (run.beginning(earlier), None);
        if (listener.is_some() || options.needs_monitor()) && options.is_leader() {
            monitor = Some(run.monitor(&mut state, listener).inspect_err(|_| options.abstain())?);
        }
        let (limits, was_complete) = (options.limits(&state, clock), state.tasks.is_empty());
        #[cfg(feature = "mpi")]
        if let Some(cluster) = options.cluster {
            let limit = run.search_on(cluster, &mut state, limits, monitor.as_deref_mut())?;
            return Ok(run.conclude(state, limit, &limits, monitor, was_complete));
        }
        let limit = run.search(&mut state, limits, monitor.as_deref_mut());
        Ok(run.conclude(state, limit, &limits, monitor, was_complete))
    }

    /// Checks the options, and gives the report from which to go on.
    fn check(&self) -> Result<Option<&'a Record>, Error> {
        self.options.check_clock()?;
        let Some(earlier) = self.options.earlier else { return Ok(None) };
        let goes_on = self.identity.admits(&earlier.identity).map_err(|cause| Error::Resume { cause })?;
        Ok(goes_on.then_some(earlier))
    }

    /// This process's part of the search, as it stands at the start.
    fn beginning(&self, earlier: Option<&Record>) -> State {
        match earlier.and_then(|earlier| earlier.stop.as_ref()) {
            _ if !self.options.is_leader() => State::of_tasks(self.identity.variables, []),
            Some(stop) => stop.state.clone(),
            None => State::for_goal(self.engine, self.goal),
        }
    }

    fn monitor<'w>(&self, state: &mut State, listener: Listener<'w>) -> Result<Box<Monitor<'w>>, Error> {
        #[cfg(feature = "std")]
        let saver = self.open(state).map_err(|cause| self.options.checkpoint_error(cause))?;
        let has_cases = self.engine.network.cases_hash != 0;
        #[cfg_attr(not(feature = "std"), expect(unused_mut, reason = "there is nothing to add"))]
        let mut monitor = Box::new(Monitor::new(state, has_cases, listener, self.options.solutions));
        #[cfg(feature = "std")]
        {
            (monitor.saver, monitor.goal) = (saver, self.goal);
        }
        #[cfg(feature = "progress-bar")]
        if self.options.bar {
            monitor.show_bar(state, has_cases);
        }
        Ok(monitor)
    }

    /// Goes on from the checkpoint, if that is further than `state`. It writes one at once, so that a path
    /// that cannot be written is found before any work is at stake.
    #[cfg(feature = "std")]
    fn open(&self, state: &mut State) -> Result<Option<Saver>, CheckpointError> {
        let Some(path) = &self.options.checkpoint else { return Ok(None) };
        let interval = self.options.checkpoint_interval.unwrap_or(CHECKPOINT_INTERVAL);
        let (mut saver, bytes) = Saver::open((path, interval), format::MAGIC, self.identity)?;
        if let Some((identity, _, saved)) = bytes.map(|bytes| format::decode(&bytes)).transpose()?
            && self.identity.admits(&identity)?
            && saved.stats.work >= state.stats.work
        {
            (saver.saved, *state) = (Some(saved.stats.work), saved);
        }
        self.save(&mut saver, state).map(|()| Some(saver))
    }

    #[cfg(feature = "std")]
    fn save(&self, saver: &mut Saver, state: &State) -> Result<(), CheckpointError> {
        saver.save(state.stats.work, &|identity| {
            format::encode(identity, self.goal, &crate::drive::tasks::View::of(state))
        })
    }

    /// Searches in this process.
    #[cfg(feature = "std")]
    fn search(
        &self,
        state: &mut State,
        limits: Limits<'_>,
        monitor: Option<&mut Monitor<'_>>,
    ) -> Option<Limit> {
        self.search_here(state, limits, monitor, self.options.threads, false)
    }

    /// Searches in this process until no task is left; or, if it `has_ranks`, until there are some to send them.
    /// Threads are not so much as counted until there is work for them.
    #[cfg(feature = "std")]
    fn search_here(
        &self,
        state: &mut State,
        limits: Limits<'_>,
        mut monitor: Option<&mut Monitor<'_>>,
        threads: usize,
        has_ranks: bool,
    ) -> Option<Limit> {
        loop {
            let mut worker = Worker::new(self.engine, self.goal);
            let limit = state.run_alone(
                &mut worker,
                &limits,
                monitor.as_deref_mut(),
                threads,
                threads != 1 || has_ranks,
            );
            if limit.is_some()
                || state.tasks.is_empty()
                || (has_ranks && matches!(state.continuation, Continuation::Over))
            {
                return limit;
            }
            let limit = match pool::size(threads, 1) {
                1 if !has_ranks => state.run_alone(&mut worker, &limits, monitor.as_deref_mut(), 1, false),
                size => Threads::new(self.engine, self.goal, limits, size).run(state, worker, &mut monitor),
            };
            if limit.is_some() || state.tasks.is_empty() {
                return limit;
            }
        }
    }

    #[cfg(not(feature = "std"))]
    fn search(
        &self,
        state: &mut State,
        limits: Limits<'_>,
        monitor: Option<&mut Monitor<'_>>,
    ) -> Option<Limit> {
        state.run_alone(&mut Worker::new(self.engine, self.goal), &limits, monitor, 1, false)
    }

    /// Searches with the other ranks. Afterwards `state` is the whole search, on each of them.
    #[cfg(feature = "mpi")]
    fn search_on(
        &self,
        cluster: &Cluster,
        state: &mut State,
        limits: Limits<'_>,
        mut monitor: Option<&mut Monitor<'_>>,
    ) -> Result<Option<Limit>, Error> {
        let Self { engine, goal, .. } = *self;
        let ranks = cluster.begin_search(Some(&self.identity))?;
        let (worker, size) = (Worker::new(engine, goal), cluster.threads(self.options.threads));
        let mut limit = None;
        if self.options.is_leader() {
            limit = self.search_here(state, limits, monitor.as_deref_mut(), size, true);
            let threads = Threads::new(engine, goal, limits, size);
            if limit.is_some() {
                threads.halt(&mut threads.shared(), limit);
            }
            limit = ranks.lead(threads, state, worker, monitor);
        } else {
            // The root judges all limits but this rank's own flag.
            let limits = Limits { cancel: limits.cancel, ..Limits::counted(u64::MAX, usize::MAX) };
            ranks.follow(Threads::new(engine, goal, limits, size), state, worker);
        }
        (*state, limit) = ranks.share(&self.identity, goal, state, limit);
        Ok(limit)
    }

    /// What [`State::finish`] gives, unless that would keep the caller waiting for a stop.
    fn finish(
        &self,
        state: &State,
        limit: Option<Limit>,
        limits: &Limits<'_>,
    ) -> Option<(Boxes<Status>, Option<Limit>)> {
        let variables = self.identity.variables.max(2);
        // Whichever limit came first, the time may be up or the flag be set a moment later.
        let is_awaited = self.options.time.is_some() || self.options.cancel.is_some();
        let is_pressed = limit.is_some_and(|limit| is_awaited || limit == Limit::Solutions);
        let is_long = || {
            state.kept().saturating_mul(variables) > MOST_IN_HASTE.0
                || state.found.cells.count().saturating_mul(variables * variables) > MOST_IN_HASTE.1
        };
        (!(is_pressed && is_long())).then(|| state.finish(self.engine, limits))
    }

    /// Tells the listener the rest, and saves the search as it ended.
    fn conclude(
        &self,
        state: State,
        limit: Option<Limit>,
        limits: &Limits<'_>,
        monitor: Option<Box<Monitor<'_>>>,
        was_complete: bool,
    ) -> Record {
        let (finished, cut_short) = self.finish(&state, limit, limits).unzip();
        let cause = match cut_short.flatten().filter(|_| limit.is_none()) {
            Some(_) => Some(Cause::Unexamined),
            None => state.likely_cause(self.engine, finished.as_ref()),
        };
        let mut record = Record {
            identity: self.identity,
            stats: state.stats,
            cause: cause.map(|cause| explain(cause, self.engine.relations.signature())),
            finished,
            stop: None,
            unsaved: None,
            #[cfg(feature = "plot")]
            scene: crate::report::Scene::of(self.engine),
        };
        if let Some(mut monitor) = monitor {
            // The cells of a covering were all told as they came.
            let has_news = limit.is_none() && !was_complete && goal_of(self.engine) == Goal::Depth;
            monitor.conclude(&state, record.finished.as_ref().filter(|_| has_news));
            #[cfg(feature = "std")]
            if let Some(Err(cause)) = monitor.saver.as_mut().map(|saver| self.save(saver, &state)) {
                record.unsaved = Some(Box::new(self.options.checkpoint_error(cause)));
            }
        }
        record.stop = limit.map(|limit| Stop::new(limit, state));
        record
    }
}
