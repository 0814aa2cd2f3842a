//! The elementary functions at a point, each with a bound on its error that is derived beside its code.
//!
//! The scalar `Interval` and the lanes make their enclosures from these. Each bound holds whether or not `mul_add`
//! is fused. Errors are relative and to first order, unless called absolute; a rounding costs u = 2^-53.

pub mod angle;
pub mod circular;
pub mod exponential;
mod polynomial;
pub mod power;
pub mod root;

use super::vector::Floats;

/// Adding this to a float below 2^51 rounds it to an integer, which the low bits then hold.
pub const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// `value - error` and `value + error`, each rounded to nearest, enclose the exact value.
#[derive(Clone, Copy)]
pub struct Estimate<L> {
    pub value: L,
    pub error: L,
}

impl<L: Floats> Estimate<L> {
    /// A value whose relative error is at most `units` u, to first order. Where it is so small that
    /// it may have underflowed, the exact value must be between zero and twice it.
    #[inline(always)]
    pub fn within(units: f64, value: L) -> Self {
        // One u more pays for rounding the ends, and half a u for all terms of second order.
        let (size, relative) = (value.abs(), L::splat((units + 1.5) * 0.5 * f64::EPSILON));
        Self { value, error: size.mul_add(relative, size.min(L::splat(f64::MIN_POSITIVE))) }
    }

    /// Negates the lanes in which `sign` has its sign bit set.
    #[inline(always)]
    pub fn signed_as(self, sign: L) -> Self {
        Self { value: self.value.xor(sign.and(L::splat(-0.0))), ..self }
    }

    #[inline(always)]
    pub fn exact_where(self, mask: L::Mask) -> Self {
        Self { error: L::select(mask, L::splat(0.0), self.error), ..self }
    }
}
