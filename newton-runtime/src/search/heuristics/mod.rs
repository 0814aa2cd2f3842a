//! What to split, what to try next, and when to give a box up as undecided.

pub mod bisect;
pub mod budget;
pub mod continuum;
pub mod decision;
pub mod horizon;
mod stall;
pub mod starts;
