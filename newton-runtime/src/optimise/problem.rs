//! A factorable form with its parameters worked in, and the ranges that its slots must keep.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Deref;

use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;
use crate::context::turn;
use crate::system::Sense;
use crate::system::factorable::{Constraint, Factorable, Objective};
use crate::system::tape::{Definition, Tape, Univariate, taken};

/// A condition that a proof of feasibility must establish.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub slot: usize,
    /// For an equation, this encloses the slot's value. Else all of it is allowed.
    pub range: Interval,
    pub is_equation: bool,
    /// Whether it follows from the other equations.
    pub is_redundant: bool,
}

/// What an optimisation is about.
pub struct Problem<'a> {
    pub(super) written: &'a dyn Objective,
    pub(super) form: Factorable<'a>,
    tape: Tape,
    pub(super) cost: usize,
    pub(super) maximises: bool,
    /// For each slot, an interval that holds its value at every feasible point.
    pub(super) outer: Vec<Interval>,
    /// For each variable, values that surely keep its bounds. It may be empty.
    pub(super) inner: Vec<Interval>,
    /// For each variable that has just one value, an enclosure of it.
    pub(super) pinned: Vec<Option<Interval>>,
    pub(super) rows: Vec<Row>,
    /// The slots whose values are integers.
    pub(super) is_integer: Vec<bool>,
    /// The slots that are defined at every feasible point: all but operations that only a branch of an `if` uses.
    pub(super) is_needed: Vec<bool>,
    /// The variables on which something depends in a way that is not linear.
    pub(super) is_nonlinear: Vec<bool>,
    pub(super) users: Vec<Vec<u32>>,
}

impl Deref for Problem<'_> {
    type Target = Tape;

    fn deref(&self) -> &Tape {
        &self.tape
    }
}

/// The reals between two ends, which may be reversed or infinite.
fn between(lower: f64, upper: f64) -> Interval {
    Interval::try_new(lower, upper).unwrap_or(Interval::EMPTY)
}

impl<'a> Problem<'a> {
    /// The problem of a system whose parameters are valid, if it has an objective. `within` is empty, or narrows
    /// each variable. Each equation may be missed by `slack`.
    pub fn new(written: &'a dyn Objective, within: &[Interval], slack: f64) -> Option<Self> {
        let form = if slack > 0.0 { written.factorable_with_slack() } else { written.factorable() }?;
        let own = written.signature().parameters;
        let tape = Tape::new(&form.program, &|index| {
            if index == own { slack.into() } else { written.parameter(index) }
        });
        let (variables, slots) = (tape.variables, tape.definitions.len());
        let mut problem = Self {
            written,
            form,
            tape,
            cost: form.cost as usize,
            maximises: form.maximises,
            outer: vec![Interval::ENTIRE; slots],
            inner: Vec::new(),
            pinned: vec![None; variables],
            rows: Vec::new(),
            is_integer: vec![false; slots],
            is_needed: vec![false; slots],
            is_nonlinear: vec![false; slots],
            users: vec![Vec::new(); slots],
        };
        problem.bound_variables(&form, within);
        for constraint in form.constraints {
            problem.constrain(constraint, slack);
            problem.is_needed[constraint.slot as usize] = true;
        }
        for &slot in form.identities {
            (problem.outer[slot as usize], problem.is_needed[slot as usize]) = (Interval::ZERO, true);
        }
        form.integers.iter().for_each(|&variable| problem.is_integer[variable as usize] = true);
        problem.link();
        Some(problem)
    }

    fn bound_variables(&mut self, form: &Factorable<'_>, within: &[Interval]) {
        for variable in 0..self.variables {
            let (mut bounds, mut part) =
                (self.written.bounds(variable), *within.get(variable).unwrap_or(&Interval::ENTIRE));
            if self.written.signature().kinds.angles().binary_search(&(variable as u32)).is_ok() {
                (bounds, part) = (turn::restricted(bounds, part), Interval::ENTIRE);
            }
            self.outer[variable] = part.intersect(between(bounds.lower.inf(), bounds.upper.sup()));
            self.inner.push(part.intersect(between(bounds.lower.sup(), bounds.upper.inf())));
            if form.pinned.contains(&(variable as u32)) && bounds.lower.is_subset(part) {
                self.pinned[variable] = Some(bounds.lower);
            }
        }
    }

    fn constrain(
        &mut self,
        &Constraint { slot, sense, bound, scale, is_redundant, is_implied }: &Constraint,
        slack: f64,
    ) {
        let (slot, infinity) = (slot as usize, f64::INFINITY);
        let is_redundant = is_redundant && slack == 0.0;
        let slack = if scale == Interval::ZERO { 0.0 } else { slack };
        let (below, above) = (bound - scale * slack, bound + scale * slack);
        let (outer, inner) = match sense {
            Sense::Equal => (below.hull(above), between(below.sup(), above.inf())),
            Sense::AtMost => (between(-infinity, bound.sup()), between(-infinity, bound.inf())),
            Sense::Below => (between(-infinity, bound.sup()), between(-infinity, bound.inf().next_down())),
            Sense::AtLeast => (between(bound.inf(), infinity), between(bound.sup(), infinity)),
            Sense::Above => (between(bound.inf(), infinity), between(bound.sup().next_up(), infinity)),
        };
        self.outer[slot] = self.outer[slot].intersect(outer);
        if is_implied {
            return;
        }
        if sense == Sense::Equal && (slack == 0.0 || inner.is_empty()) {
            self.rows.push(Row { slot, range: bound, is_equation: true, is_redundant });
        } else if slot < self.variables {
            self.inner[slot] = self.inner[slot].intersect(inner);
            self.pinned[slot] = self.pinned[slot].filter(|value| value.is_subset(inner));
        } else if let Some(row) =
            self.rows.iter_mut().rev().take(64).find(|row| row.slot == slot && !row.is_equation)
        {
            row.range = row.range.intersect(inner);
        } else {
            self.rows.push(Row { slot, range: inner, is_equation: false, is_redundant: false });
        }
    }

    /// Works out what each slot inherits from its operands, and from its users.
    fn link(&mut self) {
        let mut operands = Vec::new();
        let is_whole = |x: Interval| x.is_point() && libm::floor(x.inf()) == x.inf();
        for slot in 0..self.definitions.len() {
            operands.clear();
            operands.extend(self.operands(slot));
            operands.iter().for_each(|&operand| self.users[operand].push(slot as u32));
            let keeps_integers = match self.definitions[slot] {
                Definition::Sum(first, end, constant) => {
                    is_whole(constant) && self.addends(first, end).iter().all(|addend| is_whole(addend.1))
                }
                Definition::Product(..) | Definition::Unary(Univariate::Power(1..), _) => true,
                _ => false,
            };
            self.is_integer[slot] |=
                keeps_integers && operands.iter().all(|&operand| self.is_integer[operand]);
        }
        self.is_needed[self.cost] = true;
        self.is_needed[..self.tape.variables].fill(true);
        let mut is_needed = core::mem::take(&mut self.is_needed);
        self.spread_need(&mut is_needed, &[]);
        self.is_needed = is_needed;
        for slot in (0..self.primary).rev() {
            if self.is_nonlinear[slot] || !matches!(self.definitions[slot], Definition::Sum(..)) {
                operands.clear();
                operands.extend(self.operands(slot));
                operands.iter().for_each(|&operand| self.is_nonlinear[operand] = true);
            }
        }
    }

    /// Marks the operands of the slots that are marked; of an `if`, the test, and a branch that `ranges` decide on.
    pub(super) fn spread_need(&self, is_needed: &mut [bool], ranges: &[Interval]) {
        for slot in (0..self.definitions.len()).rev() {
            match self.definitions[slot] {
                _ if !is_needed[slot] => {}
                Definition::Choose(operands, strict) => {
                    is_needed[operands[0] as usize] = true;
                    let taken =
                        ranges.get(operands[0] as usize).and_then(|&test| taken(operands, strict, test));
                    taken.into_iter().for_each(|branch| is_needed[branch] = true);
                }
                _ => self.operands(slot).for_each(|operand| is_needed[operand] = true),
            }
        }
    }

    /// The relations as written that may be undefined where this form's constraints hold.
    fn partial_relations(&self) -> impl Iterator<Item = usize> {
        let (signature, restated) = (self.written.signature(), self.form.restated.unwrap_or_default());
        let count = if signature.total { 0 } else { signature.senses.len() };
        (0..count).filter(move |&relation| restated.binary_search(&(relation as u32)).is_err())
    }

    /// Whether the relations and the objective, as they were written, are defined on all of a box.
    pub(super) fn is_defined_on(&self, x: &[Interval]) -> bool {
        self.partial_relations().all(|relation| self.written.value(relation, x).defined)
            && self.written.cost(x).defined
    }

    /// A box with each angle that lies past `pi` a turn back. The system and its objective repeat, so it holds a
    /// feasible point of the same cost.
    pub(super) fn turned_back(&self, mut x: Vec<Interval>) -> Vec<Interval> {
        for &angle in self.written.signature().kinds.angles() {
            if x[angle as usize].inf() >= PI.sup() {
                x[angle as usize] -= PI + PI;
            }
        }
        x
    }

    /// Whether one of them is defined at no point of a box.
    pub(super) fn is_nowhere_defined_on(&self, x: &[Interval]) -> bool {
        self.partial_relations().any(|relation| self.written.value(relation, x).range.is_empty())
            || self.written.cost(x).range.is_empty()
    }
}
