//! Puts the boxes that a search has left undecided to the exact methods: far out, at a singularity, or blurred by rounding.

use alloc::vec::Vec;
use core::cell::RefCell;

use newton_symbolic::precise::{self, Findings};
use newton_symbolic::system::System;
use newton_symbolic::{charts, ideal};

use super::group::Group;
use super::{Leave, Unproved};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Interrupted, Meter, Status, intersect, is_inside, meets, widen};
use crate::homotopy::Homotopy;
use crate::prove::existence;
use crate::prove::feasibility::{self, Holds};
use crate::search::Found;
use crate::strategy::Engine;

/// The work of an attempt on one group, and the most that the failures may take together.
const EFFORT: u64 = 20_000_000;
const MOST_WASTED: u64 = 60_000_000;
/// The work of a search in more precision over a long stretch of one variable.
const GREAT_EFFORT: u64 = 600_000_000;
/// The work that each method gets for the far field, in turn.
const FAR_EFFORTS: [u64; 4] = [EFFORT / 8, EFFORT, 3 * EFFORT, 12 * EFFORT];
/// A failure counts as at least this much.
const LEAST_WASTED: u64 = 1_000_000;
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

/// Whether more precision can tell the roots apart. It cannot where each is a path.
pub(crate) fn may_be_refined(engine: Engine<'_>) -> bool {
    let is_thin =
        |index| Some(engine.relations.parameter(index)).is_some_and(|x| x.width() <= 1e-15 * x.magnitude());
    engine.network.is_square() && (0..engine.network.parameters).all(is_thin)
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
fn metered<T>(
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

/// Boxes that hold all solutions, if some are known.
type Cover = Option<Vec<Vec<Interval>>>;

/// The attempts on the undecided boxes of one search.
pub(super) struct Attempts<'a> {
    engine: Engine<'a>,
    system: System,
    sizes: Vec<f64>,
    cover: Cover,
    /// How many of [`FAR_EFFORTS`] have been spent on a cover, and whether counting and elimination may still find one.
    turns: usize,
    may_cover: [bool; 2],
    wasted: u64,
    /// The work of the next search in more precision. It grows with the roots that those find, and falls if they fail.
    effort: u64,
    /// Boxes that hold a solution.
    pub existing: Vec<Vec<Interval>>,
}

impl<'a> Attempts<'a> {
    pub fn new(engine: Engine<'a>, proved: &Found) -> Option<Self> {
        let (system, sizes) = (engine.exact_system()?, sizes(proved));
        Some(Self {
            engine,
            system,
            sizes,
            cover: None,
            wasted: 0,
            effort: EFFORT / 2,
            turns: 0,
            may_cover: [true; 2],
            existing: Vec::new(),
        })
    }

    /// Tries some groups, and the parts of a covering. Returns all cells that are left, if any has changed.
    pub fn settle(
        &mut self,
        cells: &Unproved,
        (groups, covering): (&[Group], &[usize]),
        proved: &mut Found,
        leave: Leave<'_>,
    ) -> Option<Unproved> {
        let (unknown, mut left): (Vec<usize>, Vec<usize>) =
            covering.iter().partition(|&&member| cells.labels[member].0 == Status::Unknown);
        let mut open = Vec::from_iter(
            [unknown].into_iter().chain(groups.iter().rev().map(|group| group.members.clone())),
        );
        // The far field comes first: what fails near a multiple root may use up the work.
        open.sort_by_cached_key(|members| self.is_far(&Group::of(cells, members.clone())));
        let (mut findings, mut has_changed) = (Found::new(cells.dimension), false);
        while let Some(members) = open.pop() {
            let mut group = Group::of(cells, members);
            if group.members.is_empty() || self.wasted > MOST_WASTED {
                left.extend(group.members);
                continue;
            }
            match self.attempt(cells, &group, &mut findings, leave) {
                Ok(true) => has_changed = true,
                Ok(false) if group.members.len() > 1 && !group.is_small(self.engine) => {
                    let other = group.split_off(cells);
                    open.insert(0, group.members);
                    open.insert(0, other);
                }
                result => {
                    self.wasted = if result.is_err() { u64::MAX } else { self.wasted };
                    left.extend(group.members);
                }
            }
        }
        left.iter().for_each(|&member| findings.cells.push(cells.labels[member], cells.get(member)));
        let left = core::mem::replace(&mut findings.cells, Boxes::new(cells.dimension));
        proved.append(&mut findings);
        has_changed.then_some(left)
    }

    fn is_far(&self, group: &Group) -> bool {
        is_far(&group.hull, &self.sizes)
            || (group.is_blurred && group.hull.iter().any(|x| x.mignitude() > 1e9))
    }

    fn refutes(
        &mut self,
        hull: &[Interval],
        least_size: f64,
        effort: u64,
        leave: Leave<'_>,
    ) -> Result<bool, Interrupted> {
        // A variable that is small at the roots may be in small units, or may just happen to be small.
        let sizes = Vec::from_iter(self.sizes.iter().map(|size| size.max(least_size)));
        let (is_refuted, work) = metered(2 * effort, leave, |meter| {
            charts::refutes(&mut self.system, (hull, &sizes), effort, meter)
        })?;
        self.wasted += if is_refuted == Some(true) { 0 } else { work.min(EFFORT / 2) };
        Ok(is_refuted == Some(true))
    }

    /// Tells whether it has put something better in the place of a group.
    fn attempt(
        &mut self,
        cells: &Unproved,
        group: &Group,
        findings: &mut Found,
        leave: Leave<'_>,
    ) -> Result<bool, Interrupted> {
        let (engine, hull) = (self.engine, &group.hull[..]);
        let is_far = self.is_far(group);
        if !is_far && is_singular(engine, hull) && self.refutes(hull, 0.0, EFFORT, leave)? {
            return Ok(true);
        } else if is_far && !precise::is_polynomial(&mut self.system) {
            // It is not known which method will end first, so all take turns, with more work each time.
            for (turn, effort) in FAR_EFFORTS.into_iter().enumerate() {
                let is_new = turn >= self.turns;
                if self.cover.is_none()
                    && (is_new || turn + 1 < FAR_EFFORTS.len())
                    && self.refutes(hull, (turn % 2) as f64, effort, leave)?
                {
                    return Ok(true);
                } else if self.cover.is_none() && is_new {
                    (self.cover, self.turns) = (self.find_cover(effort, leave)?, turn + 1);
                }
            }
            let Some(cover) = &self.cover else { return Ok(false) };
            for (&member, part) in
                group.members.iter().flat_map(|member| cover.iter().map(move |part| (member, part)))
            {
                let mut common = part.clone();
                intersect(&mut common, cells.get(member));
                if !common.iter().any(|x| x.is_empty()) {
                    findings.cells.push((Status::Unknown, false), &common);
                }
            }
            return Ok(true);
        }
        self.wasted += LEAST_WASTED;
        // In several variables, a long covering is a curve.
        if !may_be_refined(engine) || (hull.len() > 1 && !group.is_small(engine)) {
            return Ok(false);
        }
        let searched: Vec<Interval> = hull.iter().map(|&x| widen(x, 0.0)).collect();
        let effort = if hull.len() == 1 && !group.is_small(engine) { GREAT_EFFORT } else { self.effort };
        let (found, work) = metered(GREAT_EFFORT + effort, leave, |meter| {
            precise::roots_in(&mut self.system, &searched, effort, meter)
        })?;
        // What is left of a multiple root may be too narrow for the proofs of existence in doubles.
        let Some(found) = found.flatten().filter(|found| {
            found.cells.is_empty() || (!found.roots.is_empty() && found.cells.len() <= 16 * found.roots.len())
        }) else {
            (self.wasted, self.effort) = (self.wasted + work, (self.effort / 2).max(EFFORT / 8));
            return Ok(false);
        };
        self.wasted -= LEAST_WASTED;
        self.effort = if found.roots.is_empty() { self.effort } else { (4 * self.effort).min(8 * EFFORT) };
        self.existing.extend(take_findings(engine, &mut self.system, (&found, &searched), findings));
        Ok(true)
    }

    /// Boxes that hold all solutions, by counting the roots of polynomials or by elimination.
    fn find_cover(&mut self, effort: u64, leave: Leave<'_>) -> Result<Cover, Interrupted> {
        let Engine { relations, settings, network, homotopy, lanes, .. } = self.engine;
        let domain =
            Vec::from_iter((0..network.variables).map(|variable| settings.domain(relations, variable)));
        let mut count = |meter: &mut Meter<'_>| match homotopy
            .map(|source| Homotopy::to(network, source, lanes, &|_| *meter))
            .transpose()?
            .flatten()
        {
            Some(homotopy) if homotopy.expected_work() > effort => Err(Interrupted),
            homotopy => Ok(homotopy.map(|homotopy| homotopy.cover(meter)).transpose()?.flatten()),
        };
        let mut eliminate = |meter: &mut Meter<'_>| ideal::cover(&mut self.system, &domain, meter);
        let methods: [&mut dyn FnMut(&mut Meter<'_>) -> Result<Cover, _>; 2] = [&mut count, &mut eliminate];
        for (method, may_cover) in methods.into_iter().zip(&mut self.may_cover).filter(|pair| *pair.1) {
            match metered(2 * effort, leave, method)?.0 {
                Some(Some(cover)) if !cover.iter().any(|cell| is_far(cell, &self.sizes)) => {
                    return Ok(Some(cover));
                }
                Some(_) => *may_cover = false,
                None => {}
            }
        }
        Ok(None)
    }
}
