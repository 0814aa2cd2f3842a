//! Symbolic derivatives, as nodes of the same graph.
//!
//! On a box where an expression is defined and continuous, the natural extension of its derivative encloses
//! the slope between any two points of the box, which is what the mean value theorem needs. Evaluated as a
//! [`Generalised`](newton_core::system::Generalised), it also encloses each one-sided derivative.

use rustc_hash::FxHashMap;

use super::{Dependence, Function, Graph, Id, Node, Rational};

impl Graph {
    /// The derivative with respect to one variable.
    pub fn derivative(&mut self, of: Id, variable: u32) -> Id {
        let zero = self.number(0);
        let mut derivatives: FxHashMap<Id, Id> = FxHashMap::default();
        for id in self.varying(of) {
            let known = |operand| derivatives.get(&operand).copied();
            let derivative = match *self.node(id) {
                Node::Variable(index) | Node::Opaque(index) => (index == variable).then(|| self.number(1)),
                Node::Choose { test, strict, then, otherwise } => {
                    known(then).or(known(otherwise)).map(|_| {
                        let (then, otherwise) =
                            (known(then).unwrap_or(zero), known(otherwise).unwrap_or(zero));
                        self.add(Node::Choose { test, strict, then, otherwise })
                    })
                }
                ref node => node.operands().enumerate().fold(None, |sum, (position, operand)| {
                    let term = known(operand).and_then(|inner| self.chain(id, position, inner));
                    term.map(|term| self.plus(sum, term)).or(sum)
                }),
            };
            derivatives.extend(derivative.map(|derivative| (id, derivative)));
        }
        derivatives.get(&of).copied().unwrap_or(zero)
    }

    /// The derivative with respect to each variable that occurs, sorted by variable, in one backward sweep.
    pub fn gradient(&mut self, of: Id) -> Vec<(u32, Id)> {
        let zero = self.number(0);
        let mut adjoints: FxHashMap<Id, Id> = FxHashMap::default();
        adjoints.insert(of, self.number(1));
        let nodes = self.varying(of);
        for &id in nodes.iter().rev() {
            let Some(&adjoint) = adjoints.get(&id) else { continue };
            let mut terms = Vec::new();
            if let Node::Choose { .. } = self.node(id) {
                // A backward sweep would multiply the branch not taken by zero, and that may be undefined.
                for (variable, leaf) in self.varying_leaves(&self.varying(id)) {
                    let derivative = self.derivative(id, variable);
                    terms.push((leaf, self.times(adjoint, derivative)));
                }
            } else {
                for (position, operand) in self.node(id).operands().enumerate() {
                    if self.dependence(operand) == Dependence::Variables {
                        terms.extend(self.chain(id, position, adjoint).map(|term| (operand, term)));
                    }
                }
            }
            for (operand, term) in terms {
                let sum = self.plus(adjoints.get(&operand).copied(), term);
                adjoints.insert(operand, sum);
            }
        }
        let entry = |(variable, leaf)| (variable, adjoints.get(&leaf).copied().unwrap_or(zero));
        self.varying_leaves(&nodes).into_iter().map(entry).collect()
    }

    /// The variables among some nodes, each with its node, in ascending order.
    fn varying_leaves(&self, nodes: &[Id]) -> Vec<(u32, Id)> {
        let leaf = |&id: &Id| match *self.node(id) {
            Node::Variable(index) | Node::Opaque(index) => Some((index, id)),
            _ => None,
        };
        let mut leaves: Vec<(u32, Id)> = nodes.iter().filter_map(leaf).collect();
        leaves.sort_unstable();
        leaves
    }

    /// The nodes of an expression that depend on a variable, operands first.
    fn varying(&self, of: Id) -> Vec<Id> {
        let mut nodes = self.reachable_until(&[of], |id| self.dependence(id) != Dependence::Variables);
        nodes.retain(|&id| self.dependence(id) == Dependence::Variables);
        nodes
    }

    /// `seed` times the derivative of node `id` with respect to its operand at `position`, unless that is 0.
    fn chain(&mut self, id: Id, position: usize, seed: Id) -> Option<Id> {
        let first = position == 0;
        let factor = match *self.node(id) {
            Node::Add(..) | Node::Total(_) => return Some(seed),
            Node::Sub(..) if first => return Some(seed),
            Node::Sub(..) | Node::Neg(_) => return Some(self.add(Node::Neg(seed))),
            Node::Mul(a, b) => return Some(self.times(seed, [b, a][position])),
            Node::Div(_, b) if first => return Some(self.add(Node::Div(seed, b))),
            Node::Div(_, b) => {
                let quotient = self.add(Node::Div(id, b));
                self.add(Node::Neg(quotient))
            }
            Node::Powi(_, 0) | Node::AbsSlope(_) => return None,
            Node::Powi(a, exponent) => {
                let (factor, power) =
                    (self.number(i64::from(exponent)), self.add(Node::Powi(a, exponent - 1)));
                self.times(factor, power)
            }
            // One division, where the rule would give a reciprocal and a product.
            Node::Unary(Function::Ln, a) => return Some(self.add(Node::Div(seed, a))),
            Node::Unary(..) | Node::Binary(..) => self.partial_derivative(id, position),
            Node::OrEntire(_) => return Some(self.add(Node::OrEntire(seed))),
            Node::Number(_)
            | Node::Pi
            | Node::Variable(_)
            | Node::Parameter(_)
            | Node::Opaque(_)
            | Node::Choose { .. } => {
                unreachable!("leaves and branches have rules of their own")
            }
        };
        (!self.rational(factor).is_some_and(Rational::is_zero)).then(|| self.times(seed, factor))
    }

    /// A product with its sign and its rational factor in front, as one would write it by hand.
    fn times(&mut self, a: Id, b: Id) -> Id {
        let ((a_factor, a), (b_factor, b)) = (self.split_factor(a), self.split_factor(b));
        let (factor, product) = (self.add(Node::Mul(a_factor, b_factor)), self.add(Node::Mul(a, b)));
        match self.rational(factor).and_then(Rational::integer) {
            // A derivative matters only where its function is defined, so it may be defined more widely.
            Some(0) => factor,
            Some(-1) => self.add(Node::Neg(product)),
            _ => self.add(Node::Mul(factor, product)),
        }
    }

    /// A rational, and what it multiplies to give `id`.
    fn split_factor(&mut self, id: Id) -> (Id, Id) {
        match *self.node(id) {
            Node::Number(_) => (id, self.number(1)),
            Node::Mul(factor, rest) if self.rational(factor).is_some() => (factor, rest),
            Node::Neg(inner) => match *self.node(inner) {
                Node::Mul(factor, rest) if self.rational(factor).is_some() => {
                    (self.add(Node::Neg(factor)), rest)
                }
                _ => (self.number(-1), inner),
            },
            _ => (self.number(1), id),
        }
    }

    fn plus(&mut self, sum: Option<Id>, term: Id) -> Id {
        match (sum, self.node(term)) {
            (None, _) => term,
            (Some(sum), &Node::Neg(inner)) => self.add(Node::Sub(sum, inner)),
            (Some(sum), _) => self.add(Node::Add(sum, term)),
        }
    }
}
