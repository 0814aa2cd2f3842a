//! Finds every real solution of a system of equations, and proves it.
//!
//! Write the equations in [`system!`], which checks and compiles them to interval code; then call `solve`.
//!
//! ```
//! let report = newton::system! {
//!     var x, y in [-10, 10];
//!     x^2 + y^2 == 1;
//!     y == x^2;
//! }
//! .solve();
//!
//! assert_eq!(report.count(), Some(2)); // a theorem: there are exactly two
//! for point in report.proved() {
//!     assert!((point.mid().y - 0.618_033_988_75).abs() < 1e-8);
//!     println!("x is in {}, so about {}", point.x, point.mid().x);
//! }
//! ```
//!
//! The report's boxes together hold all solutions within the bounds, with rounding errors accounted for.
//!
//! | To | See |
//! | --- | --- |
//! | Write a system | [`system!`] |
//! | Set a tolerance or a limit, search part of the domain, or certify a point | [`Solver`] |
//! | Read a box, and what is proved about it | [`Solution`], [`Status`], [`Interval`] |
//! | Find the least or greatest value of an objective | `Solver::optimize`, `Optimum` |
//! | Follow a root as the parameters change | [`Branch`] |
//! | Solve with no heap, or in bounded time | [`Workspace`] |
//! | Write code for any system | [`System`], [`Solvable`] |
//!
//! The tutorial and the rest of the manual are in this package's `docs` folder.
//!
//! # Features
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `std` (default) | Threads, time limits, checkpoints, and the choice of SIMD at run time |
//! | `alloc` | `solve` and `Report`, without `std` |
//! | `model` | `Model`: systems that are read at run time |
//! | `num-complex` | Conversions between [`Complex`] and that crate's type |
//! | `plot` | SVG pictures |
//! | `serde` | Reports that round-trip exactly |
//! | `progress-bar` | A progress bar on the terminal |
//! | `mpi` | One search on many machines |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "model")]
extern crate std;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod generated;
mod language;
#[cfg(doctest)]
mod manual;
mod methods;
mod minibex;
#[cfg(feature = "model")]
mod model;
mod objective;

#[cfg(feature = "model")]
pub use model::{Language, Mistake, Model, ModelError, ModelReader, Named, ParameterValue};
pub use newton_core::arithmetic::Backend;
pub use newton_core::arithmetic::{Interval, IntervalError};
pub use newton_core::system::Status;
pub use newton_core::system::{Complex, Name};
pub use newton_runtime::context::{Extensions, Splitting, Stats};
pub use newton_runtime::drive::Error;
#[cfg(feature = "alloc")]
pub use newton_runtime::drive::checkpoint::CheckpointError;
#[cfg(feature = "mpi")]
pub use newton_runtime::drive::cluster::Cluster;
#[cfg(feature = "alloc")]
pub use newton_runtime::drive::tasks::Limit;
#[cfg(feature = "alloc")]
pub use newton_runtime::drive::tasks::Progress;
pub use newton_runtime::drive::workspace::Outcome;
#[cfg(feature = "alloc")]
pub use newton_runtime::optimise::{Bracket, Shortfall};
#[cfg(feature = "plot")]
pub use newton_runtime::plot::Plot;
#[cfg(feature = "alloc")]
pub use newton_runtime::report::Optimum;
#[cfg(feature = "alloc")]
pub use newton_runtime::report::Report;
pub use newton_runtime::report::{Cell, Solution};
#[cfg(feature = "alloc")]
pub use newton_runtime::solver::Event;
#[cfg(feature = "std")]
pub use newton_runtime::solver::NoDigits;
pub use newton_runtime::solver::{Branch, Uncertified, Unfollowed};
pub use newton_runtime::solver::{Flow, Workspace};
pub use newton_runtime::solver::{Lets, Solvable, Solver, System, Variables};
#[cfg(feature = "alloc")]
pub use newton_runtime::strategy::{Select, Strategy, Tighten};
