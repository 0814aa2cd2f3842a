//! Integer powers, roots and the piecewise linear functions.

use super::Interval;
use super::round::{div_down, div_up, mul_down, mul_up, sqrt_down, sqrt_up};
use crate::arithmetic::estimate::root;
use crate::arithmetic::float::{greater, lesser};
use crate::arithmetic::vector::Portable;

impl Interval {
    /// The absolute values.
    #[inline]
    pub fn abs(self) -> Self {
        if self.is_empty() { Self::EMPTY } else { Self::raw(self.mignitude(), self.magnitude()) }
    }

    /// The hull of the signs: -1, 0 or 1.
    pub fn sign(self) -> Self {
        self.increasing(|x| Self::point(f64::from(i8::from(x > 0.0) - i8::from(x < 0.0))))
    }

    /// The lesser of a member of each.
    #[inline]
    pub fn min(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self::raw(lesser(self.inf, other.inf), lesser(self.sup, other.sup))
    }

    /// The greater of a member of each.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        -(-self).min(-other)
    }

    /// `1 / self`.
    #[inline]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    #[inline(never)]
    #[doc(hidden)]
    pub fn squared(self) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let (least, greatest) = (self.mignitude(), self.magnitude());
        Self::raw(mul_down(least, least), mul_up(greatest, greatest))
    }

    /// The `n`-th powers, within about `2 |n|` ulps, and exact where they are floats. The zeroth is 1.
    #[inline]
    pub fn powi(self, n: i32) -> Self {
        match n {
            1 => self,
            2 => self.squared(),
            0.. => self.positive_power(n.unsigned_abs()),
            _ => self.negative_power(n.unsigned_abs()),
        }
    }

    #[inline(never)]
    fn positive_power(self, n: u32) -> Self {
        if n & 1 == 0 {
            return self.abs().increasing(|x| power(x, n));
        }
        self.increasing(|x| if x < 0.0 { -power(-x, n) } else { power(x, n) })
    }

    #[inline(never)]
    fn negative_power(self, n: u32) -> Self {
        let base = if n & 1 == 0 { self.abs() } else { self };
        if base.is_empty() || base == Self::ZERO {
            return Self::EMPTY;
        }
        if base.inf < 0.0 && base.sup > 0.0 {
            return Self::ENTIRE;
        }
        let size = Self::raw(inverse_power(base.magnitude(), n).inf, inverse_power(base.mignitude(), n).sup);
        if base.inf < 0.0 { -size } else { size }
    }

    /// The square roots of the non-negative members.
    pub fn sqrt(self) -> Self {
        let x = self.intersect(Self::NON_NEGATIVE);
        if x.is_empty() { x } else { Self::raw(sqrt_down(x.inf), sqrt_up(x.sup)) }
    }

    /// The cube roots.
    pub fn cbrt(self) -> Self {
        self.increasing(|x| if x < 0.0 { -cube_root(-x) } else { cube_root(x.abs()) })
    }

    /// `sqrt(self^2 + other^2)`, with no overflow or underflow on the way.
    pub fn hypot(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let least = distance(self.mignitude(), other.mignitude());
        Self::raw(least.inf, distance(self.magnitude(), other.magnitude()).sup)
    }
}

/// Encloses `x^n` for `x >= 0`. Every factor is non-negative, so each end keeps its direction.
fn power(x: f64, n: u32) -> Interval {
    if n == 0 {
        return Interval::ONE;
    }
    let (mut inf, mut sup) = (x, x);
    for bit in (0..n.ilog2()).rev() {
        (inf, sup) = (mul_down(inf, inf), mul_up(sup, sup));
        if n >> bit & 1 == 1 {
            (inf, sup) = (mul_down(inf, x), mul_up(sup, x));
        }
    }
    Interval::raw(inf, sup)
}

/// Encloses `x^-n` for `x >= 0`, or its limit at zero or infinity.
fn inverse_power(x: f64, n: u32) -> Interval {
    let direct = power(x, n);
    if direct.inf >= f64::MIN_POSITIVE && direct.sup <= f64::MAX {
        Interval::raw(div_down(1.0, direct.sup), div_up(1.0, direct.inf))
    } else {
        // Dividing first costs more roundings, but loses no digits to overflow or underflow.
        Interval::raw(power(div_down(1.0, x), n).inf, power(div_up(1.0, x), n).sup)
    }
}

/// Encloses the cube root of `x >= 0`, or its limit.
fn cube_root(x: f64) -> Interval {
    if x == f64::INFINITY {
        return Interval::point(x);
    }
    // Scaling by a power of two is exact here, and makes a subnormal normal.
    let scale = if x < f64::MIN_POSITIVE { 1.0 / f64::from(1 << 18) } else { 1.0 };
    let x = x / (scale * scale * scale);
    let estimate = root::cbrt(Portable(x));
    // If the root is a float it has at most 18 significant bits, so rounding the estimate to 21 finds it.
    let short = f64::from_bits((estimate.value.0.to_bits() + (1 << 31)) >> 32 << 32);
    let is_exact = short * short * short == x && power(short, 3).is_point();
    let root = if is_exact { Interval::point(short) } else { Interval::estimated(estimate) };
    Interval::raw(root.inf * scale, root.sup * scale)
}

/// Encloses the distance of `(x, y)` from the origin, for non-negative coordinates.
fn distance(x: f64, y: f64) -> Interval {
    const TWO_TO_600: f64 = f64::from_bits((1023 + 600) << 52);
    let larger = greater(x, y);
    if lesser(x, y) == 0.0 || larger == f64::INFINITY {
        return Interval::point(larger);
    }
    let scale = match larger {
        1e150.. => 1.0 / TWO_TO_600,
        1e-130.. => 1.0,
        _ => TWO_TO_600,
    };
    ((Interval::point(x) * scale).squared() + (Interval::point(y) * scale).squared()).sqrt() / scale
}
