//! A system whose parameters range over a part of the straight line between two sets of values.

use super::kernel::Scalar;
use super::{Bounds, Outlined, Relations, Signature};
use crate::arithmetic::float::{greater, lesser};
use crate::arithmetic::{Decorated, Interval};

/// The generated evaluators, in any kind of number and on the parameters of any other system of this signature.
pub trait Evaluators: Relations {
    /// The variables that are angles.
    const ANGLES: &'static [u32];

    /// See [`Compiled::exact_text`](super::network::Compiled::exact_text).
    const EXACT_TEXT: &'static str;

    /// One relation's `lhs - rhs`.
    fn value_with<T: Scalar>(parameters: &impl Relations, relation: usize, x: &[T::Input]) -> T;

    /// That of each relation.
    fn values_with<T: Scalar>(parameters: &impl Relations, x: &[T::Input], values: &mut [T::Input]);

    /// The entries of [`Signature::pattern`], as in [`Gradients`](super::Gradients), except that one may be empty.
    fn gradients_with<T: Scalar>(parameters: &impl Relations, x: &[T::Input], entries: &mut [T::Input]);

    /// The declared bounds of one variable.
    fn bounds_with(parameters: &impl Relations, variable: usize) -> Bounds;
}

/// The systems with the parameters `(1 - s) from + s to`, for all `s` from `start` to `end`, within 0 and 1.
pub struct Segment<'a, S> {
    /// The system at `s = 0`.
    pub from: &'a S,
    /// The system at `s = 1`.
    pub to: &'a S,
    /// The least `s`.
    pub start: f64,
    /// The greatest `s`.
    pub end: f64,
}

impl<'a, S> Segment<'a, S> {
    /// One system alone.
    #[inline(always)]
    pub fn only(system: &'a S) -> Self {
        Self { from: system, to: system, start: 1.0, end: 1.0 }
    }
}

/// Encloses `(1 - s) from + s to` for all `s` from `start` to `end`. It is linear in `s`, so one end decides.
#[inline(never)]
fn between(from: Interval, to: Interval, start: f64, end: f64) -> Interval {
    // Five roundings of at most half an `EPSILON` each are allowed for, and the underflows.
    let highest = |from: f64, to: f64| {
        let margin = 4.0 * f64::EPSILON * greater(from.abs(), to.abs()) + f64::MIN_POSITIVE;
        let share = if from < to { end } else { start };
        // A parameter that does not change stays exact. An infinite end gives way here too, even as a NaN.
        lesser((1.0 - share) * from + margin + share * to, greater(from, to))
    };
    Interval::raw(-highest(-from.inf(), -to.inf()), highest(from.sup(), to.sup()))
}

impl<S: Evaluators> Relations for Segment<'_, S> {
    #[inline(always)]
    fn signature(&self) -> &Signature<'_> {
        self.to.signature()
    }

    #[inline]
    fn parameter(&self, index: usize) -> Interval {
        let to = self.to.parameter(index);
        if self.start == 1.0 { to } else { between(self.from.parameter(index), to, self.start, self.end) }
    }

    fn bounds(&self, variable: usize) -> Bounds {
        // Every value of an angle is whole turns away from one within its bounds.
        if S::ANGLES.contains(&(variable as u32)) { Bounds::NONE } else { S::bounds_with(self, variable) }
    }

    fn value(&self, relation: usize, x: &[Interval]) -> Decorated {
        S::value_with::<Outlined>(self, relation, x).0
    }
}
