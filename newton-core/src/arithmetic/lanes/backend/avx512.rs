//! Eight lanes of AVX-512, whose instructions carry their own rounding direction.

#[cfg(not(newton_model_avx512))]
use core::arch::x86_64::*;
use core::ops::Neg;

use super::Backend;
#[cfg(newton_model_avx512)]
use super::avx512_model::*;
use crate::arithmetic::vector::methods;
use crate::arithmetic::{Floats, Lanes, Mask};

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

/// The lanes of [`Backend::Avx512`].
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Avx512(__m512d);

operators!(Avx512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

impl Neg for Avx512 {
    type Output = Self;
    methods! { fn neg(self) -> Self { self.xor(Self::splat(-0.0)) } }
}

/// One bit for each of eight lanes.
impl Mask for __mmask8 {
    methods! {
        fn bits(self) -> u32 { u32::from(self) }
        fn from_bits(bits: u32) -> Self { bits as u8 }
    }
}

impl Floats for Avx512 {
    type Mask = __mmask8;

    intrinsics! {
        fn splat(value: f64) -> Self { Self(_mm512_set1_pd(value)) }
        fn mul_add(self, b: Self, c: Self) -> Self { Self(_mm512_fmadd_pd(self.0, b.0, c.0)) }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn sqrt(self) -> Self { Self(_mm512_sqrt_pd(self.0)) }
        fn min(self, other: Self) -> Self { Self(_mm512_min_pd(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }
        fn less(self, other: Self) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
        fn less_equal(self, other: Self) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) }
        fn equal(self, other: Self) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.0, other.0) }
        fn select(mask: __mmask8, then: Self, otherwise: Self) -> Self {
            Self(_mm512_mask_blend_pd(mask, otherwise.0, then.0))
        }
        fn and(self, other: Self) -> Self { Self(_mm512_and_pd(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm512_xor_pd(self.0, other.0)) }
        fn add_bits(self, other: Self) -> Self {
            Self(_mm512_castsi512_pd(_mm512_add_epi64(_mm512_castpd_si512(self.0), _mm512_castpd_si512(other.0))))
        }
        fn shift_left(self, count: u32) -> Self {
            let count = _mm512_set1_epi64(i64::from(count));
            Self(_mm512_castsi512_pd(_mm512_sllv_epi64(_mm512_castpd_si512(self.0), count)))
        }
        fn shift_right(self, count: u32) -> Self {
            let count = _mm512_set1_epi64(i64::from(count));
            Self(_mm512_castsi512_pd(_mm512_srlv_epi64(_mm512_castpd_si512(self.0), count)))
        }
    }
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    const BACKEND: Backend = Backend::Avx512;
    const DIRECTED: bool = true;

    #[inline(always)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[cfg_attr(not(newton_model_avx512), target_feature(enable = "avx2,fma,avx512f,avx512dq,avx512vl"))]
        unsafe fn run<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the type is in use, so `dispatch` has found these features.
        unsafe { run(work) }
    }

    intrinsics! {
        fn greatest(self) -> f64 { _mm512_reduce_max_pd(self.0) }
        fn total(self) -> f64 { _mm512_reduce_add_pd(self.0) }
        fn add_up(self, other: Self) -> Self { Self(_mm512_add_round_pd::<UP>(self.0, other.0)) }
        fn mul_up(self, other: Self) -> Self { Self(_mm512_mul_round_pd::<UP>(self.0, other.0)) }
        fn div_up(self, other: Self) -> Self { Self(_mm512_div_round_pd::<UP>(self.0, other.0)) }
        fn sqrt_up(self) -> Self { Self(_mm512_sqrt_round_pd::<UP>(self.0)) }
        fn sqrt_down(self) -> Self { Self(_mm512_sqrt_round_pd::<DOWN>(self.0)) }
        fn zero_if_nan(self) -> Self {
            // The table has a digit for each class of float, the two NaNs lowest: 8 gives +0, 0 keeps.
            Self(_mm512_fixupimm_pd::<0>(self.0, self.0, _mm512_set1_epi64(0x88)))
        }
    }
}
