//! Intervals: as domains, after `in`, and as numbers, where they become interval parameters.

use newton_core::arithmetic::Interval;

use super::matrix::BlockElement;
use super::value::{Shape, Value};
use super::{Form, Symbol, Term, Translated, Translator, declared};
use crate::diagnostic::Location;
use crate::syntax::{Builtin, Comparison, Domain, Expression, Kind, Meaning, Name, Parameter, Statement};

/// An interval that a foreign model computes with. It becomes an interval parameter.
#[derive(Clone, Debug)]
pub struct IntervalConstant {
    /// The parameter's [`value`](crate::syntax::Parameter::value).
    pub location: Location,
    /// The lengths of the parameter.
    pub shape: Vec<usize>,
    /// Its elements, row by row.
    pub elements: Vec<Interval>,
}

/// A matrix of intervals.
#[derive(Clone)]
pub struct IntervalMatrix {
    shape: Shape,
    /// The lower and upper end of each element, row by row; or one pair for all.
    ends: Vec<[Value; 2]>,
    location: Location,
}

impl IntervalMatrix {
    fn ends_at(&self, place: usize) -> &[Value; 2] {
        &self.ends[place % self.ends.len()]
    }
}

impl Translator<'_> {
    /// Whether a term is an interval, or lists some among its elements.
    pub(super) fn holds_intervals(&self, term: &Term) -> bool {
        match &term.form {
            Form::Interval(_) => true,
            Form::Name(name) => {
                self.symbol(name).is_some_and(|symbol| matches!(symbol, Ok(Symbol::Intervals(..))))
            }
            Form::Row(parts) | Form::Column(parts) => parts.iter().any(|part| self.holds_intervals(part)),
            _ => false,
        }
    }

    /// The intervals that a term gives to something of this shape.
    pub(super) fn intervals_for(&mut self, term: &Term, shape: Shape) -> Translated<IntervalMatrix> {
        let intervals = self.intervals(term)?;
        self.fit(intervals.shape, shape, term.location)?;
        Ok(IntervalMatrix { shape, ..intervals })
    }

    fn intervals(&mut self, term: &Term) -> Translated<IntervalMatrix> {
        let location = term.location;
        let ends = match &term.form {
            Form::Interval(ends) => [self.end(&ends[0])?, self.end(&ends[1])?],
            Form::Row(parts) | Form::Column(parts) => {
                let parts = parts.iter().map(|part| self.intervals(part)).collect::<Translated<Vec<_>>>()?;
                let shapes: Vec<Shape> = parts.iter().map(|part| part.shape).collect();
                let (shape, sources) = self.stacked(&shapes, matches!(term.form, Form::Row(_)), location)?;
                let of = |(part, [row, column]): BlockElement| {
                    parts[part].ends_at(row * shapes[part].columns + column).clone()
                };
                return Ok(IntervalMatrix { shape, ends: sources.into_iter().map(of).collect(), location });
            }
            Form::Name(name) => match self.symbol(name).transpose()? {
                Some(Symbol::Intervals(_, intervals)) => {
                    self.spend(intervals.ends.len(), location)?;
                    return Ok(IntervalMatrix { location, ..(*intervals).clone() });
                }
                _ => self.end(term).map(|point| [point.clone(), point])?,
            },
            _ => self.end(term).map(|point| [point.clone(), point])?,
        };
        Ok(IntervalMatrix { shape: Shape::SCALAR, ends: vec![ends], location })
    }

    /// A set is no function of a parameter: `x in 2 * [0, 1]` must not become `x = 2 * p`.
    fn end(&mut self, term: &Term) -> Translated<Value> {
        let value = self.scalar(term)?;
        if !value.is_thick {
            return Ok(value);
        }
        let message = "sets that are computed from intervals are not supported";
        Err(self.diagnostics.report(term.location, message, "work out both ends: `[c - r, c + r]`"))
    }

    pub(super) fn domain(&mut self, term: &Term, shape: Shape) -> Translated<Domain> {
        let ends = self.intervals_for(term, shape)?.ends;
        let shape = if ends.len() == 1 { Shape::SCALAR } else { shape };
        let domains =
            ends.into_iter().map(|[lower, upper]| Domain::Between(lower.expression, upper.expression));
        Ok(shape.nest(domains.collect(), |parts| Domain::Each(parts, term.location)))
    }

    /// `term in set`: an inequality for each finite end, or an equation if the two are the same.
    pub(super) fn membership(&mut self, term: &Term, set: &Term) -> Translated<Statement> {
        let value = self.term(term)?;
        let (shape, intervals) = (value.shape, self.intervals_for(set, value.shape)?);
        let location = Location {
            start: term.location.start.min(set.location.start),
            end: term.location.end.max(set.location.end),
        };
        let relation = |element: Expression, place: usize| {
            let [lower, upper] = intervals.ends_at(place);
            let (first, rest) = match (is_infinite(lower, true), is_infinite(upper, false)) {
                _ if is_point(lower, upper) => (element, vec![(Comparison::Equal, lower.expression.clone())]),
                // Only where the term is defined does it lie on the real line.
                (true, true) => (element.clone(), vec![(Comparison::AtMost, element)]),
                (true, false) => (element, vec![(Comparison::AtMost, upper.expression.clone())]),
                (false, true) => (element, vec![(Comparison::AtLeast, lower.expression.clone())]),
                (false, false) => (
                    lower.expression.clone(),
                    vec![(Comparison::AtMost, element), (Comparison::AtMost, upper.expression.clone())],
                ),
            };
            Statement::Relation(Expression { kind: Kind::Compare(Box::new(first), rest), location })
        };
        if shape == Shape::SCALAR {
            return Ok(relation(value.expression, 0));
        }
        self.for_each_element([value], shape, |[element], place| relation(element, place))
    }

    /// An interval in the midst of arithmetic.
    pub(super) fn interval_as_number(&mut self, term: &Term) -> Translated<Value> {
        let intervals = self.intervals(term)?;
        let [lower, upper] = intervals.ends_at(0);
        if is_point(lower, upper) {
            return Ok(lower.clone());
        }
        // Each round or call may take another of its values, and a parameter has one.
        if self.scopes.len() > 1 {
            let message = "intervals inside a loop, a sum or a function are not supported";
            return Err(self.diagnostics.report(term.location, message, "declare it under `Constants`"));
        }
        let name = Name::new(format!("_interval{}", self.intervals.len() + 1), term.location);
        self.parameter(&name, &intervals)
    }

    /// The value of a constant that holds intervals. The first use declares it.
    pub(super) fn parameter(&mut self, name: &Name, intervals: &IntervalMatrix) -> Translated<Value> {
        let IntervalMatrix { shape, location, .. } = *intervals;
        let is_thick = !intervals.ends.iter().all(|[lower, upper]| is_point(lower, upper));
        if self.declared_intervals.insert(location) {
            let statement = if is_thick {
                let elements = (0..shape.size()).map(|place| self.enclosure(intervals.ends_at(place)));
                let elements = elements.collect::<Translated<_>>()?;
                self.intervals.push(IntervalConstant { location, shape: shape.lengths(), elements });
                let declared = declared(name, shape);
                Statement::Parameter(Parameter { declared, is_interval: true, value: Some(location) })
            } else {
                let points = intervals.ends.iter().map(|[point, _]| point.expression.clone()).collect();
                let listed = if intervals.ends.len() == 1 { Shape::SCALAR } else { shape };
                let value = listed.nest(points, |parts| Expression { kind: Kind::Array(parts), location });
                Statement::Constant(declared(name, shape), value)
            };
            self.statements.push(statement);
        }
        let known = intervals.ends[0][0].known.clone().filter(|_| !is_thick && shape == Shape::SCALAR);
        Ok(Value { known, is_thick, ..Value::of_name(name, shape) })
    }

    fn enclosure(&mut self, [lower, upper]: &[Value; 2]) -> Translated<Interval> {
        let ends = lower.known.as_ref().zip(upper.known.as_ref());
        let at = lower.location().to(upper.location());
        if ends.is_some_and(|(lower, upper)| lower > upper) {
            return Err(self.diagnostics.report(at, "this interval is empty", "the lower end comes first"));
        }
        let enclosure =
            ends.map(|(lower, upper)| Interval::new(lower.enclosure().inf(), upper.enclosure().sup()));
        enclosure.filter(|enclosure| enclosure.is_bounded()).ok_or_else(|| {
            let message = "intervals as numbers are not supported unless their ends are finite and rational";
            self.diagnostics.report(at, message, "write both ends as decimals, or make this a variable")
        })
    }
}

fn is_point(lower: &Value, upper: &Value) -> bool {
    lower.location() == upper.location() || (lower.known.is_some() && lower.known == upper.known)
}

fn is_infinite(end: &Value, is_negative: bool) -> bool {
    let kind = match &end.expression.kind {
        Kind::Negate(operand) if is_negative => &operand.kind,
        _ if is_negative => return false,
        kind => kind,
    };
    matches!(kind, Kind::Name(name) if name.meaning == Meaning::Builtin(Builtin::Infinity))
}
