//! What an operator works on and with: boxes, options, counted work, and what the search has learnt.
// Much of this serves only the layers that need a heap.
#![cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]

mod account;
mod batch;
mod bisection;
#[cfg(feature = "alloc")]
mod boxes;
mod counters;
mod geometry;
mod hints;
mod problem;
pub(crate) mod random;
mod settings;
#[cfg(feature = "alloc")]
pub(crate) mod sort;
pub(crate) mod turn;

pub use crate::system::{Interrupted, Meter, Status};
pub(crate) use account::Account;
pub(crate) use batch::{Batch, batch_vectors, lanes_in, log_width};
pub(crate) use bisection::{cut_point, halving_point, simplest, span};
#[cfg(feature = "alloc")]
pub use boxes::{Boxes, centre};
pub use counters::{Counters, Extensions, Stats};
pub(crate) use geometry::{intersect, is_inside, join, meets, widen};
pub(crate) use hints::Place;
pub use hints::SearchHints;
pub(crate) use problem::Context;
pub use problem::Problem;
pub use settings::{Settings, Splitting};

/// Whether this build has a heap. One without is for firmware, and leaves out the rarer heuristics to save
/// flash. What a single search may allocate is decided by its `prove::Storage`.
pub(crate) const HAS_HEAP: bool = cfg!(feature = "alloc");
