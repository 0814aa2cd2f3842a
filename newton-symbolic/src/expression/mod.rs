//! What the methods ask of an expression: its range on a box, a substitution, and whether it is identically zero.

mod gcd;
mod normal;
mod polynomial;
mod rewrite;
mod values;

pub use gcd::gcd;
pub use normal::{Atom, NormalForms};
pub use polynomial::Polynomial;
pub use values::Values;
