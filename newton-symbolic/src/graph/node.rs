//! The operations of the graph.

use newton_core::arithmetic::interval::PI;
use newton_core::arithmetic::{Function, Function2, Number};

use super::Rational;

/// A node's place in its graph. Operands come before the nodes that use them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u32);

impl Id {
    /// Stands for an operand that does not matter.
    pub const BLANK: Self = Self(0);

    /// The place, for tables that run parallel to the graph.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One operation on the reals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// An exact number.
    Number(Rational),
    /// π.
    Pi,
    /// An element of the unknowns.
    Variable(u32),
    /// An element of the parameters.
    Parameter(u32),
    /// An expression that is computed elsewhere, such as a loop of a kernel. It is numbered and
    /// differentiated as a variable is, but it may be undefined, so no folding drops it.
    Opaque(u32),
    /// `-a`
    Neg(Id),
    /// `a + b`
    Add(Id, Id),
    /// `a - b`
    Sub(Id, Id),
    /// `a * b`
    Mul(Id, Id),
    /// `a / b`
    Div(Id, Id),
    /// A power with an integer exponent.
    Powi(Id, i32),
    /// A function of one argument.
    Unary(Function, Id),
    /// A function of two arguments.
    Binary(Function2, Id, Id),
    /// A piecewise function. It has a value even where the other branch has none.
    Choose {
        /// Is compared with zero.
        test: Id,
        /// Whether the comparison is `<`, not `<=`.
        strict: bool,
        /// The value where the comparison holds.
        then: Id,
        /// The value elsewhere.
        otherwise: Id,
    },
    /// [`Number::total`]: its operand, whose branches cover every point where one of them is undefined.
    Total(Id),
    /// [`Number::abs_slope`], in derivatives only.
    AbsSlope(Id),
    /// [`Number::or_entire`], in derivatives only.
    OrEntire(Id),
}

/// The operands of a node, from left to right.
#[derive(Clone, Debug)]
pub struct Operands {
    ids: [Id; 3],
    front: usize,
    back: usize,
}

impl Iterator for Operands {
    type Item = Id;

    fn next(&mut self) -> Option<Id> {
        if self.front == self.back {
            return None;
        }
        self.front += 1;
        Some(self.ids[self.front - 1])
    }
}

impl DoubleEndedIterator for Operands {
    fn next_back(&mut self) -> Option<Id> {
        if self.front == self.back {
            return None;
        }
        self.back -= 1;
        Some(self.ids[self.back])
    }
}

impl Node {
    /// The operands, from left to right.
    pub fn operands(&self) -> Operands {
        use Node::*;
        let (ids, back) = match *self {
            Number(_) | Pi | Variable(_) | Parameter(_) | Opaque(_) => ([Id(0); 3], 0),
            Neg(a) | Powi(a, _) | Unary(_, a) | Total(a) | AbsSlope(a) | OrEntire(a) => ([a, a, a], 1),
            Add(a, b) | Sub(a, b) | Mul(a, b) | Div(a, b) | Binary(_, a, b) => ([a, b, b], 2),
            Choose { test, then, otherwise, .. } => ([test, then, otherwise], 3),
        };
        Operands { ids, front: 0, back }
    }

    /// The same operation on other operands.
    pub fn map(&self, mut replace: impl FnMut(Id) -> Id) -> Self {
        use Node::*;
        match *self {
            Number(_) | Pi | Variable(_) | Parameter(_) | Opaque(_) => self.clone(),
            Neg(a) => Neg(replace(a)),
            Add(a, b) => Add(replace(a), replace(b)),
            Sub(a, b) => Sub(replace(a), replace(b)),
            Mul(a, b) => Mul(replace(a), replace(b)),
            Div(a, b) => Div(replace(a), replace(b)),
            Powi(a, exponent) => Powi(replace(a), exponent),
            Unary(function, a) => Unary(function, replace(a)),
            Binary(function, a, b) => Binary(function, replace(a), replace(b)),
            Choose { test, strict, then, otherwise } => {
                Choose { test: replace(test), strict, then: replace(then), otherwise: replace(otherwise) }
            }
            Total(a) => Total(replace(a)),
            AbsSlope(a) => AbsSlope(replace(a)),
            OrEntire(a) => OrEntire(replace(a)),
        }
    }

    /// The value, from the values of the operands.
    pub fn apply<T: Number>(&self, operand: impl Fn(Id) -> T, variables: &[T], parameters: &[T]) -> T {
        match *self {
            Self::Number(ref number) => {
                let enclosure = number.enclosure();
                super::Literal { nearest: number.nearest(), enclosure }.value()
            }
            Self::Pi => T::literal(std::f64::consts::PI, PI.inf(), PI.sup()),
            Self::Variable(index) | Self::Opaque(index) => variables[index as usize],
            Self::Parameter(index) => parameters[index as usize],
            Self::Neg(a) => -operand(a),
            Self::Add(a, b) => operand(a) + operand(b),
            Self::Sub(a, b) => operand(a) - operand(b),
            Self::Mul(a, b) => operand(a) * operand(b),
            Self::Div(a, b) => operand(a) / operand(b),
            Self::Powi(a, 2) => operand(a).square(),
            Self::Powi(a, exponent) => operand(a).powi(exponent),
            Self::Unary(function, a) => function.apply(operand(a)),
            Self::Binary(function, a, b) => function.apply(operand(a), operand(b)),
            Self::Choose { test, strict, then, otherwise } => {
                operand(test).choose(strict, operand(then), operand(otherwise))
            }
            Self::Total(a) => operand(a).total(),
            Self::AbsSlope(a) => operand(a).abs_slope(),
            Self::OrEntire(a) => operand(a).or_entire(),
        }
    }
}
