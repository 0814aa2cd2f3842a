//! The work on one box: bound it, look for points in it, and split it.
//!
//! The result depends only on the box and on what the search knew when its round began, not on the thread.

use alloc::vec;
use alloc::vec::Vec;

use super::heuristics::branch::{Evidence, Gains, Vertex, is_wide};
use super::heuristics::incumbent::{Finder, Incumbent};
use super::heuristics::schedule::{
    self, Accounts, Costly, FIRST_PASSES, LATER_PASSES, MANY_SLOTS, SAVED_BY_A_POINT, SAVED_BY_EXCLUDING,
    SAVED_BY_HALVING, Steps, TANGENT_ROUNDS, halvings,
};
use super::monotone::move_to_faces;
use super::problem::Problem;
use super::propagate::{Excluded, Propagation};
use super::relaxation::Relaxation;
use super::taylor::Taylor;
use crate::arithmetic::Interval;
use crate::context::random::mix;
use crate::context::{Account, Meter};
use crate::system::tape::Derivatives;

/// A gap is taken to be at least the first of these, which rounding allows, and at most the second.
const GAPS: (f64, f64) = (1e-12, 0.1);

/// A box that waits.
#[derive(Clone, Debug, PartialEq)]
pub struct Subproblem {
    /// A lower bound on the cost of its feasible points.
    pub bound: f64,
    /// One for each slot.
    pub ranges: Vec<Interval>,
    /// How it came from its parent, unless it is the first box.
    pub origin: Option<Origin>,
}

/// The split that made a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    pub slot: usize,
    /// 0 for the lower part, and 1 for the upper.
    pub side: usize,
    /// See [`Split::distances`](super::heuristics::branch::Split::distances).
    pub distance: f64,
}

/// What a search has learnt.
#[derive(Clone, Debug, PartialEq)]
pub struct Knowledge {
    pub best: Option<Incumbent>,
    /// Points with a cost above this are of no interest.
    pub cutoff: f64,
    /// The width of each slot in the first box, once that is bounded.
    pub widths: Vec<f64>,
    pub gains: Gains,
    pub accounts: Accounts,
    /// The recent work on a box, without the costly steps.
    pub usual_work: f64,
}

/// What became of a box.
#[derive(Debug, Default)]
pub struct Outcome {
    pub children: Vec<Subproblem>,
    /// Its bound, if it could be neither excluded nor split.
    pub undecided: Option<f64>,
    /// A lower bound on the cost of its feasible points that are of interest.
    pub bound: f64,
    /// A better point.
    pub best: Option<Incumbent>,
    /// For the first box, a lower bound on every feasible point, and the widths of the slots.
    pub first: Option<(f64, Vec<f64>)>,
    pub accounts: Accounts,
    pub work: u64,
    /// The part of the work that went to the costly steps.
    pub costly_work: u64,
}

/// The cutoff for a point of this cost. The distance between the two is within the gap, relative to either.
pub fn cutoff_for(cost: f64, gap: f64) -> f64 {
    (cost - 0.9 * gap.clamp(GAPS.0, GAPS.1) * cost.abs().max(1.0)).max(f64::MIN)
}

/// The memory of one thread.
#[derive(Debug, Default)]
pub struct Worker {
    propagation: Propagation,
    relaxation: Relaxation,
    finder: Finder,
    on: Derivatives<Interval>,
    taylor: Taylor,
    before: Vec<Interval>,
    scores: Vec<f64>,
}

/// What is the same for all boxes of a round.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub problem: &'a Problem<'a>,
    pub known: &'a Knowledge,
    pub gap: f64,
    pub steps: Steps,
}

/// One box while it is worked on.
struct Visit<'a> {
    context: Round<'a>,
    problem: &'a Problem<'a>,
    worker: &'a mut Worker,
    meter: Meter<'a>,
    node: Subproblem,
    cutoff: f64,
    /// Whether the relaxation has a feasible vertex for about this box.
    has_vertex: bool,
    /// The state of a generator of random numbers.
    random: u64,
    outcome: Outcome,
}

impl Worker {
    /// Works on a box, whose number in the order of the search is `serial`.
    pub fn visit<'a>(
        &'a mut self,
        context: Round<'a>,
        node: Subproblem,
        serial: u64,
        meter: Meter<'a>,
    ) -> Outcome {
        let (problem, cutoff, outcome) = (context.problem, context.known.cutoff, Outcome::default());
        let mut visit = Visit {
            context,
            problem,
            worker: self,
            meter,
            node,
            cutoff,
            has_vertex: false,
            random: serial,
            outcome,
        };
        match visit.bound() {
            Ok(()) => visit.split(),
            Err(Excluded) => visit.node.bound = visit.cutoff,
        }
        Outcome { work: visit.meter.spent() + 20, bound: visit.node.bound, ..visit.outcome }
    }
}

/// Two parts that hold all values of a range, or all its integers, wherever it is to be parted.
fn parts(range: Interval, at: f64, is_integer: bool) -> [Interval; 2] {
    let at = at.max(range.inf()).min(range.sup());
    let whole = libm::floor(at.min(range.sup() - 1.0));
    let (below, above) = if is_integer && at.abs() < 1e15 { (whole, whole + 1.0) } else { (at, at) };
    [Interval::raw(range.inf(), below), Interval::raw(above, range.sup())]
}

/// The slots at the best point, or nothing.
fn focus<'a>(found: &'a Outcome, known: &'a Knowledge) -> &'a [f64] {
    found.best.as_ref().or(known.best.as_ref()).map_or(&[], |best| &best.values)
}

impl Visit<'_> {
    fn is_first(&self) -> bool {
        self.node.origin.is_none()
    }

    /// Bounds and narrows the box, over and over while it shrinks much.
    fn bound(&mut self) -> Result<(), Excluded> {
        self.begin()?;
        let (passes, least_halvings) = if self.is_first() { FIRST_PASSES } else { LATER_PASSES };
        for pass in 0..passes {
            self.worker.before.clone_from(&self.node.ranges);
            self.relax()?;
            self.look_for_points(pass)?;
            self.use_derivatives(pass)?;
            self.tighten()?;
            self.propagate()?;
            if halvings(self.problem, &self.worker.before, &self.node.ranges) < least_halvings
                || self.meter.is_spent()
            {
                break;
            }
        }
        Ok(())
    }

    fn begin(&mut self) -> Result<(), Excluded> {
        let problem = self.problem;
        self.worker.propagation.begin(problem, self.node.origin.is_none());
        if let Some(origin) = self.node.origin {
            self.worker.propagation.narrow(problem, &mut self.node.ranges, origin.slot, Interval::ENTIRE)?;
            self.worker.propagation.mark(problem, origin.slot);
            return self.propagate();
        }
        self.outcome.first = Some((f64::NEG_INFINITY, Vec::new()));
        self.propagate()?;
        // Until a point is found, nothing has been dropped for its cost.
        self.outcome.first = Some((self.node.bound.min(self.cutoff), Vec::new()));
        let mut variables = self.node.ranges[..problem.variables].iter().zip(&problem.is_nonlinear);
        // The first linear program would be weak, or slow, and a convex problem needs none.
        if variables.any(|(&x, &counts)| counts && is_wide(x)) || problem.definitions.len() > MANY_SLOTS {
            self.worker.finder.guess = schedule::guess(&self.node.ranges[..self.problem.variables], None);
            self.search_locally()?;
            self.use_derivatives(1)?;
        }
        Ok(())
    }

    /// Cuts off the costs that are of no interest, and propagates all changes.
    fn propagate(&mut self) -> Result<(), Excluded> {
        let (problem, propagation, ranges) =
            (self.problem, &mut self.worker.propagation, &mut self.node.ranges);
        propagation.narrow(problem, ranges, problem.cost, Interval::raw(f64::NEG_INFINITY, self.cutoff))?;
        propagation.run(problem, ranges, self.context.steps.propagation, &mut self.meter)?;
        self.raise(self.node.ranges[problem.cost].inf())
    }

    fn raise(&mut self, bound: f64) -> Result<(), Excluded> {
        self.node.bound = self.node.bound.max(bound);
        if bound > self.node.ranges[self.problem.cost].sup() || self.node.bound > self.cutoff {
            Err(Excluded)
        } else {
            Ok(())
        }
    }

    fn relax(&mut self) -> Result<(), Excluded> {
        let (problem, worker) = (self.problem, &mut *self.worker);
        let (ranges, focus) = (&mut self.node.ranges, focus(&self.outcome, self.context.known));
        self.has_vertex = false;
        if !self.context.steps.relaxation || !worker.relaxation.build(problem, ranges, focus, &mut self.meter)
        {
            return Ok(());
        }
        let bound;
        (bound, self.has_vertex) =
            worker.relaxation.bound(problem, ranges, (self.cutoff, TANGENT_ROUNDS), &mut self.meter)?;
        self.raise(bound)?;
        let worker = &mut *self.worker;
        worker.relaxation.last.narrow_by_multipliers(
            problem,
            &mut self.node.ranges,
            bound,
            &mut worker.propagation,
        )
    }

    fn balance(&self, step: Costly) -> f64 {
        self.context.known.accounts[step as usize].balance() + self.outcome.accounts[step as usize].balance()
    }

    /// Runs a costly step and charges its account. The step returns how many boxes it thinks that it has saved.
    fn account(
        &mut self,
        step: Costly,
        run: impl FnOnce(&mut Self) -> Result<f64, Excluded>,
    ) -> Result<(), Excluded> {
        let began = self.meter.spent();
        let result = run(self);
        let (work, saved) = (self.meter.spent() - began, result.unwrap_or(SAVED_BY_EXCLUDING));
        let usual = if self.is_first() {
            (began - self.outcome.costly_work) as f64
        } else {
            self.context.known.usual_work
        };
        self.outcome.costly_work += work;
        self.outcome.accounts[step as usize].book(saved * usual - work as f64, Account::UNLIMITED);
        result.map(drop)
    }

    fn look_for_points(&mut self, pass: usize) -> Result<(), Excluded> {
        if self.has_vertex {
            let worker = &mut *self.worker;
            let vertex =
                worker.relaxation.program.values.iter().zip(&self.node.ranges).take(self.problem.variables);
            worker.finder.guess.clear();
            worker.finder.guess.extend(vertex.map(|(value, range)| value.max(range.inf()).min(range.sup())));
        } else {
            self.worker.finder.guess = schedule::guess(&self.node.ranges[..self.problem.variables], None);
        }
        let balance = self.balance(Costly::LocalSearch);
        let may_borrow = balance > -200.0 * self.context.known.usual_work.max(self.meter.spent() as f64);
        if (self.is_first() && pass == 0)
            || (may_borrow && self.worker.finder.is_promising(self.problem, self.cutoff, &mut self.meter))
        {
            return self.search_locally();
        } else if balance < 0.0 {
            return Ok(());
        } else if mix(&mut self.random).is_multiple_of(4) {
            self.worker.finder.guess =
                schedule::guess(&self.node.ranges[..self.problem.variables], Some(&mut self.random));
        }
        self.search_locally()
    }

    fn search_locally(&mut self) -> Result<(), Excluded> {
        let cutoff = self.cutoff;
        self.account(Costly::LocalSearch, |this| {
            // A point must be better by a share of the gap to be worth its proof.
            let goal = this.cutoff + 0.5 * (this.cutoff - cutoff_for(this.cutoff, this.context.gap));
            let goal = if goal.is_nan() { f64::INFINITY } else { goal };
            let found = this.worker.finder.search(this.problem, &this.node.ranges, goal, &mut this.meter);
            let Some(best) = found else { return Ok(0.0) };
            this.cutoff = this.cutoff.min(cutoff_for(best.proof.cost(), this.context.gap));
            this.outcome.best = Some(best);
            Ok(SAVED_BY_A_POINT)
        })?;
        if self.cutoff < cutoff { self.propagate() } else { Ok(()) }
    }

    fn tighten(&mut self) -> Result<(), Excluded> {
        let is_due = self.balance(Costly::Tightening) >= 0.0;
        if !(self.context.steps.tightening && self.has_vertex && is_due) {
            return Ok(());
        }
        self.account(Costly::Tightening, |this| {
            let (problem, worker, ranges) = (this.problem, &mut *this.worker, &mut this.node.ranges);
            let is_open = |&variable: &usize| {
                problem.is_nonlinear[variable]
                    && ranges[variable].width() > 1e-9 * ranges[variable].mignitude()
            };
            let (slots, before): (Vec<usize>, _) =
                ((0..problem.variables).filter(is_open).collect(), ranges[..problem.variables].to_vec());
            let vertex = [
                worker.relaxation.program.values.clone(),
                worker.relaxation.last.weights.clone(),
                worker.relaxation.last.multipliers.clone(),
            ];
            let is_confined =
                worker.relaxation.confine(problem, ranges, &mut worker.propagation, &mut this.meter)?;
            worker.relaxation.tighten(problem, ranges, &slots, &mut worker.propagation, &mut this.meter)?;
            [
                worker.relaxation.program.values,
                worker.relaxation.last.weights,
                worker.relaxation.last.multipliers,
            ] = vertex;
            Ok(if is_confined {
                SAVED_BY_EXCLUDING
            } else {
                SAVED_BY_HALVING * halvings(problem, &before, ranges)
            })
        })
    }

    /// The steps that need the derivatives on the box.
    fn use_derivatives(&mut self, pass: usize) -> Result<(), Excluded> {
        let (problem, steps) = (self.problem, self.context.steps);
        let moves = steps.monotonicity && pass == 0 && self.balance(Costly::Monotonicity) >= 0.0;
        let expands = steps.taylor
            && self.cutoff.is_finite()
            && (self.balance(Costly::Taylor) >= 0.0 || (self.is_first() && pass % 3 == 2));
        if !problem.has_derivatives() || !(moves || expands) {
            return Ok(());
        }
        let differentiate = |this: &mut Self| {
            this.worker.on.evaluate(problem, &this.node.ranges[..problem.variables], &mut this.meter);
            this.worker.on.differentiate(problem, &mut this.meter);
        };
        if expands {
            self.account(Costly::Taylor, |this| {
                differentiate(this);
                this.expand()
            })?;
        }
        if moves {
            self.account(Costly::Monotonicity, |this| {
                if !expands {
                    differentiate(this);
                }
                this.move_to_faces()
            })?;
        }
        Ok(())
    }

    fn expand(&mut self) -> Result<f64, Excluded> {
        let (problem, worker) = (self.problem, &mut *self.worker);
        let (x, best) = (
            &self.node.ranges[..problem.variables],
            self.outcome.best.as_ref().or(self.context.known.best.as_ref()),
        );
        let of_slots = if self.has_vertex { &worker.relaxation.last.multipliers[..] } else { &[] };
        let [centre, multipliers] = schedule::expansion_point(problem, x, best, of_slots);
        let bound = worker.taylor.bound(problem, (x, &worker.on), (&centre, &multipliers), &mut self.meter);
        let before = self.node.bound;
        self.raise(bound.unwrap_or(before))?;
        Ok(if self.cutoff - self.node.bound < 0.5 * (self.cutoff - before) { 1.0 } else { 0.0 })
    }

    fn move_to_faces(&mut self) -> Result<f64, Excluded> {
        let (problem, variables) = (self.problem, self.problem.variables);
        let moved =
            move_to_faces(problem, &self.worker.on, &mut self.node.ranges[..variables], &mut self.meter);
        if moved > 0 {
            // A point on the face need not lie in the ranges that the other slots had.
            self.node.ranges[variables..].copy_from_slice(&problem.outer[variables..]);
            self.has_vertex = false;
            self.worker.propagation.begin(problem, true);
            self.propagate()?;
            self.relax()?;
        }
        Ok(2.0 * moved as f64)
    }

    fn split(&mut self) {
        let (known, bound) = (self.context.known, self.node.bound);
        if let Some((_, widths)) = &mut self.outcome.first {
            widths.extend(self.node.ranges.iter().map(|range| range.width()));
        }
        let Relaxation { program, last, is_needed, .. } = &self.worker.relaxation;
        let vertex = Vertex { values: &program.values, weights: &last.weights, is_needed };
        let evidence = Evidence {
            ranges: &self.node.ranges,
            widths: self.outcome.first.as_ref().map_or(&known.widths, |first| &first.1),
            relaxation: Some(vertex).filter(|_| self.has_vertex && bound.is_finite()),
            gains: &known.gains,
            gap: (self.cutoff - bound).min(bound.abs().max(1.0)),
        };
        self.meter.charge(self.problem.size());
        let split = evidence.choose(self.problem, &mut self.worker.scores);
        // The factorable form may have cancelled what is undefined here.
        if split.is_none_or(|split| split.is_blind) {
            self.meter.charge(self.problem.size());
            if self.problem.is_nowhere_defined_on(&self.node.ranges[..self.problem.variables]) {
                return;
            }
        }
        let Some(split) = split else {
            return self.outcome.undecided = Some(bound);
        };
        let parts = parts(self.node.ranges[split.slot], split.at, self.problem.is_integer[split.slot]);
        let child = |side: usize, mut ranges: Vec<Interval>| {
            ranges[split.slot] = parts[side];
            Subproblem {
                bound,
                ranges,
                origin: Some(Origin { slot: split.slot, side, distance: split.distances[side] }),
            }
        };
        let ranges = core::mem::take(&mut self.node.ranges);
        self.outcome.children = vec![child(0, ranges.clone()), child(1, ranges)];
    }
}
