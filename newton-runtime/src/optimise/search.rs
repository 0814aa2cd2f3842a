//! Best-first search, in rounds.
//!
//! A round takes some boxes, works on each with what was known when it began, and merges the results in order. Its
//! size depends only on the count of boxes so far, so threads do not change the result. Once half of the memory is
//! used, new boxes go on a stack that is searched first, so that memory stops growing.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::ControlFlow;
use core::time::Duration;

use super::heuristics::schedule::{self, Accounts, Steps};
use super::outcome::{Bracket, Conclusion, Shortfall};
use super::problem::Problem;
use super::subproblem::{Knowledge, Origin, Outcome, Round, Subproblem, Worker, cutoff_for};
use crate::arithmetic::Interval;
use crate::context::{Meter, Stats};
use crate::drive::tasks::{Limit, Limits};

/// A round has one box more for every so many that are done, up to the second number.
const ROUNDS: (u64, u64) = (64, 64);
/// Once a box is undecided the gap cannot close, unless a better point turns up. The search goes on for this many
/// boxes more than it had taken.
const PATIENCE: u64 = 10_000;
/// By default the waiting boxes take at most this many bytes.
const MOST_BYTES: usize = 1 << 29;

/// The options of an optimisation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// The relative width at which the search ends.
    pub gap: f64,
    /// By how much an equation may be missed.
    pub equation_slack: f64,
    /// The steps that bound a box.
    pub steps: Steps,
}

impl Default for Settings {
    fn default() -> Self {
        Self { gap: 1e-6, equation_slack: 0.0, steps: Steps::ALL }
    }
}

/// A box in the heap, with its number. The least bound comes first, and of equal ones the latest.
#[derive(Clone, Debug)]
struct Waiting(Subproblem, u64);

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.bound.total_cmp(&self.0.bound).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}

/// An optimisation, between two rounds.
pub struct BranchAndBound<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) settings: Settings,
    pub(super) known: Knowledge,
    heap: BinaryHeap<Waiting>,
    /// How many boxes have entered the heap.
    arrivals: u64,
    pub(super) stack: Vec<Subproblem>,
    /// A lower bound on the cost of every feasible point, from the first box.
    pub(super) least: f64,
    /// The least bound of the boxes that are undecided, and the count of boxes when the first of those came.
    pub(super) undecided: Option<(f64, u64)>,
    pub(super) stats: Stats,
    workers: Vec<Worker>,
}

impl<'a> BranchAndBound<'a> {
    /// A search that has not begun.
    pub fn new(problem: &'a Problem<'a>, settings: Settings) -> Self {
        let whole =
            |(&range, &is_integer): (&Interval, &bool)| if is_integer { range.integers() } else { range };
        let ranges: Vec<Interval> = problem.outer.iter().zip(&problem.is_integer).map(whole).collect();
        let is_empty = ranges.iter().any(|range| range.is_empty());
        let known = Knowledge {
            best: None,
            cutoff: f64::INFINITY,
            widths: Vec::new(),
            gains: vec![[[0.0; 2]; 2]; problem.variables],
            accounts: Accounts::default(),
            usual_work: 0.0,
        };
        Self {
            problem,
            settings,
            known,
            heap: BinaryHeap::new(),
            arrivals: 0,
            stack: if is_empty {
                Vec::new()
            } else {
                vec![Subproblem { bound: f64::NEG_INFINITY, ranges, origin: None }]
            },
            least: f64::NEG_INFINITY,
            undecided: None,
            stats: Stats::default(),
            workers: vec![Worker::default()],
        }
    }

    /// How many boxes may wait, given the limits on their number and their bytes, and which limit that stands for.
    pub fn capacity(&self, boxes: Option<usize>, bytes: Option<usize>) -> (usize, Limit) {
        let each = size_of::<Interval>() * self.problem.definitions.len() + 2 * size_of::<Waiting>();
        let fitting =
            bytes.or(boxes.is_none().then_some(MOST_BYTES)).map_or(usize::MAX, |bytes| bytes / each);
        boxes
            .filter(|&boxes| boxes <= fitting)
            .map_or((fitting, Limit::Memory), |boxes| (boxes, Limit::Boxes))
    }

    /// Does one round, unless the search has ended or a limit is met. `threads` is 0 for all cores.
    pub(super) fn advance(&mut self, limits: &Limits<'_>, threads: usize) -> ControlFlow<Option<Limit>> {
        if self.pending() == 0 || self.is_closed() || self.is_hopeless() {
            return ControlFlow::Break(None);
        } else if let Some(limit) = self.limit_met(limits) {
            return ControlFlow::Break(Some(limit));
        }
        self.round(limits, threads);
        ControlFlow::Continue(())
    }

    /// Puts a box in the heap.
    pub(super) fn wait(&mut self, node: Subproblem) {
        self.arrivals += 1;
        self.heap.push(Waiting(node, self.arrivals));
    }

    #[cfg(feature = "std")]
    pub(super) fn waiting(&self) -> impl Iterator<Item = &Subproblem> {
        self.heap.iter().map(|waiting| &waiting.0).chain(&self.stack)
    }

    /// The counted work so far.
    pub fn work(&self) -> u64 {
        self.stats.work
    }

    fn pending(&self) -> usize {
        self.heap.len() + self.stack.len()
    }

    fn is_closed(&self) -> bool {
        let cost = self.least_cost();
        cost.is_empty()
            || (cost.is_bounded() && cost.width() <= self.settings.gap * cost.mignitude().max(1.0))
    }

    fn is_hopeless(&self) -> bool {
        self.undecided.is_some_and(|(_, since)| self.stats.boxes > 2 * since + PATIENCE)
    }

    fn limit_met(&self, limits: &Limits<'_>) -> Option<Limit> {
        let counted = (self.stats.work >= limits.work).then_some(Limit::Work);
        limits.interruption().or(counted).or((self.pending() > limits.boxes.0).then_some(limits.boxes.1))
    }

    fn round(&mut self, limits: &Limits<'_>, threads: usize) {
        let is_full = 2 * self.heap.len() >= limits.boxes.0;
        let size = (1 + self.stats.boxes / ROUNDS.0).min(ROUNDS.1).min(1 + limits.boxes.0 as u64 / 1024);
        let mut nodes = Vec::new();
        while (nodes.len() as u64) < size && (nodes.is_empty() || !is_full || !self.stack.is_empty()) {
            let Some(node) = self.stack.pop().or_else(|| self.heap.pop().map(|waiting| waiting.0)) else {
                break;
            };
            nodes.push(node);
        }
        let parents: Vec<_> = nodes.iter().map(|node| (node.bound, node.origin)).collect();
        let context = Round {
            problem: self.problem,
            known: &self.known,
            gap: self.settings.gap,
            steps: self.settings.steps,
        };
        let (allowed, first) = ((limits.work - self.stats.work) / nodes.len() as u64, self.stats.boxes);
        let visit = |worker: &mut Worker, place: usize, node: Subproblem| {
            let must_stop = || limits.interruption().is_some();
            worker.visit(context, node, first + place as u64, Meter::new(allowed, Some(&must_stop)))
        };
        let is_long = self.known.usual_work * nodes.len() as f64 > 1e4 && nodes.len() >= 4;
        let outcomes =
            super::threads::map(&mut self.workers, if is_long { threads } else { 1 }, nodes, &visit);
        let cutoff = self.known.cutoff;
        for (outcome, (bound, origin)) in outcomes.into_iter().zip(parents) {
            self.learn(&outcome, bound, origin);
            self.merge(outcome, is_full);
        }
        if self.known.cutoff < cutoff {
            let cutoff = self.known.cutoff;
            self.heap.retain(|waiting| waiting.0.bound <= cutoff);
            self.stack.retain(|node| node.bound <= cutoff);
            self.undecided = self.undecided.filter(|undecided| undecided.0 <= cutoff);
        }
    }

    /// Updates what guides the search, from a box that had this bound.
    fn learn(&mut self, outcome: &Outcome, bound: f64, origin: Option<Origin>) {
        let (known, work) = (&mut self.known, (outcome.work - outcome.costly_work) as f64);
        known.usual_work += (work - known.usual_work) / (1 + self.stats.boxes).min(32) as f64;
        let grants = schedule::grants([work, outcome.work as f64], known.best.is_some(), self.stats.boxes);
        for ((account, change), grant) in known.accounts.iter_mut().zip(outcome.accounts).zip(grants) {
            account.book(change.balance() + grant, [f64::NEG_INFINITY, 100.0 * known.usual_work]);
        }
        if let Some(Origin { slot, side, distance }) = origin.filter(|origin| origin.distance > 0.0) {
            let (gain, [sum, count]) =
                ((outcome.bound - bound) / distance.max(0.01), &mut known.gains[slot][side]);
            if gain.is_finite() {
                (*sum, *count) = (*sum + gain.max(0.0), *count + 1.0);
            }
        }
    }

    fn merge(&mut self, outcome: Outcome, is_full: bool) {
        self.stats.boxes += 1;
        self.stats.work += outcome.work;
        self.stats.branches += u64::from(!outcome.children.is_empty());
        if let Some(first) = outcome.first {
            (self.least, self.known.widths) = first;
        }
        if let Some(best) = outcome
            .best
            .filter(|new| self.known.best.as_ref().is_none_or(|old| new.proof.cost() < old.proof.cost()))
        {
            self.known.cutoff = self.known.cutoff.min(cutoff_for(best.proof.cost(), self.settings.gap));
            self.known.best = Some(best);
        }
        if let Some(bound) = outcome.undecided {
            let (least, since) = self.undecided.unwrap_or((bound, self.stats.boxes));
            self.undecided = Some((least.min(bound), since));
        }
        for child in outcome.children {
            if is_full { self.stack.push(child) } else { self.wait(child) }
        }
    }

    /// Encloses the least cost. A feasible point that no box stands for has a cost above the cutoff.
    fn least_cost(&self) -> Interval {
        let waiting =
            self.stack.iter().chain(self.heap.peek().map(|waiting| &waiting.0)).map(|node| node.bound);
        let lower =
            waiting.chain(self.undecided.map(|undecided| undecided.0)).fold(self.known.cutoff, f64::min);
        let upper = self.known.best.as_ref().map_or(f64::INFINITY, |best| best.proof.cost());
        Interval::try_new(lower.max(self.least), upper).unwrap_or(Interval::EMPTY)
    }

    fn value(&self) -> Interval {
        let value = if self.problem.maximises { -self.least_cost() } else { self.least_cost() };
        // Adding zero keeps a negative zero out of reports.
        Interval::raw(value.inf() + 0.0, value.sup() + 0.0)
    }

    pub(super) fn bracket(&self, elapsed: Duration) -> Bracket {
        Bracket { value: self.value(), pending: self.pending(), stats: self.stats, elapsed }
    }

    pub(super) fn conclude(&self, limit: Option<Limit>) -> Conclusion {
        let (cost, equation_slack) = (self.least_cost(), self.settings.equation_slack);
        let shortfall = match limit {
            _ if self.is_closed() => None,
            Some(limit) => Some(Shortfall::Stopped(limit)),
            None if self.known.best.is_none() => Some(Shortfall::NoFeasiblePoint),
            None if cost.inf() < -1e90 => Some(Shortfall::Unbounded),
            None => Some(Shortfall::Undecided),
        };
        let best = self.known.best.as_ref().map(|best| self.problem.turned_back(best.proof.cell().to_vec()));
        Conclusion {
            value: self.value(),
            best,
            shortfall,
            maximises: self.problem.maximises,
            equation_slack,
            stats: self.stats,
            unsaved: None,
        }
    }
}
