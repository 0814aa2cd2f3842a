//! Checks the equations of `newton-solver` and compiles them to Rust. Use it through that package.
//!
//! Each module is a layer, and uses only those before it: `diagnostic`, `limits`, `structure`, `model`,
//! `distributed`, `network`, `interpret`, `census`, `export`, `syntax`, `read`, `analyse`, `import`, `emit`,
//! `macros`.
//!
//! Only the last two know Rust's tokens, and they need the feature `macros`. Without it, [`import`] takes a text
//! to a [`model`], and [`interpret`] hands that to the engine.

pub mod analyse;
pub mod census;
pub mod diagnostic;
pub mod distributed;
#[cfg(feature = "macros")]
mod emit;
pub mod export;
pub mod import;
pub mod interpret;
pub mod limits;
#[cfg(feature = "macros")]
pub mod macros;
pub mod model;
pub mod network;
pub mod read;
pub mod structure;
pub mod syntax;

pub use newton_symbolic::graph;
