//! What is known of expressions in integer variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::FlatModel;
use crate::graph::{Function, Function2, Id, Node, Rational};

/// Only an expression with at most so many nodes is looked into.
const LARGEST: usize = 4096;

/// `scale * numerator / denominator`, where the last two have integer values.
#[derive(Clone)]
struct Fraction {
    scale: Rational,
    numerator: Id,
    denominator: Id,
}

/// The greatest rational of which both are whole multiples.
fn common_measure(a: &Rational, b: &Rational) -> Rational {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        (a, b) = (b.clone(), &a - &(&b * &(&a / &b).floor()));
    }
    a
}

impl FlatModel {
    fn is_integer(&self, variable: u32) -> bool {
        self.integers.binary_search(&variable).is_ok()
    }

    /// Whether an expression depends on an integer variable.
    pub fn holds_integer(&self, id: Id) -> bool {
        self.graph.variables(id).into_iter().any(|variable| self.is_integer(variable))
    }

    /// Whether an expression plainly has an integer value wherever the integer variables do.
    pub fn has_integer_values(&self, id: Id) -> bool {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![id]);
        while let Some(id) = stack.pop() {
            match *self.graph.node(id) {
                _ if !seen.insert(id) => {}
                _ if seen.len() > LARGEST => return false,
                Node::Number(ref number) if number.is_integer() => {}
                Node::Variable(variable) if self.is_integer(variable) => {}
                Node::Neg(a) | Node::Powi(a, 0..) | Node::Unary(Function::Abs, a) => stack.push(a),
                Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) => stack.extend([a, b]),
                Node::Binary(Function2::Min | Function2::Max, a, b) => stack.extend([a, b]),
                Node::Choose { then, otherwise, .. } => stack.extend([then, otherwise]),
                _ => return false,
            }
        }
        true
    }

    /// Whether an expression depends on variables, all of which are integers.
    pub fn is_in_integers(&self, id: Id) -> bool {
        if self.integers.is_empty() {
            return false;
        }
        let kind = |id: Id| match *self.graph.node(id) {
            Node::Variable(variable) => Some(self.is_integer(variable)),
            _ => None,
        };
        self.graph.reachable(&[id]).into_iter().filter_map(kind).reduce(|a, b| a && b).unwrap_or(false)
    }

    /// A rational function of integer variables, with its divisions last. It has the same values and domain, and
    /// floats find its zeros exactly, as they do not those of `0.1 * m + 1 / n - 1`.
    pub fn over_one_denominator(&mut self, id: Id) -> Option<Id> {
        if self.integers.is_empty() || (self.graph.rational(id).is_none() && self.has_integer_values(id)) {
            return None;
        }
        let mut visited = 0;
        let nodes = self.graph.reachable_until(&[id], |_| {
            visited += 1;
            visited > LARGEST
        });
        let is_rational = |&id: &Id| match *self.graph.node(id) {
            Node::Variable(variable) => self.is_integer(variable),
            Node::Number(_) | Node::Neg(_) | Node::Powi(_, 1..=8 | -8..=-1) => true,
            Node::Add(..) | Node::Sub(..) | Node::Mul(..) | Node::Div(..) => true,
            _ => false,
        };
        if visited > LARGEST || !nodes.iter().all(is_rational) {
            return None;
        }
        let mut fractions = FxHashMap::default();
        for id in nodes {
            let fraction = self.fraction(id, &fractions).filter(|fraction| fraction.scale.bits() <= 53)?;
            fractions.insert(id, fraction);
        }
        let Fraction { scale, numerator, denominator } = fractions.remove(&id)?;
        let (scale, quotient) = (self.graph.number(scale), self.graph.add(Node::Div(numerator, denominator)));
        Some(self.graph.add(Node::Mul(scale, quotient)))
    }

    fn fraction(&mut self, id: Id, known: &FxHashMap<Id, Fraction>) -> Option<Fraction> {
        let (graph, of) = (&mut self.graph, |id: Id| known[&id].clone());
        let (one, node) = (graph.number(1), graph.node(id).clone());
        // A divisor's own denominator would move up, and its zeros would be lost as gaps of the domain.
        let inverse = |a: Fraction| {
            let scale =
                (a.denominator == one && !a.scale.is_zero()).then(|| &Rational::from(1) / &a.scale)?;
            Some(Fraction { scale, numerator: one, denominator: a.numerator })
        };
        let mut times = |a, b| graph.add(Node::Mul(a, b));
        Some(match node {
            Node::Number(scale) => Fraction { scale, numerator: one, denominator: one },
            Node::Neg(a) => Fraction { scale: -&of(a).scale, ..of(a) },
            Node::Mul(a, b) | Node::Div(a, b) => {
                let (a, b) = (of(a), if matches!(node, Node::Div(..)) { inverse(of(b))? } else { of(b) });
                let (numerator, denominator) =
                    (times(a.numerator, b.numerator), times(a.denominator, b.denominator));
                Fraction { scale: &a.scale * &b.scale, numerator, denominator }
            }
            Node::Powi(a, exponent) => {
                let (a, exponent) = (if exponent < 0 { inverse(of(a))? } else { of(a) }, exponent.abs());
                let [numerator, denominator] =
                    [a.numerator, a.denominator].map(|it| graph.add(Node::Powi(it, exponent)));
                Fraction { scale: a.scale.pow(exponent), numerator, denominator }
            }
            Node::Add(a, b) | Node::Sub(a, b) => {
                let (a, b) = (of(a), of(b));
                let scale = Some(common_measure(&a.scale, &b.scale)).filter(|scale| !scale.is_zero())?;
                let factors =
                    if a.denominator == b.denominator { [one; 2] } else { [b.denominator, a.denominator] };
                let denominator = times(a.denominator, factors[0]);
                let [first, second] = [(a, factors[0]), (b, factors[1])].map(|(term, factor)| {
                    let (multiple, product) =
                        (graph.number(&term.scale / &scale), graph.add(Node::Mul(term.numerator, factor)));
                    graph.add(Node::Mul(multiple, product))
                });
                let sum = if matches!(node, Node::Add(..)) {
                    Node::Add(first, second)
                } else {
                    Node::Sub(first, second)
                };
                Fraction { scale, numerator: graph.add(sum), denominator }
            }
            _ => Fraction { scale: 1.into(), numerator: id, denominator: one },
        })
    }
}
