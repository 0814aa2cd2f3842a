//! The syntax tree as text, for messages and for the docs of a generated type.

use std::fmt::{Display, Formatter, Result};

use super::{Declared, Dimension, Domain, Expression, Kind, Loop, Name, Operator, Statement};
use crate::diagnostic::Diagnostics;

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(&self.text)
    }
}

fn separated<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Expression {
    /// How tightly it holds together.
    fn precedence(&self) -> u8 {
        match &self.kind {
            Kind::If(..) => 0,
            Kind::Listed(relations) => relations.precedence(),
            Kind::Any(_) => 1,
            Kind::All(_) => 2,
            Kind::Compare(..) => 3,
            Kind::Chain(_, rest) if matches!(rest[..], [(Operator::Add | Operator::Subtract, _), ..]) => 4,
            Kind::Chain(..) => 5,
            Kind::Negate(_) | Kind::Not(_) => 6,
            Kind::Power(..) => 7,
            _ => 8,
        }
    }

    /// The text, in brackets unless it holds together more tightly than `outer`.
    fn within(&self, outer: u8) -> String {
        if self.precedence() > outer { self.to_string() } else { format!("({self})") }
    }

    /// The text, cut short if it would swamp a message.
    pub fn brief(&self) -> String {
        shortened(self.to_string())
    }

    /// The same, but as its author wrote it if that was in another language.
    pub fn as_written(&self, diagnostics: &Diagnostics) -> String {
        let bytes = self.location.start as usize..self.location.end as usize;
        match diagnostics.foreign_text.as_ref().and_then(|text| text.get(bytes)) {
            Some(text) => shortened(separated(text.split_whitespace().take(LONGEST), " ")),
            None => self.brief(),
        }
    }
}

/// The most characters of an expression that a message shows.
const LONGEST: usize = 60;

fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let inner = |operand: &Self| operand.within(self.precedence());
        match &self.kind {
            Kind::Number(_, text) | Kind::Imaginary(_, text) => f.write_str(text),
            Kind::Name(name) => name.fmt(f),
            Kind::Negate(operand) => write!(f, "-{}", inner(operand)),
            Kind::Not(operand) => write!(f, "!{}", inner(operand)),
            Kind::Listed(relations) => relations.fmt(f),
            Kind::Chain(first, rest) => {
                f.write_str(&inner(first))?;
                rest.iter()
                    .try_for_each(|(operator, next)| write!(f, " {} {}", operator.symbol(), inner(next)))
            }
            Kind::Compare(first, rest) => {
                f.write_str(&inner(first))?;
                rest.iter()
                    .try_for_each(|(operator, next)| write!(f, " {} {}", operator.symbol(), inner(next)))
            }
            Kind::Power(base, exponent) => write!(f, "{}^{}", inner(base), exponent.within(5)),
            Kind::Call(name, arguments) => write!(f, "{name}({})", separated(arguments, ", ")),
            Kind::Method(name, arguments) => {
                write!(f, "{}.{name}({})", arguments[0].within(7), separated(&arguments[1..], ", "))
            }
            Kind::Index(array, index) => write!(f, "{}[{index}]", array.within(7)),
            Kind::Slice(array, ends, is_inclusive) => {
                let [start, end] = ends.each_ref().map(|end| separated(end, ""));
                write!(f, "{}[{start}..{}{end}]", array.within(7), if *is_inclusive { "=" } else { "" })
            }
            Kind::Block(statements, value) => write!(f, "{{ {} {value} }}", separated(statements, " ")),
            Kind::Array(elements) => write!(f, "[{}]", separated(elements, ", ")),
            Kind::Reduce(Operator::Add, over, body) => write!(f, "sum({over}, {body})"),
            Kind::Reduce(_, over, body) => write!(f, "prod({over}, {body})"),
            Kind::If(arms, otherwise) => {
                arms.iter().try_for_each(|(test, value)| write!(f, "if {test} {{ {value} }} else "))?;
                write!(f, "{{ {otherwise} }}")
            }
            Kind::All(parts) => f.write_str(&separated(parts.iter().map(inner), " && ")),
            Kind::Any(parts) => f.write_str(&separated(parts.iter().map(inner), " || ")),
            Kind::Broken(_) => f.write_str("…"),
        }
    }
}

impl Display for Loop {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{} in {}..{}{}", self.index, self.start, if self.inclusive { "=" } else { "" }, self.end)?;
        self.filter.iter().try_for_each(|filter| write!(f, " if {filter}"))
    }
}

impl Display for Declared {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.name.fmt(f)?;
        self.dimensions.iter().try_for_each(|dimension| match dimension {
            Dimension::Length(length) => write!(f, "[{length}]"),
            Dimension::Indexed(over) => write!(f, "[{over}]"),
        })
    }
}

impl Display for Domain {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Between(lower, upper) => write!(f, "[{lower}, {upper}]"),
            Self::Each(domains, _) => write!(f, "[{}]", separated(domains, ", ")),
        }
    }
}

fn block(statements: &[Statement]) -> String {
    let indented = |statement: &Statement| format!("    {}\n", statement.to_string().replace('\n', "\n    "));
    format!("{{\n{}}}", statements.iter().map(indented).collect::<String>())
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Variable(declared, None) => write!(f, "{} {declared};", declared.set.keyword()),
            Self::Variable(declared, Some(domain)) => {
                write!(f, "{} {declared} in {domain};", declared.set.keyword())
            }
            Self::Parameter(parameter) => {
                write!(
                    f,
                    "param {}{};",
                    parameter.declared,
                    if parameter.is_interval { ": Interval" } else { "" }
                )
            }
            Self::Constant(declared, value) => write!(f, "const {declared} = {value};"),
            Self::Let(declared, value) => write!(f, "let {declared} = {value};"),
            Self::Helper(helper) => {
                let (before, after) =
                    if matches!(helper.body.kind, Kind::Block(..)) { ("", "") } else { ("= ", ";") };
                write!(
                    f,
                    "fn {}({}) {before}{}{after}",
                    helper.name,
                    separated(&helper.arguments, ", "),
                    helper.body
                )
            }
            Self::For(over, body) => write!(f, "for {over} {}", block(body)),
            Self::If(arms, otherwise) => {
                let arms = arms.iter().map(|(test, body)| format!("if {test} {}", block(body)));
                f.write_str(&separated(
                    arms.chain((!otherwise.is_empty()).then(|| block(otherwise))),
                    " else ",
                ))
            }
            Self::Relation(relation) => write!(f, "{relation};"),
            Self::Objective(value, false) => write!(f, "minimize {value};"),
            Self::Objective(value, true) => write!(f, "maximize {value};"),
            Self::Allow(check) => write!(f, "allow {};", format!("{check:?}").to_lowercase()),
            Self::Assert(claim) => {
                write!(f, "assert solutions {} {};", claim.comparison.symbol(), claim.count)
            }
            Self::Broken(_) => f.write_str("…;"),
        }
    }
}
