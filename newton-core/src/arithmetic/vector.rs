//! Floats side by side: what an algorithm needs so that it is written once, for one float and for a SIMD register.

use core::fmt::Debug;
use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::float;

/// One truth value for each lane.
pub trait Mask: Copy + Debug + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Lane `i` in bit `i`.
    fn bits(self) -> u32;
    /// Lane `i` from bit `i`. Bits beyond the last lane are ignored.
    fn from_bits(bits: u32) -> Self;

    /// Whether some lane is true.
    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }

    /// Whether every lane is true.
    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
}

/// A float in each lane of a vector. The operators round to nearest.
pub trait Floats:
    Copy
    + Debug
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The result of a comparison.
    type Mask: Mask;

    /// `value` in every lane.
    fn splat(value: f64) -> Self;
    /// `self * b + c`: fused in the vector back ends, and rounded twice in the portable one.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// The absolute value.
    fn abs(self) -> Self;
    /// The square root, to nearest.
    fn sqrt(self) -> Self;
    /// The lesser, and `other` if either is NaN.
    fn min(self, other: Self) -> Self;
    /// The greater, and `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    /// `<`, which is false on NaN.
    fn less(self, other: Self) -> Self::Mask;
    /// `<=`, which is false on NaN.
    fn less_equal(self, other: Self) -> Self::Mask;
    /// `==`, which is false on NaN.
    fn equal(self, other: Self) -> Self::Mask;
    /// `then` where `mask` is true, and `otherwise` elsewhere.
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self;
    /// The bits that are set in both.
    fn and(self, other: Self) -> Self;
    /// The bits that are set in just one.
    fn xor(self, other: Self) -> Self;
    /// The wrapping sum of the bit patterns.
    fn add_bits(self, other: Self) -> Self;
    /// The bit pattern moved up by a constant below 64.
    fn shift_left(self, count: u32) -> Self;
    /// The bit pattern moved down by a constant below 64, filled with zeros.
    fn shift_right(self, count: u32) -> Self;

    /// The binary logarithm of the magnitude: monotone, and within 0.05 for a normal float. Zero
    /// and the subnormals give about -1023, and infinity about 1024.
    #[inline(always)]
    fn rough_log2(self) -> Self {
        // Read as a fixed-point number, a float is the chord of its logarithm, at most 0.087 too low.
        let fixed_point = self.abs().shift_right(12).xor(Self::splat(4096.0));
        fixed_point - Self::splat(4096.0 + 1023.0 - 0.043)
    }
}

/// One float, in plain Rust: the lanes of the portable back end.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Portable(pub f64);

impl Mask for bool {
    #[inline(always)]
    fn bits(self) -> u32 {
        u32::from(self)
    }

    #[inline(always)]
    fn from_bits(bits: u32) -> Self {
        bits & 1 == 1
    }
}

macro_rules! methods {
    ($(fn $name:ident $parameters:tt -> $Output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $parameters -> $Output $body
    )*};
}
pub(super) use methods;

macro_rules! float_operators {
    ($($Operator:ident $operator:ident $symbol:tt),*) => {$(
        impl $Operator for Portable {
            type Output = Self;
            methods! { fn $operator(self, other: Self) -> Self { Self(self.0 $symbol other.0) } }
        }
    )*};
}

float_operators!(Add add +, Sub sub -, Mul mul *, Div div /);

impl Neg for Portable {
    type Output = Self;
    methods! { fn neg(self) -> Self { Self(-self.0) } }
}

impl Floats for Portable {
    type Mask = bool;

    methods! {
        fn splat(value: f64) -> Self { Self(value) }
        fn mul_add(self, b: Self, c: Self) -> Self { Self(self.0 * b.0 + c.0) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn sqrt(self) -> Self { Self(float::sqrt(self.0)) }
        fn min(self, other: Self) -> Self { Self(float::lesser(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(float::greater(self.0, other.0)) }
        fn less(self, other: Self) -> bool { self.0 < other.0 }
        fn less_equal(self, other: Self) -> bool { self.0 <= other.0 }
        fn equal(self, other: Self) -> bool { self.0 == other.0 }
        fn select(mask: bool, then: Self, otherwise: Self) -> Self { if mask { then } else { otherwise } }
        fn and(self, other: Self) -> Self { Self(f64::from_bits(self.0.to_bits() & other.0.to_bits())) }
        fn xor(self, other: Self) -> Self { Self(f64::from_bits(self.0.to_bits() ^ other.0.to_bits())) }
        fn add_bits(self, other: Self) -> Self {
            Self(f64::from_bits(self.0.to_bits().wrapping_add(other.0.to_bits())))
        }
        fn shift_left(self, count: u32) -> Self { Self(f64::from_bits(self.0.to_bits() << count)) }
        fn shift_right(self, count: u32) -> Self { Self(f64::from_bits(self.0.to_bits() >> count)) }
    }
}
