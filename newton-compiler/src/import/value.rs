//! The values of parameters, where no Rust compiler is there to work them out.

use newton_core::arithmetic::Interval;

use super::{Imported, model_of};
use crate::diagnostic::Diagnostics;
use crate::graph::{Function, Function2, Rational};
use crate::limits::{NESTING, VARIABLES};
use crate::read::{Format, Lexeme, Token, read_literal, tokens};

/// The value that the text gives each element of the parameters, or else the empty interval.
///
/// In our language that is an expression of Rust. One that names nothing of a program is worked out in `f64`,
/// as Rust would, and may also hold our `pi`, `^` and functions; any other leaves the parameter to be set.
pub fn parameter_values(text: &str, imported: &Imported) -> Vec<Interval> {
    let Some(model) = imported.analysis.models.first() else { return Vec::new() };
    let (mut values, mut foreign) = (vec![Interval::EMPTY; model.parameters], imported.intervals.iter());
    for (parameter, declaration) in imported.system.parameters().zip(&model.parameter_names) {
        let elements = &mut values[declaration.borrowed().elements()];
        let given = foreign.next().map(|constant| constant.elements.clone()).or_else(|| {
            let at = parameter.value?;
            Reader::all(&text[at.start as usize..at.end as usize], |reader, all| {
                reader.rust(all, elements.len())
            })
        });
        if let Some(given) = given.filter(|given| given.len() == elements.len()) {
            elements.copy_from_slice(&given);
        }
    }
    values
}

/// Encloses each of a list of exact values, such as `0.1, -2/3, 2 * pi, [0.9, 1.1]`.
pub fn exact_values(text: &str) -> Option<Vec<Interval>> {
    // Our language would want a digit before the point.
    let mut padded = String::new();
    for next in text.chars() {
        if next == '.' && !padded.ends_with(|last: char| last.is_ascii_digit()) {
            padded.push('0');
        }
        padded.push(next);
    }
    Reader::all(&padded, |reader, all| {
        loop {
            all.push(reader.exact_interval()?);
            if !reader.eat(",") {
                return Some(());
            }
        }
    })
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a [Token],
    depth: u32,
}

impl<'a> Reader<'a> {
    /// What `read` gives, if it reads the whole text.
    fn all(
        text: &str,
        read: impl FnOnce(&mut Reader<'_>, &mut Vec<Interval>) -> Option<()>,
    ) -> Option<Vec<Interval>> {
        let tokens = tokens(text, Format::Newton, &mut Diagnostics::default()).ok()?;
        let (mut reader, mut all) = (Reader { text, rest: &tokens, depth: 0 }, Vec::new());
        read(&mut reader, &mut all).filter(|()| reader.rest.is_empty()).map(|()| all)
    }

    fn next(&mut self) -> Option<&'a Lexeme> {
        self.rest.split_off_first().map(|token| &token.lexeme)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let found = match self.rest.first().map(|token| &token.lexeme) {
            Some(Lexeme::Word(text) | Lexeme::Symbol(text)) => text == wanted,
            Some(Lexeme::Open(bracket) | Lexeme::Close(bracket)) => wanted.starts_with(*bracket),
            _ => false,
        };
        found && self.next().is_some()
    }

    fn expect(&mut self, wanted: &str) -> Option<()> {
        self.eat(wanted).then_some(())
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth += 1;
        let result = if self.depth <= NESTING { read(self) } else { None };
        self.depth -= 1;
        result
    }

    fn literal(&mut self) -> Option<Rational> {
        let Lexeme::Number(text) = self.next()? else { return None };
        let (value, suffix) = read_literal(text);
        value.filter(|_| matches!(suffix, "" | "f64"))
    }

    /// A decimal or a fraction.
    fn fraction(&mut self) -> Option<Rational> {
        let sign = Rational::from(if !self.eat("+") && self.eat("-") { -1 } else { 1 });
        let numerator = &sign * &self.literal()?;
        if !self.eat("/") {
            return Some(numerator);
        }
        self.literal()
            .filter(|denominator| !denominator.is_zero())
            .map(|denominator| &numerator / &denominator)
    }

    /// Encloses a real constant of our language, which ends at a comma or a closing bracket. A rational comes too.
    fn exact(&mut self) -> Option<(Interval, Option<Rational>)> {
        let mut depth = 0;
        let ends = |token: &Token| {
            depth += i32::from(matches!(token.lexeme, Lexeme::Open(_)))
                - i32::from(matches!(token.lexeme, Lexeme::Close(_)));
            depth < 0 || matches!(&token.lexeme, Lexeme::Symbol(it) if it == ";" || (it == "," && depth == 0))
        };
        let (own, rest) = self.rest.split_at(self.rest.iter().position(ends).unwrap_or(self.rest.len()));
        let mut plain = Reader { rest: own, ..*self };
        self.rest = rest;
        if let Some(number) = plain.fraction().filter(|_| plain.rest.is_empty()) {
            return Some((number.enclosure(), Some(number)));
        }
        let written = &self.text[own.first()?.location.start as usize..own.last()?.location.end as usize];
        let text = format!("const value = ({written}); var x; x == 0; let result = value;");
        let model = super::with_deep_stack(|| model_of(&text).ok())?;
        let &[id] = &model.lets[..] else { return None };
        Some((model.graph.literal(id)?.enclosure, model.graph.rational(id).cloned()))
    }

    fn exact_interval(&mut self) -> Option<Interval> {
        let is_pair = self.eat("[");
        let lower = self.exact()?;
        let upper = if is_pair { self.expect(",").and_then(|()| self.exact())? } else { lower.clone() };
        let is_ordered =
            lower.1.zip(upper.1).map_or(lower.0.inf() <= upper.0.sup(), |(lower, upper)| lower <= upper);
        let enclosure = lower.0.hull(upper.0);
        ((!is_pair || self.eat("]")) && is_ordered && enclosure.is_bounded()).then_some(enclosure)
    }

    /// Appends a float, an `Interval` or an array of either, of at most `most` elements in all.
    fn rust(&mut self, all: &mut Vec<Interval>, most: usize) -> Option<()> {
        if !self.eat("[") {
            all.push(self.interval()?);
            return Some(());
        }
        let first = all.len();
        while !self.eat("]") {
            self.nested(|reader| reader.rust(all, most))?;
            if self.eat(";") {
                let (count, length) = (usize::try_from(self.literal()?.integer()?).ok()?, all.len() - first);
                (count <= VARIABLES && first + count * length <= most).then_some(())?;
                let repeated = all.split_off(first).repeat(count);
                all.extend(repeated);
            }
            self.eat(",");
        }
        Some(())
    }

    fn interval(&mut self) -> Option<Interval> {
        let start = self.rest;
        let (lower, upper) = match self.path() {
            Some(name @ ("new" | "point")) => match (name, &self.arguments()?[..]) {
                ("new", &[lower, upper]) => (lower, upper),
                ("point", &[value]) => (value, value),
                _ => return None,
            },
            _ => {
                self.rest = start;
                self.sum().map(|value| (value, value))?
            }
        };
        Interval::try_new(lower, upper).ok()
    }

    /// The last name of a path within `Interval` or `f64`.
    fn path(&mut self) -> Option<&'a str> {
        self.eat("::");
        let mut last = "";
        loop {
            let Lexeme::Word(word) = self.next()? else { return None };
            if !self.eat("::") {
                return matches!(last, "Interval" | "f64" | "consts").then_some(word);
            }
            last = word;
        }
    }

    fn arguments(&mut self) -> Option<Vec<f64>> {
        let mut all = Vec::new();
        self.expect("(")?;
        while !self.eat(")") {
            all.push(self.nested(Self::sum)?);
            self.eat(",");
        }
        Some(all)
    }

    fn sum(&mut self) -> Option<f64> {
        let mut total = self.product()?;
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.eat(sign)) {
            total = if sign == "+" { total + self.product()? } else { total - self.product()? };
        }
        Some(total)
    }

    fn product(&mut self) -> Option<f64> {
        let mut total = self.operand()?;
        while let Some(sign) = ["*", "/"].into_iter().find(|sign| self.eat(sign)) {
            total = if sign == "*" { total * self.operand()? } else { total / self.operand()? };
        }
        Some(total)
    }

    fn operand(&mut self) -> Option<f64> {
        if self.eat("-") {
            return self.nested(Self::operand).map(|value| -value);
        }
        let mut value = match self.rest.first()?.lexeme {
            Lexeme::Number(_) => self.literal()?.nearest(),
            Lexeme::Open('(') => <[f64; 1]>::try_from(self.arguments()?).ok()?[0],
            _ if self.eat("pi") => std::f64::consts::PI,
            Lexeme::Word(ref name)
                if self.rest.get(1).is_some_and(|next| next.lexeme == Lexeme::Open('(')) =>
            {
                self.next();
                call(name, &self.arguments()?)?
            }
            _ => match self.path()? {
                "PI" => std::f64::consts::PI,
                "TAU" => std::f64::consts::TAU,
                "E" => std::f64::consts::E,
                name => call(name, &self.arguments()?)?,
            },
        };
        while self.eat(".") {
            let Lexeme::Word(name) = self.next()? else { return None };
            value = call(name, &[vec![value], self.arguments()?].concat())?;
        }
        if self.eat("^") { Some(value.powf(self.nested(Self::operand)?)) } else { Some(value) }
    }
}

fn call(name: &str, arguments: &[f64]) -> Option<f64> {
    match (name, arguments) {
        ("powi", &[base, exponent]) => Some(base.powi(exponent as i32)),
        ("to_radians", &[x]) => Some(x.to_radians()),
        (_, &[x]) => Function::ALL.into_iter().find(|it| it.name() == name).map(|it| it.apply(x)),
        (_, &[a, b]) => Function2::ALL.into_iter().find(|it| it.name() == name).map(|it| it.apply(a, b)),
        _ => None,
    }
}
