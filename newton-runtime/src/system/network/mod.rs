//! A system in the form that the default strategy prunes.
//!
//! The compiler rewrites the relations as linear rows over *slots*. The slots are the variables, the
//! parameters, some constants, and then one for each *step*: an operation on earlier slots. Equal
//! subexpressions are one slot, so what one relation learns about it, all do.
//!
//! Wherever the relations as written are defined, every step outside the branches of an `if` is defined,
//! the primary rows hold exactly where the relations do, and the further rows follow from them. The
//! network may be defined in more places, so a proof asks the relations as written about that.

mod compiled;
mod curve;
mod jacobian;
mod loops;
mod operation;
mod operator;
mod pairs;
mod pass;
mod projection;
mod slots;
mod sum;
mod tilted;
#[cfg(feature = "alloc")]
mod trial;

pub use compiled::{Compiled, Tabled};
pub(crate) use compiled::{Kernels, KernelsOf};
pub use curve::*;
pub(crate) use jacobian::Jacobian;
pub use loops::{KernelLanes, SumStage};
pub use operation::Operation;
pub use operator::*;
pub use pairs::Pairs;
pub use pass::Evaluation;
pub(crate) use pass::operands;
pub use projection::Projection;
pub(crate) use slots::Slots;
pub use tilted::*;
#[cfg(feature = "alloc")]
pub use trial::Trial;

use crate::arithmetic::{Interval, Slice};

/// The tables of a network. Indices of slots, steps and sums are `u32`.
#[derive(Clone, Copy, Debug)]
pub struct Network<'a> {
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
    /// The primary rows need only the steps before this one.
    pub primary_steps: usize,
    /// The primary rows, the further rows, then the sums that steps name. The primary rows are the equations, a row
    /// for each inequality in the order written, and then equations that follow from the first.
    pub sums: &'a [Sum],
    /// How many primary rows are equations.
    pub equations: usize,
    /// How many rows are primary.
    pub rows: usize,
    /// The terms of all sums.
    pub terms: &'a [Term],
    /// The sizes of the terms' coefficients. The first is 1.
    pub coefficients: &'a [CoefficientSize],
    /// The greatest relative width of a coefficient's bounds.
    pub coefficient_error: f64,
    /// What [`Network::padding_for`] gives for this network.
    pub padding: [f64; 2],
    /// The most terms in one sum.
    pub longest_sum: usize,
    /// A program that projects every row once: the number of a generated kernel, what that kernel reads,
    /// and so on.
    pub sweep: &'a [u32],
    /// For a sparse network, a program for each row that stands on its own. Else empty.
    pub segments: Lists<'a>,
    /// What a segment costs on average, in units of counted work.
    pub segment_work: u64,
    /// A program that evaluates the primary steps that the sweep does not.
    pub refresh: &'a [u32],
    /// What one sweep costs, in units of counted work.
    pub sweep_work: u64,
    /// What one evaluation of the primary rows costs.
    pub evaluation_work: u64,
    /// For each variable, the segments that use it. Empty when `segments` is.
    pub users: Lists<'a>,
    /// For each segment, the slots that it may change, ascending. Empty when `users` is.
    pub used: Lists<'a>,
    /// For each primary row, the slots that it depends on, descending.
    pub reach: Lists<'a>,
    /// For each item of `reach`, its place among the items of `columns`, or [`NOWHERE`].
    pub places: &'a [u32],
    /// The primary rows that depend on each variable, then on each nonlinear slot that several share.
    pub columns: Lists<'a>,
    /// The most slots that one primary row depends on.
    pub longest_reach: usize,
    /// The shape of the relaxation's Gram matrix, or nothing if the network is too large to relax. For each
    /// row: the first row that shares a column with it, and where its column 0 would be stored (wrapping).
    pub outline: &'a [[u32; 2]],
    /// Whether the steps nest so deeply that the relaxation narrows their ranges by affine arithmetic.
    pub is_deep: bool,
    /// The tables for a relaxation of second order, if that may pay.
    pub pairs: Option<Pairs<'a>>,
    /// What relaxing the rows and factoring that matrix costs.
    pub relaxation_work: u64,
    /// For each variable, the rank of its block in block-triangular order. Empty for a single block.
    pub blocks: &'a [u32],
    /// Lists of slots, of each of which one is zero at every solution: the factors of a product that is zero.
    pub alternatives: Lists<'a>,
    /// A hash of what `alternatives` mean, or 0 if there are none.
    pub cases_hash: u32,
    /// The rows of inequalities that are exactly a multiple of one factor's slot.
    pub exact_inequalities: &'a [u32],
    /// Each equation whose row is continuous everywhere although the equation, as written, has a square root; and
    /// a slot at whose zeros that equation is defined and holds.
    pub edges: &'a [[u32; 2]],
    /// Each primary row that is zero wherever it is defined and two variables are equal, and those variables. They
    /// differ at every solution.
    pub diagonals: &'a [[u32; 3]],
}

/// In [`Network::places`], a slot that has no column.
pub const NOWHERE: u32 = u32::MAX;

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
    pub(crate) const fn side(self) -> usize {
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

/// Lists of indices, stored end to end.
#[derive(Clone, Copy, Debug)]
pub struct Lists<'a> {
    /// Where each list begins, and where the last one ends. Empty if there is none.
    pub starts: &'a [u32],
    /// The items of all lists.
    pub items: &'a [u32],
}

impl<'a> Lists<'a> {
    /// How many lists there are.
    pub(crate) const fn count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where a list stands among the items.
    #[inline(always)]
    pub(crate) fn span(&self, list: usize) -> core::ops::Range<usize> {
        let starts = Slice(self.starts);
        starts[list] as usize..starts[list + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn list(&self, list: usize) -> &'a [u32] {
        Slice(self.items).at(self.span(list))
    }
}

impl<'a> Network<'a> {
    /// The slot that the first step defines.
    #[inline(always)]
    pub(crate) const fn first_step(&self) -> usize {
        self.variables + self.parameters + self.constants.len()
    }

    /// The slots between the variables and this one are the same for every box.
    #[inline(always)]
    pub(crate) const fn first_varying(&self) -> usize {
        self.first_step() + self.fixed_steps
    }

    #[inline(always)]
    pub(crate) const fn slots(&self) -> usize {
        self.first_step() + self.steps.len()
    }

    /// About what it costs to evaluate all relations as written on one box, with the tight rounding of scalars.
    #[inline(always)]
    pub(crate) fn written_work(&self) -> u64 {
        3 * (self.evaluation_work + self.variables as u64)
    }

    /// Whether there are as many equations as variables.
    #[inline(always)]
    pub(crate) const fn is_square(&self) -> bool {
        self.equations == self.variables
    }

    /// The terms of a sum, and its constant.
    #[inline(always)]
    pub(crate) fn sum(&self, sum: usize) -> (&'a [Term], Interval) {
        let &Sum { first, end, constant } = Slice(self.sums).at(sum);
        (Slice(self.terms).at(first as usize..end as usize), constant)
    }
}

impl Network<'_> {
    /// The most variables for which dense matrices are made.
    const MOST_DENSE: usize = 2000;

    /// Whether the system is square, and small enough for dense matrices.
    pub(crate) const fn fits_dense(&self) -> bool {
        self.is_square() && self.variables <= Self::MOST_DENSE
    }

    /// Whether sparse elimination is tried before dense.
    pub(crate) const fn is_sparse(&self) -> bool {
        let is_thin = 8 * self.entries() <= self.variables * self.variables;
        self.is_square() && self.variables >= 48 && (is_thin || !self.fits_dense())
    }
}
