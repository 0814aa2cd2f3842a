//! Small dense matrices of intervals, for the proofs that look at one box at a time.

use alloc::vec::Vec;

use super::heuristics::inverse::Inverse;
use crate::arithmetic::{Floats, Interval, Portable, SliceMut};
use crate::context::Meter;

/// Stored by rows.
#[derive(Clone)]
pub struct Matrix {
    width: usize,
    entries: Vec<Interval>,
}

impl Matrix {
    pub fn zero(height: usize, width: usize) -> Self {
        Self { width, entries: alloc::vec![Interval::ZERO; height * width] }
    }

    fn height(&self) -> usize {
        self.entries.len().checked_div(self.width).unwrap_or(0)
    }

    pub fn row(&self, row: usize) -> &[Interval] {
        &self.entries[row * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [Interval] {
        &mut self.entries[row * self.width..][..self.width]
    }

    /// Encloses the product with a matrix.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.height(), other.width);
        for inner in 0..self.width {
            let entries = other.row(inner).iter().enumerate();
            for (column, &entry) in entries.filter(|(_, entry)| **entry != Interval::ZERO) {
                for row in 0..self.height() {
                    let sum = &mut product.row_mut(row)[column];
                    *sum += self.row(row)[inner] * entry;
                }
            }
        }
        product
    }

    /// The rows and columns of up to `most` pivots of Gaussian elimination, none of which holds zero. So
    /// on those rows and columns every real matrix in this one is regular. `scales` says how much each
    /// column is wanted.
    pub fn pivots(mut self, scales: &[f64], most: usize) -> Vec<(usize, usize)> {
        let size = |entry: f64, column: usize| entry.min(1e150) * scales[column].clamp(1e-150, 1e150);
        let weight = |row| self.row(row).iter().zip(0..).map(|(x, column)| size(x.magnitude(), column)).sum();
        let mut rows: Vec<(usize, f64)> = (0..self.height()).map(|row| (row, weight(row))).collect();
        let mut pivots = Vec::new();
        while pivots.len() < most {
            let mut best = None;
            for (place, &(row, weight)) in rows.iter().enumerate() {
                for (column, entry) in self.row(row).iter().enumerate().filter(|(_, x)| x.mignitude() > 0.0) {
                    let score = size(entry.mignitude(), column) / weight;
                    if best.is_none_or(|(greatest, _, _)| score > greatest) {
                        best = Some((score, place, column));
                    }
                }
            }
            let Some((_, place, column)) = best else { break };
            let pivot_row = rows.remove(place).0;
            let pivot = self.row(pivot_row).to_vec();
            for &(row, _) in &rows {
                let multiple = self.row(row)[column] / pivot[column];
                if multiple != Interval::ZERO {
                    self.row_mut(row).iter_mut().zip(&pivot).for_each(|(x, &by)| *x -= multiple * by);
                    self.row_mut(row)[column] = Interval::ZERO;
                }
            }
            pivots.push((pivot_row, column));
        }
        pivots
    }

    /// The matrix of midpoints.
    pub fn mid(&self) -> Self {
        Self { entries: self.entries.iter().map(|x| Interval::point(x.mid())).collect(), ..*self }
    }

    /// An approximate inverse of the midpoints of a square matrix.
    pub fn rough_inverse(&self) -> Option<Self> {
        let order = self.width;
        let entry = |place: usize| Portable::splat(self.row(place % order)[place / order].mid());
        let mut columns: Vec<Portable> = (0..order * order).map(entry).collect();
        let (mut pivots, mut spare) = ((0..order as u32).collect::<Vec<_>>(), columns[..order].to_vec());
        let (columns, pivots, spare) = (SliceMut(&mut columns), SliceMut(&mut pivots), SliceMut(&mut spare));
        let (mut inverse, mut matrix) = (Inverse { stride: order, columns, pivots, spare }, self.clone());
        inverse.invert(|_| 1.0, &mut Meter::unlimited()).ok().filter(|&is_regular| is_regular)?;
        for (place, &variable) in inverse.pivots.iter().enumerate() {
            for (equation, entry) in matrix.row_mut(variable as usize).iter_mut().enumerate() {
                *entry = Interval::point(Some(inverse.entry(equation, place)).filter(|x| x.is_finite())?);
            }
        }
        Some(matrix)
    }
}
