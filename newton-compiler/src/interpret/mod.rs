//! Runs a model without generating code, behind the traits that generated code implements. `Model` solves
//! with it, the census counts with it, and the tests hold generated code against it.

mod network;
mod written;

pub use written::Interpreter;
