//! Directed rounding, without touching the processor's rounding mode.
//!
//! Each operation rounds to nearest, finds the sign of its error exactly, and steps to the next
//! float if it has to. The results are those of IEEE 754's directed modes, except that zero times
//! infinity is zero: an infinite end stands for large reals, and is not itself in the interval.

use core::cmp::Ordering;

use crate::arithmetic::float;

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("newton needs SSE2 on x86: the x87 unit rounds twice, which would make enclosures wrong");

const FRACTION: u64 = (1 << 52) - 1;
/// Whether products and roots of normal floats have code of their own. Firmware, whose search mostly steps, is spared it.
const HAS_QUICK_WAY: bool = cfg!(not(target_os = "none"));

/// The least float that is at least `a + b`.
#[cfg_attr(not(target_os = "none"), inline)]
#[cfg_attr(target_os = "none", inline(never))]
pub fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Taking the larger operand off the sum is exact (Dekker), so that test decides. Rounding is
    // monotone, so the other test cannot hold unless the sum is too low. An overflow to minus
    // infinity passes both and steps to `-MAX`; an infinite operand passes neither.
    step_up_if((sum - a < b) | (sum - b < a), sum)
}

/// The greatest float that is at most `a + b`.
#[inline]
pub fn add_down(a: f64, b: f64) -> f64 {
    0.0 - add_up(-a, -b)
}

/// The least float that is at least `a - b`.
#[inline]
pub fn sub_up(a: f64, b: f64) -> f64 {
    add_up(a, -b)
}

/// The greatest float that is at most `a - b`.
#[inline]
pub fn sub_down(a: f64, b: f64) -> f64 {
    0.0 - add_up(-a, b)
}

/// The least float that is at least `a * b`.
#[cfg_attr(not(target_os = "none"), inline)]
#[cfg_attr(target_os = "none", inline(never))]
pub fn mul_up(a: f64, b: f64) -> f64 {
    let product = a * b;
    if HAS_QUICK_WAY && is_normal(a) & is_normal(b) & is_normal(product) {
        let excess = excess(a, b, product);
        step_up_if(if product > 0.0 { excess > 0 } else { excess < 0 }, product)
    } else if a == 0.0 || b == 0.0 {
        0.0
    } else if a.is_infinite() || b.is_infinite() {
        product
    } else {
        extreme_up(product, compare_product(a, b, product))
    }
}

/// The greatest float that is at most `a * b`.
#[inline]
pub fn mul_down(a: f64, b: f64) -> f64 {
    0.0 - mul_up(-a, b)
}

/// The least float that is at least `a / b`.
#[cfg_attr(not(target_os = "none"), inline)]
#[cfg_attr(target_os = "none", inline(never))]
pub fn div_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if is_normal(a) & is_normal(b) & is_normal(quotient) {
        let excess = excess(quotient, b, a);
        step_up_if(if quotient > 0.0 { excess < 0 } else { excess > 0 }, quotient)
    } else if a == 0.0 || b == 0.0 || a.is_infinite() || b.is_infinite() {
        quotient
    } else {
        extreme_up(quotient, compare_product(quotient, b, a).reverse())
    }
}

/// The greatest float that is at most `a / b`.
#[inline]
pub fn div_down(a: f64, b: f64) -> f64 {
    0.0 - div_up(-a, b)
}

/// The least float that is at least the square root of `x`.
pub fn sqrt_up(x: f64) -> f64 {
    let root = float::sqrt(x);
    step_up_if(compare_square(root, x).is_lt(), root)
}

/// The greatest float that is at most the square root of `x`.
pub fn sqrt_down(x: f64) -> f64 {
    let root = float::sqrt(x);
    -step_up_if(compare_square(root, x).is_gt(), -root)
}

/// The same operations for a quarter of the cost. A result of up to 27 significant bits is rounded as above, so small
/// integers and their like stay exact. Any other is taken one float past the nearest, with no look at its error.
pub mod stepped {
    use super::step_up_if;
    use crate::arithmetic::float;

    /// Zero, the infinities and the NaN of an invalid operation are short too.
    #[inline(always)]
    fn is_short(x: f64) -> bool {
        x.to_bits() as u32 & ((1 << 26) - 1) == 0
    }

    macro_rules! operations {
        ($($name:ident($($operand:ident),*) = $nearest:expr;)*) => {$(
            /// The operation of that name, rounded as this module does.
            #[cfg_attr(not(target_os = "none"), inline(always))]
            #[cfg_attr(target_os = "none", inline(never))]
            pub fn $name($($operand: f64),*) -> f64 {
                #[cfg_attr(not(target_os = "none"), cold, inline(never))]
                fn exactly($($operand: f64),*) -> f64 {
                    super::$name($($operand),*)
                }
                let nearest = $nearest;
                if is_short(nearest) { exactly($($operand),*) } else { step_up_if(true, nearest) }
            }
        )*};
    }

    operations! {
        add_up(a, b) = a + b;
        mul_up(a, b) = a * b;
        div_up(a, b) = a / b;
    }

    /// At least the square root of `x`.
    #[inline]
    pub fn sqrt_up(x: f64) -> f64 {
        let root = float::sqrt(x);
        step_up_if(!is_short(root) || super::compare_square(root, x).is_lt(), root)
    }

    /// At most the square root of `x`.
    #[inline]
    pub fn sqrt_down(x: f64) -> f64 {
        let root = float::sqrt(x);
        -step_up_if(!is_short(root) || super::compare_square(root, x).is_gt(), -root)
    }
}

/// The next float above `x` if `step`, in which case `x` is neither `-0.0` nor `+inf`.
#[inline(always)]
fn step_up_if(step: bool, x: f64) -> f64 {
    let bits = x.to_bits().cast_signed();
    let direction = (bits >> 63) | 1;
    f64::from_bits(bits.wrapping_add(direction & -i64::from(step)).cast_unsigned())
}

#[inline(always)]
fn biased_exponent(x: f64) -> u32 {
    (x.to_bits() >> 52) as u32 & 0x7ff
}

#[inline(always)]
fn is_normal(x: f64) -> bool {
    biased_exponent(x).wrapping_sub(1) < 0x7fe
}

/// `|a b| - |c|` in units of the product's last bit, for normal floats of which one is the rounded
/// product, quotient or root of the others.
///
/// The difference is then below 2^55 units, so the low words of the integer product and of the
/// aligned `c` give it exactly. One integer multiplication replaces a fused multiply-add, which
/// baseline x86-64, WebAssembly and most microcontrollers would have to emulate.
#[inline(always)]
fn excess(a: f64, b: f64, c: f64) -> i64 {
    let significand = |x: f64| x.to_bits() & FRACTION | 1 << 52;
    let call = (biased_exponent(c) + 1075).wrapping_sub(biased_exponent(a) + biased_exponent(b));
    significand(a).wrapping_mul(significand(b)).wrapping_sub(significand(c).wrapping_shl(call)).cast_signed()
}

#[inline]
fn compare_square(root: f64, x: f64) -> Ordering {
    if HAS_QUICK_WAY && is_normal(x) {
        excess(root, root, x).cmp(&0)
    } else if x == 0.0 || !x.is_finite() {
        Ordering::Equal
    } else {
        compare_product(root, root, x)
    }
}

/// Rounds up a product or quotient of finite floats, where `magnitude` compares the magnitude of the
/// exact result with that of `nearest`.
#[inline]
fn extreme_up(nearest: f64, magnitude: Ordering) -> f64 {
    let too_low = if nearest.is_sign_positive() { magnitude.is_gt() } else { magnitude.is_lt() };
    step_up_if(too_low, nearest)
}

/// Compares `|a b|` with `|c|` exactly. One of the three may be zero or infinite.
#[cold]
#[inline(never)]
fn compare_product(a: f64, b: f64, c: f64) -> Ordering {
    let ((a, a_exponent), (b, b_exponent), (c, c_exponent)) = (decode(a), decode(b), decode(c));
    // The product lies in [2^126, 2^128) and `c` in [2^63, 2^64).
    let product = u128::from(a) * u128::from(b);
    match c_exponent - a_exponent - b_exponent {
        ..63 => Ordering::Greater,
        63 => product.cmp(&(u128::from(c) << 63)),
        64 => product.cmp(&(u128::from(c) << 64)),
        _ => Ordering::Less,
    }
}

/// `|x|` as a significand with its top bit set, times a power of two. Zero and infinity get
/// exponents that no product of finite floats reaches.
fn decode(x: f64) -> (u64, i32) {
    let fraction = x.to_bits() & FRACTION;
    let (significand, exponent) = match biased_exponent(x) {
        0 if fraction == 0 => (1, -9999),
        0 => (fraction, -1074),
        0x7ff => (1, 9999),
        biased => (fraction | 1 << 52, biased.cast_signed() - 1075),
    };
    let call = significand.leading_zeros();
    (significand << call, exponent - call.cast_signed())
}
