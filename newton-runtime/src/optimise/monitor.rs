//! What happens between the rounds of an optimisation: reports of progress, and checkpoints.

use core::ops::ControlFlow;
use core::time::Duration;

use super::outcome::{Bracket, Conclusion};
use super::search::BranchAndBound;
#[cfg(feature = "std")]
use crate::drive::checkpoint::{CheckpointError, Identity, Saver, format};
#[cfg(feature = "progress-bar")]
use crate::drive::tasks::Bar;
use crate::drive::tasks::{Clock, Limit, Limits};

/// The time between two reports of progress.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// Those who follow an optimisation.
#[derive(Default)]
pub struct Monitor<'a> {
    /// Hears of each better point, of the progress, and of the end.
    pub listener: Option<&'a mut dyn FnMut(Bracket)>,
    /// Whether to draw a progress bar.
    #[cfg(feature = "progress-bar")]
    pub wants_bar: bool,
    #[cfg(feature = "progress-bar")]
    bar: Option<Bar>,
    #[cfg(feature = "std")]
    saver: Option<Saver>,
}

#[cfg(feature = "std")]
impl Monitor<'_> {
    /// Keeps a search in a file, and makes it go on from that file if it exists. The file is written at once, so
    /// that a path that cannot be written is found before any work is at stake.
    pub(crate) fn keep(
        &mut self,
        search: &mut BranchAndBound<'_>,
        file: (&std::path::Path, Duration),
        of_system: Identity,
    ) -> Result<(), CheckpointError> {
        let identity = super::checkpoint::identity(of_system, search);
        let (saver, bytes) = Saver::open(file, format::OPTIMISATION, identity)?;
        bytes.map_or(Ok(()), |bytes| search.restore(&identity, &bytes))?;
        self.saver = Some(saver);
        self.save(search)
    }

    /// Brings the checkpoint up to date, if there is one.
    pub(crate) fn save(&mut self, search: &BranchAndBound<'_>) -> Result<(), CheckpointError> {
        self.saver
            .as_mut()
            .map_or(Ok(()), |saver| saver.save(search.work(), &|identity| search.encode(identity)))
    }
}

impl Monitor<'_> {
    /// Searches until the gap is closed, cannot be closed, or a limit is met. `threads` is 0 for all cores.
    pub fn run(
        &mut self,
        search: &mut BranchAndBound<'_>,
        limits: &Limits<'_>,
        threads: usize,
    ) -> Conclusion {
        let is_followed = self.listener.is_some();
        #[cfg(feature = "progress-bar")]
        let is_followed = is_followed || self.wants_bar;
        let clock = if is_followed { Clock::start() } else { Clock::STOPPED };
        let (mut told, mut cutoff) = (Duration::ZERO, f64::INFINITY);
        let limit = loop {
            if let ControlFlow::Break(limit) = search.advance(limits, threads) {
                break limit;
            } else if !self.save_if_due(search) {
                break Some(Limit::Checkpoint);
            } else if is_followed
                && (search.known.cutoff < cutoff || clock.elapsed() >= told + REPORT_INTERVAL)
            {
                (told, cutoff) = (clock.elapsed(), search.known.cutoff);
                self.tell(search, told);
            }
        };
        self.tell(search, clock.elapsed());
        search.conclude(limit)
    }

    /// Tells whether the search should go on.
    #[cfg_attr(not(feature = "std"), expect(unused_variables, reason = "there are no files"))]
    fn save_if_due(&mut self, search: &BranchAndBound<'_>) -> bool {
        #[cfg(feature = "std")]
        if let Some(saver) = self.saver.as_mut().filter(|saver| saver.is_due()) {
            saver.prepare(search.work(), &|identity| search.encode(identity));
            return saver.write_prepared();
        }
        true
    }

    fn tell(&mut self, search: &BranchAndBound<'_>, elapsed: Duration) {
        let bracket = search.bracket(elapsed);
        let mut call = || self.listener.iter_mut().for_each(|listener| listener(bracket));
        #[cfg(feature = "progress-bar")]
        if self.wants_bar && elapsed >= REPORT_INTERVAL {
            // The bar shows how many of the digits that are asked for are known.
            let gap = bracket.value.width() / bracket.value.mignitude().max(1.0);
            let bar = self.bar.get_or_insert_with(Bar::new);
            bar.show((gap.ln() / search.settings.gap.clamp(1e-12, 0.1).ln()).clamp(0.0, 1.0), &bracket);
            return bar.hide_during(call);
        }
        call();
    }
}
