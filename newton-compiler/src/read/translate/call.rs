//! Calls of a model's own functions and of those of its language.

use newton_core::arithmetic::{Function, Function2, Peer};

use super::term::raised;
use super::value::{Shape, Value, integer};
use super::{Form, Format, Symbol, Term, Translated, Translator, spelled};
use crate::diagnostic::{Reported, count};
use crate::syntax::{Builtin, Comparison, Expression, Kind, Meaning, Name, Notation, arity, builtins};

impl Translator<'_> {
    /// `f(a, b)`, or the element `x(i, j)`.
    pub(super) fn apply(&mut self, callee: &Term, arguments: &[Term]) -> Translated<Value> {
        let Form::Name(name) = &callee.form else { return self.select(callee, arguments, 1) };
        match self.symbol(name).transpose()? {
            None => self.builtin(name, arguments),
            Some(Symbol::Function(shapes, result)) => self.call(name, arguments, &shapes, &result),
            Some(_) => self.select(callee, arguments, 1),
        }
    }

    fn call(
        &mut self,
        name: &Name,
        arguments: &[Term],
        shapes: &[Shape],
        result: &Value,
    ) -> Translated<Value> {
        let values = self.terms(arguments, Self::term)?;
        self.match_arity(name, shapes.len(), values.len())?;
        for (value, &shape) in values.iter().zip(shapes) {
            if value.shape.lengths() != shape.lengths() {
                return Err(self.misfit(value.shape, shape, value.location()));
            }
        }
        let is_thick = result.is_thick || values.iter().any(|value| value.is_thick);
        let kind = Kind::Call(spelled(name), values.into_iter().map(|value| value.expression).collect());
        Ok(Value::new(kind, name.location, result.shape, is_thick))
    }

    fn match_arity(&mut self, name: &Name, wanted: usize, given: usize) -> Translated<()> {
        if wanted == given {
            return Ok(());
        }
        let message = format!("`{name}` takes {}, not {given}", count(wanted, "argument"));
        Err(self.diagnostics.report(name.location, message, "separate the arguments with commas"))
    }

    pub(super) fn builtin(&mut self, name: &Name, arguments: &[Term]) -> Translated<Value> {
        let (lower, at) = (name.text.to_ascii_lowercase(), name.location);
        let ours = match lower.as_str() {
            "sgn" => "sign",
            "polygamma" => "__polygamma",
            "sinc_derivative" => "__sinc_derivative",
            other => our_name(other, self.format).unwrap_or(other),
        };
        let wanted = match ours {
            "sqr" => Some(1),
            "pow" => Some(2),
            "chi" => Some(3),
            "min" | "max" => Some(arguments.len().max(2)),
            _ => builtins(false)
                .find(|(text, builtin)| *text == ours && is_shared(*builtin))
                .and_then(|(_, builtin)| arity(builtin)),
        };
        let Some(wanted) = wanted else { return Err(self.no_function(name, ours)) };
        self.match_arity(name, wanted, arguments.len())?;
        if ours == "pow" {
            return self.power(&arguments[0], &arguments[1]);
        }
        let mut values = self.terms(arguments, Self::scalar)?;
        Ok(match lower.as_str() {
            "sqr" => {
                let two = Value {
                    known: Some(2.into()),
                    ..Value::new(integer(2, at).kind, at, Shape::SCALAR, false)
                };
                raised(values.remove(0), two)
            }
            "chi" => chosen(name, values),
            "min" | "max" => extremum(name, ours, values),
            _ => called(name, ours, values),
        })
    }

    fn no_function(&mut self, name: &Name, lower: &str) -> Reported {
        let help = match lower {
            "inf" | "mid" | "sup" => "write the number",
            "log" => "which base? Write `ln(x)`, or `ln(x) / ln(10)`",
            _ => {
                let is_offered = |(text, it): &(&str, Builtin)| is_shared(*it) && !text.starts_with('_');
                let known: Vec<&str> = builtins(false).filter(is_offered).map(|(text, _)| text).collect();
                return self.undeclared(name, "define the function before it is used", &known);
            }
        };
        self.diagnostics.report(name.location, format!("the function `{name}` is not supported"), help)
    }
}

/// Whether a function of ours means the same in a foreign model, whose shapes are not ours.
fn is_shared(builtin: Builtin) -> bool {
    !matches!(builtin, Builtin::Notation(notation) if notation != Notation::Diff)
}

/// Our name for a function that a format spells thus. `pow` is a power, whose exponent may be an integer.
fn our_name(spelling: &str, format: Format) -> Option<&'static str> {
    let peer = if format == Format::RealPaver { Peer::RealPaver } else { Peer::Ibex };
    let unary = Function::ALL.map(|function| (function.spelling(peer), function.name()));
    let binary = Function2::ALL.map(|function| (function.spelling(peer), function.name()));
    let found = unary.into_iter().chain(binary).find(|(theirs, _)| *theirs == Some(spelling));
    found.map(|(_, ours)| ours).filter(|_| spelling != "pow")
}

/// A call of our function `ours`, which no name of the model can hide.
fn called(name: &Name, ours: &str, values: Vec<Value>) -> Value {
    let builtin = builtins(false).find(|(text, _)| *text == ours);
    let meaning = builtin.map_or(Meaning::Unknown, |(_, builtin)| Meaning::Builtin(builtin));
    let is_thick = values.iter().any(|value| value.is_thick);
    let arguments = values.into_iter().map(|value| value.expression).collect();
    let kind = Kind::Call(Name { meaning, ..Name::new(ours, name.location) }, arguments);
    Value::new(kind, name.location, Shape::SCALAR, is_thick)
}

/// `min` or `max` of any number of values, as a balanced tree.
fn extremum(name: &Name, ours: &str, mut values: Vec<Value>) -> Value {
    if values.len() == 1 {
        return values.remove(0);
    }
    let upper = values.split_off(values.len().div_ceil(2));
    called(name, ours, vec![extremum(name, ours, values), extremum(name, ours, upper)])
}

/// `chi(a, b, c)` is `b` where `a <= 0`, and `c` elsewhere.
fn chosen(name: &Name, mut values: Vec<Value>) -> Value {
    let (location, is_thick) = (name.location, values.iter().any(|value| value.is_thick));
    let [test, then, otherwise] = [(); 3].map(|()| values.remove(0).expression);
    let test = Kind::Compare(Box::new(test), vec![(Comparison::AtMost, integer(0, location))]);
    let kind = Kind::If(vec![(Expression { kind: test, location }, then)], Box::new(otherwise));
    Value::new(kind, location, Shape::SCALAR, is_thick)
}
