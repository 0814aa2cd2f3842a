//! Krawczyk's operator, `K(X) = c - C f(c) + (I - C J(X)) (X - c)`, for a centre `c` and any matrix `C`.
//!
//! If the equations are continuous on `X` and `J(X)` holds their slopes, every root in `X` lies in `K(X)`. If
//! `K(X)` also lies in the interior of `X`, then `X` holds exactly one.

use newton_core::arithmetic::Interval;
use newton_core::system::{Gradients, Relations};

use super::{Cell, Counter, points};
use crate::limits::ASSERTION_WORK;

/// Epsilon-inflation adds these to each end: a share of the width, a share of the magnitude, and a constant.
const INFLATION: [f64; 3] = [0.1, 1e-14, 1e-300];

impl Counter {
    /// The image of a box, if the system is square and the operator applies there.
    pub(super) fn krawczyk(&mut self, cell: &[Interval]) -> Option<Cell> {
        let centre = points(cell, Interval::mid);
        let values: Vec<_> = self.equations.iter().map(|&at| self.system.range(at, &centre)).collect();
        let steps = self.krawczyk_steps(cell, &centre, &values)?;
        Some(centre.into_iter().zip(steps).map(|(centre, step)| centre + step).collect())
    }

    /// The image as seen from a centre in the box, at which the equations have these values.
    pub(super) fn krawczyk_steps(
        &mut self,
        cell: &[Interval],
        centre: &[Interval],
        values: &[Interval],
    ) -> Option<Cell> {
        let size = cell.len();
        if self.equations.len() != size || !cell.iter().all(|side| side.is_bounded()) {
            return None;
        }
        self.spend(5);
        self.work = self.work.saturating_add((size as u64).pow(3));
        if self.work > ASSERTION_WORK
            || !self.equations.iter().all(|&at| self.system.value(at, cell).continuous)
        {
            return None;
        }
        let rows: Vec<Vec<_>> = self.equations.iter().map(|&at| self.slopes(at, cell).collect()).collect();
        let inverse = inverse_of_middle(&rows)?;
        let side = |(variable, weights): (usize, &Vec<f64>)| {
            let (mut step, mut factors) = (Interval::point(0.0), vec![Interval::point(0.0); size]);
            factors[variable] = Interval::point(1.0);
            for ((row, &value), weight) in
                rows.iter().zip(values).zip(weights.iter().map(|&w| Interval::point(w)))
            {
                step -= weight * value;
                row.iter().for_each(|&(at, slope)| factors[at] -= weight * slope);
            }
            (0..size).fold(step, |sum, at| sum + factors[at] * (cell[at] - centre[at]))
        };
        Some(inverse.iter().enumerate().map(side).collect())
    }
}

/// A box with room around `cell`, so that a root on its edge lies inside.
pub(super) fn inflated(cell: &[Interval]) -> Cell {
    let [of_width, of_magnitude, least] = INFLATION;
    let room = |side: Interval| of_width * side.width() + of_magnitude * side.magnitude() + least;
    cell.iter().map(|&side| side + Interval::new(-room(side), room(side))).collect()
}

/// About the inverse of a sparse matrix's midpoint, by Gauss–Jordan elimination, if all of that is finite.
fn inverse_of_middle(rows: &[Vec<(usize, Interval)>]) -> Option<Vec<Vec<f64>>> {
    let size = rows.len();
    let mut matrix = vec![vec![0.0; 2 * size]; size];
    for (place, row) in rows.iter().enumerate() {
        row.iter().for_each(|&(column, entry)| matrix[place][column] = entry.mid());
        matrix[place][size + place] = 1.0;
    }
    for column in 0..size {
        let best =
            (column..size).max_by(|&a, &b| matrix[a][column].abs().total_cmp(&matrix[b][column].abs()))?;
        matrix.swap(column, best);
        let pivot: Vec<f64> = matrix[column].iter().map(|entry| entry / matrix[column][column]).collect();
        for row in &mut matrix {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
        matrix[column] = pivot;
    }
    let inverse: Vec<Vec<f64>> = matrix.into_iter().map(|mut row| row.split_off(size)).collect();
    inverse.iter().flatten().all(|entry| entry.is_finite()).then_some(inverse)
}
