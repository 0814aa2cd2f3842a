//! Follows the zeros of a homotopy from `s = 1` to 0, one path in each lane, in floating point.
//!
//! A step predicts by the cubic through the last two points and their tangents, and corrects by two Newton steps, the
//! second of which also gives the new tangent. No lane affects another.

use alloc::vec;
use alloc::vec::Vec;

use super::path::{self, CONTRACTION, HEAD, LEFT, NUMBER, PER_VARIABLE, STAGE, STEPS, STRIDE, Stage};
use crate::arithmetic::{Lanes, MOST_LANES, Mask};
use crate::context::{Interrupted, Meter, lanes_in};
use crate::homotopy::complex::{Complex, solve};

/// The first step has no length, and finds the tangent. This is the length of the second.
const FIRST_STRIDE: f64 = 0.01;
/// A step is refused if Newton's method contracts so many times less than was aimed at.
const LENIENCE: f64 = 6.0;
/// A correction below this share of the point may be rounding noise.
const NOISE: f64 = 1e-8;
/// The least and the most by which a step's length is multiplied.
const GROWTH: [f64; 2] = [0.25, 2.0];
/// A path is lost once its point is this far out, or its step this short.
const FARTHEST: f64 = 1e8;
const SHORTEST: f64 = 1e-14;

/// A homotopy, which is the system at `s = 0`.
pub(in crate::homotopy) trait Deformation<L> {
    /// Sets the number of the path in each lane, and its `s`.
    fn move_to(&mut self, numbers: L, left: L);

    /// Writes a row for each equation: its derivatives, its value, and its derivative in `-s`.
    fn evaluate(&mut self, x: &[Complex<L>], matrix: &mut [Complex<L>]);
}

struct Tracker<'a, L> {
    deformation: &'a mut dyn Deformation<L>,
    /// The floats of one path in each lane.
    paths: Vec<L>,
    x: Vec<Complex<L>>,
    matrix: Vec<Complex<L>>,
}

#[inline(always)]
fn coefficient<L: Lanes>(cubic: &[L], power: usize) -> Complex<L> {
    Complex { re: cubic[2 * power], im: cubic[2 * power + 1] }
}

impl<L: Lanes> Tracker<'_, L> {
    /// Takes a Newton step from `x`, and returns its length.
    #[inline(always)]
    fn correct(&mut self) -> L {
        let order = self.x.len();
        self.deformation.evaluate(&self.x, &mut self.matrix);
        solve(&mut self.matrix, order);
        let mut square = L::splat(0.0);
        for (x, row) in self.x.iter_mut().zip(self.matrix.chunks_exact(order + 2)) {
            (*x, square) = (*x - row[order], square + row[order].norm());
        }
        square.sqrt()
    }

    /// Puts the cubics' values in `x`, and returns the size of that point, or 1.
    #[inline(always)]
    fn predict(&mut self, stride: L) -> L {
        let mut square = L::splat(1.0);
        for (x, cubic) in self.x.iter_mut().zip(self.paths[HEAD..].chunks_exact(PER_VARIABLE)) {
            *x = coefficient(cubic, 3);
            for power in (0..3).rev() {
                *x = coefficient(cubic, power).add_scaled(*x, stride);
            }
            square = square + coefficient(cubic, 0).norm();
        }
        square.sqrt()
    }

    /// Moves some lanes on to `x`, with Hermite's cubic through that and their last point.
    #[inline(always)]
    fn accept(&mut self, lanes: L::Mask, stride: L) {
        let (order, zero) = (self.x.len(), L::splat(0.0));
        let inverse = L::select(stride.equal(zero), zero, L::splat(1.0) / stride);
        for (variable, cubic) in self.paths[HEAD..].chunks_exact_mut(PER_VARIABLE).enumerate() {
            let (x, tangent) = (self.x[variable], self.matrix[variable * (order + 2) + order + 1]);
            let (tangent, chord) =
                (tangent.scale(L::splat(-1.0)), (x - coefficient(cubic, 0)).scale(inverse));
            let bend = tangent + coefficient(cubic, 1) - chord - chord;
            let new = [x, tangent, (bend + tangent - chord).scale(inverse), bend.scale(inverse * inverse)];
            for (power, new) in new.into_iter().enumerate() {
                let Complex { re, im } = Complex::select(lanes, new, coefficient(cubic, power));
                (cubic[2 * power], cubic[2 * power + 1]) = (re, im);
            }
        }
    }

    /// Tries a step in each lane. Returns the lanes that have arrived, and those that are lost.
    #[inline(always)]
    fn step(&mut self) -> (u32, u32) {
        let (before, aim, zero) = (self.paths[LEFT], self.paths[CONTRACTION], L::splat(0.0));
        let stride = self.paths[STRIDE].min(before);
        let (left, size, mut lengths) = (before - stride, self.predict(stride), [zero; 2]);
        self.deformation.move_to(self.paths[NUMBER], left);
        for length in &mut lengths {
            *length = self.correct() / size;
        }
        // A long first correction may have reached another path, however well the second converges.
        let contraction = lengths[0].max(lengths[1] / (lengths[0] + L::splat(NOISE)));
        let is_good = contraction.less(aim * L::splat(LENIENCE));
        self.accept(is_good, stride);
        // The error of the prediction goes with the fourth power of the step.
        let growth = (aim / contraction).sqrt().sqrt().max(L::splat(GROWTH[0])).min(L::splat(GROWTH[1]));
        let stride = L::select(stride.equal(zero), L::splat(FIRST_STRIDE), stride * growth);
        self.paths[STRIDE] = stride;
        self.paths[LEFT] = L::select(is_good, left, before);
        self.paths[STEPS] = self.paths[STEPS] - L::splat(1.0);
        let goes_on =
            zero.less(self.paths[STEPS]) & size.less(L::splat(FARTHEST)) & L::splat(SHORTEST).less(stride);
        ((is_good & left.equal(zero)).bits(), (!goes_on).bits())
    }
}

/// Follows each moving path of a chunk until it has arrived or is lost. The lanes always hold the first that are
/// moving, so the work does not depend on interruptions.
pub(in crate::homotopy) fn track<L: Lanes>(
    deformation: &mut dyn Deformation<L>,
    (order, step_work): (usize, u64),
    chunk: &mut [f64],
    meter: &mut Meter<'_>,
) -> Result<(), Interrupted> {
    let zero = Complex::<L>::splat(0.0, 0.0);
    let mut tracker = Tracker {
        deformation,
        paths: vec![zero.re; path::length(order)],
        x: vec![zero; order],
        matrix: vec![zero; order * (order + 2)],
    };
    let mut waiting = chunk.chunks_exact_mut(path::length(order)).filter(|path| Stage::Moving.is_of(path));
    let (mut held, mut busy): ([&mut [f64]; MOST_LANES], u32) = (Default::default(), 0);
    loop {
        for (lane, path) in lanes_in(!busy & ((1 << L::WIDTH) - 1)).zip(&mut waiting) {
            tracker.paths.iter_mut().zip(&*path).for_each(|(all, &value)| all.lanes_mut()[lane] = value);
            (held[lane], busy) = (path, busy | 1 << lane);
        }
        if busy == 0 {
            return Ok(());
        }
        let leave = meter.spend(2 * step_work);
        let (arrived, lost) = match leave {
            Ok(()) => L::enter(
                #[inline(always)]
                || tracker.step(),
            ),
            Err(Interrupted) => (0, 0),
        };
        for lane in lanes_in(if leave.is_ok() { busy & (arrived | lost) } else { busy }) {
            held[lane].iter_mut().zip(&tracker.paths).for_each(|(value, all)| *value = all.lanes()[lane]);
            if leave.is_ok() {
                held[lane][STAGE] =
                    if arrived >> lane & 1 == 1 { Stage::Arrived } else { Stage::Lost }.to_float();
            }
        }
        leave?;
        busy &= !(arrived | lost);
    }
}
