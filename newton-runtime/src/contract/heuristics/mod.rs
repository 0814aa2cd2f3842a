//! Which contractor to call, and when.

pub mod order;
pub mod payoff;
