//! Drivers, which run a whole search: in fixed memory, or as tasks on threads and ranks.

#[cfg(feature = "alloc")]
pub mod checkpoint;
#[cfg(feature = "mpi")]
pub mod cluster;
#[cfg(feature = "alloc")]
mod continuation;
mod error;
#[cfg(feature = "alloc")]
pub(crate) mod monitor;
#[cfg(feature = "std")]
pub(crate) mod pool;
#[cfg(feature = "std")]
pub mod replace;
#[cfg(feature = "std")]
mod shortcut;
#[cfg(feature = "alloc")]
mod single;
#[cfg(feature = "alloc")]
pub mod tasks;
#[cfg(feature = "std")]
pub(crate) mod threads;
pub mod workspace;

pub use error::Error;
pub(crate) use error::check;
