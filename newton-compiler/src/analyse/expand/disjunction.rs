//! `p || q`, as relations that all hold exactly where one of the alternatives does.
//!
//! `docs/internals/proofs.md` has the argument for each form.

use newton_core::arithmetic::Interval;

use super::alternative::{Alternative, Below};
use super::range::side;
use super::relation::Compared;
use super::term::{Term, Terms};
use super::{Expanded, Expander, Revision};
use crate::diagnostic::{Location, Reported};
use crate::graph::{Function, Id, Node, Tape};
use crate::model::{Relation, Role, Sense};
use crate::syntax::{Expression, Kind};

/// By this factor the nearest alternative must be nearer to holding than the next. A larger one refutes more
/// jumps, and needs a narrower box around a root to be seen to hold.
pub const LEAD: i64 = 256;
/// A product stands for at most so many equations, and only if its size lies between these two.
const MOST_FACTORS: usize = 8;
const PRODUCT_SIZES: std::ops::Range<f64> = 1e-200..1e200;

impl<'a> Expander<'a, '_> {
    pub(super) fn disjunction(
        &mut self,
        parts: &'a [Expression],
        location: Location,
        all: &mut Vec<Compared>,
    ) -> Expanded<()> {
        let (mut open, mut result) = (Vec::new(), Ok(()));
        for part in parts {
            let options = match &part.kind {
                Kind::Not(inner) => self.ways_to_fail(inner),
                _ => self.relations_of(part).map(|compared| vec![compared]),
            };
            for mut option in options.inspect_err(|_| result = Err(Reported)).unwrap_or_default() {
                option.retain(|compared| self.truth(compared.relation) != Some(true));
                if option.is_empty() {
                    // As in Rust, what follows a true alternative does not count: `i == 0 || x[i - 1] < x[i]`.
                    return result;
                } else if option.iter().all(|compared| self.truth(compared.relation) != Some(false)) {
                    open.push(option);
                }
            }
        }
        result?;
        let joined = match &open[..] {
            [only] => only.iter().map(|compared| (compared.relation, compared.role)).collect(),
            _ => self.joined(&open, location)?,
        };
        let zero = self.output.model.graph.number(0);
        for (relation, role) in joined {
            all.push(Compared { relation, role, sides: [relation.value, zero], location });
        }
        Ok(())
    }

    fn relations_of(&mut self, formula: &'a Expression) -> Expanded<Vec<Compared>> {
        let mut compared = Vec::new();
        self.conjunction(formula, &mut compared).map(|()| compared)
    }

    /// Alternatives of which one holds exactly where `formula` does not: a relation of it is false, or undefined.
    /// Its equations take no slack.
    fn ways_to_fail(&mut self, formula: &'a Expression) -> Expanded<Vec<Vec<Compared>>> {
        let (slack, at) = (self.reading.slack.take(), formula.location);
        let compared = self.relations_of(formula);
        self.reading.slack = slack;
        let relations: Vec<Relation> = compared?.iter().map(|compared| compared.relation).collect();
        let gap =
            self.alternative(relations.clone(), at)?.gap.filter(|_| self.is_revised(Revision::Solutions));
        self.build(at, |terms| {
            let opposite = |Relation { value, sense }| match sense {
                Sense::Equal => (terms.of(value).unary(Function::Abs).id, Sense::Above),
                Sense::AtMost => (value, Sense::Above),
                Sense::Below => (value, Sense::AtLeast),
                Sense::AtLeast => (value, Sense::Below),
                Sense::Above => (value, Sense::AtMost),
            };
            let undefined =
                gap.map(|gap| ((terms.node(Node::Total(gap)) - terms.number(1).half()).id, Sense::Above));
            let option = |(value, sense)| {
                let (relation, sides) = (Relation { value, sense }, [value, terms.number(0).id]);
                vec![Compared { relation, role: Role::Comparison, sides, location: at }]
            };
            relations.into_iter().map(opposite).chain(undefined).map(option).collect()
        })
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

    fn joined(&mut self, options: &[Vec<Compared>], at: Location) -> Expanded<Vec<(Relation, Role)>> {
        let alternative = |option: &Vec<Compared>| {
            let relations =
                self.build(at, |terms| option.iter().map(|it| exact_as_inequality(terms, it)).collect())?;
            self.alternative(relations, at)
        };
        let alternatives = options.iter().map(alternative).collect::<Expanded<Vec<_>>>()?;
        let counts = || alternatives.iter().map(|alternative| alternative.those(true).count());
        let (fewest, most) = (counts().min().unwrap_or(0), counts().max().unwrap_or(0));
        self.output.restates_equations |= most > 0;
        let relations = if let Some(slack) = self.reading.slack.filter(|_| most > 0) {
            return self.build(at, |terms| within_slack(terms, &alternatives, most, slack));
        } else if most == 0 || fewest < most {
            vec![self.build(at, |terms| least_violation(terms, &alternatives))?]
        } else if alternatives.iter().all(|it| it.relations.len() == 1 && it.is_continuous) {
            let factors: Vec<Id> = alternatives.iter().map(|it| it.relations[0].value).collect();
            let is_product = self.has_moderate_product(&factors) || !self.is_revised(Revision::Form);
            let value = self.build(at, |terms| match is_product {
                true => {
                    factors.iter().fold(terms.number(1), |product, &factor| product * terms.of(factor)).id
                }
                false => least_factor(terms, &factors).id,
            })?;
            vec![Relation { value, sense: Sense::Equal }]
        } else {
            self.build(at, |terms| nearest(terms, &alternatives[0], &alternatives[1..]))?
        };
        Ok(relations.into_iter().map(|relation| (relation, Role::Alternatives)).collect())
    }

    /// Whether a product seems to stay far within the floats: on the finite part of the domain, and at the point of
    /// that nearest to the origin. Either answer is sound.
    fn has_moderate_product(&self, factors: &[Id]) -> bool {
        let model = &self.output.model;
        let near = |variable| {
            Interval::point(0.0_f64.clamp(side(model, variable).inf(), side(model, variable).sup()))
        };
        let finite = |variable| {
            let ends = [side(model, variable).inf(), side(model, variable).sup()];
            ends.into_iter()
                .filter(|end| end.is_finite())
                .fold(near(variable), |hull, end| hull.hull(end.into()))
        };
        factors.len() <= MOST_FACTORS && {
            let tape = Tape::new(&model.graph, factors);
            [tape.run_with(near, |_| 1.0.into()), tape.run_with(finite, |_| 1.0.into())].iter().all(
                |values| {
                    let sizes = values.iter().map(|value| value.magnitude()).filter(|&size| size > 0.0);
                    PRODUCT_SIZES.contains(&sizes.product())
                },
            )
        }
    }
}

/// A relation, or an inequality that says the same if it is an equation that must take no slack.
fn exact_as_inequality(terms: Terms<'_>, &Compared { relation, role, .. }: &Compared) -> Relation {
    match (role, relation.sense) {
        (Role::Listed, Sense::Equal) => {
            Relation { value: terms.of(relation.value).abs().id, sense: Sense::AtMost }
        }
        _ => relation,
    }
}

/// The least size of the factors, with the sign of their product. It is continuous and has the product's zeros, and
/// around a zero of one factor it is that factor or its negative.
fn least_factor<'t>(terms: Terms<'t>, factors: &[Id]) -> Term<'t> {
    if let [only] = factors {
        return terms.of(*only);
    }
    let (first, second) = factors.split_at(factors.len() / 2);
    let (a, b) = (least_factor(terms, first), least_factor(terms, second));
    a.min(b).max(-a.max(b))
}

/// One inequality: the least violation of an alternative is not positive.
fn least_violation(terms: Terms<'_>, alternatives: &[Alternative]) -> Relation {
    let conditions = alternatives.iter().filter_map(|alternative| {
        let Below(value, is_strict) = Below::all(terms, alternative.relations.iter().copied())?;
        Some(Below(alternative.completed(terms, value), is_strict))
    });
    let Below(value, is_strict) =
        conditions.reduce(|any, next| any.with(next, Term::min)).unwrap_or(Below(terms.number(1), false));
    Relation { value: value.id, sense: if is_strict { Sense::Below } else { Sense::AtMost } }
}

/// At each point, the relations of the alternative that is least violated there, if each equation may be missed by
/// the parameter `slack`. An alternative with fewer `equations` than others is filled up with `0 == 0`.
///
/// A violation is at most 0 exactly where its alternative is defined and holds. So if one holds, the chosen one does.
/// The chosen inequality fails where its alternative is undefined, so the relations hold only if an alternative does.
fn within_slack<'t>(
    terms: Terms<'t>,
    alternatives: &[Alternative],
    equations: usize,
    slack: u32,
) -> Vec<(Relation, Role)> {
    let parts = alternatives.iter().map(|alternative| {
        let others = Below::all(terms, alternative.those(false)).map(Below::loose);
        let missed =
            Below::all(terms, alternative.those(true)).map(|all| all.0 - terms.node(Node::Parameter(slack)));
        let violation = missed.into_iter().chain(others).reduce(Term::max).unwrap_or(terms.number(-1));
        let mut values: Vec<Term<'_>> =
            alternative.those(true).map(|relation| terms.of(relation.value)).collect();
        values.resize(equations, terms.number(0));
        values.push(alternative.completed(terms, others.unwrap_or(terms.number(-1))));
        (alternative.completed(terms, violation), values)
    });
    let chosen = parts.reduce(|(least, kept), (violation, new)| {
        let choose = |(kept, new): (Term<'t>, Term<'t>)| {
            if kept.id == new.id { kept } else { (least - violation).choose(false, kept, new) }
        };
        (least.min(violation), kept.into_iter().zip(new).map(choose).collect())
    });
    let Some((least, values)) = chosen else { return Vec::new() };
    let sense = |place| if place < equations { Sense::Equal } else { Sense::AtMost };
    let relations =
        values.iter().enumerate().map(|(place, value)| Relation { value: value.id, sense: sense(place) });
    // This refutes the boxes on which a chosen value jumps across zero.
    let implied = (Relation { value: least.id, sense: Sense::AtMost }, Role::Implied);
    relations.map(|relation| (relation, Role::Alternatives)).chain([implied]).collect()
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
