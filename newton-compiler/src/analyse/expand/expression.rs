//! The value of an expression.

use super::{Array, Complex, Expanded, Expander, Value};
use crate::diagnostic::{Location, Reported, count};
use crate::graph::{Id, Node};
use crate::limits::NESTING;
use crate::syntax::{Builtin, Expression, Kind, Loop, Meaning, Name, Operator};

impl<'a> Expander<'a, '_> {
    pub(super) fn value(&mut self, expression: &'a Expression) -> Expanded<Value> {
        self.descend(expression.location)?;
        let value = match &expression.kind {
            Kind::Number(number, _) => Ok(Value::Real(self.output.model.graph.number(number.clone()))),
            Kind::Imaginary(factor, _) => {
                let parts = [0.into(), factor.clone()].map(|part| self.output.model.graph.number(part));
                Ok(Value::Complex(Complex { parts, is_analytic: true }))
            }
            Kind::Name(name) => self.name(name),
            Kind::Slice(array, ends, is_inclusive) => self.slice(array, ends, *is_inclusive),
            Kind::Block(statements, value) => self.block(statements).and_then(|()| self.value(value)),
            Kind::Negate(operand) => self.negation(operand),
            Kind::Chain(first, rest) => self.chain(first, rest),
            Kind::Power(base, exponent) => self.power(base, exponent, expression.location),
            Kind::Call(name, arguments) | Kind::Method(name, arguments) => match name.meaning {
                Meaning::Binding(helper) => self.call(helper, arguments),
                Meaning::Builtin(builtin) => self.function(builtin, arguments, expression),
                Meaning::Unknown => self.values(arguments).and(Err(Reported)),
            },
            Kind::Index(array, index) => self.element(array, index),
            Kind::Array(elements) => {
                self.values(elements).and_then(|all| self.array(all, expression.location))
            }
            Kind::Reduce(operator, over, body) => self.reduction(*operator, over, body),
            Kind::If(arms, otherwise) => self.conditional(arms, otherwise),
            Kind::Compare(..) | Kind::All(_) | Kind::Any(_) | Kind::Not(_) | Kind::Listed(_) => {
                Err(self.no_number(expression))
            }
            Kind::Broken(_) => Err(Reported),
        };
        self.depth -= 1;
        value
    }

    fn no_number(&mut self, condition: &Expression) -> Reported {
        let help = format!(
            "write `if {} {{ 1 }} else {{ 0 }}`, or end the statement before it",
            condition.as_written(self.diagnostics)
        );
        self.diagnostics.report(condition.location, "a condition is no number", help)
    }

    /// Helpers can nest arrays without end, and whatever walks one recurses.
    pub(super) fn array(&mut self, elements: Vec<Value>, location: Location) -> Expanded<Value> {
        let array = Array::from(elements);
        if array.depth <= NESTING {
            return Ok(Value::Array(array));
        }
        let message = format!("this array is nested deeper than the limit of {NESTING} levels");
        Err(self.fail(location, message, "merge some of its indices"))
    }

    /// The values of all, so that each one's mistakes are found.
    pub(super) fn values(&mut self, expressions: &'a [Expression]) -> Expanded<Vec<Value>> {
        let values: Vec<_> = expressions.iter().map(|expression| self.value(expression)).collect();
        values.into_iter().collect()
    }

    pub(super) fn real(&mut self, expression: &'a Expression) -> Expanded<Id> {
        let value = self.value(expression)?;
        self.as_real(&value, expression)
    }

    pub(super) fn as_real(&mut self, value: &Value, expression: &Expression) -> Expanded<Id> {
        let (message, help) = match value {
            Value::Real(id) => return Ok(*id),
            _ if !self.diagnostics.wants(expression.location) => return Err(Reported),
            Value::Array(elements) => {
                let text = expression.as_written(self.diagnostics);
                let (length, range) = (count(elements.len(), "element"), elements.len());
                (
                    format!("`{text}` is an array of {length}, and needs an index"),
                    format!("write `{text}[0]`, or go through it: `sum(i in 0..{range}, {text}[i])`"),
                )
            }
            Value::Complex(_) => (
                format!(
                    "`{}` is complex, where a real number is needed",
                    expression.as_written(self.diagnostics)
                ),
                "take `re(z)`, `im(z)` or `abs(z)`; `2i` is imaginary, and twice an index is `2 * i`".into(),
            ),
            Value::Infinity { .. } => {
                ("`inf` is no real number".into(), "it can only be a bound: `var x in [0, inf];`".into())
            }
        };
        Err(self.fail(expression.location, message, help))
    }

    fn name(&mut self, name: &Name) -> Expanded<Value> {
        match name.meaning {
            Meaning::Binding(binding) => self.values[binding].clone(),
            Meaning::Builtin(Builtin::Pi) => Ok(Value::Real(self.output.model.graph.add(Node::Pi))),
            Meaning::Builtin(Builtin::Infinity) => Ok(Value::Infinity { is_negative: false }),
            Meaning::Builtin(_) | Meaning::Unknown => Err(Reported),
        }
    }

    fn negation(&mut self, operand: &'a Expression) -> Expanded<Value> {
        let value = self.value(operand)?;
        self.negated(&value)
    }

    fn chain(&mut self, first: &'a Expression, rest: &'a [(Operator, Expression)]) -> Expanded<Value> {
        let mut left = self.finite(first);
        for (operator, next) in rest {
            left = match (left, self.finite(next)) {
                (Ok(left), Ok(right)) => {
                    self.join(*operator, [&left, &right], first.location.to(next.location))
                }
                _ => Err(Reported),
            };
        }
        left
    }

    fn reduction(&mut self, operator: Operator, over: &'a Loop, body: &'a Expression) -> Expanded<Value> {
        let mut total =
            Value::Real(self.output.model.graph.number(i64::from(operator == Operator::Multiply)));
        self.repeat(over, |this| {
            let term = this.finite(body)?;
            total = this.join(operator, [&total, &term], body.location)?;
            Ok(())
        })?;
        Ok(total)
    }

    fn no_array(&mut self, array: &Expression) -> Reported {
        let help = "drop the index, or declare an array: `var x[N];`";
        self.fail(array.location, format!("`{}` is no array", array.as_written(self.diagnostics)), help)
    }

    fn slice(
        &mut self,
        array: &'a Expression,
        ends: &'a [Option<Expression>; 2],
        is_inclusive: bool,
    ) -> Expanded<Value> {
        let value = self.value(array);
        let [start, end] =
            ends.each_ref().map(|end| end.as_ref().map(|end| self.integer(end, "a range")).transpose());
        let Value::Array(elements) = value? else { return Err(self.no_array(array)) };
        let (start, end) = (
            start?.unwrap_or(0),
            end?.map_or(elements.len() as i64, |end| end.saturating_add(is_inclusive.into())),
        );
        let range = usize::try_from(start).ok().zip(usize::try_from(end).ok());
        let Some(part) = range.and_then(|(start, end)| elements.get(start..end)) else {
            let (name, length) = (array.as_written(self.diagnostics), elements.len());
            let help =
                format!("`{name}` has {}, so a range lies within `0..{length}`", count(length, "element"));
            return Err(self.fail(
                array.location,
                format!("the range {start}..{end} does not fit `{name}`"),
                help,
            ));
        };
        self.spend(part.len() as u64).map(|()| Value::Array(part.to_vec().into()))
    }

    fn element(&mut self, array: &'a Expression, index: &'a Expression) -> Expanded<Value> {
        let (value, place) = (self.value(array), self.integer(index, "an index"));
        let Value::Array(elements) = value? else { return Err(self.no_array(array)) };
        let place = place?;
        match usize::try_from(place).ok().and_then(|place| elements.get(place)) {
            Some(element) => Ok(element.clone()),
            None => Err(self.out_of_range(array, index, place, elements.len())),
        }
    }

    fn out_of_range(
        &mut self,
        array: &Expression,
        index: &Expression,
        place: i64,
        length: usize,
    ) -> Reported {
        let name = array.as_written(self.diagnostics);
        let help = match length {
            0 => format!("`{name}` has no element"),
            _ => format!("`{name}` has {}, with indices from 0 to {}", count(length, "element"), length - 1),
        };
        self.fail(index.location, format!("index {place} is out of range for `{name}`"), help)
    }

    fn call(&mut self, binding: usize, arguments: &'a [Expression]) -> Expanded<Value> {
        let arguments = self.values(arguments)?;
        let closure = self.helpers.get(&binding).ok_or(Reported)?;
        let real = |value: &Value| if let Value::Real(id) = value { Some(*id) } else { None };
        let key: Option<Vec<Id>> = arguments.iter().map(real).collect();
        if let Some(known) = key.as_ref().and_then(|key| closure.known.get(key)) {
            return known.clone();
        }
        let (helper, outer) = (closure.helper, self.output.context.0.len());
        for (name, value) in helper.arguments.iter().zip(arguments) {
            let integer = real(&value).and_then(|id| self.output.model.graph.rational(id)?.integer());
            integer.into_iter().for_each(|integer| self.add_to_context(name, integer));
            self.bind(name, Ok(value));
        }
        let value = self.value(&helper.body);
        self.output.context.0.truncate(outer);
        if let (Some(key), Some(closure)) = (key, self.helpers.get_mut(&binding)) {
            closure.known.insert(key, value.clone());
        }
        value
    }
}
