//! The functions of `f64` that `core` lacks: the standard library's where there is one, else `libm`'s.
//!
//! No enclosure rests on these, except on `sqrt`, which IEEE 754 rounds correctly.

macro_rules! functions {
    ($($name:ident, $c_name:ident, ($($argument:ident),+);)*) => {$(
        #[inline(always)]
        #[doc = concat!("`f64::", stringify!($name), "`.")]
        pub fn $name($($argument: f64),+) -> f64 {
            #[cfg(feature = "std")]
            return f64::$name($($argument),+);
            #[cfg(not(feature = "std"))]
            return libm::$c_name($($argument),+);
        }
    )*};
}

functions! {
    sqrt, sqrt, (x);
    cbrt, cbrt, (x);
    exp, exp, (x);
    exp2, exp2, (x);
    ln, log, (x);
    log2, log2, (x);
    log10, log10, (x);
    sin, sin, (x);
    cos, cos, (x);
    tan, tan, (x);
    asin, asin, (x);
    acos, acos, (x);
    atan, atan, (x);
    sinh, sinh, (x);
    cosh, cosh, (x);
    tanh, tanh, (x);
    asinh, asinh, (x);
    acosh, acosh, (x);
    atanh, atanh, (x);
    atan2, atan2, (y, x);
    hypot, hypot, (x, y);
    powf, pow, (x, y);
}

/// -1, 0 or 1.
#[inline(always)]
pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// Repeated squaring, which unrolls when `n` is a constant.
#[inline(always)]
pub fn powi(x: f64, n: i32) -> f64 {
    let (mut power, mut base, mut rest) = (1.0, x, n.unsigned_abs());
    while rest != 0 {
        if rest & 1 == 1 {
            power *= base;
        }
        base *= base;
        rest >>= 1;
    }
    if n < 0 { 1.0 / power } else { power }
}

/// The lesser, or `b` if either is NaN: one instruction on x86, where `f64::min` takes several.
#[inline(always)]
pub const fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The greater, or `b` if either is NaN.
#[inline(always)]
pub const fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `x` less the nearest integer, of two the upper. The subtraction is exact.
#[inline]
pub(crate) fn off_integer(x: f64) -> f64 {
    let off = x - libm::round(x);
    if off == 0.5 { -0.5 } else { off }
}
