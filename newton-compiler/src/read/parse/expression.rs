//! Operators, by precedence climbing. Rust's own grammar would give `^` the wrong precedence.

use super::{Lexeme, Parsed, Parser};
use crate::graph::Function;
use crate::syntax::{Comparison, Expression, Kind, Loop, Name, Operator};

/// The infix operators that group from the left, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    All,
    Compare,
    Sum,
    Product,
    Operand,
}

pub(super) fn comparison(symbol: &str) -> Option<Comparison> {
    Some(match symbol {
        "==" | "=" => Comparison::Equal,
        "!=" => Comparison::Unequal,
        "<=" | "=<" => Comparison::AtMost,
        "<" => Comparison::Below,
        ">=" | "=>" => Comparison::AtLeast,
        ">" => Comparison::Above,
        _ => return None,
    })
}

impl Parser<'_> {
    /// A number, an array or a condition.
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.climb(Level::Any)
    }

    /// An expression that stops at a comparison.
    pub(super) fn arithmetic(&mut self) -> Parsed<Expression> {
        self.climb(Level::Sum)
    }

    /// The level of the operator that comes next.
    fn level(&self) -> Option<Level> {
        match self.peek()? {
            Lexeme::Symbol(symbol) => match symbol.as_str() {
                "+" | "-" => Some(Level::Sum),
                "*" | "/" | "%" => Some(Level::Product),
                "&&" => Some(Level::All),
                "||" => Some(Level::Any),
                other => comparison(other).map(|_| Level::Compare),
            },
            // Two operands in a row: a `*` is missing, unless a `;` is.
            Lexeme::Word(word) if matches!(word.as_str(), "if" | "in" | "else" | "as") => None,
            Lexeme::Word(_) | Lexeme::Number(_) | Lexeme::Open('(') => {
                let ends = self.keyword().is_some() || (self.may_end && self.is_at_statement());
                (!ends).then_some(Level::Product)
            }
            _ => None,
        }
    }

    fn climb(&mut self, least: Level) -> Parsed<Expression> {
        let start = self.here();
        let mut left = self.signed()?;
        while let Some(level) = self.level().filter(|level| *level >= least) {
            let kind = match level {
                Level::Any | Level::All => self.logic(level, left),
                Level::Compare => self.comparisons(left),
                _ => self.chain(level, left),
            };
            left = Expression { kind: kind?, location: self.since(start) };
        }
        Ok(left)
    }

    fn logic(&mut self, level: Level, first: Expression) -> Parsed<Kind> {
        let mut parts = vec![first];
        while self.level() == Some(level) {
            self.position += 1;
            parts.push(self.climb(if level == Level::Any { Level::All } else { Level::Compare })?);
        }
        Ok(if level == Level::Any { Kind::Any(parts) } else { Kind::All(parts) })
    }

    fn comparisons(&mut self, first: Expression) -> Parsed<Kind> {
        let mut rest = Vec::new();
        while let Some(comparison) = comparison(self.text()) {
            if matches!(self.text(), "=<" | "=>") {
                let message = format!("`{}` is no comparison", self.text());
                self.diagnostics.report(self.here(), message, format!("write `{}`", comparison.symbol()));
            }
            self.position += 1;
            self.may_end = self.tokens.get(self.end).is_none_or(|close| close.lexeme == Lexeme::Close('}'));
            rest.push((comparison, self.climb(Level::Sum)?));
        }
        Ok(Kind::Compare(Box::new(first), rest))
    }

    fn chain(&mut self, level: Level, mut first: Expression) -> Parsed<Kind> {
        let mut rest: Vec<(Operator, Expression)> = Vec::new();
        while self.level() == Some(level) {
            let operator = match self.text() {
                "+" => Some(Operator::Add),
                "-" => Some(Operator::Subtract),
                "*" => Some(Operator::Multiply),
                "/" => Some(Operator::Divide),
                "%" => Some(Operator::Remainder),
                _ => None,
            };
            self.position += usize::from(operator.is_some());
            let mut next = self.climb(if level == Level::Sum { Level::Product } else { Level::Operand })?;
            if operator.is_none() {
                next = self.missing_star(rest.last_mut().map_or(&mut first, |(_, last)| last), next);
            }
            rest.push((operator.unwrap_or(Operator::Multiply), next));
        }
        Ok(Kind::Chain(Box::new(first), rest))
    }

    fn missing_star(&mut self, left: &mut Expression, right: Expression) -> Expression {
        let location = left.location.to(right.location);
        let last = if let Kind::Negate(operand) = &left.kind { operand } else { &*left };
        if let Kind::Name(name) = &last.kind
            && self.diagnostics.wants(location)
            && self.is_function(&name.text)
        {
            let help = format!("write `{name}({})`", right.brief());
            self.diagnostics.report(name.location.to(right.location), "an argument stands in brackets", help);
            left.kind = Kind::Broken(Vec::new());
        } else if self.diagnostics.wants(location) {
            let kind = Kind::Chain(Box::new(left.clone()), vec![(Operator::Multiply, right.clone())]);
            let help = format!("write `{}`", Expression { kind, location }.brief());
            self.diagnostics.report(location, "a product needs its `*`", help);
        }
        Expression { location: right.location, kind: Kind::Broken(vec![right]) }
    }

    /// A power, with any signs before it: `-x^2` is `-(x^2)`, and `x^-2` needs no brackets.
    fn signed(&mut self) -> Parsed<Expression> {
        let (start, sign) = (self.here(), self.text());
        if matches!(sign, "-" | "+" | "!") {
            self.position += 1;
            let operand = self.nested(Self::signed)?;
            let kind = match sign {
                "-" => Kind::Negate(Box::new(operand)),
                "!" => Kind::Not(Box::new(operand)),
                _ => operand.kind,
            };
            return Ok(Expression { kind, location: self.since(start) });
        }
        let base = self.operand()?;
        if matches!(self.text(), "^" | "**") { self.power(base) } else { Ok(base) }
    }

    fn power(&mut self, base: Expression) -> Parsed<Expression> {
        let (start, operator, is_starred) = (base.location, self.here(), self.text() == "**");
        self.position += 1;
        let exponent = self.nested(Self::signed)?;
        if let Kind::Name(name) = &base.kind
            && self.opens('(')
            && Function::ALL.iter().any(|function| function.name() == name.text)
        {
            self.position = self.after(self.position);
            let help = format!("write `{name}(x)^{}`", exponent.brief());
            self.diagnostics.report(self.since(start), "a power comes after the call", help);
            return Ok(Expression { kind: Kind::Broken(Vec::new()), location: self.since(start) });
        }
        let power =
            Expression { kind: Kind::Power(Box::new(base), Box::new(exponent)), location: self.since(start) };
        if is_starred {
            self.diagnostics.report(
                operator,
                "a power is written with `^`",
                format!("write `{}`", power.brief()),
            );
        }
        Ok(power)
    }

    /// `i in a..b if filter`
    pub(super) fn loop_header(&mut self) -> Parsed<Loop> {
        const HELP: &str = "write `i in 0..N`, or `i in 1..=N` to include `N`";
        let index = if self.eat("_") { Name::new("_", self.previous()) } else { self.name(HELP)? };
        self.expect("in", HELP)?;
        let start = self.arithmetic()?;
        let inclusive = self.eat("..=");
        if !inclusive {
            self.expect("..", HELP)?;
        }
        let end = self.arithmetic()?;
        let filter = if self.eat("if") { Some(self.expression()?) } else { None };
        Ok(Loop { index, start, end, inclusive, filter })
    }
}
