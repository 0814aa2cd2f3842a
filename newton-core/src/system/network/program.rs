//! The one form into which the compiler lowers expressions, for root finding and for optimisation alike.
//!
//! The *slots* are the variables, the parameters, some constants, and then one for each *step*: an operation on earlier
//! slots. Equal subexpressions are one slot, so what one relation learns about it, all do.

use super::Operation;
use crate::arithmetic::{Interval, Slice};

/// The definitions of some slots. Indices of slots, steps and sums are `u32`.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// How many slots are variables.
    pub variables: usize,
    /// How many slots, after those, are parameters.
    pub parameters: usize,
    /// The values of the slots after those.
    pub constants: &'a [Interval],
    /// The definitions of the remaining slots, operands first.
    pub steps: &'a [Step],
    /// The steps before this one depend on no variable.
    pub fixed_steps: usize,
    /// The steps from this one on serve only forms that are derived from the relations.
    pub primary_steps: usize,
    /// Any rows, and then the sums that steps name.
    pub sums: &'a [Sum],
    /// The terms of all sums.
    pub terms: &'a [Term],
    /// The sizes of the terms' coefficients. The first is 1.
    pub coefficients: &'a [CoefficientSize],
}

impl<'a> Program<'a> {
    /// The slot that the first step defines.
    #[inline(always)]
    pub const fn first_step(&self) -> usize {
        self.variables + self.parameters + self.constants.len()
    }

    /// The slots between the variables and this one are the same for every box.
    #[inline(always)]
    pub const fn first_varying(&self) -> usize {
        self.first_step() + self.fixed_steps
    }

    /// How many slots there are.
    #[inline(always)]
    pub const fn slots(&self) -> usize {
        self.first_step() + self.steps.len()
    }

    /// The terms of a sum, and its constant.
    #[inline(always)]
    pub fn sum(&self, sum: usize) -> (&'a [Term], Interval) {
        let &Sum { first, end, constant } = Slice(self.sums).at(sum);
        (Slice(self.terms).at(first as usize..end as usize), constant)
    }
}

/// The definition of one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// What it computes.
    pub operation: Operation,
    /// The slots that it reads; a lone operand stands twice. [`Operation::Sum`] has the number of a sum in
    /// their place, and [`Operation::Power`] has the bits of its exponent last.
    pub operands: [u32; 3],
}

/// Some terms plus a constant. As a row, it says that zero lies in the sum.
#[derive(Clone, Copy, Debug)]
pub struct Sum {
    /// The place of its first term.
    pub first: u32,
    /// The place after its last term.
    pub end: u32,
    /// That of an inequality reaches up to infinity.
    pub constant: Interval,
}

/// A multiple of a slot.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// Twice the slot, plus one if the term is subtracted.
    pub signed_slot: u32,
    /// The number of the coefficient's size.
    pub coefficient: u32,
}

impl Term {
    /// The slot that it multiplies.
    #[inline(always)]
    pub const fn slot(self) -> usize {
        self.signed_slot as usize / 2
    }

    /// 1 if it is subtracted, and else 0: the end of its slot that gives its own first end.
    #[inline(always)]
    pub const fn side(self) -> usize {
        self.signed_slot as usize % 2
    }
}

/// Bounds on the size of a coefficient. They are positive, and well within the floats.
#[derive(Clone, Copy, Debug)]
pub struct CoefficientSize {
    /// The lower bound.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
    /// The float nearest to `1 / lower`.
    pub reciprocal: f64,
    /// Covers an underflow in a product with the coefficient. It is 0 if that is 1.
    pub underflow: f64,
}
