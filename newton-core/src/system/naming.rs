//! How a system's results name their variables: by a generated type, or by a model that was read at run time.

use core::fmt::Debug;

use super::{Element, Equations, Signature};
use crate::arithmetic::{Decorated, Interval};

/// What a solver and its results need of a system, besides its relations.
///
/// It is no supertrait of `System`, so that code for any `System` still sees the generated types behind it.
pub trait Naming {
    /// The signature, if it lasts as long as the program.
    const STATIC_SIGNATURE: Option<&'static Signature<'static>>;

    /// What a result keeps of its system. For a generated type, that is nothing.
    type Handle: Clone + Send + Sync + 'static;

    /// A value for each variable, by name.
    type Fields<T: Element>: Clone + Debug + PartialEq;

    /// A value for each variable, in the order of declaration.
    type Values<T: Element>: Clone + Debug + PartialEq + AsRef<[T]> + AsMut<[T]>;

    /// The handle of this system.
    fn handle(&self) -> &Self::Handle;

    /// The sizes, names and sparsity.
    fn signature_of(handle: &Self::Handle) -> &Signature<'_>;

    /// `fill` for every variable.
    fn filled<T: Element>(handle: &Self::Handle, fill: T) -> Self::Values<T>;

    /// Names `values`, which holds one element for each variable.
    fn fields<T: Element>(handle: &Self::Handle, values: &[T]) -> Self::Fields<T>;

    /// The inverse of [`fields`](Self::fields).
    fn values<T: Element>(fields: &Self::Fields<T>) -> Self::Values<T>;

    /// [`Relations::value`](super::Relations::value), for the given parameters.
    fn value_for(
        handle: &Self::Handle,
        parameters: &[Interval],
        relation: usize,
        x: &[Interval],
    ) -> Decorated;
}

/// A system with a `let` outside any block.
pub trait HasLets {
    /// An enclosure of each, by name.
    type Lets;
}

impl<S: Equations> Naming for S {
    const STATIC_SIGNATURE: Option<&'static Signature<'static>> = Some(S::SIGNATURE);

    type Handle = ();
    type Fields<T: Element> = S::Variables<T>;
    type Values<T: Element> = S::Array<T>;

    #[inline(always)]
    fn handle(&self) -> &() {
        &()
    }

    #[inline(always)]
    fn signature_of((): &()) -> &Signature<'_> {
        S::SIGNATURE
    }

    #[inline(always)]
    fn filled<T: Element>((): &(), fill: T) -> S::Array<T> {
        S::array(fill)
    }

    #[inline(always)]
    fn fields<T: Element>((): &(), values: &[T]) -> S::Variables<T> {
        S::named(values)
    }

    #[inline(always)]
    fn values<T: Element>(fields: &S::Variables<T>) -> S::Array<T> {
        S::unnamed(fields)
    }

    fn value_for((): &(), parameters: &[Interval], relation: usize, x: &[Interval]) -> Decorated {
        S::value_given(parameters, relation, x)
    }
}
