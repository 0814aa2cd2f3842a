//! `diff`, `gradient` and `jacobian`.
//!
//! These are expressions of the language, so each is defined exactly where its function is defined and the chain
//! rule applies: not at a kink, a jump or an infinite slope. The graph's own derivatives are slopes for the
//! engine, which exist in more places.

use newton_core::arithmetic::Interval;
use rustc_hash::FxHashMap;

use super::term::{Term, Terms};
use super::{Complex, Expanded, Expander, Revision, Value};
use crate::diagnostic::Location;
use crate::graph::{Dependents, Function, Function2, Graph, Id, Node, Rational};
use crate::syntax::Expression;

/// The derivative of each node that depends on one variable.
type Derivatives = FxHashMap<Id, Id>;

/// A derivative that is being taken.
pub struct Differentiation {
    /// The node of the variable.
    leaf: Id,
    /// Whether that stands for a complex variable, which moves in every direction.
    is_complex: bool,
    known: Derivatives,
    pub location: Location,
}

impl Differentiation {
    /// The derivative of a node that has had its turn, if it depends on the variable.
    pub fn slope(&self, id: Id) -> Option<Id> {
        self.known.get(&id).copied()
    }
}

impl Expander<'_, '_> {
    /// The derivative of each number of `of` in each of `by`: an array with the indices of the one and then the other.
    pub(super) fn derivatives(
        &mut self,
        of: &Value,
        by: &Value,
        arguments: &[Expression],
    ) -> Expanded<Value> {
        let (at, roots) = (arguments[0].location, self.reals(of, arguments[0].location)?);
        let dependents = Dependents::new(&self.output.model.graph, &roots);
        self.spend(dependents.size() as u64)?;
        let mut columns = Vec::new();
        for variable in self.numbers(by)? {
            let leaf = self.leaf(&variable, &arguments[1])?;
            let all =
                self.differentiate(leaf, matches!(variable, Value::Complex(_)), &dependents.of(leaf), at)?;
            self.spend(roots.len() as u64)?;
            columns.push(
                roots.iter().filter_map(|root| Some((*root, *all.get(root)?))).collect::<Derivatives>(),
            );
        }
        // A variable counts as used even if no derivative holds it.
        self.output.vanished.extend(&roots);
        self.each(of, &mut |this, [number]| {
            let mut columns = columns.iter();
            this.each(by, &mut |this, [variable]| {
                let is_analytic = this.as_complex(number, at)?.is_analytic;
                if matches!(variable, Value::Complex(_)) && !is_analytic {
                    let help = "`re`, `im`, `conj`, `abs` and `arg` have none; differentiate by `re(z)` and by `im(z)`";
                    return Err(this.fail(at, "this has no complex derivative", help));
                }
                let column = columns.next();
                this.build(at, |terms| {
                    let of = |id| terms.of(column.and_then(|all| all.get(&id)).map_or(terms.number(0).id, |it| *it)).only_with(terms.of(id)).id;
                    match *number {
                        // That of an analytic function is its derivative along the real axis.
                        Value::Complex(number) => Value::Complex(Complex { parts: number.parts.map(of), ..number }),
                        Value::Real(id) => Value::Real(of(id)),
                        _ => unreachable!("`reals` has refused all else"),
                    }
                })
            })
        })
    }

    /// The node of a variable or a parameter, or of the real part of a complex variable.
    fn leaf(&mut self, value: &Value, written: &Expression) -> Expanded<Id> {
        let node = |id| self.output.model.graph.node(id);
        match *value {
            Value::Real(id) if matches!(node(id), Node::Variable(_) | Node::Parameter(_)) => return Ok(id),
            Value::Complex(Complex { parts: [re, im], is_analytic: true })
                if matches!((node(re), node(im)), (Node::Variable(a), Node::Variable(b)) if a + 1 == *b)
                    && self.has_complex_part(re) =>
            {
                return Ok(re);
            }
            _ => {}
        }
        let help = "a derivative is taken by a variable, a parameter, or an array of them";
        Err(self.fail(
            written.location,
            format!("`{}` is no variable", written.as_written(self.diagnostics)),
            help,
        ))
    }

    fn differentiate(
        &mut self,
        leaf: Id,
        is_complex: bool,
        nodes: &[Id],
        at: Location,
    ) -> Expanded<Derivatives> {
        self.spend(1 + nodes.len() as u64 / 16)?;
        let known = Derivatives::from_iter([(leaf, self.output.model.graph.number(1))]);
        let mut by = Differentiation { leaf, is_complex, known, location: at };
        for &id in nodes {
            let derivative = self.power_derivative(id, &by).unwrap_or_else(|| self.chain_rule(id, &by))?;
            by.known.insert(id, derivative);
        }
        Ok(by.known)
    }

    fn chain_rule(&mut self, id: Id, by: &Differentiation) -> Expanded<Id> {
        let (graph, known) = (&mut self.output.model.graph, &by.known);
        let node = graph.node(id).clone();
        match node {
            // A guard on the domain stays as it is.
            Node::Mul(zero, _) if graph.rational(zero).is_some_and(Rational::is_zero) => return Ok(id),
            Node::Add(a, b) | Node::Sub(a, b) if !known.contains_key(&b) => return Ok(known[&a]),
            Node::Add(a, b) if !known.contains_key(&a) => return Ok(known[&b]),
            _ => {}
        }
        let partials = partials(graph, id);
        let witness = match node {
            Node::Binary(Function2::Atan2, y, x) => self.off_cut([y, x], by)?,
            _ => None,
        };
        self.build(by.location, |terms| {
            let slope = rule(terms, id, &node, partials, known);
            witness.map_or(slope, |witness| slope.only_with(terms.of(witness))).id
        })
    }

    /// An expression that is undefined where the angle of `(x, y)` jumps as the variable moves, if it may.
    ///
    /// That is on the cut, if `y` has a slope there; and nowhere, if `y` does not move at all. Where only its slope is
    /// zero, `y` may cross the cut, as `t^3` does, or keep to it, as `t - t` does. No formula tells which, so such a
    /// point is neither proved nor excluded: the enclosure of `pi - pi` has numbers on both sides of zero.
    pub(super) fn off_cut(&mut self, [y, x]: [Id; 2], by: &Differentiation) -> Expanded<Option<Id>> {
        let at = by.location;
        let distance = self.build(at, |terms| terms.of(y).abs().max(terms.of(x)).id)?;
        let slope = by.slope(y).unwrap_or(self.output.model.graph.number(0));
        let slopes = self.values_on_domain(slope);
        let always_crosses = by.is_complex
            || !slopes.contains(0.0)
            || !self.values_on_domain(distance).contains(0.0)
            || !self.is_revised(Revision::Solutions);
        let leaf = self.values_on_domain(by.leaf);
        let never_moves =
            by.slope(y).is_none() || (slopes == Interval::point(0.0) && leaf.inf() < leaf.sup());
        self.build(at, |terms| {
            let (distance, slope) = (terms.of(distance), terms.of(slope));
            if always_crosses {
                return Some((terms.number(1) / distance).id);
            }
            (!never_moves).then(|| {
                let doubt = (slope.pi() - slope.pi() - slope.abs()).unary(Function::Sqrt);
                distance.choose(false, doubt, terms.number(0)).id
            })
        })
    }
}

/// The derivatives of a function in its operands, from the table of functions.
fn partials(graph: &mut Graph, id: Id) -> Vec<Id> {
    let node = graph.node(id).clone();
    let count = if matches!(node, Node::Unary(..) | Node::Binary(..)) { node.operands().count() } else { 0 };
    let strict = |position| {
        let root = graph.partial_derivative(id, position);
        let is_given = |part| part == id || node.operands().any(|operand| operand == part);
        let mut replaced = FxHashMap::default();
        for part in graph.reachable_until(&[root], is_given).into_iter().filter(|&part| !is_given(part)) {
            let new = match graph.node(part).map(|operand| replaced.get(&operand).copied().unwrap_or(operand))
            {
                Node::OrEntire(a) => a,
                Node::AbsSlope(a) => {
                    let (zero, sign) = (graph.number(0), graph.add(Node::Unary(Function::Sign, a)));
                    let pole = graph.add(Node::Powi(a, -1));
                    let guard = graph.add(Node::Mul(zero, pole));
                    graph.add(Node::Add(sign, guard))
                }
                other => graph.add(other),
            };
            replaced.insert(part, new);
        }
        replaced.get(&root).copied().unwrap_or(root)
    };
    (0..count).map(strict).collect()
}

fn rule<'t>(terms: Terms<'t>, id: Id, node: &Node, partials: Vec<Id>, known: &Derivatives) -> Term<'t> {
    let (of, whole, zero) = (|id| terms.of(id), terms.of(id), terms.number(0));
    let slope = |id: Id| known.get(&id).map(|&slope| terms.of(slope));
    let sum = |parts: &mut dyn Iterator<Item = Term<'t>>| parts.fold(zero, |sum, part| sum + part);
    let chain = |factors: &[&dyn Fn(Term<'t>) -> Term<'t>]| {
        sum(&mut node.operands().zip(factors).filter_map(|(operand, factor)| slope(operand).map(factor)))
    };
    match *node {
        Node::Neg(_) => chain(&[&|da| -da]),
        Node::Add(..) | Node::Total(_) => chain(&[&|da| da, &|db| db]),
        Node::Sub(a, b) => slope(a).unwrap_or(zero) - slope(b).unwrap_or(zero),
        Node::Mul(a, b) => chain(&[&|da| da * of(b), &|db| of(a) * db]),
        Node::Div(a, b) => chain(&[&|da| da / of(b), &|db| -(of(a) * db / of(b).powi(2))]),
        Node::Powi(_, 0) => chain(&[&|da| zero * da]),
        Node::Powi(a, exponent) => {
            chain(&[&|da| terms.number(exponent.into()) * of(a).powi(exponent - 1) * da])
        }
        // The table bounds these by 1 with a `min`, whose kink a second derivative would see.
        Node::Binary(Function2::Hypot, a, b) => chain(&[&|da| of(a) * da, &|db| of(b) * db]) / whole,
        Node::Choose { test, strict, then, otherwise } => {
            let chosen =
                of(test).choose(strict, slope(then).unwrap_or(zero), slope(otherwise).unwrap_or(zero));
            slope(test).map_or(chosen, |inner| chosen.only_off(of(test)).only_with(inner))
        }
        _ => {
            let smooth = chain(&[&|da| of(partials[0]) * da, &|db| of(partials[1]) * db]);
            jump(terms, node, whole).map_or(smooth, |test| smooth.only_off(test))
        }
    }
}

/// An expression that is zero exactly where a function of one operand jumps, if it does.
fn jump<'t>(terms: Terms<'t>, node: &Node, whole: Term<'t>) -> Option<Term<'t>> {
    Some(match *node {
        Node::Unary(Function::Sign, a) => terms.of(a),
        Node::Unary(Function::OffInteger, _) => whole + terms.number(1).half(),
        Node::Unary(Function::Floor | Function::Ceil, a) => terms.of(a) - whole,
        Node::Unary(Function::Round, a) => (terms.of(a) - whole).abs() - terms.number(1).half(),
        _ => return None,
    })
}
