//! Reads the expression graph into polynomials.

use newton_core::system::network::Operation;
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Atom, Coefficient, ONE, Polynomial};
use crate::graph::{Dependence, Function, Id, Node, Rational};
use crate::model::FlatModel;

/// A sum that is used twice is kept as one atom if it has more terms, so the work stays linear.
const LONGEST_COPIED: usize = 32;
/// Once the uses of sums have cost this much work, and a little more for each node, every sum is kept as one atom.
/// Exact coefficients can grow with each use, as they do in a large determinant.
const MOST_WORK: (u64, u64) = (2_000_000, 4);

/// For some variables, a polynomial in the others that equals them at every solution.
pub type Substitutes = FxHashMap<u32, Polynomial>;

/// A node, and whether it is subtracted or divided by.
type Part = Option<(Id, bool)>;

struct Reader<'a> {
    model: &'a FlatModel,
    algebra: &'a mut Algebra,
    /// What stands for some variables.
    substitutes: &'a Substitutes,
    /// The polynomial of each node, except those that are read as part of the one sum that uses them.
    read: Vec<Option<Polynomial>>,
}

/// The polynomial of each relation, with some variables replaced.
pub fn normalise(model: &FlatModel, algebra: &mut Algebra, substitutes: &Substitutes) -> Vec<Polynomial> {
    let (graph, roots) = (&model.graph, model.values());
    let nodes = graph.reachable_until(&roots, |id| graph.dependence(id) == Dependence::Constant);
    let mut reader = Reader { model, algebra, substitutes, read: vec![None; graph.len()] };
    // A use by anything but a sum counts twice.
    let mut uses = vec![0_u8; graph.len()];
    for &id in &nodes {
        let weight = if reader.parts(id).is_some() { 1 } else { 2 };
        graph.node(id).operands().for_each(|x| uses[x.index()] = uses[x.index()].saturating_add(weight));
    }
    let mut is_root = vec![false; graph.len()];
    roots.iter().for_each(|root| (uses[root.index()], is_root[root.index()]) = (2, true));
    let mut allowance = MOST_WORK.0 + MOST_WORK.1 * nodes.len() as u64;
    for id in nodes {
        if uses[id.index()] > 1 || reader.parts(id).is_none() {
            let mut polynomial = reader.node(id);
            if polynomial.len() > 1 && !is_root[id.index()] {
                let work: u64 = polynomial.iter().map(|term| 1 + Rational::cost(term.1.ratio.bits())).sum();
                allowance = allowance.saturating_sub(work * u64::from(uses[id.index()]));
                if allowance == 0 {
                    let atom = reader.algebra.wrap(&polynomial);
                    polynomial = reader.algebra.lone(atom);
                }
            }
            reader.read[id.index()] = Some(polynomial);
        }
    }
    roots.iter().map(|&root| reader.known(root)).collect()
}

impl Reader<'_> {
    fn known(&self, id: Id) -> Polynomial {
        self.read[id.index()].clone().expect("operands are read first")
    }

    /// For a linear node, its operands, each with its sign, and a constant factor or divisor.
    fn parts(&self, id: Id) -> Option<([Part; 2], Part)> {
        let graph = &self.model.graph;
        if graph.dependence(id) == Dependence::Constant {
            return None;
        }
        let is_scalar = |id: Id| graph.is_literal(id) && Coefficient::of(graph, id).is_moderate(graph);
        match *graph.node(id) {
            Node::Neg(a) => Some(([Some((a, true)), None], None)),
            Node::Add(a, b) => Some(([Some((a, false)), Some((b, false))], None)),
            Node::Sub(a, b) => Some(([Some((a, false)), Some((b, true))], None)),
            Node::Mul(a, b) if is_scalar(a) => Some(([Some((b, false)), None], Some((a, false)))),
            Node::Mul(a, b) if is_scalar(b) => Some(([Some((a, false)), None], Some((b, false)))),
            Node::Div(a, b) if is_scalar(b) => Some(([Some((a, false)), None], Some((b, true)))),
            _ => None,
        }
    }

    /// Adds up a tree of linear nodes.
    fn sum(&mut self, root: Id) -> Polynomial {
        let (mut terms, mut stack) = (Vec::new(), vec![(root, Coefficient::from(1))]);
        while let Some((id, mut factor)) = stack.pop() {
            if let Some(mut known) = self.read[id.index()].clone() {
                if known.len() > LONGEST_COPIED {
                    let atom = self.algebra.wrap(&known);
                    known = self.algebra.lone(atom);
                }
                let graph = &mut self.algebra.graph;
                terms.extend(known.into_iter().map(|(monomial, by)| (monomial, factor.times(&by, graph))));
                continue;
            }
            let (operands, scalar) = self.parts(id).expect("only linear nodes are left unread");
            if let Some((scalar, divides)) = scalar {
                let (graph, scalar) = (&mut self.algebra.graph, Coefficient::of(&self.model.graph, scalar));
                factor = if divides { factor.over(&scalar, graph) } else { factor.times(&scalar, graph) };
            }
            for (operand, is_negated) in operands.into_iter().flatten() {
                stack.push((operand, if is_negated { factor.negated() } else { factor.clone() }));
            }
        }
        self.algebra.collect(terms)
    }

    fn apply(&mut self, operation: Operation, operands: &[Id]) -> Polynomial {
        let mut atoms = Vec::new();
        for &operand in operands {
            let operand = self.known(operand);
            atoms.push(self.algebra.wrap(&operand));
        }
        self.lone(Atom::Apply(operation, atoms, 0))
    }

    /// A function of an operand whose terms have all cancelled, as in `sin(x[i] - x[j])` for `i == j`.
    fn at_zero(&mut self, function: Function, operand: Id) -> Polynomial {
        let zero = self.algebra.graph.number(0);
        let value = self.algebra.graph.add(Node::Unary(function, zero));
        match self.algebra.graph.rational(value).cloned() {
            Some(value) => self.algebra.collect(vec![(ONE, value.into())]),
            None => self.apply(function.into(), &[operand]),
        }
    }

    /// A sine or a cosine, of an angle whose last term is positive. So `sin(a - b)` and `sin(b - a)` share an atom.
    fn wave(&mut self, function: Function, angle: Id) -> Polynomial {
        let angle = self.known(angle);
        let sign = if angle.last().is_some_and(|term| term.1.ratio.is_negative()) { -1 } else { 1 };
        let angle = self.algebra.add_multiple(&Vec::new(), &sign.into(), &angle);
        let angle = self.algebra.wrap(&angle);
        let wave = self.lone(Atom::Apply(function.into(), vec![angle], 0));
        self.algebra.add_multiple(
            &Vec::new(),
            &if function == Function::Sin { sign } else { 1 }.into(),
            &wave,
        )
    }

    fn lone(&mut self, atom: Atom) -> Polynomial {
        let atom = self.algebra.add_atom(atom);
        self.algebra.lone(atom)
    }

    fn node(&mut self, id: Id) -> Polynomial {
        let graph = &self.model.graph;
        if graph.is_literal(id) {
            return self.algebra.collect(vec![(ONE, Coefficient::of(graph, id))]);
        } else if graph.dependence(id) == Dependence::Constant {
            return self.lone(Atom::Doubtful(id));
        } else if self.parts(id).is_some() {
            return self.sum(id);
        }
        match *graph.node(id) {
            Node::Variable(variable) => {
                self.substitutes.get(&variable).cloned().unwrap_or_else(|| self.algebra.lone(variable))
            }
            Node::Parameter(parameter) => self.algebra.lone(self.model.variables.len() as u32 + parameter),
            Node::Mul(a, b) => self.algebra.multiply(&self.known(a), &self.known(b)),
            Node::Div(a, b) => {
                let reciprocal = self.algebra.power(&self.known(b), -1);
                self.algebra.multiply(&self.known(a), &reciprocal)
            }
            Node::Total(a) => self.known(a),
            Node::Powi(base, exponent) => self.algebra.power(&self.known(base), exponent),
            Node::Unary(function, a) if self.known(a).is_empty() => self.at_zero(function, a),
            Node::Unary(function @ (Function::Sin | Function::Cos), a) => self.wave(function, a),
            Node::Unary(function, a) => self.apply(function.into(), &[a]),
            Node::Binary(function, a, b) => self.apply(function.into(), &[a, b]),
            Node::Choose { test, strict, then, otherwise } => self.apply(
                if strict { Operation::IfBelow } else { Operation::IfAtMost },
                &[then, otherwise, test],
            ),
            _ => unreachable!("constants and sums were read above, and a model holds no derivative"),
        }
    }
}
