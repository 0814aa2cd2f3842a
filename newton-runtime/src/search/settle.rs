//! The end of a step: what becomes of each box that pruning and proving have left.

use super::call::{Goal, Work};
use super::cases;
use super::heuristics::budget::Budget;
use super::heuristics::decision::{self, Decision, Standing};
use super::heuristics::horizon;
use super::stack::Header;
use super::state::{Fates, Search};
use crate::arithmetic::{Lanes, MOST_LANES, Slice};
use crate::context::{Context, HAS_HEAP, Place, Problem, Status, lanes_in};
use crate::prove::feasibility::{self, Holds};

/// The network may be defined where the relations are not, so they are asked about a box at every so many depths.
/// They cost far more than the network, and once they have refuted a box they are asked about each.
const ASKING_PERIOD: u16 = 7;

/// About how often the relations as written are evaluated to tell whether splitting has stalled, and to look for a
/// solution in a box of a covering.
const STALL_PASSES: u64 = 8;
const COVERING_PASSES: u64 = 16;

/// Notes the work of so many evaluations of the relations as written.
#[inline(always)]
fn owe<L>(passes: u64, context: &mut Context<'_, L>) {
    if HAS_HEAP {
        let (work, owed) = (context.problem.network.written_work(), context.counters.hints.at(Place::OWED));
        *owed = owed.saturating_add((passes * work).min(u32::MAX.into()) as u32);
    }
}

impl<L: Lanes> Search<'_, L> {
    /// The last part of a step: hands over what is finished, and puts the rest back.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn settle(&mut self, fates: Fates, context: &mut Context<'_, L>, work: &mut Work<'_>) {
        self.take_roots(fates, context, work);
        if self.headers.iter().all(|header| header.fine_depth == 0) {
            Budget::of(&mut context.counters.hints).restore();
        }

        let (mut splitting, mut fine) = (0, 0);
        for lane in lanes_in(self.batch.alive & !fates.proved) {
            let (header, bit) = (Slice(&self.headers)[lane], 1 << lane);
            let may_split = !matches!(work.goal, Goal::Contract | Goal::Prove) && fates.small & bit == 0;
            if cases::are_taken(context.problem)
                && may_split
                && let Some(sides) = cases::split(context.problem.network, header)
            {
                sides
                    .into_iter()
                    .for_each(|side| work.stack.push(side, |variable| self.batch.slots.lane(variable, lane)));
                context.counters.stats.branches += 1;
                continue;
            } else if self.batch.shrinking & !fates.blurred & bit != 0 && work.goal != Goal::Prove {
                work.stack.push(header, |variable| self.batch.slots.lane(variable, lane));
                continue;
            }
            match self.decide(lane, fates, context, work) {
                Decision::Report => {}
                _ if self.is_beyond_horizon(lane, context, work.goal) => {
                    self.batch.slots.copy_lane(lane, &mut self.cell);
                    work.findings.cell(Status::Unknown, &self.cell, true);
                }
                Decision::Cut(variable, point) => {
                    self.cut(variable, point, header, work);
                    context.counters.stats.branches += 1;
                }
                Decision::Split => splitting |= bit,
                Decision::SplitBelowTolerance => (splitting, fine) = (splitting | bit, fine | bit),
            }
        }
        if splitting != 0 {
            self.split(splitting, fine, context, work);
        }
    }

    /// A region needs no horizon: it is searched by breadth, so a limit leaves its whole shape.
    fn is_beyond_horizon(&self, lane: usize, context: &mut Context<'_, L>, goal: Goal) -> bool {
        let cell = (0..self.cell.len()).map(|variable| self.batch.slots.lane(variable, lane));
        let is_region = context.problem.network.equations < self.cell.len();
        HAS_HEAP
            && (goal == Goal::Depth || (goal == Goal::Breadth && !is_region))
            && horizon::is_beyond(context.problem, cell, &mut context.counters.hints)
    }

    /// What becomes of the box in a lane. One that is excluded or handed over here counts as reported.
    #[inline(always)]
    fn decide(
        &mut self,
        lane: usize,
        fates: Fates,
        context: &mut Context<'_, L>,
        work: &mut Work<'_>,
    ) -> Decision {
        let (problem, network) = (context.problem, context.problem.network);
        let mut standing = Standing {
            header: Slice(&self.headers)[lane],
            is_small: fates.small & 1 << lane != 0,
            is_blurred: fates.blurred & 1 << lane != 0,
            may_split: !matches!(work.goal, Goal::Contract | Goal::Prove),
            is_region: network.equations < network.variables,
            has_wide_parameters: self.has_wide_parameters,
        };
        let is_asked =
            !problem.relations.signature().total && standing.header.depth.is_multiple_of(ASKING_PERIOD);
        let is_plain = !is_asked && !standing.is_region && !self.has_wide_parameters;
        if is_plain && !standing.is_last() && !Budget::of(&mut context.counters.hints).is_alert() {
            return Decision::Split;
        }
        self.batch.slots.copy_lane(lane, &mut self.cell);
        owe(1, context);
        if self.classify(standing, problem, Budget::of(&mut context.counters.hints), work) {
            return Decision::Report;
        }
        standing.is_blurred = standing.is_blurred || self.is_dominated(standing, context);
        if !standing.is_region && (standing.is_small || Budget::of(&mut context.counters.hints).is_alert()) {
            owe(STALL_PASSES, context);
        }
        let mut budget = Budget::of(&mut context.counters.hints);
        let boxes = (&self.cell[..], &mut self.point[..]);
        let decision =
            decision::detect_stall(problem.relations, problem.settings, boxes, &mut standing, &mut budget)
                .unwrap_or_else(|| decision::choose_split(standing, work.goal, network.is_square(), budget));
        if let Decision::Report = decision {
            let is_covering = standing.is_region && network.equations > 0 && standing.may_split;
            let status =
                if is_covering { self.storage.cell_status(problem, &mut self.cell) } else { Status::Unknown };
            owe(if is_covering { COVERING_PASSES } else { 0 }, context);
            work.findings.cell(status, &self.cell, standing.is_blurred);
            // Far out, the horizon ends a curve.
            let is_near = || {
                horizon::far_direction(problem.relations, problem.settings, self.cell.iter().copied())
                    .is_none()
            };
            if HAS_HEAP && !standing.is_blurred && !standing.is_region && is_near() {
                let count = context.counters.hints.at(Place::UNDECIDED);
                *count = count.saturating_add(1);
            }
        }
        decision
    }

    /// Puts the box in `cell` to the relations as written. Tells whether they settle it, because they hold
    /// nowhere on it or everywhere.
    #[inline(always)]
    fn classify(
        &mut self,
        standing: Standing,
        problem: Problem<'_, L>,
        mut budget: Budget<'_>,
        work: &mut Work<'_>,
    ) -> bool {
        let holds = feasibility::relations_hold(problem.relations, &self.cell, |_| true);
        if holds == Holds::Nowhere && !standing.is_region {
            budget.note_refutation();
        }
        // A single point on which equations hold is a root to be merged with its neighbours, not a region.
        let is_inner = holds == Holds::Everywhere
            && standing.may_split
            && (problem.network.equations == 0 || !self.cell.iter().all(|x| x.is_point()))
            && (standing.is_last()
                || !(HAS_HEAP
                    && standing.is_region
                    && problem.network.equations > 0
                    && decision::keeps_to_tolerance(problem.relations, problem.settings, &self.cell)))
            && self.take_inner(standing.header, problem, work);
        if is_inner {
            budget.note_stall();
        }
        is_inner || holds == Holds::Nowhere
    }

    /// Whether wide parameters or constants leave every part of the box in `cell` as undecided as the whole.
    #[inline(always)]
    fn is_dominated(&mut self, standing: Standing, context: &mut Context<'_, L>) -> bool {
        let Problem { relations, network, .. } = context.problem;
        // A square system hears of wide constants from its Newton steps.
        let is_asked = !network.is_square() && (standing.is_region || standing.is_small);
        let is_dominated = (self.has_wide_parameters || (is_asked && self.has_wide_constants(network)))
            && decision::is_dominated(relations, &self.cell, &mut self.point);
        *context.counters.hints.at(Place::WIDE_CONSTANTS) |= u32::from(is_dominated);
        is_dominated
    }

    /// Hands over a box on which all relations hold, if it lies in the domain. If it only sticks out where a
    /// bound is no float, the sliver is cut off. Tells whether it did either.
    fn take_inner(&mut self, header: Header, problem: Problem<'_, L>, work: &mut Work<'_>) -> bool {
        let Problem { relations, settings, .. } = problem;
        if feasibility::bounds_hold(relations, settings, &self.cell) == Holds::Everywhere {
            work.findings.cell(Status::Inner, &self.cell, false);
            return true;
        }
        for (variable, x) in self.cell.iter().enumerate() {
            let bounds = settings.bounds(relations, variable);
            let ends = [bounds.lower.sup(), bounds.upper.inf()];
            if let Some(point) = ends.into_iter().find(|&end| x.inf() < end && end < x.sup()) {
                self.cut(variable, point, header, work);
                return true;
            }
        }
        false
    }

    /// Puts the box in `cell` back, in two parts.
    fn cut(&self, variable: usize, point: f64, header: Header, work: &mut Work<'_>) {
        work.stack.push(header, |variable| self.cell[variable]);
        let halved = Header { depth: header.depth.saturating_add(1), ..header };
        work.stack.cut(work.stack.length() - 1, variable, point, halved);
    }

    /// Splits boxes, each into as many parts as fill the lanes.
    fn split(&mut self, lanes: u32, fine: u32, context: &mut Context<'_, L>, work: &mut Work<'_>) {
        let (problem, variables) = (context.problem, context.problem.network.variables);
        let room = L::WIDTH.saturating_sub(work.stack.length()) / (lanes.count_ones() as usize).max(1);
        let levels = if fine == 0 && L::WIDTH > 1 { room.max(2).ilog2() as usize } else { 1 };
        let mut choices = [[0.0; MOST_LANES]; 3];
        L::enter(
            #[inline(always)]
            || {
                self.bisector.score(problem, &self.batch, &mut self.newton.jacobian, &self.headers, fine);
                for (level, choice) in choices.iter_mut().enumerate().take(levels) {
                    crate::arithmetic::copy(
                        choice,
                        self.bisector.choose(variables, level + 1 < levels).lanes(),
                    );
                }
            },
        );
        for lane in lanes_in(lanes) {
            if Slice(&choices[0])[lane] < 0.0 {
                self.batch.slots.copy_lane(lane, &mut self.cell);
                work.findings.cell(Status::Unknown, &self.cell, false);
                continue;
            }
            let first = work.stack.length();
            work.stack.push(Slice(&self.headers)[lane], |variable| self.batch.slots.lane(variable, lane));
            for choice in choices.iter().take(levels) {
                let variable = Slice(choice)[lane] as usize;
                for entry in first..work.stack.length() {
                    let (x, header) =
                        (work.stack.entry(entry).interval(variable), work.stack.entry(entry).header());
                    let header = Header {
                        depth: header.depth.saturating_add(1),
                        fine_depth: header.fine_depth + u16::from(fine & 1 << lane != 0),
                        turn: if cases::are_taken(problem) { header.turn } else { variable as u32 + 1 },
                    };
                    let point = problem.settings.cut_point(x, fine & 1 << lane != 0);
                    work.stack.cut(entry, variable, point, header);
                    context.counters.stats.branches += 1;
                }
            }
        }
    }
}
