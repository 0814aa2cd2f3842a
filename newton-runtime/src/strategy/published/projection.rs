//! Box consistency without a search, for the variables that occur once in a relation.
//!
//! One pass forward through the relation and one back leave such a variable just the values at which the natural
//! extension may hold (Benhamou et al., "Revising hull and box consistency"). That serves all of them at once.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::Evaluator;
use super::queue::{Narrow, Pair};
use crate::arithmetic::lanes::inverse;
use crate::arithmetic::{Interval, Intervals, Portable, Stepped};
use crate::context::Interrupted;
use crate::system::Expanded;
use crate::system::formula::{Kind, Node, Recorded};

/// Projects a relation onto all its variables.
pub struct Projection {
    /// The operations of all relations. Each begins with its variables, in the order of the pattern.
    nodes: Vec<Node>,
    /// For each relation, its part of `nodes` up to its value. That of a piecewise one is empty.
    relations: Vec<Range<usize>>,
    /// For each place of the pattern, whether the variable is known to occur once.
    is_single: Vec<bool>,
    /// For each place of the pattern, whether it is the first of a relation that has operations.
    is_first: Vec<bool>,
    values: Vec<Interval>,
    /// Whether a value has been narrowed, which its operands have yet to hear.
    is_narrowed: Vec<bool>,
    others: Vec<(usize, Interval)>,
}

fn operands(node: Node) -> impl Iterator<Item = usize> {
    let (places, count) = match node {
        Node::Variable(_) | Node::Constant(_) => ([0; 2], 0),
        Node::Neg(a) | Node::Power(a, _) | Node::Unary(_, a) => ([a; 2], 1),
        Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) | Node::Div(a, b) | Node::Binary(_, a, b) => {
            ([a, b], 2)
        }
    };
    places.into_iter().take(count).map(|place| place as usize)
}

impl Projection {
    /// Records the relations of a system.
    pub fn new(system: &dyn Expanded) -> Self {
        let (signature, formula) = (system.signature(), RefCell::new(Vec::new()));
        let recorder = |node: Node| {
            formula.borrow_mut().push(node);
            formula.borrow().len() as u32 - 1
        };
        let (mut nodes, mut relations, mut is_single, mut is_first) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut x, mut paths) =
            (alloc::vec![Recorded(Kind::Piecewise); signature.variables], Vec::<u8>::new());
        for relation in 0..signature.senses.len() {
            let row = &signature.pattern[signature.row(relation)];
            row.iter().for_each(|&(_, at)| x[at as usize] = Recorded::new(&recorder, Node::Variable(at)));
            let length = match system.record(relation, &x).0 {
                Kind::At(_, root) if root as usize + 1 >= row.len() => root as usize + 1,
                _ => 0,
            };
            row.iter().for_each(|&(_, at)| x[at as usize] = Recorded(Kind::Piecewise));
            let first = nodes.len();
            nodes.extend(formula.borrow_mut().drain(..).take(length));
            relations.push(first..nodes.len());
            // A variable occurs as often as there are paths to it from the value.
            paths.clear();
            paths.resize(length, 0);
            paths.last_mut().into_iter().for_each(|root| *root = 1);
            for place in (0..length).rev() {
                operands(nodes[first + place])
                    .for_each(|at| paths[at] = paths[at].saturating_add(paths[place]));
            }
            is_single.extend((0..row.len()).map(|place| paths.get(place) == Some(&1)));
            is_first.extend((0..row.len()).map(|place| place == 0 && length > 0));
        }
        Self {
            nodes,
            relations,
            is_single,
            is_first,
            values: Vec::new(),
            is_narrowed: Vec::new(),
            others: Vec::new(),
        }
    }

    /// For each place of the pattern, whether a search on the natural extension could add to this.
    pub fn leaves_open(&self) -> Vec<bool> {
        self.is_single.iter().map(|is_single| !is_single).collect()
    }

    /// Whether a relation is written as a sum of monomials, so that its distributed extension is no wider than its
    /// natural one.
    pub fn is_distributed(&self, relation: usize) -> bool {
        let nodes = &self.nodes[self.relations[relation].clone()];
        let mut is_sum: Vec<bool> = Vec::new();
        for &node in nodes {
            let holds_sum = operands(node).any(|place| is_sum[place]);
            let scales = operands(node).any(|place| matches!(nodes[place], Node::Constant(_)));
            is_sum.push(match node {
                Node::Add(..) | Node::Sub(..) => true,
                Node::Neg(_) => holds_sum,
                Node::Mul(..) | Node::Div(..) if scales => holds_sum,
                _ if holds_sum => return false,
                _ => false,
            });
        }
        !nodes.is_empty()
    }

    /// Narrows the value of an operation to what it has at every solution. Tells whether anything is left.
    #[inline(always)]
    fn keep(&mut self, place: u32, allowed: Interval) -> bool {
        let value = &mut self.values[place as usize];
        if value.is_subset(allowed) {
            return !value.is_empty();
        }
        (*value, self.is_narrowed[place as usize]) = (value.intersect(allowed), true);
        !value.is_empty()
    }

    /// Narrows the operands of an operation, in the relation that begins at `first`. At a solution each operation is defined, and each
    /// inverse keeps all operands that give one of its values.
    #[inline(always)]
    fn project(&mut self, first: usize, place: usize) -> bool {
        let (node, y) = (self.nodes[first + place], self.values[place]);
        let at = |this: &Self, place: u32| Intervals::<Portable>::splat(this.values[place as usize]);
        let stepped = |this: &Self, place: u32| Stepped(this.values[place as usize]);
        let result = Intervals::<Portable>::splat(y);
        let (a, b, (left, right)) = match node {
            Node::Variable(_) | Node::Constant(_) => return true,
            Node::Neg(a) => return self.keep(a, -y),
            Node::Add(a, b) => {
                return self.keep(a, (Stepped(y) - stepped(self, b)).0)
                    && self.keep(b, (Stepped(y) - stepped(self, a)).0);
            }
            Node::Sub(a, b) => {
                return self.keep(a, (Stepped(y) + stepped(self, b)).0)
                    && self.keep(b, (stepped(self, a) - Stepped(y)).0);
            }
            Node::Mul(a, b) => {
                // A constant has nothing to learn.
                let factor = |this: &mut Self, own: u32, other: u32| {
                    matches!(this.nodes[first + own as usize], Node::Constant(_))
                        || this.keep(own, inverse::mul(result, at(this, own), at(this, other)).lane(0))
                };
                return factor(self, a, b) && factor(self, b, a);
            }
            Node::Power(a, exponent) => {
                return self.keep(a, inverse::powi(result, at(self, a), exponent).lane(0));
            }
            Node::Unary(function, a) => {
                return self.keep(a, inverse::unary(function, result, at(self, a)).lane(0));
            }
            Node::Div(a, b) => (a, b, inverse::div(result, at(self, a), at(self, b))),
            Node::Binary(function, a, b) => {
                (a, b, inverse::binary(function, result, at(self, a), at(self, b)))
            }
        };
        self.keep(a, left.lane(0)) && self.keep(b, right.lane(0))
    }
}

impl Narrow for Projection {
    fn applies(&self, pair: Pair) -> bool {
        self.is_first[pair.entry]
    }

    fn narrow(
        &mut self,
        pair: Pair,
        cell: &mut [Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Interval, Interrupted> {
        let (own, count) =
            (self.relations[pair.relation].clone(), evaluator.signature.row(pair.relation).len());
        evaluator.stats.narrowings.natural += count as u64;
        evaluator.stats.evaluations.natural += 2;
        evaluator.meter.spend(2 * evaluator.work_of(pair.relation))?;
        self.others.clear();
        self.values.clear();
        for node in &self.nodes[own.clone()] {
            let value = node.value(&self.values, cell);
            self.values.push(value);
        }
        self.is_narrowed.clear();
        self.is_narrowed.resize(own.len(), false);
        if !self.keep(own.len() as u32 - 1, -evaluator.with_slack(pair.relation, Interval::ZERO)) {
            return Ok(Interval::EMPTY);
        }
        for place in (count..own.len()).rev() {
            let node = self.nodes[own.start + place];
            // A value that is not narrowed says nothing of the operands but their domain.
            let has_domain = matches!(node, Node::Unary(..) | Node::Binary(..)) && !evaluator.signature.total;
            if (self.is_narrowed[place] || has_domain) && !self.project(own.start, place) {
                return Ok(Interval::EMPTY);
            }
        }
        let variables =
            evaluator.variables_of(pair.relation).zip(&self.values).zip(&self.is_narrowed).skip(1);
        self.others.extend(
            variables.filter(|(_, is_narrowed)| **is_narrowed).map(|((variable, &x), _)| (variable, x)),
        );
        Ok(self.values[0])
    }

    fn others(&self) -> Option<&[(usize, Interval)]> {
        Some(&self.others)
    }
}
