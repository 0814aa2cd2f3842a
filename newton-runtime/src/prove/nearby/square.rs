//! What the prover asks of a square system, and the answers of a generated type, whose sizes are constants.

use core::marker::PhantomData;

use crate::arithmetic::{Interval, Slice, SliceMut, Stepped};
use crate::prove::feasibility::equations_are_continuous;
use crate::system::{Approximate, Equations, Evaluators, Segment, Sense};

/// The sizes and the sparsity of a square system.
pub trait Shape: Copy {
    /// The most regions that are tried around one centre.
    const MOST_INFLATIONS: usize;

    /// How many variables it has, and how many values and entries its evaluators write.
    fn sizes(self) -> [usize; 3];

    /// Calls `each` with the equation, the variable and the place of each entry of the equations' Jacobian.
    fn for_entries(self, each: impl FnMut(usize, usize, usize));
}

/// The evaluators of a square system. The values of its equations come first.
pub trait Square {
    /// The values in floats, which may be NaN.
    fn estimate(&self, x: &[f64], values: &mut [f64]);

    /// The same for the entries of the Jacobian.
    fn estimate_slopes(&self, x: &[f64], entries: &mut [f64]);

    /// Encloses the values. One may be empty where the equations are not continuous.
    fn values(&self, x: &[Interval], values: &mut [Interval]);

    /// Tells whether the equations are defined and continuous on all of `x`, and if so encloses their slopes.
    fn slopes(&self, x: &[Interval], entries: &mut [Interval]) -> bool;
}

/// The shape of the generated type `S`.
pub struct ShapeOf<S>(pub PhantomData<S>);

impl<S> Clone for ShapeOf<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for ShapeOf<S> {}

/// The number of each relation that is an equation.
#[inline(always)]
fn equations<S: Equations>() -> impl Iterator<Item = usize> {
    (0..).zip(S::SIGNATURE.senses).filter(|(_, sense)| **sense == Sense::Equal).map(|(relation, _)| relation)
}

/// Moves the values of the equations to the front of those of all relations.
#[inline(always)]
fn keep_equations<S: Equations, T: Copy>(values: &mut [T]) {
    if S::SIGNATURE.senses.len() != S::SIGNATURE.variables {
        let mut values = SliceMut(values);
        equations::<S>().enumerate().for_each(|(equation, relation)| values[equation] = values[relation]);
    }
}

impl<S: Equations> Shape for ShapeOf<S> {
    const MOST_INFLATIONS: usize = 3;

    #[inline(always)]
    fn sizes(self) -> [usize; 3] {
        [S::SIGNATURE.variables, S::SIGNATURE.senses.len(), S::SIGNATURE.pattern.len()]
    }

    #[inline(always)]
    fn for_entries(self, mut each: impl FnMut(usize, usize, usize)) {
        if S::SIGNATURE.senses.len() == S::SIGNATURE.variables {
            for (place, &(equation, variable)) in S::SIGNATURE.pattern.iter().enumerate() {
                each(equation as usize, variable as usize, place);
            }
            return;
        }
        for (equation, relation) in equations::<S>().enumerate() {
            for place in S::SIGNATURE.row(relation) {
                each(equation, Slice(S::SIGNATURE.pattern)[place].1 as usize, place);
            }
        }
    }
}

impl<S: Equations + Evaluators> Square for Segment<'_, S> {
    #[inline(always)]
    fn estimate(&self, x: &[f64], values: &mut [f64]) {
        S::values_with::<Approximate>(self, x, values);
        keep_equations::<S, _>(values);
    }

    #[inline(always)]
    fn estimate_slopes(&self, x: &[f64], entries: &mut [f64]) {
        S::gradients_with::<Approximate>(self, x, entries);
    }

    #[inline(always)]
    fn values(&self, x: &[Interval], values: &mut [Interval]) {
        S::values_with::<Stepped>(self, x, values);
        keep_equations::<S, _>(values);
    }

    #[inline(always)]
    fn slopes(&self, x: &[Interval], entries: &mut [Interval]) -> bool {
        let is_continuous = S::SIGNATURE.total || equations_are_continuous(self, &[], x);
        if is_continuous {
            S::gradients_with::<Stepped>(self, x, entries);
        }
        #[cfg(feature = "std")]
        if !is_continuous && let Some(seamless) = crate::prove::seams::Seamless::new(self, S::EXACT_TEXT) {
            S::gradients_with::<Stepped>(self, x, entries);
            return seamless.mend_slopes(x, entries);
        }
        is_continuous
    }
}
