//! The tests of the arithmetic, in one binary.

mod arithmetic;
