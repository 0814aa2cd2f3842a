//! The search engine of `newton-solver`. Use it through that package.
//!
//! Each module is a layer, and uses only those before it: `context`, `linear`,
//! `contract`, `prove`, `homotopy`, `search`, `strategy`, `finish`, `drive`, `optimise`, `report`, `solver`, `plot`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod context;
mod contract;
pub mod drive;
#[cfg(feature = "alloc")]
pub mod finish;
#[cfg(feature = "alloc")]
pub mod homotopy;
mod linear;
#[cfg(feature = "alloc")]
pub mod optimise;
#[cfg(feature = "plot")]
pub mod plot;
mod prove;
pub mod report;
pub mod search;
pub mod solver;
pub mod strategy;

#[cfg(feature = "alloc")]
use newton_core::with_functions;
use newton_core::{arithmetic, system};
