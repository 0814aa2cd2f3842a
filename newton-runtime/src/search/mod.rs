//! Branch and prune, over a flat stack of boxes in borrowed memory.
//!
//! A *step* takes a box for each lane, prunes them, tries to prove the promising ones, and puts back what is
//! left, split. Until its last part a step changes nothing that lasts, so one that a limit interrupts is
//! simply done again, and the answer does not depend on where the search paused.

mod call;
mod cases;
#[cfg(feature = "alloc")]
mod found;
mod heuristics;
mod multistart;
#[cfg(feature = "alloc")]
mod nominal;
mod roots;
mod settle;
mod stack;
mod state;
mod step;

pub use call::{Call, Findings, Goal, Pause, Work};
#[cfg(feature = "alloc")]
pub use found::Found;
pub use heuristics::continuum::Continuum;
pub use heuristics::horizon::far_direction;
#[cfg(feature = "alloc")]
pub(crate) use nominal::Nominal;
pub use stack::{Entry, Header, Stack};
pub(crate) use state::{Search, vectors};
