//! One lane in plain Rust. It steps outward from the nearest float, but keeps short results exact.

use super::Backend;
use crate::arithmetic::interval::round::stepped;
use crate::arithmetic::lanes::Lanes;
use crate::arithmetic::vector::{Portable, methods};

impl Lanes for Portable {
    const WIDTH: usize = 1;
    const BACKEND: Backend = Backend::Portable;
    const DIRECTED: bool = true;

    #[inline(never)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    methods! {
        fn greatest(self) -> f64 { self.0 }
        fn total(self) -> f64 { self.0 }
        fn add_up(self, other: Self) -> Self { Self(stepped::add_up(self.0, other.0)) }
        fn mul_up(self, other: Self) -> Self { Self(stepped::mul_up(self.0, other.0)) }
        fn div_up(self, other: Self) -> Self { Self(stepped::div_up(self.0, other.0)) }
        fn sqrt_up(self) -> Self { Self(stepped::sqrt_up(self.0)) }
        fn sqrt_down(self) -> Self { Self(stepped::sqrt_down(self.0)) }
        fn zero_if_nan(self) -> Self { if self.0.is_nan() { Self(0.0) } else { self } }
    }
}
