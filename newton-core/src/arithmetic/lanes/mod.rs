//! Interval arithmetic on several boxes at once, one in each lane of a vector.
//!
//! Algorithms are written once over [`Lanes`], and [`dispatch`] picks the back end.

mod arithmetic;
pub mod backend;
mod calls;
mod elementary;
mod intervals;
pub mod inverse;

pub use super::vector::{Floats, Mask, Portable};

pub use backend::{Backend, Job, dispatch};
pub use backend::{MOST_LANES, define_dispatch, for_each_back_end};
pub use intervals::Intervals;

type Pair<L> = (Intervals<L>, Intervals<L>);

/// The vector type of a back end: floats that also round upward.
///
/// The methods become single instructions only inside [`enter`](Self::enter), and only if every
/// function and closure on the way there is `#[inline(always)]`.
pub trait Lanes: bytemuck::Pod + Floats + Send + Sync + calls::Calls {
    /// The number of lanes.
    const WIDTH: usize;
    /// The back end that this type belongs to.
    const BACKEND: Backend;
    /// Whether rounding upward costs little more than rounding to nearest. If not, it pays to round once after
    /// several products.
    const DIRECTED: bool;

    /// Runs `work` in a function of its own that has the back end's target features. Write
    /// `L::enter(#[inline(always)] || …)`.
    fn enter<R>(work: impl FnOnce() -> R) -> R;

    /// The lanes.
    #[inline(always)]
    fn lanes(&self) -> &[f64] {
        Self::flatten(core::slice::from_ref(self))
    }

    /// The lanes, to write to.
    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [f64] {
        Self::flatten_mut(core::slice::from_mut(self))
    }

    /// The lanes of each vector in turn.
    #[inline(always)]
    fn flatten(all: &[Self]) -> &[f64] {
        bytemuck::must_cast_slice(all)
    }

    /// The lanes of each vector in turn, to write to.
    #[inline(always)]
    fn flatten_mut(all: &mut [Self]) -> &mut [f64] {
        bytemuck::must_cast_slice_mut(all)
    }

    /// The greatest lane. A NaN may or may not be passed over.
    fn greatest(self) -> f64;
    /// The sum of the lanes, in an order that the back end fixes.
    fn total(self) -> f64;

    /// At least the exact sum, and at most two ulps above it. Zero stays zero, and finite operands
    /// never give `-inf`.
    fn add_up(self, other: Self) -> Self;
    /// The same for the product. Zero times infinity may be zero, `+inf` or NaN.
    fn mul_up(self, other: Self) -> Self;
    /// The same for the quotient, which may also be too high by the least normal float.
    fn div_up(self, other: Self) -> Self;
    /// At least the square root.
    fn sqrt_up(self) -> Self;
    /// At most the square root.
    fn sqrt_down(self) -> Self;
    /// Zero in place of NaN.
    fn zero_if_nan(self) -> Self;
}
