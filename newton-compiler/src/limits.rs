//! The most that the compiler takes on. Past a limit comes an error that names it.

pub use newton_symbolic::graph::EXACT_BITS;

/// Elements of variables, and likewise of parameters and of any one array.
pub const VARIABLES: usize = 65_536;

/// Operations and rounds of loops after unrolling, and likewise the operations of all relations, each of
/// which counts what it shares with others.
pub const UNROLLED_SIZE: u64 = 2_000_000;

/// Levels of brackets, blocks, operations and calls. A sum or product of any length is one level.
pub const NESTING: u32 = 256;

/// The magnitude of an integer exponent.
pub const EXPONENT: i64 = 1_000_000;

/// Indices of one array.
pub const DIMENSIONS: usize = 8;

/// The interval operations that `assert solutions` may spend on one system.
pub const ASSERTION_WORK: u64 = 20_000_000;

/// The boxes that it may keep.
pub const ASSERTION_BOXES: usize = 2_000;

/// The bytes of a file or a text. Locations count them in 32 bits, and a file this long is far past the unrolled size.
pub const FILE_LENGTH: u64 = 64 << 20;

/// The tokens of a text, with those that a declaration of several names repeats. A number with a large
/// exponent counts as several.
pub const TOKENS: usize = 4 * UNROLLED_SIZE as usize;
/// The greatest size of the order of a Bessel function.
pub const BESSEL_ORDER: u64 = 100;
