//! When and how a search turns to homotopy continuation.
//!
//! The cost of a homotopy is known beforehand, and that of branch and prune is not. So branch and prune goes first,
//! until it has spent a part of that cost: the less it has achieved, the smaller.
//! Meanwhile the tasks stay as they are, and cover all solutions, until the homotopy has proved that fewer boxes do.

use alloc::vec::Vec;

use super::tasks::{Continuation, Ending, Limit, Limits, State, Task};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Interrupted, Meter, SearchHints, widen};
use crate::homotopy::{Census, Homotopy, RootCount};
use crate::search::{Goal, Header, Stack};
use crate::strategy::Engine;

/// The least and the most that the rest of a search is taken to cost, for each unit that it has spent.
const FORECAST: [f64; 2] = [0.5, 4.0];
/// Progress is slow at first, so what it suggests is divided by this.
const ACCELERATION: f64 = 3.0;
/// While the paths of the total degree are too many, the mixed volume may take the work so far divided by this, in every
/// other generation. That is not counted, since a resumed search repeats it.
const BOUND_SHARE: u64 = 6;
/// The depth that a root's box is given, so that it is no share of the search to speak of.
const DEPTH_OF_ROOTS: u16 = 48;

/// Follows paths for a search whose tasks wait.
pub(super) struct Tracking {
    homotopy: Homotopy,
    /// How many threads are asked for, as `pool::size` takes it.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    threads: usize,
}

impl State {
    /// Decides how a search goes on whose tasks all wait, for at most so much work. Returns what follows the paths, if they
    /// are next. If a limit interrupts it, nothing has changed.
    pub(super) fn decide(
        &mut self,
        engine: Engine<'_>,
        limits: &Limits<'_>,
        (threads, allowance): (usize, u64),
    ) -> Result<Option<Tracking>, Limit> {
        let generation = match self.continuation {
            Continuation::Before(generation) | Continuation::After(generation) => generation,
            _ => self.generation(),
        };
        let must_stop = || limits.interruption().is_some();
        let bounding = |paths_work: u64| {
            let most = match self.continuation {
                Continuation::Before(_) if paths_work <= self.forecast() => 2 * self.forecast(),
                Continuation::Before(_) => self.stats.work / BOUND_SHARE * u64::from(generation % 2),
                _ => u64::MAX,
            };
            Meter::new(most, Some(&must_stop))
        };
        let source = engine.homotopy.filter(|_| !matches!(self.continuation, Continuation::After(_)));
        let homotopy =
            source.map_or(Ok(None), |source| Homotopy::to(engine.network, source, engine.lanes, &bounding));
        limits.interruption().filter(|_| homotopy.is_err()).map_or(Ok(()), Err)?;
        // A path takes less memory than a box.
        let fits = |homotopy: &Homotopy| {
            limits.boxes.1 != Limit::Memory || self.kept() + homotopy.paths <= limits.boxes.0
        };
        let may_track = match (homotopy.map(|homotopy| homotopy.filter(fits)), &self.continuation) {
            (Ok(Some(homotopy)), Continuation::Before(_)) if self.forecast() < homotopy.expected_work() => {
                true
            }
            (Ok(Some(homotopy)), continuation) => {
                if !matches!(continuation, Continuation::Tracking(census) if census.is_of(&homotopy)) {
                    self.continuation = Continuation::Tracking(Census::new(&homotopy).into());
                }
                return Ok(Some(Tracking { homotopy, threads }));
            }
            (homotopy, _) => homotopy.is_err(),
        };
        let goes_on = self.take_shortcut(engine, generation, Meter::new(allowance, Some(&must_stop)));
        let goes_on = goes_on.map_err(|Interrupted| limits.interruption().unwrap_or(Limit::Work))?;
        self.continuation = match () {
            // Later generations do not run in turn.
            () if generation >= SearchHints::EARLY_GENERATIONS => Continuation::Over,
            () if may_track => Continuation::Before(generation + 1),
            () if goes_on => Continuation::After(generation + 1),
            () => Continuation::Over,
        };
        Ok(None)
    }

    /// The latest generation among the tasks.
    fn generation(&self) -> u32 {
        self.tasks.iter().map(|task| task.hints.generation()).max().unwrap_or(0)
    }

    /// Gives the exact methods their turn. Tells whether they want another.
    #[cfg(feature = "std")]
    fn take_shortcut(
        &mut self,
        engine: Engine<'_>,
        generation: u32,
        mut meter: Meter<'_>,
    ) -> Result<bool, Interrupted> {
        let is_wanted = self.may_take_shortcut(engine, generation);
        if is_wanted {
            self.try_exact_methods(engine, generation, &mut meter)?;
            self.stats.work += meter.spent();
        }
        Ok(is_wanted)
    }

    #[cfg(not(feature = "std"))]
    fn take_shortcut(&mut self, _: Engine<'_>, _: u32, _: Meter<'_>) -> Result<bool, Interrupted> {
        Ok(false)
    }

    /// A guess at the work that the tasks will need.
    fn forecast(&self) -> u64 {
        // Integers add up the same in any order.
        const WHOLE: f64 = (1_u64 << 32) as f64;
        let left = self.tasks.iter().map(|task| (task.share.min(1.0) * WHOLE) as u64).sum::<u64>() as f64;
        let odds = left / (WHOLE - left).max(1.0);
        (self.stats.work as f64 * (odds / ACCELERATION).clamp(FORECAST[0], FORECAST[1])) as u64
    }

    /// Gives the real roots to a task. If they are all roots, no other task is needed, and no undecided box.
    fn take_verdict(&mut self, engine: Engine<'_>, RootCount { candidates, is_complete }: RootCount) {
        self.continuation =
            if is_complete { Continuation::Over } else { Continuation::After(self.generation()) };
        if is_complete {
            self.forget_open_boxes();
        }
        self.add_candidates(engine, candidates.iter().map(|((), root)| root));
    }

    /// Drops all that is not yet decided. Other boxes must take its place.
    pub(super) fn forget_open_boxes(&mut self) {
        self.tasks = Default::default();
        let none = Boxes::new(self.found.cells.dimension);
        let cells = core::mem::replace(&mut self.found.cells, none);
        for (label, cell) in cells.iter().filter(|(label, _)| label.0.is_proved()) {
            self.found.cells.push(label, cell);
        }
    }

    /// Gives some boxes to a task. It proves their roots as it would any other, and holds them against the relations as
    /// written.
    pub(super) fn add_candidates<'a>(
        &mut self,
        engine: Engine<'_>,
        candidates: impl Iterator<Item = &'a [Interval]>,
    ) {
        let (variables, mut words) = (engine.network.variables, Vec::new());
        for root in candidates {
            let side = |variable| {
                widen(root[variable], 0.0).intersect(engine.settings.domain(engine.relations, variable))
            };
            if (0..variables).all(|variable| !side(variable).is_empty()) {
                let first = words.len();
                words.resize(first + Stack::stride(variables), 0);
                let header = Header { depth: DEPTH_OF_ROOTS, ..Header::default() };
                Stack::new(&mut words[first..], variables, 0).push(header, side);
            }
        }
        if !words.is_empty() {
            self.tasks.push(Task::new(words, variables, SearchHints::NONE, Goal::Depth));
        }
    }
}

impl Tracking {
    /// Does a time slice of at most so much work.
    pub fn work(&self, state: &mut State, engine: Engine<'_>, limits: &Limits<'_>, allowance: u64) -> Ending {
        let Continuation::Tracking(census) = &mut state.continuation else { return Ending::Done };
        if census.chunks(&self.homotopy).next().is_none() {
            // A checkpoint is known to be stale by its work, so each change must cost some.
            if allowance == 0 {
                return Ending::Stopped(Limit::Work);
            }
            state.stats.work += 1;
            let Some(verdict) = census.turn(&self.homotopy) else { return Ending::Paused };
            state.take_verdict(engine, verdict);
            return Ending::Done;
        }
        #[cfg(feature = "std")]
        if let Some(spent) = self.spread(census, limits, allowance) {
            state.stats.work += spent;
            return Ending::Paused;
        }
        let Some(chunk) = census.chunks(&self.homotopy).next() else { return Ending::Paused };
        let (spent, is_finished) = self.advance(chunk, limits, allowance);
        state.stats.work += spent;
        if is_finished {
            Ending::Paused
        } else {
            Ending::Stopped(limits.interruption().unwrap_or(Limit::Work))
        }
    }

    /// Returns the work that it did on a chunk, and whether that is finished.
    fn advance(&self, chunk: &mut [f64], limits: &Limits<'_>, allowance: u64) -> (u64, bool) {
        let must_stop = || limits.interruption().is_some();
        let mut meter = Meter::new(allowance, Some(&must_stop));
        let is_finished = self.homotopy.advance(chunk, &mut meter).is_ok();
        (meter.spent(), is_finished)
    }

    /// Shares some chunks, and the allowance, among the threads. Returns their work, if they did any.
    #[cfg(feature = "std")]
    fn spread(&self, census: &mut Census, limits: &Limits<'_>, allowance: u64) -> Option<u64> {
        use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
        /// With more, threads wait less for each other, and the monitor longer for its turn.
        const CHUNKS_PER_THREAD: usize = 4;

        let size = if self.threads == 1 { 1 } else { super::pool::size(self.threads, 1) };
        let chunks: Vec<&mut [f64]> = census.chunks(&self.homotopy).take(CHUNKS_PER_THREAD * size).collect();
        let (count, spent) = (chunks.len(), AtomicU64::new(0));
        if size.min(count) < 2 {
            return None;
        }
        let chunks = std::sync::Mutex::new(chunks);
        let work = || {
            while let Some(chunk) = chunks.lock().ok().and_then(|mut chunks| chunks.pop()) {
                spent.fetch_add(self.advance(chunk, limits, allowance / count as u64).0, Relaxed);
            }
        };
        super::pool::with_helpers(size - 1, |scope| {
            scope.into_iter().for_each(|scope| (1..size.min(count)).for_each(|_| scope.spawn(|_| work())));
            work();
        });
        Some(spent.into_inner()).filter(|&spent| spent > 0)
    }
}
