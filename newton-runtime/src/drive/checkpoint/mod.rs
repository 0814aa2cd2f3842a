//! Saving a search, and deciding whether a saved one may be carried on.

mod error;
#[cfg(feature = "std")]
mod file;
#[cfg(feature = "std")]
pub(crate) mod format;
mod identity;
#[cfg(feature = "std")]
pub(crate) mod words;

pub use error::CheckpointError;
#[cfg(feature = "std")]
pub(crate) use file::Saver;
pub(crate) use identity::Identity;
