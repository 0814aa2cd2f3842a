//! A system in the form that the default strategy prunes.
//!
//! The compiler rewrites the relations as linear rows over the slots of a [`Program`].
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
mod plus_linear;
mod program;
mod projection;
mod slots;
mod sum;
#[cfg(feature = "alloc")]
mod trial;

use core::ops::Deref;

pub use compiled::{Compiled, Tabled};
pub use compiled::{Kernels, KernelsOf};
pub use curve::*;
pub use jacobian::Jacobian;
pub use loops::{KernelLanes, SumStage};
pub use operation::Operation;
pub use operator::*;
pub use pairs::Pairs;
pub use pass::Evaluation;
pub use pass::operands;
pub use plus_linear::*;
pub use program::{CoefficientSize, Program, Step, Sum, Term};
pub use projection::Projection;
pub use slots::Slots;
#[cfg(feature = "alloc")]
pub use trial::Trial;

use crate::arithmetic::Slice;
use crate::arithmetic::float::greater;

/// A program, and the tables by which the lanes run it.
///
/// Its sums begin with the primary rows, and then the further rows. The primary rows are the equations, a row for each
/// inequality in the order written, and then equations that follow from the first.
#[derive(Clone, Copy, Debug)]
pub struct Network<'a> {
    /// The slots and the sums.
    pub program: Program<'a>,
    /// How many primary rows are equations.
    pub equations: usize,
    /// How many rows are primary.
    pub rows: usize,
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
    pub const fn count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where a list stands among the items.
    #[inline(always)]
    pub fn span(&self, list: usize) -> core::ops::Range<usize> {
        let starts = Slice(self.starts);
        starts[list] as usize..starts[list + 1] as usize
    }

    /// The items of a list.
    #[inline(always)]
    pub fn list(&self, list: usize) -> &'a [u32] {
        Slice(self.items).at(self.span(list))
    }
}

impl<'a> Deref for Network<'a> {
    type Target = Program<'a>;

    #[inline(always)]
    fn deref(&self) -> &Program<'a> {
        &self.program
    }
}

impl Network<'_> {
    /// About what it costs to evaluate all relations as written on one box, with the tight rounding of scalars.
    #[inline(always)]
    pub fn written_work(&self) -> u64 {
        3 * (self.evaluation_work + self.variables as u64)
    }

    /// Whether there are as many equations as variables.
    #[inline(always)]
    pub const fn is_square(&self) -> bool {
        self.equations == self.program.variables
    }

    /// The most variables for which dense matrices are made.
    const MOST_DENSE: usize = 2000;

    /// By how much the further rows hold beyond a variable's bounds. Past that they may be undefined.
    #[inline(always)]
    pub fn margin(inf: f64, sup: f64) -> f64 {
        // The compiler always has a heap. A smaller margin is safe for the search, and firmware does without this part.
        let least = if cfg!(feature = "alloc") { greater(1e-7 * greater(-inf, sup), 1e-12) } else { 1e-12 };
        greater((sup - inf) / 128.0, least)
    }

    /// How many sets of lanes the Gram matrix takes.
    pub const fn gram_size(&self) -> usize {
        match self.outline.last() {
            Some([_, origin]) => origin.wrapping_add(self.rows as u32) as usize,
            None => 0,
        }
    }

    /// Whether the system is square, and small enough for dense matrices.
    pub const fn fits_dense(&self) -> bool {
        self.is_square() && self.program.variables <= Self::MOST_DENSE
    }

    /// Whether sparse elimination is tried before dense.
    pub const fn is_sparse(&self) -> bool {
        let is_thin = 8 * self.entries() <= self.program.variables * self.program.variables;
        self.is_square() && self.program.variables >= 48 && (is_thin || !self.fits_dense())
    }
}
