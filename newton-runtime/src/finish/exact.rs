//! Which boxes are for the exact methods, and how the roots that those find enter a report.

use alloc::vec::Vec;
use core::cell::RefCell;

use newton_symbolic::precise::{self, Findings};
use newton_symbolic::system::System;

use super::Leave;
use crate::arithmetic::Interval;
use crate::context::{Interrupted, Meter, Status, intersect, is_inside, meets};
use crate::prove::existence;
use crate::prove::feasibility::{self, Holds};
use crate::search::Found;
use crate::strategy::Engine;

/// The work of an attempt on one group, and the most that the failures may take together.
pub(super) const EFFORT: u64 = 20_000_000;
pub(super) const MOST_WASTED: u64 = 60_000_000;
/// A failure counts as at least this much.
pub(super) const LEAST_WASTED: u64 = 1_000_000;
/// A variable is far out beyond so many times its size at the roots.
const FAR: f64 = 1e4;
/// A root is refined further if it is wider than this share of itself, and than the tolerance.
const ROUGH: f64 = 1e-12;

/// For each variable, its greatest size at the roots so far, or 1 if that says nothing.
pub(crate) fn sizes(found: &Found) -> Vec<f64> {
    let size =
        |variable: usize| found.roots.iter().map(|(_, root)| root[variable].magnitude()).fold(0.0, f64::max);
    let size = |variable| Some(size(variable)).filter(|&size| size > 1e-3).unwrap_or(1.0);
    (0..found.roots.dimension).map(size).collect()
}

/// Whether a box reaches far beyond the sizes, over orders of magnitude.
pub(crate) fn is_far(cell: &[Interval], sizes: &[f64]) -> bool {
    cell.iter().zip(sizes).any(|(x, size)| x.magnitude() > FAR * size.max(1.0) && x.width() > x.mignitude())
}

/// Whether some relation may have a pole, a gap or a jump on a box, or overflows there.
pub(crate) fn is_singular(engine: Engine<'_>, cell: &[Interval]) -> bool {
    let mut values =
        (0..engine.relations.signature().senses.len()).map(|relation| engine.relations.value(relation, cell));
    values.any(|value| !value.continuous || !value.range.is_bounded() || value.range.magnitude() < 1e-290)
}

/// A little more than an interval. Rounding blurs the boxes beside a singularity too, and a chart at it refutes those.
pub(crate) fn around(x: Interval) -> Interval {
    let near = if x.magnitude() < 1e-7 { x.hull(Interval::ZERO) } else { x };
    near + Interval::UNIT * (1e-7 * near.mignitude())
}

/// Whether more precision can tell the roots apart. It cannot where each is a path.
pub(crate) fn may_be_refined(engine: Engine<'_>) -> bool {
    let mut parameters = (0..engine.network.parameters).map(|index| engine.relations.parameter(index));
    engine.network.is_square() && parameters.all(|x| x.width() <= 1e-15 * x.magnitude())
}

/// Adds what the exact methods have found in a box to `found`, and returns the boxes that are only known to hold a solution.
pub(crate) fn take_findings(
    engine: Engine<'_>,
    system: &mut System,
    (findings, searched): (&Findings, &[Interval]),
    found: &mut Found,
) -> Vec<Vec<Interval>> {
    let (Engine { relations, settings, .. }, mut existing) = (engine, Vec::new());
    let may_be_undefined = precise::is_polynomial(system);
    let mut leave_open = |cell: &[Interval]| {
        let mut cell = cell.to_vec();
        intersect(&mut cell, searched);
        cell.iter_mut()
            .enumerate()
            .for_each(|(variable, x)| *x = x.intersect(settings.domain(relations, variable)));
        if !cell.iter().any(|x| x.is_empty()) {
            found.cells.push((Status::Unknown, false), &cell);
        }
    };
    findings.cells.iter().for_each(|cell| leave_open(cell));
    for [root, region] in &findings.roots {
        // Between floats, a root is alone in its own box if no other finding reaches that.
        let all = || findings.roots.iter().map(|other| &other[0]).chain(&findings.cells);
        let is_alone = || is_inside(root, searched) && all().filter(|other| meets(other, root)).count() == 1;
        let region = if is_inside(root, region) { Some(region) } else { is_alone().then_some(root) };
        let is_defined = !may_be_undefined || feasibility::are_defined(relations, &[], root);
        let Some(region) = region.filter(|_| is_defined) else {
            leave_open(root);
            let is_solution =
                is_defined && feasibility::is_feasible(relations, settings, root) == Holds::Everywhere;
            existing.extend(is_solution.then(|| root.clone()));
            continue;
        };
        let mut root = root.clone();
        let mut status = feasibility::root_status(relations, settings, &mut root, &mut region.clone());
        if status == Some(Status::Borderline) {
            status = existence::root_status(relations, settings, &mut root, region);
        }
        if !root.iter().any(|x| x.is_empty()) {
            found.roots.push(status, &root);
            found.regions.push((), region);
        }
    }
    existing
}

/// Runs a method under a limit of its own. Gives `None` if that is met, and an error if leave is refused.
pub(super) fn metered<T>(
    limit: u64,
    leave: Leave<'_>,
    method: impl FnOnce(&mut Meter<'_>) -> Result<T, Interrupted>,
) -> Result<(Option<T>, u64), Interrupted> {
    let leave = RefCell::new(leave);
    let must_stop = || !leave.borrow_mut()(20_000);
    let mut meter = Meter::new(limit, Some(&must_stop));
    let result = method(&mut meter).ok();
    if result.is_none() && must_stop() { Err(Interrupted) } else { Ok((result, meter.spent())) }
}

fn is_rough(engine: Engine<'_>, (status, root): (Option<Status>, &[Interval])) -> bool {
    let is_wide = |(variable, &x): (usize, &Interval)| {
        x.sup() - x.inf() > engine.settings.enough_for(variable, x).max(ROUGH * x.magnitude())
    };
    status.is_some() && root.iter().enumerate().any(is_wide)
}

/// The findings with each root narrowed that rounding has kept wide, if there is one.
pub(super) fn refine_roots(engine: Engine<'_>, found: &Found, leave: Leave<'_>) -> Option<Found> {
    (found.roots.iter().any(|root| is_rough(engine, root)) && may_be_refined(engine)).then_some(())?;
    let (mut system, mut refined, mut wasted) = (engine.exact_system()?, found.clone(), 0);
    for (place, (_, root)) in found.roots.iter().enumerate().filter(|root| is_rough(engine, root.1)) {
        let Ok((findings, work)) =
            metered(4 * EFFORT, leave, |meter| precise::roots_in(&mut system, root, EFFORT, meter))
        else {
            break;
        };
        // Where the equations are defined, the root is in some finding that meets its box.
        let findings = findings.flatten().filter(|_| feasibility::are_defined(engine.relations, &[], root));
        let all = findings.iter().flat_map(|all| all.roots.iter().map(|root| &root[0]).chain(&all.cells));
        match all.filter(|other| meets(other, root)).collect::<Vec<_>>()[..] {
            [only] => intersect(&mut refined.roots.intervals[place * root.len()..][..root.len()], only),
            _ if wasted > MOST_WASTED => break,
            _ => wasted += work.max(LEAST_WASTED),
        }
    }
    Some(refined)
}
