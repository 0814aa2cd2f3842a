//! Puts the groups of undecided boxes to the exact methods: far out, at a singularity, or blurred by rounding.

use alloc::vec::Vec;

use newton_symbolic::system::System;
use newton_symbolic::{charts, ideal, precise};

use super::exact::{
    EFFORT, LEAST_WASTED, MOST_WASTED, around, is_far, is_singular, may_be_refined, metered, sizes,
    take_findings,
};
use super::group::Group;
use super::{Leave, Unproved};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Interrupted, Meter, Status, intersect, widen};
use crate::homotopy::Homotopy;
use crate::search::Found;
use crate::strategy::Engine;

/// The work of a search in more precision over a long stretch of one variable.
const GREAT_EFFORT: u64 = 600_000_000;
/// The work that each method gets for the far field, in turn.
const FAR_EFFORTS: [u64; 4] = [EFFORT / 8, EFFORT, 3 * EFFORT, 12 * EFFORT];

/// Boxes that hold all solutions, if some are known.
type Cover = Option<Vec<Vec<Interval>>>;
type Method<'a> = dyn FnMut(&mut Meter<'_>) -> Result<Cover, Interrupted> + 'a;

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
            let wasted = self.wasted;
            match self.attempt(cells, &group, &mut findings, leave) {
                // The short trials that came before a success are not held against the other groups.
                Ok(true) => (has_changed, self.wasted) = (true, wasted),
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
        let wider = Vec::from_iter(hull.iter().copied().map(around));
        for cell in [&wider, hull].into_iter().filter(|cell| !is_far && is_singular(engine, cell)) {
            if self.refutes(cell, 0.0, EFFORT / 2, leave)? {
                return Ok(true);
            }
        }
        if is_far && !precise::is_polynomial(&mut self.system) {
            // It is not known which method will end first, so all take turns, with more work each time.
            for (turn, effort) in FAR_EFFORTS.into_iter().enumerate() {
                let is_new = turn >= self.turns;
                if self.cover.is_none()
                    && (is_new || turn + 1 < FAR_EFFORTS.len())
                    && self.refutes(&wider, (turn % 2) as f64, effort, leave)?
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
        // In several variables, a long covering of boxes at the tolerance is a curve. Rounding leaves wider ones.
        let is_coarse = |&member: &usize| !Group::of(cells, alloc::vec![member]).fits(engine, |_, _| 0.0);
        if !may_be_refined(engine)
            || (hull.len() > 1 && !group.is_small(engine) && !group.members.iter().any(is_coarse))
        {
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
        let methods: [&mut Method<'_>; 2] = [&mut count, &mut eliminate];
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
