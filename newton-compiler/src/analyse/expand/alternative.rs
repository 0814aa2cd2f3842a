//! Relations that hold together, with a test of where they are defined.

use newton_core::arithmetic::{Decorated, Interval, Number};
use rustc_hash::FxHashMap;

use super::term::{Term, Terms};
use super::{Expanded, Expander};
use crate::diagnostic::Location;
use crate::graph::{Function, Function2, Id, Node, Tape};
use crate::model::{Relation, Sense};

/// A condition: the value is below zero, or also zero unless strict.
#[derive(Clone, Copy)]
pub struct Below<'t>(pub Term<'t>, pub bool);

impl<'t> Below<'t> {
    fn of(terms: Terms<'t>, Relation { value, sense }: Relation) -> Self {
        let value = terms.of(value);
        match sense {
            Sense::Equal => Self(value.abs(), false),
            Sense::AtMost | Sense::Below => Self(value, sense == Sense::Below),
            Sense::AtLeast | Sense::Above => Self(-value, sense == Sense::Above),
        }
    }

    /// The same condition, as one that is not strict.
    pub fn loose(self) -> Term<'t> {
        if self.1 { self.0.choose(true, self.0.number(-1), self.0.number(1)) } else { self.0 }
    }

    /// Both conditions if `join` is the maximum, and either if it is the minimum.
    pub fn with(self, other: Self, join: fn(Term<'t>, Term<'t>) -> Term<'t>) -> Self {
        if self.1 == other.1 {
            Self(join(self.0, other.0), self.1)
        } else {
            Self(join(self.loose(), other.loose()), false)
        }
    }

    pub fn all(terms: Terms<'t>, relations: impl Iterator<Item = Relation>) -> Option<Self> {
        relations.map(|relation| Self::of(terms, relation)).reduce(|all, next| all.with(next, Term::max))
    }
}

/// Relations that must hold together.
pub struct Alternative {
    pub relations: Vec<Relation>,
    /// 0 where all are defined and 1 elsewhere, unless that is nowhere.
    pub gap: Option<Id>,
    /// Whether all are defined and continuous everywhere.
    pub is_continuous: bool,
}

impl Alternative {
    pub fn those(&self, are_equations: bool) -> impl Iterator<Item = Relation> {
        self.relations
            .iter()
            .copied()
            .filter(move |relation| (relation.sense == Sense::Equal) == are_equations)
    }

    /// `value` where the relations are defined, and 2 elsewhere.
    pub fn completed<'t>(&self, terms: Terms<'t>, value: Term<'t>) -> Term<'t> {
        self.gap.map_or(value, |gap| {
            terms.node(Node::Total(terms.of(gap).choose(false, value, terms.number(2)).id))
        })
    }

    /// At least zero, and zero exactly where the relations hold. It is defined everywhere.
    pub fn distance<'t>(&self, terms: Terms<'t>) -> Term<'t> {
        let mut distance = Below::all(terms, self.those(true)).map_or(terms.number(0), |all| all.0);
        if self.gap.is_some() {
            // Beside a pole, this shows that the distance is not small.
            distance = distance.min(terms.number(1));
        }
        let others = Below::all(terms, self.those(false));
        self.completed(terms, others.map_or(distance, |all| all.0.choose(all.1, distance, terms.number(2))))
    }
}

impl Expander<'_, '_> {
    pub(super) fn alternative(
        &mut self,
        relations: Vec<Relation>,
        location: Location,
    ) -> Expanded<Alternative> {
        let (graph, anything) = (&self.output.model.graph, |_| Decorated::enclosed(Interval::ENTIRE));
        let roots: Vec<Id> = relations.iter().map(|relation| relation.value).collect();
        let ids = graph.reachable_until(&roots, |id| graph.is_literal(id));
        let values: FxHashMap<Id, Decorated> =
            ids.iter().copied().zip(Tape::new(graph, &ids).run_with(anything, anything)).collect();
        let is_continuous = roots.iter().all(|root| values[root].continuous);
        let partial = ids.iter().filter(|&&id| !values[&id].defined && !graph.is_total(id));
        let partial: Vec<_> = partial
            .map(|&id| (id, graph.node(id).clone(), graph.is_total_operation(graph.node(id))))
            .collect();
        self.spend(ids.len() as u64)?;
        let gap = self.build(location, |terms| {
            let mut gaps = FxHashMap::<Id, Term<'_>>::default();
            for (id, node, is_total) in partial {
                let (of, zero) = (|id: Id| gaps.get(&id).copied(), terms.number(0));
                // A test is made only where its operands are defined.
                let (before, own) = match node {
                    Node::Choose { test, strict, then, otherwise } => (
                        of(test),
                        Some(terms.of(test).choose(
                            strict,
                            of(then).unwrap_or(zero),
                            of(otherwise).unwrap_or(zero),
                        )),
                    ),
                    _ => (
                        node.operands().filter_map(of).reduce(Term::max),
                        if is_total { None } else { gap_of(terms, &node)? },
                    ),
                };
                let gap = before
                    .zip(own)
                    .map(|(before, own)| before.choose(false, own, terms.number(1)))
                    .or(before)
                    .or(own);
                gaps.extend(gap.map(|gap| (id, gap)));
            }
            Ok(roots.iter().filter_map(|root| gaps.get(root).copied()).reduce(Term::max).map(|gap| gap.id))
        })?;
        let gap = gap.map_err(|name: &str| {
            self.fail(
                location,
                format!("`{name}` cannot stand within `||`"),
                "give its value a variable of its own",
            )
        })?;
        Ok(Alternative { relations, gap, is_continuous })
    }
}

/// 0 where an operation is defined and 1 elsewhere, unless that is nowhere. An error is the name of a function for
/// which that is not known. The order of a function is a constant that has been checked.
fn gap_of<'t>(terms: Terms<'t>, node: &Node) -> Result<Option<Term<'t>>, &'static str> {
    use Function::*;
    use Function2::{Atan2, BesselI, BesselJ, BesselK, BesselY, Polygamma, Powf, SincDerivative};
    let (of, zero, one) = (|id| terms.of(id), terms.number(0), terms.number(1));
    let (positive, not_negative) =
        (|x: Term<'t>| x.choose(false, one, zero), |x: Term<'t>| x.choose(true, one, zero));
    Ok(Some(match *node {
        Node::Div(_, a) | Node::Powi(a, _) => positive(of(a).abs()),
        Node::Unary(Sqrt, a) => not_negative(of(a)),
        Node::Unary(Ln | Log2 | Log10, a) | Node::Binary(BesselY | BesselK, _, a) => positive(of(a)),
        Node::Unary(Ln1p, a) => positive(of(a) + one),
        Node::Unary(Gamma | LnGamma, a) | Node::Binary(Polygamma, _, a) => {
            positive(of(a).max(of(a).unary(OffInteger).abs()))
        }
        Node::Unary(Tan, a) => positive(of(a).unary(Cos).abs()),
        Node::Unary(Asin | Acos, a) => not_negative(one - of(a).abs()),
        Node::Unary(Acosh, a) => not_negative(of(a) - one),
        Node::Unary(Atanh, a) => positive(one - of(a).abs()),
        Node::Binary(Atan2, a, b) => positive(of(a).abs().max(of(b).abs())),
        Node::Binary(Powf, a, b) => of(a).choose(true, one, positive(of(a).max(of(b)))),
        Node::Binary(BesselJ | BesselI | SincDerivative, ..) => return Ok(None),
        Node::Unary(function, _) => return Err(function.name()),
        Node::Binary(function, ..) => return Err(function.name()),
        _ => zero,
    }))
}
