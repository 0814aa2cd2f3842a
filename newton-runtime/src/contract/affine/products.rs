//! The part of each row that is of second order in the variables.
//!
//! The linear parts of two steps' operands are sums of the same unknowns, so what their affine forms leave out is, for
//! the most part, a sum of the same products `t[i] t[j]`. With an unknown for each product, those parts cancel when
//! rows are combined. That counts most where the Jacobian is ill-conditioned, and the multipliers are large.
//!
//! The unknown of a pair is `t[i] t[j]`, or `2 t[i]² - 1` for a square. Either lies between -1 and 1.

use super::ranges::Ranges;
use crate::arithmetic::{Arena, Lanes, Slice, SliceMut};
use crate::system::network::{Network, Pairs};

/// Each row's entry for each pair.
pub struct Products<'a, L> {
    /// Row by row. After a row's entries is a place for the pairs that no step holds, which stays zero.
    entries: SliceMut<'a, L>,
    stride: usize,
    /// For each primary slot, the curvature of its form; and the noise that its affine form alone would have.
    pub steps: SliceMut<'a, [L; 2]>,
}

/// How many vectors of memory [`Products`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    match network.pairs {
        Some(pairs) => network.rows * (pairs.rows.count() + 1) + 2 * pairs.supports.len(),
        None => 0,
    }
}

/// The variables in a set, ascending.
#[inline(always)]
fn members(mut set: u16) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

impl<'a, L: Lanes> Products<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let (stride, slots) =
            network.pairs.map_or((0, 0), |pairs| (pairs.rows.count() + 1, pairs.supports.len()));
        Some(Self {
            entries: SliceMut(arena.take(network.rows * stride)?),
            stride,
            steps: SliceMut(arena.take(slots)?),
        })
    }

    #[inline(always)]
    pub fn entry(&self, row: u32, pair: usize) -> L {
        self.entries[row as usize * self.stride + pair]
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> SliceMut<'_, L> {
        SliceMut(&mut self.entries[row * self.stride..(row + 1) * self.stride])
    }

    /// Adds to a row a multiple of the product of two slots' linear parts.
    #[inline(always)]
    pub fn add(
        &mut self,
        row: usize,
        factor: L,
        [a, b]: [usize; 2],
        pairs: &Pairs<'_>,
        ranges: &Ranges<'_, L>,
    ) {
        let (mut entries, first, second) = (self.row(row), ranges.slopes(a), ranges.slopes(b));
        let supports = [a, b].map(|slot| Slice(pairs.supports)[slot]);
        for i in members(supports[0]) {
            let (numbers, mut scaled) =
                (Slice(Slice(pairs.numbers).at(i * first.len()..)), factor * first[i]);
            let mut partners = supports[1];
            if a == b {
                let held = &mut entries[usize::from(numbers[i])];
                *held = scaled.mul_add(first[i], *held);
                (scaled, partners) = (scaled + scaled, partners & ((1 << i) - 1));
            }
            for j in members(partners) {
                let held = &mut entries[usize::from(numbers[j])];
                *held = scaled.mul_add(second[j], *held);
            }
        }
    }

    /// Turns a row's squares into their unknowns. Returns the constant that this leaves, and the sum of the entries' sizes.
    #[inline(always)]
    pub fn finish(&mut self, row: usize, pairs: &Pairs<'_>, variables: usize) -> [L; 2] {
        let (mut entries, mut constant, mut size) = (self.row(row), L::splat(0.0), L::splat(0.0));
        for variable in 0..variables {
            let square = &mut entries[usize::from(Slice(pairs.numbers)[variable * (variables + 1)])];
            *square = *square * L::splat(0.5);
            constant = constant + *square;
        }
        for entry in entries.iter() {
            size = size + entry.abs();
        }
        [constant, size]
    }
}
