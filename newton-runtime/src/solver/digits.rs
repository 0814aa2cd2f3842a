//! The digits of a root past those of a float.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use newton_symbolic::precise::{self, Obstacle};
use newton_symbolic::system::System;

use super::{Solvable, Solver};
use crate::arithmetic::Interval;
use crate::context::{Meter, Status};
use crate::drive::Error;
use crate::drive::tasks::{Limit, State};
use crate::report::Solution;
use crate::system::Relations;

/// Why [`Solver::digits`] has no digits to give.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum NoDigits {
    /// A parameter or an option is bad.
    Input(Error),
    /// The box is not `Unique`, or its root is not simple, or lies on a kink or a seam.
    Singular,
    /// A parameter is an interval that is too wide for so many places.
    Parameter,
    /// The system is not square, or has over 64 variables or 20,000 operations, or a gamma or Bessel function.
    Unsupported,
    /// The time limit, the limit on work or the flag has stopped it.
    Stopped(Limit),
}

impl Display for NoDigits {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Input(error) => return Display::fmt(error, f),
            Self::Singular => "the box is not known to hold one simple root, at which the equations are smooth",
            Self::Parameter => "a parameter is known only as an interval; write it as a `const`, which is exact",
            Self::Unsupported => {
                "that takes a square system of at most 64 variables and 20,000 operations, with no gamma or Bessel \
                 function"
            }
            Self::Stopped(_) => "a limit has stopped the work",
        })
    }
}

impl core::error::Error for NoDigits {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        if let Self::Input(error) = self { Some(error) } else { None }
    }
}

impl<S: Solvable> Solver<'_, S> {
    /// The coordinates of a `Unique` solution of this system as decimals with so many places, in the order of declaration.
    /// Each is proved to be off by less than 0.51 of a unit in its last place. The limits on time and work apply.
    ///
    /// ```
    /// let system = newton::system! { var x in [0, 9]; x^2 == 2; };
    /// let digits = system.solver().digits(&system.solve().solutions()[0], 30).unwrap();
    /// assert_eq!(digits, ["1.414213562373095048801688724210"]);
    /// ```
    ///
    /// # Errors
    ///
    /// If the root is not simple, or the system is not exact to so many places.
    pub fn digits(&self, solution: &Solution<S>, places: u16) -> Result<Vec<String>, NoDigits> {
        self.checked().map_err(NoDigits::Input)?;
        self.options.check_clock().map_err(NoDigits::Input)?;
        if solution.status() != Status::Unique {
            return Err(NoDigits::Singular);
        }
        digits(self.system, self.system.exact_text(), &self.options, (solution.intervals(), places))
    }
}

fn digits(
    relations: &dyn Relations,
    text: &str,
    options: &super::Options<'_>,
    (root, places): (&[Interval], u16),
) -> Result<Vec<String>, NoDigits> {
    let system = System::read(text, relations).filter(|_| root.len() == relations.signature().variables);
    let (system, limits) =
        (system.ok_or(NoDigits::Unsupported)?, options.limits(&State::of_tasks(0, []), options.clock()));
    let must_stop = || limits.interruption().is_some();
    match precise::digits(&system, root, places.into(), &mut Meter::new(limits.work, Some(&must_stop))) {
        Ok(Ok(digits)) => Ok(digits),
        Ok(Err(Obstacle::Singular)) => Err(NoDigits::Singular),
        Ok(Err(Obstacle::Parameter)) => Err(NoDigits::Parameter),
        Ok(Err(Obstacle::Unsupported)) => Err(NoDigits::Unsupported),
        Err(_) => Err(NoDigits::Stopped(limits.interruption().unwrap_or(Limit::Work))),
    }
}
