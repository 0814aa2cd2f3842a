//! What generated code needs. None of it is stable.

pub use newton_core::arithmetic::Slice;
pub use newton_core::arithmetic::{Decorated, Interval};
pub use newton_core::system::{
    Bounds, Complex, Declaration, Element, Equations, Evaluators, Expanded, Field, Generalised, Gradients,
    HasLets, Kinds, Outlined, Recorded, Relations, Sense, Signature, evaluate, factorable, kernel,
};
pub use newton_macros::{include_system as compile_file, system as compile};
pub use newton_runtime::drive::workspace::{WorkspaceSizes, proof_words, row_words, scratch_words};
pub use newton_runtime::solver::certify;

pub use crate::__minibex_method as minibex_method;
pub use crate::__objective as objective;
pub use crate::__optimize_method as optimize_method;
pub use crate::__solver_methods as solver_methods;
pub use crate::{__evaluators as evaluators, __fields as fields, __module as module};
#[cfg(feature = "alloc")]
pub use {crate::minibex::minibex, alloc::string::String};

/// What a generated network needs.
pub mod network {
    pub use newton_core::arithmetic::Interval;
    pub use newton_core::system::network::*;
}
