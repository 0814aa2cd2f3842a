//! Two lanes of 64-bit Arm's NEON, which round to nearest and step outward.

use core::arch::aarch64::*;
use core::ops::{Neg, Not};

use super::{Backend, stepping};
use crate::arithmetic::{Floats, Lanes, Mask};

/// The lanes of [`Backend::Neon`].
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Neon(float64x2_t);

/// All ones or all zeros in each lane.
#[derive(Clone, Copy, Debug)]
pub struct LaneMask(uint64x2_t);

operators!(Neon: Add add vaddq_f64, Sub sub vsubq_f64, Mul mul vmulq_f64, Div div vdivq_f64);
operators!(LaneMask: BitAnd bitand vandq_u64, BitOr bitor vorrq_u64);

impl Neg for Neon {
    type Output = Self;
    intrinsics! { fn neg(self) -> Self { Self(vnegq_f64(self.0)) } }
}

impl Not for LaneMask {
    type Output = Self;
    intrinsics! { fn not(self) -> Self { Self(veorq_u64(self.0, vdupq_n_u64(u64::MAX))) } }
}

impl Mask for LaneMask {
    intrinsics! {
        fn bits(self) -> u32 { (vgetq_lane_u64::<0>(self.0) & 1 | vgetq_lane_u64::<1>(self.0) & 2) as u32 }
        fn from_bits(bits: u32) -> Self {
            Self(vtstq_u64(vdupq_n_u64(u64::from(bits)), vcombine_u64(vdup_n_u64(1), vdup_n_u64(2))))
        }
    }
}

impl Floats for Neon {
    type Mask = LaneMask;

    intrinsics! {
        fn splat(value: f64) -> Self { Self(vdupq_n_f64(value)) }
        fn mul_add(self, b: Self, c: Self) -> Self { Self(vfmaq_f64(c.0, self.0, b.0)) }
        fn abs(self) -> Self { Self(vabsq_f64(self.0)) }
        fn sqrt(self) -> Self { Self(vsqrtq_f64(self.0)) }
        // Neither of Arm's minimum instructions returns `other` for every NaN.
        fn min(self, other: Self) -> Self { Self(vbslq_f64(vcltq_f64(self.0, other.0), self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(vbslq_f64(vcgtq_f64(self.0, other.0), self.0, other.0)) }
        fn less(self, other: Self) -> LaneMask { LaneMask(vcltq_f64(self.0, other.0)) }
        fn less_equal(self, other: Self) -> LaneMask { LaneMask(vcleq_f64(self.0, other.0)) }
        fn equal(self, other: Self) -> LaneMask { LaneMask(vceqq_f64(self.0, other.0)) }
        fn select(mask: LaneMask, then: Self, otherwise: Self) -> Self { Self(vbslq_f64(mask.0, then.0, otherwise.0)) }
        fn and(self, other: Self) -> Self {
            Self(vreinterpretq_f64_u64(vandq_u64(vreinterpretq_u64_f64(self.0), vreinterpretq_u64_f64(other.0))))
        }
        fn xor(self, other: Self) -> Self {
            Self(vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(self.0), vreinterpretq_u64_f64(other.0))))
        }
        fn add_bits(self, other: Self) -> Self {
            Self(vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(self.0), vreinterpretq_u64_f64(other.0))))
        }
        fn shift_left(self, count: u32) -> Self {
            Self(vreinterpretq_f64_u64(vshlq_u64(vreinterpretq_u64_f64(self.0), vdupq_n_s64(i64::from(count)))))
        }
        fn shift_right(self, count: u32) -> Self {
            Self(vreinterpretq_f64_u64(vshlq_u64(vreinterpretq_u64_f64(self.0), vdupq_n_s64(-i64::from(count)))))
        }
    }
}

impl Lanes for Neon {
    const WIDTH: usize = 2;
    const BACKEND: Backend = Backend::Neon;

    #[inline(never)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    intrinsics! {
        fn greatest(self) -> f64 { vmaxnmvq_f64(self.0) }
        fn total(self) -> f64 { vaddvq_f64(self.0) }
        fn zero_if_nan(self) -> Self { Self(vbslq_f64(vceqq_f64(self.0, self.0), self.0, vdupq_n_f64(0.0))) }
    }

    stepping::rounded_up!();
}
