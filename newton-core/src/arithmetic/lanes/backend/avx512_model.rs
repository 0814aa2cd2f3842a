//! The AVX-512 intrinsics that the back end uses, in plain Rust, so that any x86-64 machine can test it.
//!
//! `RUSTFLAGS="--cfg newton_model_avx512"` puts these in place of the instructions. They follow the
//! pseudocode of Intel's instruction reference.
#![allow(non_camel_case_types)]

pub use core::arch::x86_64::{
    _CMP_EQ_OQ, _CMP_LE_OQ, _CMP_LT_OQ, _MM_FROUND_NO_EXC, _MM_FROUND_TO_NEG_INF, _MM_FROUND_TO_POS_INF,
};
use core::array::from_fn;

use crate::arithmetic::float;
use crate::arithmetic::interval::round;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct __m512d([f64; 8]);
pub type __m512i = [u64; 8];
pub type __mmask8 = u8;

/// Defines intrinsics on floats by what they do in one lane.
macro_rules! lanewise {
    ($($name:ident $(<$MODE:ident>)? ($($x:ident),+) $lane:expr;)*) => {$(
        pub unsafe fn $name$(<const $MODE: i32>)?($($x: __m512d),+) -> __m512d {
            __m512d(from_fn(|lane| {
                $(let $x = $x.0[lane];)+
                $lane
            }))
        }
    )*};
}

lanewise! {
    _mm512_add_pd(a, b) a + b;
    _mm512_sub_pd(a, b) a - b;
    _mm512_mul_pd(a, b) a * b;
    _mm512_div_pd(a, b) a / b;
    _mm512_fmadd_pd(a, b, c) libm::fma(a, b, c);
    _mm512_abs_pd(a) a.abs();
    _mm512_sqrt_pd(a) float::sqrt(a);
    _mm512_min_pd(a, b) float::lesser(a, b);
    _mm512_max_pd(a, b) float::greater(a, b);
    _mm512_and_pd(a, b) f64::from_bits(a.to_bits() & b.to_bits());
    _mm512_xor_pd(a, b) f64::from_bits(a.to_bits() ^ b.to_bits());
    _mm512_add_round_pd<MODE>(a, b) directed(MODE, round::add_down(a, b), a + b, round::add_up(a, b));
    _mm512_mul_round_pd<MODE>(a, b) directed(MODE, round::mul_down(a, b), a * b, round::mul_up(a, b));
    _mm512_div_round_pd<MODE>(a, b) directed(MODE, round::div_down(a, b), a / b, round::div_up(a, b));
    _mm512_sqrt_round_pd<MODE>(a) directed(MODE, round::sqrt_down(a), float::sqrt(a), round::sqrt_up(a));
}

/// An exact result is the nearest one, which keeps the NaNs and the signed zeros of IEEE 754.
fn directed(mode: i32, down: f64, nearest: f64, up: f64) -> f64 {
    match mode & !_MM_FROUND_NO_EXC {
        _MM_FROUND_TO_NEG_INF if down < nearest => down.copysign(nearest),
        _MM_FROUND_TO_POS_INF if up > nearest => up.copysign(nearest),
        _ => nearest,
    }
}

/// Defines the other intrinsics.
macro_rules! whole {
    ($($name:ident $(<$MODE:ident>)? ($($x:ident: $X:ty),+) -> $Output:ty $body:block)*) => {$(
        pub unsafe fn $name$(<const $MODE: i32>)?($($x: $X),+) -> $Output $body
    )*};
}

whole! {
    _mm512_set1_pd(a: f64) -> __m512d { __m512d([a; 8]) }
    _mm512_set1_epi64(a: i64) -> __m512i { [a.cast_unsigned(); 8] }
    _mm512_castpd_si512(a: __m512d) -> __m512i { a.0.map(f64::to_bits) }
    _mm512_castsi512_pd(a: __m512i) -> __m512d { __m512d(a.map(f64::from_bits)) }
    _mm512_add_epi64(a: __m512i, b: __m512i) -> __m512i { from_fn(|i| a[i].wrapping_add(b[i])) }
    _mm512_sllv_epi64(a: __m512i, count: __m512i) -> __m512i { from_fn(|i| a[i] << count[i]) }
    _mm512_srlv_epi64(a: __m512i, count: __m512i) -> __m512i { from_fn(|i| a[i] >> count[i]) }
    _mm512_reduce_max_pd(a: __m512d) -> f64 { a.0.into_iter().fold(a.0[0], float::greater) }
    _mm512_reduce_add_pd(a: __m512d) -> f64 { a.0.into_iter().sum() }


    _mm512_mask_blend_pd(mask: __mmask8, a: __m512d, b: __m512d) -> __m512d {
        __m512d(from_fn(|i| if mask >> i & 1 == 1 { b.0[i] } else { a.0[i] }))
    }

    _mm512_cmp_pd_mask<TEST>(a: __m512d, b: __m512d) -> __mmask8 {
        let holds = |a: f64, b: f64| match TEST {
            _CMP_LT_OQ => a < b,
            _CMP_LE_OQ => a <= b,
            _CMP_EQ_OQ => a == b,
            _ => unimplemented!("comparison {TEST}"),
        };
        (0..8).map(|i| u8::from(holds(a.0[i], b.0[i])) << i).sum()
    }

    _mm512_fixupimm_pd<FAULTS>(a: __m512d, b: __m512d, table: __m512i) -> __m512d {
        let class = |x: f64| match x {
            _ if x.is_nan() => u64::from(x.to_bits() >> 51 & 1 == 0),
            0.0 => 2,
            1.0 => 3,
            f64::NEG_INFINITY => 4,
            f64::INFINITY => 5,
            ..0.0 => 6,
            _ => 7,
        };
        __m512d(from_fn(|i| match table[i] >> (4 * class(b.0[i])) & 15 {
            0 => a.0[i],
            8 => 0.0,
            response => unimplemented!("response {response}"),
        }))
    }
}
