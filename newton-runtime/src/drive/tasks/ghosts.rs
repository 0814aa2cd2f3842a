//! Rids a task of its boxes at a pole, a seam or a zero over zero that hold no solution. Left there, each such place
//! would be split down to the tolerance, and in a system of several blocks each of its boxes would be searched anew.

use alloc::vec::Vec;

use newton_symbolic::charts;

use super::Task;
use crate::arithmetic::Interval;
use crate::context::{Meter, Place, join};
use crate::finish::exact::{around, is_singular};
use crate::search::{Continuum, far_direction};
use crate::strategy::Engine;

/// The work that one box gets, and the most that the failures take: in a task by depth, and in one by breadth.
const EFFORT: [u64; 2] = [1_000_000, 200_000];
/// The most work on one task. It cannot be interrupted, and is paid for later.
const MOST_WORK: u64 = 20_000_000;
/// The most boxes that are tried as one.
const LONGEST_RUN: usize = 32;

impl Task {
    /// Drops the boxes that charts refute, if the task has come upon undecided ones.
    pub(super) fn drop_ghosts(&mut self, engine: Engine<'_>) {
        let has_met = [Place::UNDECIDED, Place::REFINEMENT].iter().any(|&place| self.hints.get(place) > 0)
            || self.hints.continuum() != Continuum::Unseen;
        if !has_met || engine.exact_text.is_none() || engine.relations.signature().total {
            return;
        }
        let (effort, sizes) =
            (EFFORT[usize::from(self.priority > 0.0)], alloc::vec![f64::INFINITY; self.variables]);
        let mut open = Vec::from_iter(
            self.entries().map(|entry| Vec::from_iter(entry.intervals().map(around))).enumerate(),
        );
        open.retain(|(_, cell)| {
            far_direction(engine.relations, engine.settings, cell.iter().copied()).is_none()
                && is_singular(engine, cell)
        });
        let Some(mut system) = open.first().and_then(|_| engine.exact_system()) else { return };
        // The newest boxes lie together, so they are taken in runs, which grow while they are refuted.
        let (mut is_ghost, mut run, mut spent, mut wasted) = (alloc::vec![false; self.boxes], 4, 0, 0_u64);
        while !open.is_empty() && spent < MOST_WORK && wasted < 4 * effort {
            let (first, meter) = (open.len().saturating_sub(run), &mut Meter::new(2 * effort, None));
            let mut hull = open[first].1.clone();
            open[first..].iter().for_each(|(_, cell)| join(&mut hull, cell));
            if charts::refutes(&mut system, (&hull, &sizes), effort, meter) == Ok(true) {
                open.drain(first..).for_each(|(place, _)| is_ghost[place] = true);
                // Each success pays for part of a failure, so the work goes on for as long as it drops boxes.
                (run, wasted) = ((2 * run).min(LONGEST_RUN), wasted.saturating_sub(effort / 2));
            } else {
                open.truncate(if first + 1 == open.len() { first } else { open.len() });
                (run, wasted) = (run.div_ceil(4), wasted + meter.spent().max(effort / 8));
            }
            spent += meter.spent();
        }
        self.narrow(&mut |cell| {
            if is_ghost.pop() == Some(true) {
                cell.fill(Interval::EMPTY);
            }
        });
        *self.hints.at(Place::OWED) = self.hints.get(Place::OWED).saturating_add(spent as u32);
    }
}
