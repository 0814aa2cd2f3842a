//! Complex numbers, as pairs of reals. Each branch cut is that of `atan2`, so no proof runs across one.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::term::{Term, Terms};
use super::{Complex, Expanded, Expander, Value};
use crate::diagnostic::{Location, Reported};
use crate::graph::{Function, Function2, Id, Node};
use crate::syntax::{Notation, Operator};

/// The real and the imaginary part.
#[derive(Clone, Copy)]
pub struct Pair<'t>(pub Term<'t>, pub Term<'t>);

impl Add for Pair<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Pair<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Neg for Pair<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Mul for Pair<'_> {
    type Output = Self;

    fn mul(self, Self(c, d): Self) -> Self {
        let Self(a, b) = self;
        let im = match (a.id == c.id, b.id == d.id) {
            (true, true) => a.number(2) * (a * b),
            // The product with the conjugate is real.
            (true, false) if (-b).id == d.id => a.number(0),
            _ => a * d + b * c,
        };
        Self(if (-b).id == d.id { a * c + b.powi(2) } else { a * c - b * d }, im)
    }
}

impl Div for Pair<'_> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let (Self(a, b), Self(c, d), size) = (self, other, other.squared_size());
        Self((a * c + b * d) / size, (b * c - a * d) / size)
    }
}

impl<'t> Pair<'t> {
    pub fn of(terms: Terms<'t>, parts: [Id; 2]) -> Self {
        Self(terms.of(parts[0]), terms.of(parts[1]))
    }

    pub fn ids(self) -> [Id; 2] {
        [self.0.id, self.1.id]
    }

    pub fn one(self) -> Self {
        Self(self.0.number(1), self.0.number(0))
    }

    fn times_i(self) -> Self {
        Self(-self.1, self.0)
    }

    pub fn map(self, function: impl Fn(Term<'t>) -> Term<'t>) -> Self {
        Self(function(self.0), function(self.1))
    }

    fn squared_size(self) -> Term<'t> {
        self.0.powi(2) + self.1.powi(2)
    }

    pub fn size(self) -> Term<'t> {
        self.0.binary(Function2::Hypot, self.1)
    }

    fn angle(self) -> Term<'t> {
        self.1.binary(Function2::Atan2, self.0)
    }

    fn polar(size: Term<'t>, angle: Term<'t>) -> Self {
        Self(size * angle.unary(Function::Cos), size * angle.unary(Function::Sin))
    }

    fn exp(self) -> Self {
        Self::polar(self.0.unary(Function::Exp), self.1)
    }

    pub fn ln(self) -> Self {
        Self(self.size().unary(Function::Ln), self.angle())
    }

    /// The origin has no angle, but a root.
    fn sqrt(self) -> Self {
        let size = self.size();
        Self::polar(size.unary(Function::Sqrt), self.angle().half())
            .map(|part| size.choose(false, size.number(0), part))
    }

    /// At the origin it is 0, if the exponent's real part is positive.
    pub fn power(self, exponent: Self) -> Self {
        let (size, zero) =
            (self.size(), self.0.number(0).only_with(exponent.0.unary(Function::Ln)).only_with(exponent.1));
        (exponent * self.ln()).exp().map(|part| size.choose(false, zero, part))
    }

    pub fn powi(self, exponent: i32) -> Self {
        match exponent {
            ..0 => self.one() / self.powi(-exponent),
            0 => self.one().map(|part| part.only_with(self.0 + self.1)),
            1 => self,
            _ => {
                let half = self.powi(exponent / 2);
                if exponent % 2 == 0 { half * half } else { half * half * self }
            }
        }
    }

    /// A function on its principal branch, if it has one.
    fn apply(self, function: Function) -> Option<Self> {
        use Function::*;
        let (Self(a, b), one) = (self, self.one());
        let ln_of = |base: i64| a.number(base).unary(Ln);
        // These are the hyperbolic ones, a quarter turn on.
        let turned = |function| self.times_i().apply(function).map(|value| -value.times_i());
        Some(match function {
            Sqrt => self.sqrt(),
            Exp => self.exp(),
            Exp2 => self.map(|part| part * ln_of(2)).exp(),
            Ln => self.ln(),
            Log2 => self.ln().map(|part| part / ln_of(2)),
            Log10 => self.ln().map(|part| part / ln_of(10)),
            Sin => Self(a.unary(Sin) * b.unary(Cosh), a.unary(Cos) * b.unary(Sinh)),
            Cos => Self(a.unary(Cos) * b.unary(Cosh), -(a.unary(Sin) * b.unary(Sinh))),
            Sinh => Self(a.unary(Sinh) * b.unary(Cos), a.unary(Cosh) * b.unary(Sin)),
            Cosh => Self(a.unary(Cosh) * b.unary(Cos), a.unary(Sinh) * b.unary(Sin)),
            Tan => {
                let size = a.unary(Cos).powi(2) + b.unary(Sinh).powi(2);
                Self((a.number(2) * a).unary(Sin), (a.number(2) * b).unary(Sinh))
                    .map(|part| part.half() / size)
            }
            Tanh => turned(Tan)?,
            Asinh => (self + (self * self + one).sqrt()).ln(),
            Acosh => (self + (self + one).sqrt() * (self - one).sqrt()).ln(),
            Atanh => ((one + self).ln() - (one - self).ln()).map(Term::half),
            Asin => turned(Asinh)?,
            Acos => Self(a.pi().half(), a.number(0)) - turned(Asinh)?,
            Atan => turned(Atanh)?,
            _ => return None,
        })
    }
}

impl Expander<'_, '_> {
    /// A number as a complex one.
    pub(super) fn as_complex(&mut self, value: &Value, location: Location) -> Expanded<Complex> {
        match *value {
            Value::Complex(number) => Ok(number),
            Value::Real(id) => Ok(Complex {
                parts: [id, self.output.model.graph.number(0)],
                is_analytic: !self.has_complex_part(id),
            }),
            _ => Err(self.no_scalar(value, location)),
        }
    }

    /// Whether a real depends on a part of a complex variable.
    pub(super) fn has_complex_part(&mut self, id: Id) -> bool {
        let (graph, known) = (&self.output.model.graph, &mut self.has_complex_parts);
        for next in graph.ids().take(id.index() + 1).skip(known.len()) {
            known.push(graph.node(next).operands().any(|operand| known[operand.index()]));
        }
        known[id.index()]
    }

    fn formula<const N: usize>(
        &mut self,
        operands: [&Value; N],
        location: Location,
        formula: impl for<'t> FnOnce([Pair<'t>; N]) -> Option<Pair<'t>>,
    ) -> Expanded<Option<Value>> {
        let numbers = operands
            .iter()
            .map(|operand| self.as_complex(operand, location))
            .collect::<Expanded<Vec<_>>>()?;
        let parts = self.build(location, |terms| {
            formula(std::array::from_fn(|at| Pair::of(terms, numbers[at].parts))).map(Pair::ids)
        })?;
        let is_analytic = numbers.iter().all(|number| number.is_analytic);
        Ok(parts.map(|parts| Value::Complex(Complex { parts, is_analytic })))
    }

    /// An operation on two numbers, of which at least one is complex.
    pub(super) fn operate_complex(
        &mut self,
        operator: Operator,
        [a, b]: [&Value; 2],
        at: Location,
    ) -> Expanded<Value> {
        let are_real = [a, b].map(|value| matches!(value, Value::Real(_)));
        let value = self.formula([a, b], at, |[a, b]| match (operator, are_real) {
            (Operator::Add, _) => Some(a + b),
            (Operator::Subtract, _) => Some(a - b),
            (Operator::Multiply, [true, _]) => Some(b.map(|part| a.0 * part)),
            (Operator::Multiply, [_, true]) => Some(a.map(|part| b.0 * part)),
            (Operator::Multiply, _) => Some(a * b),
            (Operator::Divide, [_, true]) => Some(a.map(|part| part / b.0)),
            (Operator::Divide, _) => Some(a / b),
            (Operator::Remainder, _) => None,
        })?;
        value.ok_or_else(|| self.needs_real("%", at))
    }

    pub(super) fn needs_real(&mut self, name: &str, location: Location) -> Reported {
        self.fail(
            location,
            format!("`{name}` takes no complex number"),
            "apply it to `re(z)`, `im(z)` or `abs(z)`",
        )
    }

    pub(super) fn complex_powi(&mut self, base: &Value, exponent: i32, at: Location) -> Expanded<Value> {
        self.formula([base], at, |[base]| Some(base.powi(exponent)))?.ok_or(Reported)
    }

    pub(super) fn complex_power(&mut self, base: &Value, exponent: &Value, at: Location) -> Expanded<Value> {
        let power = self
            .formula([base, exponent], at, |[base, exponent]| Some(base.power(exponent)))?
            .ok_or(Reported)?;
        let parts = self.as_complex(&power, at)?.parts;
        if matches!(*exponent, Value::Real(exponent) if self.output.model.is_in_integers(exponent)) {
            self.whole_powers.extend(parts.map(|part| (part, None)));
        } else {
            let (base, exponent) = (self.as_complex(base, at)?, self.as_complex(exponent, at)?);
            self.note_complex_power(parts, base.parts, exponent.parts);
        }
        Ok(power)
    }

    pub(super) fn complex_function(
        &mut self,
        function: Function,
        number: Complex,
        at: Location,
    ) -> Expanded<Value> {
        if function == Function::Abs {
            let ids = self.build(at, |terms| {
                [Pair::of(terms, number.parts).size().id, Pair::of(terms, number.parts).squared_size().id]
            })?;
            return Ok(Value::Real(self.as_norm(ids[0], ids[1])));
        }
        let value = self.formula([&Value::Complex(number)], at, |[number]| number.apply(function))?;
        value.ok_or_else(|| self.needs_real(function.name(), at))
    }

    /// `re`, `im`, `conj` or `arg` of a number.
    pub(super) fn complex_part(
        &mut self,
        notation: Notation,
        value: &Value,
        at: Location,
    ) -> Expanded<Value> {
        if let (Notation::Re | Notation::Conj, Value::Real(_)) = (notation, value) {
            return Ok(value.clone());
        }
        let number = self.as_complex(value, at)?;
        let is_analytic = !number.parts.iter().any(|&part| self.has_complex_part(part));
        self.build(at, |terms| {
            let whole @ Pair(re, im) = Pair::of(terms, number.parts);
            match notation {
                Notation::Re => Value::Real(re.only_with(im).id),
                Notation::Im => Value::Real(im.only_with(re).id),
                Notation::Arg => Value::Real(whole.angle().id),
                _ => Value::Complex(Complex { parts: [re.id, (-im).id], is_analytic }),
            }
        })
    }

    /// The two variables of a complex one.
    pub(super) fn complex_variable(&mut self, first: u32) -> Value {
        let parts = [first, first + 1].map(|variable| self.output.model.graph.add(Node::Variable(variable)));
        self.has_complex_part(parts[1]);
        parts.iter().for_each(|part| self.has_complex_parts[part.index()] = true);
        Value::Complex(Complex { parts, is_analytic: true })
    }
}
