//! `diff`, `gradient` and `jacobian`.
//!
//! These are expressions of the language, so each is defined exactly where its function is defined and the chain
//! rule applies: not at a kink, a jump or an infinite slope. The graph's own derivatives are slopes for the
//! engine, which exist in more places.

use rustc_hash::FxHashMap;

use super::term::{Term, Terms};
use super::{Complex, Expanded, Expander, Value};
use crate::diagnostic::Location;
use crate::graph::{Dependents, Function, Function2, Graph, Id, Node, Rational};
use crate::syntax::Expression;

/// The derivative of each node that depends on one variable.
type Derivatives = FxHashMap<Id, Id>;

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
            let all = self.differentiate(leaf, &dependents.of(leaf), at)?;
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
        Err(self.fail(written.location, format!("`{}` is no variable", written.brief()), help))
    }

    fn differentiate(&mut self, leaf: Id, nodes: &[Id], at: Location) -> Expanded<Derivatives> {
        self.spend(1 + nodes.len() as u64 / 16)?;
        let mut known = Derivatives::from_iter([(leaf, self.output.model.graph.number(1))]);
        for &id in nodes {
            if let Some(&parts) = self.whole_powers.get(&id) {
                known.insert(id, self.power_rule(parts, &known, at)?);
                continue;
            }
            let graph = &mut self.output.model.graph;
            let node = graph.node(id).clone();
            let derivative = match node {
                // A guard on the domain stays as it is.
                Node::Mul(zero, _) if graph.rational(zero).is_some_and(Rational::is_zero) => id,
                Node::Add(a, b) | Node::Sub(a, b) if !known.contains_key(&b) => known[&a],
                Node::Add(a, b) if !known.contains_key(&a) => known[&b],
                _ => {
                    let partials = partials(graph, id);
                    self.build(at, |terms| rule(terms, id, &node, partials, &known).id)?
                }
            };
            known.insert(id, derivative);
        }
        Ok(known)
    }

    /// The derivative of a power whose exponent is an integer that varies. The chain rule would see its branches as
    /// jumps, and leave gaps where the power has a derivative.
    fn power_rule(&mut self, parts: Option<[Id; 2]>, known: &Derivatives, at: Location) -> Expanded<Id> {
        let Some([base, exponent]) = parts.filter(|[_, exponent]| !known.contains_key(exponent)) else {
            let (what, help) = match parts {
                Some(_) => {
                    ("a power cannot be differentiated by its `int` exponent", "keep the base above 0")
                }
                None => (
                    "a complex power whose exponent is an `int` cannot be differentiated",
                    "write its derivative out, as `n * z^(n - 1)`",
                ),
            };
            return Err(self.fail(at, what, help));
        };
        let lower = self.build(at, |terms| (terms.of(exponent) - terms.number(1)).id)?;
        let power = self.whole_power(base, lower, at)?;
        self.build(at, |terms| {
            let (exponent, inner) = (terms.of(exponent), terms.of(known[&base]));
            // `x^0` is 1 even at 0, where `x^-1` is undefined.
            let near_zero = exponent.abs() - terms.number(1).half();
            (near_zero.choose(true, terms.number(0), exponent * terms.of(power)) * inner).id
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

/// An expression that is zero exactly where a function jumps, if it does.
fn jump<'t>(terms: Terms<'t>, node: &Node, whole: Term<'t>) -> Option<Term<'t>> {
    Some(match *node {
        Node::Unary(Function::Sign, a) => terms.of(a),
        Node::Unary(Function::OffInteger, _) => whole + terms.number(1).half(),
        Node::Binary(Function2::Atan2, y, x) => terms.of(y).abs().max(terms.of(x)),
        Node::Unary(Function::Floor | Function::Ceil, a) => terms.of(a) - whole,
        Node::Unary(Function::Round, a) => (terms.of(a) - whole).abs() - terms.number(1).half(),
        _ => return None,
    })
}
