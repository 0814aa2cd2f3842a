//! The syntax tree: a system as it was written, whichever reader made it.

mod builtin;
mod expression;
mod print;

pub use builtin::{Builtin, Notation, arity, builtins};
pub use expression::{Comparison, Expression, Kind, Loop, Meaning, Name, Operator};

use crate::diagnostic::Location;

/// The statements of a system, or of a family of systems.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// The name of a family's size, and the sizes.
    pub family: Option<(Name, Vec<u32>)>,
    /// In the order written.
    pub statements: Vec<Statement>,
    /// Where a mistake of the whole system is shown.
    pub location: Location,
}

/// One statement. One that declares several names is one of these for each.
#[derive(Clone, Debug)]
pub enum Statement {
    /// `var x[N] in [a, b];`
    Variable(Declared, Option<Domain>),
    /// `param p: Interval = e;`
    Parameter(Parameter),
    /// `const k = e;`
    Constant(Declared, Expression),
    /// `let s = e;`
    Let(Declared, Expression),
    /// `fn f(a, b) = e;`
    Helper(Helper),
    /// `for i in a..b { … }`
    For(Box<Loop>, Vec<Statement>),
    /// `if a { … } else if b { … } else { … }`, on constants.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    /// `lhs == rhs;`. Anything but a comparison is a mistake.
    Relation(Expression),
    /// `minimize e;`, or `maximize e;` if the flag is set.
    Objective(Expression, bool),
    /// `allow unused;`
    Allow(Check),
    /// `assert solutions == 2;`
    Assert(Assertion),
    /// A statement whose mistake has been reported, with the names that it may have meant to declare.
    Broken(Vec<Name>),
}

/// A name that is being declared, with its shape.
#[derive(Clone, Debug)]
pub struct Declared {
    /// The name.
    pub name: Name,
    /// One for each index.
    pub dimensions: Vec<Dimension>,
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// What a variable ranges over.
    pub set: Set,
    /// Whether the files that an earlier release stored know it as a real, whatever its set.
    pub was_real: bool,
}

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    /// `var`
    Real,
    /// `int`
    Integer,
    /// `complex`
    Complex,
    /// `angle`
    Angle,
}

impl Set {
    /// Each with its keyword.
    pub const ALL: [(Self, &'static str); 4] =
        [(Self::Real, "var"), (Self::Integer, "int"), (Self::Complex, "complex"), (Self::Angle, "angle")];

    /// The word that declares such a variable.
    pub fn keyword(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// The extent of an array along one index.
#[derive(Clone, Debug)]
pub enum Dimension {
    /// `[N]`
    Length(Expression),
    /// `[i in 0..N]`, which names the index for the bounds or the value.
    Indexed(Box<Loop>),
}

/// The bounds of a variable, or of the elements of an array.
#[derive(Clone, Debug)]
pub enum Domain {
    /// `[a, b]`. Either may be an array, with a bound for each element.
    Between(Expression, Expression),
    /// `[[a, b], [c, d], …]`: a domain for each element.
    Each(Vec<Domain>, Location),
}

/// A value that is given at run time.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The name and the shape.
    pub declared: Declared,
    /// Whether its elements are `Interval`, not `f64`.
    pub is_interval: bool,
    /// The Rust expression that gives it, in the expression form.
    pub value: Option<Location>,
}

/// A function that is expanded where it is called.
#[derive(Clone, Debug)]
pub struct Helper {
    /// The name.
    pub name: Name,
    /// The arguments.
    pub arguments: Vec<Name>,
    /// The value.
    pub body: Expression,
}

/// A claim on the number of solutions.
#[derive(Clone, Debug)]
pub struct Assertion {
    /// `Equal`, `AtMost` or `AtLeast`.
    pub comparison: Comparison,
    /// The number.
    pub count: Expression,
    /// The whole statement.
    pub location: Location,
}

/// A check that `allow` can lift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// Fewer equations than variables.
    Underdetermined,
    /// More equations than variables.
    Overdetermined,
    /// Equations that compete for too few variables.
    Singular,
    /// A relation that holds nowhere.
    Infeasible,
    /// A relation that stands twice.
    Duplicate,
    /// A variable or parameter that does not occur.
    Unused,
}

impl Check {
    /// Every check, under the name that `allow` knows it by.
    pub const ALL: [(&'static str, Self); 6] = [
        ("underdetermined", Self::Underdetermined),
        ("overdetermined", Self::Overdetermined),
        ("singular", Self::Singular),
        ("infeasible", Self::Infeasible),
        ("duplicate", Self::Duplicate),
        ("unused", Self::Unused),
    ];
}

impl System {
    /// The declarations of the variables, in order.
    pub fn variables(&self) -> impl Iterator<Item = &Declared> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Variable(declared, _) => Some(declared),
            _ => None,
        })
    }

    /// The declarations of the parameters, in order.
    pub fn parameters(&self) -> impl Iterator<Item = &Parameter> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Parameter(parameter) => Some(parameter),
            _ => None,
        })
    }

    /// Whether `allow` lifts a check.
    pub fn allows(&self, check: Check) -> bool {
        self.statements
            .iter()
            .any(|statement| matches!(statement, Statement::Allow(lifted) if *lifted == check))
    }
}

impl Declared {
    /// A name with no index and no docs.
    pub fn scalar(name: Name) -> Self {
        Self { name, dimensions: Vec::new(), docs: Vec::new(), set: Set::Real, was_real: false }
    }
}
