//! Newton's method in floats. It only suggests a centre.

use bytemuck::must_cast_slice_mut;

use super::Prover;
use super::memory::Parts;
use super::square::{Shape, Square};
use crate::arithmetic::{Slice, SliceMut, copy};

/// The relative error at which it stops. Krawczyk's operator is one more step, which squares that.
const CLOSE: f64 = 1.0 / (1 << 28) as f64;
/// For a variable that is nearly zero, this share of the last step counts as its size.
const LEAST_SIZE: f64 = 1.0 / 1024.0;

impl<P: Shape> Prover<'_, P> {
    /// Moves the centre towards a root. Tells whether the Jacobian has an inverse where it ends, and leaves that.
    ///
    /// After each step it takes the same inverse to the new values. If that correction is not the shorter, the step is
    /// halved (Deuflhard's natural monotonicity test). The ratio of the two also estimates the error that is left.
    #[inline(never)]
    pub(in crate::prove) fn converge(&mut self, system: &impl Square, evaluations: u32) -> bool {
        let [order, ..] = self.shape.sizes();
        // The whole step, which is in `reach`, has this length, and this share of it is tried.
        let (mut length, mut share) = (f64::INFINITY, 0.0);
        self.parts().reach.fill(0.0);
        for _ in 0..evaluations {
            let Parts { centre, reach, cell, values, .. } = self.parts();
            let mut trial = SliceMut::<f64>(must_cast_slice_mut(cell.0)).split(order).0;
            for ((trial, centre), step) in trial.iter_mut().zip(centre.iter()).zip(reach.iter()) {
                *trial = centre - share * step;
            }
            system.estimate(&trial, must_cast_slice_mut(values.0));

            if share > 0.0 {
                let ratio = self.correct() / length;
                let Parts { mut centre, cell, .. } = self.parts();
                let (trial, correction) = SliceMut::<f64>(must_cast_slice_mut(cell.0)).split(order);
                let pairs = || trial.iter().zip(correction.iter());
                if share == 1.0
                    && pairs().all(|(x, by)| ratio * by.abs() <= CLOSE * (x.abs() + LEAST_SIZE * length))
                {
                    centre.iter_mut().zip(pairs()).for_each(|(centre, (x, by))| *centre = x - by);
                    return true;
                } else if ratio < 1.0 {
                    copy(&mut centre, &trial);
                } else {
                    share *= 0.5;
                    continue;
                }
            }

            let Parts { centre, entries, .. } = self.parts();
            system.estimate_slopes(&centre, must_cast_slice_mut(entries.0));
            if !self.invert(1) {
                return false;
            }
            (length, share) = (self.correct(), 1.0);
            if !(length > 0.0 && length < f64::INFINITY) {
                return length == 0.0;
            }
            let Parts { mut reach, cell, .. } = self.parts();
            copy(&mut reach, Slice::<f64>(must_cast_slice_mut(cell.0)).at(order..));
        }
        true
    }

    /// Writes the inverse times the values to the second half of `cell`. Returns its length, or NaN.
    #[inline]
    fn correct(&mut self) -> f64 {
        let ([order, ..], Parts { cell, values, inverse, pivots, .. }) = (self.shape.sizes(), self.parts());
        let values = Slice::<f64>(must_cast_slice_mut(values.0));
        let (mut correction, mut length) = (SliceMut::<f64>(must_cast_slice_mut(cell.0)).split(order).1, 0.0);
        for (row, &variable) in pivots.iter().enumerate() {
            let mut sum = 0.0;
            for (equation, &pivot) in pivots.iter().enumerate() {
                sum += inverse[pivot as usize * order + row].0 * values[equation];
            }
            correction[variable as usize] = sum;
            length = if sum.abs() > length || sum.is_nan() { sum.abs() } else { length };
        }
        length
    }
}
