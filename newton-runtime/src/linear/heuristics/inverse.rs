//! An approximate inverse, by elimination in place. Nothing here needs to be accurate: any matrix is a valid
//! preconditioner.

use crate::arithmetic::{Lanes, Slice, SliceMut, copy};
use crate::context::{Interrupted, Meter};

/// A matrix with a row for each equation and a column for each variable, which becomes its inverse.
///
/// Equation `k` is solved for the variable `pivots[k]`. In the end that variable's column holds the multipliers
/// of equation `k`: the one at place `i` is for the variable `pivots[i]`. Zeros are skipped, so a banded matrix
/// takes quadratic time.
pub struct Inverse<'a, L> {
    /// How many vectors a column takes. The lanes run along it.
    pub stride: usize,
    pub columns: SliceMut<'a, L>,
    /// The variables; at first in any order.
    pub pivots: SliceMut<'a, u32>,
    /// Room for one column.
    pub spare: SliceMut<'a, L>,
}

/// Adds a multiple of one column to another.
#[inline(always)]
fn add<L: Lanes>(column: &mut [L], factor: f64, other: &[L]) {
    for (value, &by) in column.iter_mut().zip(other) {
        *value = L::splat(factor).mul_add(by, *value);
    }
}

impl<L: Lanes> Inverse<'_, L> {
    #[inline(always)]
    fn span(&self, place: usize) -> core::ops::Range<usize> {
        let start = self.pivots[place] as usize * self.stride;
        start..start + self.stride
    }

    /// The entry in a row of the column of the variable `pivots[place]`.
    #[inline(always)]
    pub fn entry(&self, place: usize, row: usize) -> f64 {
        Slice(L::flatten(&self.columns))[self.pivots[place] as usize * self.stride * L::WIDTH + row]
    }

    /// Solves equation `k` for the variable that moves it most, given how far each can move. Tells whether
    /// there is one that moves it by more than `least`.
    #[inline(always)]
    pub fn eliminate(&mut self, k: usize, reach: impl Fn(usize) -> f64, least: f64) -> bool {
        let (mut best, mut chosen) = (least, k);
        for (place, &variable) in self.pivots.iter().enumerate().skip(k) {
            let size = self.entry(place, k).abs() * reach(variable as usize);
            (best, chosen) = if size > best { (size, place) } else { (best, chosen) };
        }
        if best <= least {
            return false;
        }
        let pivot = self.pivots[chosen];
        self.pivots[chosen] = core::mem::replace(&mut self.pivots[k], pivot);
        let (scale, own) = (1.0 / self.entry(k, k), self.span(k));
        for (to, &from) in self.spare.iter_mut().zip(&self.columns[own]) {
            *to = from * L::splat(scale);
        }
        for place in k..self.pivots.len() {
            let (factor, span) = (if place == k { 1.0 } else { -self.entry(place, k) }, self.span(place));
            let column = &mut self.columns[span];
            if place == k {
                copy(column, &self.spare);
            } else if factor != 0.0 {
                add(column, factor, &self.spare);
            }
            SliceMut(L::flatten_mut(column))[k] = factor * scale;
        }
        true
    }

    /// Completes the inverse of the first `rank` equations, which have been eliminated.
    #[inline(always)]
    pub fn substitute(&mut self, rank: usize, meter: &mut Meter<'_>) -> Result<(), Interrupted> {
        for k in (0..rank).rev() {
            // The rows past `k` still hold how the column's variable moves the later equations.
            let own = self.span(k);
            copy(&mut self.spare, &self.columns[own.clone()]);
            SliceMut(L::flatten_mut(&mut self.columns[own.clone()]))[k + 1..].fill(0.0);
            let mut work = rank;
            for later in k + 1..rank {
                let (factor, other) = (-Slice(L::flatten(&self.spare))[later], self.span(later));
                if factor != 0.0
                    && let Ok([column, other]) = self.columns.get_disjoint_mut([own.clone(), other])
                {
                    add(column, factor, other);
                    work += self.stride + 8;
                }
            }
            meter.spend((work / 5 + 4) as u64)?;
        }
        Ok(())
    }

    /// Inverts a square matrix. Tells whether each equation had a pivot.
    #[inline(always)]
    pub fn invert(
        &mut self,
        reach: impl Fn(usize) -> f64,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        let order = self.pivots.len();
        for k in 0..order {
            meter.spend(((order - k) * (self.stride + 6) / 6) as u64)?;
            if !self.eliminate(k, &reach, 0.0) {
                return Ok(false);
            }
        }
        self.substitute(order, meter).map(|()| true)
    }
}
