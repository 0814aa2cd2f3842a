//! What generated evaluators are made of: access to their inputs, and the loops of long sums and products.

use super::{Bounds, Relations, Signature};
use crate::arithmetic::Stepped;
use crate::arithmetic::{Decorated, Interval, Number, SliceMut};
pub use crate::arithmetic::{Slice, broken};

/// A number in which a system is evaluated as written.
pub trait Scalar: Number {
    /// How a caller gives a variable, and gets a result.
    type Input: Copy;

    /// The value of a variable.
    fn input(value: Self::Input) -> Self;

    /// The inverse of [`input`](Self::input).
    fn output(self) -> Self::Input;

    /// Whether this is exactly zero.
    fn is_zero(self) -> bool;

    /// `self^n`, where `exponent` is exactly the integer `n`.
    fn integer_power(self, exponent: Self) -> Self;
}

impl Scalar for f64 {
    type Input = Self;

    #[inline(always)]
    fn input(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn output(self) -> Self {
        self
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == 0.0
    }

    #[inline(always)]
    fn integer_power(self, exponent: Self) -> Self {
        Number::powi(self, exponent as i32)
    }
}

#[doc(hidden)]
impl Scalar for Interval {
    type Input = Self;

    #[inline(always)]
    fn input(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn output(self) -> Self {
        self
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.inf() == 0.0 && self.sup() == 0.0
    }

    #[inline(always)]
    fn integer_power(self, exponent: Self) -> Self {
        self.powi(exponent.inf() as i32)
    }
}

impl Scalar for Stepped {
    type Input = Interval;

    #[inline(always)]
    fn input(value: Interval) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn output(self) -> Interval {
        self.0
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0.is_zero()
    }

    #[inline(always)]
    fn integer_power(self, exponent: Self) -> Self {
        Self(self.0.integer_power(exponent.0))
    }
}

/// The values of a system's variables and parameters.
pub struct Inputs<'a, T: Scalar, S> {
    system: &'a S,
    x: &'a [T::Input],
}

impl<T: Scalar, S> Clone for Inputs<'_, T, S> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Scalar, S> Copy for Inputs<'_, T, S> {}

impl<'a, T: Scalar, S: Relations> Inputs<'a, T, S> {
    /// Takes the first `count` of `x`. Checking that once lets the optimiser drop the later checks.
    #[inline(always)]
    pub fn new(system: &'a S, x: &'a [T::Input], count: usize) -> Self {
        Self { system, x: Slice(x).at(..count) }
    }

    /// One element of the variables.
    #[inline(always)]
    pub fn variable(self, index: u32) -> T {
        T::input(Slice(self.x)[index as usize])
    }

    /// One element of the parameters.
    #[inline(always)]
    pub fn parameter(self, index: u32) -> T {
        T::enclosed(self.system.parameter(index as usize))
    }
}

/// Stands in for a system in [`Inputs`], which read nothing of it but its parameters.
pub struct Given<'a>(pub &'a [Interval]);

impl Relations for Given<'_> {
    #[inline]
    fn signature(&self) -> &Signature<'_> {
        broken()
    }

    #[inline]
    fn parameter(&self, index: usize) -> Interval {
        Slice(self.0)[index]
    }

    #[inline]
    fn bounds(&self, _: usize) -> Bounds {
        broken()
    }

    #[inline]
    fn value(&self, _: usize, _: &[Interval]) -> Decorated {
        broken()
    }
}

/// One row of a table.
#[inline(always)]
pub fn at_row<Row: Copy>(table: &[Row], index: u32) -> Row {
    Slice(table)[index as usize]
}

/// One constant from a table of nearest floats and enclosures.
#[inline(always)]
pub fn constant<T: Number>(table: &[[f64; 3]], index: u32) -> T {
    let [nearest, inf, sup] = at_row(table, index);
    T::literal(nearest, inf, sup)
}

/// An exponent from a table, which holds it in two's complement.
#[inline(always)]
pub fn exponent<T: Number>(bits: u32) -> T {
    T::exact(f64::from(bits as i32))
}

/// Runs `work` in a function of its own. LLVM's time grows with the square of a function's length.
#[inline(never)]
pub fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// The entries from `start` to `end`.
#[inline(always)]
pub fn part<T>(entries: &mut [T], start: u32, end: u32) -> &mut [T] {
    entries.get_mut(start as usize..end as usize).unwrap_or_else(|| broken())
}

/// Writes one entry.
#[inline(always)]
pub fn set<T: Scalar>(entries: &mut [T::Input], place: u32, value: T) {
    SliceMut(entries)[place as usize] = value.output();
}

/// Adds to one entry.
#[inline(always)]
pub fn accumulate<T: Scalar>(entries: &mut [T::Input], place: u32, value: T) {
    set(entries, place, T::input(Slice(entries)[place as usize]) + value);
}

/// The sum of the terms from `start` to `end`, of which there is at least one.
#[inline(always)]
pub fn sum<T: Number>(start: u32, end: u32, term: impl Fn(u32) -> T) -> T {
    (start..end).fold(T::exact(0.0), |total, index| total + term(index))
}

/// The product of the factors from `start` to `end`.
#[inline(always)]
pub fn product<T: Number>(start: u32, end: u32, factor: impl Fn(u32) -> T) -> T {
    (start..end).fold(T::exact(1.0), |total, index| total * factor(index))
}

/// Hands each term of a sum the derivative of the relation with respect to that term, which is `seed`.
#[inline(always)]
pub fn sum_slopes<T: Scalar>(start: u32, end: u32, seed: T, mut slopes: impl FnMut(u32, T)) {
    // A sum in a branch that is not taken has the seed zero, and its terms may be undefined.
    if !seed.is_zero() {
        (start..end).for_each(|index| slopes(index, seed));
    }
}

/// The same for a product of at most `LONGEST` factors: each gets `seed` times all the others.
#[inline(always)]
pub fn product_slopes<T: Scalar, const LONGEST: usize>(
    start: u32,
    end: u32,
    seed: T,
    factor: impl Fn(u32) -> T,
    mut slopes: impl FnMut(u32, T),
) {
    if seed.is_zero() {
        return;
    }
    let (mut earlier, mut running) = ([seed; LONGEST], seed);
    for (before, index) in earlier.iter_mut().zip(start..end) {
        (*before, running) = (running, running * factor(index));
    }
    let mut later = T::exact(1.0);
    for (before, index) in earlier.iter().zip(start..end).rev() {
        slopes(index, *before * later);
        later = later * factor(index);
    }
}
