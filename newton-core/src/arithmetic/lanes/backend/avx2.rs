//! Four lanes of AVX2 with FMA, which round to nearest and step outward.

use core::arch::x86_64::*;
use core::ops::{Neg, Not};

use super::{Backend, stepping};
use crate::arithmetic::{Floats, Lanes, Mask};

/// The lanes of [`Backend::Avx2`].
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Avx2(__m256d);

/// All ones or all zeros in each lane.
#[derive(Clone, Copy, Debug)]
pub struct LaneMask(__m256d);

operators!(Avx2: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);
operators!(LaneMask: BitAnd bitand _mm256_and_pd, BitOr bitor _mm256_or_pd);

impl Neg for Avx2 {
    type Output = Self;
    intrinsics! { fn neg(self) -> Self { Self(_mm256_xor_pd(self.0, _mm256_set1_pd(-0.0))) } }
}

impl Not for LaneMask {
    type Output = Self;
    intrinsics! {
        fn not(self) -> Self { Self(_mm256_xor_pd(self.0, _mm256_castsi256_pd(_mm256_set1_epi64x(-1)))) }
    }
}

impl Mask for LaneMask {
    intrinsics! {
        fn bits(self) -> u32 { _mm256_movemask_pd(self.0).cast_unsigned() }
        fn from_bits(bits: u32) -> Self {
            let each = _mm256_setr_epi64x(1, 2, 4, 8);
            let set = _mm256_and_si256(_mm256_set1_epi64x(i64::from(bits)), each);
            Self(_mm256_castsi256_pd(_mm256_cmpeq_epi64(set, each)))
        }
    }
}

/// Combines the four lanes with a two-lane intrinsic.
macro_rules! reduce {
    ($combine:ident, $all:expr) => {{
        let pair = $combine(_mm256_castpd256_pd128($all), _mm256_extractf128_pd::<1>($all));
        _mm_cvtsd_f64($combine(pair, _mm_unpackhi_pd(pair, pair)))
    }};
}

impl Floats for Avx2 {
    type Mask = LaneMask;

    intrinsics! {
        fn splat(value: f64) -> Self { Self(_mm256_set1_pd(value)) }
        fn mul_add(self, b: Self, c: Self) -> Self { Self(_mm256_fmadd_pd(self.0, b.0, c.0)) }
        fn abs(self) -> Self { Self(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0)) }
        fn sqrt(self) -> Self { Self(_mm256_sqrt_pd(self.0)) }
        fn min(self, other: Self) -> Self { Self(_mm256_min_pd(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(_mm256_max_pd(self.0, other.0)) }
        fn less(self, other: Self) -> LaneMask { LaneMask(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)) }
        fn less_equal(self, other: Self) -> LaneMask { LaneMask(_mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.0)) }
        fn equal(self, other: Self) -> LaneMask { LaneMask(_mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, other.0)) }
        fn select(mask: LaneMask, then: Self, otherwise: Self) -> Self {
            Self(_mm256_blendv_pd(otherwise.0, then.0, mask.0))
        }
        fn and(self, other: Self) -> Self { Self(_mm256_and_pd(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm256_xor_pd(self.0, other.0)) }
        fn add_bits(self, other: Self) -> Self {
            Self(_mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(self.0), _mm256_castpd_si256(other.0))))
        }
        fn shift_left(self, count: u32) -> Self {
            let count = _mm256_set1_epi64x(i64::from(count));
            Self(_mm256_castsi256_pd(_mm256_sllv_epi64(_mm256_castpd_si256(self.0), count)))
        }
        fn shift_right(self, count: u32) -> Self {
            let count = _mm256_set1_epi64x(i64::from(count));
            Self(_mm256_castsi256_pd(_mm256_srlv_epi64(_mm256_castpd_si256(self.0), count)))
        }
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    const BACKEND: Backend = Backend::Avx2;

    #[inline(always)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,fma")]
        fn run<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the type is in use, so `dispatch` has found these features.
        unsafe { run(work) }
    }

    intrinsics! {
        fn greatest(self) -> f64 { reduce!(_mm_max_pd, self.0) }
        fn total(self) -> f64 { reduce!(_mm_add_pd, self.0) }
        fn zero_if_nan(self) -> Self { Self(_mm256_and_pd(self.0, _mm256_cmp_pd::<_CMP_ORD_Q>(self.0, self.0))) }
    }

    stepping::rounded_up!();
}
