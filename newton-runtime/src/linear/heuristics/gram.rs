//! The factored Gram matrix of linear rows, which gives their least-squares multipliers.
//!
//! Nothing here needs to be accurate: any multipliers give a valid combination of rows.

use crate::arithmetic::{Arena, Lanes, Slice, SliceMut};
use crate::system::network::Network;

/// The `L D Lᵀ` factors of `M Mᵀ + slack²`. It needs no pivoting, so all lanes take the same steps.
/// Each row is stored from its first nonzero to its diagonal, so a banded system stays cheap.
pub struct Gram<'a, L> {
    outline: Slice<'a, [u32; 2]>,
    factors: SliceMut<'a, L>,
}

impl<'a, L: Lanes> Gram<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'a>) -> Option<Self> {
        Some(Self { outline: Slice(network.outline), factors: SliceMut(arena.take(network.gram_size())?) })
    }

    /// A row's first column, and where the row stands.
    #[inline(always)]
    fn span(&self, row: usize) -> (usize, usize) {
        let [first, origin] = self.outline[row];
        (first as usize, origin.wrapping_add(first) as usize)
    }

    /// Forms the matrix of rows whose `entries` are in the order of the network's columns.
    pub fn form(&mut self, network: &Network<'_>, entries: &[L], noise_weight: L) {
        L::enter(
            #[inline(always)]
            || {
                self.factors.fill(L::splat(0.0));
                for column in 0..network.columns.count() {
                    let weight =
                        if column < network.variables { L::splat(1.0) } else { noise_weight * noise_weight };
                    let entries = Slice(entries).at(network.columns.span(column));
                    self.add(
                        network.columns.list(column).iter().copied().zip(entries.iter().copied()),
                        weight,
                    );
                }
            },
        );
    }

    /// Adds a column with a weight. Its entries come with their rows, ascending.
    #[inline(always)]
    pub fn add(&mut self, column: impl Iterator<Item = (u32, L)> + Clone, weight: L) {
        for (count, (row, entry)) in column.clone().enumerate() {
            let (origin, entry) = (self.outline[row as usize][1], entry * weight);
            for (other, by) in column.clone().take(count + 1) {
                let held = &mut self.factors[origin.wrapping_add(other) as usize];
                *held = entry.mul_add(by, *held);
            }
        }
    }

    /// Adds the slacks, and factors it. Each diagonal place ends up with the reciprocal of `D`.
    pub fn factor(&mut self, slacks: &[L], noise_weight: L) {
        L::enter(
            #[inline(always)]
            || {
                for row in 0..self.outline.len() {
                    self.factor_row(row, Slice(slacks)[row] * noise_weight);
                }
            },
        );
    }

    #[inline(always)]
    fn factor_row(&mut self, row: usize, slack: L) {
        let (first, start) = self.span(row);
        let (earlier, mut rest) = self.factors.halves(start);
        let mut own = SliceMut(&mut rest[..=row - first]);
        for column in first + 1..row {
            let [other_first, origin] = self.outline[column];
            let from = first.max(other_first as usize);
            let other = Slice(&earlier).at(origin.wrapping_add(from as u32) as usize..);
            let mut sum = own[column - first];
            for (&mine, &theirs) in own[from - first..column - first].iter().zip(other) {
                sum = (-mine).mul_add(theirs, sum);
            }
            own[column - first] = sum;
        }
        let whole = slack.mul_add(slack, own[row - first]);
        let mut pivot = whole;
        for column in first..row {
            let scaled =
                own[column - first] * earlier[self.outline[column][1].wrapping_add(column as u32) as usize];
            pivot = (-scaled).mul_add(own[column - first], pivot);
            own[column - first] = scaled;
        }
        own[row - first] = L::splat(1.0) / pivot.max(whole * L::splat(f64::EPSILON));
    }

    /// Multiplies `K` vectors, which are zero before the row `from`, by the inverse.
    #[inline(always)]
    pub fn solve<const K: usize>(&self, vectors: &mut SliceMut<'_, [L; K]>, from: usize) {
        for row in from + 1..vectors.len() {
            let (first, start) = self.span(row);
            let begin = first.max(from);
            let mut sums = vectors[row];
            for (&factor, known) in self.factors[start + begin - first..].iter().zip(&vectors[begin..row]) {
                for k in 0..K {
                    sums[k] = (-factor).mul_add(known[k], sums[k]);
                }
            }
            vectors[row] = sums;
        }
        for row in from..vectors.len() {
            let (first, start) = self.span(row);
            let reciprocal = self.factors[start + row - first];
            for value in &mut vectors[row] {
                *value = *value * reciprocal;
            }
        }
        for row in (1..vectors.len()).rev() {
            let ((first, start), known) = (self.span(row), vectors[row]);
            for (&factor, sums) in self.factors[start..].iter().zip(&mut vectors[first..row]) {
                for k in 0..K {
                    sums[k] = (-factor).mul_add(known[k], sums[k]);
                }
            }
        }
    }
}
