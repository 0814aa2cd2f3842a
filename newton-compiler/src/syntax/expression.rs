//! Expressions and names in the syntax tree.

use super::{Builtin, Statement};
use crate::diagnostic::Location;
use crate::graph::Rational;

/// A name, where it is declared or used.
#[derive(Clone, Debug)]
pub struct Name {
    /// The text, without `r#`.
    pub text: String,
    /// Where it stands.
    pub location: Location,
    /// Filled in by the resolver. A reader may set a built-in one, which then nothing hides.
    pub meaning: Meaning,
}

impl Name {
    /// A name that is yet to be resolved.
    pub fn new(text: impl Into<String>, location: Location) -> Self {
        Self { text: text.into(), location, meaning: Meaning::Unknown }
    }
}

/// What a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Not resolved yet, or a mistake that has been reported.
    Unknown,
    /// The declaration of this number.
    Binding(usize),
    /// A name of the language.
    Builtin(Builtin),
}

/// An expression, and where it stands. Brackets leave no trace.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What it is.
    pub kind: Kind,
    /// All of it.
    pub location: Location,
}

/// The kinds of expression. Operators of one precedence form a list, so that a long sum is no deep tree.
#[derive(Clone, Debug)]
pub enum Kind {
    /// A literal's value, and its text.
    Number(Rational, String),
    /// `2i`: the factor of `i`, and the text.
    Imaginary(Rational, String),
    /// A name.
    Name(Name),
    /// `-a`
    Negate(Box<Expression>),
    /// `a + b - c`, or `a * b / c % d`, from left to right.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    /// `a^b`
    Power(Box<Expression>, Box<Expression>),
    /// `f(a, b)`
    Call(Name, Vec<Expression>),
    /// `a.f(b)`, whose first argument is `a`. It always means a function of the language.
    Method(Name, Vec<Expression>),
    /// `a[i]`
    Index(Box<Expression>, Box<Expression>),
    /// `a[i..j]`, or if inclusive `a[i..=j]`. Either end may be missing.
    Slice(Box<Expression>, Box<[Option<Expression>; 2]>, bool),
    /// `{ let t = a; e }`, the body of a helper.
    Block(Vec<Statement>, Box<Expression>),
    /// `[a, b, c]`
    Array(Vec<Expression>),
    /// `sum(i in a..b, e)` with `Operator::Add`, or `prod(…)` with `Operator::Multiply`.
    Reduce(Operator, Box<Loop>, Box<Expression>),
    /// `if a { b } else if c { d } else { e }`
    If(Vec<(Expression, Expression)>, Box<Expression>),
    /// `a < b <= c`
    Compare(Box<Expression>, Vec<(Comparison, Expression)>),
    /// `a && b`
    All(Vec<Expression>),
    /// `a || b`
    Any(Vec<Expression>),
    /// `!a`
    Not(Box<Expression>),
    /// Relations that stand for a list of values in a foreign file. Nobody wrote them as equations, so they take no
    /// slack.
    Listed(Box<Expression>),
    /// A mistake that has been reported, and its parts, which may hold others.
    Broken(Vec<Expression>),
}

/// `i in a..b if filter`
#[derive(Clone, Debug)]
pub struct Loop {
    /// The index.
    pub index: Name,
    /// Its first value.
    pub start: Expression,
    /// Where it ends.
    pub end: Expression,
    /// Whether it takes the value `end`.
    pub inclusive: bool,
    /// Which values count.
    pub filter: Option<Expression>,
}

/// An operator of arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
}

impl Operator {
    /// The operator's text.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }
}

/// An operator that compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `==`
    Equal,
    /// `!=`
    Unequal,
    /// `<=`
    AtMost,
    /// `<`
    Below,
    /// `>=`
    AtLeast,
    /// `>`
    Above,
}

impl Comparison {
    /// The operator's text.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::AtMost => "<=",
            Self::Below => "<",
            Self::AtLeast => ">=",
            Self::Above => ">",
        }
    }
}
