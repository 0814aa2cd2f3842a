//! The names by which code speaks of any system.

use super::Solver;
use crate::arithmetic::Interval;
use crate::context::Settings;
use crate::drive::workspace::{Words, WorkspaceSizes};
use crate::prove::nearby::{self, Failure, Prover, ShapeOf};
use crate::system::factorable::Objective;
use crate::system::network::{Compiled, Tabled};
use crate::system::{Equations, Evaluators, Expanded, HasLets, Naming};

/// The methods that generic code has for any system. A generated type and a model also have them as their own.
macro_rules! methods {
    () => {
        /// A solver for this system, on which to set options.
        fn solver(&self) -> Solver<'_, Self>
        where
            Self: Sized,
        {
            Solver::new(self)
        }

        /// Finds every solution in the domain, with the default options.
        ///
        /// # Panics
        ///
        /// With the words of the error of [`Solver::try_solve`].
        #[cfg(feature = "alloc")]
        #[track_caller]
        fn solve(&self) -> crate::report::Report<Self>
        where
            Self: Sized,
        {
            Solver::new(self).solve()
        }
    };
}

/// A type that `system!` generated. Use it as a bound, to write code for any such system.
///
/// Only the macro implements it. Its supertraits are internal, and their items may change in any release.
///
/// ```
/// fn worst_residual<S: newton::System>(system: &S) -> f64 {
///     let residuals = system.solve().iter().map(|root| system.residual(root.point())).collect::<Vec<_>>();
///     residuals.iter().flat_map(|all| all.as_ref()).fold(0.0, |most, each| each.abs().max(most))
/// }
/// assert!(worst_residual(&newton::system! { var x in [-9, 9]; x^2 == 2; }) < 1e-7);
/// ```
pub trait System: Equations + Evaluators + Expanded + Tabled + WorkspaceSizes + Objective {
    methods!();

    /// Each relation's `lhs - rhs` at a point, in floating point, as an array.
    ///
    /// # Panics
    ///
    /// Unless `x` has one number for each variable.
    #[track_caller]
    fn residual(&self, x: impl AsRef<[f64]>) -> Self::Residuals {
        let mut point = Self::array(0.0);
        assert_eq!(x.as_ref().len(), point.as_ref().len(), "a point has one number for each variable");
        point.as_mut().copy_from_slice(x.as_ref());
        self.residuals_at(&point)
    }
}

impl<S: Equations + Evaluators + Expanded + Tabled + WorkspaceSizes + Objective> System for S {}

/// A [`System`] or a `Model`. Use it as a bound, to write one function for both, and to name a [`Solver`] or a result.
///
/// Its supertraits are internal, and their items may change in any release.
///
/// ```
/// fn least_first<S: newton::Solvable>(system: &S) -> Option<f64> {
///     let report: newton::Report<S> = system.solver().threads(1).solve();
///     report.proved().map(|root| root.intervals()[0].mid()).reduce(f64::min)
/// }
/// assert_eq!(least_first(&newton::system! { var x in [-9, 9]; x^2 == 4; }).map(f64::round), Some(-2.0));
/// ```
pub trait Solvable: Naming + Expanded + Compiled + Objective + Certifiable {
    methods!();
}

impl<S: Naming + Expanded + Compiled + Objective + Certifiable> Solvable for S {}

/// A value for each variable of `S`, by name: what `mid` gives. For a generated type it is a struct with a public field
/// for each variable, and for a `Model` it is a `Named`.
///
/// ```
/// newton::system! { struct Root { var x in [0, 9]; x^2 == 4; } }
/// let middle: newton::Variables<Root> = Root.solve().solutions()[0].mid();
/// assert_eq!(middle.x.round(), 2.0);
/// ```
pub type Variables<S, T = f64> = <S as Naming>::Fields<T>;

/// An enclosure of each `let` of `S`, by name: what `lets` gives. It is a struct or a `Named`, as [`Variables`] is.
///
/// ```
/// newton::system! { struct Root { var x in [0, 9]; let cube = x^3; x^2 == 4; } }
/// let lets: newton::Lets<Root> = Root.lets(&Root.solve().solutions()[0]);
/// assert!(lets.cube.contains(8.0));
/// ```
pub type Lets<S> = <S as HasLets>::Lets;

/// Calls `user` with a prover, whose memory is on the call stack unless it is large and there is a heap.
#[inline(always)]
pub(super) fn with_prover<S: System, R>(user: impl FnOnce(&mut Prover<'_, ShapeOf<S>>) -> R) -> R {
    #[cfg(feature = "alloc")]
    if const { nearby::stack_words(S::SIGNATURE) == 0 } {
        return user(&mut Prover::new(&mut alloc::vec![0; nearby::words(S::SIGNATURE)]));
    }
    user(&mut Prover::new(S::Proof::flatten_mut(&mut [S::Proof::ZERO])))
}

/// A system on which [`Solver::certify`] may try the cheap proof.
#[doc(hidden)]
pub trait Certifiable {
    /// Writes to `root` a `Unique` box near a point, by the cheap proof alone.
    ///
    /// # Errors
    ///
    /// If that proof fails. Only generated types have it.
    fn prove_nearby(&self, _: &Settings<'_>, _point: &[f64], _root: &mut [Interval]) -> Result<(), Failure> {
        Err(Failure::Unproved)
    }
}

impl<S: System> Certifiable for S {
    #[inline(never)]
    fn prove_nearby(
        &self,
        settings: &Settings<'_>,
        point: &[f64],
        root: &mut [Interval],
    ) -> Result<(), Failure> {
        if const { nearby::words(S::SIGNATURE) == 0 } {
            return Err(Failure::Unproved);
        }
        with_prover(|prover| prover.certify(self, settings, point, root))
    }
}
