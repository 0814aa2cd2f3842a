//! What a generated type has if its system has an objective.

/// Implements the objective of `$System` by the generated module `$module`.
#[doc(hidden)]
#[macro_export]
macro_rules! __objective {
    ($System:ty, $module:ident, $N:literal) => {
        const _: () = {
            use $crate::__private::factorable::{Factorable, Objective};
            // As in `__evaluators`, the function hides any constant of the user's that is named `x`.
            use $crate::__private::kernel::{Inputs, broken as x};
            use $crate::__private::{Decorated, Interval, Outlined};

            impl Objective for $System {
                #[inline]
                fn factorable(&self) -> ::core::option::Option<Factorable<'_>> {
                    ::core::option::Option::Some($module::TABLES)
                }

                #[inline]
                fn factorable_with_slack(&self) -> ::core::option::Option<Factorable<'_>> {
                    ::core::option::Option::Some($module::WITH_SLACK)
                }

                #[inline]
                fn cost(&self, x: &[Interval]) -> Decorated {
                    $module::cost::value::<Outlined, Self>(Inputs::new(self, x, $N), 0).0
                }
            }

            $crate::__private::optimize_method!($System);
        };
    };
}

/// The method `optimize`, which needs an allocator. Other systems lack it, so that it hides no method of a user's.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __optimize_method {
    ($System:ty) => {
        #[allow(dead_code)]
        impl $System {
            /// Encloses the optimum of the objective, with the default options.
            ///
            /// # Panics
            ///
            /// If a parameter is not one finite number, or makes a variable's bounds reversed or undefined.
            #[inline]
            #[track_caller]
            pub fn optimize(&self) -> $crate::Optimum<Self> {
                self.solver().optimize()
            }
        }
    };
}

/// There is none without an allocator.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __optimize_method {
    ($System:ty) => {};
}
