//! A path as a row of floats, which a lane takes up and puts back, and a checkpoint stores.

use core::f64::consts::TAU;

/// The places of a path's numbers. Its [`Stage`].
pub(crate) const STAGE: usize = 0;
/// Its number among all paths.
pub(crate) const NUMBER: usize = 1;
/// The share of the way that is left. Floats are finest near zero, where a path is hardest.
pub(crate) const LEFT: usize = 2;
/// The length of the next step.
pub(crate) const STRIDE: usize = 3;
/// How many more steps it may try.
pub(crate) const STEPS: usize = 4;
/// The ratio of two successive Newton corrections that its steps aim at.
pub(crate) const CONTRACTION: usize = 5;
/// Then each variable has the four complex coefficients of a cubic that predicts it. Of a proved path, the first is
/// the centre of the variable's square, and the next float is half its side.
pub(crate) const HEAD: usize = 6;
pub(crate) const PER_VARIABLE: usize = 8;

/// How far a path has come.
#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Moving,
    Arrived,
    Proved,
    /// It leads to infinity or to a singular root, or was too hard.
    Lost,
}

impl Stage {
    #[inline(always)]
    pub fn to_float(self) -> f64 {
        f64::from(self as u8)
    }

    #[inline(always)]
    pub fn is_of(self, path: &[f64]) -> bool {
        path[STAGE] == self.to_float()
    }
}

/// The floats of one path.
pub(crate) const fn length(variables: usize) -> usize {
    HEAD + PER_VARIABLE * variables
}

/// The point of the unit circle at this share of a turn.
pub(crate) fn on_circle(turns: f64) -> [f64; 2] {
    let (sin, cos) = libm::sincos(TAU * turns);
    [cos, sin]
}

/// A prime above every number of paths. It shuffles them, so that the first are a fair sample.
pub(crate) const SHUFFLE: u64 = 2_654_435_761;

/// Readies a path that is all zeros, but for its point. In each later round it is followed with more care.
pub(crate) fn start(path: &mut [f64], number: usize, round: usize) {
    path[NUMBER] = number as f64;
    path[LEFT] = 1.0;
    path[STEPS] = f64::from(250 << (2 * round));
    path[CONTRACTION] = 0.03 / f64::from(1 << (4 * round));
}
