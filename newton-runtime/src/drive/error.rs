//! What can be wrong with a search before it begins.

use core::fmt::{self, Display, Formatter};

use crate::arithmetic::Backend;
use crate::context::{HAS_HEAP, Settings};
#[cfg(feature = "alloc")]
use crate::drive::checkpoint::CheckpointError;
use crate::system::{Name, Relations, Signature};

/// A parameter or an option with which no search can begin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is NaN, infinite, or an empty interval.
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: Name,
        /// Its value; NaN for an empty interval.
        value: f64,
    },
    /// A model's parameter has no value.
    #[cfg(feature = "model")]
    #[non_exhaustive]
    Unset {
        /// The parameter.
        name: Name,
    },
    /// A variable's lower bound is above its upper bound.
    #[non_exhaustive]
    ReversedBounds {
        /// The variable.
        name: Name,
        /// Its lower bound.
        lower: f64,
        /// Its upper bound.
        upper: f64,
    },
    /// A variable's bound is undefined for these parameters.
    #[non_exhaustive]
    UndefinedBound {
        /// The variable.
        name: Name,
    },
    /// A tolerance is not positive.
    #[non_exhaustive]
    Tolerance {
        /// The variable, if it is that of one alone.
        name: Option<Name>,
        /// The tolerance.
        value: f64,
    },
    /// The relative tolerance is not from 0 up to 1.
    #[non_exhaustive]
    RelativeTolerance {
        /// The relative tolerance.
        value: f64,
    },
    /// A box or a point does not have one entry for each variable.
    #[non_exhaustive]
    Dimension {
        /// How many entries it has.
        given: usize,
        /// How many variables there are, element by element.
        variables: usize,
    },
    /// A coordinate of a point is NaN or infinite.
    #[non_exhaustive]
    Coordinate {
        /// The variable.
        name: Name,
        /// Its value.
        value: f64,
    },
    /// The workspace holds no search with these parameters and this domain.
    OtherSearch,
    /// The improvement factor is not between 0 and 1.
    #[non_exhaustive]
    ImprovementFactor {
        /// The factor.
        value: f64,
    },
    /// This processor, or this build, lacks the back end that was asked for.
    #[non_exhaustive]
    Backend {
        /// The back end.
        backend: Backend,
    },
    /// There is a time limit, on a platform that cannot tell the time.
    NoClock,
    /// `optimize` was called on a system that has no objective.
    #[cfg(feature = "alloc")]
    NoObjective,
    /// The gap of an optimisation is negative or NaN.
    #[cfg(feature = "alloc")]
    #[non_exhaustive]
    Gap {
        /// The gap.
        value: f64,
    },
    /// The slack of the equations is negative, infinite or NaN.
    #[cfg(feature = "alloc")]
    #[non_exhaustive]
    EquationSlack {
        /// The slack.
        value: f64,
    },
    /// `optimize` was called with an interval parameter that is wider than rounding.
    #[cfg(feature = "alloc")]
    #[non_exhaustive]
    WideParameter {
        /// The parameter.
        name: Name,
    },
    /// `optimize` was called with an option that only `solve` can follow.
    #[cfg(feature = "alloc")]
    #[non_exhaustive]
    NotForOptimize {
        /// The name of the option's method.
        option: &'static str,
    },
    /// The report that was to be resumed is of another search.
    #[cfg(feature = "alloc")]
    #[non_exhaustive]
    Resume {
        /// How it differs.
        cause: CheckpointError,
    },
    /// The checkpoint file cannot be used. It is left as it is.
    #[cfg(feature = "std")]
    #[non_exhaustive]
    Checkpoint {
        /// The file.
        path: std::path::PathBuf,
        /// What is wrong with it.
        cause: CheckpointError,
    },
    /// The system has no variable of this name.
    #[cfg(feature = "plot")]
    #[non_exhaustive]
    Variable {
        /// The name.
        name: alloc::string::String,
        /// Some of those that it has.
        examples: alloc::vec::Vec<Name>,
    },
    /// The ranks of a cluster cannot search together.
    #[cfg(feature = "mpi")]
    #[non_exhaustive]
    Cluster {
        /// Why not.
        cause: &'static str,
    },
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter { name, value } => {
                write!(
                    f,
                    "the parameter `{name}` is {value}; it must be a finite number, or an interval that is not empty"
                )
            }
            #[cfg(feature = "model")]
            Self::Unset { name } => write!(f, "the parameter `{name}` has no value; give it one with `set`"),
            Self::ReversedBounds { name, lower, upper } => {
                write!(
                    f,
                    "the bounds of `{name}` are reversed: the lower, {lower}, is above the upper, {upper}"
                )
            }
            Self::UndefinedBound { name } => {
                write!(f, "a bound of `{name}` is undefined for these parameters")
            }
            Self::Tolerance { name: Some(name), value } => {
                write!(f, "the tolerance of `{name}` is {value}; it must be positive")
            }
            Self::Tolerance { name: None, value } => {
                write!(f, "the tolerance is {value}; it must be positive")
            }
            Self::RelativeTolerance { value } => {
                write!(f, "the relative tolerance is {value}; it must be at least 0 and below 1")
            }
            Self::Dimension { given, variables } => {
                write!(f, "a box or a point needs one entry for each variable: {variables}, not {given}")
            }
            Self::Coordinate { name, value } => {
                write!(f, "the point's `{name}` is {value}; it must be a finite number")
            }
            Self::OtherSearch => f.write_str(
                "the workspace holds no search with these parameters and this domain; begin one with `start_in`",
            ),
            Self::ImprovementFactor { value } => {
                write!(
                    f,
                    "the improvement factor is {value}; it must be above 0 and below 1, such as 0.1 for 10%"
                )
            }
            Self::NoClock => f.write_str("this platform has no clock for `time_limit`; use `work_limit`"),
    #[cfg(feature = "alloc")]
Self::NoObjective => f.write_str("the system has no objective; write `minimize …;` or `maximize …;` in it"),
    #[cfg(feature = "alloc")]
Self::Gap { value } => write!(f, "the gap is {value}; it must be at least 0"),
    #[cfg(feature = "alloc")]
Self::EquationSlack { value } => write!(f, "the slack of the equations is {value}; it must be finite and at least 0"),
    #[cfg(feature = "alloc")]
Self::WideParameter { name } => write!(f, "the parameter `{name}` is a wide interval, so there is no one optimum; make it a variable"),
    #[cfg(feature = "alloc")]
Self::NotForOptimize { option } => write!(f, "`optimize` cannot follow the option `{option}`; leave it out"),
    #[cfg(feature = "alloc")]
            Self::Resume { cause } => write!(f, "the report cannot be resumed: {cause}"),
            #[cfg(feature = "std")]
            Self::Checkpoint { path, cause } => {
                write!(f, "the checkpoint `{}` cannot be used: {cause}", path.display())
            }
            #[cfg(feature = "plot")]
            Self::Variable { name, examples } => {
                write!(f, "the system has no variable `{name}`; write a name as a report prints it")?;
                let before = |k| if k == 0 { ", such as" } else { " or" };
                examples
                    .iter()
                    .enumerate()
                    .try_for_each(|(k, example)| write!(f, "{} `{example}`", before(k)))
            }
            #[cfg(feature = "mpi")]
            Self::Cluster { cause } => write!(f, "the cluster cannot search: {cause}"),
            Self::Backend { backend } => {
                write!(
                    f,
                    "the {backend} back end is not available here; `Backend::available()` lists those that are"
                )
            }
        }
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            #[cfg(feature = "alloc")]
            Self::Resume { cause } => Some(cause),
            #[cfg(feature = "std")]
            Self::Checkpoint { cause, .. } => Some(cause),
            _ => None,
        }
    }
}

/// Checks the parameters, the bounds and the tolerances. `of_type` is the signature of a generated type.
pub(crate) fn check(
    of_type: Option<&'static Signature<'static>>,
    system: &dyn Relations,
    settings: &Settings<'_>,
) -> Result<(), Error> {
    let signature = of_type.unwrap_or_else(|| system.signature());
    let is_positive = |tolerance: f64| tolerance > 0.0;
    if !is_positive(settings.tolerance) {
        return Err(Error::Tolerance { name: None, value: settings.tolerance });
    } else if !(0.0..1.0).contains(&settings.relative_tolerance) {
        return Err(Error::RelativeTolerance { value: settings.relative_tolerance });
    }
    if HAS_HEAP && !(0.0 < settings.improvement && settings.improvement < 1.0) {
        return Err(Error::ImprovementFactor { value: settings.improvement });
    }
    for index in 0..signature.parameters {
        let parameter = system.parameter(index);
        let (inf, sup) = (parameter.inf(), parameter.sup());
        if !(inf <= sup && inf < f64::INFINITY && sup > f64::NEG_INFINITY) {
            let value = if inf == sup { inf } else { f64::NAN };
            let name = Name::of(of_type.map(|it| it.parameter_names), signature.parameter_names, index);
            #[cfg(feature = "model")]
            if of_type.is_none() {
                // A model refuses a bad value when it is set.
                return Err(Error::Unset { name });
            }
            return Err(Error::Parameter { name, value });
        }
    }
    for variable in 0..signature.variables {
        let bounds = system.bounds(variable);
        let name = || Name::of(of_type.map(|it| it.names), signature.names, variable);
        let value = settings.tolerance_of(variable);
        if !is_positive(value) {
            return Err(Error::Tolerance { name: Some(name()), value });
        } else if bounds.lower.is_empty() || bounds.upper.is_empty() {
            return Err(Error::UndefinedBound { name: name() });
        } else if bounds.lower.inf() > bounds.upper.sup() {
            return Err(Error::ReversedBounds {
                name: name(),
                lower: bounds.lower.inf(),
                upper: bounds.upper.sup(),
            });
        }
    }
    Ok(())
}
