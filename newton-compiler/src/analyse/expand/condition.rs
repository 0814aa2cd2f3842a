//! Conditions: decided while compiling where they can be, and else made into piecewise functions.

use super::{Complex, Expanded, Expander, Value};
use crate::diagnostic::Reported;
use crate::graph::{Dependence, Id, Node, Rational};
use crate::syntax::{Comparison, Expression, Kind};

enum Condition {
    Known(bool),
    /// `test < 0`, or `test <= 0` unless strict.
    Below {
        test: Id,
        strict: bool,
    },
    Not(Box<Condition>),
    /// At least one part, and none of them known, but for a last one that is false.
    All(Vec<Condition>),
}

impl Condition {
    fn negated(self) -> Self {
        match self {
            Self::Known(holds) => Self::Known(!holds),
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    /// The first test that could not be decided.
    fn open_test(&self) -> Option<Id> {
        match self {
            Self::Known(_) => None,
            Self::Below { test, .. } => Some(*test),
            Self::Not(inner) => inner.open_test(),
            Self::All(parts) => parts.iter().find_map(Self::open_test),
        }
    }

    /// Its truth wherever its tests are defined, if that is the same everywhere.
    fn outcome(&self) -> Option<bool> {
        match self {
            Self::Known(holds) => Some(*holds),
            Self::Below { .. } => None,
            Self::Not(inner) => inner.outcome().map(|holds| !holds),
            Self::All(parts) => parts.iter().any(|part| part.outcome() == Some(false)).then_some(false),
        }
    }
}

impl<'a> Expander<'a, '_> {
    /// The truth of a condition that must be known while compiling.
    pub(super) fn decide(&mut self, expression: &'a Expression, place: &str) -> Expanded<bool> {
        let condition = self.condition(expression)?;
        let Some(test) = condition.open_test() else { return Ok(condition.outcome() == Some(true)) };
        self.require(test, Dependence::Constant, expression.location, place)?;
        let message = "the two sides are too close to compare while compiling";
        Err(self.fail(expression.location, message, "compare rational numbers, which are exact"))
    }

    fn condition(&mut self, expression: &'a Expression) -> Expanded<Condition> {
        self.descend(expression.location)?;
        let condition = match &expression.kind {
            Kind::Compare(first, rest) => self.real(first).and_then(|mut left| {
                self.all(rest, |this, (comparison, next)| {
                    let right = this.real(next)?;
                    Ok(this.compare(std::mem::replace(&mut left, right), *comparison, right))
                })
            }),
            Kind::All(parts) => self.all(parts, Self::condition),
            Kind::Any(parts) => self
                .all(parts, |this, part| this.condition(part).map(Condition::negated))
                .map(Condition::negated),
            Kind::Not(inner) => self.condition(inner).map(Condition::negated),
            Kind::Broken(_) => Err(Reported),
            _ => {
                let help = format!("compare it: `{} != 0`", expression.brief());
                Err(self.diagnostics.report(expression.location, "a number is no condition", help))
            }
        };
        self.depth -= 1;
        condition
    }

    /// The conjunction. As in Rust, it stops at a part that is false: `i > 0 && x[i - 1] > 0`.
    fn all<T>(
        &mut self,
        parts: &'a [T],
        mut condition: impl FnMut(&mut Self, &'a T) -> Expanded<Condition>,
    ) -> Expanded<Condition> {
        let mut open = Vec::new();
        for part in parts {
            match condition(self, part)? {
                Condition::Known(true) => {}
                Condition::Known(false) => {
                    open.push(Condition::Known(false));
                    break;
                }
                undecided => open.push(undecided),
            }
        }
        Ok(if open.len() > 1 { Condition::All(open) } else { open.pop().unwrap_or(Condition::Known(true)) })
    }

    fn compare(&mut self, left: Id, comparison: Comparison, right: Id) -> Condition {
        match comparison {
            Comparison::Below => self.below(left, right, true),
            Comparison::AtMost => self.below(left, right, false),
            Comparison::Above => self.below(right, left, true),
            Comparison::AtLeast => self.below(right, left, false),
            Comparison::Unequal => self.compare(left, Comparison::Equal, right).negated(),
            Comparison::Equal => match (self.below(left, right, false), self.below(right, left, false)) {
                (Condition::Known(false), _) | (_, Condition::Known(false)) => Condition::Known(false),
                (Condition::Known(true), other) | (other, Condition::Known(true)) => other,
                (first, second) => Condition::All(vec![first, second]),
            },
        }
    }

    fn below(&mut self, left: Id, right: Id, strict: bool) -> Condition {
        let graph = &mut self.output.model.graph;
        if let (Some(left), Some(right)) = (graph.rational(left), graph.rational(right)) {
            return Condition::Known(if strict { left < right } else { left <= right });
        }
        let mut test = graph.add(Node::Sub(left, right));
        if self.is_whole(test) {
            // The same test on integers, but half-way between two, so that a proof around one is not cut by it.
            let graph = &mut self.output.model.graph;
            let half = graph.number(&Rational::from(if strict { 1 } else { -1 }) / &2.into());
            test = graph.add(Node::Add(test, half));
        }
        self.output
            .model
            .graph
            .is_below_zero(test, strict)
            .map_or(Condition::Below { test, strict }, Condition::Known)
    }

    /// An `if` expression. A branch that cannot be taken is not expanded, so it may be out of range.
    pub(super) fn conditional(
        &mut self,
        arms: &'a [(Expression, Expression)],
        otherwise: &'a Expression,
    ) -> Expanded<Value> {
        let (mut open, mut last) = (Vec::new(), otherwise);
        for (test, branch) in arms {
            let condition = self.condition(test)?;
            let outcome = condition.outcome();
            if !matches!(condition, Condition::Known(_)) {
                open.push((condition, outcome.is_none().then(|| self.finite(branch))));
            }
            if outcome == Some(true) {
                last = branch;
                break;
            }
        }
        if open.is_empty() {
            return self.value(last);
        }
        let (mut value, at) = (self.finite(last)?, last.location);
        for (condition, branch) in open.into_iter().rev() {
            let branch = branch.unwrap_or_else(|| Ok(value.clone()))?;
            value = self.pairwise("if", [&branch, &value], at, &mut |this, pair| {
                if let [&Value::Real(then), &Value::Real(otherwise)] = pair {
                    return Ok(Value::Real(this.choose(&condition, then, otherwise)));
                }
                let (then, otherwise) = (this.as_complex(pair[0], at)?, this.as_complex(pair[1], at)?);
                let parts =
                    [0, 1].map(|part| this.choose(&condition, then.parts[part], otherwise.parts[part]));
                Ok(Value::Complex(Complex { parts, is_analytic: then.is_analytic && otherwise.is_analytic }))
            })?;
        }
        Ok(value)
    }

    fn choose(&mut self, condition: &Condition, then: Id, otherwise: Id) -> Id {
        match condition {
            Condition::Known(true) => then,
            Condition::Known(false) => otherwise,
            &Condition::Below { test, strict } => {
                self.output.model.graph.add(Node::Choose { test, strict, then, otherwise })
            }
            Condition::Not(inner) => self.choose(inner, otherwise, then),
            Condition::All(parts) => {
                parts.iter().rev().fold(then, |rest, part| self.choose(part, rest, otherwise))
            }
        }
    }
}
