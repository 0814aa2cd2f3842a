//! Certifying an approximate solution.

use core::fmt::{self, Display, Formatter};

use super::{Certifiable, Solvable, Solver, System};
use crate::arithmetic::Interval;
use crate::context::{HAS_HEAP, Settings, Status};
use crate::drive::{Error, check};
use crate::prove::nearby::Failure;
use crate::report::Solution;
use crate::system::Name;

/// Why [`Solver::certify`] proved nothing. It does not follow that the system has no solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Uncertified {
    /// The point, a parameter or an option is bad.
    Input(Error),
    /// An equation is undefined at the point.
    Undefined,
    /// The root near the point is outside the domain, or breaks an inequality.
    Infeasible,
    /// The root near the point is so close to a bound or an inequality that it may or may not keep it.
    Borderline,
    /// No proof was found.
    Unproved,
}

impl Display for Uncertified {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Input(error) => return error.fmt(f),
            Self::Undefined => "an equation is undefined at the point; start where all are defined",
            Self::Infeasible => "the root near the point is outside the domain, or breaks an inequality",
            Self::Borderline => {
                "the root near the point is too close to a bound or an inequality to tell whether it keeps it"
            }
            Self::Unproved => {
                "no solution could be proved near the point: it may be far from any, or near a multiple one; \
                 `within` searches a box around it"
            }
        })
    }
}

impl core::error::Error for Uncertified {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        if let Self::Input(error) = self { Some(error) } else { None }
    }
}

impl From<Error> for Uncertified {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// Checks that a point has a finite number for each variable.
#[inline]
fn check_point<S: Solvable>(system: &S, point: &[f64]) -> Result<(), Error> {
    let signature = S::signature_of(system.handle());
    if point.len() != signature.variables {
        return Err(Error::Dimension { given: point.len(), variables: signature.variables });
    }
    match point.iter().enumerate().find(|(_, value)| !value.is_finite()) {
        Some((variable, &value)) => Err(Error::Coordinate {
            name: Name::of(S::STATIC_SIGNATURE.map(|it| it.names), signature.names, variable),
            value,
        }),
        None => Ok(()),
    }
}

fn uncertified(failure: Failure) -> Uncertified {
    match failure {
        Failure::Undefined => Uncertified::Undefined,
        Failure::Infeasible => Uncertified::Infeasible,
        Failure::Borderline => Uncertified::Borderline,
        Failure::Unproved => Uncertified::Unproved,
    }
}

/// [`Solver::certify`] with the default options. Without a heap it makes no solver, which spares the call stack.
///
/// # Errors
///
/// As for [`Solver::certify`].
#[inline(always)]
pub fn certify<S: System>(system: &S, point: &[f64]) -> Result<Solution<S>, Uncertified> {
    if HAS_HEAP {
        return Solver::new(system).certify(point);
    }
    let mut root = S::array(Interval::EMPTY);
    certify_cheaply(system, point, root.as_mut())?;
    Ok(Solution::new(Status::Unique, root.as_ref()))
}

/// Writes to `root` a `Unique` box, by the cheap proof alone and with the default options.
#[inline(always)]
pub(super) fn certify_cheaply<S: System>(
    system: &S,
    point: &[f64],
    root: &mut [Interval],
) -> Result<(), Uncertified> {
    check(Some(S::SIGNATURE), system, &Settings::DEFAULT)?;
    check_point(system, point)?;
    system.prove_nearby(&Settings::DEFAULT, point, root).map_err(uncertified)
}

impl<S: Solvable> Solver<'_, S> {
    /// Proves and encloses the solution to which Newton's method leads from `point`, which has one number
    /// for each variable in the order of declaration. Nothing is searched, so nothing is said about other
    /// solutions, and the limits do not apply.
    ///
    /// A simple root of a square system is `Unique`. For a generated type, its proof takes a bounded amount
    /// of work, and with up to 20 variables and relations allocates nothing. Where that proof fails, and the feature `alloc` is on, costlier ones follow:
    /// a multiple root or a point on a curve is then `Exists`.
    ///
    /// # Errors
    ///
    /// If no solution could be proved, or the input is bad.
    pub fn certify(&self, point: impl AsRef<[f64]>) -> Result<Solution<S>, Uncertified> {
        let (point, (settings, backend)) = (point.as_ref(), self.checked()?);
        check_point(self.system, point)?;
        if self.backend.is_some() && !backend.is_available() {
            return Err(Error::Backend { backend }.into());
        }
        let mut root = S::filled(self.system.handle(), Interval::EMPTY);
        let proved = self.system.prove_nearby(&settings, point, root.as_mut());
        #[cfg(feature = "alloc")]
        {
            let is_narrow =
                |(variable, &x): (usize, &Interval)| x.sup() - x.inf() <= settings.enough_for(variable, x);
            if proved.is_err() || !root.as_ref().iter().enumerate().all(is_narrow) {
                let harder = self.certify_on_heap(&settings, backend, point);
                if proved.is_err()
                    || harder.as_ref().is_ok_and(|solution| solution.status() == Status::Unique)
                {
                    return harder;
                }
            }
        }
        proved
            .map(|()| Solution::of(self.system.handle(), Status::Unique, root.as_ref()))
            .map_err(uncertified)
    }

    /// The proofs for hard roots.
    #[cfg(feature = "alloc")]
    #[cold]
    fn certify_on_heap(
        &self,
        settings: &Settings<'_>,
        backend: crate::arithmetic::Backend,
        point: &[f64],
    ) -> Result<Solution<S>, Uncertified> {
        use crate::finish::certify::certify;
        use crate::strategy::{Engine, Recipe, with_engine};

        let mut prove = |engine: Engine<'_>| certify(engine, point);
        match with_engine(self.system, backend, Recipe::Allocating(self.options.method), settings, &mut prove)
        {
            None => Err(Error::Backend { backend }.into()),
            Some(Ok((status, intervals))) => Ok(Solution::of(self.system.handle(), status, &intervals)),
            Some(Err(failure)) => Err(uncertified(failure)),
        }
    }
}
