//! Outward-rounded interval arithmetic, on one interval or on one in each lane of a vector.

mod arena;
mod decorated;
mod estimate;
pub mod float;
mod function;
pub mod interval;
pub mod lanes;
pub mod number;
mod slice;
pub(crate) mod special;
mod stepped;
mod symbol;
mod table;
mod vector;

pub use arena::Arena;
pub use decorated::Decorated;
pub use function::{Function, Function2};
pub use interval::{Interval, IntervalError};
pub use lanes::{Backend, Floats, Intervals, Job, Lanes, Mask, Portable, dispatch};
pub use lanes::{MOST_LANES, for_each_back_end};
pub use number::Number;
pub use slice::{Slice, SliceMut, broken, copy};
pub use stepped::Stepped;
pub use symbol::{Peer, Symbol};
