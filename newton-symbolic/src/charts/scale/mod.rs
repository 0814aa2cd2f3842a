//! Takes the growth out of expressions: each becomes a positive *order of magnitude* times a *factor*.
//!
//! The order is a monomial in the scales times an exponential, and is never evaluated, so it cannot overflow. A relation
//! has the sign of its factor, which stays bounded as the scales tend to zero. Where an expression is defined, so is its
//! factor, and the product is its value. A factor may hold *unknowns*: variables between 0 and 1, each of which has some
//! value at each point that makes this true.

mod functions;
mod sums;

use newton_core::arithmetic::Interval;
use newton_core::arithmetic::number::branches;
use rustc_hash::FxHashMap;

use super::monomial::Monomial;
use super::region::{Cell, FIRST_UNKNOWN};
use crate::expression::Values;
use crate::graph::{Function, Function2, Graph, Id, Node, Rational};
use crate::system::System;

/// An exponential whose argument stays below this size is no order of magnitude.
const MODERATE: f64 = 30.0;
/// The most leading terms of one expression that may cancel.
const MOST_CANCELLED: i64 = 5;
/// Once so many nodes are rewritten on one cell, no more terms are seen to cancel. Nothing can interrupt that work.
const MOST_REWRITTEN: u64 = 100_000;

/// Why a factor may stay undecided however the box is split. It only suggests a change of coordinates.
#[derive(Clone, Copy, Debug)]
pub enum Trouble {
    /// The factor of this node may be zero. The second is divided by it.
    Vanishing(Id, Option<Id>),
    /// Neither of two scales is known to be the smaller.
    Incomparable([usize; 2], [f64; 2]),
}

/// `monomial * exp(exponent) * factor`. The exponent is an expression that is not scaled.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub monomial: Monomial,
    pub exponent: Id,
    pub factor: Id,
    /// One that makes the factor unbounded or discontinuous, and one that only makes it weak.
    pub troubles: [Option<Trouble>; 2],
}

/// Whether a node is a constant that is no zero in disguise.
fn is_plain_constant(graph: &Graph, id: Id) -> bool {
    graph.rational(id).is_some() || graph.literal(id).is_some_and(|literal| !literal.enclosure.contains(0.0))
}

/// Scales expressions on one cell.
pub struct Scaling<'a> {
    pub system: &'a mut System,
    cell: &'a Cell,
    pub values: Values,
    /// On the cell with the faces at which its scales are zero.
    closure: Values,
    /// At one point of the cell, and then at the same with each scale at zero.
    samples: Vec<Values>,
    scales: Vec<usize>,
    small: Vec<usize>,
    known: FxHashMap<Id, Scaled>,
    unknowns: usize,
    zero: Id,
}

impl<'a> Scaling<'a> {
    pub fn new(system: &'a mut System, cell: &'a Cell) -> Self {
        let small: Vec<usize> = cell.small_scales().collect();
        let mut closure = cell.ranges.clone();
        let scales = Vec::from_iter((0..closure.len()).filter(|&variable| cell.is_scale(variable)));
        scales.iter().for_each(|&scale| closure[scale] = closure[scale].hull(Interval::ZERO));
        let sample = |zero: Option<usize>| {
            let place = |(variable, x): (usize, &Interval)| {
                let share = 0.3 + 0.4 * (0.618_034 * (variable + 1) as f64).fract();
                let at = if x.is_bounded() { x.inf() * (1.0 - share) + x.sup() * share } else { x.mid() };
                Interval::point(if zero == Some(variable) { 0.0 } else { at })
            };
            let point: Vec<Interval> = cell.ranges.iter().enumerate().map(place).collect();
            Values::new(&point, &system.parameters, Interval::point(0.43))
        };
        let samples = [None].into_iter().chain(scales.iter().copied().map(Some)).map(sample).collect();
        let (values, closure) = (system.values_on(&cell.ranges), system.values_on(&closure));
        let zero = system.graph.number(0);
        Self {
            system,
            cell,
            values,
            closure,
            samples,
            scales,
            small,
            known: FxHashMap::default(),
            unknowns: 0,
            zero,
        }
    }

    /// The work that it has done.
    pub fn work(&self) -> u64 {
        let evaluations: usize =
            self.samples.iter().chain([&self.values, &self.closure]).map(Values::count).sum();
        (250 * self.known.len() + 60 * evaluations) as u64
    }

    /// Whether it has done all the symbolic work that one cell gets.
    pub fn is_spent(&self) -> bool {
        self.system.graph.rewritten > MOST_REWRITTEN
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.system.graph
    }

    pub fn range(&mut self, id: Id) -> Interval {
        self.values.range(&self.system.graph, id)
    }

    pub fn of(&mut self, root: Id) -> Scaled {
        if let Some(known) = self.known.get(&root) {
            return known.clone();
        }
        let graph = &self.system.graph;
        let is_leaf = |id| self.known.contains_key(&id) || is_plain_constant(graph, id);
        for id in graph.reachable_until(&[root], is_leaf) {
            if !self.known.contains_key(&id) {
                let scaled = self.scale(id);
                self.known.insert(id, scaled);
            }
        }
        self.known[&root].clone()
    }

    fn plain(&self, factor: Id) -> Scaled {
        Scaled { monomial: Monomial::default(), exponent: self.zero, factor, troubles: [None; 2] }
    }

    fn unknown(&mut self) -> Id {
        self.unknowns += 1;
        self.system.graph.variable(FIRST_UNKNOWN + self.unknowns)
    }

    /// The same value, with its exponential in its factor.
    fn without_exponent(&mut self, a: &Scaled) -> Scaled {
        if a.exponent == self.zero {
            return a.clone();
        }
        let exponent = self.of(a.exponent);
        let exponent = self.value(&exponent);
        let growth = self.graph().call(Function::Exp, exponent);
        Scaled { exponent: self.zero, factor: self.graph().product(a.factor, growth), ..a.clone() }
    }

    /// The whole product.
    fn value(&mut self, a: &Scaled) -> Id {
        let (factor, monomial) = (self.without_exponent(a).factor, a.monomial.expression(self.graph()));
        self.graph().product(monomial, factor)
    }

    fn vanishing(&mut self, id: Id, dividend: Option<Id>) -> Option<Trouble> {
        let factor = self.of(id).factor;
        let range = self.range(factor);
        (range.contains(0.0) && !range.is_point()).then_some(Trouble::Vanishing(id, dividend))
    }

    /// Two small scales, of which one makes a monomial small and the other large.
    fn incomparable(&self, ratio: &Monomial) -> Option<Trouble> {
        let exponents = || self.small.iter().map(|&scale| (scale, ratio.exponents(scale)[0].nearest()));
        let (first, second) =
            (exponents().find(|pair| pair.1 > 0.0)?, exponents().find(|pair| pair.1 < 0.0)?);
        Some(Trouble::Incomparable([first.0, second.0], [first.1, -second.1]))
    }

    fn scale(&mut self, id: Id) -> Scaled {
        let node = self.system.graph.node(id).clone();
        if is_plain_constant(&self.system.graph, id) {
            return self.plain(id);
        }
        let operands: Vec<Scaled> = node.operands().map(|operand| self.of(operand)).collect();
        let first = node.operands().next().unwrap_or(id);
        let (mut scaled, own) = match (&node, &operands[..]) {
            (&Node::Variable(index), _) if self.cell.is_scale(index as usize) => {
                let one = self.graph().number(1);
                (
                    Scaled {
                        monomial: Monomial::of(index as usize, [1.into(), 0.into()]),
                        ..self.plain(one)
                    },
                    None,
                )
            }
            (&Node::Variable(index), _) => {
                let fixed = self.cell.ranges.get(index as usize).filter(|range| range.is_point());
                let value = fixed.map_or(id, |range| self.system.graph.float(range.inf()));
                (self.plain(value), None)
            }
            (_, []) => (self.plain(id), None),
            (Node::Total(_), [a]) => (a.clone(), None),
            (Node::Neg(_) | Node::Unary(Function::Abs, _), [a]) => {
                (Scaled { factor: self.graph().add(node.map(|_| a.factor)), ..a.clone() }, None)
            }
            (Node::Mul(..), [a, b]) => (self.times(a, b, 1), None),
            (&Node::Div(_, divisor), [a, b]) => (self.times(a, b, -1), self.vanishing(divisor, Some(first))),
            (&Node::Powi(_, exponent), [a]) => {
                let factor = self.graph().add(Node::Powi(a.factor, exponent));
                let trouble = if exponent < 0 { self.vanishing(first, None) } else { None };
                (self.power(a, &i64::from(exponent).into(), factor), trouble)
            }
            (Node::Add(..) | Node::Sub(..), [a, b]) => (self.homogeneous(&node, a, b), None),
            (Node::Binary(Function2::Min | Function2::Max | Function2::Hypot, ..), [a, b]) => {
                (self.homogeneous(&node, a, b), None)
            }
            (&Node::Choose { strict, .. }, [test, then, otherwise]) => {
                match branches(self.range(test.factor), strict) {
                    (true, false) => return then.clone(),
                    (false, true) => return otherwise.clone(),
                    _ => {
                        // The exponent of a branch may be undefined where the other is taken.
                        let [then, otherwise] = [then, otherwise].map(|branch| self.without_exponent(branch));
                        let (order, [then, otherwise]) = self.align(&then, &otherwise);
                        let factor =
                            self.graph().add(Node::Choose { test: test.factor, strict, then, otherwise });
                        (Scaled { factor, ..order }, Some(Trouble::Vanishing(first, None)))
                    }
                }
            }
            (&Node::Unary(function, _), [a]) => self.unary(function, first, a),
            (&Node::Binary(function, _, second), [a, b]) => self.binary(function, [first, second], a, b),
            _ => (self.plain(id), None),
        };
        for (place, own) in [own, None].into_iter().enumerate() {
            let inherited = operands.iter().find_map(|operand| operand.troubles[place]);
            scaled.troubles[place] = inherited.or(scaled.troubles[place]).or(own);
        }
        scaled
    }

    /// `a * b`, or `a / b` if the power is -1.
    fn times(&mut self, a: &Scaled, b: &Scaled, power: i64) -> Scaled {
        let factor = if power > 0 { Node::Mul(a.factor, b.factor) } else { Node::Div(a.factor, b.factor) };
        let mut product = Scaled { monomial: a.monomial.times(&b.monomial, &power.into()), ..a.clone() };
        if b.exponent != self.zero {
            product.exponent = self.graph().collect(&[(a.exponent, 1.into()), (b.exponent, power.into())]);
        }
        Scaled { factor: self.graph().add(factor), ..product }
    }

    fn power(&mut self, a: &Scaled, power: &Rational, factor: Id) -> Scaled {
        let exponent = self.graph().collect(&[(a.exponent, power.clone())]);
        Scaled { monomial: Monomial::default().times(&a.monomial, power), exponent, factor, ..a.clone() }
    }

    /// Whether an expression is proved to be zero wherever it is defined, after a look at one sample.
    pub fn is_zero(&mut self, id: Id, sample: usize) -> bool {
        if self.is_spent() {
            return false;
        }
        let value = self.samples[sample].range(&self.system.graph, id);
        (value.contains(0.0) && value.magnitude() < 1e200) && {
            let scale = sample
                .checked_sub(1)
                .map(|place| (self.system.graph.variable(self.scales[place]), self.zero));
            let face = scale.map_or(id, |scale| self.graph().substitute(&[id], &[scale])[0]);
            self.system.is_zero(face)
        }
    }

    /// Goes on to the next terms where the leading ones cancel, by Taylor's theorem: if `f` and its first `k - 1`
    /// derivatives in `s` are zero at `s = 0`, then `f(s)` is `s^k / k!` times derivative `k` at some point between.
    /// That takes all of them to be continuous on the cell, up to that face.
    fn cancel(&mut self, mut scaled: Scaled) -> Scaled {
        if !self.range(scaled.factor).contains(0.0) {
            return scaled;
        } else if self.is_zero(scaled.factor, 0) {
            return self.plain(self.zero);
        }
        for (place, scale) in self.scales.clone().into_iter().enumerate() {
            let (mut term, mut order) = (scaled.factor, 0);
            while order < MOST_CANCELLED && self.is_zero(term, place + 1) {
                let (derivative, divisor) =
                    (self.graph().derivative(term, scale as u32), self.graph().number(order + 1));
                if ![term, derivative].iter().all(|&id| self.closure.of(&self.system.graph, id).continuous) {
                    break;
                }
                (term, order) = (self.graph().quotient(derivative, divisor), order + 1);
            }
            if order > 0 {
                let (variable, share) = (self.graph().variable(scale), self.unknown());
                let between = self.graph().product(share, variable);
                scaled.factor = self.graph().substitute(&[term], &[(variable, between)])[0];
                scaled.monomial =
                    scaled.monomial.times(&Monomial::of(scale, [1.into(), 0.into()]), &order.into());
            }
        }
        scaled
    }
}
