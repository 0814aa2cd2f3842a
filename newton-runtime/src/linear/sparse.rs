//! Interval Gaussian elimination on a sparse Jacobian, for one box.
//!
//! If no pivot holds zero, every real matrix in the interval Jacobian is regular, and substitution encloses
//! the solutions of all of them: each real elimination, in this order, stays inside the intervals. There is
//! no preconditioner, so the time on a banded matrix is linear in its order.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::arithmetic::{Interval, Lanes};
use crate::context::{Interrupted, Meter};
use crate::system::network::Network;

/// A pivot is at least this share of the greatest candidate in its column.
const PIVOT_THRESHOLD: f64 = 0.9;

type Entry = (u32, Interval);

/// The factors of one matrix. Its buffers are kept from one matrix to the next.
#[derive(Default)]
pub struct Sparse {
    /// Each row's entries that are not yet eliminated, or that were not when it became a pivot row.
    rows: Vec<Vec<Entry>>,
    /// For each column, the rows that have an entry in it and are not yet pivot rows.
    members: Vec<Vec<u32>>,
    /// Each pivot's row, column and reciprocal, in order.
    pivots: Vec<(u32, u32, Interval)>,
    /// Each subtraction of a multiple of a pivot row from a row: the row, the pivot row, the multiple.
    eliminations: Vec<(u32, u32, Interval)>,
    weights: Vec<f64>,
    /// Columns by how few rows they have, which keeps the fill small. It holds outdated counts too.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Sparse {
    /// Factors the matrix whose entries, in the order of the network's columns, `entry` gives. Tells
    /// whether that succeeded.
    pub fn factor(
        &mut self,
        network: &Network<'_>,
        entry: &dyn Fn(usize) -> Interval,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        self.load(network, entry);
        self.eliminate_all(|x| x, meter)
    }

    /// Factors the midpoints of that matrix in plain floats. Such factors enclose nothing.
    pub fn approximate(
        &mut self,
        network: &Network<'_>,
        entry: &dyn Fn(usize) -> Interval,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        let middle = |x: Interval| Interval::point(x.mid());
        self.load(network, &|place| middle(entry(place)));
        self.eliminate_all(middle, meter)
    }

    /// `keep` gives what is stored of each new entry.
    fn eliminate_all(
        &mut self,
        keep: impl Fn(Interval) -> Interval + Copy,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        while let Some(Reverse((count, column))) = self.queue.pop() {
            if count as usize == self.members[column as usize].len()
                && count > 0
                && !self.eliminate(column, keep, meter)?
            {
                return Ok(false);
            }
        }
        Ok(self.pivots.len() == self.rows.len())
    }

    fn load(&mut self, network: &Network<'_>, entry: &dyn Fn(usize) -> Interval) {
        let order = network.variables;
        self.rows.resize_with(order, Vec::new);
        self.members.resize_with(order, Vec::new);
        self.rows.iter_mut().for_each(Vec::clear);
        self.pivots.clear();
        self.eliminations.clear();
        self.queue.clear();
        for (column, members) in self.members.iter_mut().enumerate() {
            members.clear();
            for (&row, place) in network.columns.list(column).iter().zip(network.columns.span(column)) {
                if (row as usize) < order {
                    self.rows[row as usize].push((column as u32, entry(place)));
                    members.push(row);
                }
            }
            self.queue.push(Reverse((members.len() as u32, column as u32)));
        }
        self.weights.clear();
        self.weights
            .extend(self.rows.iter().map(|row| 1.0 / row.iter().map(|(_, x)| x.magnitude()).sum::<f64>()));
    }

    fn take(&mut self, row: u32, column: u32) -> Interval {
        let entries = &mut self.rows[row as usize];
        let place = entries.iter().position(|entry| entry.0 == column);
        entries.swap_remove(place.expect("a column's members have an entry in it")).1
    }

    /// The shortest row among those whose entry is nearly the greatest.
    fn pivot_row(&self, column: u32) -> Option<u32> {
        let size = |row: u32| {
            let entry = self.rows[row as usize].iter().find(|entry| entry.0 == column);
            entry.map_or(0.0, |entry| entry.1.mignitude() * self.weights[row as usize])
        };
        let members = self.members[column as usize].iter().copied();
        let greatest = members.clone().map(size).fold(0.0, f64::max);
        members
            .filter(|&row| greatest > 0.0 && size(row) >= PIVOT_THRESHOLD * greatest)
            .min_by_key(|&row| self.rows[row as usize].len())
    }

    fn eliminate(
        &mut self,
        column: u32,
        keep: impl Fn(Interval) -> Interval,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        let Some(pivot_row) = self.pivot_row(column) else { return Ok(false) };
        let reciprocal = self.take(pivot_row, column).recip();
        self.pivots.push((pivot_row, column, reciprocal));
        let pivot_entries = core::mem::take(&mut self.rows[pivot_row as usize]);
        while let Some(row) = self.members[column as usize].pop() {
            if row == pivot_row {
                continue;
            }
            meter.spend((pivot_entries.len() * (8 + self.rows[row as usize].len() / 4)) as u64 + 16)?;
            let multiple = self.take(row, column) * reciprocal;
            self.eliminations.push((row, pivot_row, multiple));
            let entries = &mut self.rows[row as usize];
            for &(other, value) in &pivot_entries {
                if let Some(entry) = entries.iter_mut().find(|entry| entry.0 == other) {
                    entry.1 = keep(entry.1 - multiple * value);
                } else {
                    entries.push((other, keep(-(multiple * value))));
                    self.members[other as usize].push(row);
                }
            }
        }
        for &(other, _) in &pivot_entries {
            let members = &mut self.members[other as usize];
            members.retain(|&row| row != pivot_row);
            self.queue.push(Reverse((members.len() as u32, other)));
        }
        self.rows[pivot_row as usize] = pivot_entries;
        Ok(true)
    }

    /// What one solution costs.
    pub fn solve_work(&self) -> u64 {
        16 * (self.eliminations.len() + self.pivots.len()) as u64
    }

    /// Encloses the solutions of `J x = values`, and uses `values` up.
    pub fn solve(&self, values: &mut [Interval], solution: &mut [Interval]) {
        for &(row, pivot_row, multiple) in &self.eliminations {
            values[row as usize] -= multiple * values[pivot_row as usize];
        }
        for &(row, column, reciprocal) in self.pivots.iter().rev() {
            let known =
                self.rows[row as usize].iter().map(|&(other, value)| value * solution[other as usize]);
            solution[column as usize] =
                known.fold(values[row as usize], |rest, term| rest - term) * reciprocal;
        }
    }

    /// Approximates the `y` with `y J = values`, in each lane. All of it is finite.
    #[inline(always)]
    pub fn solve_transposed<L: Lanes>(&self, mut values: Vec<L>) -> Vec<L> {
        let mut solution = alloc::vec![L::splat(0.0); values.len()];
        for &(row, column, reciprocal) in &self.pivots {
            let found = ordinary(values[column as usize] * L::splat(reciprocal.mid()));
            solution[row as usize] = found;
            for &(other, value) in &self.rows[row as usize] {
                values[other as usize] = found.mul_add(L::splat(-value.mid()), values[other as usize]);
            }
        }
        for &(row, pivot_row, multiple) in self.eliminations.iter().rev() {
            let (from, to) = (solution[row as usize], &mut solution[pivot_row as usize]);
            *to = ordinary(from.mul_add(L::splat(-multiple.mid()), *to));
        }
        solution
    }
}

/// Zero in place of what is not finite, and of subnormals, which are slow on some processors.
#[inline(always)]
fn ordinary<L: Lanes>(x: L) -> L {
    let is_normal = L::splat(f64::MIN_POSITIVE).less_equal(x.abs()) & x.abs().less_equal(L::splat(f64::MAX));
    L::select(is_normal, x, L::splat(0.0))
}
