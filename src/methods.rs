//! The methods for solving that every generated type has.

/// Adds the inherent methods for solving to one generated type.
#[doc(hidden)]
#[macro_export]
macro_rules! __solver_methods {
    ($visibility:vis, $system:ty) => {
        #[allow(dead_code)]
        impl $system {
            /// A solver for this system, on which to set options.
            #[inline]
            $visibility fn solver(&self) -> $crate::Solver<'_, Self> {
                $crate::Solver::new(self)
            }

            /// Finds every solution in the domain with the default options and no allocation, and calls
            /// `each` with each box.
            ///
            /// # Errors
            ///
            /// If a parameter is not finite, or makes a variable's bounds reversed or undefined.
            #[inline]
            $visibility fn solve_in<const __BOXES: ::core::primitive::usize, __Flow: $crate::Flow>(
                &self,
                workspace: &mut $crate::Workspace<Self, __BOXES>,
                each: impl ::core::ops::FnMut(&$crate::Solution<Self>) -> __Flow,
            ) -> ::core::result::Result<$crate::Outcome, $crate::Error> {
                self.solver().solve_in(workspace, each)
            }

            /// Proves and encloses the solution near an approximate one, with the default options.
            ///
            /// # Errors
            ///
            /// If no solution could be proved, or the point or a parameter is bad.
            #[inline]
            $visibility fn certify(
                &self,
                point: impl ::core::convert::AsRef<[::core::primitive::f64]>,
            ) -> ::core::result::Result<$crate::Solution<Self>, $crate::Uncertified> {
                $crate::__private::certify(self, point.as_ref())
            }

            $crate::__heap_methods!($visibility);
        }

        impl $crate::__private::WorkspaceSizes for $system {
            type Scratch = [::core::primitive::u64;
                $crate::__private::scratch_words(<$system as $crate::__private::network::Tabled>::NETWORK)];
            type Row = [::core::primitive::u64;
                $crate::__private::row_words(<$system as $crate::__private::network::Tabled>::NETWORK)];
            type Proof = [::core::primitive::u64;
                $crate::__private::proof_words(<$system as $crate::__private::Equations>::SIGNATURE)];
        }
    };
}

/// The methods that need an allocator. The feature is this crate's, so the choice cannot be in their text.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __heap_methods {
    ($visibility:vis) => {
        /// Finds every solution in the domain, with the default options.
        ///
        /// # Panics
        ///
        /// If a parameter is not finite, or makes a variable's bounds reversed or undefined.
        #[inline]
        #[track_caller]
        $visibility fn solve(&self) -> $crate::Report<Self> {
            self.solver().solve()
        }

        /// Finds every solution in the domain, with the default options.
        ///
        /// # Errors
        ///
        /// If a parameter is not finite, or makes a variable's bounds reversed or undefined.
        #[inline]
        $visibility fn try_solve(&self) -> ::core::result::Result<$crate::Report<Self>, $crate::Error> {
            self.solver().try_solve()
        }
    };
}

/// There are none without an allocator.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __heap_methods {
    ($visibility:vis) => {};
}
