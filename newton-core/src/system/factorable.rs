//! A system with an objective, in the form that the optimiser relaxes.
//!
//! A relation is a bound on one slot of a [`Program`]. Wherever the
//! relations and the objective are defined as written, so is every slot outside the branches of an `if`, and the
//! two forms have the same values. This form may be defined in more places, so a proof asks the first about that.

use super::network::Program;
use super::{Relations, Sense};
use crate::arithmetic::{Decorated, Interval};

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
    /// The slots. The constraints and the cost need only its primary steps.
    pub program: Program<'a>,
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
