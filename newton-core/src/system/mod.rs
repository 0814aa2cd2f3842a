//! A system as it was written: what the engine may ask of the code that `system!` generates.
//!
//! The three traits are layered by who links them. Every program links [`Relations`]; only the papers'
//! strategies and the public evaluators link [`Gradients`]; [`Equations`] adds what is known statically.

mod approximate;
mod complex;
pub mod distributed;
pub mod evaluate;
pub mod factorable;
mod generalised;
pub mod kernel;
mod meter;
mod name;
mod naming;
pub mod network;
mod outlined;
mod segment;
mod signature;
mod status;
pub mod tape;

use core::fmt::Debug;

use crate::arithmetic::{Decorated, Interval};
pub use approximate::Approximate;
pub use complex::Complex;
pub use distributed::Expanded;
pub use generalised::Generalised;
pub use meter::{Interrupted, Meter};
pub use name::Label;
pub use name::Name;
pub use naming::{HasLets, Naming};
pub use outlined::Outlined;
pub use segment::Evaluators;
pub use segment::Segment;
pub use signature::{Bounds, Declaration, Kinds, Sense, Signature};
pub use status::Status;
pub use tape::Recorded;

/// The relations of a system, each as `lhs - rhs`. No method panics or allocates.
pub trait Relations: Sync {
    /// The sizes, names and sparsity.
    fn signature(&self) -> &Signature<'_>;

    /// One element of the parameters. An `f64` comes unchecked as `raw(p, p)`, even if it is NaN.
    fn parameter(&self, index: usize) -> Interval;

    /// The declared bounds of one variable.
    fn bounds(&self, variable: usize) -> Bounds;

    /// The natural extension of one relation on the box `x`, with its definedness and continuity there.
    fn value(&self, relation: usize, x: &[Interval]) -> Decorated;

    /// Like [`Gradients::gradient`], for the proofs that need a heap. The whole line is always a right
    /// answer, and is that of a build without one, which so links no gradients.
    fn slopes(&self, _relation: usize, _x: &[Interval], entries: &mut [Interval]) {
        entries.fill(Interval::ENTIRE);
    }
}

/// The derivatives of a system's relations.
pub trait Gradients: Relations {
    /// The natural extension of one relation on the box `x`: empty if it is defined nowhere there.
    fn range(&self, relation: usize, x: &[Interval]) -> Interval;

    /// The same, or a few floats wider where that is cheaper.
    fn rough_range(&self, relation: usize, x: &[Interval]) -> Interval {
        self.range(relation, x)
    }

    /// Writes one relation's row of [`Signature::pattern`] to the start of `entries`. No entry is empty.
    ///
    /// If the relation is continuous on the whole of `x`, its difference between any two points of `x` is a
    /// choice of these entries times the difference of the points. They say nothing of a step that leaves
    /// `x`: along a side of no width, an entry need not hold the derivative. [`Generalised`] does that.
    fn gradient(&self, relation: usize, x: &[Interval], entries: &mut [Interval]);
}

/// What a generated type holds for each variable: an `Interval` or an `f64`.
pub trait Element: Copy + Debug + PartialEq + Send + Sync + 'static {}

impl<T: Copy + Debug + PartialEq + Send + Sync + 'static> Element for T {}

/// A type that `system!` generated.
pub trait Equations: Gradients {
    /// The sizes, names and sparsity.
    const SIGNATURE: &'static Signature<'static>;

    /// A struct with a public field for each declared variable.
    type Variables<T: Element>: Element;

    /// `[T; N]`, for `N` variables.
    type Array<T: Element>: Element + AsRef<[T]> + AsMut<[T]>;

    /// `[f64; M]`, for `M` relations.
    type Residuals: Element + AsRef<[f64]>;

    /// Each relation's `lhs - rhs` at a point, in floating point.
    fn residuals_at(&self, x: &Self::Array<f64>) -> Self::Residuals;

    /// An array that holds `fill` for every variable.
    fn array<T: Element>(fill: T) -> Self::Array<T>;

    /// Names `values`, which holds one element for each variable in the order of declaration.
    fn named<T: Element>(values: &[T]) -> Self::Variables<T>;

    /// The inverse of [`named`](Self::named).
    fn unnamed<T: Element>(variables: &Self::Variables<T>) -> Self::Array<T>;

    /// [`Relations::value`] with no value of the type, which a report does not hold.
    fn value_given(parameters: &[Interval], relation: usize, x: &[Interval]) -> Decorated;
}

/// The type of a family's parameter number `INDEX`, where its shape depends on the size in a way that a
/// const generic cannot spell, as in `param a[2 * N];`.
pub trait Field<const INDEX: usize> {
    /// An array of `f64` or of `Interval`.
    type Type: Element;
}
