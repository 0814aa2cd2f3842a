//! What the caller's thread does besides searching: it streams solutions, tells progress and saves.
//!
//! Each is done in two parts. `look` copies what it needs while the search stands still; `tell` calls the
//! user and the disk while other threads go on.

use core::time::Duration;

use super::tasks::{Clock, Limit, Load, Progress, State, Stream, View};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Status};
#[cfg(feature = "std")]
use crate::{
    drive::checkpoint::{Saver, format},
    search::Goal,
};

/// The time between two notices of progress; and the work, where there is no clock.
const PERIOD: (Duration, u64) = (Duration::from_millis(100), 50_000_000);

/// What a listener is told.
pub(crate) enum Notice<'a> {
    Solution(Status, &'a [Interval]),
    Progress(Progress),
}

/// The duties of the caller's thread.
pub(crate) struct Monitor<'a> {
    clock: Clock,
    listener: Option<&'a mut dyn FnMut(Notice<'_>)>,
    /// There is one if anybody wants solutions told or counted.
    stream: Option<Stream>,
    /// The count of the stream at which to stop.
    enough: usize,
    untold: Boxes<Status>,
    /// The last progress, and whether it is still to be told.
    progress: (Progress, bool),
    /// The bar is made only once the search has taken some time.
    #[cfg(feature = "progress-bar")]
    bar: Option<core::cell::OnceCell<super::tasks::Bar>>,
    #[cfg(feature = "std")]
    pub saver: Option<Saver>,
    /// That of the search that is saved.
    #[cfg(feature = "std")]
    pub goal: Goal,
}

impl<'a> Monitor<'a> {
    /// A monitor over a search that goes on from `state`, and is to stop at so many new solutions.
    pub fn new(
        state: &State,
        has_cases: bool,
        listener: Option<&'a mut dyn FnMut(Notice<'_>)>,
        solutions: Option<usize>,
    ) -> Self {
        let stream =
            (listener.is_some() || solutions.is_some()).then(|| Stream::after(&state.found, has_cases));
        let seen = stream.as_ref().map_or(0, |stream| stream.count);
        let (stats, elapsed) = (state.stats, Duration::ZERO);
        Self {
            clock: Clock::start(),
            listener,
            stream,
            enough: solutions.map_or(usize::MAX, |count| seen.saturating_add(count)),
            untold: Boxes::new(state.found.roots.dimension),
            progress: (Progress { done: 0.0, solutions: seen, pending: 0, stats, elapsed }, false),
            #[cfg(feature = "progress-bar")]
            bar: None,
            #[cfg(feature = "std")]
            saver: None,
            #[cfg(feature = "std")]
            goal: Goal::Depth,
        }
    }

    /// Draws a bar as well.
    #[cfg(feature = "progress-bar")]
    pub fn show_bar(&mut self, state: &State, has_cases: bool) {
        self.stream.get_or_insert_with(|| Stream::after(&state.found, has_cases));
        self.bar = Some(core::cell::OnceCell::new());
    }

    /// How many more solutions it takes to stop the search.
    pub fn proofs_wanted(&self) -> usize {
        self.enough.saturating_sub(self.stream.as_ref().map_or(0, |stream| stream.count))
    }

    /// Takes note of what is new, and of all that is due.
    pub fn look(&mut self, view: &View<'_>) {
        if let Some(stream) = &mut self.stream {
            let (untold, is_heard) = (&mut self.untold, self.listener.is_some());
            stream.read(&view.state.found, &mut |status, cell| {
                if is_heard {
                    untold.push(status, cell);
                }
            });
            let last = &self.progress.0;
            let has_worked = !Clock::EXISTS && view.state.stats.work >= last.stats.work + PERIOD.1;
            if has_worked || self.clock.elapsed() >= last.elapsed + PERIOD.0 {
                self.measure(view);
            }
        }
        #[cfg(feature = "std")]
        if let Some(saver) = self.saver.as_mut().filter(|saver| view.abroad.boxes == 0 && saver.is_due()) {
            saver.prepare(view.state.stats.work, &|identity| format::encode(identity, self.goal, view));
        }
    }

    fn measure(&mut self, view: &View<'_>) {
        let left = Load::of(view.tasks()) + view.abroad;
        let done = if left.boxes == 0 { 1.0 } else { (1.0 - left.share).min(1.0 - f64::EPSILON) };
        let progress = Progress {
            // A sum of shares is rounded, differently each time.
            done: done.max(self.progress.0.done),
            solutions: self.stream.as_ref().map_or(0, |stream| stream.count),
            pending: left.boxes,
            stats: view.state.stats,
            elapsed: self.clock.elapsed(),
        };
        self.progress = (progress, true);
    }

    /// Does what `look` found due. Returns the reason to stop, if there is one.
    pub fn tell(&mut self) -> Option<Limit> {
        self.notify();
        // Saving comes second: a crash in between then repeats a solution, where the other order loses one.
        #[cfg(feature = "std")]
        if self.saver.as_mut().is_some_and(|saver| !saver.write_prepared()) {
            return Some(Limit::Checkpoint);
        }
        (self.proofs_wanted() == 0).then_some(Limit::Solutions)
    }

    fn notify(&mut self) {
        let progress = core::mem::take(&mut self.progress.1).then_some(self.progress.0);
        if progress.is_none() && self.untold.count() == 0 {
            return;
        }
        let mut call = || {
            if let Some(listener) = &mut self.listener {
                self.untold.iter().for_each(|(status, cell)| listener(Notice::Solution(status, cell)));
                progress.into_iter().for_each(|progress| listener(Notice::Progress(progress)));
            }
            self.untold.labels.clear();
            self.untold.intervals.clear();
        };
        #[cfg(feature = "progress-bar")]
        if let Some(bar) = &self.bar {
            if let Some(progress) = progress.filter(|progress| progress.elapsed >= PERIOD.0) {
                bar.get_or_init(super::tasks::Bar::new).show(progress.done, &progress);
            }
            if let Some(bar) = bar.get() {
                return bar.hide_during(call);
            }
        }
        call();
    }

    /// Tells the last solutions and the last progress. `finished` holds the report's boxes, if it is this run
    /// that completed the search.
    pub fn conclude(&mut self, state: &State, finished: Option<&Boxes<Status>>) {
        if let Some(stream) = &mut self.stream {
            let untold = &mut self.untold;
            stream.read(&state.found, &mut |status, cell| untold.push(status, cell));
            if let Some(finished) = finished {
                stream.read_finished(finished, &mut |status, cell| untold.push(status, cell));
            }
            self.measure(&View::of(state));
            self.notify();
        }
    }
}
