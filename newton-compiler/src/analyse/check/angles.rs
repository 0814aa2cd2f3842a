//! Checks that each relation repeats when an angle makes a whole turn. The search covers one turn, and a report
//! moves a solution by one, so a relation that is not shown to repeat is an error.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::graph::{Dependents, Function, Function2, Id, Node, Rational};
use crate::limits::UNROLLED_SIZE;
use crate::model::{Declaration, FlatModel, Sense};
use crate::syntax::Statement;

const HELP: &str =
    "use it only in `sin`, `cos` and `tan` of its whole multiples, or make it a `var` in `[-pi, pi]`";

/// What a turn of one angle does to an expression, whose domain it leaves as it is.
#[derive(Clone, PartialEq)]
enum Change {
    /// It adds `2 pi` times this.
    Shift(Rational),
    /// It adds `2 pi` times some integer.
    Turns,
    /// It changes the sign.
    Flip,
    /// Anything else.
    Other,
}

use Change::{Flip, Other, Shift, Turns};

impl Change {
    fn none() -> Self {
        Shift(0.into())
    }

    fn is_none(&self) -> bool {
        *self == Self::none()
    }

    /// Whether it adds whole turns, after it is multiplied by `factor`.
    fn is_whole(&self, factor: i64) -> bool {
        matches!(self, Shift(turns) if (turns * &factor.into()).is_integer()) || *self == Turns
    }

    fn scaled(&self, factor: &Rational) -> Self {
        match self {
            Shift(turns) => Some(turns * factor).filter(|turns| turns.bits() < 64).map_or(Other, Shift),
            Turns if !factor.is_integer() => Other,
            same => same.clone(),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Shift(a), Shift(b)) => Shift(a + b).scaled(&1.into()),
            (Flip, Flip) => Flip,
            _ if self.is_whole(1) && other.is_whole(1) => Turns,
            _ => Other,
        }
    }

    fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Flip, Flip) => Self::none(),
            (Flip, rest) | (rest, Flip) if rest.is_none() => Flip,
            _ if self.is_none() && other.is_none() => Self::none(),
            _ => Other,
        }
    }

    fn through(&self, function: Function) -> Self {
        use Function::*;
        match (function, self) {
            _ if self.is_none() => Self::none(),
            (Sin | Cos, _) if self.is_whole(1) => Self::none(),
            (Tan, _) if self.is_whole(2) => Self::none(),
            (Sin | Cos, _) if self.is_whole(2) => Flip,
            (Abs | Cos | Cosh | Sinc, Flip) => Self::none(),
            (Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Cbrt | Sign | Erf | Round, Flip) => Flip,
            _ => Other,
        }
    }
}

fn change(model: &FlatModel, node: &Node, known: &FxHashMap<Id, Change>) -> Change {
    let (of, graph) = (|id: Id| known.get(&id).cloned().unwrap_or_else(Change::none), &model.graph);
    let product = |a: Id, b: Id| match graph.rational(a) {
        Some(factor) if factor.is_zero() && !matches!(of(b), Other) => Some(Change::none()),
        Some(factor) => Some(of(b).scaled(factor)),
        None => (of(a).is_none() && !of(b).is_none() && of(b).is_whole(1) && model.has_integer_values(a))
            .then_some(Turns),
    };
    match *node {
        Node::Neg(a) => of(a).scaled(&(-1).into()),
        Node::Total(a) => of(a),
        // A guard on the domain adds nothing.
        Node::Add(a, b)
            if of(b).is_none()
                && matches!(*graph.node(b), Node::Mul(zero, _) if graph.rational(zero).is_some_and(Rational::is_zero)) =>
        {
            of(a)
        }
        Node::Add(a, b) => of(a).plus(&of(b)),
        Node::Sub(a, b) => of(a).plus(&of(b).scaled(&(-1).into())),
        Node::Mul(a, b) => product(a, b).or_else(|| product(b, a)).unwrap_or_else(|| of(a).times(&of(b))),
        Node::Div(a, b) => match graph.rational(b).filter(|divisor| !divisor.is_zero()) {
            Some(divisor) => of(a).scaled(&(&Rational::from(1) / divisor)),
            None => of(a).times(&of(b)),
        },
        Node::Powi(a, exponent) => of(a).times(&if exponent % 2 == 0 { of(a) } else { Change::none() }),
        Node::Unary(function, a) => of(a).through(function),
        Node::Binary(Function2::Hypot, a, b) => {
            of(a).through(Function::Abs).times(&of(b).through(Function::Abs))
        }
        // This is the lesser size of `a` and `b` with the sign of their product, so it changes as that does.
        Node::Binary(Function2::Max, least, negated)
            if matches!((graph.node(least), graph.node(negated)), (&Node::Binary(Function2::Min, a, b), &Node::Neg(most))
                if *graph.node(most) == Node::Binary(Function2::Max, a, b)) =>
        {
            graph.node(least).operands().fold(Change::none(), |product, factor| product.times(&of(factor)))
        }
        _ if node.operands().all(|operand| of(operand).is_none()) => Change::none(),
        _ => Other,
    }
}

impl Checker<'_> {
    pub(super) fn angles(&mut self) {
        let model = &self.expansion.model;
        if model.angles.is_empty() {
            return;
        }
        let leaf = |id: Id| {
            if let Node::Variable(variable) = *model.graph.node(id) { Some((variable, id)) } else { None }
        };
        let leaves: FxHashMap<u32, Id> = model.graph.ids().filter_map(leaf).collect();
        let mut relations = FxHashMap::<Id, Vec<usize>>::default();
        model
            .written()
            .iter()
            .enumerate()
            .for_each(|(place, it)| relations.entry(it.value).or_default().push(place));
        let (dependents, mut work) =
            (Dependents::new(&model.graph, &[model.values(), Vec::from_iter(model.cost())].concat()), 0);
        for angle in &model.angles {
            let mut known = FxHashMap::from_iter([(leaves[angle], Shift(1.into()))]);
            for id in dependents.of(leaves[angle]) {
                known.insert(id, change(model, model.graph.node(id), &known));
            }
            work += known.len() as u64;
            if work > 16 * UNROLLED_SIZE {
                let message = format!("checking the angles passes the limit of {UNROLLED_SIZE} operations");
                self.diagnostics.report(
                    self.system.location,
                    message,
                    "declare them with `var`, in `[-pi, pi]`",
                );
                return;
            }
            let changes = known.iter().flat_map(|(id, change)| {
                relations.get(id).into_iter().flatten().map(move |&at| (at, change))
            });
            let breaks = |&(at, change): &(usize, &Change)| {
                !change.is_none() && (*change != Flip || model.relations[at].sense != Sense::Equal)
            };
            let mut broken: Vec<usize> = changes.filter(breaks).map(|(at, _)| at).collect();
            broken.sort_unstable();
            let name = || Declaration::of_element(&model.names, *angle).1;
            if model.cost().and_then(|cost| known.get(&cost)).is_some_and(|change| !change.is_none()) {
                let location = self.system.statements.iter().find_map(|statement| match statement {
                    Statement::Objective(value, _) => Some(value.location),
                    _ => None,
                });
                let message = format!("the objective does not repeat with the angle `{}`", name());
                self.diagnostics.report(location.unwrap_or(self.system.location), message, HELP);
            }
            for origin in broken.into_iter().map(|at| &self.expansion.origins[at]) {
                let message =
                    format!("this relation does not repeat with the angle `{}`{}", name(), origin.context);
                self.diagnostics.report(origin.location, message, HELP);
            }
        }
    }
}
