//! When a long search turns to the exact methods, and what it does with their results.
//!
//! They are tried between two generations of tasks, each for a share of the work so far. One that fails changes nothing.

use alloc::vec::Vec;

use newton_symbolic::system::System;
use newton_symbolic::{charts, ideal, precise};

use super::tasks::{QUOTA, State};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Interrupted, Meter, SearchHints, Status, intersect, join};
use crate::finish::exact::{is_far, may_be_refined, sizes, take_findings};
use crate::strategy::Engine;

/// A search in up to so many variables is watched for undecided boxes, until this generation.
const MOST_BLURRED: (usize, u32) = (10, 7);
/// With bounds, the far field is left to the search until this generation.
const FIRST_WITH_BOUNDS: u32 = 5;
/// A search in that few variables that is still open in this generation may be ill-conditioned, with no box undecided
/// yet. Elimination gets a short trial then.
const TRIAL_OF_ELIMINATION: u32 = 5;
/// Taylor forms get a short trial on the whole of a search until the first work, and a long one after the second.
const MOST_FOR_TRIAL: u64 = 8_000_000;
const LEAST_FOR_SERIES: u64 = 100_000_000;

/// Runs a method for at most so much work, which is counted. It gives `None` if that is too little.
fn limited<T>(
    most: u64,
    meter: &mut Meter<'_>,
    method: impl FnOnce(&mut Meter<'_>) -> Result<T, Interrupted>,
) -> Result<Option<T>, Interrupted> {
    // The whole must be allowed, so that the result does not depend on the limit on work.
    let outer = *meter;
    { outer }.spend(most)?;
    let must_stop = || outer.is_interrupted();
    let mut own = Meter::new(most, Some(&must_stop));
    let result = method(&mut own).ok();
    if result.is_none() && must_stop() {
        return Err(Interrupted);
    }
    meter.charge(own.spent() as usize);
    Ok(result)
}

impl State {
    /// A box that holds all that is not yet decided.
    fn open_hull(&self) -> Vec<Interval> {
        let mut hull = alloc::vec![Interval::EMPTY; self.found.cells.dimension];
        for entry in self.tasks.iter().flat_map(|task| task.entries()) {
            hull.iter_mut().zip(entry.intervals()).for_each(|(hull, x)| *hull = hull.hull(x));
        }
        self.found
            .cells
            .iter()
            .filter(|(label, _)| label.0 == Status::Unknown)
            .for_each(|(_, cell)| join(&mut hull, cell));
        hull
    }

    /// Whether the exact methods may have something to do in this generation or a later one.
    pub(super) fn may_take_shortcut(&self, engine: Engine<'_>, generation: u32) -> bool {
        let variables = engine.network.variables;
        let may_be_blurred =
            variables <= MOST_BLURRED.0 && (generation < MOST_BLURRED.1 || self.is_blurred(engine));
        engine.exact_text.is_some()
            && (variables == 1 || may_be_blurred || is_far(&self.open_hull(), &sizes(&self.found)))
    }

    /// Whether so many boxes are undecided that rounding may be what keeps the search from ending.
    fn is_blurred(&self, engine: Engine<'_>) -> bool {
        self.found.cells.count() >= 16 && may_be_refined(engine)
    }

    /// Gives the exact methods their turn, if they have one in this generation. None runs after one has changed the search,
    /// so an interruption changes nothing.
    pub(super) fn try_exact_methods(
        &mut self,
        engine: Engine<'_>,
        generation: u32,
        meter: &mut Meter<'_>,
    ) -> Result<(), Interrupted> {
        let (hull, sizes) = (self.open_hull(), sizes(&self.found));
        let is_unbounded = hull.iter().any(|x| !x.is_bounded());
        let looks_far =
            generation % 2 == 1 && is_far(&hull, &sizes) && (is_unbounded || generation >= FIRST_WITH_BOUNDS);
        let is_blurred = generation % 2 == 1 && hull.len() <= MOST_BLURRED.0 && self.is_blurred(engine);
        let is_scalar = hull.len() == 1 && may_be_refined(engine);
        let is_trial = generation == TRIAL_OF_ELIMINATION && hull.len() <= MOST_BLURRED.0;
        let Some(mut system) =
            (looks_far || is_blurred || is_scalar || is_trial).then(|| engine.exact_system()).flatten()
        else {
            return Ok(());
        };
        let effort = self.stats.work.min(QUOTA.0 << generation.min(SearchHints::EARLY_GENERATIONS));
        if is_scalar && self.solve_precisely(engine, &mut system, &hull, effort, meter)? {
            return Ok(());
        }
        if looks_far || is_blurred || is_trial {
            let effort = match () {
                () if is_unbounded => effort,
                () if is_blurred => effort / 4,
                () if looks_far => effort / 16,
                () => effort / 128,
            };
            if let Some(cover) =
                limited(4 * effort, meter, |meter| ideal::cover(&mut system, &hull, meter))?.flatten()
                && !cover.iter().any(|cell| is_far(cell, &sizes))
            {
                self.forget_open_boxes();
                self.add_candidates(engine, cover.iter().map(Vec::as_slice));
                return Ok(());
            } else if looks_far
                && let Some(bound) = limited(2 * effort, meter, |meter| {
                    charts::bound(&mut system, (&hull, &sizes), effort, meter)
                })?
            {
                self.clip_open_boxes(&bound);
                return Ok(());
            }
        }
        // The boxes of a curve are undecided too, so this is not tried again with more work.
        if is_blurred && !is_scalar && !is_unbounded && generation == 1 {
            self.solve_precisely(engine, &mut system, &hull, effort, meter)?;
        }
        Ok(())
    }

    /// Ends a search whose open boxes lie in `hull` in more precision, if that leaves nothing open.
    fn solve_precisely(
        &mut self,
        engine: Engine<'_>,
        system: &mut System,
        hull: &[Interval],
        effort: u64,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        let effort = match () {
            () if precise::is_polynomial(system) => 512 * effort,
            () if hull.len() > 1 => effort / 2,
            () if self.is_blurred(engine) && effort >= LEAST_FOR_SERIES => 16 * effort,
            () if effort <= MOST_FOR_TRIAL => effort / 2,
            () => return Ok(false),
        };
        let findings =
            limited(2 * effort, meter, |meter| precise::roots_in(system, hull, effort, meter))?.flatten();
        let Some(findings) = findings.filter(|findings| findings.cells.is_empty()) else { return Ok(false) };
        self.forget_open_boxes();
        take_findings(engine, system, (&findings, hull), &mut self.found);
        Ok(true)
    }

    /// Narrows all that is not yet decided to a box that holds its solutions.
    fn clip_open_boxes(&mut self, bound: &[Interval]) {
        let mut cells = Boxes::new(bound.len());
        for (label, cell) in self.found.cells.iter() {
            let mut cell = cell.to_vec();
            intersect(&mut cell, if label.0 == Status::Unknown { bound } else { &[] });
            if !cell.iter().any(|x| x.is_empty()) {
                cells.push(label, &cell);
            }
        }
        self.found.cells = cells;
        for mut task in core::mem::take(&mut self.tasks).iter().cloned() {
            task.narrow(&mut |cell| intersect(cell, bound));
            self.tasks.extend((task.boxes > 0).then_some(task));
        }
    }
}
