//! The products of two variables that the relaxation of second order keeps apart.

use super::{Lists, Operation, Step};

/// The pairs of variables whose product some primary step holds, each with a number.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    /// For each primary slot, the variables in which it has slopes, as bits. The test of an `if` gives none, and a slot
    /// on which no nonlinear step depends has none.
    pub supports: &'a [u16],
    /// The number of the pair `(i, j)` stands at `i * variables + j`. One that no step holds has the number of pairs.
    pub numbers: &'a [u8],
    /// For each pair, the primary rows that hold it, ascending.
    pub rows: Lists<'a>,
    /// What they add to the cost of relaxing the rows.
    pub work: u64,
}

impl Pairs<'_> {
    /// No system with more variables has pairs.
    pub const MOST_VARIABLES: usize = u16::BITS as usize;

    /// The two slots whose distances from their centres a step's term of second order multiplies, if it has one.
    #[inline(always)]
    pub const fn factors(slot: usize, Step { operation, operands: [a, b, _] }: Step) -> Option<[usize; 2]> {
        match operation {
            // It is the product `a = slot * b`.
            Operation::Quotient => Some([slot, b as usize]),
            Operation::Product => Some([a as usize, b as usize]),
            _ if operation.arity() == 1 => Some([a as usize; 2]),
            _ => None,
        }
    }
}
