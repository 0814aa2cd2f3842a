//! Where to try a proof.

pub mod local;
