//! From a statement to relations on reals: one for each element of arrays, and for each part of complex numbers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expanded, Expander, Origin, Revision, Value};
use crate::diagnostic::{Location, Reported};
use crate::graph::{Function, Graph, Id, Node};
use crate::model::{Relation, Role, Sense};
use crate::syntax::{Comparison, Expression, Kind};

/// A relation, with its two sides and its place.
#[derive(Clone, Copy)]
pub struct Compared {
    pub relation: Relation,
    pub role: Role,
    pub sides: [Id; 2],
    pub location: Location,
}

/// For each node of some expressions, a number that those share which differ only in the order of a sum or a product.
fn classes(graph: &Graph, roots: &[Id]) -> FxHashMap<Id, Id> {
    let (mut classes, mut firsts) = (FxHashMap::default(), FxHashMap::default());
    for id in graph.reachable(roots) {
        let node = match graph.node(id).map(|operand| classes[&operand]) {
            Node::Add(a, b) => Node::Add(a.min(b), a.max(b)),
            Node::Mul(a, b) => Node::Mul(a.min(b), a.max(b)),
            other => other,
        };
        classes.insert(id, *firsts.entry(node).or_insert(id));
    }
    classes
}

impl<'a> Expander<'a, '_> {
    pub(super) fn relation(&mut self, statement: &'a Expression) -> Expanded<()> {
        let mut all = Vec::new();
        let mut result = self.conjunction(statement, &mut all);
        for Compared { relation, role, sides, location } in all {
            if role == Role::Integer && self.takes_as_integer(relation.value) {
                continue;
            }
            let context = self.output.context.clone();
            result = self.spend(context.0.len() as u64 / 8).and(result);
            self.output.model.relations.push(relation);
            self.output.model.roles.push(role);
            self.output.origins.push(Origin { statement, location, sides, context });
        }
        result
    }

    /// Whether the distance of something from the integers is that of a variable, which so becomes an `int`.
    fn takes_as_integer(&mut self, distance: Id) -> bool {
        let graph = &self.output.model.graph;
        let Some(operand) = graph.node(distance).operands().next() else { return false };
        let Node::Variable(variable) = *graph.node(operand) else { return false };
        let is_real = !self.output.model.angles.contains(&variable) && !self.has_complex_part(operand);
        if !is_real || !self.is_revised(Revision::Solutions) {
            return false;
        }
        self.output.found_integers.push(variable);
        self.output.vanished.push(operand);
        true
    }

    /// Appends relations that all hold exactly where `formula` does. After a mistake, some are missing.
    pub(super) fn conjunction(&mut self, formula: &'a Expression, all: &mut Vec<Compared>) -> Expanded<()> {
        match &formula.kind {
            Kind::Compare(first, rest) => self.comparisons(first, rest, all),
            Kind::All(parts) => {
                parts.iter().map(|part| self.conjunction(part, all)).fold(Ok(()), Result::and)
            }
            Kind::Any(parts) => self.disjunction(parts, formula.location, all),
            Kind::Not(_) => self.disjunction(std::slice::from_ref(formula), formula.location, all),
            Kind::Listed(relations) => {
                let (slack, first) = (self.reading.slack.take(), all.len());
                let result = self.conjunction(relations, all);
                (self.reading.slack, self.output.restates_equations) = (slack, true);
                all[first..].iter_mut().filter(|_| slack.is_some()).for_each(|it| it.role = Role::Listed);
                result
            }
            Kind::Broken(_) => Err(Reported),
            _ => Err(self.fail(formula.location, "this is no relation", "compare two sides with `==`")),
        }
    }

    /// A side of a relation.
    fn side(&mut self, expression: &'a Expression) -> Expanded<Value> {
        let value = self.finite(expression)?;
        let reals = self.reals(&value, expression.location)?;
        reals.into_iter().try_for_each(|id| self.require_defined(id)).map(|()| value)
    }

    fn comparisons(
        &mut self,
        first: &'a Expression,
        rest: &'a [(Comparison, Expression)],
        all: &mut Vec<Compared>,
    ) -> Expanded<()> {
        let (mut left, mut start, mut result) = (self.side(first), first.location, Ok(()));
        for (comparison, next) in rest {
            let (right, location) = (self.side(next), start.to(next.location));
            result = match (&left, &right) {
                (Ok(left), Ok(right)) => {
                    self.compare_values([left, right], *comparison, location, all).and(result)
                }
                _ => Err(Reported),
            };
            (left, start) = (right, next.location);
        }
        result
    }

    fn compare_values(
        &mut self,
        values: [&Value; 2],
        comparison: Comparison,
        location: Location,
        all: &mut Vec<Compared>,
    ) -> Expanded<()> {
        let (mut pairs, mut implied) = (Vec::new(), Vec::new());
        self.pairwise(comparison.symbol(), values, location, &mut |this, [a, b]| {
            let first = pairs.len();
            if let (&Value::Real(a), &Value::Real(b)) = (a, b) {
                pairs.push([a, b]);
            } else if matches!(comparison, Comparison::Equal | Comparison::Unequal) {
                let (a, b) = (this.as_complex(a, location)?.parts, this.as_complex(b, location)?.parts);
                pairs.extend([[a[0], b[0]], [a[1], b[1]]]);
            } else {
                return Err(this.fail(
                    location,
                    "complex numbers have no order",
                    "compare `re(z)`, `im(z)` or `abs(z)`",
                ));
            }
            if comparison == Comparison::Equal {
                implied.extend(this.along_cuts(&pairs[first..], location)?);
            }
            Ok(a.clone())
        })?;
        let sense = match comparison {
            Comparison::Equal => Sense::Equal,
            Comparison::AtMost => Sense::AtMost,
            Comparison::Below => Sense::Below,
            Comparison::AtLeast => Sense::AtLeast,
            Comparison::Above => Sense::Above,
            Comparison::Unequal => return self.differ(&pairs, location).map(|compared| all.push(compared)),
        };
        if !matches!(values, [Value::Real(_), Value::Real(_)]) {
            self.drop_repeats(&mut pairs, sense)?;
        }
        for sides in pairs {
            let value = self.difference(sides);
            let is_integer = sense == Sense::Equal
                && matches!(self.output.model.graph.node(value), Node::Unary(Function::OffInteger, _));
            self.output.restates_equations |= is_integer;
            let role = if is_integer { Role::Integer } else { Role::Comparison };
            all.push(Compared { relation: Relation { value, sense }, role, sides, location });
        }
        all.extend(implied);
        Ok(())
    }

    fn difference(&mut self, [left, right]: [Id; 2]) -> Id {
        let value = self.output.model.graph.add(Node::Sub(left, right));
        self.output.model.over_one_denominator(value).unwrap_or(value)
    }

    /// Two values differ where the greatest distance between their reals is above zero.
    fn differ(&mut self, pairs: &[[Id; 2]], location: Location) -> Expanded<Compared> {
        let differences: Vec<Id> = pairs.iter().map(|&sides| self.difference(sides)).collect();
        let sides = self.build(location, |terms| {
            let greatest =
                differences.iter().map(|&id| terms.of(id).abs()).reduce(|most, next| most.max(next));
            [greatest.unwrap_or(terms.number(0)).id, terms.number(0).id]
        })?;
        Ok(Compared {
            relation: Relation { value: sides[0], sense: Sense::Above },
            role: Role::Comparison,
            sides,
            location,
        })
    }

    /// Of the relations between two arrays, drops those that say nothing new: the lower triangle of a symmetric
    /// matrix, and the last row of a homogeneous transform.
    fn drop_repeats(&mut self, pairs: &mut Vec<[Id; 2]>, sense: Sense) -> Expanded<()> {
        let graph = &self.output.model.graph;
        let (classes, mut seen) = (classes(graph, pairs.as_flattened()), FxHashSet::default());
        let vanished = &mut self.output.vanished;
        pairs.retain(|&sides| {
            let [left, right] = sides.map(|side| classes[&side]);
            let is_true =
                left == right && graph.is_total(left) && !matches!(sense, Sense::Below | Sense::Above);
            vanished.extend(is_true.then_some(left));
            !is_true
                && seen.insert(if sense == Sense::Equal {
                    [left.min(right), left.max(right)]
                } else {
                    [left, right]
                })
        });
        self.spend(classes.len() as u64)
    }
}
