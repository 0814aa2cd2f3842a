//! The value of an expression, and the truth of a test.

use newton_compiler::syntax::{Comparison, Expression, Kind, Loop, Operator};

use super::Point;
use super::complex::Complex;
use super::real::{Known, Real};
use super::value::{Binding, Number, Scope, Value};

pub fn compares(sign: i64, comparison: Comparison) -> bool {
    match comparison {
        Comparison::Equal => sign == 0,
        Comparison::Unequal => sign != 0,
        Comparison::AtMost => sign <= 0,
        Comparison::Below => sign < 0,
        Comparison::AtLeast => sign >= 0,
        Comparison::Above => sign > 0,
    }
}

/// The truth of a test, and the leaves that are written in it.
type Test = (Known<bool>, u64);

impl Point {
    pub(super) fn value<'a>(&self, expression: &'a Expression, scope: &Scope<'a>) -> Value {
        let of = |expression: &'a Expression| self.value(expression, scope);
        let constant =
            |value: Complex, is_complex| Value::Number(self.checked(Number::of(Ok(value), is_complex, &[])));
        match &expression.kind {
            Kind::Number(number, _) => constant(Real::parse(&number.to_string()).into(), false),
            Kind::Imaginary(factor, _) => constant(Complex(0.into(), Real::parse(&factor.to_string())), true),
            Kind::Name(name) => match (scope.find(&name.text), name.text.as_str()) {
                (Some(binding), _) => self.bound(binding),
                (None, "pi") => constant(Real::pi().into(), false),
                // It stands only in bounds, where any number beyond the points will do.
                (None, "inf") => i64::from(i32::MAX).into(),
                (None, other) => panic!("`{other}` is not declared"),
            },
            Kind::Negate(operand) => self.operate(Operator::Subtract, &0.into(), &of(operand)),
            Kind::Chain(first, rest) => rest
                .iter()
                .fold(of(first), |left, (operator, next)| self.operate(*operator, &left, &of(next))),
            Kind::Power(base, exponent) => self.raise(&of(base), &of(exponent)),
            Kind::Call(name, arguments) | Kind::Method(name, arguments) => {
                match (
                    scope.find(&name.text).filter(|_| matches!(expression.kind, Kind::Call(..))),
                    &*name.text,
                ) {
                    (Some(Binding::Helper(helper, outer)), _) => {
                        let inner = helper.arguments.iter().zip(arguments).fold(
                            outer.clone(),
                            |inner, (name, it)| {
                                inner.with(&name.text, Binding::Expression(it, scope.clone(), Vec::new()))
                            },
                        );
                        self.value(&helper.body, &inner)
                    }
                    (_, "diff" | "gradient" | "jacobian") => {
                        self.derivatives(&|| of(&arguments[0]), &of(&arguments[1]))
                    }
                    (_, name) => self.call(name, &arguments.iter().map(of).collect::<Vec<_>>()),
                }
            }
            Kind::Index(array, index) => of(array).elements()[of(index).integer() as usize].clone(),
            Kind::Slice(array, ends, is_inclusive) => {
                let (array, [start, end]) =
                    (of(array), ends.each_ref().map(|it| it.as_ref().map(|it| of(it).integer() as usize)));
                let end = end.map_or(array.elements().len(), |end| end + usize::from(*is_inclusive));
                Value::Array(array.elements()[start.unwrap_or(0)..end].to_vec())
            }
            Kind::Block(statements, value) => {
                let inner =
                    statements.iter().fold(scope.clone(), |inner, it| self.define(it, &inner).unwrap());
                self.value(value, &inner)
            }
            Kind::Array(elements) => Value::Array(elements.iter().map(of).collect()),
            Kind::Reduce(operator, over, body) => {
                let neutral = i64::from(*operator == Operator::Multiply).into();
                let join = |total, inner| self.operate(*operator, &total, &self.value(body, &inner));
                self.rounds(over, scope).into_iter().fold(neutral, join)
            }
            Kind::If(arms, otherwise) => self.conditional(arms, otherwise, scope),
            _ => panic!("`{expression}` is no number"),
        }
    }

    pub(super) fn bound(&self, binding: &Binding<'_>) -> Value {
        match binding {
            &Binding::Leaf(leaf, is_complex) => {
                let parts = self.leaves.borrow();
                let value =
                    Complex(parts[leaf].clone(), if is_complex { parts[leaf + 1].clone() } else { 0.into() });
                let leaves = (if is_complex { 3 } else { 1 }) << leaf;
                let is_whole = self.integers.get() & leaves != 0;
                Value::Number(Number { value: Ok(value), is_complex, leaves, is_whole, leaf: Some(leaf) })
            }
            &Binding::Index(index) => index.into(),
            Binding::Expression(expression, scope, indices) => part(self.value(expression, scope), indices),
            Binding::Array(elements) => Value::Array(elements.iter().map(|it| self.bound(it)).collect()),
            Binding::Helper(..) => panic!("a helper is no number"),
        }
    }

    /// The scope of each round of a loop.
    pub(super) fn rounds<'a>(&self, over: &'a Loop, scope: &Scope<'a>) -> Vec<Scope<'a>> {
        let [start, end] = [&over.start, &over.end].map(|end| self.value(end, scope).integer());
        let all = (start..end + i64::from(over.inclusive))
            .map(|index| scope.with(&over.index.text, Binding::Index(index)));
        all.filter(|inner| over.filter.as_ref().is_none_or(|it| self.test(it, inner).0.unwrap())).collect()
    }

    /// Runs `work` for what its text says, in a branch that is not taken.
    fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        let (is_special, cuts) = (self.is_special.get(), self.cuts.take());
        let result = work();
        self.is_special.set(is_special);
        self.cuts.replace(cuts);
        result
    }

    fn conditional<'a>(
        &self,
        arms: &'a [(Expression, Expression)],
        otherwise: &'a Expression,
        scope: &Scope<'a>,
    ) -> Value {
        let [(test, branch), rest @ ..] = arms else { return self.value(otherwise, scope) };
        let (holds, leaves) = self.test(test, scope);
        let side = |is_first| {
            if is_first { self.value(branch, scope) } else { self.conditional(rest, otherwise, scope) }
        };
        let taken = side(holds == Ok(true));
        if leaves == 0 && holds.is_ok() {
            return taken;
        }
        taken.zip(&self.aside(|| side(holds != Ok(true))), &|taken, other| Number {
            value: holds.and(taken.value.clone()),
            is_complex: taken.is_complex || other.is_complex,
            leaves: leaves | taken.leaves | other.leaves,
            is_whole: taken.is_whole && other.is_whole,
            leaf: None,
        })
    }

    pub(super) fn test<'a>(&self, test: &'a Expression, scope: &Scope<'a>) -> Test {
        let not = |(holds, leaves): Test| (holds.map(|holds| !holds), leaves);
        match &test.kind {
            Kind::Compare(first, rest) => self.all(rest.len(), &|place| {
                let left = place.checked_sub(1).map_or(&**first, |last| &rest[last].1);
                let [left, right] = [left, &rest[place].1].map(|side| self.value(side, scope));
                let difference = self.operate(Operator::Subtract, &left, &right).number().clone();
                let sign = difference.real().and_then(|it| it.sign());
                self.note_special(self.moves(difference.leaves) && sign == Ok(0));
                (sign.map(|sign| compares(sign, rest[place].0)), difference.leaves)
            }),
            Kind::All(parts) => self.all(parts.len(), &|place| self.test(&parts[place], scope)),
            Kind::Any(parts) => not(self.all(parts.len(), &|place| not(self.test(&parts[place], scope)))),
            Kind::Not(inner) => not(self.test(inner, scope)),
            _ => panic!("`{test}` is no test"),
        }
    }

    /// A part counts only if those before it hold.
    fn all(&self, count: usize, part: &dyn Fn(usize) -> Test) -> Test {
        let mut result = (Ok(true), 0);
        for place in 0..count {
            let (holds, leaves) = if result.0 == Ok(true) { part(place) } else { self.aside(|| part(place)) };
            result = (if result.0 == Ok(true) { holds } else { result.0 }, result.1 | leaves);
            if (holds, leaves) == (Ok(false), 0) {
                break;
            }
        }
        result
    }
}

/// The part of a value at some indices. What is no array holds for all that is below it.
pub fn part(value: Value, indices: &[usize]) -> Value {
    indices
        .iter()
        .fold(value, |value, &index| if let Value::Array(all) = &value { all[index].clone() } else { value })
}
