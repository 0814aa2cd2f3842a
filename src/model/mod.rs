//! Systems that are read while the program runs.

mod error;
mod named;
mod parameters;
mod reader;
mod summary;
mod text;
mod traits;

use std::fmt::{self, Debug, Formatter};
use std::path::Path;
use std::string::String;
use std::sync::Arc;

use newton_compiler::export::{self, Minibex};
use newton_compiler::interpret::Interpreter;
use newton_compiler::model::FlatModel;
use newton_compiler::network::Plan;
use newton_core::system::{Naming, Relations};

use crate::{Error, Interval, Optimum, Report, Solution, Solver, Uncertified};
pub use error::{Mistake, ModelError};
use named::Directory;
pub use named::Named;
pub use parameters::ParameterValue;
use reader::Origin;
pub use reader::{Language, ModelReader};

/// A system that is read at run time, with the values of its parameters.
///
/// It passes the checks and the algebra of [`system!`](crate::system), and has the same [`Solver`] and
/// [`Report`]. A clone shares all but the values of the parameters.
///
#[doc = include_str!("../../docs/guide/models.md")]
#[derive(Clone)]
pub struct Model {
    system: Interpreter,
    shared: Arc<Shared>,
}

/// What a model's results keep of it.
pub struct Shared {
    /// Its parameters mean nothing.
    written: Interpreter,
    variables: Arc<Directory>,
    parameters: Arc<Directory>,
    lets: Arc<Directory>,
    origin: Origin,
}

impl Model {
    /// Reads a file in the language of [`system!`](crate::system), in Minibex or in RealPaver's.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or has mistakes.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ModelError> {
        Self::reader().open(path)
    }

    /// Reads a text in any of those languages. It opens no file, and the text may come from a stranger.
    ///
    /// # Errors
    ///
    /// If the text has mistakes.
    pub fn parse(text: &str) -> Result<Self, ModelError> {
        Self::reader().parse(text)
    }

    /// A reader, on which to lift checks or to choose the language or the size of a family.
    pub fn reader() -> ModelReader {
        ModelReader::default()
    }

    fn new(model: FlatModel, parameters: &[Interval], origin: Origin) -> Self {
        let [variables, parameter_names, lets] =
            [&model.names, &model.parameter_names, &model.let_names].map(|names| Directory::of(names));
        let plan = Plan::of(&model);
        let system = Interpreter::owning(model, parameters).with_plan(plan);
        let shared = Shared { written: system.clone(), variables, parameters: parameter_names, lets, origin };
        Self { system, shared: shared.into() }
    }

    /// The interval in which each variable is sought, in the order of declaration. It is empty while a bound
    /// depends on a parameter that is not set.
    #[must_use]
    pub fn domain(&self) -> Named<Interval> {
        let sides = (0..self.signature().variables).map(|variable| {
            let bounds = self.bounds(variable);
            Interval::try_new(bounds.lower.inf(), bounds.upper.sup()).unwrap_or(Interval::EMPTY)
        });
        Named::new(&self.shared.variables, sides.collect())
    }

    /// A solver for this model, on which to set options.
    pub fn solver(&self) -> Solver<'_, Self> {
        Solver::new(self)
    }

    /// Finds every solution in the domain, with the default options.
    ///
    /// # Panics
    ///
    /// If a parameter is not set, or makes a variable's bounds reversed or undefined.
    #[track_caller]
    pub fn solve(&self) -> Report<Self> {
        self.solver().solve()
    }

    /// Finds every solution in the domain, with the default options.
    ///
    /// # Errors
    ///
    /// If a parameter is not set, or makes a variable's bounds reversed or undefined.
    pub fn try_solve(&self) -> Result<Report<Self>, Error> {
        self.solver().try_solve()
    }

    /// Encloses the optimum of the objective, with the default options.
    ///
    /// # Panics
    ///
    /// With the words of the error of [`Solver::try_optimize`], as when there is no objective.
    #[track_caller]
    pub fn optimize(&self) -> Optimum<Self> {
        self.solver().optimize()
    }

    /// Proves and encloses the solution near an approximate one, with the default options.
    ///
    /// # Errors
    ///
    /// If no solution could be proved, or the point or a parameter is bad.
    pub fn certify(&self, point: impl AsRef<[f64]>) -> Result<Solution<Self>, Uncertified> {
        self.solver().certify(point)
    }

    /// Encloses each `let` outside a block, for the variables of a solution or of any box. One that is defined
    /// nowhere on the box is empty.
    ///
    /// # Panics
    ///
    /// If the box is that of a model with another number of variables.
    #[must_use]
    #[track_caller]
    pub fn lets(&self, variables: &Named<Interval>) -> Named<Interval> {
        let cell = Self::values(variables);
        assert_eq!(cell.len(), self.signature().variables, "the box is that of another model");
        Named::new(&self.shared.lets, self.system.lets(&cell))
    }

    /// This model as a Minibex file for `ibexsolve`, with its parameters as constants.
    ///
    /// If no such file has the same solutions, the text is one comment that says why.
    #[must_use]
    pub fn to_minibex(&self) -> String {
        let Minibex { constants, body } = export::minibex(self.__flat()).unwrap_or_else(Minibex::from);
        crate::minibex::minibex(self, &constants.join(" "), &body)
    }

    /// For the benchmarks and the tests. It is not stable.
    #[doc(hidden)]
    #[must_use]
    pub fn __flat(&self) -> &FlatModel {
        self.system.model()
    }
}

impl Debug for Model {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("domain", &self.domain())
            .field("parameters", &self.parameters())
            .field("relations", &self.signature().senses.len())
            .finish_non_exhaustive()
    }
}

impl std::str::FromStr for Model {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        Self::parse(text)
    }
}
