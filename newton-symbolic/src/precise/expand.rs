//! The Taylor series of the equations as written, around a point or around all points of a box.

use newton_core::arithmetic::{Decorated, Interval, Number};
use rustc_hash::FxHashMap;

use super::series::{Algebra, Series, negated};
use crate::ball::Ball;
use crate::graph::{Dependence, Function, Id, Node};
use crate::system::System;

/// A ball whose exponent is greater than this has left all use behind.
const LARGEST_EXPONENT: i64 = 1 << 40;

/// What is known of an expression.
#[derive(Clone)]
pub struct Expansion {
    /// Its series, if it is analytic there.
    pub series: Option<Series>,
    /// Its values where it is defined. The series sharpens it, so it sees what is far below the rounding of doubles.
    pub range: Interval,
}

/// The nodes of the equations.
pub struct Equations<'a> {
    system: &'a System,
    nodes: Vec<Id>,
    roots: Vec<Id>,
    /// The nodes that depend on no variable, by precision.
    constants: FxHashMap<(Id, u32), Expansion>,
}

/// Whether a node is a function that has no series.
fn lacks_series(node: &Node) -> bool {
    match *node {
        Node::Unary(function, _) => matches!(function, Function::Gamma | Function::LnGamma),
        Node::Binary(function, ..) => function.has_order(),
        _ => false,
    }
}

impl<'a> Equations<'a> {
    pub fn new(system: &'a System) -> Self {
        let roots = system.equations();
        Self { system, nodes: system.graph.reachable(&roots), roots, constants: FxHashMap::default() }
    }

    /// Whether they are as many as the variables, and all their functions of variables have series.
    pub fn are_supported(&self) -> bool {
        let is_special = |&id: &Id| lacks_series(self.system.graph.node(id));
        let varies = |id: &&Id| self.system.graph.dependence(**id) == Dependence::Variables;
        self.roots.len() == self.system.variables && !self.nodes.iter().filter(varies).any(is_special)
    }

    /// Whether no precision is lost in a constant: an interval parameter, or a function that has no series.
    pub fn are_exact(&self) -> bool {
        let is_rough = |node: &Node| matches!(node, Node::Parameter(_)) || lacks_series(node);
        !self.nodes.iter().any(|&id| is_rough(self.system.graph.node(id)))
    }

    pub fn expand(&mut self, x: &[Ball], algebra: &mut Algebra<'_>) -> Vec<Expansion> {
        let mut known = FxHashMap::<Id, Expansion>::default();
        for &id in &self.nodes {
            let (key, is_fixed) =
                ((id, algebra.precision), self.system.graph.dependence(id) != Dependence::Variables);
            let expansion =
                self.constants.get(&key).cloned().unwrap_or_else(|| self.of_node(id, x, &known, algebra));
            if is_fixed {
                self.constants.entry(key).or_insert_with(|| expansion.clone());
            }
            algebra.operations += 4;
            known.insert(id, expansion);
        }
        self.roots.iter().map(|root| known[root].clone()).collect()
    }

    fn of_node(
        &self,
        id: Id,
        x: &[Ball],
        known: &FxHashMap<Id, Expansion>,
        algebra: &mut Algebra<'_>,
    ) -> Expansion {
        let (graph, precision) = (&self.system.graph, algebra.precision);
        let (node, of) = (graph.node(id), |operand: Id| known[&operand].series.as_deref());
        let rough = match *node {
            Node::Variable(_) => Decorated::new(Interval::ENTIRE),
            Node::Parameter(index) => Decorated::enclosed(self.system.parameters[index as usize]),
            _ => node.apply(|operand| Decorated::new(known[&operand].range), &[], &[]),
        };
        let mut series = || match *node {
            Node::Number(ref number) => Some(vec![Ball::of_rational(number, precision)]),
            Node::Pi => Some(vec![Ball::pi(precision)?]),
            Node::Variable(index) => {
                let unit = (0..x.len()).map(|other| Ball::integer((other == index as usize).into()));
                Some(
                    [x[index as usize].with_precision(precision)]
                        .into_iter()
                        .chain(unit)
                        .take(algebra.count)
                        .collect(),
                )
            }
            Node::Neg(a) => Some(negated(of(a)?)),
            Node::Total(a) => Some(of(a)?.to_vec()),
            Node::Add(a, b) => Some(algebra.sum(of(a)?, of(b)?)),
            Node::Sub(a, b) => Some(algebra.sum(of(a)?, &negated(of(b)?))),
            Node::Mul(a, b) => Some(algebra.product(of(a)?, of(b)?)),
            Node::Div(a, b) => algebra.quotient(of(a)?, of(b)?),
            Node::Powi(a, exponent) => algebra.power(of(a)?, exponent),
            Node::Unary(function, a) => algebra.unary(function, of(a)?),
            Node::Binary(function, a, b) => algebra.binary(function, of(a)?, of(b)?),
            Node::Choose { test, then, otherwise, .. } => {
                let sign = of(test)?[0].sign().filter(|sign| sign.is_ne())?;
                Some(of(if sign.is_lt() { then } else { otherwise })?.to_vec())
            }
            _ => None,
        };
        let is_in_range = |x: &Ball| x.is_zero() || x.magnitude().exponent().abs() < LARGEST_EXPONENT;
        let mut series = series().filter(|series| series.iter().all(is_in_range));
        let sharp = Ball::of_interval(rough.range).map(|ball| ball.with_precision(precision));
        match (&mut series, sharp) {
            (Some(series), Some(sharp)) if sharp.radius() < series[0].radius() => series[0] = sharp,
            // A constant needs no series, if it is defined.
            (None, Some(sharp))
                if graph.dependence(id) != Dependence::Variables
                    && rough.defined
                    && node.operands().all(|at| of(at).is_some()) =>
            {
                series = Some(vec![sharp]);
            }
            _ => {}
        }
        let range =
            series.as_ref().map_or(rough.range, |series| rough.range.intersect(series[0].enclosure()));
        Expansion { series, range }
    }
}
