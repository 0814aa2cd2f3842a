//! The scalar walker: values, projections, and first and second derivatives of slots, one box or point at a time.
//!
//! It runs on a [`Tape`], which is a program with the values of its parameters worked in, or a relation that was
//! [`Recorded`]. It is generic over the number, which is one implementation of [`Real`].

mod definition;
#[cfg(feature = "alloc")]
mod derivatives;
#[cfg(feature = "alloc")]
mod project;
mod real;
mod record;
mod univariate;
#[cfg(feature = "alloc")]
mod unpack;

pub use definition::{Addend, Definition, taken};
#[cfg(feature = "alloc")]
pub use derivatives::Derivatives;
pub use real::Real;
pub use record::Recorded;
pub use univariate::{Univariate, binary, partials};
#[cfg(feature = "alloc")]
pub use unpack::Tape;
