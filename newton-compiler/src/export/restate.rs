//! Restates a model in operations that mean to Ibex what they mean to us.
//!
//! Ibex differs in two ways that change the solutions.
//!
//! - It takes `x^y` as an integer power if `y` is a constant with an integer value, and else as
//!   `exp(y * ln(x))`, which is undefined at 0.
//! - It evaluates both branches of a `chi`, and drops a box on which either is undefined.

use std::borrow::Cow;
use std::fmt;

use newton_core::arithmetic::{Decorated, Interval, Number};
use rustc_hash::FxHashMap;

use crate::graph::{Dependence, Function, Function2, Graph, Id, Node, Rational};
use crate::model::FlatModel;

/// A partial operation is written once for each branch that uses it. That may multiply the size of a model by
/// this much, and a small one by more.
const MOST_GROWTH: usize = 16;
const SMALL_MODEL: usize = 1024;
/// A branch looks this many levels out for an expression to share, which keeps a long `else if` linear.
const SHARED_LEVELS: usize = 8;

/// Why no Minibex file has the solutions of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A constant overflows a float, or underflows to zero.
    ConstantOutOfRange,
    /// Guarding the partial operations in nested branches would take too much text.
    TooManyBranches,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::ConstantOutOfRange => {
                "a constant is outside the range of the floats, in which Ibex reads it"
            }
            Self::TooManyBranches => {
                "Ibex needs every branch of an `if` defined, and too many of them share partial functions"
            }
        })
    }
}

impl std::error::Error for Refusal {}

/// A node that is 0 where a branch is taken and 1 elsewhere. `None` stands for no branch at all.
type Guard = Option<Id>;

struct Restater {
    graph: Graph,
    /// For each node of the model, its range on the domain. Empty unless the model has a real power.
    ranges: Vec<Interval>,
    restated: FxHashMap<(Id, Guard), Id>,
    /// For each guard, that of the branch around its own.
    outer: FxHashMap<Id, Guard>,
    most_restated: usize,
}

/// A model with the same solutions in Ibex as here.
pub(super) fn restate(mut model: Cow<'_, FlatModel>) -> Result<Cow<'_, FlatModel>, Refusal> {
    let graph = &model.graph;
    let nodes = model.nodes();
    let has = |test: &dyn Fn(&Node) -> bool| nodes.iter().any(|&id| test(graph.node(id)));
    if has(&|node| matches!(node, Node::Number(number) if !is_within_floats(number))) {
        return Err(Refusal::ConstantOutOfRange);
    }
    let has_power = has(&|node| matches!(node, Node::Binary(Function2::Powf, ..)));
    if !has_power && !has(&|node| matches!(node, Node::Choose { .. })) {
        return Ok(model);
    }
    let all: Vec<Id> = graph.ids().filter(|_| has_power).collect();
    let mut restater = Restater {
        graph: graph.clone(),
        ranges: graph.evaluate(&all, &model.domain(), &vec![Interval::ENTIRE; model.parameters]),
        restated: FxHashMap::default(),
        outer: FxHashMap::default(),
        most_restated: MOST_GROWTH * nodes.len().max(SMALL_MODEL),
    };
    for root in model.to_mut().roots_mut() {
        *root = restater.expression(*root)?;
    }
    model.to_mut().graph = restater.graph;
    Ok(model)
}

fn is_within_floats(number: &Rational) -> bool {
    number.is_zero() || (number.nearest().is_finite() && number.nearest() != 0.0)
}

impl Restater {
    fn expression(&mut self, root: Id) -> Result<Id, Refusal> {
        let mut stack = vec![(root, None)];
        while let Some(&(id, guard)) = stack.last() {
            if self.restated.len() > self.most_restated {
                return Err(Refusal::TooManyBranches);
            }
            match self.operands(id, guard) {
                Ok(node) => {
                    let restated = self.operation(id, node, guard);
                    self.restated.insert((id, guard), restated);
                    stack.pop();
                }
                Err(missing) => stack.push(missing),
            }
        }
        Ok(self.restated[&(root, None)])
    }

    /// A node on its restated operands, or else the first operand that is yet to be restated.
    fn operands(&mut self, id: Id, guard: Guard) -> Result<Node, (Id, Guard)> {
        let node = self.graph.node(id).clone();
        let Node::Choose { test, strict, then, otherwise } = node else {
            node.operands().try_for_each(|operand| self.known(operand, guard).map(drop))?;
            return Ok(node.map(|operand| self.known(operand, guard).unwrap_or(operand)));
        };
        let test = self.known(test, guard)?;
        let (outer, one) = (guard.unwrap_or(self.graph.number(0)), self.graph.number(1));
        let guards = [(outer, one), (one, outer)]
            .map(|(then, otherwise)| Some(self.graph.add(Node::Choose { test, strict, then, otherwise })));
        self.outer.extend(guards.into_iter().flatten().map(|inner| (inner, guard)));
        let (then, otherwise) = (self.known(then, guards[0])?, self.known(otherwise, guards[1])?);
        Ok(Node::Choose { test, strict, then, otherwise })
    }

    /// What is defined everywhere needs no guard. What is needed outside a branch serves within it too.
    fn known(&self, id: Id, guard: Guard) -> Result<Id, (Id, Guard)> {
        let guard = guard.filter(|_| !self.graph.is_total(id));
        let around = std::iter::successors(guard, |inner| self.outer[inner]).take(SHARED_LEVELS);
        let mut guards = std::iter::once(None).chain(around.map(Some));
        guards.find_map(|guard| self.restated.get(&(id, guard)).copied()).ok_or((id, guard))
    }

    /// Restates `node`, which is the model's node `id` on restated operands.
    fn operation(&mut self, id: Id, node: Node, guard: Guard) -> Id {
        let node = match node {
            Node::Binary(Function2::Powf, base, exponent) => return self.power(id, base, exponent, guard),
            _ if self.graph.is_total_operation(&node) => node,
            Node::Div(a, b) => Node::Div(a, self.guarded(b, guard, 1)),
            Node::Unary(function, a) => {
                let harmless = i64::from(function.apply(Decorated::exact(1.0)).defined);
                Node::Unary(function, self.guarded(a, guard, harmless))
            }
            Node::Binary(function, order, a) if function.has_order() => {
                Node::Binary(function, order, self.guarded(a, guard, 1))
            }
            _ => node.map(|operand| self.guarded(operand, guard, 1)),
        };
        self.graph.add(node)
    }

    /// `operand` where its branch is taken, and elsewhere a number at which its operation is defined.
    fn guarded(&mut self, operand: Id, guard: Guard, harmless: i64) -> Id {
        let harmless = self.graph.number(harmless);
        guard.map_or(operand, |guard| self.chi(guard, operand, harmless))
    }

    /// `then` where `test <= 0`, and else `otherwise`.
    fn chi(&mut self, test: Id, then: Id, otherwise: Id) -> Id {
        self.graph.add(Node::Choose { test, strict: false, then, otherwise })
    }

    /// The shortest form of the model's real power `id` that has its domain.
    fn power(&mut self, id: Id, base: Id, exponent: Id, guard: Guard) -> Id {
        let written: Vec<Id> = self.graph.node(id).operands().collect();
        let [bases, exponents] = [0, 1].map(|place| self.ranges[written[place].index()]);
        // A node that is undefined somewhere may be given another value there by its own guard.
        let is_positive = bases.inf() > 0.0 && (guard.is_none() || self.graph.is_total(written[0]));
        let base = if is_positive { base } else { self.guarded(base, guard, 1) };
        if is_positive || exponents.sup() <= 0.0 {
            let may_be_integer = self.graph.dependence(exponent) != Dependence::Variables
                && exponents.inf().ceil() <= exponents.sup();
            return match may_be_integer {
                true => self.by_logarithm(base, exponent),
                false => self.graph.add(Node::Binary(Function2::Powf, base, exponent)),
            };
        }
        let halves = self.graph.rational(exponent).and_then(|exponent| (exponent + exponent).integer());
        match halves.and_then(|halves| i32::try_from(halves).ok()) {
            Some(halves) => {
                let root = self.graph.add(Node::Unary(Function::Sqrt, base));
                self.graph.add(Node::Powi(root, halves))
            }
            None => self.power_down_to_zero(base, exponent),
        }
    }

    fn by_logarithm(&mut self, base: Id, exponent: Id) -> Id {
        let logarithm = self.graph.add(Node::Unary(Function::Ln, base));
        let product = self.graph.add(Node::Mul(exponent, logarithm));
        self.graph.add(Node::Unary(Function::Exp, product))
    }

    /// `x^y` as `exp(y * ln(chi(x, y, x))) * chi(x, sqrt(x), 1)`. The root rules out a negative `x` and makes
    /// the product 0 at `x = 0`, where the logarithm asks for a positive `y`.
    fn power_down_to_zero(&mut self, base: Id, exponent: Id) -> Id {
        let (one, root) = (self.graph.number(1), self.graph.add(Node::Unary(Function::Sqrt, base)));
        let (positive, factor) = (self.chi(base, exponent, base), self.chi(base, root, one));
        let power = self.by_logarithm(positive, exponent);
        self.graph.add(Node::Mul(power, factor))
    }
}
