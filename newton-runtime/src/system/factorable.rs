//! A system with an objective, in the form that the optimiser relaxes.
//!
//! Each *slot* is a variable, or one operation on earlier slots. A relation is a bound on one slot. Wherever the
//! relations and the objective are defined as written, so is every slot outside the branches of an `if`, and the
//! two forms have the same values. This form may be defined in more places, so a proof asks the first about that.

use super::{Relations, Sense};
use crate::arithmetic::{Decorated, Function, Function2, Interval};

/// What the optimiser may ask of a system. Only a program that optimises links it.
pub trait Objective: Relations {
    /// The tables, if the system has an objective.
    fn factorable(&self) -> Option<Factorable<'_>> {
        None
    }

    /// The tables in which slack on the equations is slack on those that were written. The parameter after the
    /// system's own is the slack.
    fn factorable_with_slack(&self) -> Option<Factorable<'_>> {
        None
    }

    /// The natural extension on the box `x` of what is minimised: the objective as written, or its negation.
    fn cost(&self, _x: &[Interval]) -> Decorated {
        Decorated::new(Interval::EMPTY)
    }
}

/// The tables of a factorable form.
#[derive(Clone, Copy, Debug)]
pub struct Factorable<'a> {
    /// The definition of each slot: the variables first, and operands before their users.
    pub definitions: &'a [Definition],
    /// The constraints and the cost need only the slots before this one.
    pub primary: usize,
    /// The terms of all sums.
    pub addends: &'a [Addend],
    /// One for each relation.
    pub constraints: &'a [Constraint],
    /// Slots that are zero wherever the system is defined. They tie two forms of one expression together.
    pub identities: &'a [u32],
    /// The slot that is minimised.
    pub cost: u32,
    /// Whether the objective is the negation of the cost.
    pub maximises: bool,
    /// The variables that are integers.
    pub integers: &'a [u32],
    /// The variables whose two bounds are one expression.
    pub pinned: &'a [u32],
    /// If this is a form for slack alone: the system's relations that it states otherwise, in ascending order. Its
    /// own constraints say where those are defined.
    pub restated: Option<&'a [u32]>,
}

/// What a slot is. Its operands are the numbers of slots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Definition {
    /// The variable of the same number.
    Variable,
    /// An element of the parameters.
    Parameter(u32),
    /// A real number in this interval.
    Constant(Interval),
    /// The addends from the first number up to the second, plus a constant.
    Sum(u32, u32, Interval),
    /// `a * b`
    Product(u32, u32),
    /// `a / b`
    Quotient(u32, u32),
    /// A function of one operand.
    Unary(Univariate, u32),
    /// A function of two operands.
    Binary(Function2, u32, u32),
    /// A test, and the values where it is negative (or zero, unless the flag is set) and elsewhere.
    Choose([u32; 3], bool),
}

/// A function of one operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Univariate {
    /// One of the language.
    Function(Function),
    /// `x^n`, where `n` is neither 0 nor 1.
    Power(i32),
    /// `powf(x, p)`, for a constant in this interval.
    RealPower(Interval),
    /// `x * ln(x)`
    Entropy,
}

/// A slot, and an enclosure of its coefficient in a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Addend(pub u32, pub Interval);

/// A relation, whose `lhs - rhs` is `(slot - bound) / scale`.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    /// The slot.
    pub slot: u32,
    /// How the slot compares with the bound.
    pub sense: Sense,
    /// Encloses the bound.
    pub bound: Interval,
    /// Encloses the magnitude of the scale. It is 0 for an equation that takes no slack.
    pub scale: Interval,
    /// Whether it is an equation that is a sum of multiples of earlier equations.
    pub is_redundant: bool,
    /// Whether it holds wherever all that are not implied do, so that no proof needs to check it.
    pub is_implied: bool,
}
