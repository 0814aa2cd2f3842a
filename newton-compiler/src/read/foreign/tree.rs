//! A foreign model as it was written. RealPaver's language uses a part of what Minibex needs.

use crate::diagnostic::Location;
use crate::graph::Rational;
use crate::syntax::{Comparison, Name, Operator};

/// A declaration or a constraint.
pub enum Item {
    Constant(Shaped, Term),
    /// With its domain.
    Variable(Shaped, Option<Term>),
    /// This is an integer.
    Integer(Term),
    /// This variable is an integer, and has a table of its values.
    ListedInteger(Term, Box<Item>),
    /// A variable, and a constraint on it.
    Both(Box<[Item; 2]>),
    /// The first, a guard, implies the second.
    Implication(Box<[Item; 2]>),
    /// The terms are one of these rows.
    Table(Vec<Term>, Vec<Term>),
    /// The term lies in one of these intervals, and the constraint that goes with it holds.
    Pieces(Term, Vec<(Term, Item)>),
    Alias(Name, Term),
    Function(Definition),
    /// In Minibex, an equation whose left side is a new name is an alias.
    Relation(Term, Comparison, Term),
    /// `e in [a, b]`
    Membership(Term, Term),
    Loop(Range, Vec<Item>),
    /// With whether it is maximised.
    Objective(Term, bool),
}

/// A name that is being declared, with its rows and then its columns if it has them.
pub struct Shaped {
    pub name: Name,
    pub lengths: Vec<Term>,
}

pub struct Definition {
    pub name: Name,
    pub arguments: Vec<Shaped>,
    /// The assignments before `return`.
    pub locals: Vec<(Name, Term)>,
    pub result: Term,
}

/// `i = first:last`
pub struct Range {
    pub index: Name,
    pub first: Term,
    pub last: Term,
}

/// An expression, and where it stands.
pub struct Term {
    pub form: Form,
    pub location: Location,
}

pub enum Form {
    /// The value, and its text as our language spells it.
    Number(Rational, String),
    Name(Name),
    Negate(Box<Term>),
    /// Operators of one precedence, from left to right.
    Chain(Box<Term>, Vec<(Operator, Term)>),
    Power(Box<[Term; 2]>),
    /// `|a|`
    Magnitude(Box<Term>),
    /// `f(a, b)`, or the element `x(i, j)`, which counts from 1.
    Apply(Box<Term>, Vec<Term>),
    /// `x[i]`, which counts from 0.
    Offset(Box<[Term; 2]>),
    /// `a:b`, or `:` for all. It means something only as an index.
    Slice(Option<Box<[Term; 2]>>),
    /// `a'`
    Transpose(Box<Term>),
    /// `(a, b)`
    Row(Vec<Term>),
    /// `(a; b)`
    Column(Vec<Term>),
    /// `[a, b]`
    Interval(Box<[Term; 2]>),
    /// `sum(i = a:b, e)`
    Sum(Box<(Range, Term)>),
}
