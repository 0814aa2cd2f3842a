//! The parts of a generated type that read the same for every system.
//!
//! Whatever a program may not need is `#[inline]` or generic, so that rustc generates it only on use.

/// A module of generated items, in which no name of the user's is in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! __module {
    ($name:ident; $($item:tt)*) => {
        mod $name {
            use ::core::prelude::v1::*;

            use $crate::__private as __newton;
            $($item)*
        }
    };
}

/// The traits of a struct with a field for each of `$names`. Deriving them costs time for every field.
#[doc(hidden)]
#[macro_export]
macro_rules! __fields {
    ($Fields:ident, $names:expr) => {
        #[allow(clippy::expl_impl_clone_on_copy)]
        impl<T: Copy> Clone for $Fields<T> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T: Copy> Copy for $Fields<T> {}

        impl<T: Copy + PartialEq> PartialEq for $Fields<T> {
            fn eq(&self, other: &Self) -> bool {
                $Fields::unnamed(self) == $Fields::unnamed(other)
            }
        }

        impl<T: Copy + ::core::fmt::Debug> ::core::fmt::Debug for $Fields<T> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::evaluate::debug_fields(
                    f,
                    ::core::stringify!($Fields),
                    $names,
                    &$Fields::unnamed(self),
                )
            }
        }
    };
}

/// Implements the traits and the public evaluators of `$System` by the generated module `$module`.
#[doc(hidden)]
#[macro_export]
macro_rules! __evaluators {
    ($System:ty, $module:ident, $parameter:ident, $N:literal, $M:literal, $ENTRIES:literal $(, $lets:ident)?) => {
        const _: () = {
            use $crate::__private::kernel::{Given, Inputs};
            use $crate::__private::{
                Bounds, Decorated, Element, Equations, Evaluators, Generalised, Gradients, Interval, Signature, Outlined,
                Relations, evaluate, kernel::Scalar,
            };
            // A constant of the user's would turn a binding of the same name into a pattern. A function
            // does not, and these hide any such constant.
            use $crate::__private::kernel::{
                broken as x, broken as entries, broken as index, broken as values, broken as fill,
                broken as variables, broken as given,
            };

            impl Relations for $System {
                #[inline]
                fn signature(&self) -> &Signature<'_> {
                    &$module::SIGNATURE
                }

                #[inline(always)]
                fn parameter(&self, index: usize) -> Interval {
                    $parameter(self, index)
                }

                #[inline]
                fn bounds(&self, index: usize) -> Bounds {
                    <Self as Evaluators>::bounds_with(self, index)
                }

                #[inline]
                fn value(&self, index: usize, x: &[Interval]) -> Decorated {
                    $module::relations::value::<Outlined, Self>(Inputs::new(self, x, $N), index as u32).0
                }

                #[inline]
                fn slopes(&self, index: usize, x: &[Interval], entries: &mut [Interval]) {
                    evaluate::slopes(&$module::SIGNATURE, index, entries, |entries| {
                        $module::relations::gradient::<Outlined, Self>(Inputs::new(self, x, $N), index as u32, entries);
                    });
                }
            }

            impl Gradients for $System {
                #[inline]
                fn range(&self, index: usize, x: &[Interval]) -> Interval {
                    $module::relations::value(Inputs::new(self, x, $N), index as u32)
                }

                #[inline]
                fn rough_range(&self, index: usize, x: &[Interval]) -> Interval {
                    evaluate::rough_range::<Self>(self, index, x)
                }

                #[inline]
                fn gradient(&self, index: usize, x: &[Interval], entries: &mut [Interval]) {
                    evaluate::gradient(&$module::SIGNATURE, index, entries, |entries| {
                        $module::relations::gradient::<Interval, Self>(Inputs::new(self, x, $N), index as u32, entries);
                    });
                }
            }

            impl Evaluators for $System {
                const ANGLES: &'static [u32] = $module::ANGLES;
                const EXACT_TEXT: &'static ::core::primitive::str = $module::EXACT_TEXT;

                #[inline(always)]
                fn value_with<T: Scalar>(given: &impl Relations, index: usize, x: &[T::Input]) -> T {
                    $module::relations::value(Inputs::new(given, x, $N), index as u32)
                }

                #[inline]
                fn values_with<T: Scalar>(given: &impl Relations, x: &[T::Input], values: &mut [T::Input]) {
                    $module::relations::values::<T, _>(Inputs::new(given, x, $N), values);
                }

                #[inline]
                fn gradients_with<T: Scalar>(given: &impl Relations, x: &[T::Input], entries: &mut [T::Input]) {
                    $module::relations::gradients::<T, _>(Inputs::new(given, x, $N), entries);
                }

                #[inline(always)]
                fn bounds_with(given: &impl Relations, index: usize) -> Bounds {
                    evaluate::look_up_bounds($module::BOUNDS, index, |index| {
                        $module::bounds::value::<Outlined, _>(Inputs::new(given, &[], 0), index).0
                    })
                }
            }

            impl Equations for $System {
                const SIGNATURE: &'static Signature<'static> = &$module::SIGNATURE;
                type Variables<T: Element> = $module::Variables<T>;
                type Array<T: Element> = [T; $N];
                type Residuals = [f64; $M];

                #[inline]
                fn residuals_at(&self, x: &[f64; $N]) -> [f64; $M] {
                    Self::residual(self, x)
                }

                #[inline]
                fn array<T: Element>(fill: T) -> [T; $N] {
                    [fill; $N]
                }

                #[inline]
                fn named<T: Element>(values: &[T]) -> $module::Variables<T> {
                    $module::Variables::named(values)
                }

                #[inline]
                fn unnamed<T: Element>(variables: &$module::Variables<T>) -> [T; $N] {
                    $module::Variables::unnamed(variables)
                }

                #[inline]
                fn value_given(values: &[Interval], index: usize, x: &[Interval]) -> Decorated {
                    $module::relations::value::<Outlined, Given<'_>>(Inputs::new(&Given(values), x, $N), index as u32).0
                }
            }

            $(impl $crate::__private::HasLets for $System {
                #[doc = ::core::concat!("What `", ::core::stringify!($lets), "` gives.")]
                type Lets = $module::Lets<Interval>;
            })?

            impl $System {
                /// Encloses each relation's `lhs - rhs` on the box `x`, by interval arithmetic on it as
                /// written. The range is empty where the relation is defined nowhere on the box.
                #[inline]
                #[must_use]
                pub fn natural(&self, x: &[Interval; $N]) -> [Interval; $M] {
                    ::core::array::from_fn(|index| Gradients::range(self, index, x))
                }

                /// Encloses each relation's `lhs - rhs` on the box `x`, by the mean value theorem around
                /// its midpoint. A relation that may have a gap or a jump there gets its natural range.
                #[inline]
                #[must_use]
                pub fn taylor(&self, x: &[Interval; $N]) -> [Interval; $M] {
                    let mut values = [Interval::EMPTY; $M];
                    evaluate::taylor(self, x, [&mut { *x }, &mut { *x }], &mut values);
                    values
                }

                /// Each relation's `lhs - rhs` at the point `x`, in floating point.
                #[inline]
                #[must_use]
                pub fn residual(&self, x: &[f64; $N]) -> [f64; $M] {
                    let mut values = [0.0; $M];
                    $module::relations::values::<f64, Self>(Inputs::new(self, x, $N), &mut values);
                    values
                }

                /// Encloses the derivatives on the box `x`, in the order of [`pattern`](Self::pattern).
                /// At a kink or at the edge of a domain, that is each slope that exists from one side.
                ///
                /// # Panics
                ///
                /// If `entries` is shorter than the pattern.
                #[inline]
                #[track_caller]
                pub fn jacobian(&self, x: &[Interval; $N], entries: &mut [Interval]) {
                    let entries = evaluate::jacobian_entries::<_, $ENTRIES>(entries);
                    evaluate::jacobian(&$module::SIGNATURE, entries, |index, entries| {
                        $module::relations::gradient::<Generalised, Self>(Inputs::new(self, x, $N), index as u32, entries);
                    });
                }

                /// The derivatives at the point `x` in floating point, in the order of
                /// [`pattern`](Self::pattern).
                ///
                /// # Panics
                ///
                /// If `entries` is shorter than the pattern.
                #[inline]
                #[track_caller]
                pub fn jacobian_at(&self, x: &[f64; $N], entries: &mut [f64]) {
                    let entries = evaluate::jacobian_entries::<_, $ENTRIES>(entries);
                    $module::relations::gradients::<f64, Self>(Inputs::new(self, x, $N), entries);
                }

                /// The derivatives at the point `x` in floating point, with a row for each relation.
                /// `nalgebra::SMatrix::from_row_slice(rows.as_flattened())` and `ndarray::arr2(&rows)`
                /// convert them.
                #[inline]
                #[must_use]
                pub fn jacobian_rows(&self, x: &[f64; $N]) -> [[f64; $N]; $M] {
                    let mut entries = [0.0; $ENTRIES];
                    self.jacobian_at(x, &mut entries);
                    evaluate::scatter(self.pattern(), &entries)
                }

                /// Each `(relation, variable)` in which the variable occurs, row by row.
                #[inline]
                #[must_use]
                pub fn pattern(&self) -> &'static [(u32, u32)] {
                    $module::SIGNATURE.pattern
                }

                $(
                    /// Encloses each `let` outside a block, for the variables of a solution or of any box.
                    /// One that is defined nowhere on the box is empty.
                    #[inline]
                    #[must_use]
                    pub fn $lets(&self, variables: &$module::Variables<Interval>) -> $module::Lets<Interval> {
                        $module::Lets::of(self, variables)
                    }
                )?
            }
        };
    };
}
