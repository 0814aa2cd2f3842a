//! A search on the heap, as a tree of tasks.
//!
//! A task does a fixed amount of counted work and then hands its boxes on as two new tasks. All that it
//! learns stays with it and its children, so the tree is the same whoever runs it, in whatever order, and
//! wherever it pauses. That is why a complete report does not depend on threads, ranks or checkpoints.

mod clock;
#[cfg(feature = "std")]
mod ghosts;
mod limit;
mod progress;
mod queue;
mod scratch;
mod state;
mod stream;
mod task;
mod worker;

pub(crate) use clock::Clock;
pub use limit::{Allowance, Limit, Limits};
#[cfg(feature = "progress-bar")]
pub(crate) use progress::Bar;
pub use progress::Progress;
pub use queue::{Load, Queue};
pub(crate) use state::View;
pub use state::{Continuation, State, goal_of};
pub(crate) use stream::Stream;
pub(crate) use task::QUOTA;
pub use task::{Ending, Task};
pub use worker::Worker;
