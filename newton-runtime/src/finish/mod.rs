//! Turns the findings of a search into the boxes of a report: each root once, each small group as one
//! box with what can be proved of it, and all in order.
//!
//! The result depends on which findings there are, not on their order.

#[cfg(feature = "std")]
mod attempts;
pub mod cause;
pub(crate) mod certify;
#[cfg(feature = "std")]
pub(crate) mod exact;
mod group;
mod hull;
mod kinds;
mod order;
mod overlap;
mod quick;
mod roots;
mod tree;

use alloc::vec::Vec;

use crate::arithmetic::Interval;
use crate::context::{Boxes, Status, is_inside, join, meets};
use crate::prove::existence;
use crate::prove::feasibility::{self, Holds};
use crate::search::{Entry, Found, Goal};
use crate::strategy::{Engine, Probe};
use group::Group;
pub(crate) use overlap::without;
pub(crate) use quick::finish_quickly;
use roots::Regions;
use tree::Tree;

/// At most this many boxes are each given a proof here, or gathered after a limit has stopped the search.
const MOST_EXAMINED: usize = 20_000;

/// Boxes that are no proved roots, each with whether something other than the tolerance set its size.
type Unproved = Boxes<(Status, bool)>;

/// The proofs on one box cost about so many evaluations of the relations.
const PASSES_TO_EXAMINE: u64 = 100;

/// Asks for leave to do some work. Without it, undecided boxes are reported as they are.
pub type Leave<'a> = &'a mut dyn FnMut(u64) -> bool;

/// The boxes to report, when those of `waiting` are still to search.
pub fn finish(
    engine: Engine<'_>,
    found: &Found,
    waiting: &mut dyn Iterator<Item = Entry<'_>>,
    leave: Leave<'_>,
) -> Boxes<Status> {
    let (finished, has_moved) = kinds::tidy(engine.relations, merge(engine, found, waiting, leave));
    if has_moved { sorted(&finished) } else { finished }
}

fn merge(
    engine: Engine<'_>,
    found: &Found,
    waiting: &mut dyn Iterator<Item = Entry<'_>>,
    leave: Leave<'_>,
) -> Boxes<Status> {
    #[cfg(feature = "std")]
    let refined = exact::refine_roots(engine, found, leave);
    #[cfg(feature = "std")]
    let found = refined.as_ref().unwrap_or(found);
    let mut finished = Boxes::new(found.roots.dimension);
    finished.labels.reserve(found.count());
    finished.intervals.reserve(found.count() * finished.dimension);
    if found.cells.count() == 0 {
        roots::report(Some(engine.relations), found, &mut finished);
        return finished;
    } else if engine.network.equations < engine.network.variables {
        finish_region(engine, &found.cells, &mut finished);
        return finished;
    }
    let mut pending = Boxes::new(finished.dimension);
    for entry in waiting {
        pending.labels.push(());
        pending.intervals.extend(entry.intervals());
    }
    finish_points(engine, found, &pending, &mut finished, leave);
    sorted(&finished)
}

fn sorted(finished: &Boxes<Status>) -> Boxes<Status> {
    let mut sorted = Boxes::new(finished.dimension);
    order::for_each_group(finished, |group| {
        group.iter().for_each(|&k| sorted.push(finished.labels[k], finished.get(k)));
    });
    sorted
}

/// A curve, a surface or a region stays a covering. Only the boxes around an isolated point become one.
fn finish_region(engine: Engine<'_>, cells: &Unproved, finished: &mut Boxes<Status>) {
    order::for_each_group(cells, |group| {
        let whole = Group::of(cells, group.to_vec());
        let has = |status: Status| group.iter().any(|&member| cells.labels[member].0 == status);
        if group.len() > 1 && !has(Status::Inner) && whole.fits(engine, |_, _| 0.0) {
            return finished
                .push(if has(Status::Exists) { Status::Exists } else { Status::Unknown }, &whole.hull);
        }
        add_covering(cells, group, finished);
    });
}

/// Adds a sorted group of cells. Both sides of a cut may shrink to the same box, which is added once.
fn add_covering(cells: &Unproved, group: &[usize], finished: &mut Boxes<Status>) {
    for same in group.chunk_by(|&a, &b| cells.get(a) == cells.get(b)) {
        let has = |status: &Status| same.iter().any(|&member| cells.labels[member].0 == *status);
        let status = [Status::Inner, Status::Exists].into_iter().find(has);
        finished.push(status.unwrap_or(Status::Unknown), cells.get(same[0]));
    }
}

/// Reports a system with at least as many equations as variables, whose solutions are mostly isolated.
fn finish_points(
    engine: Engine<'_>,
    found: &Found,
    pending: &Boxes<()>,
    finished: &mut Boxes<Status>,
    leave: Leave<'_>,
) {
    let Engine { relations, settings, .. } = engine;
    let (mut proved, examination) = (Found::new(finished.dimension), examination_work(engine));
    (proved.roots, proved.regions) = (found.roots.clone(), found.regions.clone());
    let apart = overlap::apart_from_inner(&found.cells);
    let cells = apart.as_ref().unwrap_or(&found.cells);
    let mut cells = outside_regions(engine, &proved, cells, 0..cells.count());
    let (mut groups, mut covering) = (Vec::new(), (0..cells.count()).collect());
    if pending.count() == 0 || cells.count() <= MOST_EXAMINED {
        (groups, covering) = group::gather(engine, &cells, leave);
    }
    if groups.len() <= MOST_EXAMINED && prove_roots(engine, &mut groups, &mut proved, leave) {
        let left = groups.iter().flat_map(|group| &group.members).chain(&covering);
        cells = outside_regions(engine, &proved, &cells, left.copied());
        (groups, covering) = group::gather(engine, &cells, leave);
    }
    #[cfg_attr(not(feature = "std"), expect(unused_mut, reason = "only the exact methods find any"))]
    let mut existing: Vec<Vec<Interval>> = Vec::new();
    #[cfg(feature = "std")]
    if pending.count() == 0
        && groups.len() + covering.len() > 0
        && let Some(mut attempts) = attempts::Attempts::new(engine, &proved)
    {
        // What is left far out may be narrow enough for more precision.
        for _ in 0..2 {
            let Some(left) = attempts.settle(&cells, (&groups, &covering), &mut proved, leave) else { break };
            cells = outside_regions(engine, &proved, &left, 0..left.count());
            (groups, covering) = group::gather(engine, &cells, leave);
        }
        existing = attempts.existing;
    }

    roots::report(Some(relations), &proved, finished);
    for &member in &covering {
        let (mut status, mut cell) = (cells.labels[member].0, cells.get(member).to_vec());
        if status == Status::Unknown && covering.len() <= MOST_EXAMINED && leave(examination) {
            status = existence::cell_status(relations, settings, &mut cell);
        }
        finished.push(status, &cell);
    }
    if groups.is_empty() {
        return;
    }
    let (first, hulls) = (finished.count(), hulls(&groups, &cells, &proved, finished));
    hulls.iter().for_each(|hull| finished.push(Status::Unknown, hull));
    let (tree, pending) = (Tree::new(finished), Tree::new(pending));
    #[cfg(feature = "std")]
    let seamless = engine.seamless();
    #[cfg(feature = "std")]
    let engine = seamless.as_ref().map_or(engine, |relations| Engine { relations, ..engine });
    let decide = |own: usize| {
        let is_clear =
            |x: &[Interval]| tree.meeting(x).iter().all(|&k| k == own) && pending.meeting(x).is_empty();
        match leave(examination) {
            _ if existing.iter().any(|solution| is_inside(solution, finished.get(own))) => {
                (Status::Exists, finished.get(own).to_vec())
            }
            true => hull::decide(engine, finished.get(own), &is_clear),
            false => (Status::Unknown, finished.get(own).to_vec()),
        }
    };
    if hulls.len() <= MOST_EXAMINED {
        let decided: Vec<_> = (first..finished.count()).map(decide).collect();
        finished.labels.truncate(first);
        finished.intervals.truncate(first * finished.dimension);
        decided.iter().for_each(|(status, cell)| finished.push(*status, cell));
    }
}

fn examination_work(engine: Engine<'_>) -> u64 {
    PASSES_TO_EXAMINE * engine.network.written_work()
}

/// What is left of some cells outside the regions of the roots.
fn outside_regions(
    engine: Engine<'_>,
    proved: &Found,
    cells: &Unproved,
    members: impl Iterator<Item = usize>,
) -> Unproved {
    let (regions, mut left) = (Regions::new(proved), Boxes::new(cells.dimension));
    for member in members {
        let (label, cell) = (cells.labels[member], cells.get(member));
        let Some(mut pieces) = regions.subtract_from(cell) else {
            left.push(label, cell);
            continue;
        };
        // A piece on which some relation holds nowhere has no solution.
        pieces
            .retain(|piece| feasibility::relations_hold(engine.relations, piece, |_| true) != Holds::Nowhere);
        pieces.iter().for_each(|piece| left.push(label, piece));
    }
    left
}

/// Takes out the groups that hold at most one root, which is then in `proved`. Tells whether there are any.
fn prove_roots(engine: Engine<'_>, groups: &mut Vec<Group>, proved: &mut Found, leave: Leave<'_>) -> bool {
    let (count, regions, mut probe) = (groups.len(), Regions::new(proved), Probe::new(engine));
    if !engine.network.is_square() {
        return false;
    }
    groups.retain(|group| !regions.absorb(engine.relations, &group.hull));
    groups.retain(|group| {
        let found = leave(examination_work(engine) / 4).then(|| probe.roots_in(&group.hull, Goal::Prove));
        let Some(found) = found.flatten() else { return true };
        found.roots.iter().for_each(|(status, root)| proved.roots.push(status, root));
        found.regions.iter().for_each(|((), region)| proved.regions.push((), region));
        false
    });
    groups.len() < count
}

/// The box of each group. One that would overlap a proved box is cut into the parts around that.
fn hulls(groups: &[Group], cells: &Unproved, proved: &Found, finished: &Boxes<Status>) -> Vec<Vec<Interval>> {
    let (regions, tree, mut hulls) = (Regions::new(proved), Tree::new(finished), Vec::new());
    for Group { members, hull, .. } in groups {
        let overlaps =
            |x: &[Interval]| tree.meeting(x).iter().any(|&k| finished.labels[k] != Status::Unknown);
        let parts = overlaps(hull).then(|| regions.subtract_from(hull)).flatten();
        for part in parts.unwrap_or_else(|| alloc::vec![hull.clone()]) {
            let shares = members.iter().map(|&member| cells.get(member)).filter(|cell| meets(cell, &part));
            let shares =
                shares.map(|cell| cell.iter().zip(&part).map(|(a, &b)| a.intersect(b)).collect::<Vec<_>>());
            let tight = shares.clone().reduce(|mut hull, share| {
                join(&mut hull, &share);
                hull
            });
            match tight {
                Some(tight) if overlaps(&tight) => hulls.extend(shares),
                tight => hulls.extend(tight),
            }
        }
    }
    hulls
}
