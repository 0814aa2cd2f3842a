//! How the prover's words are divided, and the approximate inverse that lives in them.

use bytemuck::must_cast_slice_mut;

use super::Prover;
use super::square::Shape;
use crate::arithmetic::{Interval, Portable, Slice, SliceMut};
use crate::context::{HAS_HEAP, Meter};
use crate::linear::heuristics::inverse::Inverse;
use crate::system::{Sense, Signature};

/// With more variables than this, the dense matrices would be too large.
const MOST_VARIABLES: usize = 2000;
/// Where there is a heap, no more words than this go on the call stack.
const MOST_ON_STACK: usize = 2048;

/// The words that a [`Prover`] takes, or 0 if the system is too large or not square.
pub const fn words(signature: &Signature<'_>) -> usize {
    let (order, relations) = (signature.variables, signature.senses.len());
    let (mut equations, mut senses) = (0, signature.senses);
    while let [sense, rest @ ..] = senses {
        (equations, senses) = (equations + matches!(sense, Sense::Equal) as usize, rest);
    }
    if equations != order || order > MOST_VARIABLES {
        return 0;
    }
    words_for([order, relations, signature.pattern.len()])
}

/// The same, given [`Shape::sizes`].
#[inline(always)]
pub const fn words_for([order, values, entries]: [usize; 3]) -> usize {
    2 * (order * order + values + entries) + 5 * order + order.div_ceil(2)
}

/// [`words`], or 0 if they are to be on the heap.
pub const fn stack_words(signature: &Signature<'_>) -> usize {
    if HAS_HEAP && words(signature) > MOST_ON_STACK { 0 } else { words(signature) }
}

/// The arrays of a proof. Newton's method keeps floats in those of intervals.
pub struct Parts<'a> {
    pub centre: SliceMut<'a, f64>,
    /// How far each variable is from the centre.
    pub reach: SliceMut<'a, f64>,
    pub cell: SliceMut<'a, Interval>,
    /// One for each relation.
    pub values: SliceMut<'a, Interval>,
    /// One for each place of the pattern.
    pub entries: SliceMut<'a, Interval>,
    /// The columns of an [`Inverse`].
    pub inverse: SliceMut<'a, Portable>,
    pub pivots: SliceMut<'a, u32>,
    /// A column for each variable, whose rows are in the order of the pivots.
    pub defects: SliceMut<'a, Portable>,
    /// The equation and the place of each entry in one column of the Jacobian.
    pub column: SliceMut<'a, [u32; 2]>,
}

#[inline(always)]
fn take<'a>(free: &mut &'a mut [u64], count: usize) -> &'a mut [u64] {
    let (taken, rest) = SliceMut(core::mem::take(free)).split(count);
    *free = rest.0;
    taken.0
}

#[inline(always)]
fn take_intervals<'a>(free: &mut &'a mut [u64], count: usize) -> SliceMut<'a, Interval> {
    SliceMut(must_cast_slice_mut(take(free, 2 * count).as_chunks_mut::<2>().0))
}

impl<P: Shape> Prover<'_, P> {
    #[inline(always)]
    pub(in crate::prove) fn parts(&mut self) -> Parts<'_> {
        let sizes @ [order, values, entries] = self.shape.sizes();
        let free = &mut SliceMut(self.words).split(words_for(sizes)).0.0;
        Parts {
            centre: SliceMut(must_cast_slice_mut(take(free, order))),
            reach: SliceMut(must_cast_slice_mut(take(free, order))),
            cell: take_intervals(free, order),
            values: take_intervals(free, values),
            entries: take_intervals(free, entries),
            inverse: SliceMut(must_cast_slice_mut(take(free, order * order))),
            defects: SliceMut(must_cast_slice_mut(take(free, order * order))),
            column: SliceMut(must_cast_slice_mut(take(free, order))),
            pivots: SliceMut(must_cast_slice_mut(take(free, order.div_ceil(2)))).split(order).0,
        }
    }

    /// Inverts the Jacobian, each of whose entries is the first of `spacing` floats. Tells whether it had its pivots.
    #[inline(never)]
    pub(super) fn invert(&mut self, spacing: usize) -> bool {
        let (shape, [order, ..], Parts { entries, mut inverse, mut pivots, defects, .. }) =
            (self.shape, self.shape.sizes(), self.parts());
        let entries = Slice::<Portable>(must_cast_slice_mut(entries.0));
        inverse.fill(Portable(0.0));
        shape.for_entries(|equation, variable, place| {
            inverse[variable * order + equation] = entries[spacing * place]
        });
        pivots.iter_mut().zip(0..).for_each(|(pivot, variable)| *pivot = variable);
        let mut inverse = Inverse { stride: order, columns: inverse, pivots, spare: defects.split(order).0 };
        inverse.invert(|_| 1.0, &mut Meter::unlimited()) == Ok(true)
    }
}
