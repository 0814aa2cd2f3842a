//! What the compiler and the engine of `newton-solver` share. Use it through that package.
//!
//! Each module is a layer, and uses only those before it: `arithmetic`, `system`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod arithmetic;
pub mod system;
