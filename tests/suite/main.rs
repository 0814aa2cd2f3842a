//! Tests through the public macro. `NEWTON_LONG_TESTS=1` makes the random ones long.

mod evaluators;
mod examples;
mod forms;
mod guarantees;
pub mod hygiene;
mod importing;
mod layers;
mod long;
mod matrices;
mod methods;
mod notation;
mod peers;
mod release;
mod results;
mod workspace;
