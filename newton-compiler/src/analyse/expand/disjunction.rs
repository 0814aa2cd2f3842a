//! `p || q`, as relations that all hold exactly where one of the alternatives does.
//!
//! `docs/guarantees.md` has the argument for each of the three forms.

use newton_runtime::arithmetic::{Decorated, Interval, Number};
use rustc_hash::FxHashMap;

use super::relation::Compared;
use super::term::{Term, Terms};
use super::{Expanded, Expander};
use crate::diagnostic::{Location, Reported};
use crate::graph::{Function, Function2, Id, Node, Tape};
use crate::model::{Relation, Sense};
use crate::syntax::Expression;

/// By this factor the nearest alternative must be nearer to holding than the next. A larger one refutes more
/// jumps, and needs a narrower box around a root to be seen to hold.
pub const LEAD: i64 = 256;

/// A condition: the value is below zero, or also zero unless strict.
#[derive(Clone, Copy)]
struct Below<'t>(Term<'t>, bool);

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
    fn loose(self) -> Term<'t> {
        if self.1 { self.0.choose(true, self.0.number(-1), self.0.number(1)) } else { self.0 }
    }

    /// Both conditions if `join` is the maximum, and either if it is the minimum.
    fn with(self, other: Self, join: fn(Term<'t>, Term<'t>) -> Term<'t>) -> Self {
        if self.1 == other.1 {
            Self(join(self.0, other.0), self.1)
        } else {
            Self(join(self.loose(), other.loose()), false)
        }
    }

    fn all(terms: Terms<'t>, relations: impl Iterator<Item = Relation>) -> Option<Self> {
        relations.map(|relation| Self::of(terms, relation)).reduce(|all, next| all.with(next, Term::max))
    }
}

/// Relations that must hold together.
pub struct Alternative {
    relations: Vec<Relation>,
    /// 0 where all are defined and 1 elsewhere, unless that is nowhere.
    gap: Option<Id>,
    is_continuous: bool,
}

impl Alternative {
    fn those(&self, are_equations: bool) -> impl Iterator<Item = Relation> {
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

impl<'a> Expander<'a, '_> {
    pub(super) fn disjunction(
        &mut self,
        parts: &'a [Expression],
        location: Location,
        all: &mut Vec<Compared>,
    ) -> Expanded<()> {
        let (mut alternatives, mut result) = (Vec::new(), Ok(()));
        for part in parts {
            let mut compared = Vec::new();
            let is_whole = self.conjunction(part, &mut compared);
            let mut relations: Vec<Relation> = compared.iter().map(|compared| compared.relation).collect();
            relations.retain(|&relation| self.truth(relation) != Some(true));
            match is_whole {
                Err(Reported) => result = Err(Reported),
                // As in Rust, what follows a true alternative does not count: `i == 0 || x[i - 1] < x[i]`.
                Ok(()) if relations.is_empty() => return result,
                Ok(()) if relations.iter().any(|&relation| self.truth(relation) == Some(false)) => {}
                Ok(()) => alternatives.push(self.alternative(relations, location)?),
            }
        }
        result?;
        let (relations, zero) =
            self.build(location, |terms| (joined(terms, &alternatives), terms.number(0).id))?;
        all.extend(relations.into_iter().map(|relation| Compared {
            relation,
            sides: [relation.value, zero],
            location,
        }));
        Ok(())
    }

    /// Whether a relation on constants holds, if that is known.
    fn truth(&self, Relation { value, sense }: Relation) -> Option<bool> {
        let below = |strict| self.output.model.graph.is_below_zero(value, strict);
        match sense {
            Sense::Equal => Some(below(false)? && !below(true)?),
            Sense::AtMost | Sense::Below => below(sense == Sense::Below),
            Sense::AtLeast | Sense::Above => below(sense == Sense::AtLeast).map(|is_below| !is_below),
        }
    }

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

fn joined(terms: Terms<'_>, alternatives: &[Alternative]) -> Vec<Relation> {
    let relation = |value: Term<'_>, sense| Relation { value: value.id, sense };
    let [first, rest @ ..] = alternatives else { return vec![relation(terms.number(1), Sense::AtMost)] };
    let equations = first.those(true).count();
    if rest.is_empty() {
        first.relations.clone()
    } else if equations == 0 || rest.iter().any(|other| other.those(true).count() != equations) {
        let conditions = alternatives.iter().filter_map(|alternative| {
            let Below(value, is_strict) = Below::all(terms, alternative.relations.iter().copied())?;
            Some(Below(alternative.completed(terms, value), is_strict))
        });
        let either = conditions.reduce(|any, next| any.with(next, Term::min));
        Vec::from_iter(either.map(|Below(value, is_strict)| {
            relation(value, if is_strict { Sense::Below } else { Sense::AtMost })
        }))
    } else if alternatives
        .iter()
        .all(|alternative| alternative.relations.len() == 1 && alternative.is_continuous)
    {
        let factors = alternatives.iter().map(|alternative| terms.of(alternative.relations[0].value));
        vec![relation(factors.fold(terms.number(1), |product, factor| product * factor), Sense::Equal)]
    } else {
        nearest(terms, first, rest)
    }
}

/// At each point, the relations of the alternative that is nearest to holding there.
fn nearest<'t>(terms: Terms<'t>, first: &Alternative, rest: &[Alternative]) -> Vec<Relation> {
    let values = |alternative: &Alternative| -> Vec<Term<'t>> {
        let others = Below::all(terms, alternative.those(false)).map_or(terms.number(-1), Below::loose);
        alternative.those(true).map(|relation| terms.of(relation.value)).chain([others]).collect()
    };
    let (mut least, mut second, mut chosen) = (first.distance(terms), None::<Term<'t>>, values(first));
    for next in rest {
        let distance = next.distance(terms);
        chosen = chosen
            .into_iter()
            .zip(values(next))
            .map(|(kept, new)| (least - distance).choose(false, kept, new))
            .collect();
        second = Some(second.map_or(least.max(distance), |second| second.min(least.max(distance))));
        least = least.min(distance);
    }
    // At a solution the least distance is zero. Where the choice changes, it is not far below the next, so this
    // refutes the boxes on which a chosen value jumps across zero.
    let clear = second
        .map(|second| Relation { value: (least - second / terms.number(LEAD)).id, sense: Sense::AtMost });
    let has_others =
        std::iter::once(first).chain(rest).any(|alternative| alternative.those(false).next().is_some());
    let others =
        chosen.pop().filter(|_| has_others).map(|value| Relation { value: value.id, sense: Sense::AtMost });
    chosen
        .into_iter()
        .map(|value| Relation { value: value.id, sense: Sense::Equal })
        .chain(others)
        .chain(clear)
        .collect()
}
